package lp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/lp/internal/branch"
	"github.com/cahier-go/cahier/lib/lp/internal/revised"
	"github.com/cahier-go/cahier/lib/solver"
)

// Solve is the tuned engine: a sparse revised simplex in floating point, under a
// branch and bound if m has integer variables or special ordered sets. It
// verifies its answer, and says Unknown if rounding errors leave it without one
// that passes.
func Solve(ctx context.Context, m *Model, opts Options) (Result, error) {
	if err := m.Validate(); err != nil {
		return Result{}, err
	}
	r := Result{Model: m}
	switch {
	case m.crossed():
		r.Status = solver.Infeasible
		r.complete()
	case ctx.Err() != nil:
		r.complete()
	case m.Continuous():
		r = solveContinuous(ctx, m, opts)
	default:
		r = solveMixed(ctx, m, opts)
	}
	return r, nil
}

// problem returns m as the engine wants it: to be minimised, without a constant.
func (m *Model) problem() revised.Problem {
	n, entries := len(m.Variables), 0
	for _, c := range m.Constraints {
		entries += len(c.Terms)
	}
	p := revised.Problem{
		Rows: make([][]revised.Entry, len(m.Constraints)), Cost: make([]float64, n),
		Lower: make([]float64, n+len(m.Constraints)), Upper: make([]float64, n+len(m.Constraints)),
	}
	for j, v := range m.Variables {
		p.Cost[j], p.Lower[j], p.Upper[j] = -m.Sense.sign()*v.Cost, v.Lower, v.Upper
	}
	store := make([]revised.Entry, 0, entries)
	for i, c := range m.Constraints {
		start := len(store)
		for _, t := range c.Terms {
			if t.Coefficient != 0 {
				store = append(store, revised.Entry{At: int32(t.Var), Value: t.Coefficient})
			}
		}
		p.Rows[i], p.Lower[n+i], p.Upper[n+i] = store[start:len(store):len(store)], c.Lower, c.Upper
	}
	return p
}

func solveContinuous(ctx context.Context, m *Model, opts Options) Result {
	var (
		engine *revised.Solver
		spent  Stats
		basis  []revised.State
	)
	effort := func() Stats {
		return Stats{Pivots: spent.Pivots + engine.Pivots, Factorisations: spent.Factorisations + engine.Factorisations}
	}
	watch := solver.NewWatch(ctx, func() solver.Progress { return solver.Progress{Counts: effort().Counts()} })
	p := m.problem()
	// An answer that fails its check is taken further with stricter settings.
	for attempt, settings := range []revised.Settings{
		{Primal: opts.Primal}, {Strict: true}, {Unscaled: true}, {Unscaled: true, Strict: true}, {Primal: !opts.Primal},
	} {
		if ctx.Err() != nil {
			break
		}
		settings.Watch, settings.Seed = watch, opts.Seed+uint64(attempt)
		if engine = revised.New(&p, settings); watch.Stopped() {
			break
		}
		if basis != nil && attempt < 4 {
			engine.SetBasis(basis)
		}
		outcome := engine.Solve(math.MaxInt64)
		if outcome == revised.Optimal {
			outcome = engine.Polish()
		}
		r := readEngine(m, engine, outcome)
		spent, basis = effort(), engine.Basis()
		if r.Stats = spent; r.Status != solver.Unknown && r.Verify() == nil {
			return r
		}
	}
	r := Result{Model: m, Stats: spent}
	r.complete()
	return r
}

func readEngine(m *Model, engine *revised.Solver, outcome revised.Outcome) Result {
	r, n := Result{Model: m}, len(m.Variables)
	if outcome != revised.Infeasible {
		r.Values = make([]float64, n+len(m.Constraints))
		engine.Values(r.Values)
		r.Values = tidy(r.Values[:n:n])
	}
	switch outcome {
	case revised.Optimal:
		r.Status, r.basis, r.Duals = solver.Optimal, engine.Basis(), make([]float64, len(m.Constraints))
		for i := range r.Duals {
			r.Duals[i] = -m.Sense.sign() * engine.Reduced(n+i)
		}
		tidy(r.Duals)
	case revised.Infeasible:
		r.Status, r.Farkas = solver.Infeasible, normalise(engine.Farkas())
	case revised.Unbounded:
		r.Status, r.Ray = solver.Unbounded, normalise(engine.Ray())
	case revised.Stopped:
		r.Status = solver.Feasible // if the point passes the check
	}
	r.complete()
	return r
}

// tidy rounds the values that are integers but for rounding errors.
func tidy(values []float64) []float64 {
	for i, v := range values {
		if nearest := math.Round(v); math.Abs(v-nearest) <= 1e-14*max(1, math.Abs(v)) {
			values[i] = nearest + 0 // never -0
		}
	}
	return values
}

// normalise scales a certificate so that its largest magnitude is 1.
func normalise(values []float64) []float64 {
	largest := math.SmallestNonzeroFloat64
	for _, v := range values {
		largest = max(largest, math.Abs(v))
	}
	for i := range values {
		values[i] = values[i]/largest + 0
	}
	return values
}

