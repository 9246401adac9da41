package csp

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/lib/internal/words"
)

// A Constraint says which combinations of values some variables, its scope,
// may take together. It is given by a predicate or by a table.
type Constraint struct {
	name   string
	scope  []Var // all different
	allows func(values []int) bool
	table  [][]int // the allowed tuples in increasing order; nil for a predicate
}

// Scope returns the constraint's variables, each once. The caller must not
// change the slice.
func (c *Constraint) Scope() []Var { return slices.Clip(c.scope) }

// Allows reports whether the scope may take these values, in its order.
func (c *Constraint) Allows(values ...int) bool { return c.allows(values) }

// Named sets the name by which messages and pictures call c, and returns c.
func (c *Constraint) Named(name string) *Constraint {
	c.name = name
	return c
}

func (c *Constraint) String() string { return c.name }

// Predicate requires allows(values) to hold for the values of scope. The
// function must not keep or change the slice, and its answer must depend on
// the values alone.
func (p *Problem) Predicate(scope []Var, allows func(values []int) bool) *Constraint {
	c := &Constraint{scope: slices.Clone(scope), allows: allows}
	switch {
	case len(scope) == 0:
		p.failf("constraint %d has no variables", len(p.constraints)+1)
	case allows == nil:
		p.failf("the function of constraint %d is nil", len(p.constraints)+1)
	case p.has(scope):
		c.name = fmt.Sprintf("C%d(%s)", len(p.constraints)+1, p.names(scope, ", "))
		c.mergeRepeats()
		p.attach(c)
	}
	return c
}

// Unary requires allows to hold for the value of x.
func (p *Problem) Unary(x Var, allows func(a int) bool) *Constraint {
	if allows == nil {
		return p.Predicate([]Var{x}, nil)
	}
	return p.Predicate([]Var{x}, func(v []int) bool { return allows(v[0]) })
}

// Binary requires allows to hold for the values of x and y.
func (p *Problem) Binary(x, y Var, allows func(a, b int) bool) *Constraint {
	if allows == nil {
		return p.Predicate([]Var{x, y}, nil)
	}
	return p.Predicate([]Var{x, y}, func(v []int) bool { return allows(v[0], v[1]) })
}

// Table requires the values of scope to be one of the tuples.
func (p *Problem) Table(scope []Var, tuples [][]int) *Constraint {
	table := make([][]int, 0, len(tuples))
	for i, tuple := range tuples {
		if len(tuple) != len(scope) {
			p.failf("tuple %d of constraint %d has %s for %s", i+1, len(p.constraints)+1,
				words.Count(len(tuple), "value"), words.Count(len(scope), "variable"))
			return &Constraint{}
		}
		table = append(table, slices.Clone(tuple))
	}
	slices.SortFunc(table, slices.Compare)
	table = slices.CompactFunc(table, slices.Equal)
	c := p.Predicate(scope, func(values []int) bool {
		_, listed := slices.BinarySearchFunc(table, values, slices.Compare)
		return listed
	})
	if len(c.scope) == len(scope) { // with a repeated variable, it stays a predicate
		c.table = table
	}
	return c
}

// Fix requires x = v.
func (p *Problem) Fix(x Var, v int) *Constraint {
	c := p.Unary(x, func(a int) bool { return a == v })
	if v == Unassigned {
		p.failf("%s is fixed to an unknown name or to Unassigned", p.names([]Var{x}, ""))
	} else if p.err == nil {
		c.Named(p.Name(x) + " = " + p.Label(x, v))
	}
	return c
}

// Equal requires x = y.
func (p *Problem) Equal(x, y Var) *Constraint {
	return p.Binary(x, y, func(a, b int) bool { return a == b }).Named(p.names([]Var{x, y}, " = "))
}

// Less requires x < y.
func (p *Problem) Less(x, y Var) *Constraint {
	return p.Binary(x, y, func(a, b int) bool { return a < b }).Named(p.names([]Var{x, y}, " < "))
}

// NotEqual requires x ≠ y.
func (p *Problem) NotEqual(x, y Var) *Constraint {
	return p.Predicate([]Var{x, y}, func(v []int) bool { return v[0] != v[1] }).Named(p.names([]Var{x, y}, " ≠ "))
}

// AllDifferent adds a [Problem.NotEqual] for each pair of vars.
func (p *Problem) AllDifferent(vars ...Var) {
	for i, x := range vars {
		for _, y := range vars[i+1:] {
			p.NotEqual(x, y)
		}
	}
}

// Sum requires the values of vars to add up to total.
func (p *Problem) Sum(vars []Var, total int) *Constraint {
	return p.Predicate(vars, func(values []int) bool {
		sum, wraps := 0, 0 // counting the overflows keeps the sum exact
		for _, v := range values {
			if next := sum + v; v > 0 && next < sum {
				wraps++
			} else if v < 0 && next > sum {
				wraps--
			}
			sum += v
		}
		return sum == total && wraps == 0
	}).Named(fmt.Sprint(p.names(vars, " + "), " = ", total))
}

func (p *Problem) attach(c *Constraint) {
	p.constraints = append(p.constraints, c)
	for _, x := range c.scope {
		p.variables[x].constraints = append(p.variables[x].constraints, c)
	}
}

// has reports whether the variables are p's, and notes a mistake if not.
func (p *Problem) has(vars []Var) bool {
	for _, x := range vars {
		if x < 0 || int(x) >= p.Len() {
			p.failf("constraint %d names variable number %d, but the problem has %s; is it from another problem?",
				len(p.constraints)+1, x, words.Count(p.Len(), "variable"))
			return false
		}
	}
	return true
}

func (p *Problem) names(vars []Var, between string) string {
	if !p.has(vars) {
		return ""
	}
	names := make([]string, len(vars))
	for i, x := range vars {
		names[i] = p.Name(x)
	}
	return strings.Join(names, between)
}

// mergeRepeats turns a constraint on (x, y, x) into one on (x, y), so that no
// algorithm has to think about repeated variables.
func (c *Constraint) mergeRepeats() {
	var scope []Var
	source := make([]int, len(c.scope))
	for i, x := range c.scope {
		if source[i] = slices.Index(scope, x); source[i] < 0 {
			source[i], scope = len(scope), append(scope, x)
		}
	}
	if len(scope) == len(c.scope) {
		return
	}
	allows := c.allows
	c.scope, c.allows = scope, func(values []int) bool {
		spread := make([]int, len(source))
		for i, from := range source {
			spread[i] = values[from]
		}
		return allows(spread)
	}
}
