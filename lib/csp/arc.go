package csp

import (
	"context"

	"github.com/cahier-go/cahier/lib/solver"
)

// NodeConsistency removes the values that a unary constraint forbids.
func NodeConsistency(ctx context.Context, p *Problem, opts Options) (Filtering, error) {
	return runFilter(ctx, p, opts, func(n *network) error { n.nodeConsistency(); return nil })
}

// AC1 makes p arc-consistent by revising every arc until nothing changes.
// With binary constraints it costs O(n·e·m³) checks.
func AC1(ctx context.Context, p *Problem, opts Options) (Filtering, error) {
	return runFilter(ctx, p, opts, func(n *network) error { n.ac1(); return nil })
}

// AC3 makes p arc-consistent, and revises an arc again only when the domain at
// its other end has shrunk. With binary constraints it costs O(e·m³) checks.
func AC3(ctx context.Context, p *Problem, opts Options) (Filtering, error) {
	return runFilter(ctx, p, opts, func(n *network) error { n.establishAC3(); return nil })
}

func runFilter(ctx context.Context, p *Problem, opts Options, filter func(*network) error) (Filtering, error) {
	if err := p.Err(); err != nil {
		return Filtering{}, err
	}
	n := newNetwork(ctx, NewDomains(p))
	n.revisions = solver.NewTrace[Revision](opts.Trace)
	if !n.domains.anyEmpty() {
		if err := filter(n); err != nil {
			return Filtering{}, err
		}
	}
	return Filtering{Status: n.status(), Domains: n.domains, Complete: !n.stopped, Stats: n.stats, Trace: n.revisions}, nil
}

// status says what the domains alone prove.
func (n *network) status() solver.Status {
	switch {
	case n.domains.anyEmpty():
		return solver.Unsat
	case n.problem.Verify(n.domains.Assignment()) == nil:
		return solver.Sat
	}
	return solver.Unknown
}

// Like every filter, nodeConsistency returns false as soon as a domain is empty.
func (n *network) nodeConsistency() bool {
	for _, c := range n.problem.constraints {
		if x := c.scope[0]; len(c.scope) == 1 && n.revise(c, x) && n.domains.Size(x) == 0 {
			return false
		}
	}
	return true
}

// ac1 returns false if a domain becomes empty. Every round but the last
// removes a value, so there are at most n·m + 1 rounds.
func (n *network) ac1() bool {
	for changed := true; changed; {
		changed = false
		for _, c := range n.problem.constraints {
			for _, x := range c.scope {
				if n.revise(c, x) {
					changed = true
				}
				if n.domains.Size(x) == 0 {
					return false
				}
			}
		}
	}
	return true
}

func (n *network) establishAC3() bool {
	all := make([]Var, n.domains.Len())
	for x := range all {
		all[x] = Var(x)
	}
	return n.nodeConsistency() && n.ac3(all...)
}

// ac3 restores arc consistency after the domains of the variables in queue
// have shrunk. It returns false if a domain becomes empty.
//
// Invariant: a value of x can lack a support in c only if another variable of
// c is in the queue.
func (n *network) ac3(queue ...Var) bool {
	clear(n.queued)
	for _, y := range queue {
		n.queued[y] = true
	}
	for ; len(queue) > 0; queue = queue[1:] {
		y := queue[0]
		n.queued[y] = false
		for _, c := range n.problem.ConstraintsOn(y) {
			for _, x := range c.scope {
				if x == y || !n.revise(c, x) {
					continue
				}
				if n.domains.Size(x) == 0 {
					return false
				}
				if !n.queued[x] {
					n.queued[x], queue = true, append(queue, x)
				}
			}
		}
	}
	return true
}
