// Package cnf holds what the checks of the three chapters on SAT share.
package cnf

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/sat"
	"github.com/cahier-go/cahier/lib/solver"
)

// Assigned is an instance made of a formula and an assignment.
type Assigned struct {
	F boolean.Formula
	A boolean.Assignment
}

func (in Assigned) String() string { return fmt.Sprintf("f = %v, a = %v", in.F, in.A) }

// Random returns up to the given number of clauses, each on different variables,
// whose widths lie between two bounds.
func Random(r *rand.Rand, vars, clauses, narrowest, widest int) boolean.Formula {
	f := boolean.New(vars)
	for range clauses - r.IntN(clauses/2+1) {
		var c boolean.Clause
		for _, i := range r.Perm(vars)[:min(vars, narrowest+r.IntN(widest-narrowest+1))] {
			c = append(c, boolean.Var(i+1).Lit(r.IntN(2) == 0))
		}
		f.Add(c...)
	}
	return f
}

// Shape fails unless f is well formed, on vars variables, with at most width
// literals a clause.
func Shape(t *check.T, f boolean.Formula, vars, width int) {
	if f.Vars != vars {
		t.Expected("a formula on %d variables, but its Vars is %d", vars, f.Vars)
	}
	if err := f.Validate(); err != nil {
		t.Expected("a well-formed formula, but %v", err)
	}
	for _, c := range f.Clauses {
		if len(c) > width {
			t.Expected("at most %d literals a clause, but (%s) has %d", width, f.Describe(c...), len(c))
		}
	}
}

// Literals fails unless lits are different literals of vars variables.
func Literals(t *check.T, lits []boolean.Lit, vars int) {
	for i, l := range lits {
		if l == 0 || int(l) > vars || int(l) < -vars {
			t.Expected("literals of the variables 1 to %d, but one is %d", vars, l)
		}
		if slices.Contains(lits[:i], l) {
			t.Expected("each literal once, but %d is repeated", l)
		}
	}
}

// Models fails unless verify accepts exactly the wanted assignments. What they
// stand for is their meaning, such as "a colouring".
func Models(t *check.T, vars int, verify func(boolean.Assignment) error, meaning string, wanted func(boolean.Assignment) bool) {
	for a := range boolean.Assignments(vars) {
		if err, want := verify(a), wanted(a); want && err != nil {
			t.Expected("the assignment %v (variable 1 first) to be allowed, since it is %s, but %v", a, meaning, err)
		} else if !want && err == nil {
			t.Expected("the assignment %v (variable 1 first) to be ruled out, since it is not %s", a, meaning)
		}
	}
}

// Extends returns a function that verifies that an assignment of the first
// variables of f is part of a model.
func Extends(t *check.T, f boolean.Formula) func(boolean.Assignment) error {
	return func(a boolean.Assignment) error {
		r, err := sat.Learn(t.Context(), f.Assign(a.Lits()...), sat.Options{})
		if err == nil && r.Status != solver.Sat {
			return errors.New("no values of the new variables complete it")
		}
		return err
	}
}
