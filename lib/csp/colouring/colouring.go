// Package colouring finds the chromatic number of a graph: the fewest colours
// with which no edge joins two vertices of one colour.
//
// It is the tuned counterpart of csp.Colouring. A clique gives a lower bound,
// and a greedy colouring an upper one. Then, for one colour fewer than the best
// so far, an exact search and a tabu search take turns with growing budgets:
// the first can prove that there is no such colouring, and the second often
// finds one sooner.
package colouring

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/lib/graph"
	"github.com/cahier-go/cahier/lib/puzzle"
	"github.com/cahier-go/cahier/lib/solver"
)

// Options steer the search.
type Options struct {
	// Enough, if positive, asks only whether so many colours will do. The status
	// is then Sat, Unsat or Unknown.
	Enough int
	NoTabu bool // use the exact search alone
	Seed   uint64
}

// A Result holds the best colouring that was found, and a lower bound.
type Result struct {
	Status    solver.Status // Optimal or Feasible; but see Options.Enough
	Colouring puzzle.Colouring
	Colours   int   // the number that it uses
	Bound     int   // no colouring uses fewer
	Clique    []int // vertices that are all joined, which proves that many colours necessary
	Stats     Stats
}

func (r Result) String() string {
	return fmt.Sprintf("%v: %d colours, and at least %d are needed", r.Status, r.Colours, r.Bound)
}

// Stats measure the effort.
type Stats struct {
	Nodes int64 // of the exact searches, for cliques and for colourings
	Moves int64 // of the tabu search
}

// Counts lists the measures.
func (s Stats) Counts() []solver.Count {
	return []solver.Count{{Name: "nodes", Value: s.Nodes}, {Name: "moves", Value: s.Moves}}
}

// maxTable bounds vertices × colours, the size of the searches' tables.
const maxTable = 1 << 26

type search struct {
	graph  *graph.Undirected
	opts   Options
	watch  *solver.Watch
	rand   *rand.Rand
	result Result
}

// Solve colours g with as few colours as it can.
func Solve(ctx context.Context, g *graph.Undirected, opts Options) (Result, error) {
	if g == nil {
		return Result{}, errors.New("the graph is nil")
	}
	s := &search{graph: g, opts: opts, rand: solver.Rand(opts.Seed)}
	r := &s.result
	s.watch = solver.NewWatch(ctx, func() solver.Progress {
		return solver.Progress{Counts: r.Stats.Counts(), Note: fmt.Sprintf("best %d, bound %d", r.Colours, r.Bound)}
	})
	order := peel(g, g.Len())
	colours := make([]int, g.Len())
	colourGreedily(g, colours, order)
	s.keep(colours)
	r.Bound = min(g.Len(), 1)
	s.findClique(order)
	for !s.settled() && !s.watch.Stopped() {
		k := r.Colours - 1
		if opts.Enough > 0 {
			k = opts.Enough
		}
		if err := s.decide(k); err != nil {
			return Result{}, err
		}
	}
	switch {
	case opts.Enough <= 0 && s.settled():
		r.Status = solver.Optimal
	case opts.Enough <= 0:
		r.Status = solver.Feasible
	case r.Colours <= opts.Enough:
		r.Status = solver.Sat
	case r.Bound > opts.Enough:
		r.Status = solver.Unsat
	}
	return *r, nil
}

func (s *search) settled() bool {
	r, enough := s.result, s.opts.Enough
	return r.Colours == r.Bound || enough > 0 && (r.Colours <= enough || r.Bound > enough)
}

// keep makes colours the best so far, renumbered from 1 without gaps.
func (s *search) keep(colours []int) {
	renumbered := map[int]int{}
	for v, c := range colours {
		if renumbered[c] == 0 {
			renumbered[c] = len(renumbered) + 1
		}
		colours[v] = renumbered[c]
	}
	s.result.Colouring, s.result.Colours = puzzle.Colouring{Graph: s.graph, Colours: colours}, len(renumbered)
}

