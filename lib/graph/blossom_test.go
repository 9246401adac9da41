package graph_test

import (
	"fmt"
	"math/bits"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/graph"
	"github.com/cahier-go/cahier/lib/solver"
)

// heaviestBySubsets matches the first vertex of each subset in every way.
func heaviestBySubsets(g *graph.Undirected, weight func(graph.Edge) int64) int64 {
	best := make([]int64, 1<<g.Len())
	for set := 1; set < len(best); set++ {
		u, rest := bits.TrailingZeros(uint(set)), set&(set-1)
		best[set] = best[rest]
		for _, v := range g.Neighbours(u) {
			if rest>>v&1 == 1 {
				best[set] = max(best[set], weight(graph.Edge{U: u, V: v})+best[rest&^(1<<v)])
			}
		}
	}
	return best[len(best)-1]
}

func TestMatchingsOfGraphsWithOddCycles(t *testing.T) {
	rng := solver.Rand(1)
	for round := range 12_000 {
		n, weights := 1+rng.IntN(13), map[graph.Edge]int64{}
		g := graph.NewUndirected(n)
		for range rng.IntN(4 * n) {
			g.AddEdge(rng.IntN(n), rng.IntN(n))
		}
		for e := range g.Edges() {
			weights[e] = []int64{1, rng.Int64N(5), 20 + rng.Int64N(10), rng.Int64N(1 << 60)}[round%4]
		}
		weight := func(e graph.Edge) int64 { return weights[e] }
		matching := g.HeaviestMatching(weight)
		if round%4 == 0 {
			matching = g.MaximumMatching()
		}
		total, ends := int64(0), map[int]bool{}
		for _, e := range matching {
			require.True(t, g.HasEdge(e.U, e.V))
			total, ends[e.U], ends[e.V] = total+weight(e), true, true
		}
		require.Len(t, ends, 2*len(matching))
		require.Equal(t, heaviestBySubsets(g, weight), total, "%v", weights)
	}
}

func ExampleUndirected_MaximumMatching() {
	triangleWithTail := graph.NewUndirected(4, graph.Edge{U: 0, V: 1}, graph.Edge{U: 1, V: 2}, graph.Edge{U: 0, V: 2}, graph.Edge{U: 0, V: 3})
	fmt.Println(triangleWithTail.MaximumMatching())
	// Output: [{0 3} {1 2}]
}
