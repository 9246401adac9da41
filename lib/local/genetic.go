package local

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Genetic keeps a population of local minima. It breeds a child from two of
// them, lets it descend, and puts it in the place of the worst if it is new and
// no worse. If p is not a [Crosser], a child is a mutant of one parent.
func Genetic[S any](ctx context.Context, p Problem[S], opts Options) (Result[S], error) {
	opts.Budget, opts.Population = cmp.Or(opts.Budget, defaultBudget), cmp.Or(opts.Population, 10)
	return run(ctx, "genetic", p, opts, func(s *search[S]) {
		var population []point[S] // cheapest first
		for !s.done() {
			var born S
			if len(population) < opts.Population {
				born = s.Random(s.rng)
			} else {
				born = s.breed(s.tournament(population), s.tournament(population))
			}
			child, _ := s.descend(s.jumpTo(s.evaluate(born)), math.MaxInt)
			if !contains(population, child) {
				population = slices.Insert(population, 0, child)
				slices.SortStableFunc(population, func(x, y point[S]) int { return cmp.Compare(x.cost, y.cost) })
				population = population[:min(len(population), opts.Population)]
			}
		}
	})
}

// tournament picks the better of two random members.
func (s *search[S]) tournament(population []point[S]) S {
	n := len(population)
	return lower(population[s.rng.IntN(n)], population[s.rng.IntN(n)]).state
}

// breed crosses a with b if the problem knows how, and mutates the child.
func (s *search[S]) breed(a, b S) S {
	mutations := 3 // fewer, and the descent would mostly undo them
	if crosser, ok := s.Problem.(Crosser[S]); ok {
		a, mutations = crosser.Cross(a, b, s.rng), 1
	}
	for range mutations {
		a = s.randomNeighbour(a)
	}
	return a
}
