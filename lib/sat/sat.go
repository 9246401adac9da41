// Package sat decides whether a formula has a model, by the textbook methods:
// simplification ([Simplify]), branching ([DavisPutnam], [MonienSpeckenmeyer])
// and clause learning ([Learn]). [Root] turns a branching rule into a bound.
//
// They are written to be read. For large formulas use package cdcl, and to check
// a refutation, package drup.
package sat

import (
	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/solver"
)

// Options configure the solvers of this package, none of which is randomised.
type Options struct {
	Trace        int  // how many nodes, or conflicts of Learn, to record
	NoResolution bool // simplify by rules 1 to 5 only
}

// Result is the answer of a branching solver.
type Result struct {
	Status  solver.Status
	Model   boolean.Assignment // if Sat
	Formula boolean.Formula
	Stats   Stats
	Trace   *solver.Trace[Node] // the recursion tree, each node before its children
}

// A Node is one call of a recursive solver.
type Node struct {
	Depth   int
	Branch  []boolean.Lit // what its parent made true
	Clauses int           // how many are left to satisfy
	Status  solver.Status // Sat or Unsat at a leaf, else Unknown
}

// Stats counts a branching solver's work.
type Stats struct {
	Nodes     int64 // calls
	Rewrites  int64 // uses of a simplification rule
	Conflicts int64 // dead ends
}

// Counts lists the counts by name.
func (s Stats) Counts() []solver.Count {
	return []solver.Count{{Name: "nodes", Value: s.Nodes}, {Name: "rewrites", Value: s.Rewrites}, {Name: "conflicts", Value: s.Conflicts}}
}
