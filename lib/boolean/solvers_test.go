package boolean_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/countdown"
	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/internal/cnftest"
	"github.com/cahier-go/cahier/lib/solver"
)

func TestTwoSAT(t *testing.T) {
	cycles := 0
	for _, f := range cnftest.Formulas(2000, 8, 2) {
		r, err := boolean.TwoSAT(t.Context(), f, boolean.Options{})
		require.NoError(t, err)
		require.NoError(t, cnftest.Judge(f, r.Status, r.Model))
		if r.Status == solver.Unsat && !f.HasEmptyClause() {
			require.NoError(t, f.VerifyCycle(r.Cycle))
			cycles++
		}
	}
	assert.Greater(t, cycles, 300)
}

func TestTwoSATExampleHasOneModel(t *testing.T) {
	f := boolean.MustParse("(¬x1 ∨ x2) ∧ (¬x2 ∨ x3) ∧ (¬x3 ∨ x1) ∧ (x1 ∨ x3)")
	r, err := boolean.TwoSAT(t.Context(), f, boolean.Options{})
	require.NoError(t, err)
	assert.Equal(t, "111", r.Model.String())
	assert.Equal(t, []boolean.Assignment{r.Model}, slices.Collect(f.Models(t.Context())))
	for _, cycle := range [][]boolean.Lit{nil, {1, 2}, {1, 2, 3, 1}, {1, -1, 1}} {
		assert.Error(t, f.VerifyCycle(cycle), "%v", cycle)
	}
}

// horn negates all positive literals of each clause but the first.
func horn(f boolean.Formula) boolean.Formula {
	f = f.Clone()
	for _, c := range f.Clauses {
		for i, l := range c {
			if l > 0 && slices.ContainsFunc(c[:i], func(k boolean.Lit) bool { return k > 0 && k != l }) {
				c[i] = -l
			}
		}
	}
	return f
}

func TestHornFindsTheLeastModel(t *testing.T) {
	for _, f := range cnftest.Formulas(2000, 7, 3) {
		f = horn(f)
		r, err := boolean.Horn(t.Context(), f, boolean.Options{})
		require.NoError(t, err)
		require.NoError(t, cnftest.Judge(f, r.Status, r.Model))
		require.Equal(t, r.Status == solver.Unsat, f.VerifyDerivation(r.Derivation) == nil)
		for model := range f.Models(t.Context()) {
			for v, value := range r.Model {
				require.True(t, model[v] || !value, "%v", f)
			}
		}
	}
}

func TestHornExample(t *testing.T) {
	f := boolean.MustParse(`rain & outside -> umbrella; november -> rain; birthday -> november
		birthday -> outside; tsunami -> rain; birthday`)
	r, err := boolean.Horn(t.Context(), f, boolean.Options{})
	require.NoError(t, err)
	assert.Equal(t, "rain ∨ outside ∨ umbrella ∨ november ∨ birthday ∨ ¬tsunami", f.Describe(r.Model.Lits()...))
	assert.Len(t, slices.Collect(f.Models(t.Context())), 2)
	assert.ErrorContains(t, f.VerifyDerivation([]boolean.Deduction{{Clause: 0}}), "not known to be false")
}

// A rule must wait for its whole body, and an emptied clause is a failure.
func TestHornFiresOnUnitsOnly(t *testing.T) {
	r, err := boolean.Horn(t.Context(), boolean.MustParse("a -> b"), boolean.Options{})
	require.NoError(t, err)
	assert.Equal(t, "00", r.Model.String())
	r, err = boolean.Horn(t.Context(), boolean.MustParse("a & !a"), boolean.Options{})
	require.NoError(t, err)
	assert.Equal(t, solver.Unsat, r.Status)
}

func isHorn(f boolean.Formula) bool {
	return !slices.ContainsFunc(f.Normal().Clauses, func(c boolean.Clause) bool {
		return len(slices.DeleteFunc(c, func(l boolean.Lit) bool { return l < 0 })) > 1
	})
}

