//go:build corpus

package lp_test

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

func TestCorpus(t *testing.T) {
	folder := os.Getenv("CAHIER_DATA")
	table, err := os.ReadFile(filepath.Join(folder, "expected.tsv"))
	require.NoError(t, err, "set CAHIER_DATA")
	files := 0
	for line := range strings.Lines(string(table)) {
		fields := strings.Split(line, "\t")
		if filepath.Ext(fields[0]) != ".mps" {
			continue
		}
		files++
		t.Run(fields[0], func(t *testing.T) {
			text, err := textin.ReadFile(filepath.Join(folder, fields[0]))
			require.NoError(t, err)
			m, err := lp.ReadMPS(text)
			require.NoError(t, err)
			want := lp.Result{Status: solver.Infeasible}
			if optimum, err := strconv.ParseFloat(fields[1], 64); err == nil {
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
	require.NotZero(t, files)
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
