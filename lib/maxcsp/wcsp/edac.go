package wcsp

import "math"

// The work that is left to do on a variable.
const (
	shrunk      = iota // it lost a value: its neighbours may have lost supports
	directional        // it got dearer: earlier neighbours may have lost full supports
	existential        // it may have no value left that is free of all cost
	numQueues
)

type queues struct {
	waiting [numQueues][]*variable
}

// push keeps the directional queue in order, since costs flow towards the
// first variable in one sweep if the last is served first.
func (q *queues) push(kind int, x *variable) {
	if x.queued[kind] {
		return
	}
	x.queued[kind] = true
	list := append(q.waiting[kind], x)
	for i := len(list) - 1; kind == directional && i > 0 && list[i-1].id > x.id; i-- {
		list[i-1], list[i] = x, list[i-1]
	}
	q.waiting[kind] = list
}

func (q *queues) pop(kind int) *variable {
	last := len(q.waiting[kind]) - 1
	x := q.waiting[kind][last]
	q.waiting[kind], x.queued[kind] = q.waiting[kind][:last], false
	return x
}

// dearer notes that a value of x that was free has got a cost, or has gone.
func (s *state) dearer(x *variable) {
	s.push(directional, x)
	s.push(existential, x)
}

// changed notes that entries of a table have risen.
func (s *state) changed(c *arc) {
	for _, x := range [...]*variable{c.x, c.y} {
		s.push(shrunk, x)
		s.dearer(x)
	}
}

// propagate moves costs until the network is EDAC, and reports whether a total
// below the limit is still possible. Afterwards:
//
//   - each variable has a value of unary cost 0, and none that reaches the limit;
//   - on each arc, each value has a support: a partner with binary cost 0;
//   - towards later variables it has a full support, whose unary cost is 0 too;
//   - each variable has a value of unary cost 0 with a full support on every arc.
func (s *state) propagate() bool {
	s.failed = s.failed || s.floor >= s.limit
	for pruned := int64(-1); !s.failed; {
		switch {
		case s.watch.Stopped():
			s.failed = true
		case len(s.waiting[shrunk]) > 0:
			s.supportNeighbours(s.pop(shrunk))
		case len(s.waiting[directional]) > 0:
			s.supportEarlierNeighbours(s.pop(directional))
		case len(s.waiting[existential]) > 0:
			s.supportVariable(s.pop(existential))
		case pruned < s.floor:
			pruned = s.floor
			for _, x := range s.scope {
				if x.gone == 0 {
					s.prune(x)
				}
			}
		default:
			if !s.eliminateSome() {
				return true
			}
		}
	}
	for kind := range s.waiting {
		for len(s.waiting[kind]) > 0 {
			s.pop(kind)
		}
	}
	return false
}

func (s *state) supportNeighbours(y *variable) {
	if y.gone == 0 && y.size == 1 {
		s.assign(y)
	} else if y.gone == 0 {
		s.settle(y)
	}
	for _, c := range y.links() {
		if y.gone == 0 && c.y.gone == 0 && !s.failed {
			s.findSupports(c.back)
		}
	}
}

func (s *state) supportEarlierNeighbours(y *variable) {
	for _, c := range y.links() {
		if y.gone != 0 || c.y.gone != 0 || s.failed {
			continue
		}
		if c.y.id < y.id {
			s.findFullSupports(c.back)
		} else {
			s.push(existential, c.y)
		}
	}
}

// supportVariable raises the floor if every value of x has some cost, of its
// own or on an arc, by gathering all those costs on x.
func (s *state) supportVariable(x *variable) {
	if x.gone != 0 || x.has(x.support) && x.isFree(x.support) {
		return
	}
	for _, a := range x.domain() {
		if x.isFree(a) {
			x.support = a
			return
		}
	}
	for _, c := range x.links() {
		if c.y.gone == 0 && !s.failed {
			s.findFullSupports(c)
		}
	}
}

