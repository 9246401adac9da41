package grader

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/chapters"
)

func TestProofOfEachKindOfExercise(t *testing.T) {
	assert.NoError(t, Prove(t.Context(), kinds(t), "01-kinds"))
}

func TestAnAnswerKeyFollowsTheEditionsSeed(t *testing.T) {
	t.Setenv("CAHIER_SEED", "12")
	assert.NoError(t, RunThrough(t.Context(), kinds(t), "01-kinds", chapters.Solved))
}

func TestAProofCanFail(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS("testdata/_course")))
	write(t, dir, map[string]string{
		"chapters/01-kinds.md": strings.NewReplacer("var factor int", "var factor = 1", "slices.Max*", "slices.Max* csp.Backtrak",
			"Nothing follows.", "```go fails\n1\n```\n```go\nlargest(nil)\n```").Replace(read(t, dir, "chapters/01-kinds.md")),
		"solutions/01-kinds.md": strings.NewReplacer("best := list[0]", "best := 0", "Got 500", "Got 7", "var factor = 1\n", "var factor = 101\n",
			`go wrong="different rows"`, "go right").Replace(read(t, dir, "solutions/01-kinds.md")),
	})
	course, err := chapters.Find(dir)
	require.NoError(t, err)
	err = Prove(t.Context(), course, "01-kinds")
	for _, want := range []string{
		"(largest): the model answer gets 2 of 3", `is not told "Got 7"`, "(rooks): the solutions have 1 wrong", "(factor): the starter does not", "gets full marks",
		"(largest): it forbids csp.Backtrak", "(rooks): the right answer at ",
	} {
		assert.ErrorContains(t, err, want)
	}
	err = RunThrough(t.Context(), course, "01-kinds", chapters.Student)
	for _, want := range []string{"does not read [not attempted]", `marked "fails", but does not`, "the cell fails"} {
		assert.ErrorContains(t, err, want)
	}
}
