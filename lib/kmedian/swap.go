package kmedian

import (
	"context"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// SwapSearch closes one station and opens another, the best such swap each
// time, for as long as that brings the cost below 1−ε times what it was. A round
// evaluates k(n−k) swaps, each in time O(nk).
func SwapSearch(ctx context.Context, m Metric, k int, opts Options) (Result, error) {
	r, err := begin(m, k, opts)
	if err != nil {
		return r, err
	}
	start := opts.Start
	if start == nil {
		start = solver.Rand(opts.Seed).Perm(m.Len())[:k]
	}
	watch := solver.NewWatch(ctx, r.progress)
	if !r.place(start, watch) {
		return r, nil
	}
	for ; ; r.Stats.Swaps++ {
		best := bestSwap(m, r.Stations, watch, &r.Stats)
		if best.Cost >= (1-max(opts.Epsilon, rounding))*r.Cost {
			return r, nil
		}
		r.adopt(best.Stations, best.Cost, best.Out, best.In)
	}
}

// bestSwap tries each station against each point that is not one.
func bestSwap(m Metric, stations []int, watch *solver.Watch, stats *Stats) Step {
	best := Step{Cost: math.Inf(1)}
	for i, out := range stations {
		for in := 0; in < m.Len() && !watch.Stopped(); in++ {
			if slices.Contains(stations, in) {
				continue
			}
			swapped := slices.Clone(stations)
			swapped[i] = in
			stats.Evaluations++
			if cost := watchedCost(m, swapped, watch); cost < best.Cost {
				best = Step{swapped, cost, out, in}
			}
		}
	}
	return best
}

// watchedCost is [Cost], or +Inf if the search is stopped on the way.
func watchedCost(m Metric, stations []int, watch *solver.Watch) float64 {
	total := 0.0
	for j := range m.Len() {
		if watch.Stopped() {
			return math.Inf(1)
		}
		nearest := math.Inf(1)
		for _, s := range stations {
			nearest = min(nearest, m.Distance(j, s))
		}
		total += nearest
	}
	return total
}

// Guarantee returns the factor 5/(1−kε) by which the result of a finished
// [SwapSearch] may exceed the optimum. If kε ≥ 1 there is none, and it is +Inf.
func Guarantee(k int, epsilon float64) float64 {
	if float64(k)*epsilon >= 1 {
		return math.Inf(1)
	}
	return 5 / (1 - float64(k)*epsilon)
}
