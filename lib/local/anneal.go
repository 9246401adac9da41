package local

import (
	"cmp"
	"context"
	"fmt"
	"math"
)

// A Schedule gives the temperature at a step, counted from 0, of a run of so
// many steps.
type Schedule func(step, steps int) float64

// Geometric cools from hot to cold by the same factor at every step.
func Geometric(hot, cold float64) Schedule {
	return func(step, steps int) float64 { return hot * math.Pow(cold/hot, float64(step)/float64(steps)) }
}

// Linear cools from hot to zero by the same amount at every step.
func Linear(hot float64) Schedule {
	return func(step, steps int) float64 { return hot * (1 - float64(step)/float64(steps)) }
}

// Logarithmic has the temperature c / ln(step + 2).
func Logarithmic(c float64) Schedule {
	return func(step, _ int) float64 { return c / math.Log(float64(step+2)) }
}

// Anneal is simulated annealing. It proposes a random neighbour, and goes there
// always if the cost does not rise, else with probability exp(−rise/temperature).
// A step is one evaluation.
func Anneal[S any](ctx context.Context, p Problem[S], opts Options) (Result[S], error) {
	opts.Budget = cmp.Or(opts.Budget, defaultBudget)
	return run(ctx, "annealing", p, opts, func(s *search[S]) {
		x := s.jumpTo(s.randomPoint())
		temperature := s.schedule(x)
		for step := 0; !s.done(); step++ {
			y := s.evaluate(s.randomNeighbour(x.state))
			if y.cost <= x.cost || s.rng.Float64() < math.Exp((x.cost-y.cost)/temperature(step)) {
				x = s.moveTo(y)
			}
		}
	})
}

// schedule returns the temperature at each step of what is left of the budget.
func (s *search[S]) schedule(x point[S]) func(step int) float64 {
	schedule := s.opts.Schedule
	if schedule == nil {
		scale := s.typicalChange(x)
		schedule = Geometric(scale/2, scale/50)
	}
	steps := s.opts.Budget - int(s.result.Stats.Evaluations)
	return func(step int) float64 {
		t := schedule(step, steps)
		if t < 0 || math.IsNaN(t) {
			s.err = fmt.Errorf("the schedule gave the temperature %v at step %d: it must be zero or more", t, step)
		}
		return t
	}
}

// typicalChange estimates how much a move changes the cost, from a short random
// walk. Temperatures mean something only beside this scale.
func (s *search[S]) typicalChange(x point[S]) float64 {
	const walk = 30
	sum, changes := 0.0, 0.0
	for i := 0; i < walk && !s.done(); i++ {
		y := s.evaluate(s.randomNeighbour(x.state))
		if change := math.Abs(y.cost - x.cost); change > 0 && !math.IsInf(change, 0) {
			sum, changes = sum+change, changes+1
		}
		x = y
	}
	if changes == 0 {
		return 1
	}
	return sum / changes
}
