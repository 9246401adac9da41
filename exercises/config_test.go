package exercises_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/exercises"
	"github.com/cahier-go/cahier/kernel/engine"
)

func source(config engine.Config, path string) (text string) {
	if i := slices.IndexFunc(config.Packages, func(p engine.Package) bool { return p.Path == path }); i >= 0 {
		for _, file := range config.Packages[i].Files {
			text += string(file)
		}
	}
	return text
}

func TestAKernelFindsAnInstructorsPublicChecks(t *testing.T) {
	course, err := chapters.Find("grader/testdata/_course")
	require.NoError(t, err)
	dir := t.TempDir()
	built, err := course.Build(course.Names(), chapters.Student, dir)
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "broken.ipynb"), []byte(`{"course"`), 0o644))

	for _, path := range []string{built[0].Path, dir, course.Dir, filepath.Join(course.Dir, "chapters", "01-kinds.md")} {
		config := exercises.ConfigFor(path)
		assert.Contains(t, source(config, "course/kinds01"), `Largest.Declare("kinds01.Largest", "Exercise 1.1: Largest", 3,`, path)
		assert.NotContains(t, source(config, "course/kinds01"), "MARKER", path)
		assert.NotEmpty(t, source(config, "course/ch01"), "the built-in checks stay")
	}
	assert.Empty(t, source(exercises.ConfigFor(t.TempDir()), "course/kinds01"))
}

func ExamplePackages() {
	packages, err := exercises.Packages(chapters.Builtin(), "01-csp", chapters.Student)
	fmt.Println(packages[0].Path, err)
	// Output: course/ch01 <nil>
}
