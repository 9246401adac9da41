package lp_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/solver"
)

func tree(t testing.TB, m *lp.Model) lp.BranchResult {
	t.Helper()
	found, err := lp.BranchAndBound(t.Context(), m, lp.Options{})
	require.NoError(t, err)
	require.NoError(t, found.Verify(), "%v", m)
	return found
}

func asResult(found lp.BranchResult) lp.Result {
	return lp.SimplexResult{Model: found.Model, Status: found.Status, Objective: found.Objective, Values: found.Values}.Approximate()
}

// enumerate tries every value of the variables, which must all be integers.
func enumerate(m *lp.Model) (best lp.Result, ties int) {
	best = lp.Result{Model: m, Status: solver.Infeasible}
	x := make([]float64, len(m.Variables))
	var from func(j int, objective float64)
	from = func(j int, objective float64) {
		switch {
		case j < len(x):
			for x[j] = m.Variables[j].Lower; x[j] <= m.Variables[j].Upper; x[j]++ {
				from(j+1, objective+m.Variables[j].Cost*x[j])
			}
		case m.Verify(x) != nil:
		case best.Status == solver.Optimal && objective == best.Objective:
			ties++
		case best.Status != solver.Optimal || (objective > best.Objective) == (m.Sense == lp.Maximise):
			best.Status, best.Objective, ties = solver.Optimal, objective, 0
		}
	}
	from(0, m.Constant)
	return best, ties
}

func TestWholeLaptops(t *testing.T) {
	m := lp.Laptops()
	for j := range m.Variables {
		m.Variables[j].Integer, m.Variables[j].Upper = true, 50
	}
	found := tree(t, m)
	assert.Equal(t, "[3720 46 1]", fractions(found.Objective, found.Values[0], found.Values[1]))
	assert.Equal(t, []float64{46, 1}, tuned(t, m).Values)
	best, ties := enumerate(m)
	assert.Equal(t, []any{3720.0, 0}, []any{best.Objective, ties})

	found.Values, found.Objective = []*big.Rat{big.NewRat(46, 1), new(big.Rat)}, big.NewRat(3680, 1)
	assert.ErrorContains(t, found.Verify(), "may hold a better solution")
	found = tree(t, m)
	found.Root.Children[1] = found.Root.Children[0]
	assert.Error(t, found.Verify())
}

func TestSearchesAgreeWithEnumeration(t *testing.T) {
	r := solver.Rand(8)
	for k := range 300 * *effort {
		m := anyMixedModel(r, 1+r.IntN(4), r.IntN(4))
		for j := range m.Variables {
			m.Variables[j].Integer = true
		}
		if k%3 == 0 && len(m.Variables) >= 3 {
			m.Sets = []lp.SOS{{Type: 1 + k%2, Vars: []lp.Var{2, 0, 1}}}
		}
		want, _ := enumerate(m)
		agree(t, want, asResult(tree(t, m)), k)
		agree(t, want, tuned(t, m), k)
	}
}

func TestTunedSearchAgreesWithTheTextbook(t *testing.T) {
	r, compared := solver.Rand(9), 0
	for k := range 150 * *effort {
		m := anyMixedModel(r, 4+r.IntN(4), 1+r.IntN(5))
		if k%3 == 0 {
			m.Sets = []lp.SOS{{Type: 1 + k%2, Vars: []lp.Var{3, 0, 1, 2}}}
		}
		want, err := lp.BranchAndBound(t.Context(), m, lp.Options{MaxNodes: 60})
		require.NoError(t, err)
		if want.Status == solver.Optimal || want.Status == solver.Infeasible {
			agree(t, asResult(want), tuned(t, m), k)
			compared++
		}
	}
	assert.Greater(t, compared, 100)
}

