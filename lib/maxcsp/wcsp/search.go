package wcsp

import "slices"

type search struct {
	state
	lastFailed *variable   // branching stays on it until it gets a value that holds
	clock      int64       // counts the searches for components
	found      []*variable // their scratch space
	result     Result

	network   *Network
	seed      uint64
	annealer  *annealer // nil until it is first due
	work, due int64     // variables scanned so far; the work at which it is next due
}

// A goal is a set of variables to be given their best values: all of them, or a
// part that shares no function with the rest.
type goal struct {
	vars    []*variable
	whole   bool
	numElim int64   // how many variables had been eliminated when it was set
	best    []int32 // in the order of vars; their total is the limit
}

// branch explores the node, which must be propagated. It may leave changes for
// its caller to undo.
func (s *search) branch(g *goal) {
	outer := s.scope
	defer func() { s.scope = outer }()
	for s.shed() {
		if len(s.scope) == 0 {
			s.record(g)
			return
		}
		if g.whole {
			s.annealIfDue()
		}
		x := s.choose()
		preferred := x.split(s.result.Solution)
		mark := len(s.trail)
		if s.try(x, preferred) {
			s.lastFailed = nil
			s.branch(g)
		}
		s.undo(mark)
		if !s.try(x, func(a int32) bool { return !preferred(a) }) {
			return
		}
	}
}

func (s *search) try(x *variable, test func(int32) bool) bool {
	s.stats.Nodes++
	s.culprit, s.failed = nil, s.err != nil
	s.keep(x, test)
	if s.propagate() {
		return true
	}
	s.lastFailed = x
	if c := s.culprit; c != nil {
		c.weight++
		c.back.weight++
	}
	return false
}

// record notes a leaf, at which the floor is the true total.
func (s *search) record(g *goal) {
	s.complete(g.numElim)
	s.limit, g.best = s.floor, g.best[:0]
	for _, x := range g.vars {
		g.best = append(g.best, x.value)
	}
	if g.whole {
		solution := make([]int, len(g.best))
		for id, a := range g.best {
			solution[id] = int(a)
		}
		s.improve(solution, s.floor)
	}
}

func (s *search) improve(solution []int, cost int64) {
	s.limit, s.result.Solution, s.result.Cost = cost, solution, cost
	s.result.Trace.Record(func() Improvement { return Improvement{s.stats.Nodes, cost} })
}

// choose returns the variable with the fewest values for the failures that its
// functions have caused.
func (s *search) choose() *variable {
	var best *variable
	var bestWeight int64
	for _, x := range s.scope {
		if x == s.lastFailed {
			return x
		}
		var weight int64
		for _, c := range x.links() {
			if c.y.gone == 0 {
				weight += 1 + c.weight
			}
		}
		for _, f := range x.wide {
			if f.left > 0 {
				weight += 1 + f.weight
			}
		}
		if best == nil || weight*best.size > bestWeight*x.size {
			best, bestWeight = x, weight
		}
	}
	return best
}

// split returns a test for the values to try first: the most promising one, or
// the half of a large domain that holds it.
func (x *variable) split(incumbent []int) func(int32) bool {
	const large = 10
	first := x.support
	if incumbent != nil && x.has(int32(incumbent[x.id])) && x.unary[incumbent[x.id]] == 0 {
		first = int32(incumbent[x.id])
	}
	if x.size <= large {
		return func(a int32) bool { return a == first }
	}
	middle := (slices.Min(x.domain()) + slices.Max(x.domain())) / 2
	return func(a int32) bool { return a <= middle == (first <= middle) }
}

// shed narrows the scope to its largest connected part, by solving the others
// one by one: their search trees then add up instead of multiplying. It reports
// whether a total below the limit is still possible.
func (s *search) shed() bool {
	for {
		parts := s.components()
		if len(parts) <= 1 {
			return true
		}
		slices.SortStableFunc(parts, func(p, q []*variable) int { return len(p) - len(q) })
		last := len(parts) - 1
		// Proving a large part can take long, so try first for any solution at all.
		const large = 30
		if len(parts[last-1]) > large && s.result.Solution == nil && s.stats.Nodes < 10*int64(len(s.vars)) {
			return true
		}
		for _, part := range parts[:last] {
			if !s.solvePart(part) {
				return false
			}
		}
		if s.scope = parts[last]; !s.propagate() {
			return false
		}
	}
}

func (s *search) solvePart(part []*variable) bool {
	g, limit, mark := &goal{vars: slices.Clone(part), numElim: s.numElim}, s.limit, len(s.trail)
	s.scope = part
	s.branch(g)
	s.undo(mark)
	total := s.limit
	s.limit = limit
	if g.best == nil {
		return false
	}
	for i, x := range g.vars {
		x.value = g.best[i]
		s.set(&x.gone, 1)
	}
	s.set(&s.floor, total)
	return true
}

// components narrows the scope to the variables that are not gone, and returns
// its connected parts. It only reorders the slice, so a wider scope that shares
// its memory keeps its members.
func (s *search) components() (parts [][]*variable) {
	s.clock++
	found := s.found[:0]
	reach := func(x *variable) {
		if x.gone == 0 && x.visit != s.clock {
			x.visit, found = s.clock, append(found, x)
		}
	}
	for _, root := range s.scope {
		start := len(found)
		reach(root)
		for i := start; i < len(found); i++ {
			for _, c := range found[i].links() {
				reach(c.y)
			}
			for _, f := range found[i].wide {
				for j := 0; f.left > 0 && j < len(f.vars); j++ {
					reach(f.vars[j])
				}
			}
		}
		if len(found) > start {
			parts = append(parts, s.scope[start:len(found)])
		}
	}
	left := len(found)
	for _, x := range s.scope {
		if x.gone != 0 {
			found = append(found, x)
		}
	}
	copy(s.scope, found)
	s.scope, s.found = s.scope[:left], found
	return parts
}
