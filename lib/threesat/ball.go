package threesat

import (
	"context"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/sat"
	"github.com/cahier-go/cahier/lib/solver"
)

// Ball looks for a model that differs from centre in at most radius variables,
// in O(3^radius) calls. If there is none it answers Unknown, unless the ball
// holds all assignments.
func Ball(ctx context.Context, f boolean.Formula, centre boolean.Assignment, radius int, opts Options) (Result, error) {
	if len(centre) != f.Vars+1 {
		return Result{}, fmt.Errorf("the centre has length %d, but %d variables need length %d: see boolean.NewAssignment", len(centre), f.Vars, f.Vars+1)
	}
	if radius < 0 {
		return Result{}, fmt.Errorf("the radius is %d, but cannot be negative", radius)
	}
	centres := slices.Values([]boolean.Assignment{slices.Clone(centre)})
	return searchBalls(ctx, f, centres, min(radius, f.Vars), radius >= f.Vars, opts)
}

// OneBall searches the ball of radius n around 00...0, in O(3^n) calls.
func OneBall(ctx context.Context, f boolean.Formula, opts Options) (Result, error) {
	zeros := func(yield func(boolean.Assignment) bool) { yield(boolean.NewAssignment(f.Vars)) }
	return searchBalls(ctx, f, zeros, f.Vars, true, opts)
}

// TwoBalls searches the balls of radius n/2 around 00...0 and 11...1, in
// O(3^(n/2)) calls. Every assignment is in one of them.
func TwoBalls(ctx context.Context, f boolean.Formula, opts Options) (Result, error) {
	poles := func(yield func(boolean.Assignment) bool) {
		if yield(boolean.NewAssignment(f.Vars)) {
			yield(slices.Concat(boolean.Assignment{false}, slices.Repeat([]bool{true}, f.Vars)))
		}
	}
	return searchBalls(ctx, f, poles, f.Vars/2, true, opts)
}

// RandomBalls searches balls of radius n/4 around random centres. It expects to
// find a model, if there is one, in 1.5^n calls times a polynomial.
func RandomBalls(ctx context.Context, f boolean.Formula, opts Options) (Result, error) {
	radius, random := f.Vars/4, solver.Rand(opts.Seed)
	centres := func(yield func(boolean.Assignment) bool) {
		for range opts.tries(BallShare(f.Vars, radius)) {
			if !yield(boolean.RandomAssignment(f.Vars, random)) {
				return
			}
		}
	}
	return searchBalls(ctx, f, centres, radius, false, opts)
}

// CodeBalls searches a ball around each word of the covering code of [Cover].
func CodeBalls(ctx context.Context, f boolean.Formula, opts Options) (Result, error) {
	if err := f.Validate(); err != nil {
		return Result{}, err
	}
	cover := Cover(f.Vars)
	return searchBalls(ctx, f, cover.Centres(), cover.Radius(), true, opts)
}

// BallShare returns the share of all assignments of vars variables that lie in
// one ball of the given radius.
func BallShare(vars, radius int) float64 {
	share := 0.0
	for distance := 0; distance <= min(radius, vars); distance++ {
		share += sphereShare(vars, distance)
	}
	return min(share, 1)
}

// sphereShare returns C(n, k) / 2^n, through logarithms lest it overflow.
func sphereShare(n, k int) float64 {
	logFactorial := func(n int) float64 {
		x, _ := math.Lgamma(float64(n + 1))
		return x
	}
	return math.Exp(logFactorial(n) - logFactorial(k) - logFactorial(n-k) - float64(n)*math.Ln2)
}

func searchBalls(ctx context.Context, f boolean.Formula, centres iter.Seq[boolean.Assignment], radius int, covering bool, opts Options) (Result, error) {
	s, err := newSearch(ctx, f, opts)
	if err != nil {
		return Result{}, err
	}
	for centre := range centres {
		s.Stats.Tries++
		if s.ball(centre, radius, 0, 0) {
			s.Model = centre
		}
		if s.Model != nil || s.watch.Stopped() || f.HasEmptyClause() {
			break
		}
	}
	return s.finish(ctx, covering), nil
}

// ball looks for a model within radius flips of a. Any model makes a literal of
// a false clause true, so flipping one of those comes a step closer to it. On
// success a is the model; on failure a is as it was.
func (s *search) ball(a boolean.Assignment, radius int, last boolean.Lit, depth int) bool {
	s.noteBall(a, radius, last, depth)
	c, found := s.f.Falsified(a)
	if !found {
		return true
	}
	for _, l := range c {
		if radius == 0 || s.watch.Stopped() {
			break
		}
		a.Set(l)
		if s.ball(a, radius-1, l, depth+1) {
			return true
		}
		a.Set(-l)
	}
	return false
}

func (s *search) noteBall(a boolean.Assignment, radius int, last boolean.Lit, depth int) {
	s.Stats.Nodes++
	s.Trace.Record(func() sat.Node {
		node := sat.Node{Depth: depth, Clauses: countFalse(s.f, a)}
		if depth > 0 {
			node.Branch = []boolean.Lit{last}
		}
		if node.Clauses == 0 {
			node.Status = solver.Sat
		} else if radius == 0 {
			node.Status = solver.Unsat
		}
		return node
	})
}

func countFalse(f boolean.Formula, a boolean.Assignment) (count int) {
	for _, c := range f.Clauses {
		if !a.Satisfies(c) {
			count++
		}
	}
	return count
}
