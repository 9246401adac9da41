package views

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/cahier-go/cahier/lib/local"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/render"
)

func init() {
	register(func(g local.Grid) render.Block { return localLandscape(g, nil, nil) })
	registerGeneric[local.Result[int]](localResult)
	register(localComparison)
	register(localQueens)
}

func localResult(result reflect.Value) render.Block {
	summary := result.FieldByName("Summary").Interface().(local.Summary)
	if summary.Method == "" {
		return nil
	}
	verdict := fmt.Sprintf("%s: cost %.6g", summary.Method, summary.Cost)
	if summary.Status == solver.Optimal {
		verdict += ", the least possible"
	}
	doc := render.Doc{headline(verdict, summary.Stats)}
	best := result.FieldByName("Best").Interface()
	switch p := result.FieldByName("Problem").Interface().(type) {
	case local.Grid:
		r := result.Interface().(local.Result[local.Cell])
		return append(doc, localLandscape(p, r.Trace, &r.Best))
	case local.RowQueens:
		var queens []local.Cell
		for row, col := range best.([]int) {
			queens = append(queens, local.Cell{Row: row, Col: col})
		}
		doc = append(doc, localBoard(queens, -1))
	case local.FreeQueens:
		doc = append(doc, localBoard(best.([]local.Cell), -1))
	case local.Cube:
		doc = append(doc, render.Code(fmt.Sprintf("%0*b", p.Dimension, best)))
	default:
		doc = append(doc, render.Of(best))
	}
	return append(doc, localWalk(result.FieldByName("Trace")))
}

// localWalk plots the cost at each step of a trace, whatever its type of state.
func localWalk(trace reflect.Value) render.Block {
	if trace.IsNil() {
		return nil
	}
	steps := trace.Elem().FieldByName("Steps")
	var costs, best []float64
	least := math.Inf(1)
	for i := range steps.Len() {
		cost := steps.Index(i).FieldByName("Cost").Float()
		least = min(least, cost)
		costs, best = append(costs, cost), append(best, least)
	}
	plot := render.Plot{Alt: "The cost at each step", X: render.Axis{Label: "step"}, Y: render.Axis{Label: "cost"}, Height: 170}
	plot.Add(render.Line, "current", render.Indexed(costs)...)
	plot.Add(render.Stairs, "best so far", render.Indexed(best)...)
	return plot
}

// localLandscape shades the cells by height, and draws a run over them.
func localLandscape(g local.Grid, trace *solver.Trace[local.Step[local.Cell]], end *local.Cell) render.Block {
	const mostCells, side = 128 * 128, 290.0
	if len(g) == 0 || len(g[0]) == 0 || slices.ContainsFunc(g, func(row []float64) bool { return len(row) != len(g[0]) }) {
		return nil
	}
	rows, cols := len(g), len(g[0])
	if rows*cols > mostCells {
		return render.Textf("A grid of %d by %d cells is too large to draw.", rows, cols)
	}
	size := max(2, min(36, math.Floor(side/float64(max(rows, cols)))))
	centre := func(c local.Cell) render.Point {
		return render.Pt((float64(c.Col)+0.5)*size, (float64(c.Row)+0.5)*size)
	}
	canvas := render.NewCanvas("A landscape, with the low cells pale and the high ones strongly coloured")
	heights := slices.Compact(slices.Sorted(slices.Values(slices.Concat(g...))))
	for r, row := range g {
		for c, height := range row {
			rank, _ := slices.BinarySearch(heights, height)
			shade := render.Brown.Shade(0.6 * float64(rank) / float64(len(heights)))
			canvas.Rect(render.Pt(float64(c)*size, float64(r)*size), size+0.5, size+0.5, render.Style{Fill: shade})
		}
	}
	canvas.Rect(render.Pt(0, 0), float64(cols)*size, float64(rows)*size, render.Style{Stroke: render.Muted})
	numbered := size >= 28
	if trace != nil {
		localPath(canvas, trace.Steps, centre, size, numbered)
	}
	if end != nil {
		canvas.Circle(centre(*end), max(5, 0.42*size), render.Style{Stroke: render.Green, Width: 3})
	}
	for i := 0; numbered && i < rows*cols; i++ {
		c := local.Cell{Row: i / cols, Col: i % cols}
		canvas.Text(centre(c), fmt.Sprintf("%.4g", g.Cost(c)), render.Style{Size: 12})
	}
	keys := []render.Key{{Colour: render.Brown, Label: "high"}}
	if trace != nil {
		keys = append(keys, render.Key{Colour: render.Orange, Label: "evaluated"}, render.Key{Colour: render.Blue, Label: "path"})
	}
	if end != nil {
		keys = append(keys, render.Key{Colour: render.Green, Label: "result"})
	}
	canvas.Legend(keys...)
	if numbered {
		return render.WithText(canvas, render.GridOf(g).String())
	}
	return canvas
}

