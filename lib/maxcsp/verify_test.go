package maxcsp_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/maxcsp"
)

func TestVerifyRefusesAWrongResult(t *testing.T) {
	right, err := maxcsp.BranchAndBound(t.Context(), maxcsp.Soften(morning(), maxcsp.Hard, 1, 5, 2), maxcsp.Options{})
	require.NoError(t, err)
	require.NoError(t, right.Verify())
	for cause, spoil := range map[string]func(*maxcsp.Result){
		"costs 2, not 1":    func(r *maxcsp.Result) { r.Cost = 1 },
		"2 values for 3":    func(r *maxcsp.Result) { r.Solution = csp.Assignment{7, 8} },
		"not in its domain": func(r *maxcsp.Result) { r.Solution = csp.Assignment{7, 8, 10} },
		"hard constraint":   func(r *maxcsp.Result) { r.Solution = csp.Assignment{7, 7, 8} },
		"is nil":            func(r *maxcsp.Result) { r.Problem.CSP = nil },
	} {
		r := right
		spoil(&r)
		assert.ErrorContains(t, r.Verify(), cause)
	}
}
