package chapters_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/chapters/ipynb"
)

func TestCommittedNotebooksAreUpToDate(t *testing.T) {
	c, err := chapters.Find("..")
	require.NoError(t, err)
	assert.Equal(t, chapters.Builtin().Title, c.Title)
	committed, err := filepath.Glob("../notebooks/*.ipynb")
	require.NoError(t, err)
	assert.Len(t, committed, len(c.Names()), "notebooks/ must have one notebook for each chapter")
	for _, name := range c.Names() {
		t.Run(name, func(t *testing.T) {
			chapter, err := c.Chapter(name, chapters.Student)
			require.NoError(t, err)
			want, err := chapter.Notebook().Marshal()
			require.NoError(t, err)
			got, err := os.ReadFile("../notebooks/" + name + ".ipynb")
			require.NoError(t, err)
			assert.True(t, string(got) == string(want), "the notebook is stale: go run ./cmd/cahier build %s", name)
			for _, link := range regexp.MustCompile(`\]\((\d+-[\w-]+)\.ipynb`).FindAllStringSubmatch(string(want), -1) {
				assert.Contains(t, c.Names(), link[1], "a link leads nowhere")
			}
		})
	}
}

func TestNoLineOfAChapterIsLost(t *testing.T) {
	c, err := chapters.Find("..")
	require.NoError(t, err)
	rewritten := regexp.MustCompile(`^(#|` + "```" + `|> \*\*)|<!--|-->|\]\(`)
	for _, name := range c.Names() {
		chapter, err := c.Chapter(name, chapters.Student)
		require.NoError(t, err)
		source, err := os.ReadFile(name + ".md")
		require.NoError(t, err)
		built := listing(chapter.Notebook())
		for line := range strings.Lines(string(source)) {
			if !rewritten.MatchString(line) && !strings.Contains(built, strings.Trim(line, "> \t\n")) {
				t.Errorf("%s has lost %q", name, line)
			}
		}
	}
}

func TestJupyterValidatesEveryNotebook(t *testing.T) {
	ours, err := chapters.Find("..")
	require.NoError(t, err)
	args := []string{"-W", "error", "-c", "import json, sys, nbformat\nfor path in sys.argv[1:]: nbformat.validate(json.load(open(path, 'rb')), version=4, version_minor=5)"}
	for _, c := range []*chapters.Course{ours, fullCourse(t, everything)} {
		for _, edition := range []chapters.Edition{chapters.Student, chapters.Solved} {
			built, err := c.Build(c.Names(), edition, t.TempDir())
			require.NoError(t, err)
			for _, b := range built {
				args = append(args, b.Path)
			}
		}
	}
	output, err := exec.Command("/usr/bin/python3", args...).CombinedOutput()
	assert.NoError(t, err, "%s", output)
}

func build(t *testing.T, c *chapters.Course, dir string) (chapters.Built, *ipynb.Notebook) {
	built, err := c.Build([]string{"01-a"}, chapters.Student, dir)
	require.NoError(t, err)
	n, err := ipynb.ReadFile(built[0].Path)
	require.NoError(t, err)
	return built[0], n
}

func TestCellsKeepTheirIdsWhenOthersChange(t *testing.T) {
	dir := t.TempDir()
	_, before := build(t, fullCourse(t, everything), dir)
	built, after := build(t, fullCourse(t, strings.Replace(everything, "## Hall", "´´´go\nadded()\n´´´\n## Hall", 1)), dir)
	assert.Empty(t, built.Backup)
	for i, cell := range before.Cells[1:] {
		assert.Equal(t, cell.ID, after.Cells[i+2].ID)
	}
}

func TestBuildKeepsANotebookThatWasWorkedIn(t *testing.T) {
	c, dir := fullCourse(t, everything), t.TempDir()
	built, n := build(t, c, dir)
	for i := range 2 {
		n.Cells[7].Source = fmt.Sprint("my answer ", i)
		work, err := n.Marshal()
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(built.Path, work, 0o644))
		again, _ := build(t, c, dir)
		kept, err := os.ReadFile(again.Backup)
		require.NoError(t, err)
		assert.Equal(t, work, kept)
	}
	assert.FileExists(t, filepath.Join(dir, "01-a.edited-2.ipynb"))
}

func TestBuildWritesNothingIfAChapterIsFaulty(t *testing.T) {
	c, dir := course(t, "chapters/01-a.md", "# A", "chapters/02-b.md", "no title"), filepath.Join(t.TempDir(), "out")
	_, err := c.Build(c.Names(), chapters.Student, dir)
	assert.ErrorContains(t, err, "02-b.md:1")
	assert.NoDirExists(t, dir)
}

func TestFindAndSelect(t *testing.T) {
	c := course(t, "chapters/10-c.md", "# C", "chapters/9-b.md", "# B", "chapters/01-a.md", "# A", "chapters/README.md", "", "course.json", "\uFEFF"+`{"title": "Mine"}`)
	assert.Equal(t, "Mine", c.Title)
	names, err := c.Select([]string{"10", "B", "chapters/01-a.md", "1"})
	require.NoError(t, err)
	assert.Equal(t, []string{"01-a", "9-b", "10-c"}, names)
	_, err = c.Select([]string{"2"})
	assert.ErrorContains(t, err, "the course has 01-a, 9-b, 10-c")

	t.Chdir(c.Dir)
	here, err := chapters.Find("")
	require.NoError(t, err)
	assert.Equal(t, "Mine", here.Title)
	require.NoError(t, os.WriteFile("course.json", []byte(`{"version": 2}`), 0o644))
	_, err = chapters.Find("")
	assert.ErrorContains(t, err, "upgrade Cahier")

	t.Chdir(t.TempDir())
	builtin, err := chapters.Find("")
	require.NoError(t, err)
	assert.False(t, builtin.HasSolutions())
	_, err = chapters.Find(".")
	assert.ErrorContains(t, err, "is not a course")
}

func TestFilesAreEnoughToReadTheCourseElsewhere(t *testing.T) {
	c := fullCourse(t, everything)
	files, err := c.Files()
	require.NoError(t, err)
	var copied []string
	for path, data := range files {
		copied = append(copied, path, string(data))
	}
	assert.Equal(t, notebook(t, c, chapters.Solved), notebook(t, course(t, copied...), chapters.Solved))
}

func ExampleCourse_Chapter() {
	chapter, err := chapters.Builtin().Chapter("01-csp", chapters.Student)
	if err != nil {
		panic(err)
	}
	fmt.Println(chapter.Exercises[0].Number, chapter.Notebook().Kernel())
	// Output: 1.1 cahier
}
