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
	data := os.Getenv("CAHIER_DATA")
	table, err := os.ReadFile(filepath.Join(data, "expected.tsv"))
	require.NoError(t, err)
	graphs := 0
	for line := range strings.Lines(string(table)) {
		if fields := strings.Split(line, "\t"); strings.HasPrefix(line, "col/") {
			object := runJSON(t, Call{Path: filepath.Join(data, fields[0]), TimeLimit: time.Minute})
			assert.Equal(t, solver.Optimal, object.Status, fields[0])
			assert.EqualValues(t, fields[1], object.Objective, fields[0])
			graphs++
		}
	}
	require.Positive(t, graphs)
}
