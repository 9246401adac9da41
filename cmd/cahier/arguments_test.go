package main

import (
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWrongArgumentsAreExplained(t *testing.T) {
	enterSeededCourse(t)
	for call, want := range map[string]string{
		"help mark":                    `unknown command "mark"`,
		"completion bsh":               `unknown command "bsh"`,
		"new":                          "name a folder for the course",
		"run My Notebook.ipynb":        "put quotes round",
		"solve my graph.col":           "put quotes round",
		"check My Notebook.ipynb":      "put quotes round",
		"grade Week 1 --out out":       "put quotes round",
		"check missing.ipynb":          "missing.ipynb: there is no such file",
		"grade missing --out out":      "missing: there is no such file",
		"grade --merge lost --out out": "lost: there is no such file",
	} {
		root := newRoot()
		root.SetArgs(strings.Fields(call))
		root.SetOut(io.Discard)
		assert.ErrorContains(t, root.Execute(), want, call)
	}
}

func TestAProofSaysWhereChecksAreMissing(t *testing.T) {
	enterSeededCourse(t)
	require.NoError(t, os.WriteFile("exercises/lab01/double.go", []byte("package lab01\n"), 0o644))
	var printed strings.Builder
	root := newRoot()
	root.SetArgs([]string{"check", "--prove"})
	root.SetOut(&printed)
	require.Error(t, root.Execute())
	assert.Equal(t, `01-twice: FAILED
chapters/01-twice.md:3: the exercise double has no checks; write "var Double = check.New(...)" in a Go file in exercises/lab01
`, printed.String())
}
