package lp

import (
	"github.com/cahier-go/cahier/lib/internal/words"
	"github.com/cahier-go/cahier/lib/solver"
)

// A Rule chooses the variable that enters the basis in the textbook simplex.
type Rule int

const (
	// Bland takes the first variable that improves the objective. It never cycles.
	Bland Rule = iota
	// Dantzig takes the one with the largest reduced cost.
	Dantzig
)

func (r Rule) String() string {
	return words.Enum(r, Bland, "Bland", "Dantzig")
}

// Options tune the solvers. Each reads only the fields that name it.
type Options struct {
	// Trace is the number of tableaux that Simplex records, or of iterates that
	// Ellipsoid, EllipsoidWithOracle and InteriorPoint do.
	Trace int
	// Rule is the pivoting rule of Simplex and BranchAndBound.
	Rule Rule
	// MaxNodes stops BranchAndBound and Solve with the best so far. Zero means
	// 2,000 for BranchAndBound, which keeps its tree, and no limit for Solve.
	MaxNodes int64
	// Radius is that of the ball about the origin in which the ellipsoid method
	// looks. Zero means 1,000 times the largest number in the model, or 10⁶ with
	// an oracle.
	Radius float64
	// Primal makes Solve optimise a continuous model with the primal simplex
	// instead of the dual.
	Primal bool
	// Seed is for the perturbations with which Solve escapes degeneracy.
	Seed uint64
}

// Stats counts a solver's effort.
type Stats struct {
	Nodes, Pivots, Factorisations, Cuts int64
	Iterations                          int64 // of the ellipsoid and interior-point methods
}

// Counts lists the pivots or the iterations, and the other counts that are not zero.
func (s Stats) Counts() []solver.Count {
	if s.Iterations > 0 {
		return []solver.Count{{Name: "iterations", Value: s.Iterations}}
	}
	var counts []solver.Count
	for _, c := range []solver.Count{
		{Name: "nodes", Value: s.Nodes}, {Name: "pivots", Value: s.Pivots},
		{Name: "factorisations", Value: s.Factorisations}, {Name: "cuts", Value: s.Cuts},
	} {
		if c.Value > 0 || c.Name == "pivots" {
			counts = append(counts, c)
		}
	}
	return counts
}