func TestRenamableHorn(t *testing.T) {
	renamings := 0
	for _, f := range cnftest.Formulas(800, 6, 5) {
		f.Clauses = f.Clauses[:min(len(f.Clauses), 7)]
		pairs := boolean.New(f.Vars) // a 2-clause for each pair of literals that share a clause
		for _, c := range f.Normal().Clauses {
			for i := range c {
				for j := range i {
					pairs.Add(c[i], c[j])
				}
			}
		}
		renamable := false
		for a := range boolean.Assignments(f.Vars) {
			var vars []boolean.Var
			for v, value := range a {
				if value {
					vars = append(vars, boolean.Var(v))
				}
			}
			works := isHorn(f.Rename(vars...))
			require.Equal(t, works, pairs.Verify(a) == nil, "true means renamed")
			renamable = renamable || works
		}
		classes, err := boolean.Classify(f)
		require.NoError(t, err)
		require.Equal(t, renamable, classes.RenamableHorn, "%v", f)
		require.Equal(t, isHorn(f), classes.Horn)

		r, err := boolean.RenamableHorn(t.Context(), f, boolean.Options{})
		require.Equal(t, renamable, err == nil)
		if renamable {
			require.NoError(t, cnftest.Judge(f, r.Status, r.Model))
			require.Equal(t, r.Status == solver.Unsat, f.VerifyDerivation(r.Derivation) == nil)
			renamings += len(r.Renamed)
		}
	}
	assert.Greater(t, renamings, 300)
}

func repeatsVariable(c boolean.Clause) bool {
	normal, tautology := c.Normal()
	return tautology || len(normal) < len(c)
}

func TestGaussJordan(t *testing.T) {
	for i, f := range cnftest.Formulas(1500, 6, 4) {
		x := boolean.XORFormula(f)
		x.Clauses = x.Clauses[:min(len(x.Clauses), 2+i%6)]
		cnf := boolean.MustParse(x.String()) // the same, as ordinary clauses
		cnf.Vars = x.Vars
		forms := []boolean.XORFormula{x}
		if !slices.ContainsFunc(x.Clauses, repeatsVariable) {
			recognised, err := boolean.AsXOR(cnf)
			require.NoError(t, err, "%v", x)
			forms = append(forms, recognised)
		}
		for _, x := range forms {
			r, err := boolean.GaussJordan(t.Context(), x, boolean.Options{Trace: 3})
			require.NoError(t, err)
			require.NoError(t, cnftest.Judge(cnf, r.Status, r.Model))
			require.Equal(t, r.Status == solver.Unsat, x.VerifyContradiction(r.Contradiction) == nil)
			if r.Status == solver.Sat {
				require.Len(t, slices.Collect(cnf.Models(t.Context())), 1<<len(r.Free))
			}
		}
	}
	assert.ErrorContains(t, boolean.MustParseXOR("a ^ b; !a").VerifyContradiction([]int{0, 1}), "b does not cancel")
}

func TestAsXORKeepsTheModels(t *testing.T) {
	for _, f := range cnftest.Formulas(1500, 3, 3) {
		if x, err := boolean.AsXOR(f); err == nil {
			for a := range boolean.Assignments(f.Vars) {
				require.Equal(t, f.Verify(a) == nil, x.Verify(a) == nil, "%v", f)
			}
		}
	}
	_, err := boolean.AsXOR(boolean.New(0, boolean.Random(100, 1, 70, 1).Clauses...))
	assert.ErrorContains(t, err, "not XOR-SAT")
}

func TestToThreeSAT(t *testing.T) {
	for _, f := range cnftest.Formulas(300, 5, 6) {
		f.Clauses = f.Clauses[:min(len(f.Clauses), 3)]
		g := boolean.ToThreeSAT(f)
		require.False(t, slices.ContainsFunc(g.Clauses, func(c boolean.Clause) bool { return len(c) > 3 }))
		want, got := map[string]bool{}, map[string]bool{}
		for model := range f.Models(t.Context()) {
			want[model.String()] = true
		}
		for model := range g.Models(t.Context()) {
			got[model[:f.Vars+1].String()] = true
		}
		require.Equal(t, want, got)
	}
}

// chain is x1, x1 → x2, ..., with its clauses in the worst order for a solver
// that sweeps them.
func chain(clauses int) boolean.Formula {
	var f boolean.Formula
	for x := boolean.Lit(clauses); x > 1; x-- {
		f.Add(-(x - 1), x)
	}
	f.Add(1)
	return f
}

