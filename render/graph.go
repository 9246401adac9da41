package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// Layout is a way to place the nodes of a graph. Each depends only on the
// nodes and edges, not on their colours, so the frames of a trace line up.
type Layout int

// The layouts.
const (
	Force   Layout = iota // distances in the picture follow distances in the graph
	Circle                // clockwise from the top, in order
	Layered               // edges point from left to right, as far as cycles allow
	Columns               // a column for each Node.Layer, in order: bipartite graphs
	Rows                  // a row for each Node.Layer, in order
	Given                 // at Node.At, scaled to fit
)

// What a graph draws at most; it says how much it left out.
const (
	maxNodes = 120
	maxEdges = 700
)

// A Group is a set of nodes, drawn with a coloured band round them.
type Group struct {
	Nodes  []int
	Label  string // for the legend
	Colour Colour // by default, that of its category
}

// A Graph is a picture of nodes and edges. Parallel edges and loops are fine;
// an edge with an end that is no node is ignored.
type Graph struct {
	Title, Alt string
	Nodes      []Node
	Edges      []Edge
	Directed   bool
	Layout     Layout
	Groups     []Group
	Legend     []Key
}

// Add appends a node and returns its index.
func (g *Graph) Add(node Node) int {
	g.Nodes = append(g.Nodes, node)
	return len(g.Nodes) - 1
}

// Join adds a plain edge between the nodes with these labels, which it adds
// if they are new.
func (g *Graph) Join(from, to string) {
	find := func(label string) int {
		if i := slices.IndexFunc(g.Nodes, func(n Node) bool { return n.Label == label }); i >= 0 {
			return i
		}
		return g.Add(Node{Label: label})
	}
	g.Edges = append(g.Edges, Edge{From: find(from), To: find(to)})
}

func (g Graph) summary() string {
	return fmt.Sprintf("A graph of %s nodes and %s edges", Count(len(g.Nodes)), Count(len(g.Edges)))
}

func (g Graph) has(node int) bool { return node >= 0 && node < len(g.Nodes) }

func (g Graph) String() string {
	const maxLines, maxNeighbours = 30, 16
	name := func(i int) string {
		return firstOf(strings.ReplaceAll(shorten(g.Nodes[i].Label), "\n", " "), label(i))
	}
	neighbours := make([][]string, min(len(g.Nodes), maxLines))
	for _, e := range g.Edges {
		if !g.has(e.From) || !g.has(e.To) || e.From >= maxLines || len(neighbours[e.From]) > maxNeighbours {
			continue
		}
		text := name(e.To)
		if e.Label != "" {
			text += " (" + shorten(e.Label) + ")"
		}
		if len(neighbours[e.From]) == maxNeighbours {
			text = "…"
		} else if e.Highlight {
			text = "[" + text + "]"
		}
		neighbours[e.From] = append(neighbours[e.From], text)
	}
	lines, link := []string{describe(firstOf(g.Alt, g.Title, g.summary()))}, " — "
	if g.Directed {
		link = " → "
	}
	for i, list := range neighbours {
		line := strings.TrimSpace(name(i) + " " + shorten(g.Nodes[i].Note))
		if len(list) > 0 {
			line += link + strings.Join(list, ", ")
		}
		lines = append(lines, line)
	}
	if len(g.Nodes) > maxLines {
		lines = append(lines, fmt.Sprintf("… and %s more nodes", Count(len(g.Nodes)-maxLines)))
	}
	return strings.Join(lines, "\n")
}

func (g Graph) markdown() string { return g.Canvas().markdown() }

