// Package local minimises a cost by walking from state to neighbouring state.
//
// Describe a problem by the four methods of [Problem], and every method here
// can work on it: [Descend], [Restart], [Sample], [Anneal], [Tabu] and
// [Genetic]. [Compare] runs them side by side. Effort is counted in
// evaluations of the cost, and a run repeats exactly under the same seed.
//
// On a [Grid] and on a [Cube], divide and conquer finds a local minimum with
// far fewer evaluations than a descent may need. [MinConflicts] is local search
// specialised to the n queens.
package local

import (
	"math/rand/v2"

	"github.com/cahier-go/cahier/lib/solver"
)

// A Problem is a graph, too large to write down, whose vertices are states of
// type S. No method may change the state that it is given.
type Problem[S any] interface {
	// Random draws a state, with no other randomness than rng.
	Random(rng *rand.Rand) S
	// Cost is what the search minimises.
	Cost(x S) float64
	// Degree is the number of neighbours of x.
	Degree(x S) int
	// Neighbour returns the i-th of them, for 0 ≤ i < Degree(x).
	Neighbour(x S, i int) S
}

// A Problem that is also Bounded stops a search as soon as it is solved.
type Bounded interface {
	// Floor is a cost that no state goes below.
	Floor() float64
}

// A Problem that is also a Crosser lets [Genetic] mix two parents.
type Crosser[S any] interface {
	// Cross returns a new state that takes after both a and b.
	Cross(a, b S, rng *rand.Rand) S
}

// defaultBudget is the budget of the methods that have no end of their own.
const defaultBudget = 20_000

// Options tunes a search. Each method reads the fields that concern it.
type Options struct {
	Seed  uint64
	Trace int // how many steps to record

	// Budget limits the evaluations. Zero means 20,000 for Restart,
	// Anneal, Tabu and Genetic, and no limit for the others.
	Budget int

	Sideways   int      // moves to an equal cost that a descent may make in a row
	Schedule   Schedule // Anneal's temperatures; nil fits a geometric one to the problem
	Tenure     int      // how many recent states Tabu forbids; zero means 50
	Population int      // how many states Genetic keeps; zero means 10
}

// A Result is the outcome of a search.
type Result[S any] struct {
	Summary
	Problem Problem[S]
	Best    S
	Trace   *solver.Trace[Step[S]]
}

// A Summary is the part of a [Result] that does not depend on the type of state.
type Summary struct {
	Method       string
	Status       solver.Status // Optimal if Cost is the problem's Floor, else Feasible
	Cost         float64       // of the best state
	Improvements []Improvement // each fall of the best cost
	Stats        Stats
}

// An Improvement says that the best cost fell to Cost at a certain evaluation.
type Improvement struct {
	Evaluations int64
	Cost        float64
}

// A Step is a state at which the search stood.
type Step[S any] struct {
	State S
	Cost  float64
	Jump  bool // it was not reached from the step before by a move
	// Seen lists states that were evaluated to get here, at most 1,000. The
	// last step also has those evaluated after it.
	Seen []S
}

// Stats counts a search's effort.
type Stats struct {
	Evaluations int64 // calls of Cost
	Moves       int64 // steps to a neighbour
	Rounds      int64 // starts, children bred, or cuts made
}

// Counts implements [solver.Stats].
func (s Stats) Counts() []solver.Count {
	return []solver.Count{
		{Name: "evaluations", Value: s.Evaluations},
		{Name: "moves", Value: s.Moves},
		{Name: "rounds", Value: s.Rounds},
	}
}

// IsLocalMinimum reports whether no neighbour of x costs less than x.
func IsLocalMinimum[S any](p Problem[S], x S) bool {
	cost := p.Cost(x)
	for i := range p.Degree(x) {
		if p.Cost(p.Neighbour(x, i)) < cost {
			return false
		}
	}
	return true
}
