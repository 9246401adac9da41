package views

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/render"
)

func init() {
	register(lpRegion)
	register(lpForces)
	register(func(g lp.Network) render.Block { return lpFlow(lp.Flow{Network: g}) })
	register(lpFlow)
	register(func(g lp.Piecewise) render.Block {
		p := render.Plot{Alt: "A piecewise-linear function", X: render.Axis{Label: "x"}, Y: render.Axis{Label: "g(x)"}, Width: 360, Height: 200}
		var points []render.Point
		for i, point := range g {
			if i > 0 && point.X == g[i-1].X {
				points = append(points, render.Pt(math.NaN(), 0))
			}
			points = append(points, render.Point(point))
		}
		p.Add(render.Line, "", points...)
		return p
	})
}

const lpNoPlane = render.Text("Only a valid model with two variables and at most 60 constraints can be drawn.")

// An lpSide is the half-plane normal·p ≤ limit.
type lpSide struct {
	normal     render.Point
	limit      float64
	constraint int // -1 for a variable's bound
}

func (s lpSide) excess(p render.Point) float64 { return s.normal.X*p.X + s.normal.Y*p.Y - s.limit }

// An lpPlane is a model with two variables, and a window on it.
type lpPlane struct {
	model     *lp.Model
	sides     []lpSide
	low, high render.Point
}

func lpPoints(path [][]float64) (points []render.Point) {
	for _, x := range path {
		if len(x) == 2 {
			points = append(points, render.Pt(x[0], x[1]))
		}
	}
	return slices.Compact(points)
}

func lpNormal(terms []lp.Term) render.Point {
	var normal [2]float64
	for _, t := range terms {
		normal[t.Var] = t.Coefficient
	}
	return render.Pt(normal[0], normal[1])
}

func lpAlong(from render.Point, length float64, direction render.Point) render.Point {
	return render.Pt(from.X+length*direction.X, from.Y+length*direction.Y)
}

// lpPlaneOf returns nil if m cannot be drawn. The window holds the origin, the
// vertices and the given points.
func lpPlaneOf(m *lp.Model, include [][]float64) *lpPlane {
	if m.Validate() != nil || len(m.Variables) != 2 || len(m.Constraints) > 60 {
		return nil
	}
	plane := &lpPlane{model: m}
	add := func(normal render.Point, lower, upper float64, constraint int) {
		if !math.IsInf(upper, 0) {
			plane.sides = append(plane.sides, lpSide{normal, upper, constraint})
		}
		if !math.IsInf(lower, 0) {
			plane.sides = append(plane.sides, lpSide{render.Pt(-normal.X, -normal.Y), -lower, constraint})
		}
	}
	for i, c := range m.Constraints {
		add(lpNormal(c.Terms), c.Lower, c.Upper, i)
	}
	for j, v := range m.Variables {
		add(render.Pt(1-j, j), v.Lower, v.Upper, -1)
	}
	points := lpPoints(include)
	vertices, _ := lp.Vertices(context.Background(), m.Relaxation()) // the model is valid and small
	for _, v := range vertices {
		x, _ := v[0].Float64()
		y, _ := v[1].Float64()
		points = append(points, render.Pt(x, y))
	}
	for _, s := range plane.sides {
		if square := s.normal.X*s.normal.X + s.normal.Y*s.normal.Y; len(vertices) < 3 && square > 0 {
			points = append(points, lpAlong(render.Point{}, 1.5*s.limit/square, s.normal))
		}
	}
	for _, p := range points {
		plane.low = render.Pt(min(plane.low.X, p.X), min(plane.low.Y, p.Y))
		plane.high = render.Pt(max(plane.high.X, p.X), max(plane.high.Y, p.Y))
	}
	size := render.Pt(plane.high.X-plane.low.X, plane.high.Y-plane.low.Y)
	if size == (render.Point{}) {
		size = render.Pt(1, 1)
	}
	size = render.Pt(max(size.X, size.Y/20), max(size.Y, size.X/20))
	plane.low, plane.high = lpAlong(plane.low, -0.08, size), lpAlong(plane.high, 0.25, size)
	return plane
}

// clip returns the part of a convex polygon that lies on a side.
func (s lpSide) clip(polygon []render.Point) []render.Point {
	return clipPolygon(polygon, func(p render.Point) float64 { return s.excess(p) - 1e-9 })
}

