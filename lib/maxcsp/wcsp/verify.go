package wcsp

import (
	"errors"
	"fmt"
)

// Verify checks that the solution, if the status has one, is allowed and costs
// what r says. Optimality and infeasibility rest on a search that is not kept,
// so they are not checked.
func (r Result) Verify() error {
	if err := r.Network.Validate(); err != nil || !r.Status.Solved() {
		return err
	}
	switch cost := r.Network.Cost(r.Solution); {
	case cost >= r.Network.Top:
		return errors.New("the solution is forbidden, or is not a value for each variable")
	case cost != r.Cost:
		return fmt.Errorf("the solution costs %d, not %d", cost, r.Cost)
	}
	return nil
}
