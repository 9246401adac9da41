// Package rules carries out the parts of package solver's convention that are
// the same in every search.
package rules

import (
	"fmt"

	"github.com/cahier-go/cahier/lib/solver"
)

// ValidateFind checks the options Find and MaxSolutions.
func ValidateFind(find solver.Find, maxSolutions int) error {
	if find < solver.FindOne || find > solver.FindCount {
		return fmt.Errorf("the option Find is %d: use One, All or Count", find)
	}
	if maxSolutions < 0 {
		return fmt.Errorf("the option MaxSolutions is %d: use 0 for no limit", maxSolutions)
	}
	return nil
}

// Decision returns the status of a search for any solution.
func Decision(found, finished bool) solver.Status {
	switch {
	case found:
		return solver.Sat
	case finished:
		return solver.Unsat
	}
	return solver.Unknown
}

// Optimisation returns the status of a search for the best solution.
func Optimisation(found, finished bool) solver.Status {
	switch {
	case found && finished:
		return solver.Optimal
	case found:
		return solver.Feasible
	case finished:
		return solver.Infeasible
	}
	return solver.Unknown
}
