package maxcsp

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/internal/rules"
	"github.com/cahier-go/cahier/lib/solver"
)

// BranchAndBound finds an assignment of least cost. It assigns the variables
// depth first, and leaves a node as soon as a lower bound shows that nothing
// below it beats the best so far. The options change only that bound, not the
// order of the search, so node counts compare the bounds.
func BranchAndBound(ctx context.Context, p Problem, opts Options) (Result, error) {
	if err := validate(p, opts); err != nil {
		return Result{}, err
	}
	s := newSearch(ctx, p, opts)
	if _, empty := s.emptyVariable(); !empty {
		s.explore(0, Step{Parent: -1})
	}
	r := s.result
	r.Status, r.Stats = rules.Optimisation(r.Solution != nil, ctx.Err() == nil), s.stats
	if r.Solution != nil {
		r.Cost = s.best
	}
	return r, nil
}

type search struct {
	*filter
	problem    Problem
	opts       Options
	order      []csp.Var
	assignment csp.Assignment
	owner      []int // by constraint: the place in its scope that counts it; see tally
	best       int64 // the cost to beat
	result     Result
	observe    func(node Step) // lets tests check each node, while its domains are there
}

func newSearch(ctx context.Context, p Problem, opts Options) *search {
	s := &search{filter: newFilter(ctx, p.CSP), problem: p, opts: opts, assignment: p.CSP.Blank(), best: opts.ceiling()}
	s.order, s.owner = connectedOrder(p.CSP), make([]int, len(s.constraints))
	s.result = Result{Problem: p, Trace: solver.NewTrace[Step](opts.Trace)}
	s.watch = solver.NewWatch(ctx, func() solver.Progress {
		progress := solver.Progress{Counts: s.stats.Counts()}
		if s.result.Solution != nil {
			progress.Note = fmt.Sprint("best ", s.best, ", bound ", s.result.RootBound)
		}
		return progress
	})
	return s
}

// explore searches below a node at which depth variables are assigned. The node
// comes with its distance and with its parent's conflict sets.
func (s *search) explore(depth int, node Step) {
	node.Bound, node.Sets = s.lowerBound(node.Distance, node.Sets)
	node.Best, node.Leaf = s.best, depth == len(s.order)
	index := s.note(node)
	if node.Bound >= s.best {
		return
	}
	if node.Leaf {
		s.best, s.result.Solution = node.Distance, append(csp.Assignment{}, s.assignment...)
		return
	}
	x := s.order[depth]
	for _, child := range s.children(x, node) {
		if node.Bound >= s.best || s.watch.Stopped() {
			break
		}
		mark := s.domains.Mark()
		s.domains.Fix(x, child.Value)
		s.assignment[x], child.Parent = child.Value, index
		s.explore(depth+1, child)
		s.domains.Undo(mark)
	}
	s.assignment[x] = csp.Unassigned
}

// lowerBound adds up three parts that count different constraints: the distance,
// the counts of PFC-MRDAC, and the bound of the conflict sets.
func (s *search) lowerBound(distance int64, inherited []Set) (int64, []Set) {
	bound, usable := distance, s.open()
	for s.opts.DAC && bound < s.best {
		t := s.newTally(usable)
		if bound = add(distance, t.bound()); bound < s.best && !t.prune(s.best-bound) {
			usable = t.spare(usable)
			break
		}
	}
	if bound >= s.best || s.opts.Family == NoSets {
		return bound, nil
	}
	if s.opts.FromScratch {
		inherited = nil
	}
	sets := s.collect(s.opts.Family, s.inherit(inherited, usable), usable)
	return add(bound, s.setBound(Collection{s.problem, sets})), sets
}

func (s *search) setBound(c Collection) int64 {
	if s.opts.HittingSet {
		if best := c.hit(s.watch); !s.watch.Stopped() {
			return best.Weight
		}
	}
	if s.watch.Stopped() {
		return 0 // a matching may take long
	}
	switch s.opts.Family {
	case SharedTwice:
		return c.edgeCover()
	case Unary:
		return max(c.degree(), c.disjointPart().count()) // more sets can lower the degree bound
	}
	return c.count()
}

func (s *search) isFree(x csp.Var) bool { return s.assignment[x] == csp.Unassigned }

// open returns the constraints that have a free variable and a weight.
func (s *search) open() (open Set) {
	for i, c := range s.constraints {
		if s.problem.Weight(i) > 0 && slices.ContainsFunc(c.Scope(), s.isFree) {
			open = append(open, i)
		}
	}
	return open
}

// children returns a node for each value of x, the least distance first.
func (s *search) children(x csp.Var, parent Step) (children []Step) {
	for s.assignment[x] = range s.domains.Values(x) {
		child := Step{Var: x, Value: s.assignment[x], Distance: parent.Distance, Sets: parent.Sets}
		for _, i := range s.on[x] {
			if c := s.constraints[i]; !slices.ContainsFunc(c.Scope(), s.isFree) && !c.Allows(s.assignment.Of(c.Scope()...)...) {
				child.Distance = add(child.Distance, s.problem.Weight(i))
			}
		}
		children = append(children, child)
	}
	slices.SortStableFunc(children, func(a, b Step) int { return cmp.Compare(a.Distance, b.Distance) })
	return children
}

// note records a node and returns its number.
func (s *search) note(node Step) int {
	if node.Parent < 0 {
		s.result.RootBound = node.Bound
	}
	if s.observe != nil {
		s.observe(node)
	}
	s.result.Trace.Record(func() Step { return node })
	s.stats.Nodes++
	return int(s.stats.Nodes - 1)
}

// connectedOrder starts from the variable with the most constraints, and goes on
// to the one most tied to those before it, so that the distance grows early.
func connectedOrder(p *csp.Problem) []csp.Var {
	order, ties := make([]csp.Var, p.Len()), make([]int, p.Len())
	for x := range order {
		order[x] = csp.Var(x)
	}
	slices.SortStableFunc(order, func(x, y csp.Var) int { return len(p.ConstraintsOn(y)) - len(p.ConstraintsOn(x)) })
	const horizon = 1000 // how far ahead to look, which keeps huge problems from stalling here
	for i := range order {
		ahead := order[i:min(i+horizon, len(order))]
		next := slices.MaxFunc(ahead, func(x, y csp.Var) int { return ties[x] - ties[y] })
		copy(ahead[1:], ahead[:slices.Index(ahead, next)])
		order[i] = next
		for _, c := range p.ConstraintsOn(next) {
			for _, y := range c.Scope() {
				ties[y]++
			}
		}
	}
	return order
}
