package lp

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/lp/internal/revised"
	"github.com/cahier-go/cahier/lib/solver"
)

// A Result is an answer in floating point.
type Result struct {
	Model     *Model
	Status    solver.Status
	Objective float64   // of Values
	Bound     float64   // no solution is better; infinite if nothing is known
	Values    []float64 // by variable; when Unbounded, the ray's starting point
	Slacks    []float64 // by constraint: the distance to its nearer side

	// Duals are the shadow prices of a continuous model's optimum: by constraint,
	// the objective's change for each unit added to the right-hand side. Reduced
	// has each variable's cost, less what it uses at those prices.
	Duals, Reduced []float64
	// Farkas proves a continuous model infeasible. Multiply each constraint by
	// its number: the upper side if that is positive, the lower side if not. No
	// point within the variables' bounds satisfies the sum.
	Farkas []float64
	// Ray is a direction from Values that stays feasible and improves for ever.
	Ray []float64

	Stats Stats
	Trace *solver.Trace[Iterate] // of Ellipsoid and InteriorPoint

	basis []revised.State // for Ranges
}

// Value returns the value of the variable with the given name, such as "x[1,2]".
// It panics if there is no such variable, or no solution.
func (r Result) Value(name string) float64 {
	if r.Values == nil {
		panic("lp: there is no solution to read: check the result's Status first")
	}
	v, ok := r.Model.Lookup(name)
	if !ok || int(v) >= len(r.Values) {
		panic(fmt.Sprintf("lp: the model that was solved has no variable named %q", name))
	}
	return r.Values[v]
}

// Gap returns how far the objective may be from the optimum, as a share of it.
func (r Result) Gap() float64 {
	if !r.Status.Solved() {
		return inf
	}
	return math.Abs(r.Objective-r.Bound) / max(math.Abs(r.Objective), 1e-9)
}

// complete works out the fields that follow from Values and Duals.
func (r *Result) complete() {
	m := r.Model
	r.Bound = m.Sense.sign() * inf
	if r.Values != nil {
		r.Objective, r.Slacks = m.objective(r.Values), make([]float64, len(m.Constraints))
		for i, c := range m.Constraints {
			v, size := c.value(r.Values)
			if slack := min(c.Upper-v, v-c.Lower); slack > 1e-11*size {
				r.Slacks[i] = slack
			}
		}
	}
	if r.Status == solver.Optimal {
		r.Bound = r.Objective
	}
	if r.Duals != nil {
		used, sizes := m.timesRows(r.Duals)
		r.Reduced = make([]float64, len(m.Variables))
		for j, v := range m.Variables {
			if d := v.Cost - used[j]; math.Abs(d) > 1e-12*sizes[j] {
				r.Reduced[j] = d
			}
		}
	}
}

func (m *Model) objective(x []float64) float64 {
	sum := m.Constant
	for j, v := range m.Variables {
		sum += v.Cost * x[j]
	}
	return sum
}

// value returns the sum of the terms, and of their magnitudes, to which its
// rounding error is proportional.
func (c Constraint) value(x []float64) (sum, size float64) {
	for _, t := range c.Terms {
		sum += t.Coefficient * x[t.Var]
		size += math.Abs(t.Coefficient * x[t.Var])
	}
	return sum, size
}

// timesRows returns Aᵀy, and the sums of its terms' magnitudes.
func (m *Model) timesRows(y []float64) (sums, sizes []float64) {
	sums, sizes = make([]float64, len(m.Variables)), make([]float64, len(m.Variables))
	for i, c := range m.Constraints {
		for _, t := range c.Terms {
			sums[t.Var] += y[i] * t.Coefficient
			sizes[t.Var] += math.Abs(y[i] * t.Coefficient)
		}
	}
	return sums, sizes
}

const (
	tolerance = 1e-6 // relative, on everything that Verify compares
	roundOff  = 1e-9 // further allowance, relative to the terms of a sum
)

func within(v, lower, upper, size float64) bool {
	allowed := tolerance*max(1, math.Abs(v)) + roundOff*size
	return v >= lower-allowed && v <= upper+allowed && finite(v)
}

// Verify returns an error that names a bound, constraint, integrality condition
// or special ordered set that x violates by more than a millionth.
func (m *Model) Verify(x []float64) error {
	if err := m.Validate(); err != nil {
		return err
	}
	if len(x) != len(m.Variables) {
		return fmt.Errorf("there are %d values for %d variables", len(x), len(m.Variables))
	}
	for j, v := range m.Variables {
		if !within(x[j], v.Lower, v.Upper, 0) {
			return fmt.Errorf("%s is %v, outside [%v, %v]", m.VarName(Var(j)), x[j], v.Lower, v.Upper)
		}
		if v.Integer && math.Abs(x[j]-math.Round(x[j])) > tolerance {
			return fmt.Errorf("%s is %v, not an integer", m.VarName(Var(j)), x[j])
		}
	}
	for i, c := range m.Constraints {
		if v, size := c.value(x); !within(v, c.Lower, c.Upper, size) {
			return fmt.Errorf("constraint %s comes to %v, outside [%v, %v]", m.ConstraintName(i), v, c.Lower, c.Upper)
		}
	}
	return m.checkSets(func(v Var) bool { return math.Abs(x[v]) > tolerance })
}

