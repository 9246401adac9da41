package wcsp

import (
	"context"
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/lib/internal/rules"
	"github.com/cahier-go/cahier/lib/solver"
)

// Options tunes [Solve].
type Options struct {
	Seed  uint64
	Trace int // how many improvements to record
}

// A Result is the best assignment that [Solve] found.
type Result struct {
	Network   *Network
	Status    solver.Status // Optimal or Infeasible; if stopped, Feasible or Unknown
	Solution  []int
	Cost      int64
	RootBound int64 // the lower bound before any branching
	Stats     Stats
	Trace     *solver.Trace[Improvement]
}

// An Improvement is a solution better than all before it.
type Improvement struct{ Nodes, Cost int64 }

// Stats counts a search's effort.
type Stats struct {
	Nodes        int64
	Propagations int64 // searches for supports along an arc
}

// Counts implements [solver.Stats].
func (s Stats) Counts() []solver.Count {
	return []solver.Count{{Name: "nodes", Value: s.Nodes}, {Name: "propagations", Value: s.Propagations}}
}

var errTooLarge = fmt.Errorf("the tables between pairs of variables need more than %d entries", maxEntries)

// Solve finds an assignment of least cost by depth-first branch and bound. At
// each node it restores EDAC, eliminates the variables with two neighbours or
// fewer, and solves parts that have come loose on their own. On long runs,
// simulated annealing supplies it with good solutions.
func Solve(ctx context.Context, n *Network, opts Options) (Result, error) {
	const firstDue = 200_000 // some tens of milliseconds of search
	return solve(ctx, n, opts, firstDue)
}

func solve(ctx context.Context, n *Network, opts Options, firstDue int64) (Result, error) {
	if err := n.Validate(); err != nil {
		return Result{}, err
	}
	if n.isMostlyPadding() {
		small, origins := n.withoutPadding()
		r, err := solve(ctx, small, opts, firstDue)
		r.Network = n
		if r.Status.Solved() {
			r.Solution = n.padded(r.Solution, origins)
		}
		return r, err
	}
	s := &search{result: Result{Network: n, Trace: solver.NewTrace[Improvement](opts.Trace)}}
	s.network, s.seed, s.due = n, opts.Seed, firstDue
	s.watch = solver.NewWatch(ctx, s.progress)
	s.load(n)
	alive := s.propagate()
	if alive {
		s.mergeDetermined()
		alive = !s.failed
	}
	if alive {
		s.result.RootBound = s.floor
		s.trail = nil // the root is never undone
		s.branch(&goal{vars: slices.Clone(s.scope), whole: true})
	}
	if s.err != nil {
		return Result{}, s.err
	}
	r := s.result
	r.Stats = s.stats
	found := r.Solution != nil
	r.Status = rules.Optimisation(found, ctx.Err() == nil || found && r.Cost == r.RootBound)
	return r, nil
}

func (s *search) progress() solver.Progress {
	note := fmt.Sprint("bound ", s.result.RootBound)
	if s.result.Solution != nil {
		note = fmt.Sprint("best ", s.result.Cost, ", ", note)
	}
	return solver.Progress{Counts: s.stats.Counts(), Note: note}
}

func (s *state) load(n *Network) {
	s.limit, s.arcs, s.vars = n.Ceiling(), map[[2]int]*arc{}, make([]variable, len(n.Sizes))
	for id, size := range n.Sizes {
		x := &s.vars[id]
		*x = variable{id: id, size: int64(size), values: make([]int32, size), unary: make([]int64, size)}
		for a := range x.values {
			x.values[a] = int32(a)
		}
		x.place = slices.Clone(x.values)
		s.scope = append(s.scope, x)
		s.push(shrunk, x)
		s.dearer(x)
		if size > len(s.needs) {
			s.needs, s.needy = make([]int64, size), make([]int32, size)
		}
	}
	for _, function := range n.Functions {
		if s.failed = s.failed || s.watch.Stopped(); s.failed {
			return
		}
		f := &wideFunction{Function: function, left: int64(len(function.Scope))}
		for _, id := range f.Scope {
			f.vars = append(f.vars, &s.vars[id])
		}
		if f.left <= 2 {
			s.absorb(f)
		} else {
			for _, x := range f.vars {
				x.wide = append(x.wide, f)
			}
			s.foresee(f)
		}
		s.trail = s.trail[:0]
	}
}
