package alldiff

import (
	"slices"

	"github.com/cahier-go/cahier/lib/model"
)

const none = -1

// A valueGraph joins each variable to the values of its domain. Values are
// numbered from 0 in the order in which they are met.
//
// A variable with more values than there are variables is roomy: whatever the
// others take, it has a value left. It is given no edges, so that a wide domain
// costs nothing, and only loses the values that the others cannot do without.
type valueGraph struct {
	*effort
	first  []int // the edges of x are edges[first[x]:first[x+1]]
	edges  []int
	values []int // by number
	mate   []int // by variable: the number of its value in the matching, or none
	owner  []int // by value: its variable in the matching, or none

	liked  []int       // by variable: the value that it last had, to try first
	dense  []int       // from value − least value to number, if values are close together
	sparse map[int]int // from value to number, if not
	layer  []int       // by variable: its distance from an unmatched one, or none
	queue  []int

	components
}

// smallEnough domains always get their edges, so that small examples are shown whole.
const smallEnough = 64

func (g *valueGraph) neighbours(x int) []int { return g.edges[g.first[x]:g.first[x+1]] }

func (g *valueGraph) roomy(x int) bool { return g.first[x] == g.first[x+1] }

// load builds the graph for n domains, none empty, and keeps what it can of the
// last matching.
func (g *valueGraph) load(n int, size func(x int) int, appendValues func(values []int, x int) []int) {
	g.Sweeps++
	g.first, g.edges = append(g.first[:0], 0), g.edges[:0]
	for x := range n {
		if size(x) <= max(n, smallEnough) && !g.interrupted() {
			g.edges = appendValues(g.edges, x)
		}
		g.first = append(g.first, len(g.edges))
	}
	g.numberValues()
	g.mate, g.owner = filled(g.mate, n, none), filled(g.owner, len(g.values), none)
	for x, value := range g.liked {
		for _, v := range g.neighbours(x) {
			if g.values[v] == value && g.owner[v] == none {
				g.mate[x], g.owner[v] = v, x
			}
		}
	}
}

// numberValues replaces each value in g.edges by its number.
func (g *valueGraph) numberValues() {
	g.values = g.values[:0]
	if len(g.edges) == 0 {
		return
	}
	g.Steps += int64(len(g.edges))
	least := slices.Min(g.edges)
	if width := slices.Max(g.edges) - least + 1; width <= 4*len(g.edges)+smallEnough {
		g.dense = filled(g.dense, width, none)
		for i, value := range g.edges {
			if g.dense[value-least] == none {
				g.dense[value-least], g.values = len(g.values), append(g.values, value)
			}
			g.edges[i] = g.dense[value-least]
		}
		return
	}
	if g.sparse == nil {
		g.sparse = map[int]int{}
	}
	clear(g.sparse)
	for i, value := range g.edges {
		if _, known := g.sparse[value]; !known {
			g.sparse[value] = len(g.values)
			g.values = append(g.values, value)
		}
		g.edges[i] = g.sparse[value]
	}
}

// match enlarges the matching until it covers every variable that has edges, and
// reports whether it could. This is Hopcroft and Karp's method: each phase costs
// O(m) and follows many shortest augmenting paths, and there are O(√n) phases.
func (g *valueGraph) match() bool {
	for !g.stopped {
		unmatched, distance := g.measure()
		if distance == none {
			g.remember()
			return unmatched == 0
		}
		for _, x := range g.queue[:unmatched] {
			if !g.interrupted() && g.augment(x, distance) {
				g.trace.Record(func() Step { return Step{Var: x, Matching: g.pairs()} })
			}
		}
	}
	return false
}

// measure searches breadth first from the unmatched variables, which it puts at
// the head of the queue. One variable leads to another if it could take the
// other's value. The distance is that of the nearest variable with a free value.
func (g *valueGraph) measure() (unmatched, distance int) {
	g.layer, g.queue = filled(g.layer, len(g.mate), none), g.queue[:0]
	for x, v := range g.mate {
		if v == none && !g.roomy(x) {
			g.layer[x], g.queue = 0, append(g.queue, x)
		}
	}
	unmatched = len(g.queue)
	for i := 0; i < len(g.queue); i++ {
		x := g.queue[i]
		for _, v := range g.neighbours(x) {
			g.Steps++
			if y := g.owner[v]; y == none {
				return unmatched, g.layer[x]
			} else if g.layer[y] == none {
				g.layer[y], g.queue = g.layer[x]+1, append(g.queue, y)
			}
		}
	}
	return unmatched, none
}

// augment gives x a new value: a free one, or that of a variable in the next
// layer that can itself be given a new one.
func (g *valueGraph) augment(x, distance int) bool {
	layer := g.layer[x]
	g.layer[x] = none // a variable is visited once a phase
	for _, v := range g.neighbours(x) {
		g.Steps++
		if y := g.owner[v]; y == none || layer < distance && g.layer[y] == layer+1 && g.augment(y, distance) {
			g.mate[x], g.owner[v] = v, x
			return true
		}
	}
	return false
}

func (g *valueGraph) remember() {
	g.liked = filled(g.liked, len(g.mate), 0)
	for x, v := range g.mate {
		if v != none {
			g.liked[x] = g.values[v]
		}
	}
}

// crowd returns, after match has failed, the variables that its last search
// reached. Their values are all taken, by themselves, and yet some have none:
// they break Hall's condition.
func (g *valueGraph) crowd() []int { return slices.Clone(g.queue) }

func (g *valueGraph) pairs() map[int]int {
	pairs := map[int]int{}
	for x, v := range g.mate {
		if v != none {
			pairs[x] = g.values[v]
		}
	}
	return pairs
}

// solution completes the matching with a value for each roomy variable.
func (g *valueGraph) solution(domains []model.Domain) []int {
	solution := make([]int, len(domains))
	skip := map[int]int{} // from a taken value to a greater one, with none free between
	for x, value := range g.pairs() {
		solution[x], skip[value] = value, value+1
	}
	firstFree := func(v int) int {
		for next, taken := skip[v]; taken; next, taken = skip[v] {
			if after, alsoTaken := skip[next]; alsoTaken {
				skip[v] = after
			}
			v = skip[v]
		}
		return v
	}
	for x, d := range domains {
		if !g.roomy(x) {
			continue
		}
		for _, span := range d.Intervals() {
			if v := firstFree(span.Min); v <= span.Max {
				solution[x], skip[v] = v, v+1
				break
			}
		}
	}
	return solution
}
