// Package alldiff filters the constraint "these variables all differ".
//
// [Filter] applies one of four algorithms to a list of domains, and shows its
// working. [Constraint] makes the same algorithm a propagator for package
// model. [ByDefinition] computes what each must give, by brute force.
//
// All four rest on one idea. If k variables have only k values between them,
// they form a Hall set: they need all of those values, and no other variable
// may take one. If they have fewer than k, there is no solution.
package alldiff

import (
	"context"
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/lib/internal/words"
	"github.com/cahier-go/cahier/lib/model"
	"github.com/cahier-go/cahier/lib/solver"
)

// An Algorithm is a way to filter. Below, n counts the variables and m the
// values in all their domains.
type Algorithm int

const (
	Regin      Algorithm = iota // domain consistency in O(m√n)
	Leconte                     // range consistency in O(n²)
	Puget                       // bounds consistency in O(n log n)
	LopezOrtiz                  // bounds consistency in one sort and near-linear time
)

var algorithmNames = [...]string{"Régin", "Leconte", "Puget", "López-Ortiz"}

func (a Algorithm) known() bool { return a >= 0 && int(a) < len(algorithmNames) }

func (a Algorithm) String() string {
	return words.Enum(a, Regin, algorithmNames[:]...)
}

// Consistency returns what a achieves.
func (a Algorithm) Consistency() Consistency {
	switch a {
	case Regin:
		return Domain
	case Leconte:
		return Range
	}
	return Bounds
}

// Options steer [Filter].
type Options struct {
	Algorithm Algorithm
	Trace     int // how many steps to record
}

// A Result is the outcome of [Filter].
type Result struct {
	Algorithm Algorithm

	// Status is Unsat if the algorithm found that there is no solution, and Sat
	// if it found one, as Régin's always does when there is one. Else it is Unknown.
	Status  solver.Status
	Before  []model.Domain
	Domains []model.Domain // what is left; all empty if Status is Unsat

	Violation HallSet // if Unsat: more variables than they have values in Before
	Matching  []int   // if Sat: a different value for each variable

	// Intervals are the Hall intervals met in the first sweep over Before: for
	// each variable in turn, the widest that ends at its greatest value.
	Intervals []model.Interval

	// Blocks are the components in which Régin's algorithm found no spare value.
	// Each is a Hall set once the values of those before it are removed.
	Blocks []HallSet

	Stats Stats
	Trace *solver.Trace[Step]
}

// A HallSet is some variables, by position, with all the values they can take.
type HallSet struct {
	Vars   []int
	Values model.Domain
}

// Stats measure a run.
type Stats struct {
	// Steps counts the algorithm's own basic operation, sorting aside: counters,
	// tree nodes, links or edges visited.
	Steps  int64
	Sweeps int64 // passes over the variables
}

// Counts implements [solver.Stats].
func (s Stats) Counts() []solver.Count {
	return []solver.Count{{Name: "steps", Value: s.Steps}, {Name: "sweeps", Value: s.Sweeps}}
}

// A Step is the state after one variable has been dealt with: in the first
// sweep of an interval algorithm, or as Régin's algorithm matches it.
type Step struct {
	Var      int
	Hall     []model.Interval // the Hall intervals that this step found
	Failed   bool             // it found an interval with too many variables
	Arcs     []Arc            // López-Ortiz: the chain of capacities
	Counters []Counter        // Leconte
	Matching map[int]int      // Régin: the values of the variables matched so far
}

// An Arc is a link in the chain of capacities: of the values From to To−1, Free
// are not yet promised to a variable.
type Arc struct{ From, To, Free int }

// A Counter says how many of the variables seen so far lie within an interval.
type Counter struct {
	Interval model.Interval
	Vars     int
}

// Filter removes the values that the algorithm's consistency rules out: all of
// them, and no others. A domain may be as wide as package model allows.
func Filter(ctx context.Context, domains []model.Domain, opts Options) (Result, error) {
	if !opts.Algorithm.known() {
		return Result{}, fmt.Errorf("there is no %s", opts.Algorithm)
	}
	if err := checkLimits(domains); err != nil {
		return Result{}, err
	}
	r := Result{Algorithm: opts.Algorithm, Before: slices.Clone(domains), Domains: slices.Clone(domains)}
	r.Trace = solver.NewTrace[Step](opts.Trace)
	e := &effort{watch: solver.NewWatch(ctx, nil), trace: r.Trace}
	switch i := slices.IndexFunc(domains, model.Domain.Empty); {
	case i >= 0:
		r.refute([]int{i})
	case opts.Algorithm == Regin:
		r.filterByMatching(e)
	default:
		r.filterByIntervals(e)
	}
	r.Stats = e.Stats
	return r, nil
}

