package csp

import (
	"container/heap"
	"context"
	"fmt"
	"slices"
)

// DepthFirst explores the consistent partial assignments, deepest first. It
// finds solutions in the order of [Backtrack], with O(n·m) states waiting.
func DepthFirst(ctx context.Context, p *Problem, opts Options) (Result, error) {
	return runSearch(ctx, p, opts, func(s *search) {
		s.explore(func(t *partial) float64 { return -float64(t.depth) })
	})
}

// BreadthFirst explores the consistent partial assignments level by level, so
// that a whole level waits at once. More than 2²¹ waiting states are an error.
func BreadthFirst(ctx context.Context, p *Problem, opts Options) (Result, error) {
	return runSearch(ctx, p, opts, func(s *search) {
		s.explore(func(t *partial) float64 { return float64(t.depth) })
	})
}

// BestFirst explores the consistent partial assignments in order of
// Options.Priority. Without one, it prefers the state that has departed least
// often from the first consistent value.
func BestFirst(ctx context.Context, p *Problem, opts Options) (Result, error) {
	return runSearch(ctx, p, opts, func(s *search) {
		s.explore(func(t *partial) float64 {
			if opts.Priority != nil {
				return opts.Priority(slices.Clone(s.values))
			}
			return float64(t.departures) + 1/float64(2+t.depth)
		})
	})
}

const maxFrontier = 1 << 21

// A partial is a consistent partial assignment: its parent's, and one more value.
type partial struct {
	parent *partial
	node
	value      int
	depth      int
	departures int // how many of its values were not the first consistent one
	priority   float64
}

// explore visits the waiting states, lowest priority first.
//
// Invariant: each solution not yet found extends exactly one waiting state.
func (s *search) explore(priority func(*partial) float64) {
	waiting := &frontier{new(partial)}
	for waiting.Len() > 0 && !s.over() {
		current := heap.Pop(waiting).(*partial)
		s.moveTo(current)
		if s.solved() {
			continue
		}
		x, born := s.chooseVar(), 0
		for _, v := range s.orderValues(x) {
			s.assign(x, v)
			if s.consistent(x) {
				child := s.childOf(current, born)
				child.priority, born = priority(child), born+1
				heap.Push(waiting, child)
			}
			s.unassign(x)
		}
		s.noteFrontier(waiting.Len())
	}
}

// childOf returns the current node as a state, given its number of elder siblings.
func (s *search) childOf(parent *partial, elder int) *partial {
	n := s.path[len(s.path)-1]
	return &partial{parent: parent, node: n, value: s.values[n.x], depth: len(s.path), departures: parent.departures + min(elder, 1)}
}

// moveTo makes t the current node.
func (s *search) moveTo(t *partial) {
	for _, n := range s.path {
		s.values[n.x] = Unassigned
	}
	s.path = slices.Grow(s.path[:0], t.depth)[:t.depth]
	for ; t.parent != nil; t = t.parent {
		s.path[t.depth-1], s.values[t.x] = t.node, t.value
	}
}

func (s *search) noteFrontier(size int) {
	s.stats.Frontier = max(s.stats.Frontier, int64(size))
	if size > maxFrontier {
		s.enough = true
		s.err = fmt.Errorf("more than %d states are waiting; a depth-first search needs far less memory", maxFrontier)
	}
}

// A frontier is a heap of states. Among equals, the oldest comes first.
type frontier []*partial

func (f frontier) Len() int      { return len(f) }
func (f frontier) Swap(i, j int) { f[i], f[j] = f[j], f[i] }
func (f frontier) Less(i, j int) bool {
	return f[i].priority < f[j].priority || f[i].priority == f[j].priority && f[i].step < f[j].step
}
func (f *frontier) Push(t any) { *f = append(*f, t.(*partial)) }
func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