// line returns a piece of a side's boundary that crosses the whole window.
func (plane *lpPlane) line(s lpSide) []render.Point {
	length, reach := math.Hypot(s.normal.X, s.normal.Y), 2*math.Hypot(plane.high.X-plane.low.X, plane.high.Y-plane.low.Y)
	foot, along := lpAlong(render.Point{}, s.limit/length/length, s.normal), render.Pt(-s.normal.Y/length, s.normal.X/length)
	return []render.Point{lpAlong(foot, -reach, along), lpAlong(foot, reach, along)}
}

var lpColours = [...]render.Colour{render.Purple, render.Teal, render.Brown, render.Pink, render.Indigo, render.Lime}

func (plane *lpPlane) plot(width float64, named bool) *render.Plot {
	m, low, high := plane.model, plane.low, plane.high
	shape := (high.Y - low.Y) / (high.X - low.X)
	p := &render.Plot{
		Alt: "The feasible region of a linear program", Width: width, Height: width, EqualScale: shape > 0.3 && shape < 3,
		X: render.Axis{Label: m.VarName(0), Min: low.X, Max: high.X}, Y: render.Axis{Label: m.VarName(1), Min: low.Y, Max: high.Y},
	}
	if p.EqualScale {
		p.Width, p.Height = width/max(shape, 1), width*min(shape, 1)
	}
	// The polygon starts larger than the window, so that an open side has no edge.
	size := render.Pt(high.X-low.X, high.Y-low.Y)
	low, high = lpAlong(low, -1, size), lpAlong(high, 1, size)
	polygon := []render.Point{low, {X: high.X, Y: low.Y}, high, {X: low.X, Y: high.Y}}
	for _, s := range plane.sides {
		polygon = s.clip(polygon)
	}
	p.Series = append(p.Series, render.Series{Kind: render.Polygon, Points: polygon, Colour: render.Grey})
	for k, s := range plane.sides {
		if s.constraint < 0 {
			continue
		}
		line := render.Series{Kind: render.Curve, Points: plane.line(s), Colour: render.Muted}
		if named && len(m.Constraints) <= len(lpColours) {
			if line.Colour = lpColours[s.constraint]; k == 0 || plane.sides[k-1].constraint != s.constraint {
				line.Name = m.ConstraintName(s.constraint)
			}
		}
		p.Series = append(p.Series, line)
	}
	return p
}

// lattice returns the integer points of the region, if they are few enough to draw.
func (plane *lpPlane) lattice() (points []render.Point) {
	m, low, high := plane.model, plane.low, plane.high
	if !m.Variables[0].Integer || !m.Variables[1].Integer || !((high.X-low.X+1)*(high.Y-low.Y+1) < 1000) {
		return nil
	}
	for x := math.Ceil(low.X); x <= high.X; x++ {
		for y := math.Ceil(low.Y); y <= high.Y; y++ {
			if m.Verify([]float64{x, y}) == nil {
				points = append(points, render.Pt(x, y))
			}
		}
	}
	return points
}

func lpRegion(region lp.Region) render.Block {
	var include [][]float64
	for _, path := range region.Paths {
		include = append(include, path.Points...)
	}
	m := region.Model
	plane := lpPlaneOf(m, include)
	if plane == nil {
		return lpNoPlane
	}
	p := plane.plot(360, len(region.Paths) == 0)
	if points := plane.lattice(); points != nil {
		p.Series = append(p.Series, render.Series{Kind: render.Scatter, Points: points, Colour: render.Muted})
	}
	for k, path := range region.Paths {
		series := render.Series{Name: path.Name, Kind: render.Arrows, Points: lpPoints(path.Points), Colour: render.Category(k + k/2*2), Bold: true}
		if len(series.Points) > 30 {
			series.Kind = render.Curve
		}
		p.Series = append(p.Series, series)
	}
	best, _ := lp.Solve(context.Background(), m, lp.Options{MaxNodes: 1000})
	if best.Status != solver.Optimal {
		p.Title = "The program is " + best.Status.String()
		return lpDescribed(p, "%s.", p.Title)
	}
	level := lpSide{normal: render.Pt(m.Variables[0].Cost, m.Variables[1].Cost), limit: best.Objective - m.Constant}
	p.Series = append(p.Series,
		render.Series{Name: "objective = " + fmt.Sprintf("%.6g", best.Objective), Kind: render.Curve, Points: plane.line(level), Colour: render.Green, Dashed: true},
		render.Series{Kind: render.Scatter, Points: lpPoints([][]float64{best.Values}), Colour: render.Green, Bold: true})
	return lpDescribed(p, "The optimum is %.6g, at %.6g.", best.Objective, best.Values)
}

