package render

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// Kind is the way in which a series is drawn.
type Kind int

// The kinds of series.
const (
	Line    Kind = iota // joined in order, with markers if the points are few
	Scatter             // markers alone
	Bars                // the bars of several series stand side by side
	Stairs              // level until the next point: the best cost so far
	Arrows              // an arrow from each point to the next: a path
	Polygon             // closed and filled: a feasible region, a Voronoi cell
	Curve               // a line without markers: a bound, a constraint
)

// A Series is one set of points of a [Plot].
type Series struct {
	Name   string // for the legend
	Kind   Kind
	Points []Point
	Labels []string // written beside the points
	Colour Colour   // by default, that of its category
	Dashed bool
	Bold   bool // a thicker line, or larger markers
}

// XY pairs coordinates, as far as the shorter list goes.
func XY[X, Y Number](xs []X, ys []Y) []Point {
	points := make([]Point, min(len(xs), len(ys)))
	for i := range points {
		points[i] = Pt(xs[i], ys[i])
	}
	return points
}

// Indexed returns the points (0, ys[0]), (1, ys[1]) and so on.
func Indexed[Y Number](ys []Y) []Point {
	points := make([]Point, len(ys))
	for i, y := range ys {
		points[i] = Pt(i, y)
	}
	return points
}

// Sample returns points of the graph of f between two abscissas.
func Sample(from, to float64, f func(x float64) float64) []Point {
	const intervals = 200
	points := make([]Point, intervals+1)
	for i := range points {
		x := from + (to-from)*float64(i)/intervals
		points[i] = Point{x, f(x)}
	}
	return points
}

// A Plot draws series on a pair of axes, in order, clipped to the axes' ranges.
// A point that is not finite leaves a gap.
type Plot struct {
	Title, Alt    string
	X, Y          Axis
	Series        []Series
	EqualScale    bool    // a unit is as long on both axes, for geometry
	Width, Height float64 // of the area inside the axes; 480 by 260 by default
	// Draw, if set, draws on top. The function at locates a point of the data.
	Draw func(c *Canvas, at func(Point) Point)
}

// Add appends a series.
func (p *Plot) Add(kind Kind, name string, points ...Point) {
	p.Series = append(p.Series, Series{Name: name, Kind: kind, Points: points})
}

func (p Plot) alt() string {
	if p.X.Label != "" && p.Y.Label != "" {
		return firstOf(p.Alt, p.Title, "A plot of "+p.Y.Label+" against "+p.X.Label)
	}
	return firstOf(p.Alt, p.Title, "A plot")
}

func (p Plot) String() string {
	const maxPoints = 12
	lines := []string{describe(p.alt())}
	for i, s := range p.Series[:min(len(p.Series), maxRows)] {
		var parts []string
		n := min(len(s.Points), maxPoints)
		for k := range n {
			point := s.Points[k*(len(s.Points)-1)/max(n-1, 1)]
			x := formatFloat(point.X)
			if j := int(point.X); float64(j) == point.X && j >= 0 && j < len(p.X.Names) {
				x = p.X.Names[j]
			}
			parts = append(parts, "("+x+", "+formatFloat(point.Y)+")")
		}
		if n < len(s.Points) {
			parts = append(parts, fmt.Sprintf("among %s points", Count(len(s.Points))))
		}
		lines = append(lines, firstOf(s.Name, fmt.Sprint("series ", i+1))+": "+strings.Join(parts, " "))
	}
	return strings.Join(lines, "\n")
}

func (p Plot) markdown() string { return p.Canvas().markdown() }

// A plotDrawing is a plot whose scales are settled.
type plotDrawing struct {
	c         *Canvas
	x, y      scale
	size      Point
	barSeries int
	barPitch  float64 // the least distance between two bars of a series, along the transformed axis
}

