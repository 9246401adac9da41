package cdcl

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/internal/cnftest"
	"github.com/cahier-go/cahier/lib/sat/drup"
	"github.com/cahier-go/cahier/lib/solver"
)

// certified requires a model or a refutation that checks.
func certified(t *testing.T, f boolean.Formula, r Result) {
	t.Helper()
	if r.Status == solver.Sat {
		require.NoError(t, f.Verify(r.Model))
		return
	}
	require.Equal(t, solver.Unsat, r.Status)
	require.NoError(t, drup.Verify(t.Context(), f, r.Proof))
}

func TestAgreesWithBruteForce(t *testing.T) {
	for _, f := range cnftest.Formulas(1500, 10, 5) {
		before := f.DIMACS()
		r, err := Solve(t.Context(), f, Options{Proof: true})
		require.NoError(t, err)
		require.NoError(t, cnftest.Judge(f, r.Status, r.Model))
		certified(t, f, r)
		require.Equal(t, before, f.DIMACS())
	}
}

// mixed returns a formula with clauses of two to four literals, in which many
// variables can be eliminated.
func mixed(vars int, seed uint64) boolean.Formula {
	return boolean.New(vars, slices.Concat(
		boolean.Random(vars, vars/2, 2, seed).Clauses,
		boolean.Random(vars, 5*vars/2, 3, seed+1000).Clauses,
		boolean.Random(vars, vars/2, 4, seed+2000).Clauses)...)
}

// Small formulas are solved before any chore is due, so this test brings the
// chores forward, to every point of a short search.
func TestChoresAtAnyTime(t *testing.T) {
	var total Stats
	formulas := cnftest.Formulas(600, 12, 4)
	for seed := range uint64(400) {
		formulas = append(formulas, mixed(40+int(seed%80), seed))
	}
	for i, f := range formulas {
		s, err := New(f, Options{Proof: true})
		require.NoError(t, err)
		at := int64(i)
		s.mayEliminate, s.ticks = true, 1e5
		s.due = schedule{eliminate: at % 4, reduce: at % 7, vivify: at % 11, rephase: at % 5}
		if i%2 == 0 {
			s.switchMode()
		}
		r, err := s.Solve(t.Context())
		require.NoError(t, err)
		certified(t, f, r)
		total.Eliminated += r.Stats.Eliminated
		total.Forgotten += r.Stats.Forgotten
	}
	assert.Greater(t, total.Eliminated, int64(1000))
	assert.Positive(t, total.Forgotten)
}

func TestLongSearches(t *testing.T) {
	formulas := []boolean.Formula{boolean.Pigeonhole(8, 7), boolean.Pigeonhole(8, 8)}
	for seed := range uint64(6) {
		formulas = append(formulas, boolean.Random(170, 730, 3, seed))
	}
	var restarts, forgotten int64
	for _, f := range formulas {
		r, err := Solve(t.Context(), f, Options{Proof: true})
		require.NoError(t, err)
		certified(t, f, r)
		restarts, forgotten = restarts+r.Stats.Restarts, forgotten+r.Stats.Forgotten
	}
	assert.Positive(t, restarts)
	assert.Positive(t, forgotten)
}

func withUnits(f boolean.Formula, lits []boolean.Lit) boolean.Formula {
	f = f.Clone()
	for _, l := range lits {
		f.Add(l)
	}
	return f
}

func TestAssumptionsAndAddedClauses(t *testing.T) {
	random := solver.Rand(1)
	for _, whole := range cnftest.Formulas(300, 9, 3) {
		f := boolean.Formula{Vars: max(whole.Vars, 1)}
		s, err := New(f, Options{})
		require.NoError(t, err)
		for _, c := range whole.Clauses {
			f.Add(c...)
			require.NoError(t, s.Add(c...))
			assumed := make([]boolean.Lit, random.IntN(5))
			for i := range assumed {
				assumed[i] = boolean.LitAt(random.IntN(2 * f.Vars))
			}
			r, err := s.Solve(t.Context(), assumed...)
			require.NoError(t, err)
			require.NoError(t, cnftest.Judge(withUnits(f, assumed), r.Status, r.Model))
			if r.Status == solver.Unsat {
				require.Subset(t, assumed, r.Core)
				require.NoError(t, cnftest.Judge(withUnits(f, r.Core), solver.Unsat, nil))
			}
		}
	}
}

