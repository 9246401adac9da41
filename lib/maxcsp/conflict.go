package maxcsp

import (
	"context"
	"slices"

	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/solver"
)

// failingPrefix propagates the constraints one after another, and returns those
// that it took to empty a domain, or nil. It leaves the domains as they were.
func (f *filter) failingPrefix(order Set) Set {
	defer f.domains.Undo(f.domains.Mark())
	defer clear(f.active)
	for i, c := range order {
		if f.active[c] = true; !f.propagate(c) {
			return order[:i+1]
		}
	}
	return nil
}

// minimalConflict returns a minimal AC-conflict set among the constraints, or
// nil if they are arc-consistent. It notes each pass in the trace.
//
// The last constraint of a failing prefix is needed, since those before it did
// not fail. Each pass moves it to the front and takes the prefix again. When the
// first to be moved is last again, all the others have been shown to be needed.
func (f *filter) minimalConflict(order Set, passes *solver.Trace[Pass]) Set {
	conflict := f.failingPrefix(order)
	passes.Record(func() Pass { return Pass{order, len(conflict)} })
	if conflict == nil {
		return nil
	}
	for first := conflict[len(conflict)-1]; len(conflict) > 1; {
		last := len(conflict) - 1
		order = slices.Concat(conflict[last:], conflict[:last])
		conflict = f.failingPrefix(order)
		passes.Record(func() Pass { return Pass{order, len(conflict)} })
		if conflict == nil || conflict[len(conflict)-1] == first {
			break // nil only if the search was stopped
		}
	}
	return slices.Sorted(slices.Values(conflict))
}

// A Pass propagated the constraints in some order, and emptied a domain after so
// many of them; 0 if it never did.
type Pass struct {
	Order  Set
	Failed int
}

// A Minimisation is a minimal AC-conflict set, with the way it was found.
type Minimisation struct {
	Problem *csp.Problem
	Status  solver.Status // Unsat if there is a Set, else Unknown
	Set     Set
	Stats   Stats
	Trace   *solver.Trace[Pass]
}

// MinimalConflict looks for constraints of p whose propagation empties a domain, and
// from which none can be left out. It reads only opts.Trace. Arc consistency
// misses some conflicts; [Explain] misses none.
func MinimalConflict(ctx context.Context, p *csp.Problem, opts Options) (Minimisation, error) {
	if err := Soften(p).validate(); err != nil {
		return Minimisation{}, err
	}
	f, m := newFilter(ctx, p), Minimisation{Problem: p, Trace: solver.NewTrace[Pass](opts.Trace)}
	if _, empty := f.emptyVariable(); empty {
		m.Status = solver.Unsat // with no constraint at all
	} else if m.Set = f.minimalConflict(f.all(), m.Trace); m.Set != nil {
		m.Status, f.stats.Sets = solver.Unsat, 1
	}
	m.Stats = f.stats
	return m, nil
}
