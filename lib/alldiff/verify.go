package alldiff

import (
	"errors"
	"fmt"

	"github.com/cahier-go/cahier/lib/model"
	"github.com/cahier-go/cahier/lib/solver"
)

// Verify checks the certificate of the status against Before: the Matching if
// it is Sat, the Violation if it is Unsat. [ByDefinition] can check the Domains.
func (r Result) Verify() error {
	switch r.Status {
	case solver.Sat:
		return r.verifyMatching()
	case solver.Unsat:
		return r.verifyViolation()
	}
	return nil
}

func (r Result) verifyMatching() error {
	if len(r.Matching) != len(r.Before) {
		return fmt.Errorf("there are %d values for %d variables", len(r.Matching), len(r.Before))
	}
	for x, v := range r.Matching {
		if !r.Before[x].Contains(v) {
			return fmt.Errorf("%d is not in the domain of variable %d", v, x)
		}
	}
	if model.Values(r.Matching...).Size() < len(r.Matching) {
		return errors.New("two variables have the same value")
	}
	return nil
}

func (r Result) verifyViolation() error {
	for _, x := range r.Violation.Vars {
		if x < 0 || x >= len(r.Before) {
			return fmt.Errorf("there is no variable %d", x)
		}
		if others := r.Before[x].Without(r.Violation.Values); !others.Empty() {
			return fmt.Errorf("variable %d can also take %v", x, others)
		}
	}
	if model.Values(r.Violation.Vars...).Size() <= r.Violation.Values.Size() {
		return fmt.Errorf("the values %v are enough for the variables %v", r.Violation.Values, r.Violation.Vars)
	}
	return nil
}
