package sat

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/internal/cnftest"
	"github.com/cahier-go/cahier/lib/sat/cdcl"
	"github.com/cahier-go/cahier/lib/sat/drup"
	"github.com/cahier-go/cahier/lib/solver"
)

func simplified(t *testing.T, f boolean.Formula) Simplification {
	t.Helper()
	s, err := Simplify(t.Context(), f, Options{})
	require.NoError(t, err)
	return s
}

func TestSimplifyRebuildsEveryModel(t *testing.T) {
	used := map[Rule]bool{}
	for _, f := range cnftest.Formulas(1200, 7, 4) {
		s := simplified(t, f)
		for _, r := range s.Rewrites {
			used[r.Rule] = true
		}
		status := solver.Unsat
		for model := range s.Formula.Models(t.Context()) {
			require.NoError(t, f.Verify(s.Extend(model)), "%v", f)
			status = solver.Sat
		}
		if status == solver.Unsat {
			require.NoError(t, cnftest.Judge(f, status, nil))
		}
		occurs := tallyOf(s.Formula)
		for x := boolean.Lit(1); int(x) <= f.Vars; x++ {
			p, q := occurs.count(x), occurs.count(-x)
			require.True(t, p+q == 0 || min(p, q) >= 2 && max(p, q) >= 3, "%v", f)
		}
	}
	assert.Len(t, used, 6)
}

func TestSolversAgreeWithBruteForce(t *testing.T) {
	for i, f := range cnftest.Formulas(1200, 9, 4) {
		before := f.DIMACS()
		for _, solve := range []func(context.Context, boolean.Formula, Options) (Result, error){DavisPutnam, MonienSpeckenmeyer} {
			r, err := solve(t.Context(), f, Options{NoResolution: i%3 == 0, Trace: 1000})
			require.NoError(t, err)
			require.NoError(t, cnftest.Judge(f, r.Status, r.Model))
			require.Len(t, r.Trace.Steps, int(r.Stats.Nodes))
		}
		r, err := Learn(t.Context(), f, Options{})
		require.NoError(t, err)
		require.NoError(t, cnftest.Judge(f, r.Status, r.Model))
		require.Equal(t, r.Status == solver.Unsat, drup.Verify(t.Context(), f, r.Proof) == nil)
		require.Equal(t, before, f.DIMACS())
	}
}

func TestTextbookAgreesWithTuned(t *testing.T) {
	for seed := range uint64(20) {
		f := boolean.Random(40, 172, 3, seed)
		tuned, err := cdcl.Solve(t.Context(), f, cdcl.Options{})
		require.NoError(t, err)
		learned, err := Learn(t.Context(), f, Options{})
		require.NoError(t, err)
		branched, err := MonienSpeckenmeyer(t.Context(), f, Options{})
		require.NoError(t, err)
		assert.Equal(t, tuned.Status, learned.Status)
		assert.Equal(t, tuned.Status, branched.Status)
	}
}

func TestMajorityExample(t *testing.T) {
	f := boolean.MustParse("(x ∨ y ∨ ¬z) ∧ (x ∨ ¬y ∨ z) ∧ (¬x ∨ y ∨ z) ∧ (¬x ∨ ¬y ∨ z) ∧ (¬x ∨ y ∨ ¬z)")
	assert.Equal(t, "011", Majority(f).String())
	assert.NoError(t, f.Verify(Majority(f)))
	assert.Len(t, f.Assign(-1).Clauses, 5-3)

	f.Clauses[4] = boolean.Clause{-1, -2, -3}
	assert.Equal(t, "001", Majority(f).String())
	minority, _ := f.Falsified(Majority(f))
	assert.Equal(t, f.Clauses[0], minority)
	g := f.Assign(1)
	assert.Len(t, g.Clauses, 5-2)
	assert.Equal(t, 1, tallyOf(g).count(2))
	assert.Len(t, Eliminate(g, 2).Clauses, 5-3)
}

func TestOrderOfResolutionMatters(t *testing.T) {
	f, err := boolean.ParseDIMACS(`-1 -4 0  1 4 6 0  -4 -5 -7 0  -3 -5 -6 -7 0  2 -3 5 0  3 7 0  -1 -5 6 0
		-2 -4 0  -2 4 -7 0  -2 -3 7 0  -1 -3 -6 0  1 5 -6 0  2 3 0`)
	require.NoError(t, err)
	require.Len(t, f.Clauses, 13)
	assert.Empty(t, simplified(t, f).Rewrites)
	assert.Len(t, simplified(t, Eliminate(f.Assign(7), 2)).Formula.Clauses, 11, "resolving x2 first saves only two")
	assert.LessOrEqual(t, len(simplified(t, f.Assign(7)).Formula.Clauses), 10)
}

