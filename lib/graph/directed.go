package graph

import (
	"context"
	"iter"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// A Directed graph may have loops and parallel edges.
type Directed struct {
	successors [][]int
	edges      int
}

// NewDirected returns a graph with n vertices and the given edges.
func NewDirected(n int, edges ...Edge) *Directed {
	g := &Directed{successors: make([][]int, n)}
	for _, e := range edges {
		g.AddEdge(e.U, e.V)
	}
	return g
}

// AddEdge adds an edge from u to v, in constant time.
func (g *Directed) AddEdge(u, v int) {
	_ = g.successors[v] // a bad vertex should panic here, not in a later search
	g.successors[u] = append(g.successors[u], v)
	g.edges++
}

// Len returns the number of vertices.
func (g *Directed) Len() int { return len(g.successors) }

// NumEdges returns the number of edges.
func (g *Directed) NumEdges() int { return g.edges }

// Successors returns the ends of the edges from u, in the order of their
// addition. The caller must not change the slice.
func (g *Directed) Successors(u int) []int { return slices.Clip(g.successors[u]) }

// Edges yields the edges from vertex 0, then those from vertex 1, and so on.
func (g *Directed) Edges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for u, list := range g.successors {
			for _, v := range list {
				if !yield(Edge{u, v}) {
					return
				}
			}
		}
	}
}

// Reverse returns a copy of g with every edge turned round.
func (g *Directed) Reverse() *Directed {
	reverse := NewDirected(g.Len())
	for e := range g.Edges() {
		reverse.AddEdge(e.V, e.U)
	}
	return reverse
}

// Reachable marks the vertices to which a path leads from one of the sources.
func (g *Directed) Reachable(sources ...int) []bool {
	seen := make([]bool, g.Len())
	for stack := slices.Clone(sources); len(stack) > 0; {
		u := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !seen[u] {
			seen[u] = true
			stack = append(stack, g.successors[u]...)
		}
	}
	return seen
}

// Path returns the vertices of a path with fewest edges, both ends included,
// or nil if there is none, or if ctx ends first.
func (g *Directed) Path(ctx context.Context, from, to int) []int {
	watch := solver.NewWatch(ctx, nil)
	parent := slices.Repeat([]int{-1}, g.Len())
	parent[from] = from
	for queue := []int{from}; len(queue) > 0 && parent[to] < 0; queue = queue[1:] {
		if watch.Stopped() {
			return nil
		}
		for _, v := range g.successors[queue[0]] {
			if parent[v] < 0 {
				parent[v] = queue[0]
				queue = append(queue, v)
			}
		}
	}
	if parent[to] < 0 {
		return nil
	}
	path := []int{to}
	for v := to; v != from; v = parent[v] {
		path = append(path, parent[v])
	}
	slices.Reverse(path)
	return path
}

// StrongComponents numbers the strongly connected components from 0 to count-1
// and returns each vertex's. The numbers are in reverse topological order: an
// edge from u to v has component[u] >= component[v].
//
// This is Tarjan's algorithm, in linear time. It keeps its own stack, so a
// path of any length is safe. If ctx ends first, component is nil.
func (g *Directed) StrongComponents(ctx context.Context) (component []int, count int) {
	type visit struct{ vertex, nextEdge int }
	var (
		path  []visit                // the depth-first search's current path
		open  []int                  // visited vertices that have no component yet
		order = make([]int, g.Len()) // when each vertex was visited, from 1
		low   = make([]int, g.Len()) // the earliest open vertex that it is known to reach
		clock int
	)
	component = slices.Repeat([]int{-1}, g.Len())
	enter := func(v int) {
		clock++
		order[v], low[v] = clock, clock
		path, open = append(path, visit{vertex: v}), append(open, v)
	}
	watch := solver.NewWatch(ctx, nil)
	for root := range g.successors {
		if order[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			if watch.Stopped() {
				return nil, 0
			}
			top := &path[len(path)-1]
			u := top.vertex
			if top.nextEdge < len(g.successors[u]) {
				v := g.successors[u][top.nextEdge]
				if order[v] == 0 {
					enter(v) // this edge is looked at again on the way back
					continue
				}
				if component[v] < 0 {
					low[u] = min(low[u], low[v])
				}
				top.nextEdge++
				continue
			}
			path = path[:len(path)-1]
			if low[u] == order[u] { // u and the open vertices after it are a component
				for component[u] < 0 {
					component[open[len(open)-1]] = count
					open = open[:len(open)-1]
				}
				count++
			}
		}
	}
	return component, count
}
