package maxcsp

import (
	"context"
	"slices"

	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/solver"
)

// A filter enforces arc consistency for a chosen part of the constraints.
type filter struct {
	domains     *csp.Domains
	constraints []*csp.Constraint
	on          []Set  // by variable
	active      []bool // by constraint: it is propagated
	effective   []bool // by constraint: it has removed a value
	culprit     int    // the latest constraint to empty a domain
	stats       Stats
	watch       *solver.Watch

	queue  Set
	queued []bool
	tuple  []int
}

func newFilter(ctx context.Context, p *csp.Problem) *filter {
	n := len(p.Constraints())
	f := &filter{
		domains: csp.NewDomains(p), constraints: p.Constraints(), on: make([]Set, p.Len()),
		active: make([]bool, n), effective: make([]bool, n), queued: make([]bool, n),
	}
	f.watch = solver.NewWatch(ctx, func() solver.Progress { return solver.Progress{Counts: f.stats.Counts()} })
	for i, c := range f.constraints {
		for _, x := range c.Scope() {
			f.on[x] = append(f.on[x], i)
		}
	}
	return f
}

func (f *filter) all() Set {
	all := make(Set, len(f.constraints))
	for i := range all {
		all[i] = i
	}
	return all
}

// emptyVariable returns a variable that has no value, if there is one.
func (f *filter) emptyVariable() (csp.Var, bool) {
	for x := range csp.Var(f.domains.Len()) {
		if f.domains.Size(x) == 0 {
			return x, true
		}
	}
	return 0, false
}

// propagate is AC-3 on the active constraints, starting from some of them. It
// reports false if a domain is emptied. Once stopped it removes nothing, so it
// never reports a conflict that is not there.
func (f *filter) propagate(from ...int) bool {
	f.queue = f.queue[:0]
	f.enqueue(from, -1)
	alive := true
	for next := 0; next < len(f.queue); next++ {
		c := f.queue[next]
		f.queued[c] = false
		for _, x := range f.constraints[c].Scope() {
			if !alive || !f.revise(c, x) {
				continue
			}
			f.effective[c] = true
			if alive = f.domains.Size(x) > 0; alive {
				f.enqueue(f.on[x], c)
			} else {
				f.culprit = c
			}
		}
	}
	return alive
}

func (f *filter) enqueue(constraints Set, except int) {
	for _, c := range constraints {
		if f.active[c] && !f.queued[c] && c != except {
			f.queue, f.queued[c] = append(f.queue, c), true
		}
	}
}

// revise removes the values of x that have no support in the constraint c, and
// reports whether there were any.
func (f *filter) revise(c int, x csp.Var) bool {
	if f.watch.Stopped() {
		return false
	}
	f.stats.Propagations++
	constraint, scope := f.constraints[c], f.constraints[c].Scope()
	if len(scope) > 2 {
		return f.domains.ReviseUntil(f.watch, constraint, x) // which knows how to use a table
	}
	f.tuple = append(f.tuple[:0], 0, 0)[:len(scope)]
	at, mark := slices.Index(scope, x), f.domains.Mark()
	for f.tuple[at] = range f.domains.Values(x) {
		if !f.supported(constraint, 1-at) {
			f.domains.Remove(x, f.tuple[at])
		}
	}
	return f.domains.Mark() != mark
}

// supported tries each value at the other place of f.tuple, if it has two.
// Once stopped it says yes, which removes nothing.
func (f *filter) supported(c *csp.Constraint, other int) bool {
	if len(f.tuple) == 1 {
		return c.Allows(f.tuple...)
	}
	for f.tuple[other] = range f.domains.Values(c.Scope()[other]) {
		if c.Allows(f.tuple...) || f.watch.Stopped() {
			return true
		}
	}
	return false
}