// lpDescribed gives a plot a text form that says more than its coordinates do.
func lpDescribed(p *render.Plot, format string, args ...any) render.Block {
	return render.WithText(p, "["+p.Alt+"] "+fmt.Sprintf(format, args...))
}

func lpForces(forces lp.Forces) render.Block {
	m := forces.Model
	plane := lpPlaneOf(m, nil)
	if plane == nil {
		return lpNoPlane
	}
	best, _ := lp.Solve(context.Background(), m.Relaxation(), lp.Options{})
	if best.Status != solver.Optimal {
		return render.Text("Nothing comes to rest: the program is " + best.Status.String() + ".")
	}
	type force struct {
		name   string
		vector render.Point
		colour render.Colour
	}
	pull := map[lp.Sense]float64{lp.Minimise: -1, lp.Maximise: 1}[m.Sense]
	all := []force{{"objective", render.Pt(pull*m.Variables[0].Cost, pull*m.Variables[1].Cost), render.Orange}}
	push := func(name string, price float64, normal render.Point, colour render.Colour) {
		if math.Abs(price) > 1e-9 {
			all = append(all, force{fmt.Sprintf("%.4g × %s", math.Abs(price), name), lpAlong(render.Point{}, -pull*price, normal), colour})
		}
	}
	for i, c := range m.Constraints {
		push(m.ConstraintName(i), best.Duals[i], lpNormal(c.Terms), lpColours[i%len(lpColours)])
	}
	for j, price := range best.Reduced {
		push("bound on "+m.VarName(lp.Var(j)), price, render.Pt(1-j, j), render.Blue)
	}
	longest, at := 1e-9, render.Pt(best.Values[0], best.Values[1])
	for _, f := range all {
		longest = max(longest, math.Hypot(f.vector.X, f.vector.Y))
	}
	unit := 0.35 * max(plane.high.X-plane.low.X, plane.high.Y-plane.low.Y) / longest
	var tips [][]float64
	for _, f := range all {
		tip := lpAlong(at, 1.1*unit, f.vector)
		tips = append(tips, []float64{tip.X, tip.Y})
	}
	p := lpPlaneOf(m, tips).plot(380, true)
	p.Alt = "The forces on the optimum, which add up to zero"
	p.Draw = func(c *render.Canvas, place func(render.Point) render.Point) {
		from, pushes := place(at), render.Point{}
		for _, f := range all[1:] {
			pushes = lpAlong(pushes, 1, f.vector)
		}
		for k, f := range all {
			tip := place(lpAlong(at, unit, f.vector))
			if k > 0 && len(all) > 2 {
				c.Line(tip, place(lpAlong(at, unit, pushes)), render.Style{Stroke: render.Muted, Dashed: true})
			}
			c.Line(from, tip, render.Style{Stroke: f.colour, Width: 2.5, Arrow: true})
			sin, cos := math.Sincos(math.Atan2(tip.Y-from.Y, tip.X-from.X))
			c.Text(render.Pt(tip.X+cos*(8+4*float64(len(f.name))), tip.Y+sin*14), f.name, render.Style{Stroke: f.colour, Fill: render.Paper, Bold: true})
		}
		c.Circle(from, 5, render.Style{Fill: render.Green})
	}
	var parts []string
	for _, f := range all {
		parts = append(parts, fmt.Sprintf("%s: (%.4g, %.4g)", f.name, f.vector.X+0, f.vector.Y+0))
	}
	return lpDescribed(p, "%s", strings.Join(parts, "; "))
}

