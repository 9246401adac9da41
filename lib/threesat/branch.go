package threesat

import (
	"context"
	"slices"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/sat"
	"github.com/cahier-go/cahier/lib/solver"
)

// MonienSpeckenmeyer takes the first shortest clause, x ∨ y ∨ z, and branches on
// which of its literals is the first true one. The branches lose one, two and
// three variables, so it makes O(1.84^n) calls.
func MonienSpeckenmeyer(ctx context.Context, f boolean.Formula, opts Options) (Result, error) {
	s, err := newSearch(ctx, f, opts)
	if err != nil {
		return Result{}, err
	}
	s.Model = s.branch(s.f, nil, 0)
	return s.finish(ctx, true), nil
}

// branch returns a model of f in which the chosen literals are true, or nil.
func (s *search) branch(f boolean.Formula, chosen []boolean.Lit, depth int) (model boolean.Assignment) {
	f = f.Assign(chosen...)
	s.noteBranch(f, chosen, depth)
	if len(f.Clauses) == 0 {
		model = boolean.NewAssignment(f.Vars)
	} else {
		shortest := slices.MinFunc(f.Clauses, func(c, d boolean.Clause) int { return len(c) - len(d) })
		var earlier []boolean.Lit // the literals already tried, negated
		for i := 0; i < len(shortest) && model == nil && !s.watch.Stopped(); i++ {
			model = s.branch(f, append(slices.Clip(earlier), shortest[i]), depth+1)
			earlier = append(earlier, -shortest[i])
		}
	}
	for i := 0; model != nil && i < len(chosen); i++ {
		model.Set(chosen[i])
	}
	return model
}

func (s *search) noteBranch(f boolean.Formula, chosen []boolean.Lit, depth int) {
	s.Stats.Nodes++
	s.Trace.Record(func() sat.Node {
		node := sat.Node{Depth: depth, Branch: chosen, Clauses: len(f.Clauses)}
		if len(f.Clauses) == 0 {
			node.Status = solver.Sat
		} else if f.HasEmptyClause() {
			node.Status = solver.Unsat
		}
		return node
	})
}
