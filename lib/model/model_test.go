package model_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/model"
	"github.com/cahier-go/cahier/lib/solver"
)

const giga = 1_000_000_000

func queens(n int) *model.Model {
	m := model.New()
	q := m.Ints("q", n, 1, n)
	var up, down []model.Var
	for i, x := range q {
		up, down = append(up, x.Plus(i)), append(down, x.Plus(-i))
	}
	m.Post(model.AllDifferent(q...), model.AllDifferent(up...), model.AllDifferent(down...))
	return m
}

func TestQueensCounts(t *testing.T) {
	for i, want := range []int64{1, 0, 0, 2, 10, 4, 40, 92, 352, 724, 2680, 14200} {
		r, err := model.Solve(t.Context(), queens(i+1), model.Options{Find: model.Count})
		require.NoError(t, err)
		assert.Equal(t, want, r.Count)
		assert.True(t, r.Complete)
		assert.Equal(t, 2*(r.Count+r.Stats.Failures)-1, r.Stats.Nodes, "the tree is binary")
	}
}

func TestPropagationStrength(t *testing.T) {
	type vars = []model.Var
	for want, post := range map[string]func(v vars) model.Constraint{
		"[{0..8} {1..9} {0..9}]":       func(v vars) model.Constraint { return model.Lt(v[0], v[1]) },
		"[{7..9} {7..9} {7..9}]":       func(v vars) model.Constraint { return model.Eq(model.Sum(v...), 25) },
		"[{2..4, 6} {2..4, 6} {0..9}]": func(v vars) model.Constraint { return model.Product(v[0], v[1], 12) },
		"[{0, 2} {5, 7} {0..9}]":       func(v vars) model.Constraint { return model.Element(v[0], []int{7, 11, 5}, v[1]) },
		"[{1, 4} {2, 8} {0..9}]":       func(v vars) model.Constraint { return model.Table(v[:2], [][]int{{1, 2}, {4, 8}, {5, 10}}) },
		"[{4..7} {0..9} {0..9}]":       func(v vars) model.Constraint { return model.Quotient(v[0], 4, 1) },
		"[{0..9} {3} {0..9}]":          func(v vars) model.Constraint { return model.Or(model.Gt(v[0], 9), model.Eq(v[1], 3)) },
		"[{1, 5} {3, 7} {0..9}]": func(v vars) model.Constraint {
			return model.And(model.In(v[0], model.Values(1, 5, 8)), model.Eq(v[0].Plus(2), v[1]))
		},
	} {
		m := model.New()
		m.Post(post(m.Ints("v", 3, 0, 9)))
		f, err := model.Propagate(t.Context(), m)
		require.NoError(t, err)
		assert.Equal(t, want, fmt.Sprint(f.Domains), m.Constraints())
	}
}

// spread is the same puzzle at any width.
func spread(width int) *model.Model {
	m := model.New()
	v := m.Ints("v", 4, -width, width)
	m.Post(model.AllDifferent(v...), model.Eq(model.Sum(v[:3]...), 7), model.Ne(v[0], 0), model.Lt(v[1], v[2]),
		model.Element(m.Int("i", 0, width), []int{5, -width, width}, v[3]),
		model.Product(v[0], v[1], m.Int("p", -width*width, width*width)))
	return m
}

func TestWideDomainsNeedNoMoreAllocations(t *testing.T) {
	allocations := func(width int) float64 {
		return testing.AllocsPerRun(3, func() {
			m := spread(width)
			r, err := model.Solve(t.Context(), m, model.Options{})
			require.NoError(t, err)
			require.NoError(t, m.Verify(r.Solution))
		})
	}
	assert.LessOrEqual(t, allocations(giga), 1.1*allocations(100))
}

func BenchmarkWidth(b *testing.B) {
	for _, width := range []int{100, giga} {
		b.Run(fmt.Sprint(width), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, err := model.Solve(b.Context(), spread(width), model.Options{})
				require.NoError(b, err)
			}
		})
	}
}

