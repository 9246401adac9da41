package colouring

import (
	"math/bits"
	"slices"
)

// cliqueBudget bounds the work spent on cliques, in words of bit sets. It is
// ample for sparse graphs; in dense ones the largest clique is a weak bound.
const cliqueBudget = 1 << 25

// findClique looks for a large clique. Each clique has a first vertex in order,
// and lies among that vertex's later neighbours, of which peeling leaves few.
func (s *search) findClique(order []int) {
	g, later := s.graph, make([]bool, s.graph.Len())
	place := slices.Repeat([]int{-1}, g.Len())
	c := &cliqueSearch{search: s, budget: cliqueBudget}
	for _, v := range slices.Backward(order) {
		if len(s.result.Clique) == s.result.Colours || c.spent() {
			break
		}
		later[v], c.vertices = true, c.vertices[:0]
		for _, u := range g.Neighbours(v) {
			if later[u] {
				c.vertices = append(c.vertices, u)
			}
		}
		if len(c.vertices) < len(s.result.Clique) {
			continue
		}
		for i, u := range c.vertices {
			place[u] = i
		}
		words := (len(c.vertices) + 63) / 64
		all := make([]uint64, words)
		c.joined = c.joined[:0]
		for i, u := range c.vertices {
			all[i/64] |= 1 << (i % 64)
			c.joined = append(c.joined, make([]uint64, words))
			for _, w := range g.Neighbours(u) {
				if j := place[w]; j >= 0 {
					c.joined[i][j/64] |= 1 << (j % 64)
				}
			}
		}
		for _, u := range c.vertices {
			place[u] = -1
		}
		c.grow([]int{v}, all)
	}
	slices.Sort(s.result.Clique)
}

// A cliqueSearch is a branch and bound among the neighbours of one vertex.
type cliqueSearch struct {
	*search
	vertices []int      // the vertex that each bit stands for
	joined   [][]uint64 // their neighbours among themselves
	budget   int
}

func (c *cliqueSearch) spent() bool { return c.budget < 0 || c.watch.Stopped() }

// grow extends a clique with candidates, each of which is joined to all of it.
func (c *cliqueSearch) grow(clique []int, candidates []uint64) {
	r := &c.result
	r.Stats.Nodes++
	if len(clique) > len(r.Clique) {
		r.Clique, r.Bound = slices.Clone(clique), len(clique)
	}
	// A clique has at most one vertex of each class of a greedy colouring.
	var order, class []int
	rest, free := slices.Clone(candidates), make([]uint64, len(candidates))
	for k := 1; slices.ContainsFunc(rest, func(word uint64) bool { return word != 0 }); k++ {
		copy(free, rest)
		for w := range free {
			for free[w] != 0 {
				i := 64*w + bits.TrailingZeros64(free[w])
				order, class = append(order, i), append(class, k)
				rest[w] &^= 1 << (i % 64)
				free[w] &= rest[w]
				for j, word := range c.joined[i] {
					free[j] &^= word
				}
			}
		}
	}
	c.budget -= (len(order) + 8) * (len(candidates) + 2)
	for n, i := range slices.Backward(order) {
		if len(clique)+class[n] <= len(r.Clique) || c.spent() {
			return
		}
		for j, word := range c.joined[i] {
			free[j] = candidates[j] & word
		}
		c.grow(append(clique, c.vertices[i]), free)
		candidates[i/64] &^= 1 << (i % 64)
	}
}
