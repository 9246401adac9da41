package views

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/lib/alldiff"
	"github.com/cahier-go/cahier/lib/model"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/render"
)

func init() { register(alldiffResult) }

// alldiffNames counts from 1, as the course does.
func alldiffNames(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = fmt.Sprint("x", i+1)
	}
	return names
}

func alldiffResult(r alldiff.Result) render.Block {
	names := alldiffNames(len(r.Before))
	doc := render.Doc{headline(fmt.Sprintf("%s: %s consistency", r.Algorithm, r.Algorithm.Consistency()), r.Stats)}
	if r.Status == solver.Unsat {
		var crowd []string
		for _, x := range r.Violation.Vars {
			crowd = append(crowd, names[x])
		}
		doc = append(doc, render.Textf("%s The variables %s have only the values %s: they need %d, and have %d.", render.Mark(render.Red, "No solution."),
			modelShort(strings.Join(crowd, ", ")), modelShort(r.Violation.Values.String()), len(crowd), r.Violation.Values.Size()))
	}
	switch {
	case !alldiffDrawable(r.Before):
		return append(doc, modelDomains(names, r.Before, r.Domains), traceSteps(r.Trace, func(_ int, step alldiff.Step) render.Frame {
			return render.Frame{Caption: alldiffCaption(r, step), Body: render.Text(modelShort(r.Before[step.Var].String()))}
		}))
	case r.Algorithm == alldiff.Regin:
		matching := map[int]int{}
		for x, v := range r.Matching {
			matching[x] = v
		}
		doc = append(doc, alldiffGraph(r, matching, true))
	case r.Status == solver.Unsat:
		doc = append(doc, alldiffIntervals(r.Before, func(x int) render.Colour {
			if slices.Contains(r.Violation.Vars, x) {
				return render.Red
			}
			return render.Muted
		}, nil))
	default:
		doc = append(doc, render.Row{
			alldiffIntervals(r.Before, func(int) render.Colour { return render.Blue }, alldiff.HallIntervals(r.Before)),
			modelDomains(names, r.Before, r.Domains),
		})
	}
	return append(doc, traceSteps(r.Trace, func(i int, _ alldiff.Step) render.Frame { return alldiffFrame(r, i) }))
}

func alldiffDrawable(domains []model.Domain) bool {
	return modelSmall(domains) && !slices.ContainsFunc(domains, model.Domain.Empty) && alldiffValues(domains).Hull().Size() <= 18
}

func alldiffValues(domains []model.Domain) (all model.Domain) {
	for _, d := range domains {
		all = all.Union(d)
	}
	return all
}

func alldiffCaption(r alldiff.Result, step alldiff.Step) render.Inline {
	switch {
	case r.Algorithm == alldiff.Regin:
		return render.Textf("Match x%d", step.Var+1)
	case step.Failed:
		return render.Textf("Add x%d: too many variables", step.Var+1)
	case len(step.Hall) > 0:
		return render.Textf("Add x%d: Hall interval %s", step.Var+1, modelShort(strings.TrimSuffix(fmt.Sprint(step.Hall)[1:], "]")))
	}
	return render.Textf("Add x%d", step.Var+1)
}

func alldiffFrame(r alldiff.Result, i int) render.Frame {
	step := r.Trace.Steps[i]
	if r.Algorithm == alldiff.Regin {
		return render.Frame{Caption: alldiffCaption(r, step), Body: alldiffGraph(r, step.Matching, false)}
	}
	canvas := alldiffIntervals(r.Before, func(x int) render.Colour {
		switch {
		case x == step.Var:
			return render.Orange
		case slices.ContainsFunc(r.Trace.Steps[:i], func(earlier alldiff.Step) bool { return earlier.Var == x }):
			return render.Blue
		}
		return render.Faint
	}, step.Hall)
	least := alldiffValues(r.Before).Min()
	y := alldiffRow * (float64(len(r.Before)) + 2.8)
	for k, arc := range step.Arcs {
		from, to := render.Pt(alldiffColumn*float64(arc.From-least), y), render.Pt(alldiffColumn*float64(arc.To-least), y)
		canvas.Line(render.Pt(to.X-8, y), render.Pt(from.X+9, y), render.Style{Arrow: true})
		canvas.Text(render.Pt((from.X+to.X)/2+2, y-12), fmt.Sprint(arc.Free), render.Style{Stroke: render.Purple, Bold: true})
		for j, point := range []render.Point{to, from}[:1+max(0, 1-k)] {
			canvas.Circle(point, 8, render.Style{Fill: render.Paper, Stroke: render.Ink})
			canvas.Text(point, fmt.Sprint([]int{arc.To, arc.From}[j]), render.Style{Size: 10})
		}
	}
	for k, counter := range step.Counters {
		if k == 0 {
			canvas.Text(render.Pt(-6, y), "count", render.Style{Anchor: render.End, Stroke: render.Purple, Size: 12})
		}
		at := render.Pt(alldiffColumn*(float64(counter.Interval.Min-least)+0.5), y)
		canvas.Text(at, fmt.Sprint(counter.Vars), render.Style{Stroke: render.Purple, Bold: true})
	}
	return render.Frame{Caption: alldiffCaption(r, step), Body: canvas}
}