func (p Plot) settle() plotDrawing {
	d := plotDrawing{c: NewCanvas(p.alt()), size: Point{positiveOr(p.Width, 480), positiveOr(p.Height, 260)}, barPitch: math.Inf(1)}
	var data box
	var barsAt []float64
	wholeX, wholeY := true, true
	for _, s := range p.Series {
		if s.Kind == Bars {
			d.barSeries++
		}
		for _, point := range s.Points {
			if q := (Point{p.X.transform(point.X), p.Y.transform(point.Y)}); q.finite() {
				data.add(q)
				wholeX, wholeY = wholeX && point.X == math.Round(point.X), wholeY && point.Y == math.Round(point.Y)
				if s.Kind == Bars {
					barsAt = append(barsAt, q.X)
				}
			}
		}
	}
	if slices.Sort(barsAt); len(barsAt) > 0 {
		barsAt = slices.Compact(barsAt)
		for i := 1; i < len(barsAt); i++ {
			d.barPitch = min(d.barPitch, barsAt[i]-barsAt[i-1])
		}
		d.barPitch = positiveOr(d.barPitch, 1)
		base := 0.0
		if p.Y.Log {
			base = math.Floor(data.lo.Y - 0.1)
		}
		data.add(Point{barsAt[0] - d.barPitch/2, base}, Point{barsAt[len(barsAt)-1] + d.barPitch/2, base})
	}
	d.x, d.y = p.X.fit(data.lo.X, data.hi.X, wholeX), p.Y.fit(data.lo.Y, data.hi.Y, wholeY)
	if p.EqualScale {
		span := Point{d.x.hi - d.x.lo, d.y.hi - d.y.lo}
		d.size = span.times(min(d.size.X/span.X, positiveOr(p.Height, 320)/span.Y))
	}
	return d
}

func (d plotDrawing) at(p Point) Point {
	return Point{d.x.fraction(p.X) * d.size.X, (1 - d.y.fraction(p.Y)) * d.size.Y}
}

// Canvas draws the plot.
func (p Plot) Canvas() *Canvas {
	d := p.settle()
	series := slices.Clone(p.Series)
	d.axes()
	bars := 0
	for i := range series {
		s := &series[i]
		if s.Colour = s.Colour.or(Category(i)); s.Kind == Bars {
			d.bars(*s, bars)
			bars++
		} else {
			d.series(*s, i)
		}
	}
	for _, s := range series {
		for i, point := range s.Points[:min(len(s.Points), len(s.Labels))] {
			if at := d.at(point); d.holds(at) && s.Kind != Bars {
				d.c.Text(at.plus(Point{6, -10}), shorten(s.Labels[i]), Style{Size: 12, Anchor: Start, Fill: Paper})
			}
		}
	}
	if p.Draw != nil {
		p.Draw(d.c, d.at)
	}
	d.c.title(p.Title)
	d.c.legend(len(series), func(i int) string { return shorten(series[i].Name) }, func(i int, at Point) { d.symbol(series[i], i, at) })
	return d.c
}

func (d plotDrawing) axes() {
	c, text, grid := d.c, Style{Size: smallFont, Stroke: Muted}, Style{Stroke: Faint, Width: 0.8}
	xTicks, below, rowEnds := d.x.ticks(max(d.size.X/70, 3)), 0.0, [3]float64{math.Inf(-1), math.Inf(-1), math.Inf(-1)}
	for _, t := range xTicks {
		x := d.x.fraction(t.value) * d.size.X
		if len(d.x.Names) == 0 {
			c.Line(Point{x, 0}, Point{x, d.size.Y}, grid)
		}
		// A label that would touch its neighbour drops to a lower row.
		extent := textSize(t.text, smallFont)
		if row := slices.IndexFunc(rowEnds[:], func(end float64) bool { return end < x-extent.X/2 }); row >= 0 {
			rowEnds[row] = x + extent.X/2 + 4
			top := 5 + float64(row)*extent.Y
			c.Text(Point{x, d.size.Y + top + extent.Y/2}, t.text, text)
			below = max(below, top+extent.Y)
		}
	}
	text.Anchor = End
	for _, t := range d.y.ticks(max(d.size.Y/48, 3)) {
		y := (1 - d.y.fraction(t.value)) * d.size.Y
		c.Line(Point{0, y}, Point{d.size.X, y}, grid)
		c.Text(Point{-6, y}, t.text, text)
	}
	c.Rect(Point{}, d.size.X, d.size.Y, Style{Stroke: Muted, Width: 0.8})
	c.Text(Point{d.size.X / 2, d.size.Y + below + 11}, d.x.Label, Style{Size: 12})
	c.Text(Point{c.bounds.lo.X, -16}, d.y.Label, Style{Size: 12, Anchor: Start})
}

