package colouring

import (
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/graph"
)

// tabu is a local search over assignments of k colours. A move recolours a
// vertex that is in conflict, as well as it can, and forbids the old colour for
// a while. Each edge has a weight, which grows while it is in conflict at a
// local minimum, so that the search does not circle round the same few edges.
type tabu struct {
	*search
	g      *graph.Undirected
	k      int
	colour []int     // from 0
	weight [][]int32 // parallel to each vertex's neighbours
	cost   []int64   // cost[v*k+c] is the weight of v's edges to vertices of colour c
	until  []int64   // until[v*k+c] is the move at which v may have colour c again
	bad    []int     // the vertices in conflict
	place  []int     // each vertex's index in bad, or -1
	moves  int64
}

// newTabu starts from a colouring, in which colours from k up are replaced.
func newTabu(s *search, g *graph.Undirected, k int, start []int) *tabu {
	n := g.Len()
	t := &tabu{search: s, g: g, k: k, colour: start, cost: make([]int64, n*k), until: make([]int64, n*k), place: slices.Repeat([]int{-1}, n)}
	for v := range n {
		if t.colour[v] >= k {
			t.colour[v] = s.rand.IntN(k)
		}
		t.weight = append(t.weight, slices.Repeat([]int32{1}, g.Degree(v)))
		for _, u := range g.Neighbours(v) {
			t.cost[u*k+t.colour[v]]++
		}
	}
	for v := range n {
		t.classify(v)
	}
	return t
}

// run makes up to budget moves, and reports whether t.colour is a colouring.
func (t *tabu) run(budget int64) bool {
	for ; len(t.bad) > 0 && budget > 0 && !t.watch.Stopped(); budget-- {
		t.moves++
		t.result.Stats.Moves++
		v, c, change := t.bestMove()
		if v >= 0 {
			t.until[v*t.k+t.colour[v]] = t.moves + int64(t.rand.IntN(10)+len(t.bad)*6/10+1)
			t.recolour(v, c)
		}
		if change > 0 && len(t.bad) > 0 && len(t.bad) <= fewConflicts {
			t.stress(t.bad[t.rand.IntN(len(t.bad))])
		}
	}
	return len(t.bad) == 0
}

// Far from a colouring, weights only blur the landscape.
const fewConflicts = 12

// bestMove returns an allowed move that lowers the cost most, drawn evenly
// among equals. The vertex is -1 if all are forbidden.
func (t *tabu) bestMove() (vertex, colour int, change int64) {
	vertex, change = -1, math.MaxInt64
	ties := 0
	for _, v := range t.bad {
		costs, own := t.cost[v*t.k:][:t.k], t.colour[v]
		for c, cost := range costs {
			delta := cost - costs[own]
			if delta > change || c == own || t.until[v*t.k+c] > t.moves && cost > 0 {
				continue
			}
			if delta < change {
				ties = 0
			}
			if ties++; ties == 1 || t.rand.IntN(ties) == 0 {
				vertex, colour, change = v, c, delta
			}
		}
	}
	return vertex, colour, change
}

func (t *tabu) recolour(v, c int) {
	old := t.colour[v]
	t.colour[v] = c
	for i, u := range t.g.Neighbours(v) {
		w := int64(t.weight[v][i])
		t.cost[u*t.k+old] -= w
		t.cost[u*t.k+c] += w
		if t.colour[u] == old || t.colour[u] == c {
			t.classify(u)
		}
	}
	t.classify(v)
}

// stress makes v's edges in conflict heavier.
func (t *tabu) stress(v int) {
	for i, u := range t.g.Neighbours(v) {
		if c := t.colour[v]; t.colour[u] == c && t.weight[v][i] < math.MaxInt32 {
			j, _ := slices.BinarySearch(t.g.Neighbours(u), v)
			t.weight[v][i]++
			t.weight[u][j]++
			t.cost[v*t.k+c]++
			t.cost[u*t.k+c]++
		}
	}
}

// classify keeps v in t.bad exactly while it is in conflict.
func (t *tabu) classify(v int) {
	switch inConflict, i := t.cost[v*t.k+t.colour[v]] > 0, t.place[v]; {
	case inConflict && i < 0:
		t.place[v], t.bad = len(t.bad), append(t.bad, v)
	case !inConflict && i >= 0:
		last := t.bad[len(t.bad)-1]
		t.bad[i], t.place[last] = last, i
		t.bad, t.place[v] = t.bad[:len(t.bad)-1], -1
	}
}
