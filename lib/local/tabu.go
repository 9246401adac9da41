package local

import (
	"cmp"
	"context"
	"slices"
)

// Tabu always moves to the cheapest neighbour, uphill if it must, but never to
// one of the last opts.Tenure states. It starts afresh when every neighbour is
// forbidden. States are compared by [reflect.DeepEqual].
func Tabu[S any](ctx context.Context, p Problem[S], opts Options) (Result[S], error) {
	opts.Budget, opts.Tenure = cmp.Or(opts.Budget, defaultBudget), cmp.Or(opts.Tenure, 50)
	return run(ctx, "tabu", p, opts, func(s *search[S]) {
		var recent []point[S]
		forbidden := func(y point[S]) bool { return contains(recent, y) }
		x := s.jumpTo(s.randomPoint())
		for !s.done() {
			if recent = append(recent, x); len(recent) > opts.Tenure {
				recent = recent[1:]
			}
			if y, ok := s.bestNeighbour(x, forbidden); ok {
				x = s.moveTo(y)
			} else if !s.done() {
				x = s.jumpTo(s.randomPoint())
			}
		}
	})
}

func contains[S any](points []point[S], x point[S]) bool {
	return slices.ContainsFunc(points, func(y point[S]) bool { return same(x, y) })
}
