// Package threesat solves formulas with three literals a clause in less than 2^n
// steps for n variables:
//
//	MonienSpeckenmeyer  1.84^n   branches on a clause
//	OneBall             3^n      searches around one assignment
//	TwoBalls            1.733^n  around two
//	RandomBalls         1.5^n    around random ones
//	CodeBalls           1.66^n   around the words of a covering code
//	Schoening           1.334^n  walks at random
//	WalkSAT             (none)   walks greedily
//
// All accept longer clauses too, for which the bounds do not hold. The randomised
// ones cannot prove that there is no model: they answer Sat or Unknown.
package threesat

import (
	"context"
	"math"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/sat"
	"github.com/cahier-go/cahier/lib/solver"
)

// Options configure the solvers.
type Options struct {
	Seed  uint64
	Trace int // how many nodes, or steps of a walk, to record
	// MaxTries is how many balls or walks a randomised solver tries. By default
	// RandomBalls and Schoening try enough to miss a model of a 3-SAT formula
	// with probability below e^-20, and WalkSAT tries 20.
	MaxTries int
}

// Result is the answer of a recursive solver.
type Result struct {
	Status  solver.Status
	Model   boolean.Assignment // if Sat
	Formula boolean.Formula
	Stats   Stats
	Trace   *solver.Trace[sat.Node] // the recursion trees, each node before its children
}

// Stats counts a solver's work.
type Stats struct {
	Tries int64 // balls or walks
	Nodes int64 // recursive calls
	Flips int64 // steps of the walks
}

// Counts lists the counts by name.
func (s Stats) Counts() []solver.Count {
	return []solver.Count{{Name: "tries", Value: s.Tries}, {Name: "nodes", Value: s.Nodes}, {Name: "flips", Value: s.Flips}}
}

func (s *Stats) watch(ctx context.Context) *solver.Watch {
	return solver.NewWatch(ctx, func() solver.Progress { return solver.Progress{Counts: s.Counts()} })
}

// tries returns how often to repeat a try that succeeds with probability at
// least p. All of 20/p tries fail with probability (1-p)^(20/p) ≤ e^-20.
func (o Options) tries(p float64) int64 {
	if o.MaxTries > 0 {
		return int64(o.MaxTries)
	}
	return int64(min(math.Ceil(20/p), 1<<62))
}

// A search is the state of a recursive solver.
type search struct {
	Result
	f     boolean.Formula // without tautologies and repeated literals
	watch *solver.Watch
}

func newSearch(ctx context.Context, f boolean.Formula, opts Options) (*search, error) {
	if err := f.Validate(); err != nil {
		return nil, err
	}
	s := &search{Result: Result{Formula: f, Trace: solver.NewTrace[sat.Node](opts.Trace)}}
	s.watch = s.Stats.watch(ctx)
	s.f = f.NormalUntil(s.watch)
	s.watch.Pace(len(f.Clauses) + f.Vars)
	return s, nil
}

// finish gives the answer. A complete search has looked everywhere.
func (s *search) finish(ctx context.Context, complete bool) Result {
	if s.Model != nil {
		s.Status = solver.Sat
	} else if complete && ctx.Err() == nil {
		s.Status = solver.Unsat
	}
	return s.Result
}
