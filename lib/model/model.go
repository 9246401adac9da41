// Package model is a constraint programming library: state a problem with
// variables and constraints, and let propagation and search solve it.
//
// A [Model] holds variables ([Model.Int], [Model.Bool], [Model.Set]) and the
// constraints posted on them. [Solve], [Minimise] and [Maximise] search it, and
// [Propagate] shows what follows with no search. None of them changes the model.
//
// Each search copies the domains into a [Store]. There every constraint has a
// [Propagator], which removes values that cannot belong to a solution and runs
// again whenever one of its variables changes. [Custom] adds a propagator of
// your own.
//
// Building a model never fails on the spot. The model remembers the first
// mistake, such as an empty range or a sum that could overflow, and every
// search returns it as its error.
package model

import (
	"errors"
	"fmt"
	"slices"
)

// ErrOverflow is the cause of the error when a value, a sum or a product could
// leave the range in which the library's arithmetic is exact.
var ErrOverflow = errors.New("integer overflow")

// A Model is a set of variables and of constraints on them.
type Model struct {
	names       []string // by variable, as are the domains
	domains     []Domain
	sets        []SetVar
	constraints []Constraint
	err         error
}

// The first two places of a model are not variables of the user's.
const (
	unsetID    = iota // the zero Var
	constantID        // always 0: a constant is this plus an offset
	firstID
)

// New returns a model with no variables.
func New() *Model { return new(Model) }

// A Var is an integer variable, possibly plus a constant: see [Var.Plus].
type Var struct {
	model  *Model
	id     int
	offset int
}

// Const returns a variable whose only value is c. It belongs to every model.
func Const(c int) Var { return Var{id: constantID}.Plus(c) }

// Int adds a variable with the values lo to hi, both included.
func (m *Model) Int(name string, lo, hi int) Var {
	if lo > hi {
		m.fail(fmt.Errorf("variable %s has no value: its range runs from %d down to %d", name, lo, hi))
	}
	return m.IntIn(name, Range(lo, hi))
}

// IntIn adds a variable with the values of d.
func (m *Model) IntIn(name string, d Domain) Var {
	switch {
	case d.Empty():
		m.fail(fmt.Errorf("variable %s has no value: its domain is empty", name))
		d = Values(0)
	case d.Min() < -MaxValue || d.Max() > MaxValue:
		m.fail(fmt.Errorf("%w: variable %s has values beyond ±2^60; give it a narrower range", ErrOverflow, name))
		d = Values(0)
	}
	if m.names == nil {
		m.names, m.domains = make([]string, firstID), []Domain{Values(0), Values(0)}
	}
	m.names, m.domains = append(m.names, name), append(m.domains, d)
	return Var{model: m, id: len(m.names) - 1}
}

// Ints adds n variables, name[0] to name[n-1], each with the values lo to hi.
func (m *Model) Ints(name string, n, lo, hi int) []Var {
	if n < 0 {
		m.fail(fmt.Errorf("cannot make %d variables %s", n, name))
	}
	var vars []Var
	for i := range n {
		vars = append(vars, m.Int(fmt.Sprintf("%s[%d]", name, i), lo, hi))
	}
	return slices.Clip(vars)
}

// Bool adds a Boolean variable: 0 is false and 1 is true.
func (m *Model) Bool(name string) Var { return m.Int(name, 0, 1) }

// Post adds constraints to the model.
func (m *Model) Post(constraints ...Constraint) {
	for _, c := range constraints {
		switch {
		case c.describe == nil:
			m.fail(errUnsetConstraint)
		case c.err != nil:
			m.fail(fmt.Errorf("constraint %s: %w", brief(c.String()), c.err))
		default:
			if err := m.owns(c.scope); err != nil {
				m.fail(fmt.Errorf("constraint %s: %w", brief(c.String()), err))
			} else {
				m.constraints = append(m.constraints, c)
			}
		}
	}
}

// Err returns the first mistake made in building the model, if any.
func (m *Model) Err() error {
	if m == nil {
		return errors.New("the model is nil: make one with model.New")
	}
	return m.err
}

// Vars returns the variables, in the order in which they were made.
func (m *Model) Vars() []Var {
	var vars []Var
	for id := firstID; id < len(m.names); id++ {
		vars = append(vars, Var{model: m, id: id})
	}
	return vars
}

// Constraints returns the constraints, in the order in which they were posted.
func (m *Model) Constraints() []Constraint { return slices.Clone(m.constraints) }

func (m *Model) fail(err error) {
	if m.err == nil {
		m.err = err
	}
}

// owns checks that vars can be used in m.
func (m *Model) owns(vars []Var) error {
	for _, x := range vars {
		if x.model != nil && x.model != m {
			return fmt.Errorf("variable %s belongs to another model", x)
		}
	}
	return usable(vars)
}

// usable checks that vars were made properly and stay within the limit.
func usable(vars []Var) error {
	for _, x := range vars {
		if x.id == unsetID {
			return errors.New("a variable was declared but never made: use Model.Int")
		}
		if x.magnitude() > MaxValue {
			return fmt.Errorf("%w: %s has values beyond ±2^60", ErrOverflow, x)
		}
	}
	return nil
}

// Plus returns x + c. This is a view of x, not a new variable: it costs
// nothing, and can stand wherever a variable can.
func (x Var) Plus(c int) Var {
	x.offset = add(x.offset, c)
	return x
}

// Domain returns the values that x was declared with.
func (x Var) Domain() Domain { return x.declared().shift(x.offset) }

func (x Var) declared() Domain {
	if x.model == nil {
		return Values(0)
	}
	return x.model.domains[x.id]
}

// magnitude returns the largest absolute value that x can take.
func (x Var) magnitude() int {
	hull := x.declared().Hull()
	return max(abs(add(hull.Min, x.offset)), abs(add(hull.Max, x.offset)))
}

func (x Var) String() string {
	switch {
	case x.id == unsetID:
		return "(unset)"
	case x.id == constantID:
		return fmt.Sprint(x.offset)
	case x.offset > 0:
		return fmt.Sprintf("%s + %d", x.model.names[x.id], x.offset)
	case x.offset < 0:
		return fmt.Sprintf("%s − %d", x.model.names[x.id], -x.offset)
	}
	return x.model.names[x.id]
}

// brief shortens a constraint's text for an error message.
func brief(text string) string {
	const most = 100
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return text
}
