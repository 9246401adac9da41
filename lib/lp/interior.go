package lp

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// An interior point is a guess at the solutions of a program and of its dual,
// with their slacks: Ax + w = b and Aᵀy - z = c. All four are kept positive. The
// equations need only hold in the end.
type interior struct {
	dense
	x, w, y, z []float64
}

func newInterior(p dense) *interior {
	primal, dual := []float64{1 + largest(p.b)}, []float64{1 + largest(p.c)}
	m, n := len(p.b), len(p.c)
	return &interior{p, slices.Repeat(primal, n), slices.Repeat(primal, m), slices.Repeat(dual, m), slices.Repeat(dual, n)}
}

// gap is x·z + w·y, which is b·y - c·x once the equations hold.
func (p *interior) gap() float64 { return dot(p.x, p.z) + dot(p.w, p.y) }

// residuals returns b - Ax - w and c - Aᵀy + z.
func (p *interior) residuals() (primal, dual []float64) {
	primal = addScaled(addScaled(slices.Clone(p.b), -1, times(p.a, p.x)), -1, p.w)
	dual = addScaled(addScaled(slices.Clone(p.c), -1, transposeTimes(p.a, p.y, len(p.c))), 1, p.z)
	return primal, dual
}

// follow follows the central path. Each Newton step aims at the point of the
// path whose gap is a fifth of the present one.
func (p *interior) follow(proceed func() bool) {
	for proceed() && p.distance() > precision {
		p.step(0.2 * p.gap() / float64(len(p.x)+len(p.w)))
	}
}

// distance measures how far the point is from an optimum.
func (p *interior) distance() float64 {
	primal, dual := p.residuals()
	return max(largest(primal)/(1+largest(p.b)), largest(dual)/(1+largest(p.c)), p.gap()/(1+math.Abs(dot(p.c, p.x))))
}

// step takes one step of Newton's method on the equations, together with
// x[j]·z[j] = mu and w[i]·y[i] = mu. It stops short of any variable's zero.
func (p *interior) step(mu float64) {
	dx, dw, dy, dz := p.newton(mu)
	length := min(1, 0.95*min(room(p.x, dx), room(p.w, dw), room(p.y, dy), room(p.z, dz)))
	addScaled(p.x, length, dx)
	addScaled(p.w, length, dw)
	addScaled(p.y, length, dy)
	addScaled(p.z, length, dz)
}

// room returns the step along direction at which an entry of v reaches zero.
func room(v, direction []float64) float64 {
	length := inf
	for i, d := range direction {
		if d < 0 {
			length = min(length, -v[i]/d)
		}
	}
	return length
}

// newton solves the linearised equations. With D = diag(x/z), eliminating dx, dw
// and dz leaves (ADAᵀ + diag(w/y))·dy = rhs, which is positive definite.
func (p *interior) newton(mu float64) (dx, dw, dy, dz []float64) {
	m, n := len(p.b), len(p.c)
	primal, dual := p.residuals()
	dx, dw, dz = make([]float64, n), make([]float64, m), make([]float64, n)
	for j := range n { // dx, were dy zero
		dx[j] = (mu + p.x[j]*dual[j] - p.x[j]*p.z[j]) / p.z[j]
	}
	rhs, matrix, weighted := times(p.a, dx), make([][]float64, m), make([]float64, n)
	for i, row := range p.a {
		for j := range n {
			weighted[j] = row[j] * p.x[j] / p.z[j]
		}
		matrix[i] = times(p.a[:i+1], weighted)
		matrix[i][i] += p.w[i] / p.y[i]
		rhs[i] += mu/p.y[i] - p.w[i] - primal[i]
	}
	dy = cholesky(matrix, rhs)
	for j, v := range transposeTimes(p.a, dy, n) {
		dx[j] -= p.x[j] / p.z[j] * v
		dz[j] = v - dual[j]
	}
	for i := range m {
		dw[i] = (mu - p.w[i]*p.y[i] - p.w[i]*dy[i]) / p.y[i]
	}
	return dx, dw, dy, dz
}

// cholesky solves a positive definite system, given its lower triangle. It
// overwrites both arguments.
func cholesky(l [][]float64, x []float64) []float64 {
	for i, row := range l {
		for k := range i {
			row[k] = (row[k] - dot(row[:k], l[k])) / l[k][k]
		}
		if rest := row[i] - dot(row[:i], row); rest > 1e-15*row[i] {
			row[i] = math.Sqrt(rest)
		} else { // the row depends on earlier ones, to this precision: leave its unknown at zero
			row[i] = 1e100
		}
		x[i] = (x[i] - dot(row[:i], x)) / row[i]
	}
	for i, row := range slices.Backward(l) {
		x[i] /= row[i]
		addScaled(x, -x[i], row[:i])
	}
	return x
}

// InteriorPoint solves a small continuous model by a primal-dual path-following
// method, on its [Standard] form. It takes a few dozen steps, each of O(m²n + m³)
// operations. If many points are optimal, it ends among them, not at a vertex.
func InteriorPoint(ctx context.Context, m *Model, opts Options) (Result, error) {
	form, err := newStandardForm(m)
	if err != nil {
		return Result{}, err
	}
	var stats Stats
	watch := solver.NewWatch(ctx, func() solver.Progress { return solver.Progress{Counts: stats.Counts()} })
	// run returns the best point met: without an optimum the iterates diverge.
	run := func(q dense, trace *solver.Trace[Iterate]) (x, y []float64) {
		const maxSteps = 200
		p, least, steps := newInterior(q), inf, 0
		p.follow(func() bool {
			if d := p.distance(); d < least {
				least, x, y = d, append([]float64{}, p.x...), append([]float64{}, p.y...)
			}
			trace.Record(func() Iterate { return Iterate{Point: slices.Clone(p.x), Gap: p.gap()} })
			steps++
			return steps <= maxSteps && largest(p.x, p.y) < 1e30 && !watch.Stopped()
		})
		stats.Iterations += int64(steps - 1)
		return x, y
	}
	trace := solver.NewTrace[Iterate](opts.Trace)
	x, y := run(form.dense(), trace)
	r := certify(ctx, form, x, y, func(q dense) []float64 {
		x, _ := run(q, nil)
		return x
	})
	r.Stats, r.Trace = stats, form.foldTrace(trace)
	return r, nil
}

// CentralPath returns points of the path that [InteriorPoint] follows, from the
// middle of the region to an optimum. The point for μ maximises the objective
// plus μ times the sum of the logarithms of all the slacks.
func CentralPath(ctx context.Context, m *Model) ([][]float64, error) {
	form, err := newStandardForm(m)
	if err != nil {
		return nil, err
	}
	p := newInterior(form.dense())
	size := (1 + largest(p.b)) * (1 + largest(p.c))
	var path [][]float64
	for mu := 10 * size; mu > 1e-8*size && ctx.Err() == nil; mu *= 0.8 {
		centred := func() bool {
			primal, dual := p.residuals()
			off := max(largest(primal)/(1+largest(p.b)), largest(dual)/(1+largest(p.c, p.z)))
			for j := range p.x {
				off = max(off, math.Abs(p.x[j]*p.z[j]/mu-1))
			}
			for i := range p.w {
				off = max(off, math.Abs(p.w[i]*p.y[i]/mu-1))
			}
			return off < tolerance
		}
		for steps := 0; !centred(); steps++ {
			if steps == 100 {
				return nil, errors.New("there is no central path: the program and its dual must both have a point that satisfies every inequality strictly")
			}
			p.step(mu)
		}
		path = append(path, foldFloats(form.columns, p.x, floats(form.shift)))
	}
	return path, nil
}