// decide finds a colouring with k colours, or raises the bound above k, unless
// it is interrupted. A vertex with fewer than k neighbours can always be
// coloured last, so it searches only what is left once those are peeled off.
func (s *search) decide(k int) error {
	easy := peel(s.graph, k)
	core, vertexOf, indexOf := without(s.graph, easy)
	if int64(core.Len())*int64(k) > maxTable {
		return fmt.Errorf("%d vertices × %d colours is more than the limit of %d", core.Len(), k, maxTable)
	}
	var clique []int
	for _, v := range s.result.Clique {
		if indexOf[v] >= 0 {
			clique = append(clique, indexOf[v])
		}
	}
	start := make([]int, core.Len())
	for i, v := range vertexOf {
		start[i] = s.result.Colouring.Colours[v] - 1
	}
	exact, tabu := newDSatur(s, core, k, clique), newTabu(s, core, k, start)
	var found []int
	for budget := int64(256); found == nil; budget = min(2*budget, 1<<16) {
		switch status := exact.run(budget); {
		case status == solver.Unsat:
			s.result.Bound = k + 1
			return nil
		case status == solver.Sat:
			found = exact.colour
		case s.watch.Stopped():
			return nil
		case !s.opts.NoTabu && tabu.run(budget):
			found = tabu.colour
		}
	}
	colours := make([]int, s.graph.Len())
	for i, v := range vertexOf {
		colours[v] = found[i] + 1
	}
	colourGreedily(s.graph, colours, easy)
	s.keep(colours)
	return nil
}

// peel removes a vertex of least degree for as long as that degree is below k,
// and returns those vertices in the order of their removal.
func peel(g *graph.Undirected, k int) (order []int) {
	degree, removed := make([]int, g.Len()), make([]bool, g.Len())
	buckets := make([][]int, g.Len()) // by degree; an entry is stale once its vertex's has fallen
	for v := range degree {
		degree[v] = g.Degree(v)
		buckets[degree[v]] = append(buckets[degree[v]], v)
	}
	for d := 0; d < min(k, g.Len()); {
		last := len(buckets[d]) - 1
		if last < 0 {
			d++
			continue
		}
		v := buckets[d][last]
		if buckets[d] = buckets[d][:last]; removed[v] {
			continue
		}
		removed[v], order = true, append(order, v)
		for _, u := range g.Neighbours(v) {
			if !removed[u] {
				degree[u]--
				buckets[degree[u]] = append(buckets[degree[u]], u)
			}
		}
		d = max(d-1, 0)
	}
	return order
}

// colourGreedily gives each vertex of order, from the last to the first, the
// least colour that none of its neighbours has.
func colourGreedily(g *graph.Undirected, colours, order []int) {
	takenFor := slices.Repeat([]int{-1}, g.Len()+2) // by colour: the vertex that may not have it
	for _, v := range slices.Backward(order) {
		for _, u := range g.Neighbours(v) {
			takenFor[min(colours[u], g.Len()+1)] = v
		}
		for colours[v] = 1; takenFor[colours[v]] == v; {
			colours[v]++
		}
	}
}

// without returns g less some vertices, and the maps between the two numberings.
func without(g *graph.Undirected, removed []int) (rest *graph.Undirected, vertexOf, indexOf []int) {
	indexOf = make([]int, g.Len())
	for _, v := range removed {
		indexOf[v] = -1
	}
	for v := range indexOf {
		if indexOf[v] == 0 {
			indexOf[v], vertexOf = len(vertexOf), append(vertexOf, v)
		}
	}
	if len(removed) == 0 {
		return g, vertexOf, indexOf
	}
	var edges []graph.Edge
	for e := range g.Edges() {
		if indexOf[e.U] >= 0 && indexOf[e.V] >= 0 {
			edges = append(edges, graph.Edge{U: indexOf[e.U], V: indexOf[e.V]})
		}
	}
	return graph.NewUndirected(len(vertexOf), edges...), vertexOf, indexOf
}
