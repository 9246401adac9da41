// Package lp is linear and mixed-integer programming (chapter 5).
//
// Build a [Model], or read one with [ReadLP], [ReadMPS] or package mathprog:
//
//	m := lp.New()
//	x, y := m.Var("x"), m.Var("y")
//	m.Maximise(lp.Expr{x: 80, y: 40})
//	m.Add("storage", lp.Expr{x: 6, y: 4}, lp.AtMost, 280)
//
// [Simplex] and [BranchAndBound] are the textbook methods, in exact fractions.
// [Ellipsoid] and [InteriorPoint] are the two polynomial methods, for small
// programs. [Solve] is the tuned engine, for real ones. Their results have a
// Verify method, which checks the certificate against the model alone.
package lp

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/internal/words"
)

// A Var is a variable's index in its model.
type Var int

// An Expr is a linear expression: Expr{x: 4, y: 6} is 4x + 6y.
type Expr map[Var]float64

// A Term is one coefficient of a constraint.
type Term struct {
	Var         Var
	Coefficient float64
}

// A Variable lies between two bounds, which may be infinite.
type Variable struct {
	Name         string
	Lower, Upper float64
	Cost         float64 // its coefficient in the objective
	Integer      bool
}

// A Constraint says that Lower ≤ the sum of its terms ≤ Upper. A side that is
// absent is infinite. No variable has two terms.
type Constraint struct {
	Name         string
	Terms        []Term
	Lower, Upper float64
}

// An SOS is a special ordered set. In a set of type 1, at most one variable is
// non-zero. In a set of type 2, at most two are, and they are neighbours.
type SOS struct {
	Name string
	Type int
	Vars []Var
}

// Sense says which way the objective is to go.
type Sense int

// The two senses.
const (
	Minimise Sense = iota
	Maximise
)

func (s Sense) String() string {
	return words.Enum(s, Minimise, "minimise", "maximise")
}

// sign turns the objective into one to maximise.
func (s Sense) sign() float64 {
	if s == Maximise {
		return 1
	}
	return -1
}

// A Relation compares an expression with a number.
type Relation int

// The relations ≤, ≥ and =.
const (
	AtMost Relation = iota
	AtLeast
	Equal
)

func (r Relation) String() string {
	return words.Enum(r, AtMost, "≤", "≥", "=")
}

func (r Relation) bounds(rhs float64) (lower, upper float64) {
	switch r {
	case AtMost:
		return -inf, rhs
	case AtLeast:
		return rhs, inf
	}
	return rhs, rhs
}

var inf = math.Inf(1)

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// A Model is a linear program, perhaps with integer variables and special
// ordered sets. The zero Model is empty and ready to use.
type Model struct {
	Name        string
	Sense       Sense
	Constant    float64 // added to the objective
	Variables   []Variable
	Constraints []Constraint
	Sets        []SOS
}

// New returns a model with no variables.
func New() *Model { return new(Model) }

// Var adds a real variable that is not negative.
func (m *Model) Var(name string) Var { return m.BoundedVar(name, 0, inf) }

// FreeVar adds a real variable of either sign.
func (m *Model) FreeVar(name string) Var { return m.BoundedVar(name, -inf, inf) }

// BoundedVar adds a real variable between two bounds, which may be infinite.
func (m *Model) BoundedVar(name string, lower, upper float64) Var {
	m.Variables = append(m.Variables, Variable{Name: name, Lower: lower, Upper: upper})
	return Var(len(m.Variables) - 1)
}

// IntVar adds an integer variable between two bounds, which may be infinite.
func (m *Model) IntVar(name string, lower, upper float64) Var {
	v := m.BoundedVar(name, lower, upper)
	m.Variables[v].Integer = true
	return v
}

// BinaryVar adds a variable that is 0 or 1.
func (m *Model) BinaryVar(name string) Var { return m.IntVar(name, 0, 1) }

// Lookup returns the variable with the given name.
func (m *Model) Lookup(name string) (Var, bool) {
	j := slices.IndexFunc(m.Variables, func(v Variable) bool { return v.Name == name })
	return Var(j), j >= 0
}

// Add adds the constraint "e relation rhs", and returns its index.
func (m *Model) Add(name string, e Expr, relation Relation, rhs float64) int {
	lower, upper := relation.bounds(rhs)
	return m.AddRange(name, lower, e, upper)
}

// AddRange adds the constraint lower ≤ e ≤ upper, and returns its index.
func (m *Model) AddRange(name string, lower float64, e Expr, upper float64) int {
	terms := make([]Term, 0, len(e))
	for v, coefficient := range e {
		if coefficient != 0 {
			terms = append(terms, Term{v, coefficient})
		}
	}
	slices.SortFunc(terms, func(a, b Term) int { return cmp.Compare(a.Var, b.Var) })
	m.Constraints = append(m.Constraints, Constraint{name, terms, lower, upper})
	return len(m.Constraints) - 1
}

// AddSOS1 lets at most one of the variables be non-zero.
func (m *Model) AddSOS1(name string, vars ...Var) {
	m.Sets = append(m.Sets, SOS{name, 1, slices.Clone(vars)})
}

// AddSOS2 lets at most two of the variables be non-zero, and only neighbours.
func (m *Model) AddSOS2(name string, vars ...Var) {
	m.Sets = append(m.Sets, SOS{name, 2, slices.Clone(vars)})
}

// Minimise sets the objective. It panics if e has a variable that m has not.
func (m *Model) Minimise(e Expr) { m.setObjective(Minimise, e) }

