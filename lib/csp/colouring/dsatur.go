package colouring

import (
	"slices"

	"github.com/cahier-go/cahier/lib/graph"
	"github.com/cahier-go/cahier/lib/solver"
)

// dsatur is Brélaz's exact search: forward checking that takes the vertex with
// fewest colours left, and among those the one with most free neighbours. Of
// the colours not used yet it tries only one, since they are all alike. It
// keeps its own stack, so that it can pause and go on.
type dsatur struct {
	*search
	g      *graph.Undirected
	k      int
	colour []int   // from 0; -1 for a free vertex
	seen   []int32 // seen[v*k+c] counts the neighbours that had colour c while v was free
	// urgency is the number of colours that a free vertex sees, times perColour,
	// plus the number of its free neighbours.
	urgency []int64
	free    []int
	stack   []choice
	used    int // the colours from 0 to used-1 are in use
}

const perColour = 1 << 32

type choice struct{ vertex, nextColour, usedBefore int }

// newDSatur starts from a clique of at most k vertices, whose colours might as
// well be fixed.
func newDSatur(s *search, g *graph.Undirected, k int, clique []int) *dsatur {
	n := g.Len()
	d := &dsatur{search: s, g: g, k: k, colour: slices.Repeat([]int{-1}, n), seen: make([]int32, n*k), urgency: make([]int64, n), used: len(clique)}
	for v := range n {
		d.urgency[v] = int64(g.Degree(v))
	}
	for c, v := range clique {
		d.paint(v, c)
	}
	for v, c := range d.colour {
		if c < 0 {
			d.free = append(d.free, v)
		}
	}
	d.descend()
	return d
}

// run goes on for about budget nodes. With Sat, d.colour is a colouring.
func (d *dsatur) run(budget int64) solver.Status {
	for ; budget > 0 && !d.watch.Stopped(); budget-- {
		if len(d.stack) == 0 {
			return solver.Sat // nothing was left to colour
		}
		top := &d.stack[len(d.stack)-1]
		v, limit := top.vertex, min(top.usedBefore+1, d.k)
		if d.colour[v] >= 0 {
			d.erase(v)
		}
		for top.nextColour < limit && d.seen[v*d.k+top.nextColour] > 0 {
			top.nextColour++
		}
		if top.nextColour == limit {
			if d.free, d.stack = append(d.free, v), d.stack[:len(d.stack)-1]; len(d.stack) == 0 {
				return solver.Unsat
			}
			continue
		}
		d.result.Stats.Nodes++
		d.paint(v, top.nextColour)
		top.nextColour++
		if d.used = max(top.usedBefore, top.nextColour); len(d.free) == 0 {
			return solver.Sat
		}
		d.descend()
	}
	return solver.Unknown
}

// descend moves the most urgent free vertex to the stack.
func (d *dsatur) descend() {
	best, most := -1, int64(-1)
	for i, v := range d.free {
		if d.urgency[v] > most {
			best, most = i, d.urgency[v]
		}
	}
	if best >= 0 {
		d.stack = append(d.stack, choice{vertex: d.free[best], usedBefore: d.used})
		d.free[best], d.free = d.free[len(d.free)-1], d.free[:len(d.free)-1]
	}
}

func (d *dsatur) paint(v, c int) {
	d.colour[v] = c
	for _, u := range d.g.Neighbours(v) {
		if d.colour[u] < 0 {
			if d.urgency[u]--; d.seen[u*d.k+c] == 0 {
				d.urgency[u] += perColour
			}
			d.seen[u*d.k+c]++
		}
	}
}

// erase undoes the latest paint, which was of v.
func (d *dsatur) erase(v int) {
	c := d.colour[v]
	for _, u := range d.g.Neighbours(v) {
		if d.colour[u] < 0 {
			d.seen[u*d.k+c]--
			if d.urgency[u]++; d.seen[u*d.k+c] == 0 {
				d.urgency[u] -= perColour
			}
		}
	}
	d.colour[v] = -1
}
