package csp

import (
	"context"
	"maps"
)

// Backtrack assigns one variable after another, and tests each constraint as
// soon as all its variables have values. It may visit O(mⁿ) nodes.
func Backtrack(ctx context.Context, p *Problem, opts Options) (Result, error) {
	return runSearch(ctx, p, opts, (*search).backtrack)
}

// backtrack visits every solution that extends the current assignment.
//
// Invariant: on entry, no constraint is violated by the assigned variables; on
// return, the assignment is as it was.
func (s *search) backtrack() {
	if s.solved() {
		return
	}
	x := s.chooseVar()
	for _, v := range s.orderValues(x) {
		s.assign(x, v)
		if s.consistent(x) {
			s.backtrack()
		}
		s.unassign(x)
		if s.over() {
			return
		}
	}
}

// Backjump is conflict-directed backjumping: like [Backtrack], but from a dead
// end it goes straight back to the latest variable that shares the blame. With
// fixed orders it visits no node that Backtrack would not.
func Backjump(ctx context.Context, p *Problem, opts Options) (Result, error) {
	return runSearch(ctx, p, opts, func(s *search) { s.backjump() })
}

// backjump visits every solution that extends the current assignment, and
// returns a conflict set: assigned variables such that, as long as they keep
// their values, there is no further solution.
func (s *search) backjump() map[Var]bool {
	if s.solved() {
		return s.assigned() // a change to any variable may give another
	}
	x, conflict := s.chooseVar(), map[Var]bool{}
	for _, v := range s.orderValues(x) {
		s.assign(x, v)
		if !s.consistent(x) {
			for _, y := range s.culprit.scope {
				conflict[y] = true
			}
		} else if below := s.backjump(); below[x] || s.over() {
			maps.Copy(conflict, below) // x inherits the blame from below
		} else {
			s.jumpOver(x) // x is blameless: its other values would fail alike
			return below
		}
		s.unassign(x)
		if s.over() {
			break
		}
	}
	delete(conflict, x)
	return conflict
}

func (s *search) assigned() map[Var]bool {
	set := make(map[Var]bool, len(s.path))
	for _, n := range s.path {
		set[n.x] = true
	}
	return set
}

func (s *search) jumpOver(x Var) {
	s.stats.Jumps++
	s.setOutcome(Skipped)
	s.unassign(x)
}
