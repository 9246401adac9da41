package wcsp

import (
	"math"
	"slices"
)

// neighbours appends the arcs of x that are in use. It reports false if a wide
// function is waiting on x.
func (x *variable) neighbours(arcs []*arc, most int) ([]*arc, bool) {
	for _, c := range x.links() {
		if c.y.gone == 0 {
			if len(arcs) == most {
				return nil, false
			}
			arcs = append(arcs, c)
		}
	}
	return arcs, !slices.ContainsFunc(x.wide, func(f *wideFunction) bool { return f.left > 0 })
}

// eliminateSome removes variables that have at most two neighbours, and reports
// whether it found any. Such a variable can take its best value once they have
// theirs, and what that will cost is a table on the two.
func (s *state) eliminateSome() (found bool) {
	const mostWork = 1 << 20 // beyond it, branching is likely to be cheaper
	for _, x := range s.scope {
		if x.gone != 0 || s.failed {
			continue
		}
		var room [2]*arc
		arcs, ok := x.neighbours(room[:0], 2)
		if !ok || len(arcs) == 2 && x.size*arcs[0].y.size*arcs[1].y.size > mostWork {
			continue
		}
		found = true
		s.retire(x)
		switch len(arcs) {
		case 0: // settle has left it a value of unary cost 0
		case 1:
			y := arcs[0].y
			for _, b := range y.domain() {
				s.addUnary(y, b, arcs[0].back.leastFull(b))
			}
			s.settle(y)
		case 2:
			s.addTable(arcs[0].y, arcs[1].y, func(b, c int32) int64 {
				least := int64(math.MaxInt64)
				for _, a := range x.domain() {
					least = min(least, x.unary[a]+arcs[0].back.cost(b, a)+arcs[1].back.cost(c, a))
				}
				return least
			})
		}
	}
	return found
}

// mergeDetermined removes each variable whose value follows from a neighbour's,
// as one frequency of a radio link follows from the other.
func (s *state) mergeDetermined() {
	for _, x := range slices.Backward(s.scope) {
		arcs, ok := x.neighbours(nil, math.MaxInt)
		if x.gone != 0 || !ok {
			continue
		}
		for _, c := range arcs {
			if c.y.size > x.size || !s.determines(c.back) {
				continue
			}
			s.substitute(c.back, arcs)
			if !s.propagate() {
				s.failed = true
				return
			}
			break
		}
	}
}

// determines reports whether each value of c.x allows one value of c.y at most.
// If so, that value is its support.
func (s *state) determines(c *arc) bool {
	for _, a := range c.x.domain() {
		c.least(a)
		for _, b := range c.y.domain() {
			if b != c.support[a] && s.floor+c.cost(a, b) < s.limit {
				return false
			}
		}
	}
	return true
}

// substitute hands all the costs of c.y, which has the given arcs, to c.x.
func (s *state) substitute(c *arc, arcs []*arc) {
	s.retire(c.y)
	for _, other := range arcs {
		if other != c.back {
			s.addTable(c.x, other.y, func(a, b int32) int64 { return other.cost(c.support[a], b) })
		}
	}
	for _, a := range c.x.domain() {
		s.addUnary(c.x, a, c.y.unary[c.support[a]]+c.cost(a, c.support[a]))
	}
	s.settle(c.x)
}

// An elimination is a variable with the arcs that it had when it was removed.
// Nothing changes those arcs afterwards.
type elimination struct {
	x    *variable
	arcs []*arc
}

func (s *state) retire(x *variable) {
	arcs, _ := x.neighbours(nil, math.MaxInt)
	s.eliminated = append(s.eliminated[:s.numElim], elimination{x, arcs})
	s.set(&s.numElim, s.numElim+1)
	s.set(&x.gone, 1)
}

// complete gives their best values to the variables eliminated since the given
// count, the last first.
func (s *state) complete(since int64) {
	for _, e := range slices.Backward(s.eliminated[since:s.numElim]) {
		least := int64(math.MaxInt64)
		for _, a := range e.x.domain() {
			cost := e.x.unary[a]
			for _, c := range e.arcs {
				cost = min(cost+c.cost(a, c.y.value), forbidden)
			}
			if cost < least {
				least, e.x.value = cost, a
			}
		}
	}
}
