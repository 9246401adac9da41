// Package csp states and solves constraint satisfaction problems: give each
// variable a value from its domain, so that every constraint is satisfied.
//
//	p := csp.New()
//	x, y := p.Var("x", csp.Range(1, 4)), p.Var("y", csp.Range(1, 4))
//	p.Binary(x, y, func(a, b int) bool { return a == 2*b })
//	result, err := csp.MAC(ctx, p, csp.Options{Find: csp.All})
//
// The searches are [Backtrack], [Backjump], [ForwardCheck], [MAC], [MAC4],
// [Tree], [DepthFirst], [BreadthFirst] and [BestFirst]. The filters, which
// remove values without guessing, are [NodeConsistency], [AC1], [AC3], [AC4]
// and [PathConsistency]. All keep the rules of package solver.
//
// Costs are given for n variables, e constraints and domains of m values.
package csp

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/lib/internal/words"
)

// A Var is a variable. A problem's variables are numbered from 0.
type Var int

// An Assignment holds a value for each variable: a[x] is that of x.
type Assignment []int

// Unassigned is the value of a variable that has none yet.
const Unassigned = math.MinInt

// Of returns the values of some variables.
func (a Assignment) Of(vars ...Var) []int {
	values := make([]int, len(vars))
	for i, x := range vars {
		values[i] = a[x]
	}
	return values
}

// A Problem is a set of variables and constraints. Its first mistake, such as
// a constraint on a variable that does not exist, is kept and returned by
// [Problem.Err] and by every solver, so a model needs no error handling.
type Problem struct {
	variables   []variable
	constraints []*Constraint
	numberOf    map[string]int // of each named value
	draw        func(Assignment) fmt.Stringer
	err         error
}

type variable struct {
	name        string
	values      []int    // in increasing order
	labels      []string // parallel to values; nil if they are plain numbers
	constraints []*Constraint
}

// indexOf returns the position of v among the variable's values.
func (x *variable) indexOf(v int) (int, bool) {
	if len(x.values) > 0 { // most domains are ranges
		if i := v - x.values[0]; 0 <= i && i < len(x.values) && x.values[i] == v {
			return i, true
		}
	}
	return slices.BinarySearch(x.values, v)
}

// New returns a problem with no variables.
func New() *Problem { return &Problem{} }

// Err returns the first mistake made in stating the problem.
func (p *Problem) Err() error {
	if p == nil {
		return errors.New("the problem is nil; make one with csp.New()")
	}
	return p.err
}

func (p *Problem) failf(format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf(format, args...)
	}
}

// Var adds a variable.
func (p *Problem) Var(name string, domain Domain) Var {
	if domain.err != nil {
		p.failf("the domain of %s: %w", name, domain.err)
	}
	x := variable{name: name, values: domain.values}
	if len(domain.names) > 0 {
		x.values, x.labels = p.number(domain.names)
	}
	p.variables = append(p.variables, x)
	return Var(len(p.variables) - 1)
}

// Vars adds n variables with one domain. Vars("q", 3, d) names them q1, q2, q3.
func (p *Problem) Vars(name string, n int, domain Domain) []Var {
	if n < 0 || n > maxValues {
		p.failf("the number of variables %s must be from 0 to %d, not %d", name, maxValues, n)
		return nil
	}
	vars := make([]Var, n)
	for i := range vars {
		vars[i] = p.Var(name+strconv.Itoa(i+1), domain)
	}
	return vars
}

// number returns the values that names stand for, in order, with their names.
func (p *Problem) number(names []string) (values []int, labels []string) {
	if p.numberOf == nil {
		p.numberOf = map[string]int{}
	}
	for _, name := range names {
		if _, known := p.numberOf[name]; !known {
			p.numberOf[name] = len(p.numberOf)
		}
	}
	labels = slices.Compact(slices.SortedFunc(slices.Values(names), func(a, b string) int { return p.numberOf[a] - p.numberOf[b] }))
	for _, name := range labels {
		values = append(values, p.numberOf[name])
	}
	return values, labels
}