func TestLongChains(t *testing.T) {
	const n = 100_000
	f := chain(n)
	f.Add(-n)
	two, err := boolean.TwoSAT(t.Context(), f, boolean.Options{})
	require.NoError(t, err)
	assert.Len(t, two.Cycle, 2*n+1)
	horn, err := boolean.Horn(t.Context(), f, boolean.Options{})
	require.NoError(t, err)
	assert.Equal(t, solver.Unsat, horn.Status)
	assert.EqualValues(t, n, horn.Stats.Steps)
}

func TestStoppingAtAnyMomentGivesUnknownOrACertificate(t *testing.T) {
	f := chain(20)
	f.Add(-20)
	for looks := range 200 {
		ctx := func() context.Context { return countdown.Context(t.Context(), looks) }
		two, err := boolean.TwoSAT(ctx(), f, boolean.Options{})
		require.NoError(t, err)
		if two.Status != solver.Unknown {
			require.NoError(t, f.VerifyCycle(two.Cycle))
		}
		for _, solve := range []func(context.Context, boolean.Formula, boolean.Options) (boolean.HornResult, error){boolean.Horn, boolean.RenamableHorn} {
			horn, err := solve(ctx(), f, boolean.Options{})
			require.NoError(t, err)
			if horn.Status != solver.Unknown {
				require.NoError(t, f.VerifyDerivation(horn.Derivation))
			}
		}
	}
}

func TestTwoSATLooksAtItsContextWhileFindingComponents(t *testing.T) {
	// With no clause there is no other work, and a watch looks every few steps.
	r, err := boolean.TwoSAT(countdown.Context(t.Context(), 50), boolean.New(50_000), boolean.Options{})
	require.NoError(t, err)
	assert.Equal(t, solver.Unknown, r.Status)
}

func TestBadFormulasAndStopping(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	for name, solve := range map[string]func(context.Context, boolean.Formula) (solver.Status, error){
		"TwoSAT": func(ctx context.Context, f boolean.Formula) (solver.Status, error) {
			r, err := boolean.TwoSAT(ctx, f, boolean.Options{})
			return r.Status, err
		},
		"Horn": func(ctx context.Context, f boolean.Formula) (solver.Status, error) {
			r, err := boolean.Horn(ctx, f, boolean.Options{})
			return r.Status, err
		},
		"RenamableHorn": func(ctx context.Context, f boolean.Formula) (solver.Status, error) {
			r, err := boolean.RenamableHorn(ctx, f, boolean.Options{})
			return r.Status, err
		},
		"GaussJordan": func(ctx context.Context, f boolean.Formula) (solver.Status, error) {
			r, err := boolean.GaussJordan(ctx, boolean.XORFormula(f), boolean.Options{})
			return r.Status, err
		},
	} {
		status, err := solve(stopped, chain(5))
		require.NoError(t, err, name)
		assert.Equal(t, solver.Unknown, status, name)
		_, err = solve(t.Context(), boolean.Formula{Vars: 1, Clauses: []boolean.Clause{{0}}})
		assert.ErrorContains(t, err, "not a literal", name)
		_, err = solve(t.Context(), boolean.Formula{Vars: 1, Clauses: []boolean.Clause{{-2}}})
		assert.ErrorContains(t, err, "Vars is 1", name)
	}
}

// BenchmarkLinear reports the time for one clause, which stays level if the
// solvers are linear.
func BenchmarkLinear(b *testing.B) {
	for _, m := range []int{1e5, 1e6} {
		measure := func(name string, solve func() error) {
			b.Run(fmt.Sprintf("%s/clauses=%d", name, m), func(b *testing.B) {
				for b.Loop() {
					require.NoError(b, solve())
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*m), "ns/clause")
			})
		}
		long, random := chain(m), boolean.Random(m, m, 2, 1)
		for _, c := range []struct {
			name string
			f    boolean.Formula
		}{{"chain", long}, {"random", random}} {
			rules := horn(c.f)
			measure("TwoSAT/"+c.name, func() error { _, err := boolean.TwoSAT(b.Context(), c.f, boolean.Options{}); return err })
			measure("Horn/"+c.name, func() error { _, err := boolean.Horn(b.Context(), rules, boolean.Options{}); return err })
		}
	}
}

func TestModelsStopWithTheirContext(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	assert.Empty(t, slices.Collect(boolean.New(3).Models(ended)))
}