func (d plotDrawing) bars(s Series, rank int) {
	width := 0.8 * d.barPitch / (d.x.hi - d.x.lo) * d.size.X / float64(d.barSeries)
	width = min(width, 64)
	base := d.size.Y
	if !d.y.Log {
		base = min(max(d.at(Point{}).Y, 0), d.size.Y)
	}
	for i, point := range s.Points {
		top := d.at(point)
		if !top.finite() || !d.holds(Point{top.X, 0}) {
			continue
		}
		top = Point{top.X + width*(float64(rank)-float64(d.barSeries)/2), min(max(top.Y, 0), d.size.Y)}
		d.c.Rect(top, width*0.94, base-top.Y, Style{Fill: s.Colour})
		d.c.Text(top.plus(Point{width * 0.47, -8}), labelAt(s.Labels, i), Style{Size: smallFont, Fill: Paper})
	}
}

func (s Series) style() Style {
	style := Style{Stroke: s.Colour, Width: 1.8, Dashed: s.Dashed, Arrow: s.Kind == Arrows}
	if s.Bold {
		style.Width = 3
	}
	return style
}

func (s Series) hasMarkers() bool {
	return s.Kind == Scatter || s.Kind == Line && len(s.Points) <= 30 && (!s.Dashed || len(s.Points) == 1)
}

func (d plotDrawing) series(s Series, index int) {
	var points []Point
	for i, point := range s.Points {
		if s.Kind == Stairs && i > 0 {
			points = append(points, d.at(Point{point.X, s.Points[i-1].Y}))
		}
		points = append(points, d.at(point))
	}
	switch s.Kind {
	case Scatter:
	case Polygon:
		if inside := d.clipPolygon(points); d.c.admit(1, inside...) {
			style := Style{Fill: s.Colour.hue(), Stroke: s.Colour, Dashed: s.Dashed}
			d.c.printf(`<polygon points="%s" fill-opacity="0.18"%s/>`, coordinates(inside...), d.c.attributes(style))
		}
	case Arrows:
		for i := 1; i < len(points); i++ {
			if from, to, ok := d.clipSegment(points[i-1], points[i]); ok && from != to {
				style := s.style()
				style.Arrow = to.minus(from).length() > 10
				d.c.Line(from, to, style)
			}
		}
	default:
		for _, run := range d.clipLine(thin(points)) {
			d.c.Polyline(run, s.style())
		}
	}
	if !s.hasMarkers() {
		return
	}
	const maxMarkers = 4000
	for i := 0; i < len(points); i += 1 + len(points)/maxMarkers {
		if d.holds(points[i]) {
			d.marker(s, index, points[i])
		}
	}
}

// marker draws a point. Lines and named scatters differ in their markers too
// (four shapes, solid and then hollow), for readers who cannot tell the colours apart.
func (d plotDrawing) marker(s Series, index int, at Point) {
	radius, style := 3.2, Style{Fill: s.Colour}
	if s.Bold {
		radius, style.Stroke = 6, Paper
	} else if len(s.Points) > 200 {
		radius = 1.8
	}
	if s.Kind == Scatter && s.Name == "" {
		index = 0
	}
	if index/4%2 == 1 {
		radius, style = radius*0.85, Style{Fill: Paper, Stroke: s.Colour, Width: radius / 3}
	}
	if index%4 == 0 {
		d.c.Circle(at, radius, style)
		return
	}
	sides, turn := [...]int{1: 4, 2: 3, 3: 4}[index%4], [...]float64{1: math.Pi / 4, 2: -math.Pi / 2, 3: 0}[index%4]
	corners := make([]Point, sides)
	for k := range corners {
		corners[k] = at.plus(polar(radius*1.4, turn+2*math.Pi*float64(k)/float64(sides)))
	}
	d.c.Polygon(corners, style)
}

// symbol draws a series' entry in the legend.
func (d plotDrawing) symbol(s Series, index int, at Point) {
	switch s.Kind {
	case Bars:
		d.c.roundRect(boxAround(at, Point{7, 6}), 0, Style{Fill: s.Colour})
	case Polygon:
		d.c.roundRect(boxAround(at, Point{7, 6}), 0, Style{Fill: s.Colour.Shade(0.18), Stroke: s.Colour})
	case Scatter:
	default:
		d.c.Line(at.minus(Point{10, 0}), at.plus(Point{10, 0}), s.style())
	}
	if s.hasMarkers() {
		d.marker(s, index, at)
	}
}
