// Package kmedian chooses k stations among the points of a metric space, so
// that the sum of the distances from each point to its nearest station is small.
//
// [SwapSearch] is the textbook local search, which is within a factor 5 of the
// optimum. [Analyse] carries out the proof of that on an instance, and [Tight]
// shows that 5 is the right factor. [Exhaustive] finds the optimum of small
// instances, and [Solve] is the engine for large ones.
package kmedian

import (
	"fmt"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// Options tunes a search. Each solver reads the fields that concern it.
type Options struct {
	Seed  uint64
	Trace int   // how many steps to record
	Start []int // the first stations; nil draws them at random

	// Epsilon makes SwapSearch ignore a swap unless it brings the cost below
	// 1−Epsilon times what it was. See [Guarantee].
	Epsilon float64

	// Patience is how many perturbations in a row may fail before Solve stops.
	// Zero chooses by the size of the instance. A negative value goes on until
	// the context ends or the answer is proved best.
	Patience int
}

// A Result is a choice of stations.
type Result struct {
	Status   solver.Status // Optimal if proved, else Feasible; Unknown if stopped before any choice was costed
	Metric   Metric        // the instance
	K        int           // how many stations were asked for
	Stations []int         // in increasing order
	Cost     float64
	Bound    float64   // no choice costs less
	Prices   []float64 // if not nil, [LowerBound] turns them into Bound
	Stats    Stats
	Trace    *solver.Trace[Step]
}

// A Step is a choice that a search reached by closing the station Out and
// opening In. Both are −1 if it was reached otherwise, as the first is.
type Step struct {
	Stations []int
	Cost     float64
	Out, In  int
}

// Stats counts a search's effort.
type Stats struct {
	Evaluations   int64 // choices or swaps whose cost was computed
	Swaps         int64 // swaps made
	Perturbations int64
}

// Counts implements [solver.Stats].
func (s Stats) Counts() []solver.Count {
	return []solver.Count{
		{Name: "evaluations", Value: s.Evaluations},
		{Name: "swaps", Value: s.Swaps},
		{Name: "perturbations", Value: s.Perturbations},
	}
}

func (r *Result) progress() solver.Progress {
	return solver.Progress{Counts: r.Stats.Counts(), Note: fmt.Sprintf("best %.8g, bound %.8g", r.Cost, r.Bound)}
}

// adopt makes a copy of stations the answer.
func (r *Result) adopt(stations []int, cost float64, out, in int) {
	r.Stations, r.Cost = slices.Sorted(slices.Values(stations)), cost
	r.Trace.Record(func() Step { return Step{r.Stations, cost, out, in} })
}

// Cost returns the sum of the distances from each point to its nearest station.
func Cost(m Metric, stations []int) float64 {
	total := 0.0
	for j := range m.Len() {
		nearest := math.Inf(1)
		for _, s := range stations {
			nearest = min(nearest, m.Distance(j, s))
		}
		total += nearest
	}
	return total
}

// begin checks a solver's input and returns an empty result.
func begin(m Metric, k int, opts Options) (Result, error) {
	if err := validate(m); err != nil {
		return Result{}, err
	}
	if k < 1 || k > m.Len() {
		return Result{}, fmt.Errorf("k must be from 1 to the number of points, %d, and is %d", m.Len(), k)
	}
	if !(opts.Epsilon >= 0 && opts.Epsilon < 1) {
		return Result{}, fmt.Errorf("the option Epsilon must be at least 0 and below 1, and is %v", opts.Epsilon)
	}
	if opts.Start != nil {
		if err := validateStations(m, k, opts.Start, "Start"); err != nil {
			return Result{}, err
		}
	}
	return Result{Status: solver.Feasible, Metric: m, K: k, Trace: solver.NewTrace[Step](opts.Trace)}, nil
}

func validateStations(m Metric, k int, stations []int, name string) error {
	if len(stations) != k {
		return fmt.Errorf("%s has %d stations, and k is %d", name, len(stations), k)
	}
	seen := map[int]bool{}
	for _, s := range stations {
		if s < 0 || s >= m.Len() {
			return fmt.Errorf("%s names point %d, and the points run from 0 to %d", name, s, m.Len()-1)
		}
		if seen[s] {
			return fmt.Errorf("%s names point %d twice", name, s)
		}
		seen[s] = true
	}
	return nil
}

// rounding is the relative error that sums of distances are allowed. Without
// it, a search could swap for ever between two choices of equal cost.
const rounding = 1e-12
