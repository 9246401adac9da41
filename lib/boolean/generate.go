package boolean

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// Random returns a random k-SAT formula: each clause has width different
// variables, each negated with probability 1/2. It panics if width > vars.
func Random(vars, clauses, width int, seed uint64) Formula {
	random := solver.Rand(seed)
	f := Formula{Vars: vars}
	for range clauses {
		f.Clauses = append(f.Clauses, randomClause(vars, width, random))
	}
	return f
}

// Planted is like [Random], but draws only clauses that are true under a hidden
// assignment, which it also returns. It panics unless 1 ≤ width ≤ vars.
func Planted(vars, clauses, width int, seed uint64) (Formula, Assignment) {
	if width < 1 {
		panic("boolean: no assignment satisfies a clause of width 0")
	}
	random := solver.Rand(seed)
	f, hidden := Formula{Vars: vars}, RandomAssignment(vars, random)
	for len(f.Clauses) < clauses {
		if c := randomClause(vars, width, random); hidden.Satisfies(c) {
			f.Clauses = append(f.Clauses, c)
		}
	}
	return f, hidden
}

func randomClause(vars, width int, random *rand.Rand) Clause {
	if width < 0 || width > vars {
		panic(fmt.Sprintf("boolean: a clause cannot have %d different variables out of %d", width, vars))
	}
	c := make(Clause, 0, width)
	for len(c) < width {
		if l := LitAt(random.IntN(2 * vars)); !slices.Contains(c, l) && !slices.Contains(c, -l) {
			c = append(c, l)
		}
	}
	return c
}

// Pigeonhole says that each pigeon has a hole and no two share one. With more
// pigeons than holes it is unsatisfiable, and every refutation by resolution is
// exponentially long. The variable p[2,1] puts pigeon 2 in hole 1.
func Pigeonhole(pigeons, holes int) Formula {
	var f Formula
	for p := range pigeons {
		var somewhere Clause
		for h := range holes {
			somewhere = append(somewhere, f.NewVar(fmt.Sprintf("p[%d,%d]", p+1, h+1)).Lit(true))
		}
		f.Add(somewhere...)
	}
	for h := range holes {
		for p := range pigeons {
			for q := range p {
				f.Add(-f.Clauses[q][h], -f.Clauses[p][h])
			}
		}
	}
	return f
}
