package boolean

import "github.com/cahier-go/cahier/lib/solver"

// Options configure the solvers of this package, none of which is randomised.
type Options struct {
	Trace int // how many pivots of GaussJordan to record
}

// Stats counts a solver's work.
type Stats struct {
	Steps int64 // arcs for TwoSAT, literals visited for Horn, row additions for GaussJordan
}

// Counts lists the counts by name.
func (s Stats) Counts() []solver.Count { return []solver.Count{{Name: "steps", Value: s.Steps}} }
