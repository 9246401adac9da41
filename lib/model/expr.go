package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// An Expr is a linear expression: a constant plus multiples of variables.
// The zero Expr is 0, and no method changes an Expr.
type Expr struct {
	terms    []term
	constant int
	err      error
}

// A term is a multiple of a variable that has no offset.
type term struct {
	coefficient int
	x           Var
}

// An Operand is what can be added up and compared: a constant, a variable or a
// linear expression.
type Operand interface{ int | Var | Expr }

func exprOf[A Operand](a A) Expr {
	switch a := any(a).(type) {
	case Expr:
		return a
	case Var:
		if a.id == constantID {
			return Expr{constant: a.offset}
		}
		return Expr{terms: []term{{1, Var{model: a.model, id: a.id}}}, constant: a.offset}
	}
	return Expr{constant: any(a).(int)}
}

// Sum returns the sum of its operands. To mix kinds, use [Add].
func Sum[A Operand](operands ...A) Expr {
	var sum Expr
	for _, a := range operands {
		sum.accumulate(1, exprOf(a))
	}
	return sum
}

// Dot returns weights[0]·vars[0] + weights[1]·vars[1] + ….
func Dot(weights []int, vars []Var) Expr {
	if len(weights) != len(vars) {
		return Expr{err: fmt.Errorf("model.Dot was given %d weights for %d variables", len(weights), len(vars))}
	}
	var sum Expr
	for i, x := range vars {
		sum.accumulate(weights[i], exprOf(x))
	}
	return sum
}

// Add returns a + b.
func Add[A, B Operand](a A, b B) Expr { return Sum(exprOf(a), exprOf(b)) }

// Sub returns a − b.
func Sub[A, B Operand](a A, b B) Expr { return Add(a, Scale(-1, b)) }

// Scale returns k·a.
func Scale[A Operand](k int, a A) Expr {
	var product Expr
	product.accumulate(k, exprOf(a))
	return product
}

func (e *Expr) accumulate(k int, f Expr) {
	for _, t := range f.terms {
		e.terms = append(e.terms, term{mul(k, t.coefficient), t.x})
	}
	e.constant = add(e.constant, mul(k, f.constant))
	e.err = cmp.Or(e.err, f.err)
}

func (e Expr) vars() []Var {
	vars := make([]Var, len(e.terms))
	for i, t := range e.terms {
		vars[i] = t.x
	}
	return vars
}

// collect returns e with one term for each variable that does not cancel out.
func (e Expr) collect() Expr {
	var terms []term
	position := make(map[Var]int, len(e.terms))
	for _, t := range e.terms {
		if i, seen := position[t.x]; seen {
			terms[i].coefficient = add(terms[i].coefficient, t.coefficient)
		} else {
			position[t.x] = len(terms)
			terms = append(terms, t)
		}
	}
	e.terms = slices.DeleteFunc(terms, func(t term) bool { return t.coefficient == 0 })
	return e
}

// check makes sure that no partial sum of e can overflow, now or deeper in a
// search, where domains are only smaller. Propagators then need no checks.
func (e Expr) check() error {
	if err := cmp.Or(e.err, usable(e.vars())); err != nil {
		return err
	}
	bound := abs(add(e.constant, 0))
	for _, t := range e.terms {
		bound = add(bound, abs(mul(t.coefficient, t.x.magnitude())))
	}
	if isHuge(bound) {
		return fmt.Errorf("%w: the sum could reach 2^62; use smaller coefficients or narrower ranges", ErrOverflow)
	}
	return nil
}

func (e Expr) value(value valuation) int {
	sum := e.constant
	for _, t := range e.terms {
		sum += t.coefficient * value(t.x)
	}
	return sum
}

func (e Expr) String() string {
	var text strings.Builder
	write := func(k int, name string) {
		switch {
		case text.Len() > 0 && k < 0:
			text.WriteString(" − ")
		case text.Len() > 0:
			text.WriteString(" + ")
		case k < 0:
			text.WriteString("−")
		}
		if name == "" {
			fmt.Fprint(&text, abs(k))
		} else if abs(k) != 1 {
			fmt.Fprint(&text, abs(k), "·")
		}
		text.WriteString(name)
	}
	for _, t := range e.terms {
		write(t.coefficient, t.x.String())
	}
	if e.constant != 0 || len(e.terms) == 0 {
		write(e.constant, "")
	}
	return text.String()
}
