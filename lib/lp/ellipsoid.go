package lp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/internal/rules"
	"github.com/cahier-go/cahier/lib/solver"
)

// A Halfspace is the inequality A·x ≤ B.
type Halfspace struct {
	A []float64
	B float64
}

// An Oracle describes a convex region without listing its constraints. It
// returns one that x violates, or nil if x is in the region. It should let
// violations of about 10⁻⁹ pass, or a region without volume is never hit.
type Oracle func(x []float64) *Halfspace

// An OracleResult is the answer of [EllipsoidWithOracle]. Its status holds for the
// part of the region that lies in the starting ball.
type OracleResult struct {
	Status    solver.Status
	Objective float64
	Values    []float64
	Stats     Stats
	Trace     *solver.Trace[Iterate]
}

// An ellipsoid is the set of centre + axes·u for all u of length at most 1.
type ellipsoid struct {
	centre []float64
	axes   [][]float64
}

// reach returns how much more than at the centre a·x can be in the ellipsoid.
func (e *ellipsoid) reach(a []float64) float64 { return norm(transposeTimes(e.axes, a, len(a))) }

// cut replaces e by the smallest ellipsoid that holds its half a·x ≤ a·centre.
// In n dimensions, the volume shrinks by a factor of exp(-1/(2n+2)) at least.
// It takes O(n²) operations.
func (e *ellipsoid) cut(a []float64) {
	n := float64(len(a))
	u := transposeTimes(e.axes, a, len(a))
	u = scaled(1/norm(u), u)
	farthest := times(e.axes, u) // from the centre, the point where a·x is largest
	addScaled(e.centre, -1/(n+1), farthest)
	along, across := n/(n+1), n/math.Sqrt(max(n*n-1, 1))
	for i, row := range e.axes {
		e.axes[i] = addScaled(scaled(across, row), (along-across)*farthest[i], u)
	}
}

// shrink maximises c·x. Invariant: the ellipsoid holds every point of the region
// and the first ball that is better than the best so far.
func (e *ellipsoid) shrink(r *OracleResult, c []float64, oracle Oracle, stopped func() bool) (finished bool) {
	for ; !stopped(); r.Stats.Iterations++ {
		violated := oracle(e.centre)
		if v := dot(c, e.centre); violated == nil && v > r.Objective {
			r.Objective, r.Values = v, slices.Clone(e.centre)
		}
		gap := dot(c, e.centre) + e.reach(c) - r.Objective
		r.Trace.Record(func() Iterate { return Iterate{slices.Clone(e.centre), slices.Clone(e.axes), gap} })
		switch {
		case r.Values != nil && gap <= precision*(1+math.Abs(r.Objective)):
			return true
		case violated == nil:
			e.cut(scaled(-1, c)) // the better points lie on one side of the centre
		case dot(violated.A, e.centre)-e.reach(violated.A) >= violated.B:
			return true // the whole ellipsoid violates the constraint
		default:
			e.cut(violated.A)
		}
	}
	return false
}

const (
	precision     = 1e-10 // of the objective, relative
	maxDimensions = 200   // the method takes some n⁴ operations
)