func TestOverflowIsAnError(t *testing.T) {
	for name, build := range map[string]func(m *model.Model, x model.Var){
		"domain": func(m *model.Model, _ model.Var) { m.Int("y", math.MinInt, math.MaxInt) },
		"offset": func(m *model.Model, x model.Var) {
			m.Post(model.AllDifferent(x.Plus(math.MaxInt).Plus(math.MaxInt), x))
		},
		"coefficient": func(m *model.Model, x model.Var) { m.Post(model.Le(model.Scale(5*giga, x), 0)) },
		"scale":       func(m *model.Model, x model.Var) { m.Post(model.Eq(model.Scale(1<<32, model.Scale(1<<32, x)), 0)) },
		"constant":    func(m *model.Model, x model.Var) { m.Post(model.Ge(x, math.MinInt)) },
		"product":     func(m *model.Model, x model.Var) { m.Post(model.Product(x, m.Int("y", 0, 5*giga), x)) },
		"nested":      func(m *model.Model, x model.Var) { m.Post(model.Not(model.Or(model.Lt(x, math.MaxInt)))) },
	} {
		m := model.New()
		build(m, m.Int("x", -giga, giga))
		_, err := model.Solve(t.Context(), m, model.Options{})
		assert.ErrorIs(t, err, model.ErrOverflow, name)
	}
	m := model.New()
	_, err := model.Minimise(t.Context(), m, model.Scale(5*giga, m.Int("x", 0, giga)), model.Options{})
	assert.ErrorIs(t, err, model.ErrOverflow)
}

func TestMistakesAreNamed(t *testing.T) {
	for want, build := range map[string]func(m *model.Model, x model.Var){
		"y has no value":            func(m *model.Model, _ model.Var) { m.Int("y", 3, 1) },
		"belongs to another model":  func(m *model.Model, x model.Var) { m.Post(model.Lt(x, model.New().Bool("y"))) },
		"use Model.Int":             func(m *model.Model, x model.Var) { m.Post(model.Lt(x, model.Var{})) },
		"declared but never made":   func(m *model.Model, _ model.Var) { m.Post(model.Not(model.Constraint{})) },
		"2 weights for 1 variables": func(m *model.Model, x model.Var) { m.Post(model.Eq(model.Dot([]int{1, 2}, []model.Var{x}), 0)) },
		"row 0 has 2 values":        func(m *model.Model, x model.Var) { m.Post(model.Table([]model.Var{x}, [][]int{{1, 2}})) },
		"not a Boolean variable":    func(m *model.Model, x model.Var) { m.Post(model.Reify(x, model.Lt(x, 1))) },
		"at most 65536 elements":    func(m *model.Model, _ model.Var) { m.Set("s", model.Range(0, giga)) },
		"no Holds":                  func(m *model.Model, _ model.Var) { m.Post(model.Custom(model.Definition{})) },
	} {
		m := model.New()
		build(m, m.Int("x", 0, 5))
		_, err := model.Propagate(t.Context(), m)
		assert.ErrorContains(t, err, want)
	}
	assert.PanicsWithValue(t, "model: there is no solution to read: check the result's Status first",
		func() { model.Result{}.Solution.Value(model.Const(1)) })
}

func TestEvenSumsAreRefutedAtOnce(t *testing.T) {
	m := model.New()
	m.Post(model.Eq(model.Dot([]int{2, -2}, m.Ints("v", 2, -giga, giga)), 1))
	r, err := model.Solve(t.Context(), m, model.Options{})
	require.NoError(t, err)
	assert.Equal(t, solver.Unsat, r.Status)
	assert.EqualValues(t, 1, r.Stats.Propagations)
}

func TestSlowPropagationCanBeStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	m := model.New()
	v := m.Ints("v", 2, -model.MaxValue, model.MaxValue)
	m.Post(model.Lt(v[0], v[1]), model.Lt(v[1], v[0]))
	go cancel()
	r, err := model.Solve(ctx, m, model.Options{})
	require.NoError(t, err)
	assert.Equal(t, solver.Unknown, r.Status)
}

func TestLimitsAndTrace(t *testing.T) {
	m := queens(8)
	r, err := model.Maximise(t.Context(), m, m.Vars()[0], model.Options{MaxSolutions: 2, Trace: 5})
	require.NoError(t, err)
	assert.Equal(t, solver.Feasible, r.Status)
	assert.Len(t, r.Improvements, 2)
	assert.Equal(t, r.Stats.Nodes-5, r.Trace.Dropped)
	assert.Equal(t, "q[0] = 1", r.Trace.Steps[1].Decision.String())

	r, err = model.Solve(t.Context(), m, model.Options{MaxNodes: 3})
	require.NoError(t, err)
	assert.Equal(t, solver.Unknown, r.Status)
	assert.EqualValues(t, 3, r.Stats.Nodes)

	r, err = model.Solve(t.Context(), model.New(), model.Options{Find: model.Count})
	require.NoError(t, err)
	assert.EqualValues(t, 1, r.Count, "a model with no variables has the empty solution")
}