func (x *variable) isFree(a int32) bool {
	if x.unary[a] > 0 {
		return false
	}
	for _, c := range x.links() {
		if c.y.gone == 0 && c.leastFull(a) > 0 {
			return false
		}
	}
	return true
}

// least returns the least binary cost that the value a can have.
func (c *arc) least(a int32) int64 {
	row, own, moved := c.row(a), c.moved[a], c.back.moved
	if b := c.support[a]; row[b]-own == moved[b] && c.y.has(b) {
		return 0
	}
	least := int64(math.MaxInt64)
	for _, b := range c.y.domain() {
		if cost := row[b] - own - moved[b]; cost < least {
			if least, c.support[a] = cost, b; cost == 0 {
				break
			}
		}
	}
	return least
}

// leastFull is like least, but counts the partner's unary cost too.
func (c *arc) leastFull(a int32) int64 {
	row, own, moved, unary := c.row(a), c.moved[a], c.back.moved, c.y.unary
	if b := c.support[a]; row[b]-own-moved[b]+unary[b] == 0 && c.y.has(b) {
		return 0
	}
	least := int64(math.MaxInt64)
	for _, b := range c.y.domain() {
		if cost := row[b] - own - moved[b] + unary[b]; cost < least {
			if least, c.support[a] = cost, b; cost == 0 {
				break
			}
		}
	}
	return least
}

// project moves a cost from a row of the table to that row's value.
func (s *state) project(c *arc, a int32, cost int64) {
	s.set(&c.moved[a], c.moved[a]+cost)
	s.addUnary(c.x, a, cost)
}

// extend moves a cost the other way, from a value to its row.
func (s *state) extend(c *arc, a int32, cost int64) {
	s.set(&c.moved[a], c.moved[a]-cost)
	s.set(&c.x.unary[a], c.x.unary[a]-cost)
}

// findSupports projects the least cost of each row.
func (s *state) findSupports(c *arc) {
	s.stats.Propagations++
	moved := false
	for _, a := range c.x.domain() {
		if cost := c.least(a); cost > 0 {
			s.project(c, a, cost)
			moved = true
		}
	}
	if moved {
		s.culprit = c
		s.settle(c.x)
	}
}

// findFullSupports projects on each value of x all that it is sure to cost
// through y. Each value of y first extends just enough to pay for that.
func (s *state) findFullSupports(c *arc) {
	s.stats.Propagations++
	x, y, needs := c.x, c.y, s.needs
	needy, doomed := s.needy[:0], false
	for _, a := range x.domain() {
		needs[a] = c.leastFull(a)
		if s.floor+x.unary[a]+needs[a] >= s.limit && needs[a] > 0 {
			s.addUnary(x, a, forbidden) // it is about to go, so nothing need be paid
			doomed = true
		} else if needs[a] > 0 {
			needy = append(needy, a)
		}
	}
	if len(needy) == 0 && !doomed {
		return
	}
	for _, b := range y.domain() {
		var lacking int64
		if y.unary[b] > 0 {
			column, own := c.back.row(b), c.back.moved[b]
			for _, a := range needy {
				lacking = max(lacking, needs[a]-(column[a]-own-c.moved[a]))
			}
		}
		if lacking > 0 {
			s.extend(c.back, b, lacking)
		}
	}
	for _, a := range needy {
		s.project(c, a, needs[a])
	}
	s.culprit = c
	s.settle(x)
}

// settle follows a rise in the unary costs of x. What all its values cost goes
// to the floor.
func (s *state) settle(x *variable) {
	least := int64(forbidden)
	for _, a := range x.domain() {
		least = min(least, x.unary[a])
	}
	if least > 0 {
		for _, a := range x.domain() {
			s.set(&x.unary[a], x.unary[a]-least)
		}
		s.addFloor(least)
	}
	s.dearer(x)
	s.prune(x)
}

// prune removes the values that would take the total to the limit.
func (s *state) prune(x *variable) {
	room := s.limit - s.floor
	for _, a := range x.domain() {
		if x.unary[a] >= room {
			s.keep(x, func(a int32) bool { return x.unary[a] < room })
			return
		}
	}
}
