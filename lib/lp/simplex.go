package lp

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// A Step is one tableau of a run of Simplex, and the pivot that follows it.
type Step struct {
	*Tableau
	Phase       int        // 1 looks for a feasible point, 2 for the best
	Row, Column int        // of the pivot; both -1 at an optimum, and Row -1 on a ray
	Point       []*big.Rat // the basic solution, in the model's variables
}

// Simplex solves a continuous model by the two-phase simplex method, in exact
// fractions (see [Fraction]). It works on the [Standard] form. Under Dantzig's
// rule it may come back to a basis; it then notes that, and finishes under Bland's.
func Simplex(ctx context.Context, m *Model, opts Options) (SimplexResult, error) {
	form, err := newStandardForm(m)
	if err != nil {
		return SimplexResult{}, err
	}
	s := &simplex{form: form, tableau: newTableau(form), rule: opts.Rule}
	s.Model, s.Trace = m, solver.NewTrace[Step](opts.Trace)
	s.watch = solver.NewWatch(ctx, func() solver.Progress { return solver.Progress{Counts: s.Stats.Counts()} })
	if s.Status = s.phaseOne(); s.Status == solver.Feasible {
		s.phase = 2
		s.tableau.setObjective(form.c, form.constant)
		s.Status = s.climb()
	}
	s.readAnswer()
	return s.SimplexResult, nil
}

type simplex struct {
	SimplexResult
	form    *standardForm
	tableau *Tableau
	rule    Rule
	phase   int
	endless int             // the column that found no row to leave
	visited map[string]bool // the bases seen since the objective last rose
	watch   *solver.Watch
}

// climb walks from vertex to vertex. Invariant: the last column is not negative,
// so the basic solution is feasible; and the objective never falls.
func (s *simplex) climb() solver.Status {
	t := s.tableau
	for !s.watch.Stopped() {
		j := t.entering(s.rule)
		if j < 0 {
			s.record(-1, -1)
			return solver.Optimal
		}
		r := t.leaving(j)
		s.record(r, j)
		if r < 0 {
			s.endless = j
			return solver.Unbounded
		}
		s.pivot(r, j)
	}
	return solver.Feasible // interrupted
}

// phaseOne finds a feasible basis. It loosens every constraint to Ax - x0 ≤ b,
// which a large x0 satisfies, and then makes x0 as small as it can.
func (s *simplex) phaseOne() solver.Status {
	t, worst := s.tableau, 0
	for i, row := range t.Rows {
		if last(row).Cmp(last(t.Rows[worst])) < 0 {
			worst = i
		}
	}
	if len(t.Rows) == 0 || last(t.Rows[worst]).Sign() >= 0 {
		return solver.Feasible // the origin will do
	}
	x0 := s.addArtificial()
	s.record(worst, x0)
	s.pivot(worst, x0) // x0 covers the worst violation, and so all the others
	if s.climb() != solver.Optimal {
		return solver.Unknown
	}
	if last(t.Cost).Sign() != 0 {
		return solver.Infeasible
	}
	s.removeArtificial(x0)
	return solver.Feasible
}

func (s *simplex) addArtificial() (x0 int) {
	t := s.tableau
	s.phase, x0 = 1, len(t.Names)
	t.addName("x0")
	for i, row := range t.Rows {
		t.Rows[i] = slices.Insert(row, x0, whole(-1))
	}
	t.setObjective(append(zeros(x0), whole(-1)), whole(0))
	return x0
}

func (s *simplex) removeArtificial(x0 int) {
	t := s.tableau
	if r := slices.Index(t.Basis, x0); r >= 0 { // basic, at zero: any pivot in its row moves nothing
		j := slices.IndexFunc(t.Rows[r], func(entry *big.Rat) bool { return entry.Sign() != 0 })
		s.record(r, j)
		s.pivot(r, j)
	}
	t.Names, s.visited = t.Names[:x0], nil
	for i, row := range t.Rows {
		t.Rows[i] = slices.Delete(row, x0, x0+1)
	}
}

// pivot pivots, and watches for a cycle.
func (s *simplex) pivot(r, j int) {
	t := s.tableau
	key := func() string { return fmt.Sprint(slices.Sorted(slices.Values(t.Basis))) }
	if s.rule == Bland || last(t.Rows[r]).Sign() != 0 {
		s.visited = nil
	} else if s.visited == nil {
		s.visited = map[string]bool{key(): true}
	}
	t.pivot(r, j)
	s.Stats.Pivots++
	if s.visited == nil {
		return
	}
	if s.visited[key()] {
		s.CycledAt, s.rule = s.Stats.Pivots, Bland
	}
	s.visited[key()] = true
}

func (s *simplex) record(r, j int) {
	s.Trace.Record(func() Step {
		return Step{s.tableau.clone(), s.phase, r, j, fold(s.form.columns, s.tableau.point(), s.form.shift)}
	})
}
