package csp

import (
	"fmt"

	"github.com/cahier-go/cahier/lib/internal/rules"
	"github.com/cahier-go/cahier/lib/internal/words"
	"github.com/cahier-go/cahier/lib/solver"
)

// Find says which solutions a search is after.
type Find = solver.Find

// One stops at the first solution. All keeps every solution. Count goes
// through them all, but keeps only the first.
const (
	One   = solver.FindOne
	All   = solver.FindAll
	Count = solver.FindCount
)

// Options steer a search. The filters use only Trace.
type Options struct {
	Find         Find
	MaxSolutions int        // with All or Count, stop at this many solutions; 0 for no limit
	VarOrder     VarOrder   // nil takes the variables in the order of their addition
	ValueOrder   ValueOrder // nil tries the values in increasing order
	Seed         uint64     // for RandomVar and RandomValue
	Trace        int        // the number of steps to record
	// Priority ranks partial assignments for [BestFirst], lowest first.
	Priority func(Assignment) float64
}

func (o Options) check() error { return rules.ValidateFind(o.Find, o.MaxSolutions) }

// A Result is what a search found. [Problem.Verify] checks a solution.
type Result struct {
	Problem   *Problem
	Status    solver.Status // Sat, Unsat or Unknown
	Solution  Assignment    // the first one found, or nil
	Solutions []Assignment  // with Find: All, every one found
	Count     int64         // the number found
	Complete  bool          // the search ran to its end, so there are no others
	Stats     Stats
	Trace     *solver.Trace[Step]
}

// String returns a line such as "sat, 2 solutions; the first is x = 1, y = 2".
func (r Result) String() string {
	switch {
	case r.Status != solver.Sat:
		return r.Status.String()
	case r.Complete:
		return fmt.Sprintf("sat, %s; the first is %s", words.Count(r.Count, "solution"), r.Problem.Describe(r.Solution))
	case r.Count > 1:
		return fmt.Sprintf("sat, at least %d solutions; the first is %s", r.Count, r.Problem.Describe(r.Solution))
	}
	return "sat: " + r.Problem.Describe(r.Solution)
}

// Stats measure the effort of a search or a filter.
type Stats struct {
	Nodes    int64 // values tried for a variable
	Failures int64 // those among them that were rejected at once
	Checks   int64 // tuples tested against a constraint; for AC-4, also visits to them
	Removals int64 // values taken from domains by filtering
	Jumps    int64 // variables that Backjump passed over
	Frontier int64 // the most states that waited at once in an exploration
}

// Counts lists the measures. Jumps and Frontier appear only if they apply.
func (s Stats) Counts() []solver.Count {
	counts := []solver.Count{
		{Name: "nodes", Value: s.Nodes}, {Name: "failures", Value: s.Failures},
		{Name: "checks", Value: s.Checks}, {Name: "removals", Value: s.Removals},
	}
	if s.Jumps > 0 {
		counts = append(counts, solver.Count{Name: "jumps", Value: s.Jumps})
	}
	if s.Frontier > 0 {
		counts = append(counts, solver.Count{Name: "waiting states", Value: s.Frontier})
	}
	return counts
}

// A Step is a node of the search tree. The first step is the root, which
// assigns nothing: its Parent is -1.
type Step struct {
	Parent  int // an index in the trace
	Var     Var
	Value   int
	Outcome Outcome
	Cause   *Constraint // if Failed, the one that was violated or emptied a domain
	Removed []Removal   // what left the domains at this node
}

// An Outcome is what became of a node.
type Outcome int

// An Open node passed its test. A Skipped node did too, but Backjump later
// left it without trying its variable's other values.
const (
	Open Outcome = iota
	Failed
	Solved
	Skipped
)

func (o Outcome) String() string {
	return words.Enum(o, Open, "open", "failed", "solved", "skipped")
}

// At replays the trace, and returns the assignment and the domains just after
// the step with the given index.
func (r Result) At(step int) (Assignment, *Domains) {
	a, d := r.Problem.Blank(), NewDomains(r.Problem)
	for ; step >= 0; step = r.Trace.Steps[step].Parent {
		node := r.Trace.Steps[step]
		if node.Parent >= 0 {
			a[node.Var] = node.Value
		}
		for _, removal := range node.Removed {
			d.Remove(removal.Var, removal.Value)
		}
	}
	return a, d
}

// A Filtering is what a filter left of a problem's domains. No value of a
// solution is ever removed, even if the filter is stopped early.
type Filtering struct {
	// Status is Unsat if a domain became empty, Sat if one value is left for
	// each variable and those are a solution, and otherwise Unknown.
	Status   solver.Status
	Domains  *Domains
	Complete bool // the filter ran to its end
	Stats    Stats
	Trace    *solver.Trace[Revision]
}

func (f Filtering) String() string { return fmt.Sprintf("%v: %v", f.Status, f.Domains) }

// A Revision is one step of a filter: the values of Var that had no support
// in Constraint were removed. There may have been none.
type Revision struct {
	Constraint *Constraint
	Var        Var
	Removed    []Removal
}
