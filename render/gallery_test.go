package render_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/cahier-go/cahier/internal/look"
	. "github.com/cahier-go/cahier/render"
)

func petersen() Graph {
	var g Graph
	for i := range 10 {
		g.Add(Node{Label: fmt.Sprint(i), Colour: Category(i % 3)})
	}
	for i := range 5 {
		g.Edges = append(g.Edges, Edge{From: i, To: (i + 1) % 5}, Edge{From: i, To: i + 5}, Edge{From: i + 5, To: (i+2)%5 + 5})
	}
	return g
}

func australia() Graph {
	var g Graph
	for _, e := range [][2]string{{"WA", "NT"}, {"WA", "SA"}, {"NT", "SA"}, {"NT", "Q"}, {"SA", "Q"}, {"SA", "NSW"}, {"SA", "V"}, {"Q", "NSW"}, {"NSW", "V"}} {
		g.Join(e[0], e[1])
	}
	g.Add(Node{Label: "Tasmania"})
	for i := range g.Nodes {
		g.Nodes[i].Note = "{r, g, b}"
	}
	return g
}

func searchTree(depth, degree int, labelled bool) Tree {
	var t Tree
	var grow func(parent, level int)
	grow = func(parent, level int) {
		for v := range degree {
			node, edge := Node{}, ""
			dead := (parent+v)%3 == 1
			if dead {
				node.Colour = Red
			} else if level == depth {
				node.Colour, node.Highlight = Green, parent%7 == 3 && v == 0
			} else if labelled {
				node.Label = fmt.Sprint("x", level)
			}
			if labelled {
				edge = fmt.Sprint(v)
			}
			if child := t.Add(parent, edge, node); !dead && level < depth {
				grow(child, level+1)
			}
		}
	}
	grow(t.Add(NoParent, "", Node{Label: "start"}), 1)
	return t
}

func TestGalleryOfGraphs(t *testing.T) {
	flow := Graph{Directed: true, Layout: Layered, Title: "A flow"}
	for _, e := range [][2]string{{"s", "a"}, {"s", "b"}, {"a", "b"}, {"a", "c"}, {"b", "d"}, {"c", "t"}, {"d", "t"}, {"d", "c"}, {"t", "t"}, {"c", "a"}} {
		flow.Join(e[0], e[1])
		flow.Edges[len(flow.Edges)-1].Label = "3/4"
	}
	flow.Edges[0].Highlight = true
	matching := Graph{Layout: Rows, Legend: []Key{{Blue, "matched"}}}
	for i := range 9 {
		matching.Add(Node{Label: fmt.Sprint(i), Layer: i / 5, Shape: Shape(i / 5)})
		matching.Edges = append(matching.Edges, Edge{From: i % 5, To: 5 + i%4, Highlight: i < 4})
	}
	ring := petersen()
	ring.Layout, ring.Groups = Circle, []Group{{Nodes: []int{0, 1, 2}, Label: "a conflict set"}, {Nodes: []int{2, 3}, Label: "another"}}
	var mesh Graph
	for i := range 400 {
		mesh.Add(Node{Label: fmt.Sprint(i)})
		mesh.Edges = append(mesh.Edges, Edge{From: i, To: i + 20})
		if i%20 > 0 {
			mesh.Edges = append(mesh.Edges, Edge{From: i, To: i - 1})
		}
	}
	look.At(t, "graphs", Row{petersen(), australia()}, Row{flow, matching}, Row{ring, mesh}, searchTree(3, 3, true), searchTree(9, 3, false))
}

func TestGalleryOfPlotsAndGrids(t *testing.T) {
	growth := Plot{Title: "Growth", X: Axis{Label: "n"}, Y: Axis{Label: "nodes", Log: true}}
	growth.Add(Line, "measured", XY([]int{4, 6, 8, 10}, []int{17, 153, 2057, 35539})...)
	growth.Add(Line, "with MAC", XY([]int{4, 6, 8, 10}, []int{5, 30, 400, 5000})...)
	growth.Add(Curve, "3ⁿ", Sample(4, 10, func(n float64) float64 { return math.Pow(3, n) })...)
	bars := Plot{X: Axis{Names: []string{"backtracking", "forward checking", "MAC"}}, Width: 280, Height: 180}
	bars.Add(Bars, "nodes", Indexed([]int{15720, 1724, 620})...)
	bars.Add(Bars, "checks", Indexed([]int{46752, 13024, 30000})...)
	region := Plot{EqualScale: true, X: Axis{Label: "x", Min: -1, Max: 6}, Y: Axis{Label: "y", Min: -1, Max: 5}, Height: 200}
	region.Add(Polygon, "feasible", Pt(0, 0), Pt(4, 0), Pt(3, 3), Pt(0, 9))
	region.Series = append(region.Series, Series{Kind: Arrows, Name: "simplex", Points: []Point{{0, 0}, {4, 0}, {3, 3}}, Labels: []string{"start", "", "best"}})

	queens, sudoku := NewGrid(6, 6), NewGrid(4, 4)
	queens.Chequered, sudoku.BoxRows, sudoku.BoxCols = true, 2, 2
	for i, row := range []int{1, 3, 5, 0, 2, 4} {
		queens.Cells[row][i] = Cell{Text: "♛", Highlight: i == 2}
	}
	sudoku.Cells[0] = []Cell{{Text: "1", Bold: true}, {Text: "2", Ink: Blue}, {Text: "1 2\n3 4", Small: true}, {Solid: true}}
	tiles := NewGrid(3, 8)
	for i := range 24 {
		tiles.Cells[i%3][i/3] = Cell{Region: i/2 + 1, Fill: Category(i / 2)}
	}
	table := NewTable("basis", Name("x1"), Name("flow[a_b,$]"), TeX(`|\bar b|`))
	table.Add(Name("x3"), Mark(Orange, big.NewRat(-3, 2)), 4, "a|b *c* $d$")
	table.Add("z", 0.25, Count(14200), nil)
	steps := NewSteps(3, func(i int) Frame {
		return Frame{Textf("Revise $x_%d$", i), Domains([]string{"x", "y"}, [][]int{{1, 2, 3}, {2, 3}}, [][]int{[]int{1, 2, 3}[i:], {2, 3}})}
	})
	look.At(t, "plots", growth, Row{bars, region}, Row{queens, sudoku, tiles}, table, steps)
}
