package arith

import (
	"context"
	"slices"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/sat/cdcl"
	"github.com/cahier-go/cahier/lib/solver"
)

// A Result is the outcome of [Lazy] or [Solve].
type Result struct {
	Answer
	Trace *solver.Trace[Lemma]
}

// A Lemma is what the theory told the SAT solver: these constraints cannot all hold.
type Lemma []Atom

// Lazy decides any problem by letting a SAT solver and the simplex method take
// turns. The first, blind to arithmetic, proposes which atoms hold. The second
// finds numbers for them, or a few that conflict, and a new clause forbids those.
//
// Each round excludes the proposal that it examined, so the loop ends.
func Lazy(ctx context.Context, p *Problem, opts Options) (Result, error) {
	if err := p.checkSize(); err != nil {
		return Result{}, err
	}
	r := Result{Answer{Problem: p}, solver.NewTrace[Lemma](opts.Trace)}
	s, watch := newSkeleton(p), solver.NewWatch(ctx, r.progress)
	sat, err := cdcl.New(s.cnf, cdcl.Options{Seed: opts.Seed})
	for err == nil {
		var proposal cdcl.Result
		proposal, err = sat.Solve(ctx)
		r.Status, r.Stats.Decisions = proposal.Status, proposal.Stats.Decisions
		if r.Status != solver.Sat {
			break
		}
		conflict := r.examine(watch, s, proposal.Model, opts)
		if r.Status != solver.Unsat {
			break
		}
		err = sat.Add(r.learn(s, conflict)...)
	}
	return r, err
}

// examine sets r.Status for the constraints that a model of the skeleton asks
// for. If they have no solution, it returns the literals that are to blame.
func (r *Result) examine(watch *solver.Watch, s *skeleton, model boolean.Assignment, opts Options) []boolean.Lit {
	asked := slices.DeleteFunc(model.Lits(), func(l boolean.Lit) bool { return !s.matters(l) })
	atoms := s.meanings(asked)
	var explanation Explanation
	if r.Status, explanation = generalForm(r.Problem, atoms).solve(watch, &r.Stats, nil); r.Status != solver.Sat {
		var conflict []boolean.Lit
		for _, m := range explanation {
			conflict = append(conflict, asked[m.Constraint])
		}
		return conflict
	}
	integers := BranchResult{Answer: Answer{Problem: r.Problem, Stats: r.Stats}}
	integers.explore(watch, atoms, opts)
	r.Answer = integers.Answer
	if r.Status == solver.Sat {
		s.withFlags(r.Solution.Values, model)
	}
	return asked
}

func (s *skeleton) meanings(literals []boolean.Lit) []Atom {
	atoms := make([]Atom, len(literals))
	for i, l := range literals {
		atoms[i] = s.meaning(l)
	}
	return atoms
}

// learn returns the clause that forbids a conflict.
func (r *Result) learn(s *skeleton, conflict []boolean.Lit) boolean.Clause {
	r.Stats.Lemmas++
	r.Trace.Record(func() Lemma { return s.meanings(conflict) })
	clause := make(boolean.Clause, len(conflict))
	for i, l := range conflict {
		clause[i] = -l
	}
	return clause
}
