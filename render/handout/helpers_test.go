package handout

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/chapters/ipynb"
	"github.com/cahier-go/cahier/internal/atomicfile"
	"github.com/cahier-go/cahier/internal/document"
	"github.com/cahier-go/cahier/render"
)

// In these sources, ' stands for a backtick.
const (
	firstChapter = `# Queens and $\alpha$

Take $a_1 * b_2$ and $c_1 * d_2$, as in [theorem](02-more.md#other) and [figure](#board).

## Model

> **Theorem (Bound).** <!-- #bound --> For all $n$,
> $$
> \sum_{i=1}^n \binom{n}{i} \le \left\lceil \frac{2^n}{\sqrt{n}} \right\rceil \cdot \begin{cases} \bar x & \text{if } n \in \mathbb{N} \\ \hat y' & \text{otherwise} \end{cases}
> $$

> **Proof.** By induction.

''''go
price := "$5 * $6" + '
''' + "end"
''''

'''go figure=board caption="A board of size $n$."
board
'''

## Wide things

$$
` + wideSum + ` = \mathrm{FORMULAEND}
$$

'''go
// ` + longLine + ` LINEEND
table
'''

'''go figure=trace caption="A trace."
trace
'''

'''go
long
'''

### Exercise: Count
<!-- id=count points=2 -->

Count the queens of [figure](#board).

'''go starter
func count() int { panic(check.Todo) }
'''

> **Hint.** HINTWORD is folded.

### Exercise: Prove
<!-- id=prove points=1 -->

Prove [theorem](#bound).
`
	wideSum  = `x_1 + x_2 + x_3 + x_4 + x_5 + x_6 + x_7 + x_8 + x_9 + y_1 + y_2 + y_3 + y_4 + y_5 + y_6 + y_7 + y_8 + y_9 + z_1 + z_2 + z_3 + z_4 + z_5 + z_6 + z_7`
	longLine = "a comment that goes on and on, and on and on, well past the right margin of any page, and of any slide, and of any phone"

	secondChapter = `# More

## Other things

> **Theorem.** <!-- #other --> See [theorem](01-queens.md#bound).

## Last things

The end.
`
	firstSolutions = `## count

SECRETPROSE

'''go
func count() int { return 8 } // SECRETCODE
'''

## prove

SECRETPROOF
`
)

func ticks(source string) string {
	return strings.ReplaceAll(strings.ReplaceAll(source, "'", "`"), "y` &", "y' &")
}

// newCourse writes the course above, with some files replaced.
func newCourse(t *testing.T, changes map[string]string) *chapters.Course {
	dir := t.TempDir()
	for _, files := range []map[string]string{{
		"course.json": `{"version": 1, "title": "A course"}`, "chapters/01-queens.md": firstChapter,
		"chapters/02-more.md": secondChapter, "solutions/01-queens.md": firstSolutions,
	}, changes} {
		for name, content := range files {
			require.NoError(t, atomicfile.Write(filepath.Join(dir, name), []byte(ticks(content)), 0o644))
		}
	}
	course, err := chapters.Find(dir)
	require.NoError(t, err)
	return course
}

const frames = 12

// pretend stands in for the engine: the last word of a cell names its display.
func pretend(_ context.Context, d *document.Document) (bool, error) {
	board := func(text string) render.Block {
		g := render.NewGrid(4, 4)
		g.Cells[1][2].Text, g.Chequered, g.Title = "♛", true, text
		return g
	}
	table := render.NewTable()
	for i := range 40 {
		var row []any
		for j := range 20 {
			row = append(row, 1000*i+j+100_000)
		}
		table.Add(append(row, "ROWEND")...)
	}
	displays := map[string]render.Block{
		"board": board("BOARDWORD"), "table": table, "long": render.Code(strings.Repeat("a line\n", 70)),
		"trace": render.NewSteps(frames, func(i int) render.Frame {
			return render.Frame{Caption: render.Textf("Place queen $q_{%d}$", i), Body: board(fmt.Sprintf("FRAME%02d", i))}
		}),
		"forge": render.Markdown(`</div></article><script>document.title="owned"</script><style>main{display:none}</style><h2 id="model">x</h2>`),
		"odd":   render.TeX(`\odd`),
	}
	for _, cell := range d.Cells() {
		words := strings.Fields(cell.Text)
		if block := displays[words[len(words)-1]]; block != nil {
			data := map[string]string{}
			for mime, content := range render.Bundle(block) {
				data[string(mime)] = content
			}
			cell.Outputs = []ipynb.Output{{Type: ipynb.DisplayData, Data: data}}
		} else if cell.Text == "fail" {
			return false, fmt.Errorf("%s: it failed", d.Place(cell, 0))
		}
	}
	return false, nil
}

// buildInto builds the named chapters or files into opts.Out.
func buildInto(t *testing.T, course *chapters.Course, opts Options, words ...string) error {
	selection, err := document.Select(course, words)
	require.NoError(t, err)
	edition := chapters.Student
	if opts.Solutions {
		edition = chapters.Solved
	}
	documents, err := selection.Open(edition)
	require.NoError(t, err)
	opts.Run = pretend
	_, err = Build(t.Context(), documents, opts)
	return err
}

// built builds the usual course into a new folder, and returns that.
func built(t *testing.T, opts Options, words ...string) string {
	opts.Out = t.TempDir()
	require.NoError(t, buildInto(t, newCourse(t, nil), opts, words...))
	return opts.Out
}

// body returns a page without its styles and script.
func body(t *testing.T, dir, name string) string {
	data, err := os.ReadFile(filepath.Join(dir, name))
	require.NoError(t, err)
	_, page, _ := strings.Cut(string(data), "<body>")
	return page[:strings.LastIndex(page, "<script>")]
}

func poppler(t *testing.T, tool string, args ...string) string {
	output, err := exec.Command(tool, args...).Output()
	require.NoError(t, err, "running %s, from Debian's package poppler-utils", tool)
	return string(output)
}
