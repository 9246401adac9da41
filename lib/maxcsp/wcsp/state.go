package wcsp

import "github.com/cahier-go/cahier/lib/solver"

// forbidden is what the engine stores for a cost of Top or more. It is so far
// above MaxCost that moving other costs about cannot make it look allowed.
const forbidden = 4 * MaxCost

// A state is the network as the search has rewritten it.
//
// Invariant: for every assignment within the domains that could cost less than
// the limit, floor plus the unary, binary and waiting costs is its true cost,
// and none of those terms is negative. So floor is a lower bound.
type state struct {
	vars  []variable
	scope []*variable // those of the component that is being solved
	floor int64
	limit int64 // only totals below it are of interest

	arcs       map[[2]int]*arc // every arc ever made, by its ends
	entries    int             // in their tables
	eliminated []elimination   // the first numElim, in order
	numElim    int64

	trail   []saved
	failed  bool // a domain is empty, floor has reached limit, or the search must stop
	culprit *arc // the latest to pass a cost on
	queues
	needs []int64 // scratch space, by value
	needy []int32

	stats Stats
	watch *solver.Watch
	err   error
}

type variable struct {
	id     int
	values []int32 // the first size are in the domain
	place  []int32 // by value: its index in values
	size   int64
	unary  []int64
	arcs   []*arc // the first degree are in use, unless their other end is gone
	degree int64
	wide   []*wideFunction

	gone    int64 // 1 once it is assigned or eliminated
	value   int32 // if it is gone
	support int32 // the value that was last found to be free of all cost
	queued  [numQueues]bool
	visit   int64 // when the search for components last saw it
}

func (x *variable) domain() []int32 { return x.values[:x.size] }

func (x *variable) has(a int32) bool { return int64(x.place[a]) < x.size }

// links returns the arcs of x. Skip those whose other end is gone.
func (x *variable) links() []*arc { return x.arcs[:x.degree] }

// An arc is a binary function, seen from the variable x. What has been moved
// out of a row is noted apart, so that a move takes constant time to undo.
type arc struct {
	x, y    *variable
	back    *arc
	table   []int64 // a row for each value of x
	moved   []int64 // by value of x
	support []int32 // by value of x: the value of y that was last found to support it
	linked  int64   // 1 while it is among the arcs of x
	weight  int64   // failures that it caused
}

func (c *arc) row(a int32) []int64 {
	width := len(c.y.unary)
	return c.table[int(a)*width:][:width]
}

func (c *arc) cost(a, b int32) int64 { return c.row(a)[b] - c.moved[a] - c.back.moved[b] }

type saved struct {
	place *int64
	value int64
}

// set changes a number in a way that undo can take back.
func (s *state) set(place *int64, value int64) {
	s.trail = append(s.trail, saved{place, *place})
	*place = value
}

func (s *state) undo(mark int) {
	for i := len(s.trail) - 1; i >= mark; i-- {
		*s.trail[i].place = s.trail[i].value
	}
	s.trail, s.failed = s.trail[:mark], false
}

// keep removes the values of x that fail a test. Removed values go just past
// the end of the domain, so that restoring the size restores them.
func (s *state) keep(x *variable, test func(a int32) bool) {
	size := x.size
	for i := size - 1; i >= 0; i-- {
		if !test(x.values[i]) {
			size--
			x.values[i], x.values[size] = x.values[size], x.values[i]
			x.place[x.values[i]], x.place[x.values[size]] = int32(i), int32(size)
		}
	}
	if size < x.size {
		s.set(&x.size, size)
		s.failed = s.failed || size == 0
		s.push(shrunk, x)
		s.dearer(x)
	}
}

func (s *state) addFloor(cost int64) {
	s.set(&s.floor, min(s.floor+cost, forbidden))
	s.failed = s.failed || s.floor >= s.limit
}

// addUnary must be followed by settle.
func (s *state) addUnary(x *variable, a int32, cost int64) {
	if cost > 0 {
		s.set(&x.unary[a], min(x.unary[a]+cost, forbidden))
	}
}

// addBinary must be followed by changed.
func (s *state) addBinary(c *arc, a, b int32, cost int64) {
	if cost > 0 {
		entry := c.row(a)[b] + min(cost, forbidden-c.cost(a, b))
		s.set(&c.row(a)[b], entry)
		s.set(&c.back.row(b)[a], entry)
	}
}

// link returns the arc from x to y, and puts it to use if it is not yet. It
// returns nil, and ends the search, if there is no room for its table.
func (s *state) link(x, y *variable) *arc {
	c := s.arcs[[2]int{x.id, y.id}]
	if c == nil {
		if s.entries += 2 * len(x.unary) * len(y.unary); s.entries > maxEntries {
			s.err, s.failed = errTooLarge, true
			return nil
		}
		c = s.newArc(x, y)
		c.back = s.newArc(y, x)
		c.back.back = c
	}
	if c.linked == 0 {
		for _, end := range [...]*arc{c, c.back} {
			end.x.arcs = append(end.x.links(), end)
			s.set(&end.x.degree, end.x.degree+1)
			s.set(&end.linked, 1)
		}
	}
	return c
}

func (s *state) newArc(x, y *variable) *arc {
	rows := len(x.unary)
	c := &arc{x: x, y: y, table: make([]int64, rows*len(y.unary)), moved: make([]int64, rows), support: make([]int32, rows)}
	s.arcs[[2]int{x.id, y.id}] = c
	return c
}
