package graph

import "slices"

// MaximumMatching returns as many edges as can be had with no two sharing a
// vertex. The graph may have odd cycles.
func (g *Undirected) MaximumMatching() []Edge {
	return g.HeaviestMatching(func(Edge) int64 { return 1 })
}

// HeaviestMatching returns a matching of the greatest total weight. Weights
// must be below 2⁶¹. Each edge, given or returned, has U < V.
//
// This is Edmonds' primal-dual algorithm, in a plain form that suits graphs of
// up to some hundreds of vertices. Each vertex has a price, and an edge is tight
// if its ends' prices add up to its weight. The matching grows along alternating
// paths of tight edges. When there is none, prices move until another edge is
// tight. Once the unmatched vertices cost nothing, the prices prove it heaviest.
func (g *Undirected) HeaviestMatching(weight func(Edge) int64) []Edge {
	m := matcher{mate: slices.Repeat([]int{-1}, g.Len())}
	for e := range g.Edges() {
		if w := weight(e); w > 0 {
			m.edges = append(m.edges, weighted{e, 2 * w}) // doubled, so that prices stay whole
			m.freePrice = max(m.freePrice, w)
		}
	}
	m.price = slices.Repeat([]int64{m.freePrice}, g.Len())
	for v := range g.Len() {
		m.top = append(m.top, &blossom{base: v, vertices: []int{v}})
	}
	for m.freePrice > 0 {
		m.pairUp()
		for m.augment() {
		}
		m.reprice()
	}
	var matching []Edge
	for u, v := range m.mate {
		if u < v {
			matching = append(matching, Edge{u, v})
		}
	}
	return matching
}

type weighted struct {
	Edge
	weight int64
}

// A blossom is a vertex, or an odd cycle of blossoms that is treated as one.
// All its vertices but the base are matched among themselves.
type blossom struct {
	base     int
	vertices []int
	petals   []*blossom // the cycle, from the one that holds the base
	links    []Edge     // links[i] leads from petals[i] to the next; the odd ones are matched
	price    int64      // half of it, to be exact

	side int64 // in the forest of alternating paths: outer, inner, or 0 if outside
	via  Edge  // from its parent in the forest; U is −1 at a root
}

// The sides are the signs by which the prices of blossoms move.
const outer, inner = +1, -1

type matcher struct {
	edges     []weighted
	mate      []int      // by vertex; −1 if it is free
	price     []int64    // by vertex
	freePrice int64      // the price of every free vertex, and the lowest
	top       []*blossom // by vertex: the largest blossom that holds it
}

func (m *matcher) slack(e weighted) int64 { return m.price[e.U] - e.weight + m.price[e.V] }

// pairUp matches the free vertices that a tight edge joins. Augment would too, but
// with a pass over the edges for each pair.
func (m *matcher) pairUp() {
	isAlone := func(v int) bool { return m.mate[v] < 0 && m.top[v].petals == nil }
	for _, e := range m.edges {
		if isAlone(e.U) && isAlone(e.V) && m.slack(e) == 0 {
			m.mate[e.U], m.mate[e.V] = e.V, e.U
		}
	}
}

// augment grows a tree of tight edges from every free vertex. If two trees
// meet, it enlarges the matching along the path between their roots.
func (m *matcher) augment() bool {
	for _, b := range m.top {
		if b.side, b.via = 0, (Edge{-1, -1}); m.mate[b.base] < 0 {
			b.side = outer
		}
	}
	for grown := true; grown; {
		grown = false
		for _, e := range m.edges {
			u, v := e.U, e.V
			if m.top[u].side != outer {
				u, v = v, u
			}
			from, to := m.top[u], m.top[v]
			if from == to || from.side != outer || to.side == inner || m.slack(e) > 0 {
				continue
			}
			grown = true
			if to.side == 0 {
				next := m.top[m.mate[to.base]]
				to.side, to.via = inner, Edge{u, v}
				next.side, next.via = outer, Edge{to.base, next.base}
			} else if left, right := m.fromRoot(from), m.fromRoot(to); left[0] == right[0] {
				m.shrink(left, Edge{u, v}, right)
			} else {
				m.flip(left, u, v)
				m.flip(right, v, u)
				return true
			}
		}
	}
	return false
}

