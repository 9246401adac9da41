package chapters_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/cahier-go/cahier/chapters"
)

const exercised = `# Café

Prose.

### Exercise: Twice
<!-- id=twice points=2 -->

´´´go starter
func twice(n int) int { return 0 }
´´´

> **Hint.** Add.
`

func TestAChapterHoweverItWasSaved(t *testing.T) {
	want := listing(notebook(t, course(t, "chapters/01-a.md", exercised), chapters.Student))
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String(ticks(exercised))
	require.NoError(t, err)
	for way, data := range map[string]string{
		"marked": "\ufeff" + exercised, "UTF-16": wide, "Windows-1252": strings.ReplaceAll(exercised, "é", "\xe9"),
		"CR": strings.ReplaceAll(exercised, "\n", "\r"), "blank lines": "\n\n" + strings.ReplaceAll(exercised, "\n\n", "\n \t\n\n"),
		"tabs":         strings.NewReplacer("# ", "#\t", "go s", "go\ts", "e p", "e\tp").Replace(exercised),
		"non-breaking": strings.NewReplacer(": ", ":\u00a0", "go s", "go\u00a0s", "e p", "e\u00a0p").Replace(exercised),
		"curly quotes": strings.ReplaceAll(exercised, "=twice", "=“twice”"),
		"case":         strings.NewReplacer("Exercise", "EXERCISE", "id=", "ID=", "go starter", "Go Starter", "Hint", "hint").Replace(exercised),
	} {
		assert.Equal(t, want, listing(notebook(t, course(t, "chapters/01-a.md", data), chapters.Student)), way)
	}
}

func TestAChapterInDoubtOrPastALimitIsRefused(t *testing.T) {
	for body, want := range map[string]string{
		"# T\n\nWroc\xb3aw":                       `01-a.md:3: the bytes "Wroc\xb3aw"`,
		"# T\n\n##\u00a0Part":                     "01-a.md:3: a non-breaking space",
		"# T\n" + strings.Repeat("[a](", 20_001):  "20000 opening brackets",
		"# T\n" + strings.Repeat("## a\n", 2000):  "2000 headings",
		"# T\n" + strings.Repeat("a\n", 100_001):  "more than 100000 lines",
		"# T\n" + strings.Repeat("a", 4<<20):      "larger than 4 MB",
		"# T\n" + strings.Repeat(">", 1000) + "a": "nested more than 200",
	} {
		c := course(t, "chapters/01-a.md", body)
		_, err := c.Chapter("01-a", chapters.Student)
		assert.ErrorContains(t, err, want)
		_, err = chapters.ReadFile(filepath.Join(c.Dir, "chapters/01-a.md"), chapters.Student)
		assert.ErrorContains(t, err, want)
	}
}

func TestFaultsInCourseJSONHaveAPlace(t *testing.T) {
	dir := course(t, "chapters/01-a.md", exercised).Dir
	for body, want := range map[string]string{
		"{\n“title”: 1}":         "course.json:2:1: .*curly quote",
		"{\n\"version\": \"1\"}": "course.json:2:.*version cannot be a JSON string",
		"{\n\"version\": 1,\n}":  "course.json:3:1: ",
	} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, "course.json"), []byte(body), 0o644))
		_, err := chapters.Find(dir)
		require.Error(t, err)
		assert.Regexp(t, want, err.Error())
	}
}

// FuzzCourseFiles gives one text to the readers of solutions, of checks and of
// course.json. Whatever they make of it, no student's notebook may change.
func FuzzCourseFiles(f *testing.F) {
	f.Add(`{"version": 1, "title": "T"}`)
	f.Add(ticks("## twice\n\n´´´go\nfunc twice(n int) int { return 2 * n }\n´´´\n\nBecause.\n"))
	f.Add("package ch01\n\nimport \"course/ch01\"\n")
	dir := course(f, "chapters/01-a.md", exercised, "solutions/ch01/hidden.go", "").Dir
	f.Fuzz(func(t *testing.T, text string) {
		c, err := chapters.Find(dir)
		require.NoError(t, err)
		want := listing(notebook(t, c, chapters.Student))
		for _, path := range []string{"solutions/01-a.md", "solutions/ch01/hidden.go", "course.json"} {
			require.NoError(t, os.WriteFile(filepath.Join(dir, path), []byte(text), 0o644))
			defer os.Remove(filepath.Join(dir, path))
		}
		if titled, err := chapters.Find(dir); err == nil {
			require.NotEmpty(t, titled.Title)
		} else {
			require.ErrorContains(t, err, "course.json")
		}
		if checks, err := c.Checks("01-a", chapters.Solved); err == nil {
			require.Len(t, checks.Files, 1)
		}
		if solved, err := c.Chapter("01-a", chapters.Solved); err == nil {
			_, err := solved.Notebook().Marshal()
			require.NoError(t, err)
		}
		require.Equal(t, want, listing(notebook(t, c, chapters.Student)))
	})
}