// sparse returns a formula in which each variable occurs twice with one sign and
// three times with the other: the hard case of the analysis.
func sparse(vars int, seed uint64) boolean.Formula {
	var lits []boolean.Lit
	for x := boolean.Lit(1); int(x) <= vars; x++ {
		lits = append(lits, x, x, -x, -x, -x)
	}
	solver.Rand(seed).Shuffle(len(lits), func(i, j int) { lits[i], lits[j] = lits[j], lits[i] })
	var f boolean.Formula
	for c := range slices.Chunk(lits, 2+int(seed%2)) {
		f.Add(c...)
	}
	return f
}

func TestBranchesLoseTheirClauses(t *testing.T) {
	branchings := 0
	for seed := range uint64(4000) {
		f := simplified(t, sparse(8+int(seed%16), seed)).Formula
		if len(f.Clauses) == 0 || f.HasEmptyClause() {
			continue
		}
		lost := func(l boolean.Lit) int { return len(f.Clauses) - len(simplified(t, f.Assign(l)).Formula.Clauses) }
		_, x := firstVariable(f)
		yes, no := lost(x.Lit(true)), lost(x.Lit(false))
		require.True(t, min(yes, no) >= 2 && max(yes, no) >= 3, "%v", f)
		if model, x := threeEachWay(f); model == nil {
			require.GreaterOrEqual(t, min(lost(x.Lit(true)), lost(x.Lit(false))), 3, "%v", f)
			branchings++
		}
	}
	assert.Greater(t, branchings, 500)
}

func TestRoot(t *testing.T) {
	for want, a := range map[float64][]float64{1.324718: {0, 1, 1}, 1.259921: {0, 0, 2}, 1.839287: {1, 1, 1}, math.Phi: {1, 1}, 2: {2}, 0.5: {0, 0.25}} {
		root, err := Root(a...)
		require.NoError(t, err)
		assert.InDelta(t, want, root, 5e-7)
	}
	for _, a := range [][]float64{nil, {0}, {1, -1}, {math.NaN()}, {math.Inf(1)}} {
		_, err := Root(a...)
		assert.Error(t, err, "%v", a)
	}
}

func TestEightyVariables(t *testing.T) {
	const perSecond, year = 1e8, 365.25 * 24 * 3600
	two, err := Root(2)
	require.NoError(t, err)
	assert.InDelta(t, 383e6, math.Pow(two, 80)/perSecond/year, 0.5e6)
	fourThirds, err := Root(4.0 / 3)
	require.NoError(t, err)
	assert.InDelta(t, 99, math.Pow(fourThirds, 80)/perSecond, 0.5)
}

// The worked example of chapter 7.
func TestFirstUniqueImplicationPoint(t *testing.T) {
	f := boolean.MustParse("x3 -> x4; x4 -> x5; x1 & x4 -> x6; x5 & x6 -> x7; x6 & x7 -> false")
	r, err := Learn(t.Context(), f, Options{Trace: 1})
	require.NoError(t, err)
	conflict := r.Trace.Steps[0]
	assert.Equal(t, []boolean.Clause{{-6, -7}, {-5, -6}, {-1, -4, -5}, {-1, -4}}, conflict.Clauses)
	assert.Equal(t, 1, conflict.Backjump)
}

func TestStoppedAndBadInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	bad := boolean.Formula{Clauses: []boolean.Clause{{1}}}
	r, err := DavisPutnam(ctx, boolean.Pigeonhole(4, 3), Options{})
	require.NoError(t, err)
	assert.Equal(t, solver.Unknown, r.Status)
	learned, err := Learn(ctx, boolean.Pigeonhole(4, 3), Options{})
	require.NoError(t, err)
	assert.Equal(t, solver.Unknown, learned.Status)
	_, err = DavisPutnam(ctx, bad, Options{})
	assert.Error(t, err)
	_, err = Learn(ctx, bad, Options{})
	assert.Error(t, err)
	_, err = Simplify(ctx, bad, Options{})
	assert.Error(t, err)
}
