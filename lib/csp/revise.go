package csp

import (
	"context"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// A network is a problem with its current domains: what filters work on.
type network struct {
	problem   *Problem
	domains   *Domains
	stats     Stats
	watch     *solver.Watch
	stopped   bool        // the context has ended
	culprit   *Constraint // the latest to be violated or to empty a domain
	revisions *solver.Trace[Revision]

	// Scratch space, kept to spare allocations.
	tuple  []int
	queued []bool
}

func newNetwork(ctx context.Context, d *Domains) *network {
	n := &network{problem: d.problem, domains: d, queued: make([]bool, d.Len())}
	n.watch = solver.NewWatch(ctx, func() solver.Progress { return solver.Progress{Counts: n.stats.Counts()} })
	return n
}

func (n *network) interrupted() bool {
	if n.watch.Stopped() {
		n.stopped = true
	}
	return n.stopped
}

func (n *network) check(c *Constraint, tuple []int) bool {
	n.stats.Checks++
	return c.allows(tuple)
}

func (n *network) tupleFor(c *Constraint) []int {
	n.tuple = slices.Grow(n.tuple[:0], len(c.scope))[:len(c.scope)]
	return n.tuple
}

// Revise removes the values of x that have no support in c, and reports
// whether there were any. It panics if x is not in c's scope.
func (d *Domains) Revise(c *Constraint, x Var) bool {
	return d.ReviseUntil(solver.NewWatch(context.Background(), nil), c, x)
}

// ReviseUntil is [Domains.Revise] for use inside a solver, since a wide
// constraint can have very many tuples. Once watch is stopped it removes no more.
// It is for the library's own use, and carries no promise of compatibility.
func (d *Domains) ReviseUntil(watch *solver.Watch, c *Constraint, x Var) bool {
	if !slices.Contains(c.scope, x) {
		panic("csp: Revise: " + d.problem.Name(x) + " is not in the scope of " + c.name)
	}
	n := network{problem: d.problem, domains: d, watch: watch}
	return n.revise(c, x)
}

// revise removes the values of x that have no support in c, and reports
// whether there were any. For a binary constraint it costs O(m²) checks.
func (n *network) revise(c *Constraint, x Var) bool {
	mark := n.domains.Mark()
	for v := range n.domains.Values(x) {
		if !n.supported(c, x, v) {
			n.domains.Remove(x, v)
		}
	}
	n.noteRevision(c, x, mark)
	return n.domains.Mark() != mark
}

func (n *network) noteRevision(c *Constraint, x Var, mark Mark) {
	n.stats.Removals += int64(n.domains.Mark() - mark)
	if n.domains.Size(x) == 0 {
		n.culprit = c
	}
	n.revisions.Record(func() Revision { return Revision{c, x, n.domains.Since(mark)} })
}

// supported reports whether c allows a tuple that gives v to x and, to every
// other variable, a value that it still has. Once interrupted it says yes,
// which removes nothing and so is safe.
func (n *network) supported(c *Constraint, x Var, v int) bool {
	if n.interrupted() {
		return true
	}
	at := slices.Index(c.scope, x)
	if c.table != nil && len(c.table) < n.combinations(c, at) {
		for _, tuple := range c.table {
			if tuple[at] == v && n.alive(c, tuple) {
				return true
			}
		}
		return false
	}
	tuple := n.tupleFor(c)
	tuple[at] = v
	return n.extends(c, tuple, 0, at)
}

// extends reports whether tuple can be filled in from position i on, keeping
// position fixed, so that c allows it.
func (n *network) extends(c *Constraint, tuple []int, i, fixed int) bool {
	if i == fixed {
		i++
	}
	if i == len(tuple) {
		return n.check(c, tuple) || n.interrupted()
	}
	for tuple[i] = range n.domains.Values(c.scope[i]) {
		if n.extends(c, tuple, i+1, fixed) {
			return true
		}
	}
	return false
}

// alive reports whether every value of one of c's tuples is still there.
func (n *network) alive(c *Constraint, tuple []int) bool {
	n.stats.Checks++
	for i, x := range c.scope {
		if !n.domains.Contains(x, tuple[i]) {
			return false
		}
	}
	return true
}

// maxTuples bounds the tuples that AC-4 and the dual encoding list.
const maxTuples = 1 << 23

// combinations returns the product of the sizes of c's domains, less the one
// at position except, or maxTuples+1 if it is larger than that.
func (n *network) combinations(c *Constraint, except int) int {
	product := int64(1)
	for i, x := range c.scope {
		if i != except {
			product = min(product*int64(n.domains.Size(x)), maxTuples+1)
		}
	}
	return int(product)
}

// candidates returns how many tuples eachTuple looks at.
func (n *network) candidates(c *Constraint) int {
	if c.table != nil {
		return len(c.table)
	}
	return n.combinations(c, -1)
}

// eachTuple visits the tuples that c allows within the current domains.
func (n *network) eachTuple(c *Constraint, visit func(tuple []int)) {
	for _, tuple := range c.table {
		if !n.interrupted() && n.alive(c, tuple) {
			visit(tuple)
		}
	}
	if c.table == nil {
		visitor := &Constraint{scope: c.scope, allows: func(tuple []int) bool {
			if c.allows(tuple) {
				visit(tuple)
			}
			return false // so that extends goes on to the next
		}}
		n.extends(visitor, n.tupleFor(c), 0, -1)
	}
}
