package lp_test

import (
	"context"
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/solver"
)

var effort = flag.Int("effort", 1, "multiplies the number of random models")

var floatSolvers = map[string]func(context.Context, *lp.Model, lp.Options) (lp.Result, error){
	"dual": lp.Solve, "interior": lp.InteriorPoint, "ellipsoid": lp.Ellipsoid,
	"primal": func(ctx context.Context, m *lp.Model, _ lp.Options) (lp.Result, error) {
		return lp.Solve(ctx, m, lp.Options{Primal: true})
	},
}

func TestAllMethodsAgree(t *testing.T) {
	for name, solve := range floatSolvers {
		t.Run(name, func(t *testing.T) {
			r, seen := solver.Rand(5), map[solver.Status]int{}
			for k := range 150 * *effort {
				m := anyModel(r, 1+r.IntN(4), r.IntN(5))
				if k%10 == 0 {
					m = lp.Random(5, 6, uint64(k))
				}
				got, err := solve(t.Context(), m, lp.Options{})
				require.NoError(t, err)
				require.NoError(t, got.Verify())
				agree(t, exact(t, m).Approximate(), got, k)
				seen[got.Status]++
			}
			assert.Len(t, seen, 3)
		})
	}
}

// The certificates are the judge, on models too large for fractions. Scaling
// rows and columns by powers of ten changes no answer.
func TestLargerAndBadlyScaledModels(t *testing.T) {
	r := solver.Rand(6)
	for k := range 150 * *effort {
		m := anyModel(r, 5+r.IntN(80), 5+r.IntN(80))
		want := tuned(t, m)
		require.NotEqual(t, solver.Unknown, want.Status, k)
		units := make([]float64, len(m.Variables))
		for j := range m.Variables {
			units[j] = math.Pow10(r.IntN(7) - 3)
			v := &m.Variables[j]
			v.Cost, v.Lower, v.Upper = v.Cost*units[j], v.Lower/units[j], v.Upper/units[j]
		}
		for i := range m.Constraints {
			c, unit := &m.Constraints[i], math.Pow10(r.IntN(7)-3)
			c.Lower, c.Upper = c.Lower*unit, c.Upper*unit
			for k, term := range c.Terms {
				c.Terms[k].Coefficient *= unit * units[term.Var]
			}
		}
		got, err := lp.Solve(t.Context(), m, lp.Options{Primal: k%2 == 0})
		require.NoError(t, err)
		want.Model = nil
		agree(t, want, got, k)
	}
}

func TestLongStepsOfTheDualSimplex(t *testing.T) {
	r, m, weights := solver.Rand(7), &lp.Model{Sense: lp.Maximise}, lp.Expr{}
	for range 5000 {
		x := m.BoundedVar("", 0, 1)
		m.Variables[x].Cost, weights[x] = 1+r.Float64(), 1+r.Float64()
	}
	m.Add("", weights, lp.AtMost, 2000)
	got := tuned(t, m)
	assert.Equal(t, solver.Optimal, got.Status)
	assert.Less(t, got.Stats.Pivots, int64(20))
}

func TestEllipsoidWithOracle(t *testing.T) {
	// The region |x1| + ... + |x12| ≤ 1 has 4,096 constraints.
	signs := func(x []float64) *lp.Halfspace {
		h, sum := &lp.Halfspace{B: 1}, 0.0
		for _, v := range x {
			h.A, sum = append(h.A, math.Copysign(1, v)), sum+math.Abs(v)
		}
		if sum <= 1 {
			return nil
		}
		return h
	}
	c := []float64{1, 2, -7, 4, 5, 6, 1, 2, 3, 4, 5, 6}
	got, err := lp.EllipsoidWithOracle(t.Context(), c, signs, lp.Options{Radius: 2})
	require.NoError(t, err)
	assert.Equal(t, solver.Optimal, got.Status)
	assert.InDelta(t, 7, got.Objective, 1e-8)

	_, err = lp.EllipsoidWithOracle(t.Context(), c, func([]float64) *lp.Halfspace { return &lp.Halfspace{A: c, B: 1} }, lp.Options{})
	assert.ErrorContains(t, err, "not a constraint that the point violates")
}

func TestCentralPath(t *testing.T) {
	path, err := lp.CentralPath(t.Context(), lp.Laptops())
	require.NoError(t, err)
	assert.InDeltaSlice(t, []float64{140.0 / 3, 0}, path[len(path)-1], 1e-3)
	assert.True(t, slices.IsSortedFunc(path, func(a, b []float64) int { return int(math.Copysign(1, 2*a[0]+a[1]-2*b[0]-b[1])) }))
	_, err = lp.CentralPath(t.Context(), read(t, "max x\nst\n x >= 1"))
	assert.ErrorContains(t, err, "no central path")
}

func TestNetworks(t *testing.T) {
	g := lp.Network{Vertices: 5, Source: 1, Arcs: []lp.Arc{{From: 1, To: 2, Weight: 14}, {From: 1, To: 4, Weight: 23}, {From: 2, To: 3, Weight: 10}, {From: 2, To: 4, Weight: 9}, {From: 3, To: 5, Weight: 12}}}
	for sink, want := range map[int][2]string{5: {"[10]", "[36]"}, 4: {"[32]", "[23]"}} {
		g.Sink = sink
		for k, build := range []func(lp.Network) (*lp.Model, error){lp.MaxFlow, lp.ShortestPath} {
			m, err := build(g)
			require.NoError(t, err)
			d, err := lp.Dual(m)
			require.NoError(t, err)
			assert.Equal(t, want[k], fractions(exact(t, m).Objective))
			assert.Equal(t, want[k], fractions(exact(t, d).Objective))
		}
	}
	g.Sink = 6
	_, err := lp.MaxFlow(g)
	assert.ErrorContains(t, err, "from 1 to 5")
}

func BenchmarkSolve(b *testing.B) {
	for _, n := range []int{100, 400, 1600} {
		m := anyMixedModel(solver.Rand(1), n, n/2).Relaxation()
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(tuned(b, m).Stats.Pivots), "pivots")
			}
		})
	}
}
