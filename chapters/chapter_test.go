package chapters_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/chapters/ipynb"
)

// course writes files to a folder. In them, ´ stands for a backtick.
func course(t testing.TB, pathsAndTexts ...string) *chapters.Course {
	dir := t.TempDir()
	for i := 0; i < len(pathsAndTexts); i += 2 {
		path := filepath.Join(dir, pathsAndTexts[i])
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o755))
		require.NoError(t, os.WriteFile(path, []byte(ticks(pathsAndTexts[i+1])), 0o644))
	}
	c, err := chapters.Find(dir)
	require.NoError(t, err)
	return c
}

func ticks(s string) string { return strings.ReplaceAll(s, "´", "`") }

func notebook(t *testing.T, c *chapters.Course, edition chapters.Edition) *ipynb.Notebook {
	chapter, err := c.Chapter("01-a", edition)
	require.NoError(t, err)
	return chapter.Notebook()
}

func listing(n *ipynb.Notebook) string {
	var b strings.Builder
	for _, cell := range n.Cells {
		fmt.Fprintf(&b, "--- %s\n%s\n", cell.Type, cell.Source)
	}
	return b.String()
}

const everything = `# Title

<!-- a note to self -->

See [theorem](#hall), [](#tree), [that lemma](02-b.md#key), [lemma](02-b.md#key), [chapter](02-b.md),
[](#hall-1) and [the web]. Neither $[a](b) a_1 * b_2$ nor ´[c](#d) $´ is a link. ![A dot](dot.svg)

## Hall

$$
a
=
b
$$

> **Theorem (Hall).** <!-- #hall --> It
> holds.

> **Proof.**
>
> - Plain.

[own.Pair.Swap](../own/pair.go "include")
[solver.Rand](../lib/solver "include bare")

´´´´go figure=tree caption='A "tree"'
s := ´
´´´
$´
´´´´

´´´go fails
1 / 0
´´´

´´´go listing
shown()
´´´

### Exercise: Sum
<!-- id=add-up points=1.5 forbid="csp.*" -->

Add.

´´´go starter
type pair struct{}

func add() int { panic(check.Todo) }
´´´

> **Hint.** Use [theorem](#hall).

### Exercise
<!-- id=why points=1 -->

Why?

<!-- end -->

After [exercise](#why).

[the web]: https://example.org
`

const answers = "## add-up\n\nSECRET by [theorem](#hall).\n\n´´´go\nfunc add() int { return 1 } // SECRET\n´´´\n\n## why\n\nSECRET reason.\n"

func fullCourse(t *testing.T, first string) *chapters.Course {
	return course(t, "chapters/01-a.md", first, "chapters/02-b.md", "# B\n> **Definition.** x\n\n> **Lemma.** <!-- #key --> y",
		"chapters/dot.svg", "<svg/>", "own/pair.go", "package own\n\n// Swap swaps.\nfunc (p *Pair[T]) Swap() {}\n\nfunc Swap() {}\n",
		"solutions/01-a.md", answers, "solutions/ch01/hidden.go", "//go:build hidden\n\npackage ch01 // SECRET\n",
		"exercises/ch01/add.go", "package ch01\n\nimport \"my.org/course/exercises/common\"\n", "exercises/common/c.go", "package common\n")
}

func TestNotebookOfEveryKindOfBlock(t *testing.T) {
	n := notebook(t, fullCourse(t, everything), chapters.Student)
	assert.Equal(t, ticks(`--- markdown
# 1. Title

See [Theorem 1.1](#hall), [Figure 1.1](#tree), [that lemma](02-b.ipynb#key), [Lemma 2.2](02-b.ipynb#key), [Chapter 2](02-b.ipynb),
[Hall](#hall-1) and [the web]. Neither $[a](b) a_1 * b_2$ nor ´[c](#d) $´ is a link. ![A dot](data:image/svg+xml;base64,PHN2Zy8+)

[the web]: <https://example.org>
--- markdown
## Hall<a id="hall-1"></a>

$$
a
=
b
$$

> **Theorem 1.1 (Hall).**<a id="hall"></a> It
> holds.

> **Proof.**
>
> - Plain.

´´´go
// Swap swaps.
func (p *Pair[T]) Swap() {}

func Rand(seed uint64) *rand.Rand {
	const stream = 0x9e3779b97f4a7c15 // any fixed value will do
	return rand.New(rand.NewPCG(seed, stream))
}
´´´
--- code
s := ´
´´´
$´
--- markdown
**Figure 1.1.**<a id="tree"></a> A "tree"
--- code
1 / 0
--- markdown
´´´go
shown()
´´´
--- markdown
### Exercise 1.1: Sum (1.5 points)<a id="add-up"></a>

Add.

<details><summary>Hint</summary>

Use [Theorem 1.1](#hall).

</details>
--- code
type pair struct{}

func add() int { panic(check.Todo) }
--- code
check.Answer(ctx, ch01.AddUp, add)
--- markdown
### Exercise 1.2 (1 point)<a id="why"></a>

Why?
--- markdown
*Double-click here and write your answer.*
--- markdown
After [Exercise 1.2](#why).
`), listing(n))
	assert.True(t, n.Cells[4].HasTag(ipynb.MayFail))
	assert.Equal(t, "add-up", chapters.AnswerOf(n.Cells[7]))
}

func TestAChapterReadsTheSameHoweverItWasSaved(t *testing.T) {
	want := listing(notebook(t, fullCourse(t, everything), chapters.Student))
	for _, text := range []string{"\uFEFF" + everything, strings.ReplaceAll(everything, "\n", "\r\n"), "\n\n" + everything} {
		assert.Equal(t, want, listing(notebook(t, fullCourse(t, text), chapters.Student)))
	}
}