// excerpt returns the part of g that is drawn: all of it if it is small, else
// the nodes nearest to the first.
func (g Graph) excerpt() (part Graph, note string) {
	edges := slices.DeleteFunc(slices.Clone(g.Edges), func(e Edge) bool { return !g.has(e.From) || !g.has(e.To) })
	kept := make([]int, 0, maxNodes)
	index := map[int]int{}
	keep := func(node int) {
		if _, seen := index[node]; !seen && len(kept) < maxNodes {
			index[node] = 0
			kept = append(kept, node)
		}
	}
	adjacent := adjacency(len(g.Nodes), edges)
	for root, next := 0, 0; root < len(g.Nodes) && len(kept) < maxNodes; root++ {
		for keep(root); next < len(kept); next++ {
			for _, node := range adjacent[kept[next]] {
				keep(node)
			}
		}
	}
	slices.Sort(kept)
	part = g
	part.Nodes, part.Edges, part.Groups = nil, nil, nil
	for _, node := range kept {
		index[node] = part.Add(g.Nodes[node])
	}
	for _, e := range edges {
		from, hasFrom := index[e.From]
		to, hasTo := index[e.To]
		if e.From, e.To = from, to; hasFrom && hasTo && len(part.Edges) < maxEdges {
			part.Edges = append(part.Edges, e)
		}
	}
	for _, group := range g.Groups {
		var members []int
		for _, node := range group.Nodes {
			if i, ok := index[node]; ok {
				members = append(members, i)
			}
		}
		if group.Nodes = members; members != nil {
			part.Groups = append(part.Groups, group)
		}
	}
	if len(part.Nodes) < len(g.Nodes) || len(part.Edges) < len(edges) {
		note = fmt.Sprintf("%d of %s nodes and %d of %s edges.", len(part.Nodes), Count(len(g.Nodes)), len(part.Edges), Count(len(edges)))
	}
	const maxLabelled = 60
	if len(part.Nodes) > maxLabelled {
		for i := range part.Nodes {
			part.Nodes[i].Label, part.Nodes[i].Note = "", ""
		}
		for i := range part.Edges {
			part.Edges[i].Label = ""
		}
	}
	return part, note
}

// Canvas draws the graph.
func (g Graph) Canvas() *Canvas {
	c := NewCanvas(firstOf(g.Alt, g.Title, g.summary()))
	g, note := g.excerpt()
	d := graphDrawing{Graph: g, c: c, at: g.place()}
	legend := slices.Clone(g.Legend)
	for i, group := range g.Groups {
		colour := group.Colour.or(Category(i))
		d.band(group.Nodes, colour, i)
		legend = append(legend, Key{colour, shorten(group.Label)})
	}
	for i, node := range g.Nodes {
		d.taken = append(d.taken, boxAround(d.at[i], node.half()))
	}
	d.edges()
	for i, node := range g.Nodes {
		node.draw(c, d.at[i])
		d.noteBeside(i)
	}
	c.finish(g.Title, legend, note)
	return c
}

type graphDrawing struct {
	Graph
	c     *Canvas
	at    []Point
	taken []box   // nodes and labels, which further labels avoid
	lines []Point // samples of the edges, which notes avoid
}

// band outlines the convex hull of some nodes. Bands differ in margin, so that
// those that share a node can be told apart.
func (d *graphDrawing) band(nodes []int, colour Colour, rank int) {
	var rim []Point
	for _, node := range nodes {
		margin := 6 + 3*float64(rank%3)
		half, radius := d.Nodes[node].half(), d.Nodes[node].radius()
		for k := range 24 {
			p := polar(radius+margin, (float64(k)+0.5)*math.Pi/12)
			rim = append(rim, d.at[node].plus(p).plus(Point{math.Copysign(half.X-radius, p.X), math.Copysign(half.Y-radius, p.Y)}))
		}
	}
	hull := convexHull(rim)
	if d.c.admit(1, hull...) {
		d.c.printf(`<polygon points="%s" fill-opacity="0.12"%s/>`, coordinates(hull...), d.c.attributes(Style{Fill: colour, Stroke: colour, Width: 1}))
	}
}

func convexHull(points []Point) (hull []Point) {
	slices.SortFunc(points, func(p, q Point) int { return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y)) })
	for range 2 {
		start := len(hull)
		for _, p := range points {
			for n := len(hull); n >= start+2 && hull[n-1].minus(hull[n-2]).left().dot(p.minus(hull[n-2])) >= 0; n-- {
				hull = hull[:n-1]
			}
			hull = append(hull, p)
		}
		hull = hull[:len(hull)-1]
		slices.Reverse(points)
	}
	return hull
}

