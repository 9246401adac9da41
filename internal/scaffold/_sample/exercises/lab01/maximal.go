// Package lab01 holds the public checks of chapter 1. Students can read them.
package lab01

import (
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/graph"
	"github.com/cahier-go/cahier/lib/puzzle"
)

// MaximalSet checks the exercise maximal-set.
var MaximalSet = check.New(
	check.Cases("cycles", testMaximalSet, cycle(4), cycle(7)),
	check.Random("random graphs", testMaximalSet, randomGraph, 1, 9).Worth(2),
)

// testMaximalSet verifies the definition, so that every right answer passes.
func testMaximalSet(t *check.T, maximalSet func(g *graph.Undirected) []int, g *graph.Undirected) {
	set := maximalSet(g)
	colours := make([]int, g.Len())
	for _, v := range set {
		if v < 0 || v >= g.Len() || colours[v] != 0 {
			t.Expected("distinct vertices from 0 to %d", g.Len()-1)
		}
		colours[v] = 1
	}
	t.Draw(puzzle.Colouring{Graph: g, Colours: colours})
	for v := range g.Len() {
		i := slices.IndexFunc(g.Neighbours(v), func(w int) bool { return colours[w] != 0 })
		if i >= 0 && colours[v] != 0 {
			t.Expected("an independent set, but %d and %d are neighbours", v, g.Neighbours(v)[i])
		}
		if i < 0 && colours[v] == 0 {
			t.Expected("a maximal set, but %d can be added", v)
		}
	}
}

func cycle(n int) *graph.Undirected {
	g := graph.NewUndirected(n)
	for v := range n {
		g.AddEdge(v, (v+1)%n)
	}
	return g
}

func randomGraph(r *rand.Rand, n int) *graph.Undirected {
	g := graph.NewUndirected(n)
	for v := range n {
		for w := range v {
			if r.IntN(3) == 0 {
				g.AddEdge(v, w)
			}
		}
	}
	return g
}
