// Package branch is the tuned branch and bound, over package revised.
//
// It presolves, adds cuts at the root, and then searches best bound first, with
// plunges. A node's relaxation starts from its parent's optimal basis, which a
// change of bounds leaves dual feasible.
package branch

import (
	"container/heap"
	"context"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/internal/rules"
	"github.com/cahier-go/cahier/lib/lp/internal/revised"
	"github.com/cahier-go/cahier/lib/solver"
)

const (
	integrality = 1e-6    // a value this near an integer counts as one
	feasibility = 1e-7    // a row may be violated by this much
	relativeGap = 1e-8    // a node must promise this much improvement
	maxStored   = 1 << 28 // bytes in open nodes, past which the search only goes deep; at twice that it stops
)

// A Problem is a linear program to minimise, with conditions that are not linear.
type Problem struct {
	revised.Problem
	Integer []bool
	Sets    []Set
}

// A Set allows non-zero values in at most Width of its members, which must be
// consecutive.
type Set struct {
	Width   int
	Members []int
}

// A Result is the state of a search.
type Result struct {
	Status                              solver.Status
	Values, Ray                         []float64
	Objective, Bound                    float64 // +Inf and -Inf until something is known
	Nodes, Pivots, Factorisations, Cuts int64
}

// Options are the choices that Solve offers.
type Options struct {
	Seed     uint64
	MaxNodes int64 // 0 for no limit
	Describe func(Result) solver.Progress
}

// A node is a part of the search space: its parent's, with some changes.
type node struct {
	parent  *node
	changes []change
	basis   []revised.State // to start from; nil if the solver still has it
	bound   float64         // no solution in the node costs less
	depth   int
	// A runaway node is so deep that its branch may be infinite. It waits for
	// the others of the same bound.
	runaway bool
	// The branching that made it, for the pseudocosts.
	side  int
	moved float64
}

type search struct {
	Result
	options   Options
	watch     *solver.Watch
	problem   *reduction
	relaxed   *Problem // problem with the cuts
	n         int
	integers  []int
	branched  []int // the variables whose bounds the relaxation follows
	step      float64
	lp        *revised.Solver
	rootBasis []revised.State // before any cut
	domain    *domain
	x         []float64 // the relaxation's solution
	best, ray []float64
	cutoff    float64 // a node whose bound is higher holds nothing better than best
	open      nodeHeap
	current   float64 // the bound of the node in hand
	lost      float64 // the least bound of a node that rounding errors made us leave

	pseudocosts [][2]pseudocost
	meanCost    [2]pseudocost
	locks       [][2]int // rows that a move down, or up, may violate
	candidates  []int
	scores      []float64
	path        []*node
	dives       int
	nextDive    int64
	// Pivots spent outside the tree.
	probed, dived int64
}

// Solve minimises p.
func Solve(ctx context.Context, p *Problem, options Options) Result {
	inf := math.Inf(1)
	s := &search{options: options, cutoff: inf, current: -inf, lost: inf}
	s.Objective = inf
	s.problem = presolve(p, func() bool { return ctx.Err() != nil })
	if s.problem == nil {
		return Result{Status: solver.Infeasible, Objective: inf, Bound: inf}
	}
	s.watch = solver.NewWatch(ctx, func() solver.Progress { return options.Describe(s.report()) })
	s.prepare()
	s.run()
	r := s.report()
	if s.best != nil {
		r.Values = s.problem.expand(s.best, s.problem.fixed)
	}
	r.Status = rules.Optimisation(s.best != nil, r.Bound >= r.Objective)
	if s.ray != nil {
		r.Status, r.Bound, r.Ray = solver.Unbounded, -inf, s.problem.expand(s.ray, make([]float64, len(p.Cost)))
	}
	return r
}

func (s *search) prepare() {
	p := s.problem.Problem
	s.n, s.domain, s.locks = len(p.Cost), newDomain(p), countLocks(p)
	s.pseudocosts, s.scores = make([][2]pseudocost, s.n), make([]float64, s.n)
	var costs []revised.Entry
	for j, c := range p.Cost {
		if p.Integer[j] {
			s.integers = append(s.integers, j)
		}
		if c != 0 {
			costs = append(costs, revised.Entry{At: int32(j), Value: c})
		}
	}
	s.step = granularity(costs, p.Integer)
	s.branched = slices.Clone(s.integers)
	for _, set := range p.Sets {
		s.branched = append(s.branched, set.Members...)
	}
	s.relaxed = p
	s.loadRelaxation(nil)
}