// Maximise sets the objective. It panics if e has a variable that m has not.
func (m *Model) Maximise(e Expr) { m.setObjective(Maximise, e) }

func (m *Model) setObjective(sense Sense, e Expr) {
	for v := range e {
		if !m.has(v) {
			panic(fmt.Sprintf("lp: the objective uses variable %d, but the model has only %d: is it from another model?", v, len(m.Variables)))
		}
	}
	m.Sense, m.Constant = sense, 0
	for j := range m.Variables {
		m.Variables[j].Cost = e[Var(j)]
	}
}

func (m *Model) has(v Var) bool { return v >= 0 && int(v) < len(m.Variables) }

// Clone returns a copy that shares nothing with m.
func (m *Model) Clone() *Model {
	c := *m
	c.Variables, c.Constraints, c.Sets = slices.Clone(m.Variables), slices.Clone(m.Constraints), slices.Clone(m.Sets)
	for i := range c.Constraints {
		c.Constraints[i].Terms = slices.Clone(c.Constraints[i].Terms)
	}
	for k := range c.Sets {
		c.Sets[k].Vars = slices.Clone(c.Sets[k].Vars)
	}
	return &c
}

// Relaxation returns a copy of m without integrality and special ordered sets.
func (m *Model) Relaxation() *Model {
	c := m.Clone()
	c.Sets = nil
	for j := range c.Variables {
		c.Variables[j].Integer = false
	}
	return c
}

// Continuous reports whether m has no integer variable and no special ordered set.
func (m *Model) Continuous() bool {
	return len(m.Sets) == 0 && !slices.ContainsFunc(m.Variables, func(v Variable) bool { return v.Integer })
}

// VarName returns a variable's name, or "x1", "x2"... if it has none.
func (m *Model) VarName(v Var) string { return nameOr(m.Variables[v].Name, "x", int(v)) }

// ConstraintName returns a constraint's name, or "c1", "c2"... if it has none.
func (m *Model) ConstraintName(i int) string { return nameOr(m.Constraints[i].Name, "c", i) }

func nameOr(name, prefix string, index int) string {
	if name != "" {
		return name
	}
	return fmt.Sprint(prefix, index+1)
}

// Validate returns an error if m is malformed. Every solver calls it. A lower
// bound above its upper bound is not an error: it makes m infeasible.
func (m *Model) Validate() error {
	if m == nil {
		return errors.New("the model is nil")
	}
	if !finite(m.Constant) {
		return fmt.Errorf("the objective's constant is %v", m.Constant)
	}
	usable := func(lower, upper float64) bool { return lower < inf && upper > -inf } // false for NaN
	for j, v := range m.Variables {
		if !usable(v.Lower, v.Upper) {
			return fmt.Errorf("variable %s has the bounds %v and %v", m.VarName(Var(j)), v.Lower, v.Upper)
		}
		if !finite(v.Cost) {
			return fmt.Errorf("variable %s has the coefficient %v in the objective", m.VarName(Var(j)), v.Cost)
		}
	}
	lastUse := make([]int, len(m.Variables))
	use := func(v Var, by int) error {
		if !m.has(v) {
			return fmt.Errorf("uses variable %d, but the model has only %d: is it from another model?", v, len(m.Variables))
		}
		if lastUse[v] == by {
			return fmt.Errorf("has %s twice", m.VarName(v))
		}
		lastUse[v] = by
		return nil
	}
	for i, c := range m.Constraints {
		if !usable(c.Lower, c.Upper) {
			return fmt.Errorf("constraint %s has the bounds %v and %v", m.ConstraintName(i), c.Lower, c.Upper)
		}
		for _, t := range c.Terms {
			if err := use(t.Var, 1+i); err != nil {
				return fmt.Errorf("constraint %s %w", m.ConstraintName(i), err)
			}
			if !finite(t.Coefficient) {
				return fmt.Errorf("constraint %s gives %s the coefficient %v", m.ConstraintName(i), m.VarName(t.Var), t.Coefficient)
			}
		}
	}
	for k, set := range m.Sets {
		if set.Type != 1 && set.Type != 2 {
			return fmt.Errorf("special ordered set %s has type %d, not 1 or 2", nameOr(set.Name, "s", k), set.Type)
		}
		for _, v := range set.Vars {
			if err := use(v, -1-k); err != nil {
				return fmt.Errorf("special ordered set %s %w", nameOr(set.Name, "s", k), err)
			}
		}
	}
	return nil
}

func (m *Model) validateContinuous() error {
	if err := m.Validate(); err != nil {
		return err
	}
	if !m.Continuous() {
		return errors.New("the model has integer variables or special ordered sets: pass its Relaxation(), or solve it with BranchAndBound or Solve")
	}
	return nil
}

// crossed reports whether some lower bound exceeds its upper bound, which needs
// no further proof of infeasibility.
func (m *Model) crossed() bool {
	return slices.ContainsFunc(m.Variables, func(v Variable) bool { return v.Lower > v.Upper }) ||
		slices.ContainsFunc(m.Constraints, func(c Constraint) bool { return c.Lower > c.Upper })
}

// spread returns the first and the last position in the set at which nonZero
// holds, and whether they are further apart than the set allows.
func (set SOS) spread(nonZero func(Var) bool) (first, last int, violated bool) {
	first = slices.IndexFunc(set.Vars, nonZero)
	last = first
	for k, v := range set.Vars {
		if nonZero(v) {
			last = k
		}
	}
	return first, last, last-first >= set.Type
}
