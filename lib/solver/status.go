package solver

import (
	"fmt"
	"slices"
)

// Status says what a solver found out.
type Status int

// A decision problem is Sat or Unsat. An optimisation problem is Optimal,
// Infeasible or Unbounded. Unknown and Feasible are unfinished answers.
const (
	Unknown    Status = iota // no solution found, and none ruled out
	Sat                      // there is a solution
	Unsat                    // there is none
	Feasible                 // a solution, not proved best
	Optimal                  // a solution, proved best
	Infeasible               // nothing satisfies the constraints
	Unbounded                // solutions get better without end
)

var statusNames = [...]string{"unknown", "sat", "unsat", "feasible", "optimal", "infeasible", "unbounded"}

// Solved reports whether a result with this status holds a solution.
func (s Status) Solved() bool { return s == Sat || s == Feasible || s == Optimal }

func (s Status) String() string {
	if s < 0 || int(s) >= len(statusNames) {
		return fmt.Sprintf("Status(%d)", int(s))
	}
	return statusNames[s]
}

// MarshalText returns the status's name.
func (s Status) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads a name that MarshalText wrote.
func (s *Status) UnmarshalText(text []byte) error {
	i := slices.Index(statusNames[:], string(text))
	if i < 0 {
		return fmt.Errorf("%q is not a status: want one of %v", text, statusNames)
	}
	*s = Status(i)
	return nil
}
