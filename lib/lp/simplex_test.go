package lp_test

import (
	"context"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/solver"
)

const dualityExample = "min 7 x1 + x2 + 5 x3\nst\n y1: x1 - x2 + 3 x3 >= 10\n y2: 5 x1 + 2 x2 - x3 >= 6"

func TestLaptops(t *testing.T) {
	e := exact(t, lp.Laptops())
	assert.Equal(t, "[11200/3]", fractions(e.Objective))
	assert.Equal(t, "[140/3 0]", fractions(e.Values...))
	assert.Equal(t, "[0 0 40/3]", fractions(e.Duals...))
	assert.Equal(t, "[340/3 20/3 0]", fractions(e.Slacks...))
	assert.Equal(t, "[0 -40/3]", fractions(e.Reduced...))
	assert.Equal(t, "[60 ∞ ∞ 160/3]", fractions(e.CostRanges[0].Min, e.CostRanges[0].Max, e.CostRanges[1].Min, e.CostRanges[1].Max))
	assert.Equal(t, "[560/3 ∞ 0 300]", fractions(e.RHSRanges[0].Min, e.RHSRanges[0].Max, e.RHSRanges[2].Min, e.RHSRanges[2].Max))
}

func TestLaptopsAtNewPrices(t *testing.T) {
	m := lp.Laptops()
	m.Maximise(lp.Expr{0: 60, 1: 50})
	e, err := lp.Simplex(t.Context(), m, lp.Options{Trace: 9})
	require.NoError(t, err)
	require.Len(t, e.Trace.Steps, 3)
	assert.Equal(t, "[0 10 0 0 -10 -2800]", fractions(e.Trace.Steps[1].Cost...))
	assert.Equal(t, "[0 0 0 -15 -5 -2900]", fractions(e.Trace.Steps[2].Cost...))
	assert.Equal(t, "[40 10]", fractions(e.Values...))
}

func TestDualityExample(t *testing.T) {
	m := read(t, dualityExample)
	e := exact(t, m)
	assert.Equal(t, "[26 7/4 0 11/4 2 1]", fractions(slices.Concat([]*big.Rat{e.Objective}, e.Values, e.Duals)...))
	d, err := lp.Dual(m)
	require.NoError(t, err)
	assert.Equal(t, "maximise 10 y1 + 6 y2\nx1: y1 + 5 y2 ≤ 7\nx2: -y1 + 2 y2 ≤ 1\nx3: 3 y1 - y2 ≤ 5\ny1 ≥ 0, y2 ≥ 0", d.String())
	assert.Equal(t, "[2 1]", fractions(exact(t, d).Values...))
}

func TestBothProgramsCanBeInfeasible(t *testing.T) {
	m := read(t, "min -a - b\nst\n a - b >= 1\n b - a >= 1")
	d, err := lp.Dual(m)
	require.NoError(t, err)
	assert.Equal(t, solver.Infeasible, exact(t, m).Status)
	assert.Equal(t, solver.Infeasible, exact(t, d).Status)
}

func TestAFreeVariableGivesAnEquationOfForces(t *testing.T) {
	d, err := lp.Dual(read(t, "min x\nst\n y: x >= 1\nbounds\n x free"))
	require.NoError(t, err)
	assert.Equal(t, "maximise y\nx: y = 1\ny ≥ 0", d.String())
	assert.Equal(t, solver.Infeasible, exact(t, read(t, "max y\nst\n y <= -1")).Status, "Aᵀy ≤ -c is not the dual")
}

func TestDualOfAnyModel(t *testing.T) {
	r := solver.Rand(1)
	for range 300 {
		m := anyModel(r, 1+r.IntN(4), r.IntN(5))
		d, err := lp.Dual(m)
		require.NoError(t, err)
		switch primal, dual := exact(t, m), exact(t, d); primal.Status {
		case solver.Optimal:
			require.Equal(t, fractions(primal.Objective), fractions(dual.Objective), "%v", m)
		case solver.Unbounded:
			require.Equal(t, solver.Infeasible, dual.Status)
		default:
			require.NotEqual(t, solver.Optimal, dual.Status)
		}
		// A dual has only signs for bounds, so it is its own second dual, to the letter.
		dd, err := lp.Dual(d)
		require.NoError(t, err)
		ddd, err := lp.Dual(dd)
		require.NoError(t, err)
		require.Equal(t, d.String(), ddd.String())
		agree(t, exact(t, m).Approximate(), exact(t, dd).Approximate())
	}
}