func TestAssumptionsSurviveRestarts(t *testing.T) {
	f := boolean.Pigeonhole(8, 8)
	s, err := New(f, Options{})
	require.NoError(t, err)
	var closed []boolean.Lit // the last hole
	for _, pigeon := range f.Clauses[:8] {
		closed = append(closed, -pigeon[7])
	}
	r, err := s.Solve(t.Context(), closed...)
	require.NoError(t, err)
	assert.Equal(t, solver.Unsat, r.Status)
	assert.ElementsMatch(t, closed, r.Core)
	assert.Positive(t, r.Stats.Restarts)
	r, err = s.Solve(t.Context(), closed[1:]...)
	require.NoError(t, err)
	assert.NoError(t, withUnits(f, closed[1:]).Verify(r.Model))
}

// atMost is the theory that at most limit variables are true.
type atMost struct {
	limit, vars int
	eager       bool // object, and imply literals, before the assignment is complete
	trail       []boolean.Lit
}

func (a *atMost) Assert(l boolean.Lit) { a.trail = append(a.trail, l) }
func (a *atMost) Backtrack(n int)      { a.trail = a.trail[:n] }

func (a *atMost) Check(complete bool) (lemmas []boolean.Clause) {
	var excess boolean.Clause
	for _, l := range a.trail {
		if l > 0 {
			excess = append(excess, -l)
		}
	}
	if len(excess) > a.limit && (complete || a.eager) {
		return []boolean.Clause{excess[:a.limit+1]}
	}
	for v := boolean.Lit(1); a.eager && len(excess) == a.limit && int(v) <= a.vars; v++ {
		if !slices.Contains(a.trail, v) && !slices.Contains(a.trail, -v) {
			lemmas = append(lemmas, append(slices.Clone(excess), -v))
		}
	}
	return lemmas
}

func TestTheory(t *testing.T) {
	for i, f := range cnftest.Formulas(1500, 10, 4) {
		limit, none := i%5-1, boolean.NewAssignment(f.Vars)
		want := solver.Unsat
		for model := range f.Models(t.Context()) {
			if model.Distance(none) <= limit {
				want = solver.Sat
			}
		}
		theory := &atMost{limit: limit, vars: f.Vars, eager: i%3 > 0}
		r, err := Solve(t.Context(), f, Options{Theory: theory})
		require.NoError(t, err)
		require.Equal(t, want, r.Status, "%v with at most %d", f, limit)
		if want == solver.Sat {
			require.NoError(t, f.Verify(r.Model))
			require.LessOrEqual(t, r.Model.Distance(none), limit)
			require.ElementsMatch(t, r.Model.Lits(), theory.trail)
		}
	}
}

type checkOnly func(complete bool) []boolean.Clause

func (checkOnly) Assert(boolean.Lit)                     {}
func (checkOnly) Backtrack(int)                          {}
func (c checkOnly) Check(complete bool) []boolean.Clause { return c(complete) }

func TestTheoryGivesUp(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := Solve(ctx, boolean.New(50), Options{Theory: checkOnly(func(complete bool) []boolean.Clause {
		if complete {
			cancel()
		}
		return nil
	})})
	require.NoError(t, err)
	assert.Equal(t, solver.Unknown, r.Status)
}

func TestBadInput(t *testing.T) {
	f := boolean.New(3, boolean.Clause{1})
	for message, lemma := range map[string]boolean.Clause{"1 is true": {1}, "implies nothing": {2, 3}, "9 is not a literal": {9}} {
		_, err := Solve(t.Context(), f, Options{Theory: checkOnly(func(bool) []boolean.Clause { return []boolean.Clause{lemma} })})
		assert.ErrorContains(t, err, message)
	}
	_, err := New(f, Options{Proof: true, Theory: &atMost{}})
	assert.ErrorContains(t, err, "cannot go with")
	_, err = Solve(t.Context(), boolean.Formula{Vars: 1, Clauses: []boolean.Clause{{2}}}, Options{})
	assert.ErrorContains(t, err, "Vars is 1")
	s, err := New(f, Options{})
	require.NoError(t, err)
	assert.ErrorContains(t, s.Add(0), "0 is not a literal")
	_, err = s.Solve(t.Context(), -4)
	assert.ErrorContains(t, err, "assumption -4")
}

func TestStopAndResume(t *testing.T) {
	f := boolean.Pigeonhole(6, 5)
	s, err := New(f, Options{Proof: true, Trace: 5})
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r, err := s.Solve(ctx)
	require.NoError(t, err)
	assert.Equal(t, solver.Unknown, r.Status)
	r, err = s.Solve(t.Context())
	require.NoError(t, err)
	certified(t, f, r)
	require.Len(t, r.Trace.Steps, 5)
	for _, step := range r.Trace.Steps {
		assert.Less(t, step.Backjump, step.Level)
	}
	again, err := Solve(t.Context(), f, Options{})
	require.NoError(t, err)
	assert.Equal(t, r.Stats, again.Stats)
}
