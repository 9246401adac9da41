package threesat

import (
	"slices"
	"strconv"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/graph"
)

// Colouring returns a 3-SAT formula whose models are the ways to colour g with
// three colours. Variable 3v+c+1 says that vertex v has colour c; those of vertex
// 4 are named r4, g4 and b4.
func Colouring(g *graph.Undirected) boolean.Formula {
	var f boolean.Formula
	has := func(v, colour int) boolean.Lit { return boolean.Lit(3*v + colour + 1) }
	for v := range g.Len() {
		for _, colour := range []string{"r", "g", "b"} {
			f.NewVar(colour + strconv.Itoa(v))
		}
		f.Add(has(v, 0), has(v, 1), has(v, 2))
		f.Add(-has(v, 0), -has(v, 1))
		f.Add(-has(v, 0), -has(v, 2))
		f.Add(-has(v, 1), -has(v, 2))
	}
	for edge := range g.Edges() {
		for colour := range 3 {
			f.Add(-has(edge.U, colour), -has(edge.V, colour))
		}
	}
	return f
}

// Colours returns the colour, 0, 1 or 2, of each vertex in a model of [Colouring].
func Colours(model boolean.Assignment) []int {
	colours := make([]int, model.Vars()/3)
	for v := range colours {
		colours[v] = slices.Index(model[3*v+1:3*v+4], true)
	}
	return colours
}
