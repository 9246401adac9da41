package csp

import "context"

// ForwardCheck searches as [Backtrack] does, but after each assignment removes
// the values that it rules out directly. With binary constraints a node costs
// O(e·m) checks.
func ForwardCheck(ctx context.Context, p *Problem, opts Options) (Result, error) {
	return runSearch(ctx, p, opts, func(s *search) {
		if s.passes(s.nodeConsistency(), 0) {
			s.lookAhead(s.forwardCheck, s.domains.Undo)
		}
	})
}

// MAC maintains arc consistency: it establishes it before the search, and
// restores it with AC-3 after each assignment.
func MAC(ctx context.Context, p *Problem, opts Options) (Result, error) {
	return runSearch(ctx, p, opts, func(s *search) {
		if s.passes(s.establishAC3(), 0) {
			s.lookAhead(func(x Var) bool { return s.ac3(x) }, s.domains.Undo)
		}
	})
}

// MAC4 is [MAC] with AC-4 in place of AC-3. It visits the same nodes.
func MAC4(ctx context.Context, p *Problem, opts Options) (Result, error) {
	return runSearch(ctx, p, opts, func(s *search) {
		var counters *supports
		if counters, s.err = newSupports(s.network); s.err == nil && s.passes(counters.establish(), 0) {
			s.lookAhead(func(Var) bool { return counters.ac4() }, counters.undo)
		}
	})
}

// lookAhead visits every solution that extends the current assignment. After
// each assignment it calls filter, which returns false if it empties a domain.
//
// Invariant: every value left to a free variable is consistent with the
// assigned ones, so the value just assigned needs no test.
func (s *search) lookAhead(filter func(Var) bool, undo func(Mark)) {
	if s.solved() {
		return
	}
	x := s.chooseVar()
	for _, v := range s.orderValues(x) {
		mark := s.domains.Mark()
		s.assign(x, v)
		s.domains.Fix(x, v)
		if s.passes(filter(x), mark) && !s.over() {
			s.lookAhead(filter, undo)
		}
		undo(mark)
		s.unassign(x)
		if s.over() {
			return
		}
	}
}

// forwardCheck revises each constraint on x that has one free variable left.
func (s *search) forwardCheck(x Var) bool {
	for _, c := range s.problem.ConstraintsOn(x) {
		if y, only := s.onlyFree(c); only && s.revise(c, y) && s.domains.Size(y) == 0 {
			return false
		}
	}
	return true
}

// onlyFree returns c's free variable, if it has exactly one.
func (s *search) onlyFree(c *Constraint) (free Var, only bool) {
	count := 0
	for _, y := range c.scope {
		if s.values[y] == Unassigned {
			free, count = y, count+1
		}
	}
	return free, count == 1
}
