package model

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A Constraint is a condition on some variables. It has no effect until it is
// given to [Model.Post], alone or inside a logical constraint such as [Or].
type Constraint struct {
	scope    []Var
	describe func() string
	holds    func(value valuation) bool // the meaning, apart from any propagator
	err      error

	propagator func(s *Store) Propagator // called once a search
	wake       Event
	idempotent bool
	lane       uint8

	// The rest is optional.
	parts    []Constraint         // of a conjunction, which are posted one by one
	decide   func(s *Store) truth // may know the answer before all variables are fixed
	negation func() Constraint
}

// A valuation gives each variable a value.
type valuation func(Var) int

// A truth says what the domains tell of a constraint.
type truth int

const (
	violated  truth = -1 // by every assignment that is left
	undecided truth = 0
	entailed  truth = 1
)

func truthOf(holds bool) truth {
	if holds {
		return entailed
	}
	return violated
}

var errUnsetConstraint = errors.New("a constraint was declared but never made")

func (c Constraint) String() string {
	if c.describe == nil {
		return "(unset)"
	}
	return c.describe()
}

// truth is exact once all the variables of c are fixed.
func (c *Constraint) truth(s *Store) truth {
	if c.decide != nil {
		return c.decide(s)
	}
	if s.allFixed(c.scope) {
		return truthOf(c.holds(s.Min))
	}
	return undecided
}

// stateless is the propagator field of a constraint that remembers nothing.
func stateless(p Propagator) func(*Store) Propagator {
	return func(*Store) Propagator { return p }
}

// A Definition describes a new kind of constraint to [Custom].
type Definition struct {
	Name string
	Vars []Var

	// Holds says whether values, in the order of Vars, satisfy the constraint.
	// It is consulted once all of Vars are fixed, so a weak propagator costs
	// time but never lets a wrong solution through.
	Holds func(values []int) bool

	// NewPropagator, which may be nil, is called once for each search. What its
	// result remembers between calls is not restored on backtracking.
	NewPropagator func() Propagator

	// Wake is the change to one of Vars that makes the propagator run again.
	Wake Event
}

// Custom returns a constraint of your own. Its propagator runs after the
// built-in ones have reached their fixed point.
func Custom(d Definition) Constraint {
	vars := slices.Clone(d.Vars)
	c := Constraint{scope: vars, describe: call(d.Name, vars...), wake: d.Wake, lane: costly}
	if d.Holds == nil {
		c.err = errors.New("its definition has no Holds function")
	} else if d.Wake < OnChange || d.Wake > OnFix {
		c.err = errors.New("its Wake is not OnChange, OnBounds or OnFix")
	}
	c.holds = func(value valuation) bool { return d.Holds(valuesOf(vars, value)) }
	c.propagator = func(*Store) Propagator {
		filter := func(*Store) bool { return true }
		if d.NewPropagator != nil {
			filter = d.NewPropagator()
		}
		return func(s *Store) bool { return filter(s) && c.truth(s) != violated }
	}
	return c
}

func valuesOf(vars []Var, value valuation) []int {
	values := make([]int, len(vars))
	for i, x := range vars {
		values[i] = value(x)
	}
	return values
}

// call describes a constraint in the form name(a, b, c).
func call[T any](name string, arguments ...T) func() string {
	return func() string { return name + "(" + join(arguments, ", ") + ")" }
}

func join[T any](items []T, separator string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = fmt.Sprint(item)
	}
	return strings.Join(texts, separator)
}

// An Atom is a constant or a variable.
type Atom interface{ int | Var }

func varOf[A Atom](a A) Var {
	if x, ok := any(a).(Var); ok {
		return x
	}
	return Const(any(a).(int))
}

// In says that x takes a value of d.
func In(x Var, d Domain) Constraint {
	return Constraint{
		scope:      []Var{x},
		describe:   func() string { return fmt.Sprintf("%s ∈ %s", x, d) },
		holds:      func(value valuation) bool { return d.Contains(value(x)) },
		propagator: stateless(func(s *Store) bool { return s.Restrict(x, d) }),
		wake:       OnFix,
		idempotent: true,
		decide: func(s *Store) truth {
			switch s.Domain(x).Without(d).Size() {
			case 0:
				return entailed
			case s.Size(x):
				return violated
			}
			return undecided
		},
		negation: func() Constraint { return In(x, x.Domain().Without(d)) },
	}
}
