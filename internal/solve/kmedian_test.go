package solve

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/kmedian"
	"github.com/cahier-go/cahier/lib/solver"
)

func TestPMedByContent(t *testing.T) {
	path := tempFile(t, "path.txt", "6 5 2\n1 2 1\n2 3 1\n3 4 8\n4 5 1\n5 6 4\n")
	for algorithm, status := range map[string]solver.Status{"tuned": solver.Optimal, "swap": solver.Feasible, "exhaustive": solver.Optimal} {
		got := runJSON(t, Call{Path: path, Algorithm: algorithm})
		assert.Equal(t, status, got.Status)
		assert.EqualValues(t, "7", got.Objective)
		assert.JSONEq(t, "[2,5]", string(got.Solution))
	}
	assert.EqualValues(t, "3", runJSON(t, Call{Path: path, Flags: map[string]string{"k": "3"}}).Objective)
}

func TestCSVPoints(t *testing.T) {
	path := tempFile(t, "towns.dat", "town;x;y;people\nAix;0;0;5\nBrest;3;4;6\nCaen;4,5;6;7\n")
	stdout, stderr, err := runText(t, Call{Path: path, Flags: map[string]string{"k": "1"}})
	require.NoError(t, err)
	assert.Equal(t, "status: optimal\nobjective: 7.5\nstations: 2\n  2 \"Brest\"\n", stdout)
	assert.Contains(t, stderr, `["x" "y"]`)
	assert.EqualValues(t, "2", runJSON(t, Call{Path: path, Flags: map[string]string{"k": "1", "columns": "people"}}).Objective)

	for _, flags := range []map[string]string{nil, {"k": "4"}, {"k": "0"}} {
		_, _, err = runText(t, Call{Path: path, Flags: flags})
		assert.ErrorAs(t, err, new(UsageError))
		assert.ErrorContains(t, err, "--k")
	}
}

func TestKMedianAnswerIsVerified(t *testing.T) {
	r := kmedian.Result{Status: solver.Feasible, Metric: kmedian.Line(0, 1, 5), Stations: []int{0, 2}, Cost: 1}
	assert.NoError(t, kmedianAnswer(r, 2, nil).check())
	r.Cost = 0.5
	assert.Error(t, kmedianAnswer(r, 2, nil).check())

	stopped := kmedianAnswer(kmedian.Result{Metric: r.Metric}, 2, nil)
	assert.NoError(t, stopped.check())
	assert.Empty(t, stopped.objective)
}
