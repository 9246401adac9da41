package solve

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/solver"
)

func TestWCSPByContentWithEveryAlgorithm(t *testing.T) {
	const tables = "2 3\n0 4 0\n1 0 0 1\n1 2\n2 0 1 9 3\n0 0 5\n1 2 1\n0 1 7\n"
	for _, algorithm := range Algorithms("wcsp", "") {
		got := runJSON(t, Call{Path: tempFile(t, "a.txt", "tiny 2 3 3 8\n"+tables), Algorithm: algorithm})
		assert.Equal(t, solver.Optimal, got.Status)
		assert.EqualValues(t, "7", got.Objective)
		assert.JSONEq(t, "[1,2]", string(got.Solution))

		got = runJSON(t, Call{Path: tempFile(t, "a.txt", "tiny 2 3 3 7\n"+tables), Algorithm: algorithm})
		assert.Equal(t, solver.Infeasible, got.Status, "a total that reaches the upper bound is forbidden")

		got = runJSON(t, Call{Path: tempFile(t, "a.wcsp", "constant 0 0 1 9\n0 4 0\n"), Algorithm: algorithm})
		assert.EqualValues(t, "4", got.Objective)
	}
}

func TestWCNFOutput(t *testing.T) {
	for content, want := range map[string]string{
		"p wcnf 2 3 9\n9 1 2 0\n5 -1 0\n3 -2 0\n": "o 3\ns OPTIMUM FOUND\nv 01\n",
		"c new\nh 1 2 0\n5 -1 0\n3 -2 0\n":        "o 3\ns OPTIMUM FOUND\nv 01\n",
		"h 1 0\nh -1 0\n":                         "s UNSATISFIABLE\n",
	} {
		stdout, _, err := runText(t, Call{Path: tempFile(t, "clauses", content)})
		require.NoError(t, err)
		assert.Equal(t, want, stdout)
	}
	assert.JSONEq(t, "[-1,2]", string(runJSON(t, Call{Path: tempFile(t, "a.wcnf", "2 -1 0\n1 2 0")}).Solution))
}
