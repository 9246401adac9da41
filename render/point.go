package render

import "math"

// A Point is a place in a picture.
type Point struct{ X, Y float64 }

// Pt is shorthand for Point{X: x, Y: y}, from integers or floats.
func Pt[X, Y Number](x X, y Y) Point { return Point{float64(x), float64(y)} }

// Number is any type that can be plotted.
type Number interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~float32 | ~float64
}

func (p Point) plus(q Point) Point    { return Point{p.X + q.X, p.Y + q.Y} }
func (p Point) minus(q Point) Point   { return Point{p.X - q.X, p.Y - q.Y} }
func (p Point) times(k float64) Point { return Point{k * p.X, k * p.Y} }
func (p Point) dot(q Point) float64   { return p.X*q.X + p.Y*q.Y }
func (p Point) length() float64       { return math.Sqrt(p.dot(p)) }
func (p Point) left() Point           { return Point{p.Y, -p.X} }
func (p Point) finite() bool          { return !math.IsNaN(p.X-p.X) && !math.IsNaN(p.Y-p.Y) }

func (p Point) towards(q Point, t float64) Point { return p.plus(q.minus(p).times(t)) }

func (p Point) unit() Point {
	if length := p.length(); length > 0 {
		return p.times(1 / length)
	}
	return Point{1, 0}
}

func polar(radius, angle float64) Point {
	return Point{radius * math.Cos(angle), radius * math.Sin(angle)}
}

// A box is the least rectangle round some points.
type box struct {
	lo, hi Point
	used   bool
}

func (b *box) add(points ...Point) {
	for _, p := range points {
		if !b.used {
			*b = box{p, p, true}
		}
		b.lo = Point{min(b.lo.X, p.X), min(b.lo.Y, p.Y)}
		b.hi = Point{max(b.hi.X, p.X), max(b.hi.Y, p.Y)}
	}
}

func (b box) size() Point { return b.hi.minus(b.lo) }

func (b box) overlaps(o box) bool {
	return b.lo.X < o.hi.X && o.lo.X < b.hi.X && b.lo.Y < o.hi.Y && o.lo.Y < b.hi.Y
}

func boxAround(centre, half Point) box { return box{centre.minus(half), centre.plus(half), true} }

func boxOf(points []Point) (b box) {
	b.add(points...)
	return b
}
