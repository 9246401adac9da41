package lp

import (
	"context"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// An Iterate is one step of the ellipsoid or the interior-point method.
type Iterate struct {
	Point []float64
	// Axes describes the ellipsoid: it is Point + Axes·u for all u of length at
	// most 1. It is nil for an interior point.
	Axes [][]float64
	// Gap bounds the distance from the optimum of the best objective so far, or
	// for an interior point is the duality gap.
	Gap float64
}

// A dense program is a standard form in floating point.
type dense struct {
	a    [][]float64
	b, c []float64
}

func (s *standardForm) dense() dense {
	p := dense{b: floats(s.b), c: floats(s.c)}
	for _, row := range s.a {
		p.a = append(p.a, floats(row))
	}
	return p
}

// dual returns the dual, itself in standard form: maximise -b·y with -Aᵀy ≤ -c.
func (p dense) dual() dense {
	d := dense{b: scaled(-1, p.c), c: scaled(-1, p.b)}
	for j := range p.c {
		row := make([]float64, len(p.b))
		for i := range row {
			row[i] = -p.a[i][j]
		}
		d.a = append(d.a, row)
	}
	return d
}

// rays returns the program of the best direction in which p's region has no
// end: Ax ≤ 0, cut off by Σx ≤ 1. It always has an optimum.
func (p dense) rays() dense {
	return dense{append(slices.Clone(p.a), slices.Repeat([]float64{1}, len(p.c))), append(make([]float64, len(p.b)), 1), p.c}
}

// loosened gives the program and its dual a little room. A region without an
// interior has dual optima without end, and the large ones are imprecise.
func (p dense) loosened() dense {
	loosen := func(values []float64, sign float64) (loose []float64) {
		for _, v := range values {
			loose = append(loose, v+sign*2e-9*(1+math.Abs(v)))
		}
		return loose
	}
	return dense{p.a, loosen(p.b, 1), loosen(p.c, -1)}
}

// foldFloats is fold in floating point.
func foldFloats(origins []origin, values, base []float64) []float64 {
	folded := append([]float64{}, base...)
	for k, o := range origins {
		if o.index >= 0 {
			folded[o.index] += float64(o.sign.Sign()) * values[k]
		}
	}
	return folded
}

// certify turns a method that can only approach an optimum into a solver with
// certificates. x and y are what it found for the program and its dual, or nil.
// If they do not prove each other optimal, a ray of the dual is a Farkas
// certificate, and a ray of the program shows that it is unbounded.
func certify(ctx context.Context, s *standardForm, x, y []float64, optimise func(dense) []float64) Result {
	m, p := s.model, s.dense()
	noRows, noColumns := make([]float64, len(m.Constraints)), make([]float64, len(m.Variables))
	holds := func(r *Result) bool {
		r.Model = m
		r.complete()
		return r.Verify() == nil
	}
	var r Result
	optimal := func(x, y []float64) bool {
		if x == nil || y == nil {
			return false
		}
		r = Result{Status: solver.Optimal, Values: foldFloats(s.columns, x, floats(s.shift)), Duals: scaled(m.Sense.sign(), foldFloats(s.rows, y, noRows))}
		return holds(&r)
	}
	if optimal(x, y) {
		return r
	}
	if y := optimise(p.dual().rays()); y != nil && dot(y, p.b) < -tolerance/100 {
		if r = (Result{Status: solver.Infeasible, Farkas: normalise(foldFloats(s.rows, y, noRows))}); holds(&r) {
			return r
		}
	}
	if q := p.loosened(); optimal(optimise(q), optimise(q.dual())) {
		return r
	}
	if ctx.Err() == nil { // any feasible point will do, so take one near the origin
		x = optimise(dense{p.a, p.b, slices.Repeat([]float64{-1}, len(p.c))})
	}
	if x != nil {
		r = Result{Status: solver.Unbounded, Values: foldFloats(s.columns, x, floats(s.shift))}
		if ray := optimise(p.rays()); ray != nil && dot(ray, p.c) > tolerance/100 {
			r.Ray = normalise(foldFloats(s.columns, ray, noColumns))
		}
		if holds(&r) {
			return r
		}
		if r.Status, r.Ray = solver.Feasible, nil; holds(&r) {
			return r
		}
	}
	r = Result{Model: m}
	r.complete()
	return r
}

func dot(a, b []float64) (sum float64) {
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}

func norm(a []float64) float64 { return math.Sqrt(dot(a, a)) }

func scaled(factor float64, a []float64) []float64 {
	return addScaled(make([]float64, len(a)), factor, a)
}

// addScaled adds factor times b to a, and returns a.
func addScaled(a []float64, factor float64, b []float64) []float64 {
	for i, v := range b {
		a[i] += factor * v
	}
	return a
}

func times(matrix [][]float64, x []float64) []float64 {
	product := make([]float64, len(matrix))
	for i, row := range matrix {
		product[i] = dot(row, x)
	}
	return product
}

// transposeTimes returns the product with a matrix of n columns.
func transposeTimes(matrix [][]float64, y []float64, n int) []float64 {
	product := make([]float64, n)
	for i, row := range matrix {
		addScaled(product, y[i], row)
	}
	return product
}

func largest(vectors ...[]float64) (size float64) {
	for _, vector := range vectors {
		for _, v := range vector {
			size = max(size, math.Abs(v))
		}
	}
	return size
}
