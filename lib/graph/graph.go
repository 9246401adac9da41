// Package graph has the small graphs that the solvers share. Vertices are the
// numbers from 0 to Len()-1; naming any other vertex panics, as an index does.
package graph

import (
	"iter"
	"slices"
)

// An Edge joins two vertices. In a directed graph it leads from U to V.
type Edge struct{ U, V int }

// An Undirected graph has no loops and no parallel edges.
type Undirected struct {
	neighbours [][]int // each in increasing order
	edges      int
}

// NewUndirected returns a graph with n vertices and the given edges.
func NewUndirected(n int, edges ...Edge) *Undirected {
	g := &Undirected{neighbours: make([][]int, n)}
	for _, e := range edges {
		if e.U != e.V {
			g.neighbours[e.U] = append(g.neighbours[e.U], e.V)
			g.neighbours[e.V] = append(g.neighbours[e.V], e.U)
		}
	}
	for v, list := range g.neighbours {
		slices.Sort(list)
		g.neighbours[v] = slices.Compact(list)
		g.edges += len(g.neighbours[v])
	}
	g.edges /= 2
	return g
}

// AddEdge joins u and v, unless they are equal or joined already. It takes
// time in proportion to their degrees: give a large graph's edges to
// [NewUndirected] instead.
func (g *Undirected) AddEdge(u, v int) {
	i, joined := slices.BinarySearch(g.neighbours[u], v)
	j, _ := slices.BinarySearch(g.neighbours[v], u)
	if u != v && !joined {
		g.neighbours[u] = slices.Insert(g.neighbours[u], i, v)
		g.neighbours[v] = slices.Insert(g.neighbours[v], j, u)
		g.edges++
	}
}

// Len returns the number of vertices.
func (g *Undirected) Len() int { return len(g.neighbours) }

// NumEdges returns the number of edges.
func (g *Undirected) NumEdges() int { return g.edges }

// HasEdge reports whether u and v are joined.
func (g *Undirected) HasEdge(u, v int) bool {
	_, joined := slices.BinarySearch(g.neighbours[u], v)
	return joined
}

// Neighbours returns the vertices joined to v, in increasing order. The caller
// must not change the slice.
func (g *Undirected) Neighbours(v int) []int { return slices.Clip(g.neighbours[v]) }

// Degree returns the number of v's neighbours.
func (g *Undirected) Degree(v int) int { return len(g.neighbours[v]) }

// Edges yields each edge once, with U < V, in increasing order.
func (g *Undirected) Edges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for u, list := range g.neighbours {
			for _, v := range list {
				if u < v && !yield(Edge{u, v}) {
					return
				}
			}
		}
	}
}

// Components returns the connected components. Each lists its vertices in
// breadth-first order from the smallest.
func (g *Undirected) Components() [][]int {
	var components [][]int
	seen := make([]bool, g.Len())
	for root := range seen {
		if seen[root] {
			continue
		}
		seen[root] = true
		queue := []int{root}
		for i := 0; i < len(queue); i++ {
			for _, v := range g.neighbours[queue[i]] {
				if !seen[v] {
					seen[v] = true
					queue = append(queue, v)
				}
			}
		}
		components = append(components, queue)
	}
	return components
}

// IsForest reports whether g has no cycle.
func (g *Undirected) IsForest() bool { return g.edges == g.Len()-len(g.Components()) }
