//go:build corpus

package solve

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/corpus"
	"github.com/cahier-go/cahier/lib/solver"
)

func TestSudokuCorpus(t *testing.T) {
	lists, err := filepath.Glob(filepath.Join(os.Getenv("CAHIER_DATA"), "sudoku", "*.txt"))
	require.NoError(t, err)
	require.NotEmpty(t, lists)
	for _, path := range lists {
		want, err := os.ReadFile(strings.TrimSuffix(path, ".txt") + ".solutions")
		require.NoError(t, err)
		for _, algorithm := range []string{"tuned", "links"} {
			stdout, _, err := runText(t, Call{Path: path, Algorithm: algorithm, Flags: map[string]string{"count": "true"}})
			require.NoError(t, err)
			assert.Equal(t, strings.ReplaceAll(string(want), "\n", " 1\n"), stdout, path)
		}
	}
}

func TestColCorpus(t *testing.T) {
	for _, instance := range corpus.Instances(t, "col/", "") {
		object := runJSON(t, Call{Path: instance.Path, TimeLimit: time.Minute})
		assert.Equal(t, solver.Optimal, object.Status, instance.Name)
		assert.EqualValues(t, instance.Answer, object.Objective, instance.Name)
	}
}