// fromRoot returns the path in the forest that ends at b.
func (m *matcher) fromRoot(b *blossom) []*blossom {
	if b.via.U < 0 {
		return []*blossom{b}
	}
	return append(m.fromRoot(m.top[b.via.U]), b)
}

// shrink makes a blossom of the odd cycle that a bridge between two paths closes.
func (m *matcher) shrink(left []*blossom, bridge Edge, right []*blossom) {
	for len(left) > 1 && len(right) > 1 && left[1] == right[1] {
		left, right = left[1:], right[1:]
	}
	b := &blossom{base: left[0].base, side: outer, via: left[0].via, petals: left}
	for _, petal := range left[1:] {
		b.links = append(b.links, petal.via)
	}
	b.links = append(b.links, bridge)
	for _, petal := range slices.Backward(right[1:]) {
		b.petals, b.links = append(b.petals, petal), append(b.links, Edge{petal.via.V, petal.via.U})
	}
	for _, petal := range b.petals {
		b.vertices = append(b.vertices, petal.vertices...)
	}
	m.raise(b)
}

// raise makes b a largest blossom.
func (m *matcher) raise(b *blossom) {
	for _, v := range b.vertices {
		m.top[v] = b
	}
}

// flip matches v, at the end of a path, to partner, and exchanges the matched
// and unmatched edges from there to the root.
func (m *matcher) flip(path []*blossom, v, partner int) {
	m.rebase(path[len(path)-1], v)
	m.mate[v] = partner
	for i := len(path) - 2; i > 0; i -= 2 {
		m.match(path[i-1], path[i].via, path[i])
	}
}

func (m *matcher) match(from *blossom, e Edge, to *blossom) {
	m.rebase(from, e.U)
	m.rebase(to, e.V)
	m.mate[e.U], m.mate[e.V] = e.V, e.U
}

// rebase rematches the inside of b so that v is the vertex left over. One way
// round the cycle from the old base to the new is even, and that way is flipped.
func (m *matcher) rebase(b *blossom, v int) {
	if b.petals == nil {
		return
	}
	at := slices.IndexFunc(b.petals, func(petal *blossom) bool { return slices.Contains(petal.vertices, v) })
	m.rebase(b.petals[at], v)
	from, to := 0, at
	if at%2 == 1 {
		from, to = at+1, len(b.petals)
	}
	for i := from; i < to; i += 2 {
		m.match(b.petals[i], b.links[i], b.petals[(i+1)%len(b.petals)])
	}
	b.base = v
	b.petals, b.links = slices.Concat(b.petals[at:], b.petals[:at]), slices.Concat(b.links[at:], b.links[:at])
}

// reprice makes outer vertices cheaper and inner ones dearer, as far as it can
// before an edge would be underpriced or a price negative. Edges of the forest
// stay tight. An inner blossom whose price reaches zero falls apart.
func (m *matcher) reprice() {
	step := m.freePrice
	for _, e := range m.edges {
		if from, to := m.top[e.U], m.top[e.V]; from != to && from.side+to.side > 0 {
			step = min(step, m.slack(e)/(from.side+to.side))
		}
	}
	for _, b := range m.top {
		if b.side == inner && b.petals != nil {
			step = min(step, b.price)
		}
	}
	m.freePrice -= step
	var spent []*blossom
	for v, b := range m.top {
		m.price[v] -= b.side * step
		if v == b.base && b.petals != nil {
			if b.price += b.side * step; b.side == inner && b.price == 0 {
				spent = append(spent, b.petals...)
			}
		}
	}
	for _, petal := range spent {
		m.raise(petal)
	}
}
