// Package boolean holds formulas in conjunctive normal form, and solves the
// kinds that are easy: 2-SAT, Horn, renamable Horn and XOR-SAT.
//
// A formula is written as text ([Parse]), read from a DIMACS file
// ([ReadDIMACS]) or built from numbers, where 3 is the third variable and -3 is
// its negation:
//
//	f := boolean.MustParse("(a | !b) & (b | c)")
//	g := boolean.New(3, boolean.Clause{1, -2}, boolean.Clause{2, 3})
//
// Packages sat and threesat solve the formulas that are not easy.
package boolean

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/lib/solver"
)

// MaxVars is the largest number of variables that a formula may have.
const MaxVars = 10_000_000

// A Var is a Boolean variable. Variables are numbered from 1.
type Var int32

// Lit returns the literal that is true when v has the given value.
func (v Var) Lit(value bool) Lit {
	if value {
		return Lit(v)
	}
	return -Lit(v)
}

// A Lit is a literal: v for the variable v, and -v for its negation. So -l is
// the opposite of l, and 0 is no literal.
type Lit int32

// Var returns the literal's variable.
func (l Lit) Var() Var { return Var(max(l, -l)) }

// Index numbers the literals 1, -1, 2, -2, ... as 0, 1, 2, 3, ..., for use in
// slices and as vertices of a graph.
func (l Lit) Index() int {
	if l > 0 {
		return 2*int(l) - 2
	}
	return -2*int(l) - 1
}

// LitAt returns the literal whose [Lit.Index] is i.
func LitAt(i int) Lit { return Var(i/2 + 1).Lit(i%2 == 0) }

// A Clause is true when one of its literals is. The empty clause is false.
type Clause []Lit

// Normal returns a copy of c with each literal once, in the order of the
// variables. If c holds a literal and its opposite, it is a tautology: it is
// always true.
func (c Clause) Normal() (normal Clause, tautology bool) {
	normal = append(Clause{}, c...)
	slices.SortFunc(normal, func(a, b Lit) int { return a.Index() - b.Index() })
	normal = slices.Compact(normal)
	for i := 1; i < len(normal); i++ {
		if normal[i] == -normal[i-1] {
			return normal, true
		}
	}
	return normal, false
}

// Names holds the names of variables: that of v is at index v-1. A variable
// without one is called x1, x2, and so on.
type Names []string

// Name returns the name of v.
func (n Names) Name(v Var) string {
	if v >= 1 && int(v) <= len(n) && n[v-1] != "" {
		return n[v-1]
	}
	return "x" + strconv.Itoa(int(v))
}

// Describe writes literals as a disjunction, such as "a ∨ ¬b". No literal at all
// gives "false".
func (n Names) Describe(lits ...Lit) string { return n.join(lits, " ∨ ") }

func (n Names) join(lits []Lit, operator string) string {
	if len(lits) == 0 {
		return "false"
	}
	words := make([]string, len(lits))
	for i, l := range lits {
		words[i] = n.Name(l.Var())
		if l < 0 {
			words[i] = "¬" + words[i]
		}
	}
	return strings.Join(words, operator)
}

func (n Names) conjunction(clauses []Clause, operator string) string {
	if len(clauses) == 0 {
		return "true"
	}
	words := make([]string, len(clauses))
	for i, c := range clauses {
		words[i] = n.join(c, operator)
		if len(c) > 1 {
			words[i] = "(" + words[i] + ")"
		}
	}
	return strings.Join(words, " ∧ ")
}

// A Formula is true when all its clauses are. With no clause it is true.
type Formula struct {
	Vars    int // the variables are 1 to Vars; some may be in no clause
	Clauses []Clause
	Names   // optional
}

// New returns the formula with the given clauses, over at least vars variables.
func New(vars int, clauses ...Clause) Formula {
	f := Formula{Vars: vars}
	for _, c := range clauses {
		f.Add(c...)
	}
	return f
}

