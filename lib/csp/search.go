package csp

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/lib/internal/rules"
	"github.com/cahier-go/cahier/lib/solver"
)

// A search is what all the search methods share: a partial assignment, and the
// keeping of counts, solutions and the trace.
type search struct {
	*network
	opts     Options
	state    *State // what the ordering heuristics see
	rand     *rand.Rand
	values   Assignment
	path     []node // from below the root to the current node
	sequence []Var  // if not nil, the order in which to take the variables
	enough   bool   // it has the solutions that were asked for
	err      error
	result   Result
}

type node struct {
	x    Var
	step int // its index in the trace, which may not have had room for it
}

// runSearch prepares a search, lets method drive it, and draws the conclusion.
func runSearch(ctx context.Context, p *Problem, opts Options, method func(*search)) (Result, error) {
	if err := errors.Join(p.Err(), opts.check()); err != nil {
		return Result{}, err
	}
	s := &search{network: newNetwork(ctx, NewDomains(p)), opts: opts, rand: solver.Rand(opts.Seed), values: p.Blank()}
	s.state = &State{s}
	s.result = Result{Problem: p, Trace: solver.NewTrace[Step](opts.Trace)}
	s.result.Trace.Record(func() Step { return Step{Parent: -1, Value: Unassigned} })
	if s.passes(!s.domains.anyEmpty(), 0) {
		method(s)
	}
	if s.err != nil {
		return Result{}, s.err
	}
	r := s.result
	r.Stats, r.Complete = s.stats, !s.stopped && !s.enough
	r.Status = rules.Decision(r.Count > 0, r.Complete)
	return r, nil
}

// over reports whether the search should end now.
func (s *search) over() bool { return s.enough || s.interrupted() }

// solved reports whether every variable has a value, and if so notes the solution.
func (s *search) solved() bool {
	if len(s.path) < len(s.values) {
		return false
	}
	if s.stopped {
		return true // the last test may have been cut short
	}
	r := &s.result
	if r.Count++; r.Count == 1 {
		r.Solution = slices.Clone(s.values)
	}
	if s.opts.Find == All {
		r.Solutions = append(r.Solutions, slices.Clone(s.values))
	}
	s.enough = s.opts.Find == One || r.Count == int64(s.opts.MaxSolutions)
	s.setOutcome(Solved)
	return true
}

// assign goes down to a new node, where x = v.
func (s *search) assign(x Var, v int) {
	parent := s.stepIndex()
	s.stats.Nodes++
	s.values[x], s.path = v, append(s.path, node{x, int(s.stats.Nodes)})
	s.result.Trace.Record(func() Step { return Step{Parent: parent, Var: x, Value: v} })
}

// unassign goes back up from the node of x.
func (s *search) unassign(x Var) {
	s.values[x], s.path = Unassigned, s.path[:len(s.path)-1]
}

// passes notes the verdict on the current node, and what it removed since mark.
func (s *search) passes(ok bool, mark Mark) bool {
	if !ok && len(s.path) > 0 {
		s.stats.Failures++
	}
	if step := s.step(); step != nil {
		step.Removed = s.domains.Since(mark)
		if !ok {
			step.Outcome, step.Cause = Failed, s.culprit
		}
	}
	return ok
}

// consistent reports whether every constraint on x whose variables all have
// values is satisfied. If not, s.culprit is one that is violated.
func (s *search) consistent(x Var) bool {
next:
	for _, c := range s.problem.ConstraintsOn(x) {
		tuple := s.tupleFor(c)
		for i, y := range c.scope {
			if tuple[i] = s.values[y]; tuple[i] == Unassigned {
				continue next
			}
		}
		if !s.check(c, tuple) {
			s.culprit = c
			return s.passes(false, s.domains.Mark())
		}
	}
	return true
}

func (s *search) stepIndex() int {
	if len(s.path) == 0 {
		return 0
	}
	return s.path[len(s.path)-1].step
}

// step returns the current node's entry in the trace, or nil.
func (s *search) step() *Step {
	if t := s.result.Trace; t != nil && s.stepIndex() < len(t.Steps) {
		return &t.Steps[s.stepIndex()]
	}
	return nil
}

func (s *search) setOutcome(outcome Outcome) {
	if step := s.step(); step != nil {
		step.Outcome = outcome
	}
}