const alldiffColumn, alldiffRow = 32.0, 20.0

// alldiffIntervals draws a bar for each domain, and a bracket for each Hall interval.
func alldiffIntervals(domains []model.Domain, colour func(x int) render.Colour, hall []model.Interval) *render.Canvas {
	canvas := render.NewCanvas("The domains as bars along the values, with their Hall intervals")
	values := alldiffValues(domains).Hull()
	left := func(v int) float64 { return alldiffColumn * float64(v-values.Min) }
	bottom := alldiffRow * float64(len(domains))
	for v := values.Min; v <= values.Max+1; v++ {
		canvas.Line(render.Pt(left(v), 0), render.Pt(left(v), bottom), render.Style{Stroke: render.Faint})
		if v <= values.Max {
			canvas.Text(render.Pt(left(v)+alldiffColumn/2, -10), fmt.Sprint(v), render.Style{Stroke: render.Muted})
		}
	}
	for x, d := range domains {
		y := alldiffRow * (float64(x) + 0.5)
		canvas.Text(render.Pt(-6, y), fmt.Sprint("x", x+1), render.Style{Anchor: render.End})
		canvas.Line(render.Pt(left(d.Min())+4, y), render.Pt(left(d.Max()+1)-4, y), render.Style{Stroke: colour(x), Dashed: true})
		for _, span := range d.Intervals() {
			canvas.Rect(render.Pt(left(span.Min)+3, y-5), alldiffColumn*float64(span.Size())-6, 10, render.Style{Fill: colour(x)})
		}
	}
	for i, interval := range hall[:min(len(hall), 12)] {
		y, from, to := bottom+12+12*float64(i), left(interval.Min)+2, left(interval.Max+1)-2
		if i == 0 {
			canvas.Text(render.Pt(-6, y), "Hall", render.Style{Anchor: render.End, Stroke: render.Green, Size: 12})
		}
		canvas.Polyline([]render.Point{{X: from, Y: y - 6}, {X: from, Y: y}, {X: to, Y: y}, {X: to, Y: y - 6}},
			render.Style{Stroke: render.Green, Width: 2})
	}
	return canvas
}

// alldiffGraph draws the value graph with a matching and, if it is final, what follows from it.
func alldiffGraph(r alldiff.Result, matching map[int]int, final bool) render.Block {
	g := render.Graph{Alt: "The value graph, with a matching", Layout: render.Rows}
	colour := func(has func(alldiff.HallSet) bool) render.Colour {
		blocks := []render.Colour{render.Green, render.Orange, render.Purple, render.Teal, render.Yellow, render.Pink, render.Brown}
		if i := slices.IndexFunc(r.Blocks, has); final && i >= 0 {
			return blocks[i%len(blocks)]
		}
		if final && has(r.Violation) {
			return render.Red
		}
		return 0
	}
	for x, name := range alldiffNames(len(r.Before)) {
		g.Add(render.Node{Label: name, Colour: colour(func(h alldiff.HallSet) bool { return slices.Contains(h.Vars, x) })})
	}
	node := map[int]int{}
	for v := range alldiffValues(r.Before).All() {
		node[v] = g.Add(render.Node{Label: fmt.Sprint(v), Layer: 1, Shape: render.Box,
			Colour: colour(func(h alldiff.HallSet) bool { return h.Values.Contains(v) })})
	}
	for x, d := range r.Before {
		for v := range d.All() {
			edge := render.Edge{From: x, To: node[v]}
			if mate, matched := matching[x]; matched && mate == v {
				edge.Highlight, edge.Colour = true, render.Blue
			} else if final && r.Status == solver.Sat && !r.Domains[x].Contains(v) {
				edge.Dashed, edge.Colour = true, render.Red
			}
			g.Edges = append(g.Edges, edge)
		}
	}
	if final && r.Status == solver.Sat {
		g.Legend = []render.Key{{Colour: render.Blue, Label: "matching"}, {Colour: render.Red, Label: "removed (dashed)"}}
		return render.Row{g, modelDomains(alldiffNames(len(r.Before)), r.Before, r.Domains)}
	}
	return g
}
