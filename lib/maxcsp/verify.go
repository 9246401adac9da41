package maxcsp

import "fmt"

// Verify checks that the solution, if the status has one, is a full assignment
// that violates no Hard constraint and costs what r says. Optimality and
// infeasibility rest on a search that is not kept, so they are not checked.
func (r Result) Verify() error {
	if err := r.Problem.validate(); err != nil || !r.Status.Solved() {
		return err
	}
	if err := r.Problem.CSP.Only().Verify(r.Solution); err != nil { // the domains alone
		return err
	}
	switch cost := r.Problem.Cost(r.Solution); {
	case cost == Hard:
		return fmt.Errorf("%s violates a hard constraint", r.Problem.CSP.Describe(r.Solution))
	case cost != r.Cost:
		return fmt.Errorf("the solution costs %d, not %d", cost, r.Cost)
	}
	return nil
}