func (s *search) loadRelaxation(basis []revised.State) {
	if s.lp != nil {
		s.Pivots += s.lp.Pivots
		s.Factorisations += s.lp.Factorisations
	}
	s.lp = revised.New(&s.relaxed.Problem, revised.Settings{Watch: s.watch, Seed: s.options.Seed})
	if basis != nil {
		s.lp.SetBasis(basis)
	}
	s.x = make([]float64, len(s.relaxed.Lower))
}

func (s *search) pivots() int64 { return s.Pivots + s.lp.Pivots }

func (s *search) report() Result {
	r := s.Result
	r.Pivots, r.Factorisations = s.pivots(), r.Factorisations+s.lp.Factorisations
	r.Bound = s.lowestBound()
	if r.Bound > s.cutoff {
		r.Bound = r.Objective
	} else if s.step > 0 {
		r.Bound = s.step * math.Ceil(r.Bound/s.step-1e-4)
	}
	r.Objective, r.Bound = r.Objective+s.problem.offset, min(r.Bound, r.Objective)+s.problem.offset
	return r
}

func (s *search) lowestBound() float64 {
	bound := min(s.current, s.lost)
	if len(s.open) > 0 {
		bound = min(bound, s.open[0].bound)
	}
	return bound
}

// run searches. Invariant: every solution better than the best lies in an open
// node or in the node in hand.
func (s *search) run() {
	var stack []*node // the siblings along the plunge
	park := func() {
		for _, nd := range stack {
			heap.Push(&s.open, nd)
		}
		stack = stack[:0]
	}
	defer park()
	next, backtracks := &node{bound: math.Inf(-1)}, 0
	for s.ray == nil {
		stored := (len(s.open) + len(stack)) * (len(s.x) + 400)
		inherits, crowded := next != nil, stored > maxStored
		if !inherits {
			if last := len(stack) - 1; last >= 0 && (crowded || backtracks < s.patience() && s.promising(stack[last])) {
				next, stack = stack[last], stack[:last]
				backtracks++
			} else if park(); len(s.open) > 0 {
				next, backtracks = heap.Pop(&s.open).(*node), 0
			} else {
				s.current = math.Inf(1)
				return
			}
		}
		s.current = next.bound
		for _, nd := range stack {
			s.current = min(s.current, nd.bound)
		}
		if s.watch.Stopped() || s.Nodes == s.options.MaxNodes && s.Nodes > 0 || stored > 2*maxStored {
			return
		}
		if next.bound > s.cutoff {
			next = nil
			continue
		}
		if !inherits {
			s.enter(next)
		}
		first, second := s.visit(next)
		if next = first; first != nil {
			stack = append(stack, second)
			if !s.promising(first) {
				stack, next = append(stack, first), nil
			}
		}
	}
}

// patience is how often a plunge may back up before the best node is taken.
func (s *search) patience() int {
	if s.best == nil {
		return 50
	}
	return 2
}

// promising reports whether a node's bound is good enough to plunge into it.
func (s *search) promising(nd *node) bool {
	lowest := s.lowestBound()
	return !nd.runaway && (s.best == nil || !(nd.bound-lowest > 0.5*(s.cutoff-lowest)))
}

// enter restores the bounds of nd's parent, and its basis.
func (s *search) enter(nd *node) {
	d := s.domain
	copy(d.lower, s.problem.Lower)
	copy(d.upper, s.problem.Upper)
	s.path = s.path[:0]
	for above := nd.parent; above != nil; above = above.parent {
		s.path = append(s.path, above)
	}
	for _, above := range slices.Backward(s.path) {
		for _, c := range above.changes {
			d.lower[c.variable], d.upper[c.variable] = c.lower, c.upper
		}
	}
	s.lp.SetBasis(nd.basis)
}

type nodeHeap []*node

func (h nodeHeap) Len() int      { return len(h) }
func (h nodeHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *nodeHeap) Push(x any)   { *h = append(*h, x.(*node)) }

func (h nodeHeap) Less(i, j int) bool {
	a, b := h[i], h[j]
	switch {
	case a.bound != b.bound:
		return a.bound < b.bound
	case a.runaway || b.runaway:
		return a.depth < b.depth
	}
	return a.depth > b.depth
}

func (h *nodeHeap) Pop() any {
	last := len(*h) - 1
	nd := (*h)[last]
	(*h)[last], *h = nil, (*h)[:last]
	return nd
}
