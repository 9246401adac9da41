// Package maxcsp deals with constraint problems that have no solution.
//
// [Explain] says why there is none, by a minimal set of constraints in conflict.
// [BranchAndBound] finds an assignment that violates as few constraints as
// possible, or the lightest. Its lower bounds come from collections of conflict
// sets, after Petit, Bessière and Régin (2003), and from the counts of PFC-MRDAC.
// [EDAC] is the tuned engine, from package wcsp.
package maxcsp

import (
	"errors"
	"fmt"

	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/internal/words"
	"github.com/cahier-go/cahier/lib/maxcsp/wcsp"
	"github.com/cahier-go/cahier/lib/solver"
)

// Hard is the weight of a constraint that must not be violated. The other
// weights together must stay below it.
const Hard int64 = wcsp.MaxCost

// A Problem asks for the assignment whose violated constraints weigh least.
type Problem struct {
	CSP *csp.Problem
	// Weights has one weight for each of CSP.Constraints(), from 0 to Hard. If
	// it is empty, every constraint weighs 1.
	Weights []int64
}

// Soften returns the problem of violating as little of p as possible.
func Soften(p *csp.Problem, weights ...int64) Problem { return Problem{p, weights} }

// Weight returns the weight of the i-th constraint.
func (p Problem) Weight(i int) int64 {
	if len(p.Weights) == 0 {
		return 1
	}
	return p.Weights[i]
}

// Violated returns the constraints that a full assignment violates.
func (p Problem) Violated(a csp.Assignment) (violated Set) {
	for i, c := range p.CSP.Constraints() {
		if !c.Allows(a.Of(c.Scope()...)...) {
			violated = append(violated, i)
		}
	}
	return violated
}

// Cost returns the weight of the constraints that a full assignment violates,
// or Hard if it reaches that.
func (p Problem) Cost(a csp.Assignment) int64 { return p.weigh(p.Violated(a)) }

func (p Problem) weigh(s Set) (total int64) {
	for _, c := range s {
		total = add(total, p.Weight(c))
	}
	return total
}

func add(a, b int64) int64 { return min(a+b, Hard) }

func (p Problem) validate() error {
	if p.CSP == nil {
		return errors.New("the problem is nil")
	}
	if err := p.CSP.Err(); err != nil {
		return err
	}
	if n := len(p.CSP.Constraints()); len(p.Weights) > 0 && len(p.Weights) != n {
		return fmt.Errorf("there are %d weights for %d constraints (AllDifferent adds one for each pair)", len(p.Weights), n)
	}
	return validateWeights(p.Weights)
}

func validateWeights(weights []int64) error {
	var soft int64
	for i, w := range weights {
		if w < 0 || w > Hard {
			return fmt.Errorf("weight %d is %d: it must be from 0 to maxcsp.Hard", i, w)
		}
		if w < Hard {
			soft = add(soft, w)
		}
	}
	if soft == Hard {
		return errors.New("the soft weights add up to maxcsp.Hard or more: scale them down")
	}
	return nil
}

// A Set is a set of constraints, each named by its index in Constraints().
type Set []int

// A Family is a rule on how the conflict sets of a collection may overlap.
type Family int

// Each family has a lower bound of its own.
const (
	Disjoint    Family = iota // no constraint is in two sets: [Collection.CountBound]
	SharedTwice               // none is in three: [Collection.EdgeCoverBound]
	Unary                     // two sets share one constraint at most: [Collection.DegreeBound]
	NoSets                    // collect nothing
)

func (f Family) String() string {
	return words.Enum(f, Disjoint, "disjoint", "shared twice", "unary intersections", "no sets")
}

// Options chooses the lower bound of [BranchAndBound].
type Options struct {
	Family Family
	// DAC adds the counts of PFC-MRDAC, which also filter the domains. Conflict
	// sets then use only the constraints that the counts can spare. With NoSets
	// this is PFC-MRDAC itself.
	DAC bool
	// HittingSet bounds by a lightest hitting set, in place of the family's bound.
	HittingSet bool
	// FromScratch collects anew at each node, and inherits nothing from its parent.
	FromScratch bool
	// Below, if positive, rules out the assignments that cost that much or more.
	Below int64
	Trace int // how many nodes to record
}

func (o Options) ceiling() int64 {
	if o.Below > 0 {
		return min(o.Below, Hard)
	}
	return Hard
}

// A Result is the best assignment that a search found.
type Result struct {
	Problem   Problem
	Status    solver.Status // Optimal or Infeasible; if stopped, Feasible or Unknown
	Solution  csp.Assignment
	Cost      int64
	RootBound int64 // the lower bound before any branching
	Stats     Stats
	Trace     *solver.Trace[Step]
}

// A Step is a node of the search tree. The first is the root, whose Parent is −1.
type Step struct {
	Parent   int // an index in the trace
	Var      csp.Var
	Value    int
	Distance int64 // the weight of the constraints that are assigned and violated
	Bound    int64 // which includes the distance
	Best     int64 // the cost to beat: the node is cut if Bound reaches it
	Leaf     bool  // every variable is assigned
	Sets     []Set
}

// Stats counts a search's effort.
type Stats struct {
	Nodes        int64
	Propagations int64 // revisions of one variable against one constraint
	Sets         int64 // conflict sets extracted
}

// Counts implements [solver.Stats].
func (s Stats) Counts() []solver.Count {
	return []solver.Count{
		{Name: "nodes", Value: s.Nodes},
		{Name: "propagations", Value: s.Propagations},
		{Name: "conflict sets", Value: s.Sets},
	}
}