// Add appends a clause, and raises f.Vars if the clause has new variables.
func (f *Formula) Add(lits ...Lit) {
	for _, l := range lits {
		f.Vars = max(f.Vars, int(l.Var()))
	}
	f.Clauses = append(f.Clauses, append(Clause{}, lits...))
}

// NewVar adds a variable. Its name may be empty.
func (f *Formula) NewVar(name string) Var {
	f.Vars++
	if name != "" {
		for len(f.Names) < f.Vars {
			f.Names = append(f.Names, "")
		}
		f.Names[f.Vars-1] = name
	}
	return Var(f.Vars)
}

// Lit returns the literal with a name such as "rain", "!rain" or "¬rain". It
// panics if the formula has no such variable.
func (f Formula) Lit(name string) Lit {
	bare := strings.TrimLeft(name, "!¬~-")
	negations := len([]rune(name)) - len([]rune(bare))
	for v := Var(1); int(v) <= f.Vars; v++ {
		if f.Name(v) == bare {
			return v.Lit(negations%2 == 0)
		}
	}
	panic(fmt.Sprintf("boolean: the formula has no variable named %q", bare))
}

// Clone returns a copy that shares no memory with f.
func (f Formula) Clone() Formula {
	g := New(f.Vars, f.Clauses...)
	g.Names = slices.Clone(f.Names)
	return g
}

// Validate reports a literal that belongs to none of the formula's variables.
func (f Formula) Validate() error {
	if f.Vars < 0 || f.Vars > MaxVars {
		return fmt.Errorf("a formula has 0 to %d variables, not %d", MaxVars, f.Vars)
	}
	for i, c := range f.Clauses {
		for _, l := range c {
			if l == 0 {
				return fmt.Errorf("the clause at index %d holds 0, which is not a literal: variables are numbered from 1", i)
			}
			if int(l) > f.Vars || int(l) < -f.Vars {
				return fmt.Errorf("the clause at index %d holds the literal %d, but Vars is %d: raise Vars, or add clauses with Add", i, l, f.Vars)
			}
		}
	}
	return nil
}

// Normal returns f with its clauses in normal form (see [Clause.Normal]) and
// without its tautologies. It has the same models.
func (f Formula) Normal() Formula { return f.NormalUntil(solver.NewWatch(context.Background(), nil)) }

// NormalUntil is [Formula.Normal] for a solver. If the watch stops it, it returns
// f as it is.
// It is for the library's own use, and carries no promise of compatibility.
func (f Formula) NormalUntil(watch *solver.Watch) Formula {
	g := Formula{Vars: f.Vars, Names: slices.Clip(f.Names), Clauses: make([]Clause, 0, len(f.Clauses))}
	for _, c := range f.Clauses {
		if watch.Stopped() {
			return f
		}
		if normal, tautology := c.Normal(); !tautology {
			g.Clauses = append(g.Clauses, normal)
		}
	}
	return g
}

// Assign returns what is left of f once the given literals are true: clauses
// that hold one of them go, and their opposites leave the other clauses.
func (f Formula) Assign(lits ...Lit) Formula {
	isTrue := func(l Lit) bool { return slices.Contains(lits, l) }
	isFalse := func(l Lit) bool { return isTrue(-l) }
	g := Formula{Vars: f.Vars, Names: slices.Clip(f.Names), Clauses: make([]Clause, 0, len(f.Clauses))}
	for _, c := range f.Clauses {
		if slices.ContainsFunc(c, isTrue) {
			continue
		}
		if slices.ContainsFunc(c, isFalse) {
			c = slices.DeleteFunc(slices.Clone(c), isFalse)
		}
		g.Clauses = append(g.Clauses, c)
	}
	return g
}

// HasEmptyClause reports whether f is plainly false.
func (f Formula) HasEmptyClause() bool {
	return slices.ContainsFunc(f.Clauses, func(c Clause) bool { return len(c) == 0 })
}

// String writes the formula in a form that [Parse] reads.
func (f Formula) String() string { return f.conjunction(f.Clauses, " ∨ ") }
