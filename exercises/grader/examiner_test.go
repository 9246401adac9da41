package grader

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/chapters/ipynb"
)

func TestACellThatIsMeantToFailLeavesNoNote(t *testing.T) {
	course, err := chapters.Find(write(t, t.TempDir(), map[string]string{
		"exercises/kinds01/checks.go": read(t, "testdata/_course/exercises/kinds01/checks.go"),
		"chapters/01-kinds.md": "# Kinds\n\n```go\nvar primes = []int{101}\n```\n\n```go fails\nprimes[len(primes)]++\n```\n\n" +
			"### Exercise: Factor\n<!-- id=factor points=1 -->\n\nGive a factor.\n\n```go starter\nvar factor int\n```\n",
	}))
	require.NoError(t, err)
	chapter, err := course.Chapter("01-kinds", chapters.Student)
	require.NoError(t, err)
	score := func(change func(failing *ipynb.Cell)) string {
		n := chapter.Notebook()
		for i, cell := range n.Cells {
			if chapters.AnswerOf(cell) == "factor" {
				n.Cells[i].Source = "var factor = primes[0]"
			}
		}
		change(&n.Cells[slices.IndexFunc(n.Cells, func(c ipynb.Cell) bool { return c.HasTag(ipynb.MayFail) })])
		data, err := n.Marshal()
		require.NoError(t, err)
		text, err := Check(t.Context(), course, filepath.Join(write(t, t.TempDir(), map[string]string{"a.ipynb": string(data)}), "a.ipynb"))
		require.NoError(t, err)
		assert.Contains(t, text, "Score: 1 of 1")
		return text
	}
	assert.NotContains(t, score(func(*ipynb.Cell) {}), "Note")
	assert.Regexp(t, `Note: cell \d+ failed`, score(func(c *ipynb.Cell) { c.Metadata = nil }), "the same cell, untagged")
}