// Value returns the number that stands for a name given to [Names]. An unknown
// name gives [Unassigned], which is in no domain.
func (p *Problem) Value(name string) int {
	if v, known := p.numberOf[name]; known {
		return v
	}
	return Unassigned
}

// Len returns the number of variables.
func (p *Problem) Len() int { return len(p.variables) }

// Name returns the name of x.
func (p *Problem) Name(x Var) string { return p.variables[x].name }

// Domain returns the values that x may take, in increasing order.
func (p *Problem) Domain(x Var) []int { return slices.Clone(p.variables[x].values) }

// Label returns a value of x as text: its name, if it has one.
func (p *Problem) Label(x Var, v int) string {
	if i, ok := p.variables[x].indexOf(v); ok && p.variables[x].labels != nil {
		return p.variables[x].labels[i]
	}
	if v == Unassigned {
		return "?"
	}
	return strconv.Itoa(v)
}

// Constraints returns the constraints in the order of their addition. The
// caller must not change the slice.
func (p *Problem) Constraints() []*Constraint { return slices.Clip(p.constraints) }

// ConstraintsOn returns the constraints that involve x. The caller must not
// change the slice.
func (p *Problem) ConstraintsOn(x Var) []*Constraint { return slices.Clip(p.variables[x].constraints) }

// Only returns a problem with p's variables and only the given constraints.
func (p *Problem) Only(constraints ...*Constraint) *Problem {
	q := &Problem{variables: slices.Clone(p.variables), numberOf: map[string]int{}, draw: p.draw, err: p.err}
	for name, v := range p.numberOf {
		q.numberOf[name] = v
	}
	for x := range q.variables {
		q.variables[x].constraints = nil
	}
	for _, c := range constraints {
		if c == nil {
			q.failf("a constraint given to Only is nil")
		} else if q.has(c.scope) {
			q.attach(c)
		}
	}
	return q
}

// Draw says how to show an assignment, in which some variables may be
// [Unassigned]. The types of package puzzle are shown as pictures.
func (p *Problem) Draw(picture func(Assignment) fmt.Stringer) { p.draw = picture }

// Picture returns what [Problem.Draw] makes of a, or nil if it was not called.
func (p *Problem) Picture(a Assignment) fmt.Stringer {
	if p.draw == nil {
		return nil
	}
	return p.draw(a)
}

// Blank returns an assignment in which every variable is [Unassigned].
func (p *Problem) Blank() Assignment { return slices.Repeat(Assignment{Unassigned}, p.Len()) }

// Verify returns nil if a is a solution, and otherwise says why it is not.
func (p *Problem) Verify(a Assignment) error {
	if err := p.Err(); err != nil {
		return err
	}
	if len(a) != p.Len() {
		return fmt.Errorf("there are %d values for %d variables", len(a), p.Len())
	}
	for x, v := range a {
		if _, ok := p.variables[x].indexOf(v); !ok {
			return fmt.Errorf("%s is not in its domain", p.describe(a, Var(x)))
		}
	}
	for _, c := range p.constraints {
		if !c.Allows(a.Of(c.scope...)...) {
			return fmt.Errorf("the constraint %v forbids %s", c, p.describe(a, c.scope...))
		}
	}
	return nil
}

// Describe returns the assigned variables of a as text: "x = 1, y = red".
func (p *Problem) Describe(a Assignment) string {
	var vars []Var
	for x, v := range a {
		if v != Unassigned {
			vars = append(vars, Var(x))
		}
	}
	return p.describe(a, vars...)
}

func (p *Problem) describe(a Assignment, vars ...Var) string {
	parts := make([]string, len(vars))
	for i, x := range vars {
		parts[i] = p.Name(x) + " = " + p.Label(x, a[x])
	}
	return strings.Join(parts, ", ")
}

func (p *Problem) String() string {
	if err := p.Err(); err != nil {
		return err.Error()
	}
	return words.Count(p.Len(), "variable") + ", " + words.Count(len(p.constraints), "constraint")
}
