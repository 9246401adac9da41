// Package arith decides formulas of linear arithmetic over the rationals and the
// integers, in exact numbers.
//
// A [Problem] comes from [Parse] or from [ReadSMTLIB]. Three solvers follow the
// textbook: [Simplex] for a conjunction over the rationals, [BranchAndBound] for
// one over the integers, and [Lazy], which joins those to a SAT solver and takes
// any formula. [Solve] is the tuned engine, a DPLL(T) solver.
package arith

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/lib/internal/words"
	"github.com/cahier-go/cahier/lib/solver"
)

// A Sort is the kind of value that a variable takes.
type Sort int

// The sorts. A Real takes rational values.
const (
	Real Sort = iota
	Int
	Bool // its value is 0 for false and 1 for true
)

func (s Sort) String() string {
	return words.Enum(s, Real, "Real", "Int", "Bool")
}

// A Variable is an unknown of a problem.
type Variable struct {
	Name      string
	Sort      Sort
	Auxiliary bool // not the user's: it stands for a term such as (ite c a b)
}

// A Problem is some variables, and formulas on them that must all hold.
type Problem struct {
	vars     []Variable
	gates    []gate // gates[0] is unused; a gate's inputs come before it
	asserted []ref
	source   string // if it was parsed from the notation of the course
}

// A ref is the position of a gate, or minus that for the gate's negation.
type ref int

const always ref = 1

// A gate is a node of the formulas, which may share their parts.
type gate struct {
	kind   gateKind
	inputs []ref
	atom   Atom
	flag   int // a variable of sort Bool
}

type gateKind int

const (
	andGate gateKind = iota
	iteGate          // if inputs[0] then inputs[1] else inputs[2]
	atomGate
	flagGate
)

func (r ref) gate() int { return int(max(r, -r)) }

var errNoProblem = errors.New("there is no problem: make one with arith.Parse, and check its error")

func (p *Problem) check() error {
	if p == nil || p.gates == nil {
		return errNoProblem
	}
	return nil
}

// Vars returns the variables. A [Term] refers to one by its position here.
func (p *Problem) Vars() []Variable { return slices.Clone(p.vars) }

// Atoms returns the constraints of p in order, if p is a conjunction of them.
func (p *Problem) Atoms() ([]Atom, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	var atoms []Atom
	seen := map[ref]bool{}
	stack := slices.Clone(p.asserted)
	for slices.Reverse(stack); len(stack) > 0; {
		r := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch g := p.gates[r.gate()]; {
		case seen[r]:
		case r == -always:
			atoms = append(atoms, Atom{Relation: Less})
		case g.kind == andGate && r > 0:
			for _, input := range slices.Backward(g.inputs) {
				stack = append(stack, input)
			}
		case g.kind == atomGate && r > 0:
			atoms = append(atoms, Atom{slices.Clone(g.atom.Left), g.atom.Relation, g.atom.Right})
		case g.kind == atomGate && g.atom.Relation != Equal:
			atoms = append(atoms, Atom{slices.Clone(g.atom.Left), g.atom.Relation.negation(), g.atom.Right})
		default:
			return nil, errors.New("the problem has an \"or\", a ≠ or a Boolean variable, and this method needs a plain conjunction: use arith.Solve")
		}
		seen[r] = true
	}
	return atoms, nil
}

// Describe writes an atom on the variables of p.
func (p *Problem) Describe(a Atom) string {
	left := ""
	for _, t := range a.Left {
		left = joinTerm(left, t.Coefficient, p.vars[t.Var].Name)
	}
	if left == "" {
		left = "0"
	}
	return fmt.Sprint(left, " ", a.Relation, " ", a.Right)
}

func (p *Problem) String() string {
	if p.source != "" {
		return p.source
	}
	return fmt.Sprintf("%d assertions on %d variables", len(p.asserted), len(p.vars))
}

// whole reports whether l can only take integer values.
func (p *Problem) whole(l Linear) bool {
	return !slices.ContainsFunc(l, func(t Term) bool { return p.vars[t.Var].Sort != Int || !t.Coefficient.IsInt() })
}