func TestSimplexFindsTheBestVertex(t *testing.T) {
	r := solver.Rand(2)
	for range 200 {
		m := anyMixedModel(r, 1+r.IntN(3), r.IntN(4)).Relaxation()
		vertices, err := lp.Vertices(t.Context(), m)
		require.NoError(t, err)
		e := exact(t, m)
		require.Equal(t, len(vertices) > 0, e.Status == solver.Optimal)
		for _, x := range vertices {
			value := lp.Fraction(m.Constant)
			for j, v := range m.Variables {
				value.Add(value, new(big.Rat).Mul(lp.Fraction(v.Cost), x[j]))
			}
			require.NotEqual(t, 2*int(m.Sense)-1, value.Cmp(e.Objective), "a better vertex in %v", m)
		}
	}
}

func TestStandardFormKeepsTheOptimum(t *testing.T) {
	r := solver.Rand(3)
	for range 200 {
		m := anyModel(r, 1+r.IntN(4), r.IntN(5))
		s, err := lp.Standard(m)
		require.NoError(t, err)
		want := exact(t, m).Approximate()
		want.Objective *= float64(2*int(m.Sense) - 1)
		agree(t, want, tuned(t, s))
	}
}

func TestKleeMinty(t *testing.T) {
	for n := 1; n <= 8; n++ {
		e, err := lp.Simplex(t.Context(), lp.KleeMinty(n), lp.Options{Rule: lp.Dantzig})
		require.NoError(t, err)
		assert.EqualValues(t, 1<<n-1, e.Stats.Pivots)
		assert.InEpsilon(t, math.Pow(5, float64(n)), e.Approximate().Objective, 1e-12)
	}
}

func TestCycling(t *testing.T) {
	e, err := lp.Simplex(t.Context(), lp.Cycling(), lp.Options{Rule: lp.Dantzig, Trace: 20})
	require.NoError(t, err)
	assert.EqualValues(t, 6, e.CycledAt)
	assert.ElementsMatch(t, e.Trace.Steps[0].Basis, e.Trace.Steps[6].Basis)
	assert.Equal(t, "[5/4]", fractions(e.Objective))
	assert.Zero(t, exact(t, lp.Cycling()).CycledAt)
	for _, primal := range []bool{false, true} {
		r, err := lp.Solve(t.Context(), lp.Cycling(), lp.Options{Primal: primal})
		require.NoError(t, err)
		agree(t, e.Approximate(), r)
	}
}

// Anywhere in a range, the optimum must be what the solution or the price predicts.
func TestRangesHold(t *testing.T) {
	r, checked := solver.Rand(4), 0
	for range 150 {
		m := anyModel(r, 1+r.IntN(4), 1+r.IntN(4))
		e, found := exact(t, m), tuned(t, m)
		if e.Status != solver.Optimal {
			continue
		}
		costs, rhs, err := found.Ranges(t.Context())
		require.NoError(t, err)
		checked += checkRanges(t, found, costs, rhs)
		checked += checkRanges(t, e.Approximate(), approximate(e.CostRanges), approximate(e.RHSRanges))
	}
	assert.Greater(t, checked, 1000)
}

func approximate(intervals []lp.ExactRange) (ranges []lp.Range) {
	for _, in := range intervals {
		r := lp.Range{Min: -inf, Max: inf}
		if in.Min != nil {
			r.Min, _ = in.Min.Float64()
		}
		if in.Max != nil {
			r.Max, _ = in.Max.Float64()
		}
		ranges = append(ranges, r)
	}
	return ranges
}

func checkRanges(t *testing.T, r lp.Result, costs, rhs []lp.Range) (checked int) {
	predict := func(m *lp.Model, change float64) {
		checked++
		agree(t, lp.Result{Model: m, Status: solver.Optimal, Objective: r.Objective + change}, tuned(t, m), r.Model, costs, rhs)
	}
	for j, allowed := range costs {
		for _, cost := range []float64{max(allowed.Min, -500), min(allowed.Max, 500)} {
			m := r.Model.Clone()
			m.Variables[j].Cost = cost
			predict(m, (cost-r.Model.Variables[j].Cost)*r.Values[j])
		}
	}
	for i, allowed := range rhs {
		for _, side := range []float64{max(allowed.Min, -500), min(allowed.Max, 500)} {
			m, value := r.Model.Clone(), 0.0
			c := &m.Constraints[i]
			for _, term := range c.Terms {
				value += term.Coefficient * r.Values[term.Var]
			}
			if lean := (c.Upper - value) - (value - c.Lower); c.Lower == c.Upper {
				c.Lower, c.Upper = side, side
			} else if lean < -1e-9 {
				c.Upper = max(side, c.Lower)
			} else if lean > 1e-9 {
				c.Lower = min(side, c.Upper)
			}
			predict(m, (side-value)*r.Duals[i])
		}
	}
	return checked
}

