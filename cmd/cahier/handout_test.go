package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/chapters/ipynb"
	"github.com/cahier-go/cahier/internal/atomicfile"
	"github.com/cahier-go/cahier/internal/markup"
)

// seededCourse is a course with one exercise, whose instance follows the seed.
// In its Markdown, ' stands for a backtick.
var seededCourse = map[string]string{
	"chapters/01-twice.md": `# Twice

### Exercise: Double it
<!-- id=double points=1 -->

'''go
fmt.Println("The number is", lab01.Number())
'''

'''go starter
var double int
'''
`,
	"solutions/01-twice.md": "## double\n\n'''go\nvar double = 2 * lab01.Number()\n'''\n",
	"exercises/lab01/double.go": `package lab01

import "github.com/cahier-go/cahier/exercises/check"

func Number() int { return 100_000 + check.Rand("double").IntN(100_000) }

var Double = check.New(check.That("the value", func(t *check.T, got int) { check.Equal(t, got, 2*Number()) }))
`,
}

func enterSeededCourse(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range seededCourse {
		require.NoError(t, atomicfile.Write(filepath.FromSlash(name), []byte(strings.ReplaceAll(content, "'", "`")), 0o644))
	}
}

func TestHandoutAndItsKeyFollowTheSeed(t *testing.T) {
	enterSeededCourse(t)
	numbers := func(flags ...string) (found []int) {
		require.Zero(t, execute(append([]string{"handout", "--out", "out"}, flags...)))
		page, err := os.ReadFile("out/01-twice.html")
		require.NoError(t, err)
		_, article, _ := strings.Cut(string(page), "<article>")
		for _, digits := range regexp.MustCompile(`\d{6}`).FindAllString(markup.Plain(article), -1) {
			n, _ := strconv.Atoi(digits)
			found = append(found, n)
		}
		return found
	}
	first, second, key := numbers(), numbers("--seed", "2"), numbers("--seed", "2", "--solutions")
	require.Len(t, second, 1)
	assert.NotEqual(t, first, second)
	assert.Equal(t, []int{second[0], 2 * second[0]}, key)
}

func TestRunWritesTheNotebook(t *testing.T) {
	enterSeededCourse(t)
	require.Zero(t, execute([]string{"run", "chapters/01-twice.md", "-q", "-o", "ran.ipynb"}))
	notebook, err := ipynb.ReadFile("ran.ipynb")
	require.NoError(t, err)
	assert.Contains(t, notebook.Cells[len(notebook.Cells)-3].Outputs[0].Text, "The number is")
	assert.Contains(t, strings.ToLower(notebook.Cells[len(notebook.Cells)-1].Outputs[0].Data["text/plain"]), "not attempted")
}

func TestWrongCallsOfRunAndHandout(t *testing.T) {
	enterSeededCourse(t)
	for call, status := range map[string]int{
		"run": 2, "run chapters/01-twice.md -o chapters/01-twice.md": 2, "run missing.ipynb": 1,
		"handout": 2, "handout 7 --out out": 2, "handout --out out --paper a9": 2, "handout missing.ipynb --out out": 1,
	} {
		assert.Equal(t, status, execute(strings.Fields(call)), call)
	}
	assert.NoDirExists(t, "out")
}