// EllipsoidWithOracle maximises c·x over the region that an oracle describes,
// within opts.Radius of the origin. It calls the oracle O(n² log(radius/precision))
// times, however many constraints the region has.
func EllipsoidWithOracle(ctx context.Context, c []float64, oracle Oracle, opts Options) (OracleResult, error) {
	n, radius := len(c), cmp.Or(opts.Radius, 1e6)
	switch {
	case oracle == nil:
		return OracleResult{}, errors.New("the oracle is nil")
	case n > maxDimensions:
		return OracleResult{}, fmt.Errorf("%d dimensions are too many for the ellipsoid method, which takes %d: use Solve", n, maxDimensions)
	case !(radius > 0 && radius <= 1e100) || !finite(norm(c)):
		return OracleResult{}, errors.New("the radius must be positive, and it and the objective finite")
	}
	e := ellipsoid{centre: make([]float64, n)}
	for i := range n {
		e.axes = append(e.axes, make([]float64, n))
		e.axes[i][i] = radius
	}
	var fault error
	checked := func(x []float64) *Halfspace {
		h := oracle(slices.Clone(x))
		switch length := norm(x); {
		case h != nil && (len(h.A) != n || !(dot(h.A, x) > h.B-roundOff*(1+math.Abs(h.B)))):
			fault = fmt.Errorf("the oracle answered %v with %v·x ≤ %v, which is not a constraint that the point violates", x, h.A, h.B)
			return &Halfspace{make([]float64, n), -1}
		case length > radius*(1+roundOff):
			return &Halfspace{scaled(1/length, x), radius}
		}
		return h
	}
	r := OracleResult{Objective: -inf, Trace: solver.NewTrace[Iterate](opts.Trace)}
	watch := solver.NewWatch(ctx, func() solver.Progress { return solver.Progress{Counts: r.Stats.Counts()} })
	// After this many cuts, the volume is that of a ball far below the precision.
	limit := int64(2 * float64((n+1)*(n+1)) * (max(math.Log(radius), 0) + 60))
	finished := e.shrink(&r, c, checked, func() bool { return r.Stats.Iterations > limit || watch.Stopped() })
	if fault != nil {
		return OracleResult{}, fault
	}
	r.Status = rules.Optimisation(r.Values != nil, finished)
	return r, nil
}

// oracle returns the most violated constraint, each loosened a little so that
// the region has some volume.
func (p dense) oracle(x []float64) *Halfspace {
	const loose = 1e-10
	var worst *Halfspace
	most := 0.0
	for i, row := range p.a {
		b := p.b[i] + loose*(1+math.Abs(p.b[i]))
		if excess := (dot(row, x) - b) / norm(row); excess > most {
			worst, most = &Halfspace{row, b}, excess
		}
	}
	for j, v := range x {
		if excess := -v - loose; excess > most {
			worst, most = &Halfspace{make([]float64, len(x)), loose}, excess
			worst.A[j] = -1
		}
	}
	return worst
}

// Ellipsoid solves a small continuous model by the ellipsoid method, on its
// [Standard] form. It runs again on the dual for the certificate; the trace is
// of the first run.
func Ellipsoid(ctx context.Context, m *Model, opts Options) (Result, error) {
	form, err := newStandardForm(m)
	if err != nil {
		return Result{}, err
	}
	p := form.dense()
	roomy := Options{Radius: 1000 * max(1, largest(p.b, p.c), largest(p.a...))}
	opts.Radius = cmp.Or(opts.Radius, roomy.Radius)
	if len(p.b) > maxDimensions {
		return Result{}, fmt.Errorf("%d constraints are too many for the ellipsoid method, which takes %d: use Solve", len(p.b), maxDimensions)
	}
	first, err := EllipsoidWithOracle(ctx, p.c, p.oracle, opts)
	if err != nil {
		return Result{}, err
	}
	stats := first.Stats
	optimise := func(q dense) []float64 {
		found, _ := EllipsoidWithOracle(ctx, q.c, q.oracle, roomy) // after an error, Values is nil
		stats.Iterations += found.Stats.Iterations
		return found.Values
	}
	r := certify(ctx, form, first.Values, optimise(p.dual()), optimise)
	r.Stats, r.Trace = stats, form.foldTrace(first.Trace)
	return r, nil
}

// foldTrace rewrites iterates in the model's variables.
func (s *standardForm) foldTrace(trace *solver.Trace[Iterate]) *solver.Trace[Iterate] {
	if trace == nil {
		return nil
	}
	shift := floats(s.shift)
	for k, step := range trace.Steps {
		trace.Steps[k].Point = foldFloats(s.columns, step.Point, shift)
		if step.Axes == nil {
			continue
		}
		axes := make([][]float64, len(shift))
		for j := range axes {
			axes[j] = make([]float64, len(s.columns))
		}
		for j, column := range s.columns {
			addScaled(axes[column.index], float64(column.sign.Sign()), step.Axes[j])
		}
		trace.Steps[k].Axes = axes
	}
	return trace
}