// lpIterates draws the trace of the ellipsoid or the interior-point method.
func lpIterates(r lp.Result) render.Block {
	steps, path := r.Trace.Steps, r.Path()
	if steps[0].Axes == nil || lpPlaneOf(r.Model, nil) == nil {
		p := render.Plot{Alt: "The gap at each step", X: render.Axis{Label: "step"}, Y: render.Axis{Label: "gap", Log: true}, Width: 360, Height: 200}
		var gaps []float64
		for _, step := range steps {
			gaps = append(gaps, step.Gap)
		}
		p.Add(render.Line, "", render.Indexed(gaps)...)
		return p
	}
	region := lpPlaneOf(r.Model, nil)
	common := region.around(steps[:min(len(steps), render.MaxFrames+1)])
	return traceSteps(r.Trace, func(i int, step lp.Iterate) render.Frame {
		// One window shows the shrinking best, unless the region is a speck in it.
		plane := common
		if common.high.X-common.low.X > 10*(region.high.X-region.low.X) {
			plane = region.around(steps[i:min(i+2, len(steps))])
		}
		p := plane.plot(200, false)
		p.Alt = "The feasible region, an ellipsoid and the next one"
		p.Series = append(p.Series,
			render.Series{Kind: render.Curve, Points: lpEllipse(step), Colour: render.Blue, Bold: true},
			render.Series{Kind: render.Scatter, Points: lpPoints(path[i : i+1]), Colour: render.Blue, Bold: true})
		if i+1 < len(steps) {
			p.Series = append(p.Series, render.Series{Kind: render.Curve, Points: lpEllipse(steps[i+1]), Colour: render.Orange, Dashed: true})
		}
		body := lpDescribed(p, "The centre is %.4g.", step.Point)
		if r.Model.Verify(step.Point) != nil {
			return render.Frame{Caption: render.Text("The centre violates a constraint."), Body: body}
		}
		return render.Frame{Caption: render.Text("The centre is feasible: cut by the objective."), Body: body}
	})
}

// around returns the plane with a window that also holds the steps' ellipses.
func (plane *lpPlane) around(steps []lp.Iterate) *lpPlane {
	low, high := plane.low, plane.high
	for _, step := range steps {
		for _, p := range lpEllipse(step) {
			if !math.IsNaN(p.X + p.Y) {
				low, high = render.Pt(min(low.X, p.X), min(low.Y, p.Y)), render.Pt(max(high.X, p.X), max(high.Y, p.Y))
			}
		}
	}
	size := render.Pt(high.X-low.X, high.Y-low.Y)
	return &lpPlane{model: plane.model, sides: plane.sides, low: lpAlong(low, -0.03, size), high: lpAlong(high, 0.03, size)}
}

// lpEllipse returns the outline of an ellipsoid's shadow on the plane.
func lpEllipse(step lp.Iterate) (outline []render.Point) {
	var xx, xy, yy float64
	for k, x := range step.Axes[0] {
		y := step.Axes[1][k]
		xx, xy, yy = xx+x*x, xy+x*y, yy+y*y
	}
	a := math.Sqrt(xx)
	b := xy / a
	c := math.Sqrt(max(yy-b*b, 0))
	for k := range 73 {
		sin, cos := math.Sincos(float64(k) * math.Pi / 36)
		outline = append(outline, render.Pt(step.Point[0]+a*cos, step.Point[1]+b*cos+c*sin))
	}
	return outline
}

func lpFlow(flow lp.Flow) render.Block {
	if flow.Vertices > 1000 {
		return render.Text("A network with " + counted(len(flow.Arcs), "arc"))
	}
	g := render.Graph{Directed: true, Layout: render.Layered, Alt: "A network with a weight on each arc"}
	for v := 1; v <= flow.Vertices; v++ {
		node := render.Node{Label: fmt.Sprint(v), Note: map[int]string{flow.Source: "source", flow.Sink: "sink"}[v]}
		if node.Note != "" {
			node.Colour = render.Green
		}
		g.Add(node)
	}
	for k, arc := range flow.Arcs {
		edge := render.Edge{From: arc.From - 1, To: arc.To - 1, Label: lpNumber(arc.Weight)}
		if k < len(flow.Amounts) && flow.Amounts[k] > 1e-8 {
			edge.Label, edge.Colour, edge.Highlight = lpNumber(flow.Amounts[k])+"/"+edge.Label, render.Blue, true
		}
		if k < len(flow.Cut) && flow.Cut[k] > 1e-8 {
			edge.Colour, g.Legend = render.Red, []render.Key{{Colour: render.Blue, Label: "flow / capacity"}, {Colour: render.Red, Label: "in the cut"}}
		}
		g.Edges = append(g.Edges, edge)
	}
	return g
}
