// Package cnftest makes the formulas on which the SAT solvers are tested.
package cnftest

import (
	"context"
	"fmt"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/solver"
)

// Formulas returns the edge cases, and then count seeded random formulas of up
// to vars variables and width literals a clause. Half are untidy: they have
// short and empty clauses, repeated literals, tautologies and unused variables.
// The others are uniform, with about as many satisfiable as not.
func Formulas(count, vars, width int) []boolean.Formula {
	formulas := []boolean.Formula{
		{},
		{Vars: 3},
		boolean.New(0, boolean.Clause{}),
		boolean.New(2, boolean.Clause{1}, boolean.Clause{}),
		boolean.New(1, boolean.Clause{1, -1}),
		boolean.New(1, boolean.Clause{1}, boolean.Clause{-1}),
		boolean.New(3, boolean.Clause{2, 2}, boolean.Clause{-2, -2}),
		boolean.New(3, boolean.Clause{-2, -2}, boolean.Clause{2, 3}),
	}
	random := solver.Rand(uint64(width))
	for i := range count {
		n := 1 + random.IntN(vars)
		if i%2 == 0 {
			k := min(width, n, 2+random.IntN(3))
			formulas = append(formulas, boolean.Random(n, 1+random.IntN(n<<k), k, random.Uint64()))
			continue
		}
		f := boolean.Formula{Vars: n}
		for range random.IntN(4 * n) {
			c := make(boolean.Clause, 1+max(random.IntN(width), random.IntN(width)))
			for j := range c {
				c[j] = boolean.LitAt(random.IntN(2 * n))
			}
			if random.IntN(200) == 0 {
				c = nil
			}
			f.Add(c...)
		}
		formulas = append(formulas, f)
	}
	return formulas
}

// Judge returns an error unless an answer about f agrees with brute force.
func Judge(f boolean.Formula, status solver.Status, model boolean.Assignment) error {
	if status == solver.Sat {
		if err := f.Verify(model); err != nil {
			return fmt.Errorf("%v is no model of %v: %w", model, f, err)
		}
		return nil
	}
	for model := range f.Models(context.Background()) {
		return fmt.Errorf("the answer is %v, but %v is a model of %v", status, model, f)
	}
	if status != solver.Unsat || model != nil {
		return fmt.Errorf("the answer is %v with the model %v, but %v is unsatisfiable", status, model, f)
	}
	return nil
}
