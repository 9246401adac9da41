// Package cdcl is the course's tuned SAT solver, by conflict-driven clause
// learning. Read sat.Learn first: it is the same method in a page.
//
// [Solve] answers one question about one formula. A [Solver] keeps what it has
// learned from one question to the next, and takes assumptions. Either can
// consult a [Theory], which makes it the core of an SMT solver.
//
// The files follow the parts of the method:
//
//	search.go     the main loop
//	clause.go     literals, and the one slice that holds all clauses
//	propagate.go  unit propagation with two watched literals
//	analyze.go    from a conflict to a minimised clause
//	order.go      which variable to decide: activity
//	phase.go      which value to give it: saved, target and best phases
//	walk.go       local search, to suggest phases
//	restart.go    when to start again, in two modes
//	reduce.go     which learned clauses to forget
//	vivify.go     shortening the best learned clauses
//	eliminate.go  variable elimination, with subsume.go
//	theory.go     the theory's lemmas
package cdcl

import (
	"context"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/sat/drup"
	"github.com/cahier-go/cahier/lib/solver"
)

// Options configure a solver.
type Options struct {
	Seed   uint64
	Trace  int    // how many conflicts to record
	Proof  bool   // keep a refutation; not with a Theory
	Theory Theory // gives the variables a meaning; may be nil
}

// Result is a solver's answer.
type Result struct {
	Status  solver.Status      // Sat, Unsat or Unknown
	Model   boolean.Assignment // if Sat
	Proof   drup.Proof         // if Unsat whatever the assumptions, and Options.Proof is set
	Core    []boolean.Lit      // if Unsat: assumptions that cannot all hold; empty if none is to blame
	Formula boolean.Formula    // what was solved
	Stats   Stats
	Trace   *solver.Trace[Step]
}

// A Step is one conflict.
type Step struct {
	Level    int // the number of decisions at the conflict
	Backjump int // the number of decisions kept
	Learned  boolean.Clause
	Glue     int // over how many levels Learned spreads
}

// Stats counts a solver's work since it was made.
type Stats struct {
	Decisions    int64
	Propagations int64
	Conflicts    int64
	Restarts     int64
	Forgotten    int64 // learned clauses deleted
	Eliminated   int64 // variables
}

// Counts lists the counts by name.
func (s Stats) Counts() []solver.Count {
	return []solver.Count{
		{Name: "decisions", Value: s.Decisions},
		{Name: "propagations", Value: s.Propagations},
		{Name: "conflicts", Value: s.Conflicts},
		{Name: "restarts", Value: s.Restarts},
		{Name: "forgotten clauses", Value: s.Forgotten},
		{Name: "eliminated variables", Value: s.Eliminated},
	}
}

// Solve decides whether f has a model.
func Solve(ctx context.Context, f boolean.Formula, opts Options) (Result, error) {
	s, err := New(f, opts)
	if err != nil {
		return Result{}, err
	}
	// No clause or assumption will follow, so variables may be eliminated.
	s.mayEliminate = opts.Theory == nil
	return s.Solve(ctx)
}
