//go:build corpus

package lp_test

import (
	"math"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/corpus"
	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

func TestCorpus(t *testing.T) {
	for _, instance := range corpus.Instances(t, "", ".mps") {
		t.Run(instance.Name, func(t *testing.T) {
			text, err := textin.ReadFile(instance.Path)
			require.NoError(t, err)
			m, err := lp.ReadMPS(text)
			require.NoError(t, err)
			want := lp.Result{Status: solver.Infeasible}
			if optimum, err := strconv.ParseFloat(instance.Answer, 64); err == nil {
				want = lp.Result{Status: solver.Optimal, Objective: optimum}
			}
			agree(t, want, tuned(t, m))
			if m.Continuous() {
				primal, err := lp.Solve(t.Context(), m, lp.Options{Primal: true})
				require.NoError(t, err)
				agree(t, want, primal, "primal")
				roundTrip(t, m)
				if want.Status == solver.Optimal {
					checkRelatives(t, m, want)
				}
			}
		})
	}
}

// checkRelatives solves two programs that follow from m and are harder on the
// numerics: its dual, and m with a demand to better its optimum a little.
func checkRelatives(t *testing.T, m *lp.Model, want lp.Result) {
	dual, err := lp.Dual(m)
	require.NoError(t, err)
	agree(t, want, tuned(t, dual), "dual")

	objective := lp.Expr{}
	for j, v := range m.Variables {
		objective[lp.Var(j)] = v.Cost
	}
	m.Add("better", objective, lp.AtMost, want.Objective-m.Constant-1e-4*(1+math.Abs(want.Objective)))
	agree(t, lp.Result{Status: solver.Infeasible}, tuned(t, m), "bettered")
}
