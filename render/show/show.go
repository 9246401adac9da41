// Package show displays things from inside a cell.
//
// The last expression of a cell is shown anyway. These functions show more, at
// any point, in order with what the cell prints. Package render has the types
// for finer control. Outside a notebook they print plain text.
package show

import (
	"fmt"
	"math/rand/v2"

	"github.com/cahier-go/cahier/render"
	"github.com/cahier-go/cahier/render/screen"
)

// Value shows each value as if it were the last expression of a cell.
func Value(values ...any) {
	for _, value := range values {
		screen.Current().Show("", render.Of(value))
	}
}

// Row shows values side by side.
func Row(values ...any) {
	var row render.Row
	for _, value := range values {
		row = append(row, render.Of(value))
	}
	Value(row)
}

// Text shows text exactly as it is.
func Text(text string) { Value(render.Text(text)) }

// Markdown shows prose with markup, and maths between dollar signs.
func Markdown(source string) { Value(render.Markdown(source)) }

// Textf shows formatted prose. The format is Markdown; the arguments stay text.
func Textf(format string, args ...any) { Value(render.Textf(format, args...)) }

// TeX shows a formula.
func TeX(formula string) { Value(render.TeX(formula)) }

// SVG shows a picture from its source.
func SVG(source string) { Value(render.SVG(source)) }

// Table shows rows under a header.
func Table[T any](header []string, rows [][]T) {
	table := render.NewTable(cells(header)...)
	for _, row := range rows {
		table.Add(cells(row)...)
	}
	Value(table)
}

func cells[T any](row []T) []any {
	cells := make([]any, len(row))
	for i, cell := range row {
		cells[i] = cell
	}
	return cells
}

// Grid shows a matrix as a board.
func Grid[T any](matrix [][]T) { Value(render.GridOf(matrix)) }

// Plot shows a line through the points (xs[i], ys[i]).
func Plot[X, Y render.Number](title string, xs []X, ys []Y) {
	Value(render.Plot{Title: title, Series: []render.Series{{Points: render.XY(xs, ys)}}})
}

// Scatter shows the points (xs[i], ys[i]).
func Scatter[X, Y render.Number](title string, xs []X, ys []Y) {
	Value(render.Plot{Title: title, Series: []render.Series{{Kind: render.Scatter, Points: render.XY(xs, ys)}}})
}

// Bars shows a bar for each name.
func Bars[Y render.Number](title string, names []string, heights []Y) {
	Value(render.Plot{Title: title, X: render.Axis{Names: names}, Series: []render.Series{{Kind: render.Bars, Points: render.Indexed(heights)}}})
}

// Graph shows the undirected graph that has these edges.
func Graph[V comparable](edges [][2]V) { Value(graphOf(edges)) }

// Digraph shows the directed graph that has these arcs.
func Digraph[V comparable](arcs [][2]V) {
	g := graphOf(arcs)
	g.Directed = true
	Value(g)
}

func graphOf[V comparable](edges [][2]V) *render.Graph {
	g, index := new(render.Graph), map[V]int{}
	node := func(v V) int {
		if _, known := index[v]; !known {
			index[v] = g.Add(render.Node{Label: fmt.Sprint(v)})
		}
		return index[v]
	}
	for _, e := range edges {
		g.Edges = append(g.Edges, render.Edge{From: node(e[0]), To: node(e[1])})
	}
	return g
}

// Tree shows the tree below root, with each node printed as by fmt. It stops
// after 10,000 nodes, so the tree may be endless.
func Tree[N any](root N, children func(N) []N) {
	const maxNodes = 10_000
	var tree render.Tree
	tree.Add(render.NoParent, "", render.Node{Label: fmt.Sprint(root)})
	queue := []N{root}
	for i := 0; i < len(queue); i++ {
		for _, child := range children(queue[i]) {
			if len(queue) == maxNodes {
				tree.Title = "The first 10,000 nodes"
				Value(tree)
				return
			}
			tree.Add(i, "", render.Node{Label: fmt.Sprint(child)})
			queue = append(queue, child)
		}
	}
	Value(tree)
}

// A Display is an output that can be replaced.
type Display struct{ id string }

// Live shows a value, and returns the display so that it can be updated, from
// this cell or a later one.
func Live(value any) Display {
	d := Display{fmt.Sprintf("live-%016x", rand.Uint64())}
	screen.Current().Show(d.id, render.Of(value))
	return d
}

// Update replaces what the display shows.
func (d Display) Update(value any) { screen.Current().Update(d.id, render.Of(value)) }

// Clear removes the cell's output when its next output comes, so that an
// animation does not flicker.
func Clear() { screen.Current().Clear(true) }

// ClearNow removes the cell's output at once.
func ClearNow() { screen.Current().Clear(false) }