func TestUnboundedRelaxations(t *testing.T) {
	for text, want := range map[string]solver.Status{
		"max x\nst\n 2 x - 3 y = 1\ngeneral\n x y":                       solver.Unbounded,
		"max x\nst\n 2 y = 1\ngeneral\n y":                               solver.Infeasible,
		"max x + y\nst\n x - y <= 1\n y - x <= 2\nsos\n s: S1:: x:1 y:2": solver.Optimal,
		"max x + y\nst\n y <= 2\nsos\n s: S1:: x:1 y:2":                  solver.Unbounded,
	} {
		assert.Equal(t, want, tree(t, read(t, text)).Status, text)
		assert.Equal(t, want, tuned(t, read(t, text)).Status, text)
	}
}

func TestDivergenceEndsAtTheNodeLimit(t *testing.T) {
	const free = "\nbounds\n x free\n y free\n z free\ngeneral\n x y z"
	for text, want := range map[string]solver.Status{
		"2 x - 2 y = 1": solver.Infeasible, "1 <= 3 x - 3 y <= 2": solver.Infeasible, "x - 2 y = 0\n x - 2 z = 1": solver.Unknown,
	} {
		m := read(t, "min\nst\n"+text+free)
		found, err := lp.BranchAndBound(t.Context(), m, lp.Options{MaxNodes: 200})
		require.NoError(t, err)
		assert.Equal(t, solver.Unknown, found.Status, text)
		assert.EqualValues(t, 200, found.Stats.Nodes)
		r, err := lp.Solve(t.Context(), m, lp.Options{MaxNodes: 200})
		require.NoError(t, err)
		assert.Contains(t, []solver.Status{want, solver.Infeasible}, r.Status, text)
	}
	assert.Equal(t, solver.Optimal, tuned(t, read(t, "min\nst\n 2 x + 3 y - 2 z = 1"+free)).Status)
}

func TestBigMDoesNotLeak(t *testing.T) {
	m := read(t, "min 1000 open + x + 900 y\nst\n x + y >= 2\n x - 1e9 open <= 0\nbinary\n open")
	assert.InDelta(t, 1002, tuned(t, m).Objective, 1e-6)
}

func TestPiecewiseEncodings(t *testing.T) {
	g := lp.Piecewise{{X: -2, Y: 1}, {X: 0, Y: 0}, {X: 1, Y: 3}, {X: 4, Y: 4}, {X: 4, Y: 1}, {X: 6, Y: 2}}
	for encoding := range lp.SpecialOrderedSet + 1 {
		for x, want := range map[float64][2]float64{-2: {1, 1}, -1: {0.5, 0.5}, 0.5: {1.5, 1.5}, 1: {3, 3}, 2.5: {3.5, 3.5}, 4: {1, 4}, 5: {1.5, 1.5}, 7: {}} {
			for sense := range lp.Maximise + 1 {
				m := &lp.Model{Sense: sense}
				y, err := m.AddPiecewise("g", m.BoundedVar("x", x, x), g, encoding)
				require.NoError(t, err)
				m.Variables[y].Cost = 1
				expected := lp.Result{Model: m, Status: solver.Optimal, Objective: want[sense]}
				if x > 6 {
					expected.Status = solver.Infeasible
				}
				agree(t, expected, tuned(t, m), encoding)
				agree(t, expected, asResult(tree(t, m)), encoding)
			}
		}
	}
	m := new(lp.Model)
	_, err := m.AddPiecewise("g", m.Var("x"), lp.Piecewise{{X: 1, Y: 0}, {X: 0, Y: 0}}, lp.Incremental)
	assert.ErrorContains(t, err, "left of")
}

func TestSOS2IsNeitherASumNorIntegral(t *testing.T) {
	const tent = "min b\nst\n a + b + c = 1\n b + 2 c = "
	assert.InDelta(t, 0, tuned(t, read(t, tent+"1")).Objective, 1e-9, "a mere sum mixes the two ends")
	assert.Equal(t, solver.Infeasible, tuned(t, read(t, tent+"0.5\ngeneral\n a b c")).Status)
	assert.InDelta(t, 1, tuned(t, read(t, tent+"1\nsos\n s: S2:: a:1 b:2 c:3")).Objective, 1e-9)
	assert.InDelta(t, 0.5, tuned(t, read(t, tent+"0.5\nsos\n s: S2:: a:1 b:2 c:3")).Objective, 1e-9)
}