func TestFalseCertificatesAreRefused(t *testing.T) {
	one := big.NewRat(1, 1)
	infeasible, unbounded := "min x\nst\n x >= 2\n x <= 1", "max x\nst\n x - y <= 1"
	for name, c := range map[string]struct {
		model string
		spoil func(*lp.SimplexResult)
	}{
		"a point outside": {dualityExample, func(e *lp.SimplexResult) { e.Values[0], e.Objective = one, big.NewRat(83, 4) }},
		"a worse point": {dualityExample, func(e *lp.SimplexResult) {
			e.Values[1], e.Values[0], e.Objective = one, big.NewRat(11, 4), big.NewRat(34, 1)
		}},
		"another value":    {dualityExample, func(e *lp.SimplexResult) { e.Objective = one }},
		"weak prices":      {dualityExample, func(e *lp.SimplexResult) { e.Duals[0] = one }},
		"no prices":        {dualityExample, func(e *lp.SimplexResult) { e.Duals = nil }},
		"a false verdict":  {dualityExample, func(e *lp.SimplexResult) { e.Status, e.Farkas = solver.Infeasible, e.Duals }},
		"a wrong sign":     {infeasible, func(e *lp.SimplexResult) { e.Farkas[0] = one }},
		"a blocked ray":    {unbounded, func(e *lp.SimplexResult) { e.Ray[1] = new(big.Rat) }},
		"a ray of no gain": {unbounded, func(e *lp.SimplexResult) { e.Ray[0] = new(big.Rat) }},
	} {
		e := exact(t, read(t, c.model))
		require.NoError(t, e.Approximate().Verify(), name)
		c.spoil(&e)
		assert.Error(t, e.Verify(), name)
		assert.Error(t, e.Approximate().Verify(), name)
	}
}

func TestFraction(t *testing.T) {
	for v, want := range map[float64]string{0.1: "1/10", -1.0 / 3: "-1/3", 11200.0 / 3: "11200/3", 0.333333: "333333/1000000", 1e20: "100000000000000000000", 2.5e-9: "1/400000000", math.Pi: "3141592653589793/1000000000000000"} {
		assert.Equal(t, want, lp.Fraction(v).RatString())
	}
	assert.Nil(t, lp.Fraction(inf))
}

func TestBadModels(t *testing.T) {
	for want, spoil := range map[string]func(*lp.Model){
		"another model":   func(m *lp.Model) { m.Add("c", lp.Expr{7: 1}, lp.AtMost, 1) },
		"coefficient NaN": func(m *lp.Model) { m.Add("c", lp.Expr{0: math.NaN()}, lp.AtMost, 1) },
		"bounds +Inf":     func(m *lp.Model) { m.BoundedVar("v", inf, inf) },
		"has x1 twice":    func(m *lp.Model) { m.AddSOS1("s", 0, 0) },
	} {
		m := lp.Laptops()
		spoil(m)
		_, err := lp.Solve(t.Context(), m, lp.Options{})
		assert.ErrorContains(t, err, want)
	}
	m := lp.Laptops()
	m.BinaryVar("b")
	_, err := lp.Simplex(t.Context(), m, lp.Options{})
	assert.ErrorContains(t, err, "Relaxation")
	_, err = lp.Simplex(t.Context(), lp.Random(2, 1000, 0), lp.Options{})
	assert.ErrorContains(t, err, "use Solve")
}

func TestInterruptedSolversClaimNothingFalse(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	m := read(t, dualityExample)
	e, err := lp.Simplex(ctx, m, lp.Options{})
	require.NoError(t, err)
	assert.Equal(t, solver.Unknown, e.Status)
	for name, solve := range floatSolvers {
		r, err := solve(ctx, m, lp.Options{})
		require.NoError(t, err)
		assert.Contains(t, []solver.Status{solver.Unknown, solver.Feasible}, r.Status, name)
		assert.NoError(t, r.Verify())
	}
}
