package render

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// pageWidth is the width in pixels that layouts aim to stay within.
const pageWidth = 640

func adjacency(n int, edges []Edge) [][]int {
	adjacent := make([][]int, n)
	for _, e := range edges {
		if e.From != e.To {
			adjacent[e.From] = append(adjacent[e.From], e.To)
			adjacent[e.To] = append(adjacent[e.To], e.From)
		}
	}
	return adjacent
}

// place returns the centre of each node.
func (g Graph) place() []Point {
	if len(g.Nodes) == 0 {
		return nil
	}
	var node Point // the size of the largest
	for _, n := range g.Nodes {
		node = Point{max(node.X, 2*n.half().X), max(node.Y, 2*n.half().Y)}
	}
	edge := 22 + node.Y // the visible length of an edge
	for _, e := range g.Edges {
		edge = max(edge, TextWidth(shorten(e.Label), smallFont)+40)
	}
	switch g.Layout {
	case Circle:
		n := float64(len(g.Nodes))
		radius := max((node.X+edge)*0.7, n*(node.X+node.Y*1.2)/(2*math.Pi))
		at := make([]Point, len(g.Nodes))
		for i := range at {
			at[i] = polar(radius, 2*math.Pi*float64(i)/n-math.Pi/2)
		}
		return at
	case Layered:
		return g.placeLayers(g.flowLayers(), node, edge)
	case Columns, Rows:
		byLayer := map[int][]int{}
		for i, n := range g.Nodes {
			byLayer[n.Layer] = append(byLayer[n.Layer], i)
		}
		var layers [][]int
		for _, layer := range slices.Sorted(maps.Keys(byLayer)) {
			layers = append(layers, byLayer[layer])
		}
		return g.placeLayers(layers, node, edge)
	case Given:
		return g.placeGiven(node.X + edge)
	}
	return g.placeByStress((node.X+node.Y)/2 + edge)
}

// placeGiven scales the given positions until the closest two are a step
// apart, or the page is full.
func (g Graph) placeGiven(step float64) []Point {
	at := make([]Point, len(g.Nodes))
	closest := math.Inf(1)
	for i, n := range g.Nodes {
		if n.At.finite() {
			at[i] = Point{n.At.X, -n.At.Y}
		}
		for _, p := range at[:i] {
			if d := p.minus(at[i]).length(); d > 0 {
				closest = min(closest, d)
			}
		}
	}
	bounds := boxOf(at)
	scale := min(step/closest, (pageWidth-60)/bounds.size().X, 440/bounds.size().Y)
	for i := range at {
		at[i] = at[i].minus(bounds.lo).times(scale)
	}
	return at
}

func (g Graph) placeLayers(layers [][]int, node Point, edge float64) []Point {
	longest := len(slices.MaxFunc(layers, func(a, b []int) int { return cmp.Compare(len(a), len(b)) }))
	if slices.ContainsFunc(g.Nodes, func(n Node) bool { return n.Note != "" }) {
		node.Y += 14
	}
	between, within := Point{node.X + edge, 0}, Point{0, node.Y + 22}
	if g.Layout == Rows {
		between, within = Point{0, node.Y + edge}, Point{node.X + 26, 0}
	}
	if len(layers) == 2 { // leave room for edges that cross
		between = between.unit().times(max(between.length(), min(0.4*float64(longest)*within.length(), 200)))
	}
	at := make([]Point, len(g.Nodes))
	for i, layer := range layers {
		for j, v := range layer {
			at[v] = between.times(float64(i)).plus(within.times(float64(j) - float64(len(layer)-1)/2))
		}
	}
	return at
}

// flowLayers puts each node after its predecessors, ignoring edges that close
// a cycle, and orders each layer by the mean place of its nodes' neighbours.
func (g Graph) flowLayers() [][]int {
	n := len(g.Nodes)
	next := make([][]int, n)
	for _, e := range g.Edges {
		next[e.From] = append(next[e.From], e.To)
	}
	var order []int
	finished, visited := make([]int, n), make([]bool, n)
	var visit func(int)
	visit = func(v int) {
		if !visited[v] {
			visited[v] = true
			for _, w := range next[v] {
				visit(w)
			}
			finished[v] = len(order)
			order = append(order, v)
		}
	}
	for v := range n {
		visit(v)
	}
	depth := make([]int, n)
	for _, v := range slices.Backward(order) {
		for _, w := range next[v] {
			if finished[w] < finished[v] {
				depth[w] = max(depth[w], depth[v]+1)
			}
		}
	}
	for v := range n { // a source moves up to its nearest successor
		if depth[v] == 0 && len(next[v]) > 0 {
			nearest := slices.MinFunc(next[v], func(a, b int) int { return cmp.Compare(depth[a], depth[b]) })
			depth[v] = max(depth[nearest]-1, 0)
		}
	}
	layers := make([][]int, slices.Max(depth)+1)
	for v, d := range depth {
		layers[d] = append(layers[d], v)
	}
	adjacent, place, pull := adjacency(n, g.Edges), make([]float64, n), make([]float64, n)
	for sweep := range 9 {
		for k := range layers {
			forwards := sweep%2 == 0
			if !forwards {
				k = len(layers) - 1 - k
			}
			for _, v := range layers[k] {
				sum, count := place[v]*0.01, 0.01
				for _, w := range adjacent[v] {
					if depth[w] != k && (depth[w] < k) == forwards {
						sum, count = sum+place[w], count+1
					}
				}
				pull[v] = sum / count
			}
			slices.SortStableFunc(layers[k], func(a, b int) int { return cmp.Compare(pull[a], pull[b]) })
			for j, v := range layers[k] {
				place[v] = float64(j) - float64(len(layers[k])-1)/2
			}
		}
	}
	return layers
}
