package alldiff_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/alldiff"
	"github.com/cahier-go/cahier/lib/model"
	"github.com/cahier-go/cahier/lib/solver"
)

func TestVerifyRefusesAWrongResult(t *testing.T) {
	right, err := alldiff.Filter(t.Context(), ranges(1, 2, 1, 2, 1, 3), alldiff.Options{})
	require.NoError(t, err)
	require.NoError(t, right.Verify())
	for cause, spoil := range map[string]func(*alldiff.Result){
		"2 values for 3":                       func(r *alldiff.Result) { r.Matching = []int{1, 2} },
		"3 is not in the domain of variable 0": func(r *alldiff.Result) { r.Matching = []int{3, 2, 1} },
		"the same value":                       func(r *alldiff.Result) { r.Matching = []int{1, 2, 2} },
		"no variable 3": func(r *alldiff.Result) {
			r.Status, r.Violation = solver.Unsat, alldiff.HallSet{Vars: []int{0, 1, 3}, Values: model.Range(1, 2)}
		},
		"variable 2 can also take {3}": func(r *alldiff.Result) {
			r.Status, r.Violation = solver.Unsat, alldiff.HallSet{Vars: []int{0, 1, 2}, Values: model.Range(1, 2)}
		},
		"are enough": func(r *alldiff.Result) {
			r.Status, r.Violation = solver.Unsat, alldiff.HallSet{Vars: []int{0, 1, 1}, Values: model.Range(1, 2)}
		},
	} {
		r := right
		spoil(&r)
		assert.ErrorContains(t, r.Verify(), cause)
	}
}