func localPath(canvas *render.Canvas, steps []local.Step[local.Cell], centre func(local.Cell) render.Point, size float64, numbered bool) {
	seen, walked := map[local.Cell]bool{}, map[[2]local.Cell]bool{}
	for _, step := range steps {
		for _, c := range step.Seen {
			if at := centre(c); !seen[c] && numbered {
				canvas.Circle(render.Pt(at.X+0.35*size, at.Y-0.35*size), 2.5, render.Style{Fill: render.Orange})
			} else if !seen[c] {
				canvas.Circle(at, max(1, size/4), render.Style{Fill: render.Orange})
			}
			seen[c] = true
		}
	}
	for i, step := range steps {
		to := centre(step.State)
		if step.Jump || i == 0 {
			canvas.Circle(to, max(3, 0.36*size), render.Style{Stroke: render.Blue, Width: 2})
			continue
		}
		move := [2]local.Cell{steps[i-1].State, step.State}
		if from := centre(move[0]); numbered && !walked[move] {
			// The arrow crosses only the border, and leaves the numbers clear.
			along := func(t float64) render.Point { return render.Pt(from.X+t*(to.X-from.X), from.Y+t*(to.Y-from.Y)) }
			canvas.Line(along(0.3), along(0.72), render.Style{Stroke: render.Blue, Width: 1.5, Arrow: true})
		} else if !walked[move] {
			canvas.Line(from, to, render.Style{Stroke: render.Blue, Width: 2})
		}
		walked[move] = true
	}
}

func localComparison(c local.Comparison) render.Block {
	if len(c) == 0 {
		return nil
	}
	var last int64 = 1
	for _, run := range c {
		last = max(last, run.Stats.Evaluations)
	}
	plot := render.Plot{
		Alt: "For each method, the best cost found against the evaluations spent",
		X:   render.Axis{Label: "evaluations", Log: true}, Y: render.Axis{Label: "best cost so far (median)"},
	}
	table := render.NewTable("method", "runs", "best", "median", "worst", "mean evaluations")
	for _, method := range c.Methods() {
		var curve []render.Point
		const samples, decades = 150, 1.4 // the first evaluations would flatten the rest
		for i := range samples + 1 {
			spent := math.Ceil(float64(last) * math.Pow(10, decades*float64(i-samples)/samples))
			curve = append(curve, render.Pt(spent, c.Median(method, int64(spent))))
		}
		plot.Add(render.Stairs, method, curve...)
		var costs []float64
		var spent int64
		for _, run := range c {
			if run.Method == method {
				costs, spent = append(costs, run.Cost), spent+run.Stats.Evaluations
			}
		}
		table.Add(method, len(costs), slices.Min(costs), c.Median(method, last), slices.Max(costs), render.Count(spent/int64(len(costs))))
	}
	return render.Doc{plot, table}
}

func localQueens(r local.QueensResult) render.Block {
	if len(r.Queens) == 0 {
		return nil
	}
	verdict := counted(len(r.Queens), "queen") + " placed"
	if r.Status != solver.Sat {
		verdict = "Gave up with " + counted(r.Conflicts, "conflict")
	}
	doc := render.Doc{headline(verdict, r.Stats)}
	if r.Trace == nil || len(r.Queens) > 16 {
		return append(doc, localBoard(r.Queens, -1), localWalk(reflect.ValueOf(r.Trace)))
	}
	if r.Trace.Dropped > 0 || len(r.Trace.Steps) > render.MaxFrames {
		doc = append(doc, localBoard(r.Queens, -1)) // the steps will not get this far
	}
	return append(doc, traceSteps(r.Trace, func(i int, step local.Step[[]local.Cell]) render.Frame {
		action, moved := "Start", -1
		if !step.Jump {
			action = "A queen stays"
			for q, at := range r.Trace.Steps[i-1].State {
				if at != step.State[q] {
					action, moved = "A queen moves", q
				}
			}
		}
		return render.Frame{Caption: render.Textf("%s: %s", action, counted(int(step.Cost), "conflict")), Body: localBoard(step.State, moved)}
	}))
}

// localBoard shows attacked queens in red, and frames the one that moved.
func localBoard(queens []local.Cell, moved int) render.Block {
	const most = 60
	n := len(queens)
	if n > most {
		return nil
	}
	g := render.NewGrid(n, n)
	g.Alt, g.Chequered, g.CellSize = "A board, with the attacked queens in red", true, min(28, 400/float64(n))
	for i, q := range queens {
		cell := render.Cell{Text: "♛", Highlight: i == moved}
		for j, o := range queens {
			if i != j && (q.Row == o.Row || q.Col == o.Col || q.Row-q.Col == o.Row-o.Col || q.Row+q.Col == o.Row+o.Col) {
				cell.Ink, cell.Fill = render.Red, render.Red
			}
		}
		g.Cells[q.Row][q.Col] = cell
	}
	return g
}
