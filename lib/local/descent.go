package local

import (
	"cmp"
	"context"
	"fmt"
	"math"
)

// Descend walks downhill from a random state, always to the cheapest
// neighbour. Unless it is stopped, it returns a local minimum.
func Descend[S any](ctx context.Context, p Problem[S], opts Options) (Result[S], error) {
	return run(ctx, "descent", p, opts, func(s *search[S]) {
		s.descend(s.jumpTo(s.randomPoint()), math.MaxInt)
	})
}

// DescendFrom is [Descend] from a chosen state.
func DescendFrom[S any](ctx context.Context, p Problem[S], start S, opts Options) (Result[S], error) {
	if own, ok := p.(interface{ validateState(S) error }); ok {
		if err := own.validateState(start); err != nil {
			return Result[S]{}, err
		}
	}
	return run(ctx, "descent", p, opts, func(s *search[S]) {
		s.descend(s.jumpTo(s.evaluate(start)), math.MaxInt)
	})
}

// descend makes at most limit moves from x. It returns where it stopped, and
// whether it stopped for want of a way down. The cost never rises, and stays
// level for at most opts.Sideways moves in a row, so no state recurs for ever.
func (s *search[S]) descend(x point[S], limit int) (point[S], bool) {
	level := 0 // sideways moves since the cost last fell
	for moves := 0; ; moves++ {
		y, ok := s.bestNeighbour(x, nil)
		switch {
		case ok && y.cost < x.cost:
			level = 0
		case ok && y.cost == x.cost && level < s.opts.Sideways:
			level++
		default:
			return x, true
		}
		if moves == limit {
			return x, false
		}
		x = s.moveTo(y)
	}
}

// Restart descends from one random state after another until the budget is
// spent.
func Restart[S any](ctx context.Context, p Problem[S], opts Options) (Result[S], error) {
	opts.Budget = cmp.Or(opts.Budget, defaultBudget)
	return run(ctx, "restarts", p, opts, func(s *search[S]) {
		for !s.done() {
			s.descend(s.jumpTo(s.randomPoint()), math.MaxInt)
		}
	})
}

// Sample finds a local minimum of a problem that has the given number N of
// states. A round draws √N states and descends from the best for at most √N
// moves. If Random is uniform, a round succeeds with probability at least
// 1 − 1/e, whatever the costs are.
func Sample[S any](ctx context.Context, p Problem[S], states int, opts Options) (Result[S], error) {
	if states < 1 {
		return Result[S]{}, fmt.Errorf("Sample needs the number of states, at least 1, and got %d", states)
	}
	root := int(math.Ceil(math.Sqrt(float64(states))))
	opts.Sideways = 0 // the analysis needs every move to lower the rank
	return run(ctx, "sampling", p, opts, func(s *search[S]) {
		for !s.done() {
			x := s.randomPoint()
			for i := 1; i < root && !s.done(); i++ {
				x = lower(x, s.randomPoint())
			}
			if end, minimum := s.descend(s.jumpTo(x), root); minimum {
				s.settle(end)
				return
			}
		}
	})
}

// lower returns the cheaper point, and x if they tie.
func lower[S any](x, y point[S]) point[S] {
	if y.cost < x.cost {
		return y
	}
	return x
}

// settle makes the local minimum x the answer, although a cheaper state that is
// no minimum may have been seen. A search that was cut short keeps its best.
func (s *search[S]) settle(x point[S]) {
	if !s.done() {
		s.result.Best, s.result.Cost = x.state, x.cost
	}
}