func (m *Model) checkSets(nonZero func(Var) bool) error {
	for k, set := range m.Sets {
		if first, last, violated := set.spread(nonZero); violated {
			return fmt.Errorf("%s and %s are both non-zero, against special ordered set %s",
				m.VarName(set.Vars[first]), m.VarName(set.Vars[last]), nameOr(set.Name, "s", k))
		}
	}
	return nil
}

// Verify checks the answer against the model, to a millionth: the solution, and
// the dual solution, Farkas multipliers or ray. With integer variables or special
// ordered sets, optimality and infeasibility rest on a search that is not kept,
// so they are not checked; [BranchAndBound] keeps its tree.
func (r Result) Verify() error {
	m := r.Model
	if err := m.Validate(); err != nil {
		return err
	}
	if r.Status.Solved() || r.Status == solver.Unbounded {
		if err := m.Verify(r.Values); err != nil {
			return err
		}
		if v := m.objective(r.Values); !within(r.Objective, v, v, 0) {
			return fmt.Errorf("the solution's objective is %v, not %v", v, r.Objective)
		}
	}
	switch {
	case r.Status == solver.Unbounded:
		return r.verifyRay()
	case r.Status == solver.Optimal && m.Continuous():
		return r.verifyDuals()
	case r.Status == solver.Infeasible && m.Continuous() && !m.crossed():
		return r.verifyFarkas()
	}
	return nil
}

// favourite returns the bound at which rate times a quantity is largest.
func favourite(rate, lower, upper float64) float64 {
	if rate > 0 {
		return upper
	}
	return lower
}

// verifyDuals adds up the duality gap: each price times the room that is left in
// the direction that it favours. By complementary slackness every term is zero.
func (r Result) verifyDuals() error {
	m, sign, gap := r.Model, r.Model.Sense.sign(), 0.0
	if len(r.Duals) != len(m.Constraints) {
		return errors.New("there is no dual solution")
	}
	include := func(rate, size, v, lower, upper float64) {
		room := favourite(sign*rate, lower, upper) - v
		if noise := math.Abs(rate) <= roundOff*size || !finite(room) && math.Abs(rate) <= tolerance*max(1, size); !noise {
			gap += math.Abs(rate * room)
		}
	}
	for i, c := range m.Constraints {
		v, _ := c.value(r.Values)
		include(r.Duals[i], 0, v, c.Lower, c.Upper)
	}
	used, sizes := m.timesRows(r.Duals)
	for j, v := range m.Variables {
		include(v.Cost-used[j], sizes[j], r.Values[j], v.Lower, v.Upper)
	}
	if !(gap <= tolerance*max(1, math.Abs(r.Objective), math.Abs(m.Constant))) {
		return fmt.Errorf("the dual solution leaves a gap of %v", gap)
	}
	return nil
}

func (r Result) verifyFarkas() error {
	m := r.Model
	if len(r.Farkas) != len(m.Constraints) {
		return errors.New("there are no Farkas multipliers")
	}
	ceiling, size := 0.0, 0.0
	// A rate that should be zero, and is not quite, is taken at a distant point:
	// a thousand units away if it is what is left of a cancellation, else a million.
	include := func(rate, terms, lower, upper float64) {
		bound := favourite(rate, lower, upper)
		if !finite(bound) {
			if bound = math.Copysign(1e6, rate); math.Abs(rate) <= 10*roundOff*terms {
				bound /= 1e3
			}
		}
		ceiling, size = ceiling+rate*bound, size+math.Abs(rate*bound)
	}
	for i, c := range m.Constraints {
		include(r.Farkas[i], 0, c.Lower, c.Upper)
	}
	sums, sizes := m.timesRows(r.Farkas)
	for j, v := range m.Variables {
		if !(math.Abs(sums[j]) <= 1e-13*sizes[j]) {
			include(-sums[j], sizes[j], v.Lower, v.Upper)
		}
	}
	if !(ceiling < -1e-12*size) {
		return errors.New("the Farkas multipliers give no contradiction")
	}
	return nil
}

func (r Result) verifyRay() error {
	m := r.Model
	if len(r.Ray) != len(m.Variables) {
		return errors.New("there is no ray")
	}
	gain, length := 0.0, 0.0
	for j, v := range m.Variables {
		gain += m.Sense.sign() * v.Cost * r.Ray[j]
		length = max(length, math.Abs(r.Ray[j]))
	}
	if !(gain > 0) {
		return errors.New("the ray does not improve the objective")
	}
	blocked := func(rate, size, lower, upper float64) bool {
		return math.Abs(rate) > tolerance*min(gain, length)+roundOff*size && finite(favourite(rate, lower, upper))
	}
	for j, v := range m.Variables {
		if blocked(r.Ray[j], 0, v.Lower, v.Upper) {
			return fmt.Errorf("the ray takes %s out of its bounds", m.VarName(Var(j)))
		}
	}
	if i := slices.IndexFunc(m.Constraints, func(c Constraint) bool {
		rate, size := c.value(r.Ray)
		return blocked(rate, size, c.Lower, c.Upper)
	}); i >= 0 {
		return fmt.Errorf("the ray violates %s", m.ConstraintName(i))
	}
	return m.checkSets(func(v Var) bool { return math.Abs(r.Values[v])+math.Abs(r.Ray[v])/length > tolerance })
}
