package kmedian

import (
	"errors"
	"fmt"
	"math"

	"github.com/cahier-go/cahier/lib/solver"
)

// A Metric is a set of points, numbered from 0, with their distances. A
// distance is finite, symmetric, not negative, and zero from a point to itself.
// The solvers need no more; the factor 5 also needs the triangle inequality.
type Metric interface {
	Len() int
	Distance(i, j int) float64
}

// Points gives each point's coordinates, in any one dimension. Distances are
// Euclidean, and are computed when asked for.
type Points [][]float64

// Len implements [Metric].
func (p Points) Len() int { return len(p) }

// Distance implements [Metric].
func (p Points) Distance(i, j int) float64 {
	sum, other := 0.0, p[j]
	for axis, x := range p[i] {
		sum += (x - other[axis]) * (x - other[axis])
	}
	return math.Sqrt(sum)
}

// Line returns points on a line.
func Line(positions ...float64) Points {
	p := make(Points, len(positions))
	for i, x := range positions {
		p[i] = []float64{x}
	}
	return p
}

// Towns returns n random points of the plane, gathered round some centres in
// the square [0,100]². With no centres they are spread evenly over it.
func Towns(n, centres int, seed uint64) Points {
	rng := solver.Rand(seed)
	var p Points
	for i := range n {
		if centres <= 0 || i < centres {
			p = append(p, []float64{100 * rng.Float64(), 100 * rng.Float64()})
			continue
		}
		c := p[rng.IntN(centres)]
		p = append(p, []float64{c[0] + 7*rng.NormFloat64(), c[1] + 7*rng.NormFloat64()})
	}
	return p
}

// A Matrix lists every distance.
type Matrix [][]float64

// Len implements [Metric].
func (m Matrix) Len() int { return len(m) }

// Distance implements [Metric].
func (m Matrix) Distance(i, j int) float64 { return m[i][j] }

// maxMagnitude keeps squares and sums of distances finite.
const maxMagnitude = 1e100

// validate checks all of a Matrix or of Points. Of any other metric, whose
// distances may be dear, it checks those among the first few hundred points.
func validate(m Metric) error {
	if m == nil || m.Len() == 0 {
		return errors.New("there are no points")
	}
	n := min(m.Len(), 300)
	switch m := m.(type) {
	case Points:
		return m.validate()
	case Matrix:
		n = len(m)
		for i, row := range m {
			if len(row) != n {
				return fmt.Errorf("the matrix has %d rows, but row %d has %d entries", n, i, len(row))
			}
		}
	}
	for i := range n {
		if d := m.Distance(i, i); d != 0 {
			return fmt.Errorf("the distance from point %d to itself is %v, not 0", i, d)
		}
		for j := range i {
			d, back := m.Distance(i, j), m.Distance(j, i)
			if !(d >= 0 && d <= maxMagnitude) {
				return fmt.Errorf("the distance from point %d to %d is %v: it must be finite and not negative", i, j, d)
			}
			if !(math.Abs(d-back) <= rounding*d) {
				return fmt.Errorf("the distance from point %d to %d is %v, but %v the other way", i, j, d, back)
			}
		}
	}
	return nil
}

func (p Points) validate() error {
	for i, point := range p {
		if len(point) != len(p[0]) {
			return fmt.Errorf("point %d has %d coordinates, and point 0 has %d", i, len(point), len(p[0]))
		}
		for _, x := range point {
			if !(math.Abs(x) <= maxMagnitude) {
				return fmt.Errorf("point %d has the coordinate %v", i, x)
			}
		}
	}
	return nil
}

// rowsOf returns a function that gives all the distances from one point. Its
// result is good until the next call. Memory is O(n), unless n is so small that
// it pays to keep every row.
func rowsOf(m Metric) func(i int) []float64 {
	if matrix, ok := m.(Matrix); ok {
		return func(i int) []float64 { return matrix[i] }
	}
	n := m.Len()
	fill := func(i int, row []float64) []float64 {
		for j := range row {
			row[j] = m.Distance(i, j)
		}
		return row
	}
	if points, ok := m.(Points); ok {
		fill = points.rowFiller()
	}
	if n > smallInstance {
		row := make([]float64, n)
		return func(i int) []float64 { return fill(i, row) }
	}
	kept := make(Matrix, n)
	return func(i int) []float64 {
		if kept[i] == nil {
			kept[i] = fill(i, make([]float64, n))
		}
		return kept[i]
	}
}

// smallInstance is the most points for which Solve spends quadratic memory.
const smallInstance = 2500

// rowFiller lays the coordinates out axis by axis, which is several times
// faster than calling Distance.
func (p Points) rowFiller() func(i int, row []float64) []float64 {
	axes := make([][]float64, len(p[0]))
	for a := range axes {
		for _, point := range p {
			axes[a] = append(axes[a], point[a])
		}
	}
	return func(i int, row []float64) []float64 {
		clear(row)
		for _, axis := range axes {
			from := axis[i]
			for j, x := range axis[:len(row)] {
				row[j] += (from - x) * (from - x)
			}
		}
		for j, square := range row {
			row[j] = math.Sqrt(square)
		}
		return row
	}
}
