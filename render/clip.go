package render

import (
	"math"
	"slices"
)

// margins returns how far inside each of the plot's four sides p lies.
func (d plotDrawing) margins(p Point) [4]float64 {
	const slack = 0.01 // a point on the frame is inside
	return [4]float64{p.X + slack, d.size.X - p.X + slack, p.Y + slack, d.size.Y - p.Y + slack}
}

func (d plotDrawing) holds(p Point) bool {
	margins := d.margins(p)
	return slices.Min(margins[:]) >= 0
}

func (d plotDrawing) clipSegment(from, to Point) (Point, Point, bool) {
	if !from.finite() || !to.finite() {
		return from, to, false
	}
	for side := range 4 {
		switch a, b := d.margins(from)[side], d.margins(to)[side]; {
		case a < 0 && b < 0:
			return from, to, false
		case a < 0:
			from = from.towards(to, a/(a-b))
		case b < 0:
			to = from.towards(to, a/(a-b))
		}
	}
	return from, to, true
}

// clipLine returns the runs of a polyline that lie inside the plot.
func (d plotDrawing) clipLine(points []Point) (runs [][]Point) {
	for i := 1; i < len(points); i++ {
		from, to, ok := d.clipSegment(points[i-1], points[i])
		if !ok {
			continue
		}
		if n := len(runs); n > 0 && runs[n-1][len(runs[n-1])-1] == from {
			runs[n-1] = append(runs[n-1], to)
		} else {
			runs = append(runs, []Point{from, to})
		}
	}
	return runs
}

func (d plotDrawing) clipPolygon(points []Point) []Point {
	for side := range 4 {
		var kept []Point
		for i, from := range points {
			to := points[(i+1)%len(points)]
			a, b := d.margins(from)[side], d.margins(to)[side]
			if a >= 0 {
				kept = append(kept, from)
			}
			if (a < 0) != (b < 0) {
				kept = append(kept, from.towards(to, a/(a-b)))
			}
		}
		points = kept
	}
	return points
}

// thin drops the points of a long line that change no pixel: of each run within
// one column of pixels, it keeps the ends and the extremes.
func thin(points []Point) []Point {
	const few, most = 1000, 8000
	if len(points) <= few {
		return points
	}
	var kept []Point
	for start := 0; start < len(points); {
		low, high, end := start, start, start+1
		for ; end < len(points) && points[start].finite() && points[end].finite() && math.Floor(points[end].X) == math.Floor(points[start].X); end++ {
			if points[end].Y < points[low].Y {
				low = end
			} else if points[end].Y > points[high].Y {
				high = end
			}
		}
		for _, i := range slices.Compact([]int{start, min(low, high), max(low, high), end - 1}) {
			kept = append(kept, points[i])
		}
		start = end
	}
	if len(kept) <= most {
		return kept
	}
	sampled := make([]Point, most)
	for i := range sampled {
		sampled[i] = kept[i*(len(kept)-1)/(most-1)]
	}
	return sampled
}