func checkLimits(domains []model.Domain) error {
	for i, d := range domains {
		if !d.Empty() && (d.Min() < -model.MaxValue || d.Max() > model.MaxValue) {
			return fmt.Errorf("%w: domain %d has values beyond ±2^60", model.ErrOverflow, i)
		}
	}
	return nil
}

// An effort is what an algorithm needs to count, to show and to stop its work.
type effort struct {
	Stats
	watch   *solver.Watch // nil in a propagator
	trace   *solver.Trace[Step]
	stopped bool
}

func (e *effort) interrupted() bool {
	e.stopped = e.watch != nil && e.watch.Stopped()
	return e.stopped
}

func (r *Result) refute(vars []int) {
	var values []model.Interval
	for _, x := range vars {
		values = append(values, r.Before[x].Intervals()...)
	}
	slices.Sort(vars)
	r.Status, r.Domains = solver.Unsat, make([]model.Domain, len(r.Before))
	r.Violation = HallSet{vars, model.Intervals(values...)}
}

// filterByIntervals sweeps until no bound moves. One round would do but for
// holes: a bound that is pushed into one falls further than the sweep knows.
func (r *Result) filterByIntervals(e *effort) {
	f := &intervalFilter{effort: e, algorithm: r.Algorithm, found: &r.Intervals}
	hulls := make([]model.Interval, len(r.Domains))
	for round, moved := 0, true; moved; round++ {
		for x, d := range r.Domains {
			hulls[x] = d.Hull()
		}
		cuts := make([][]model.Interval, len(hulls))
		ok := f.filter(hulls, func(x int, cut model.Interval) bool {
			cuts[x] = absorb(cuts[x], cut)
			return true
		})
		if e.stopped {
			return
		}
		if !ok && round == 0 && f.crowded != nil {
			r.refute(within(hulls, *f.crowded))
			return
		}
		moved = false
		for x := 0; ok && x < len(cuts); x++ {
			if cuts[x] != nil {
				r.Domains[x] = r.Domains[x].Without(model.Intervals(cuts[x]...))
				ok = !r.Domains[x].Empty()
				moved = moved || ok && r.Domains[x].Hull() != hulls[x]
			}
		}
		if !ok { // the reason involves holes, so it takes a matching to name it
			r.filterByMatching(&effort{watch: e.watch})
			return
		}
	}
	if !slices.ContainsFunc(hulls, func(h model.Interval) bool { return h.Size() > 1 }) {
		r.Status = solver.Sat
		for _, hull := range hulls {
			r.Matching = append(r.Matching, hull.Min)
		}
	}
}

// absorb appends an interval to a list, dropping the last ones if it covers them.
func absorb(list []model.Interval, next model.Interval) []model.Interval {
	for len(list) > 0 && inside(list[len(list)-1], next) {
		list = list[:len(list)-1]
	}
	return append(list, next)
}

func inside(inner, outer model.Interval) bool {
	return outer.Min <= inner.Min && inner.Max <= outer.Max
}

// within returns the positions of the hulls that lie inside an interval.
func within(hulls []model.Interval, interval model.Interval) []int {
	var vars []int
	for x, hull := range hulls {
		if inside(hull, interval) {
			vars = append(vars, x)
		}
	}
	return vars
}

func (r *Result) filterByMatching(e *effort) {
	g := &valueGraph{effort: e}
	g.load(len(r.Before), func(x int) int { return r.Before[x].Size() },
		func(values []int, x int) []int { return slices.AppendSeq(values, r.Before[x].All()) })
	if !g.match() {
		if !e.stopped {
			r.refute(g.crowd())
		}
		return
	}
	cuts := make([][]int, len(r.Before))
	g.prune(func(x, value int) bool {
		cuts[x] = append(cuts[x], value)
		return true
	})
	r.Status, r.Matching, r.Blocks = solver.Sat, g.solution(r.Before), g.blocks()
	for x, cut := range cuts {
		r.Domains[x] = r.Before[x].Without(model.Values(cut...))
	}
}
