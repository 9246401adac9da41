package views

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/lib/dlx"
	"github.com/cahier-go/cahier/render"
)

func init() {
	register(func(p *dlx.Problem) render.Block {
		if p.Err() != nil {
			return nil
		}
		return render.Doc{render.Strong(p.String()), dlxMatrix(p, nil, -1)}
	})
	register(dlxResult)
	register(dlxLinks)
}

// dlxSmall reports whether a matrix can be drawn with its names.
func dlxSmall(p *dlx.Problem) bool { return p.NumRows() <= 24 && p.NumColumns() <= 24 }

// dlxMatrix draws the matrix as it is once some rows are chosen, with a frame
// round the 1s left in the column to be covered next.
func dlxMatrix(p *dlx.Problem, chosen []int, next int) render.Block {
	if p.NumRows() == 0 || p.NumColumns() == 0 {
		return nil
	}
	if !dlxSmall(p) {
		return dlxOutline(p)
	}
	g, covered := render.NewGrid(p.NumRows(), p.NumColumns()), make([]bool, p.NumColumns())
	g.CellSize, g.Alt = 24, "The matrix of an exact cover problem"
	for c := range covered {
		if g.ColLabels = append(g.ColLabels, p.Name(c)); !p.IsPrimary(c) {
			g.ColLabels[c] = "(" + p.Name(c) + ")"
		}
	}
	for _, r := range chosen {
		for _, c := range p.Columns(r) {
			covered[c] = true
		}
	}
	for r := range p.NumRows() {
		g.RowLabels = append(g.RowLabels, strconv.Itoa(r))
		columns := p.Columns(r)
		for _, c := range columns {
			switch cell := &g.Cells[r][c]; {
			case slices.Contains(chosen, r):
				*cell = render.Cell{Text: "1", Fill: render.Green, Bold: true}
			case slices.ContainsFunc(columns, func(c int) bool { return covered[c] }):
				*cell = render.Cell{Text: "1", Ink: render.Muted, Crossed: true}
			default:
				*cell = render.Cell{Text: "1", Fill: render.Blue, Highlight: c == next}
			}
		}
	}
	return g
}

// dlxOutline draws where the 1s of a large matrix lie, several to a dot if need be.
func dlxOutline(p *dlx.Problem) render.Block {
	const most = 100
	rows, cols := min(p.NumRows(), most), min(p.NumColumns(), most)
	dot := float64(min(400/max(rows, cols), 8))
	c := render.NewCanvas("Where the 1s of the matrix lie")
	filled := make([]bool, rows*cols)
	for r := range p.NumRows() {
		for _, column := range p.Columns(r) {
			filled[r*rows/p.NumRows()*cols+column*cols/p.NumColumns()] = true
		}
	}
	for row := range rows {
		for start, col := 0, 0; col <= cols; col++ {
			if col < cols && filled[row*cols+col] {
				continue
			}
			if col > start {
				c.Rect(render.Pt(float64(start)*dot, float64(row)*dot), float64(col-start)*dot, dot, render.Style{Fill: render.Blue})
			}
			start = col + 1
		}
	}
	c.Rect(render.Point{}, float64(cols)*dot, float64(rows)*dot, render.Style{Stroke: render.Muted})
	return render.WithText(c, "The first row is "+p.Describe(0)+".")
}

func dlxResult(r dlx.Result) render.Block {
	p := r.Problem
	if p == nil {
		return nil
	}
	doc := render.Doc{headline(cspVerdict(r.Status, r.Count, r.Complete), r.Stats)}
	if r.Trace != nil && len(r.Trace.Steps) > 0 {
		doc = append(doc, dlxTree(r), dlxSteps(r))
		if r.Stats.Nodes < int64(min(len(r.Trace.Steps), render.MaxFrames)) && r.Count == 1 {
			return doc // a frame shows the solution
		}
	}
	solutions := r.Solutions
	if solutions == nil && r.Status.Solved() {
		solutions = [][]int{r.Solution}
	}
	if len(solutions) == 0 {
		return doc
	}
	return append(doc, cspGallery(len(solutions), func(i int) render.Block { return dlxPicture(p, solutions[i], -1) }))
}

func dlxPicture(p *dlx.Problem, rows []int, next int) render.Block {
	const most = 60
	if picture := p.Picture(rows); picture != nil {
		return render.Of(picture)
	}
	if dlxSmall(p) {
		return dlxMatrix(p, rows, next)
	}
	if len(rows) > most {
		return render.Text(fmt.Sprintf("%s and %d more rows", p.Describe(rows[:most]...), len(rows)-most))
	}
	return render.Text(p.Describe(rows...))
}

func dlxTree(r dlx.Result) render.Block {
	p, tree := r.Problem, render.Tree{Alt: "The search tree: a node is a column to cover, and an edge a row", Omitted: r.Trace.Dropped}
	for _, step := range r.Trace.Steps {
		node, key, edge := render.Node{Label: "✓", Colour: render.Green, Highlight: true}, render.Key{Colour: render.Green, Label: "solution"}, ""
		if step.Column >= 0 {
			node, key = render.Node{Label: p.Name(step.Column)}, render.Key{Colour: render.Red, Label: "no row is left for this column"}
		}
		if step.Column >= 0 && step.Size == 0 {
			node.Colour = render.Red
		}
		if node.Colour != 0 && !slices.Contains(tree.Legend, key) {
			tree.Legend = append(tree.Legend, key)
		}
		if step.Row >= 0 && dlxSmall(p) {
			edge = fmt.Sprint("row ", step.Row)
		}
		tree.Add(step.Parent, edge, node)
	}
	return tree
}

