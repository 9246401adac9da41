package views

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/cahier-go/cahier/lib/kmedian"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/render"
)

func init() {
	register(func(p kmedian.Points) render.Block { return kmedianMap(p, nil, -1) })
	register(kmedianResult)
	register(kmedianProof)
	register(kmedianClaims)
}

func kmedianResult(r kmedian.Result) render.Block {
	if r.Metric == nil {
		return nil
	}
	if len(r.Stations) == 0 {
		return headline("Stopped before any stations were placed", r.Stats)
	}
	verdict := fmt.Sprintf("Cost %.6g", r.Cost)
	if r.Status == solver.Optimal {
		verdict += ", the least possible"
	} else if r.Bound > 0 {
		verdict += fmt.Sprintf("; none is below %.6g", r.Bound)
	}
	var slots []int // a new station takes the place, and so the colour, of the one that it replaces
	body := traceSteps(r.Trace, func(_ int, step kmedian.Step) render.Frame {
		caption := render.Textf("Cost %.6g", step.Cost)
		if step.In >= 0 {
			caption = render.Textf("Close %d, open %d: cost %.6g", step.Out, step.In, step.Cost)
		}
		if i := slices.Index(slots, step.Out); i >= 0 {
			slots[i] = step.In
		}
		if !slices.Equal(slices.Sorted(slices.Values(slots)), step.Stations) {
			slots = slices.Clone(step.Stations)
		}
		return render.Frame{Caption: caption, Body: kmedianStations(r.Metric, slots, step.Out)}
	})
	if body == nil || r.Metric.Len() > 500 {
		body = kmedianStations(r.Metric, r.Stations, -1)
	}
	return render.Doc{headline(verdict, r.Stats), body}
}

// kmedianStations draws a map if the points have one, and a table otherwise.
func kmedianStations(m kmedian.Metric, stations []int, closed int) render.Block {
	if points, ok := m.(kmedian.Points); ok {
		if picture := kmedianMap(points, stations, closed); picture != nil {
			return render.WithText(picture, fmt.Sprint("stations ", stations))
		}
	}
	clients, costs := map[int]int{}, map[int]float64{}
	for j, s := range kmedian.Assign(m, stations) {
		clients[s]++
		costs[s] += m.Distance(j, s)
	}
	table := render.NewTable("station", "clients", "cost")
	for _, s := range stations {
		table.Add(s, clients[s], costs[s])
	}
	return table
}

// kmedianMap draws points of a line or a plane, and the stations' Voronoi cells.
func kmedianMap(points kmedian.Points, stations []int, closed int) render.Block {
	const mostDrawn, mostLinked, mostNumbered, mostCells = 3000, 300, 20, 300
	at, frame := kmedianPlace(points)
	if at == nil || len(stations) > mostCells {
		return nil
	}
	c := render.NewCanvas("A map of clients, each in the cell of its nearest station")
	colour := map[int]render.Colour{}
	for i, s := range stations {
		colour[s] = render.Category(i)
		cell := frame
		for _, rival := range stations {
			cell = kmedianNearer(cell, at[s], at[rival])
		}
		c.Polygon(cell, render.Style{Fill: colour[s].Shade(0.14), Stroke: render.Muted, Width: 0.75})
	}
	c.Polygon(frame, render.Style{Stroke: render.Muted, Width: 0.75})
	var nearest []int
	if len(stations) > 0 {
		nearest = kmedian.Assign(points, stations)
	}
	for j := 0; j < len(points); j += 1 + (len(points)-1)/mostDrawn {
		ink, radius := render.Ink, 1.2
		if nearest != nil {
			ink = colour[nearest[j]]
		}
		if len(points) <= mostLinked {
			if radius = 2.5; nearest != nil {
				c.Line(at[j], at[nearest[j]], render.Style{Stroke: ink, Width: 0.6})
			}
		}
		c.Circle(at[j], radius, render.Style{Fill: ink})
	}
	for _, s := range stations {
		c.Rect(render.Pt(at[s].X-4.5, at[s].Y-4.5), 9, 9, render.Style{Fill: colour[s], Stroke: render.Ink})
	}
	if closed >= 0 {
		c.Circle(at[closed], 6, render.Style{Stroke: render.Red, Width: 2})
	}
	for j, p := range at {
		if _, open := colour[j]; len(points) <= mostNumbered || open && len(stations) <= mostNumbered && len(points) <= mostLinked {
			c.Text(render.Pt(p.X, p.Y-14), strconv.Itoa(j), render.Style{Size: 11, Bold: open, Fill: render.Paper})
		}
	}
	if len(points) > mostDrawn {
		c.Legend(render.Key{Colour: render.Muted, Label: fmt.Sprintf("one client in %d is drawn", 1+(len(points)-1)/mostDrawn)})
	}
	return c
}

