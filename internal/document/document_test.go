package document

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/chapters"
)

func TestFilesThatCannotRun(t *testing.T) {
	for name, file := range map[string]struct{ content, want string }{
		"a.ipynb": {`{"cells": [], "metadata": {"kernelspec": {"language": "python"}}}`, "is a python notebook"},
		"b.IPYNB": {"", "the file is empty"},
		"c.go":    {"package main", "neither a notebook (.ipynb) nor a chapter (.md)"},
		"d.md":    {"No title.", "has no title"},
	} {
		path := filepath.Join(t.TempDir(), name)
		require.NoError(t, os.WriteFile(path, []byte(file.content), 0o644))
		_, err := Open(path, chapters.Student)
		assert.ErrorContains(t, err, file.want)
	}
}

// FuzzMarkdownCell checks that each line of a cell ends up in the block that
// claims it, and that no two headings share a label.
func FuzzMarkdownCell(f *testing.F) {
	f.Add("# Title\ntext\n## A\n````\n```\n# code\n````\n## A\n\n~~~\n####### no")
	f.Fuzz(func(t *testing.T, source string) {
		var d Document
		d.addMarkdown(source, 1)
		lines, labels := strings.SplitAfter(source, "\n"), map[string]bool{}
		for _, b := range d.Blocks {
			if b.Kind == chapters.Heading {
				require.Contains(t, lines[b.Line-1], b.Title)
				require.False(t, labels[b.Label])
				labels[b.Label] = true
			} else {
				require.True(t, strings.HasPrefix(strings.Join(lines[b.Line-1:], ""), b.Text))
			}
		}
	})
}