func dlxSteps(r dlx.Result) render.Block {
	p := r.Problem
	return traceSteps(r.Trace, func(i int, step dlx.Step) render.Frame {
		caption := "Start."
		if step.Row >= 0 {
			caption = fmt.Sprintf("Choose row %d, %s.", step.Row, p.Describe(step.Row))
		}
		switch {
		case step.Column < 0:
			caption += " Every column is covered."
		case step.Size == 0:
			caption += fmt.Sprintf(" No row is left for %s: go back.", p.Name(step.Column))
		default:
			caption += fmt.Sprintf(" Next is %s, with %s.", p.Name(step.Column), counted(step.Size, "row"))
		}
		return render.Frame{Caption: render.Text(caption), Body: dlxPicture(p, r.At(i), step.Column)}
	})
}

// dlxLinks draws each list as a line through its cells. A hidden cell stands
// beside its column, with dashed arrows for the links that it remembers.
func dlxLinks(l *dlx.Links) render.Block {
	const dx, dy, aside, radius = 40.0, 34.0, 13.0, 5.5
	p := l.Problem()
	if !dlxSmall(p) {
		return render.Text(p.String() + ": too many links to draw.")
	}
	c := render.NewCanvas("The linked lists of the matrix")
	nodes, place := l.Nodes(), map[[2]int]render.Point{}
	for _, n := range nodes {
		at := render.Pt(float64(n.Column+1)*dx, float64(n.Row+1)*dy+10)
		if n.Row < 0 {
			at.Y = 0
		} else if n.Hidden {
			at.X += aside
		}
		place[[2]int{n.Row, n.Column}] = at
	}
	c.Reserve(render.Pt(0, 0), float64(p.NumColumns()+1)*dx, float64(p.NumRows()+1)*dy+4)
	last, live, faded := render.Point{}, render.Style{Stroke: render.Blue, Width: 1.8}, render.Style{Stroke: render.Muted}
	for column := range p.NumColumns() {
		if at := place[[2]int{-1, column}]; p.IsPrimary(column) && !l.IsCovered(column) {
			if at.X-last.X > dx {
				c.Curve(render.Pt(last.X+8, -9), render.Pt(at.X-8, -9), 24, live)
			} else {
				c.Line(last, at, live)
			}
			last = at
		}
	}
	for row := range p.NumRows() {
		columns := p.Columns(row)
		c.Line(place[[2]int{row, slices.Min(columns)}], place[[2]int{row, slices.Max(columns)}], render.Style{Stroke: render.Muted.Shade(0.6)})
		c.Text(render.Pt(0, float64(row+1)*dy+10), strconv.Itoa(row), render.Style{Stroke: render.Muted, Size: 12})
	}
	sizes := make([]int, p.NumColumns())
	for _, n := range nodes {
		at := place[[2]int{n.Row, n.Column}]
		switch {
		case n.Hidden:
			for i, row := range [...]int{n.Up, n.Down} {
				to := place[[2]int{row, n.Column}]
				if to = render.Pt(to.X+5, to.Y+float64(1-2*i)*7); row < 0 && i == 1 {
					to = render.Pt(at.X, at.Y+20) // off the bottom, and round to the header
				} else if row < 0 {
					to.Y += 5
				}
				c.Line(at, to, render.Style{Stroke: render.Orange, Dashed: true, Arrow: true, Width: 1})
			}
		case n.Down >= 0 && l.IsCovered(n.Column):
			c.Line(at, place[[2]int{n.Down, n.Column}], faded)
		case n.Down >= 0:
			c.Line(at, place[[2]int{n.Down, n.Column}], live)
		}
		if n.Row >= 0 && !n.Hidden {
			sizes[n.Column]++
		}
	}
	header := func(at render.Point, text string, colour render.Colour) {
		width := max(render.TextWidth(text, 11)+6, 28)
		c.Rect(render.Pt(at.X-width/2, -10), width, 20, render.Style{Fill: colour.Tint(), Stroke: colour})
		c.Text(at, text, render.Style{Size: 11})
	}
	header(render.Point{}, "root", render.Blue)
	for _, n := range nodes {
		at, colour := place[[2]int{n.Row, n.Column}], render.Blue
		if n.Hidden {
			colour = render.Orange
		} else if l.IsCovered(n.Column) {
			colour = render.Grey
		}
		if n.Row < 0 {
			header(at, fmt.Sprintf("%s:%d", strings.TrimSpace(p.Name(n.Column)), sizes[n.Column]), colour)
		} else {
			c.Circle(at, radius, render.Style{Fill: colour})
		}
	}
	if slices.ContainsFunc(nodes, func(n dlx.Node) bool { return l.IsCovered(n.Column) }) {
		c.Legend(render.Key{Colour: render.Grey, Label: "covered"}, render.Key{Colour: render.Orange, Label: "hidden"})
	}
	return render.WithText(c, l.String())
}
