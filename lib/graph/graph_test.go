package graph_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/graph"
	"github.com/cahier-go/cahier/lib/solver"
)

func seededEdges(seed uint64) (n int, edges []graph.Edge) {
	r := solver.Rand(seed)
	n = 1 + r.IntN(9)
	for range r.IntN(2 * n) {
		edges = append(edges, graph.Edge{U: r.IntN(n), V: r.IntN(n)})
	}
	return n, edges
}

// hops is Floyd and Warshall's table of distances, with n for "no path".
func hops(n int, edges []graph.Edge) [][]int {
	d := make([][]int, n)
	for v := range d {
		d[v] = slices.Repeat([]int{n}, n)
		d[v][v] = 0
	}
	for _, e := range edges {
		d[e.U][e.V] = min(d[e.U][e.V], 1)
	}
	for via := range n {
		for u := range n {
			for v := range n {
				d[u][v] = min(d[u][v], d[u][via]+d[via][v])
			}
		}
	}
	return d
}

func TestDirectedAgreesWithTheTableOfDistances(t *testing.T) {
	for seed := range uint64(300) {
		n, edges := seededEdges(seed)
		g, d := graph.NewDirected(n, edges...), hops(n, edges)
		component, count := g.StrongComponents(t.Context())
		require.Equal(t, count, slices.Max(component)+1)
		for u := range n {
			for v := range n {
				require.Equal(t, d[u][v] < n && d[v][u] < n, component[u] == component[v])
				require.Equal(t, d[u][v] < n, g.Reachable(u)[v])
				require.Equal(t, d[u][v] < n, g.Reverse().Reachable(v)[u])
				require.Len(t, g.Path(t.Context(), u, v), (d[u][v]+1)%(n+1))
				require.True(t, d[u][v] == n || component[u] >= component[v])
			}
		}
	}
}

func TestStrongComponentsOfALongCycle(t *testing.T) {
	const n = 500_000
	g := graph.NewDirected(n)
	for v := range n {
		g.AddEdge(v, (v+1)%n)
	}
	_, count := g.StrongComponents(t.Context())
	assert.Equal(t, 1, count)
}

func TestSearchesStopWithTheirContext(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	g := graph.NewDirected(2, graph.Edge{U: 0, V: 1})
	component, _ := g.StrongComponents(stopped)
	assert.Nil(t, component)
	assert.Nil(t, g.Path(stopped, 0, 1))
}

func TestUndirectedIsTheSameHoweverItIsBuilt(t *testing.T) {
	for seed := range uint64(300) {
		n, edges := seededEdges(seed)
		whole, stepwise, both := graph.NewUndirected(n, edges...), graph.NewUndirected(n), slices.Clone(edges)
		for _, e := range edges {
			stepwise.AddEdge(e.U, e.V)
			both = append(both, graph.Edge{U: e.V, V: e.U})
		}
		require.Equal(t, slices.Collect(whole.Edges()), slices.Collect(stepwise.Edges()))
		require.Len(t, slices.Collect(whole.Edges()), whole.NumEdges())
		d := hops(n, both)
		for _, component := range whole.Components() {
			for v := range n {
				require.Equal(t, d[component[0]][v] < n, slices.Contains(component, v))
				require.Equal(t, d[component[0]][v] == 1, stepwise.HasEdge(v, component[0]))
			}
		}
	}
}

func ExampleDirected_StrongComponents() {
	g := graph.NewDirected(3, graph.Edge{U: 0, V: 1}, graph.Edge{U: 1, V: 0}, graph.Edge{U: 1, V: 2})
	fmt.Println(g.StrongComponents(context.Background()))
	// Output: [1 1 0] 2
}

func ExampleUndirected_IsForest() {
	g := graph.NewUndirected(3, graph.Edge{U: 0, V: 1}, graph.Edge{U: 1, V: 2})
	fmt.Println(g.IsForest())
	g.AddEdge(2, 0)
	fmt.Println(g.IsForest())
	// Output:
	// true
	// false
}