// A Solution gives each variable of a problem a value.
type Solution struct {
	Vars   []Variable
	Values []Number // in the order of Vars
}

// Value returns the value of the named variable. It panics if there is none.
func (s Solution) Value(name string) Number {
	for i, v := range s.Vars {
		if v.Name == name && !v.Auxiliary {
			return s.Values[i]
		}
	}
	if s.Values == nil {
		panic("arith: there is no solution to read: check the result's Status first")
	}
	panic("arith: the problem has no variable " + name)
}

func (s Solution) String() string {
	var parts []string
	for i, v := range s.Vars {
		switch {
		case v.Auxiliary:
		case v.Sort == Bool:
			parts = append(parts, fmt.Sprint(v.Name, " = ", !s.Values[i].IsZero()))
		default:
			parts = append(parts, fmt.Sprint(v.Name, " = ", s.Values[i]))
		}
	}
	return strings.Join(parts, ", ")
}

// Verify checks that s has values of the right sorts, and makes every formula of
// p true.
func (p *Problem) Verify(s Solution) error {
	if err := p.check(); err != nil {
		return err
	}
	if len(s.Values) != len(p.vars) {
		return fmt.Errorf("%d values for %d variables", len(s.Values), len(p.vars))
	}
	for i, v := range p.vars {
		if x := s.Values[i]; v.Sort == Int && !x.IsInt() || v.Sort == Bool && !x.IsZero() && x.Cmp(one) != 0 {
			return fmt.Errorf("%s = %s is not of sort %s", v.Name, x, v.Sort)
		}
	}
	truth := make([]bool, len(p.gates))
	fails := func(r ref) bool { return truth[r.gate()] != (r > 0) }
	for i, g := range p.gates {
		switch g.kind {
		case andGate:
			truth[i] = !slices.ContainsFunc(g.inputs, fails)
		case iteGate:
			truth[i] = !fails(g.inputs[0]) && !fails(g.inputs[1]) || fails(g.inputs[0]) && !fails(g.inputs[2])
		case atomGate:
			truth[i] = g.atom.Holds(s.Values)
		case flagGate:
			truth[i] = !s.Values[g.flag].IsZero()
		}
	}
	if i := slices.IndexFunc(p.asserted, fails); i >= 0 {
		return fmt.Errorf("assertion %d does not hold", i+1)
	}
	return nil
}

// Options steer the solvers.
type Options struct {
	// MaxNodes limits each branch and bound, after which the answer is Unknown.
	// If it is 0, the limit is 1,000 for the textbook solvers. [Solve] then has
	// none on integers alone, and 100,000 where they mix with rationals.
	MaxNodes int64

	// These three take parts away from [BranchAndBound], to show what they are for.
	NoGCD      bool // do not round constraints by the gcd of their coefficients
	NoCuts     bool // add no Gomory cuts
	DepthFirst bool // explore depth first, lower branch first, and not breadth first

	Seed  uint64 // for the SAT solver
	Trace int    // how many steps to record
}

// An Answer is the part that all results share.
type Answer struct {
	Problem  *Problem
	Status   solver.Status // Sat, Unsat or Unknown
	Solution Solution      // if Sat; [Problem.Verify] checks it
	Stats    Stats
}

func (a *Answer) accept(values []Number) {
	a.Status, a.Solution = solver.Sat, Solution{a.Problem.Vars(), values}
}

// Stats measure a run.
type Stats struct {
	Pivots    int64
	Nodes     int64 // of branch and bound
	Cuts      int64
	Lemmas    int64 // clauses that the theory gave the SAT solver
	Decisions int64 // of the SAT solver
}

// Counts implements [solver.Stats]. It leaves out those, after pivots, that are 0.
func (s Stats) Counts() []solver.Count {
	counts := []solver.Count{{Name: "pivots", Value: s.Pivots}}
	for _, c := range []solver.Count{
		{Name: "nodes", Value: s.Nodes}, {Name: "cuts", Value: s.Cuts},
		{Name: "lemmas", Value: s.Lemmas}, {Name: "decisions", Value: s.Decisions},
	} {
		if c.Value != 0 {
			counts = append(counts, c)
		}
	}
	return counts
}
