package lp

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// Verify checks the answer's certificate against the model, in exact arithmetic
// and without trusting the solver.
func (e SimplexResult) Verify() error {
	m := e.Model
	if err := m.Validate(); err != nil {
		return err
	}
	if e.Status.Solved() || e.Status == solver.Unbounded {
		if err := m.satisfiedBy(e.Values, Fraction); err != nil {
			return fmt.Errorf("the solution %w", err)
		}
		if e.Objective == nil || e.Objective.Cmp(m.exactObjective(e.Values)) != 0 {
			return errors.New("the objective is not that of the solution")
		}
	}
	switch e.Status {
	case solver.Optimal:
		bound := m.ceiling(m.exactCosts(), e.Duals, m.Sense)
		if bound == nil || add(bound, Fraction(m.Constant)).Cmp(e.Objective) != 0 {
			return errors.New("the dual solution does not prove the objective best")
		}
	case solver.Infeasible: // the multipliers must prove 0 ≤ something negative
		bound := m.ceiling(zeros(len(m.Variables)), e.Farkas, Maximise)
		if !m.crossed() && (bound == nil || bound.Sign() >= 0) {
			return errors.New("the Farkas multipliers give no contradiction")
		}
	case solver.Unbounded:
		if err := m.satisfiedBy(e.Ray, atOrigin); err != nil {
			return fmt.Errorf("the ray %w", err)
		}
		if gain := sub(m.exactObjective(e.Ray), Fraction(m.Constant)); gain.Sign() != int(m.Sense.sign()) {
			return errors.New("the ray does not improve the objective")
		}
	}
	return nil
}

// ceiling is weak duality. For any multipliers y, c·x = y·(Ax) + (c - Aᵀy)·x.
// Taking each row and each variable at its most favourable bound gives a value
// that no feasible x betters. The result is nil if such a bound is infinite.
func (m *Model) ceiling(c, y []*big.Rat, sense Sense) *big.Rat {
	if len(y) != len(m.Constraints) || slices.Contains(y, nil) {
		return nil
	}
	total := whole(0)
	include := func(rate *big.Rat, lower, upper float64) bool {
		bound := Fraction(lower)
		if rate.Sign() == int(sense.sign()) {
			bound = Fraction(upper)
		}
		if bound != nil {
			total = add(total, mul(rate, bound))
		}
		return bound != nil || rate.Sign() == 0
	}
	for i, row := range m.Constraints {
		if !include(y[i], row.Lower, row.Upper) {
			return nil
		}
	}
	for j, rate := range m.reducedCosts(c, y) {
		if !include(rate, m.Variables[j].Lower, m.Variables[j].Upper) {
			return nil
		}
	}
	return total
}

// reducedCosts returns c - Aᵀy.
func (m *Model) reducedCosts(c, y []*big.Rat) []*big.Rat {
	reduced := slices.Clone(c)
	for i, row := range m.Constraints {
		for _, t := range row.Terms {
			reduced[t.Var] = sub(reduced[t.Var], mul(y[i], Fraction(t.Coefficient)))
		}
	}
	return reduced
}

// atOrigin moves a finite bound to zero: a ray must satisfy the model so changed.
func atOrigin(bound float64) *big.Rat {
	if finite(bound) {
		return whole(0)
	}
	return nil
}

// satisfiedBy checks x against the bounds and the constraints, as read gives them.
func (m *Model) satisfiedBy(x []*big.Rat, read func(float64) *big.Rat) error {
	if len(x) != len(m.Variables) || slices.Contains(x, nil) {
		return fmt.Errorf("does not have %d values", len(m.Variables))
	}
	outside := func(v, lower, upper *big.Rat) bool {
		return lower != nil && v.Cmp(lower) < 0 || upper != nil && v.Cmp(upper) > 0
	}
	for j, v := range m.Variables {
		if outside(x[j], read(v.Lower), read(v.Upper)) {
			return fmt.Errorf("puts %s out of its bounds", m.VarName(Var(j)))
		}
	}
	for i, c := range m.Constraints {
		if outside(c.exactValue(x), read(c.Lower), read(c.Upper)) {
			return fmt.Errorf("violates %s", m.ConstraintName(i))
		}
	}
	return nil
}
