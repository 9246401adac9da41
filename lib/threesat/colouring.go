package threesat

import (
	"slices"
	"strconv"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/graph"
)

// Colouring returns a 3-SAT formula that has a model exactly if g can be coloured
// with three colours. Variable 3v+c says that vertex v may take colour c, from 1;
// those of vertex 4 are named r4, g4 and b4. Each vertex has at least one colour,
// and neighbours have none in common.
func Colouring(g *graph.Undirected) boolean.Formula {
	var f boolean.Formula
	has := func(v, colour int) boolean.Lit { return boolean.Lit(3*v + colour) }
	for v := range g.Len() {
		for _, colour := range []string{"r", "g", "b"} {
			f.NewVar(colour + strconv.Itoa(v))
		}
		f.Add(has(v, 1), has(v, 2), has(v, 3))
	}
	for edge := range g.Edges() {
		for colour := 1; colour <= 3; colour++ {
			f.Add(-has(edge.U, colour), -has(edge.V, colour))
		}
	}
	return f
}

// Colours returns the first colour of each vertex in a model of [Colouring]: 1, 2
// or 3, as in package puzzle. It is 0 for a vertex that has none.
func Colours(model boolean.Assignment) []int {
	colours := make([]int, model.Vars()/3)
	for v := range colours {
		colours[v] = slices.Index(model[3*v+1:3*v+4], true) + 1
	}
	return colours
}