func (d *graphDrawing) edges() {
	pair := func(e Edge) [2]int { return [2]int{min(e.From, e.To), max(e.From, e.To)} }
	total, seen := map[[2]int]int{}, map[[2]int]int{}
	for _, e := range d.Edges {
		total[pair(e)]++
	}
	var highlighted, labels []func()
	for _, e := range d.Edges {
		rank := seen[pair(e)]
		seen[pair(e)]++
		style := e.style()
		style.Arrow = d.Directed
		if e.From == e.To {
			d.loop(e, rank, style)
			continue
		}
		bend := d.detour(pair(e)) + 18*(float64(rank)-float64(total[pair(e)]-1)/2)
		control := controlPoint(d.at[pair(e)[0]], d.at[pair(e)[1]], bend)
		from, to := d.Nodes[e.From].border(d.at[e.From], control), d.Nodes[e.To].border(d.at[e.To], control)
		if e.Highlight {
			highlighted = append(highlighted, func() { d.c.quadratic(from, control, to, style) })
		} else {
			d.c.quadratic(from, control, to, style)
		}
		for t := 0.0; t <= 1; t += 1.0 / 16 {
			d.lines = append(d.lines, along(from, control, to, t))
		}
		if e.Label != "" {
			labels = append(labels, func() {
				var places []Point
				for _, t := range []float64{0.5, 0.38, 0.62, 0.27, 0.73, 0.18} {
					places = append(places, along(from, control, to, t))
				}
				d.write(shorten(e.Label), places, e.labelStyle())
			})
		}
	}
	for _, draw := range append(highlighted, labels...) {
		draw()
	}
}

// detour returns the least bend with which an edge misses the other nodes.
func (d *graphDrawing) detour(ends [2]int) float64 {
	if len(d.Nodes) > 60 {
		return 0
	}
	from, to := d.at[ends[0]], d.at[ends[1]]
	for _, bend := range []float64{0, 12, -12, 24, -24, 36, -36, 52, -52, 72, -72} {
		control, free := controlPoint(from, to, bend), true
		for t := 0.0; t < 1 && free; t += 1.0 / 48 {
			probe := boxAround(along(from, control, to, t), Point{1, 1})
			for node := range d.Nodes {
				free = free && (node == ends[0] || node == ends[1] || !d.taken[node].overlaps(probe))
			}
		}
		if free {
			return bend
		}
	}
	return 0
}

func (d *graphDrawing) loop(e Edge, rank int, style Style) {
	node, at := d.Nodes[e.From], d.at[e.From]
	height := node.half().Y + 22 + 14*float64(rank)
	from, to := node.border(at, at.plus(Point{-1, -2})), node.border(at, at.plus(Point{1, -2}))
	top := at.plus(Point{0, -height})
	plain := style
	plain.Arrow = false
	d.c.quadratic(from, top.plus(Point{-22, 0}), top, plain)
	d.c.quadratic(top, top.plus(Point{22, 0}), to, style)
	d.lines = append(d.lines, top, top.towards(from, 0.5))
	d.write(shorten(e.Label), []Point{top.plus(Point{0, -7})}, e.labelStyle())
}

func (d *graphDrawing) noteBeside(i int) {
	note := shorten(d.Nodes[i].Note)
	reach := d.Nodes[i].half().plus(textSize(note, smallFont).times(0.5)).plus(Point{4, 2})
	var places []Point
	for _, side := range []Point{{0, -1}, {0, 1}, {1, 0}, {-1, 0}, {0.85, -0.85}, {-0.85, -0.85}, {0.85, 0.85}, {-0.85, 0.85}} {
		places = append(places, d.at[i].plus(Point{side.X * reach.X, side.Y * reach.Y}))
	}
	d.write(note, places, Style{Size: smallFont, Fill: Paper, Stroke: Muted})
}

// write puts text at the first of the places where it hides least.
func (d *graphDrawing) write(text string, places []Point, style Style) {
	if text == "" {
		return
	}
	half := textSize(text, style.Size).times(0.5)
	hidden := func(p Point) (cost int) {
		b := boxAround(p, half)
		for _, other := range d.taken {
			if b.overlaps(other) {
				cost += 100
			}
		}
		for _, q := range d.lines {
			if q != p && b.overlaps(boxAround(q, Point{1, 1})) {
				cost++
			}
		}
		return cost / 3 // an edge's label always lies on a few samples of its own
	}
	best := slices.MinFunc(places, func(p, q Point) int { return cmp.Compare(hidden(p), hidden(q)) })
	d.taken = append(d.taken, boxAround(best, half))
	d.c.Text(best, text, style)
}
