package engine

import (
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func sources(cells ...string) (all []Source) {
	for i, code := range cells {
		all = append(all, Source{Code: code, Label: label(i)})
	}
	return all
}

func TestAnalyseFollowsWhatACellReaches(t *testing.T) {
	cells, err := Analyse(t.Context(), Config{}, sources(
		`import up "strings"`,
		`table := map[int]string{}; noise := rand.Perm(3)`,
		`table[1] = strconv.Itoa(1)`,
		`fmt.Println(table); for {}`,
		`type word string; func answer(w word) string { return up.ToUpper(table[1]) }`,
		`func (word) String() string { return path.Base("") }`,
		`broken(`,
		`func fill() { clear(table) }; fill()`,
		`answer("")`,
	))
	require.NoError(t, err)
	assert.Equal(t, []string{"table", "noise"}, cells[1].Declares)
	assert.Equal(t, CompileError, cells[6].Err.Kind)
	assert.Equal(t, []int{0, 1, 2, 4, 5, 7}, cells[8].Needs)
	assert.Equal(t, []string{"path.Base", "strconv.Itoa", "strings.ToUpper"}, cells[8].Calls)
}

func TestAnalyseFetchesNothing(t *testing.T) {
	cells, err := Analyse(t.Context(), Config{}, sources(`import "github.com/spf13/pflag"`, `%require github.com/spf13/pflag@v1.0.9`))
	require.NoError(t, err)
	for _, c := range cells {
		assert.ErrorContains(t, c.Err, "only the standard library and the course's packages")
	}
}

var course = Config{Plain: true, Packages: []Package{
	{Path: "course/greet", Files: map[string][]byte{"greet.go": []byte(`package greet
		const Word = "hello"`)}},
	{Path: "course/broken", Files: map[string][]byte{"broken.go": []byte(`package broken
		var X int = ""`)}},
}}

func TestProgramWithCoursePackagesAndNoShell(t *testing.T) {
	program, err := Compile(t.Context(), course, sources(`greet.Word`, `broken.X`, `!touch made`))
	require.NoError(t, err)
	dir := t.TempDir()
	process, err := program.Start(Launch{Dir: dir, NoShell: true})
	require.NoError(t, err)
	defer process.Close()
	out := new(transcript)
	require.Nil(t, process.Run(t.Context(), 0, out))
	assert.Equal(t, "hello", out.String())
	assert.ErrorContains(t, process.Run(t.Context(), 1, out), "broken.go:2")
	assert.ErrorContains(t, process.Run(t.Context(), 2, out), "not allowed")
	assert.NoFileExists(t, filepath.Join(dir, "made"))
}

func TestBuildMain(t *testing.T) {
	executable := filepath.Join(t.TempDir(), "hello")
	main := Package{Files: map[string][]byte{"main.go": []byte(`package main; import "course/greet"; func main() { print(greet.Word) }`)}}
	require.NoError(t, BuildMain(t.Context(), course, main, executable))
	out, err := exec.Command(executable).CombinedOutput()
	require.NoError(t, err)
	assert.Equal(t, "hello", string(out))
}
