package views

import (
	"math"

	"github.com/cahier-go/cahier/lib/arith"
	"github.com/cahier-go/cahier/render"
)

// arithPlane draws a conjunction on two variables, with the points that a solver
// visited and the cuts that it added. It returns nil for any other problem.
func arithPlane(p *arith.Problem, visited []render.Point, cuts []arith.Atom) render.Block {
	atoms, err := p.Atoms()
	vars := p.Vars()
	if err != nil || len(vars) != 2 || len(visited) == 0 || len(atoms) > 10 {
		return nil
	}
	lo, hi := visited[0], visited[0]
	for _, v := range visited {
		lo, hi = render.Pt(min(lo.X, v.X), min(lo.Y, v.Y)), render.Pt(max(hi.X, v.X), max(hi.Y, v.Y))
	}
	half := max(hi.X-lo.X, hi.Y-lo.Y, 2)*0.7 + 1
	if !(half < 1e9) {
		return nil
	}
	x := render.Axis{Label: vars[0].Name, Min: (lo.X+hi.X)/2 - half, Max: (lo.X+hi.X)/2 + half}
	y := render.Axis{Label: vars[1].Name, Min: (lo.Y+hi.Y)/2 - half, Max: (lo.Y+hi.Y)/2 + half}
	plot := render.Plot{Alt: "The constraints in the plane, with the points visited", X: x, Y: y, EqualScale: true, Width: 280, Height: 280}

	region := []render.Point{{X: x.Min, Y: y.Min}, {X: x.Max, Y: y.Min}, {X: x.Max, Y: y.Max}, {X: x.Min, Y: y.Max}}
	for _, a := range atoms {
		if a.Relation <= arith.Equal {
			region = arithClip(region, a, 1)
		}
		if a.Relation >= arith.Equal {
			region = arithClip(region, a, -1)
		}
	}
	if len(region) > 2 {
		plot.Series = append(plot.Series, render.Series{Kind: render.Polygon, Colour: render.Green, Points: region})
	}
	colours := []render.Colour{render.Purple, render.Teal, render.Brown, render.Pink, render.Yellow, render.Indigo}
	for i, a := range atoms {
		plot.Series = append(plot.Series, render.Series{Name: p.Describe(a), Kind: render.Curve, Colour: colours[i%len(colours)],
			Dashed: a.Relation == arith.Less || a.Relation == arith.Greater, Points: arithLine(a, x, y)})
	}
	for _, a := range cuts[:min(len(cuts), 4)] {
		plot.Series = append(plot.Series, render.Series{Name: "cut " + p.Describe(a), Kind: render.Curve, Colour: render.Red, Points: arithLine(a, x, y)})
	}
	if vars[0].Sort != arith.Int && vars[1].Sort != arith.Int {
		plot.Series = append(plot.Series, render.Series{Kind: render.Arrows, Colour: render.Blue, Bold: true, Points: visited})
	} else if half < 12 && math.Abs(lo.X)+math.Abs(lo.Y) < 1e9 {
		plot.Draw = func(c *render.Canvas, at func(render.Point) render.Point) {
			for i := math.Ceil(x.Min); i <= x.Max; i++ {
				for j := math.Ceil(y.Min); j <= y.Max; j++ {
					c.Circle(at(render.Pt(i, j)), 1.8, render.Style{Fill: render.Ink})
				}
			}
		}
	}
	plot.Series = append(plot.Series, render.Series{Kind: render.Scatter, Colour: render.Blue, Bold: true, Points: visited})
	return plot
}

func arithLine(a arith.Atom, x, y render.Axis) []render.Point {
	p, q, r := a.Left.Coefficient(0).Float(), a.Left.Coefficient(1).Float(), a.Right.Float()
	if math.Abs(q) >= math.Abs(p) {
		return []render.Point{{X: x.Min, Y: (r - p*x.Min) / q}, {X: x.Max, Y: (r - p*x.Max) / q}}
	}
	return []render.Point{{X: (r - q*y.Min) / p, Y: y.Min}, {X: (r - q*y.Max) / p, Y: y.Max}}
}

// arithClip keeps the part of a convex polygon where sign·(left − right) ≤ 0.
func arithClip(polygon []render.Point, a arith.Atom, sign float64) []render.Point {
	return clipPolygon(polygon, func(p render.Point) float64 {
		return sign * (a.Left.Coefficient(0).Float()*p.X + a.Left.Coefficient(1).Float()*p.Y - a.Right.Float())
	})
}
