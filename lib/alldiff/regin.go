package alldiff

import (
	"slices"

	"github.com/cahier-go/cahier/lib/model"
)

// prune removes the edges that belong to no matching of all the variables,
// given one such matching. That is domain consistency, in O(m).
//
// Draw an arrow from x to y if x could take the value of y. Then x can have that
// value exactly if y can make way: either a chain of arrows leads from y to a
// variable with a free value, or one leads back to x, whose value has just
// become free. In the second case x and y lie in one strong component.
func (g *valueGraph) prune(remove func(x, value int) bool) bool {
	g.findComponents()
	for x := range g.mate {
		candidates := g.neighbours(x)
		if g.roomy(x) {
			candidates = g.needed
		}
		for _, v := range candidates {
			g.Steps++
			y := g.owner[v]
			if y != none && !g.loose[y] && g.component[y] != g.component[x] && !remove(x, g.values[v]) {
				return false
			}
		}
	}
	return true
}

// components is the state of Tarjan's search of the arrows between variables.
type components struct {
	component []int  // by variable: the first of its component to be visited, or none
	loose     []bool // by variable: arrows lead from it to a free value
	needed    []int  // the values of the other variables, component by component
	visited   []int  // by variable: the time of its visit, from 1
	stack     []int
	clock     int
}

func (g *valueGraph) findComponents() {
	n := len(g.mate)
	g.component, g.loose, g.visited = filled(g.component, n, none), filled(g.loose, n, false), filled(g.visited, n, 0)
	g.needed, g.clock = g.needed[:0], 0
	for x := range n {
		if g.visited[x] == 0 && !g.roomy(x) {
			g.visit(x)
		}
	}
}

// visit returns the earliest time of an unfinished variable that x leads to.
func (g *valueGraph) visit(x int) int {
	g.clock++
	g.visited[x] = g.clock
	earliest, bottom := g.clock, len(g.stack)
	g.stack = append(g.stack, x)
	for _, v := range g.neighbours(x) {
		g.Steps++
		y := g.owner[v]
		switch {
		case y == none:
		case g.visited[y] == 0:
			earliest = min(earliest, g.visit(y))
		case g.component[y] == none:
			earliest = min(earliest, g.visited[y])
		}
		g.loose[x] = g.loose[x] || y == none || g.loose[y]
	}
	if earliest == g.visited[x] { // x was the first of its component, and has heard from all of it
		for _, y := range g.stack[bottom:] {
			g.component[y], g.loose[y] = x, g.loose[x]
			if !g.loose[x] {
				g.needed = append(g.needed, g.mate[y])
			}
		}
		g.stack = g.stack[:bottom]
	}
	return earliest
}

// blocks returns the components that are not loose, each after those it leads to.
func (g *valueGraph) blocks() []HallSet {
	var blocks []HallSet
	for rest := g.needed; len(rest) > 0; {
		var vars, values []int
		for first := g.owner[rest[0]]; len(rest) > 0 && g.component[g.owner[rest[0]]] == first; rest = rest[1:] {
			vars, values = append(vars, g.owner[rest[0]]), append(values, g.values[rest[0]])
		}
		slices.Sort(vars)
		blocks = append(blocks, HallSet{vars, model.Values(values...)})
	}
	return blocks
}