// kmedianPlace scales the points into a frame, alike on both axes. It returns
// nil unless all have one coordinate, or all two.
func kmedianPlace(points kmedian.Points) (at, frame []render.Point) {
	const side, margin = 230.0, 22.0
	var xs, ys []float64
	for _, p := range points {
		if len(p) != len(points[0]) || len(p) < 1 || len(p) > 2 {
			return nil, nil
		}
		xs, ys = append(xs, p[0]), append(ys, p[len(p)-1]*float64(len(p)-1))
	}
	if len(xs) == 0 {
		return nil, nil
	}
	left, top := slices.Min(xs), slices.Max(ys)
	width, height := slices.Max(xs)-left, top-slices.Min(ys)
	scale := side / max(width, height, 1e-300)
	for i := range xs {
		at = append(at, render.Pt(margin+(xs[i]-left)*scale, margin+(top-ys[i])*scale))
	}
	right, bottom := 2*margin+width*scale, 2*margin+height*scale
	return at, []render.Point{{}, {X: right}, {X: right, Y: bottom}, {Y: bottom}}
}

// kmedianNearer cuts a convex polygon down to the part that is no nearer to the
// rival than to its own station.
func kmedianNearer(polygon []render.Point, own, rival render.Point) []render.Point {
	return clipPolygon(polygon, func(p render.Point) float64 {
		return (p.X-(own.X+rival.X)/2)*(rival.X-own.X) + (p.Y-(own.Y+rival.Y)/2)*(rival.Y-own.Y)
	})
}

// kmedianProof draws the capture graph, with the swaps that the proof considers.
// It lists the inequalities only if one fails.
func kmedianProof(p kmedian.Proof) render.Block {
	if p.Metric == nil {
		return nil
	}
	g := render.Graph{
		Alt: "The stations of S above those of O, joined by captures and by the swaps considered", Layout: render.Rows,
		Legend: []render.Key{
			{Colour: render.Red, Label: "captures; bad station"}, {Colour: render.Green, Label: "good station"},
			{Colour: render.Blue, Label: "swap (dashed)"},
		},
	}
	for _, s := range p.S {
		node := render.Node{Label: fmt.Sprint("s", s), Colour: render.Green, Shape: render.Box}
		if slices.ContainsFunc(p.Captures, func(c kmedian.Pair) bool { return c.S == s }) {
			node.Colour = render.Red
		}
		g.Add(node)
	}
	for _, o := range p.O {
		g.Add(render.Node{Label: fmt.Sprint("o", o), Layer: 1})
	}
	join := func(pairs []kmedian.Pair, edge render.Edge) {
		for _, pair := range pairs {
			edge.From, edge.To = slices.Index(p.S, pair.S), len(p.S)+slices.Index(p.O, pair.O)
			g.Edges = append(g.Edges, edge)
		}
	}
	join(p.Captures, render.Edge{Colour: render.Red})
	join(p.Swaps, render.Edge{Colour: render.Blue, Dashed: true})
	if p.Holds() {
		return render.Doc{render.Strong(fmt.Sprintf("All %d inequalities hold", len(p.Claims))), g}
	}
	return render.Doc{render.Strong("An inequality fails: S is not a local minimum, or the distances are not a metric"), g, kmedianClaims(p.Claims)}
}

func kmedianClaims(claims []kmedian.Claim) render.Block {
	table := render.NewTable("claim", "left", "right", "")
	for _, c := range claims {
		verdict := render.Mark(render.Green, "holds")
		if !c.Holds() {
			verdict = render.Mark(render.Red, "fails")
		}
		table.Add(c.Says, c.Left, c.Right, verdict)
	}
	return table
}
