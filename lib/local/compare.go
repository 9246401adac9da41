package local

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
)

// A Comparison holds runs of several methods on one problem. To compare runs of
// your own choice, list their summaries, with a Method that names each setting.
type Comparison []Summary

// Compare runs descent, restarts, annealing, tabu search and the genetic
// algorithm on p with the same budget, each with the seeds opts.Seed,
// opts.Seed+1, … for the given number of runs.
func Compare[S any](ctx context.Context, p Problem[S], runs int, opts Options) (Comparison, error) {
	if runs < 1 {
		return nil, fmt.Errorf("Compare needs at least one run of each method, and got %d", runs)
	}
	opts.Budget, opts.Trace = cmp.Or(opts.Budget, defaultBudget), 0
	methods := []func(context.Context, Problem[S], Options) (Result[S], error){
		Descend[S], Restart[S], Anneal[S], Tabu[S], Genetic[S],
	}
	var all Comparison
	for ; runs > 0 && ctx.Err() == nil; runs-- {
		for _, method := range methods {
			result, err := method(ctx, p, opts)
			if err != nil {
				return nil, err
			}
			all = append(all, result.Summary)
		}
		opts.Seed++
	}
	return all, nil
}

// Methods lists the methods compared, in order of appearance.
func (c Comparison) Methods() []string {
	var methods []string
	for _, run := range c {
		if !slices.Contains(methods, run.Method) {
			methods = append(methods, run.Method)
		}
	}
	return methods
}

// Median returns the median, over a method's runs, of the best cost known after
// so many evaluations. It is +Inf if nothing was known by then.
func (c Comparison) Median(method string, evaluations int64) float64 {
	var costs []float64
	for _, run := range c {
		if run.Method != method {
			continue
		}
		best := math.Inf(1)
		for _, record := range run.Improvements {
			if record.Evaluations <= evaluations {
				best = record.Cost
			}
		}
		costs = append(costs, best)
	}
	if len(costs) == 0 {
		return math.Inf(1)
	}
	slices.Sort(costs)
	return (costs[(len(costs)-1)/2] + costs[len(costs)/2]) / 2
}