func TestOnlyTheSolvedEditionHasSolutions(t *testing.T) {
	c := fullCourse(t, everything)
	student, err := notebook(t, c, chapters.Student).Marshal()
	require.NoError(t, err)
	assert.NotContains(t, string(student), "SECRET")
	solved := listing(notebook(t, c, chapters.Solved))
	for _, want := range []string{"--- code\nfunc add() int { return 1 }", "> **Solution.** SECRET by [Theorem 1.1](#hall).", "--- markdown\nSECRET reason."} {
		assert.Contains(t, solved, want)
	}
	_, err = chapters.Builtin().Build(nil, chapters.Solved, t.TempDir())
	assert.ErrorContains(t, err, "--course")
}

func TestANotebookCarriesItsExercisesAndPublicChecks(t *testing.T) {
	c := fullCourse(t, everything)
	carried, err := chapters.Carried(notebook(t, c, chapters.Student))
	require.NoError(t, err)
	want, err := c.Exercises("01-a")
	require.NoError(t, err)
	got, err := carried.Exercises("01-a")
	require.NoError(t, err)
	for i := range want {
		got[i].Line = want[i].Line
	}
	assert.Equal(t, want, got)
	checks, err := carried.Checks("01-a", chapters.Solved)
	require.NoError(t, err)
	assert.Equal(t, map[string]string{"ch01/add.go": "package ch01\n\nimport \"course/common\"\n", "common/c.go": "package common\n"}, checks.Files)
}

func TestFaultsGiveLineAndCause(t *testing.T) {
	const exercise = "# T\n### Exercise: E\n"
	for text, want := range map[string]string{
		"text":                        ":1: the chapter has no title",
		"# T\n\n# U":                  ":3: the chapter has a title already",
		"# T\n´´´go\nx":               ":2: this code block never ends",
		"# T\n´´´go fail\n´´´":        `:2: "fail" is not a setting`,
		"# T\n´´´go figure=a\n´´´":    ":2: the figure has no caption",
		"# T\n´´´go caption=\"a\n´´´": "no closing quote",
		"# T\n´´´go starter\n´´´":     "in no exercise",
		"# T\n\na\n[](#gone)":         `:4: 01-a.md has no label "gone"`,
		"# T\n[](09-z.md#a)":          "cannot follow the link to 09-z.md",
		"# T\n![](../../x.png)":       "has no picture",
		"# T\n<!-- end -->":           "no exercise to end",
		"# T\n> **Lemma.** <!-- #a -->\n\n> **Lemma.** <!-- #a -->": `:4: the label "a" is used on line 2`,
		"# T\n[solver.Gone](../lib/solver \"include\")":             ":2: cannot include solver.Gone: lib/solver does not declare Gone",
		"# T\n[a.B](../solutions/a.go \"include\")":                 "not among the solutions",
		"# T\nSee [solver.Rand](../lib/solver \"include\")":         "shares its paragraph",
		"# T\n" + strings.Repeat("> ", 1e5) + "x":                   ":2: quotations or lists are nested",
		"# T\n###Exercise: E\n<!-- id=a points=1 -->":               ":3: these settings follow no",
		exercise + "text":                                                     ":2: the exercise has no settings",
		exercise + "<!-- id=A points=1 -->":                                   `:3: "A" is not an id`,
		exercise + "<!-- id=a -->":                                            "points must be a number",
		exercise + "<!-- id=a points=1 time=5 -->":                            "time must be",
		exercise + "<!-- id=a points=1 forbid=Solve -->":                      "cannot forbid",
		exercise + "<!-- id=a points=1 answer=f -->":                          "has no starter",
		exercise + "<!-- id=a points=1 answer=f -->\n´´´go starter\ng()\n´´´": ":4: the starter does not declare f",
	} {
		_, err := course(t, "chapters/01-a.md", text).Chapter("01-a", chapters.Student)
		assert.ErrorContains(t, err, want)
	}
	for text, want := range map[string]string{
		answers + "## gone":                    `has no exercise "gone"`,
		answers + "## why":                     "answered twice",
		"## why\nBecause.":                     "add-up has no model answer",
		"## add-up\n´´´go wrong\n´´´":          ":2: the wrong answer does not say",
		"## add-up\n´´´go\na\n´´´\n´´´go\n´´´": ":5: add-up has a model answer already",
	} {
		c := fullCourse(t, everything)
		require.NoError(t, os.WriteFile(filepath.Join(c.Dir, "solutions/01-a.md"), []byte(ticks(text)), 0o644))
		_, err := c.Chapter("01-a", chapters.Solved)
		assert.ErrorContains(t, err, want)
	}
}

func FuzzChapter(f *testing.F) {
	f.Add(ticks(everything))
	f.Add("# T\n[a [b] c](<d e> 'f') ![x](y)\n| a |\n|-|\n| [](#t) |\n## T")
	c := course(f, "chapters/01-a.md", "", "solutions/01-a.md", answers)
	f.Fuzz(func(t *testing.T, text string) {
		require.NoError(t, os.WriteFile(filepath.Join(c.Dir, "chapters/01-a.md"), []byte(text), 0o644))
		for _, edition := range []chapters.Edition{chapters.Student, chapters.Solved} {
			if chapter, err := c.Chapter("01-a", edition); err == nil {
				_, err := chapter.Notebook().Marshal()
				require.NoError(t, err)
			}
		}
	})
}