func solveMixed(ctx context.Context, m *Model, opts Options) Result {
	p := &branch.Problem{Problem: m.problem()}
	for _, v := range m.Variables {
		p.Integer = append(p.Integer, v.Integer)
	}
	for _, set := range m.Sets {
		members := make([]int, len(set.Vars))
		for k, v := range set.Vars {
			members[k] = int(v)
		}
		p.Sets = append(p.Sets, branch.Set{Width: set.Type, Members: members})
	}
	restore := func(objective float64) float64 { return m.Constant - m.Sense.sign()*objective }
	effort := func(b branch.Result) Stats {
		return Stats{Nodes: b.Nodes, Pivots: b.Pivots, Factorisations: b.Factorisations, Cuts: b.Cuts}
	}
	found := branch.Solve(ctx, p, branch.Options{Seed: opts.Seed, MaxNodes: opts.MaxNodes, Describe: func(b branch.Result) solver.Progress {
		note := "no bound yet"
		if finite(b.Bound) {
			note = fmt.Sprintf("bound %.8g", restore(b.Bound))
		}
		if finite(b.Objective) {
			note = fmt.Sprintf("best %.8g, %s", restore(b.Objective), note)
		}
		return solver.Progress{Counts: effort(b).Counts(), Note: note}
	}})
	r := Result{Model: m, Status: found.Status, Values: tidy(found.Values), Ray: normalise(found.Ray), Stats: effort(found)}
	if r.Status.Solved() {
		r.Values = polish(ctx, m, r.Values)
	}
	r.complete()
	if r.Verify() != nil {
		r = Result{Model: m, Stats: r.Stats}
	}
	if r.Status != solver.Optimal {
		r.Bound = restore(found.Bound)
	}
	return r
}

// polish solves for the real variables again, with the discrete choices of x fixed.
// The search leaves them with errors of the size of its tolerances.
func polish(ctx context.Context, m *Model, x []float64) []float64 {
	if !slices.ContainsFunc(m.Variables, func(v Variable) bool { return !v.Integer }) || ctx.Err() != nil {
		return x
	}
	rest := m.Relaxation()
	for j, v := range m.Variables {
		if v.Integer {
			rest.Variables[j].Lower, rest.Variables[j].Upper = x[j], x[j]
		}
	}
	for _, set := range m.Sets {
		for _, j := range set.Vars {
			if math.Abs(x[j]) <= tolerance/100 {
				rest.Variables[j].Lower, rest.Variables[j].Upper = 0, 0
			}
		}
	}
	r, before := solveContinuous(ctx, rest, Options{}), m.objective(x)
	if r.Status != solver.Optimal || !within(r.Objective, before, before, 0) || m.Verify(r.Values) != nil {
		return x
	}
	return r.Values
}

// A Range is an interval, whose ends may be infinite.
type Range struct{ Min, Max float64 }

// Ranges says how far one number of the model can move while the optimal basis
// stays optimal. Within a variable's cost range the solution does not change.
// Within the range of a constraint's right-hand side (its nearer side, if it has
// two) the shadow prices do not. It needs an optimum of a continuous model from
// [Solve], and takes about one pivot's time for each variable and constraint.
// If ctx ends first, it returns the context's error.
func (r Result) Ranges(ctx context.Context) (costs, rhs []Range, err error) {
	m := r.Model
	if r.basis == nil || len(r.basis) != len(m.Variables)+len(m.Constraints) {
		return nil, nil, errors.New("ranges need the optimal basis that Solve finds for a continuous model, and that model unchanged")
	}
	p, n := m.problem(), len(m.Variables)
	engine := revised.New(&p, revised.Settings{Watch: solver.NewWatch(ctx, nil)})
	engine.SetBasis(r.basis)
	engine.Solve(0)
	for j, v := range m.Variables {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		down, up := engine.CostRange(j)
		if m.Sense == Maximise {
			down, up = -up, -down
		}
		costs = append(costs, Range{v.Cost + down, v.Cost + up})
	}
	for i, c := range m.Constraints {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		v, _ := c.value(r.Values)
		allowed := Range{v, v} // a side that does not bind may come as near as the value
		if engine.State(n+i) != revised.Basic {
			down, up := engine.ValueRange(n + i)
			allowed = Range{v + down, v + up}
		}
		switch slack, upper := engine.State(n+i) == revised.Basic, c.Upper-v <= v-c.Lower; {
		case c.Lower == c.Upper:
		case !finite(c.Lower) && !finite(c.Upper):
			allowed = Range{-inf, inf}
		case slack && upper:
			allowed.Max = inf
		case slack:
			allowed.Min = -inf
		case upper:
			allowed.Min = max(allowed.Min, c.Lower)
		default:
			allowed.Max = min(allowed.Max, c.Upper)
		}
		rhs = append(rhs, allowed)
	}
	return costs, rhs, nil
}
