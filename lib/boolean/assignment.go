package boolean

import (
	"context"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// An Assignment gives every variable a value: a[v] is that of v. Since
// variables are numbered from 1, a[0] is not used.
type Assignment []bool

// NewAssignment returns the assignment that makes vars variables false.
func NewAssignment(vars int) Assignment { return make(Assignment, vars+1) }

// RandomAssignment draws each of the 2^vars assignments with equal probability.
func RandomAssignment(vars int, random *rand.Rand) Assignment {
	a := NewAssignment(vars)
	for v := 1; v <= vars; v++ {
		a[v] = random.IntN(2) == 1
	}
	return a
}

// Vars returns the number of variables.
func (a Assignment) Vars() int { return max(len(a)-1, 0) }

// Holds reports whether l is true.
func (a Assignment) Holds(l Lit) bool { return a[l.Var()] == (l > 0) }

// Set makes l true.
func (a Assignment) Set(l Lit) { a[l.Var()] = l > 0 }

// Flip gives v its other value.
func (a Assignment) Flip(v Var) { a[v] = !a[v] }

// Satisfies reports whether a literal of c is true.
func (a Assignment) Satisfies(c Clause) bool {
	for _, l := range c {
		if a.Holds(l) {
			return true
		}
	}
	return false
}

// Lits returns the true literal of each variable.
func (a Assignment) Lits() []Lit {
	lits := make([]Lit, a.Vars())
	for i := range lits {
		lits[i] = Var(i + 1).Lit(a[i+1])
	}
	return lits
}

// Distance returns the Hamming distance from a to b, an assignment of the same
// variables: the number of variables on which they differ.
func (a Assignment) Distance(b Assignment) int {
	distance := 0
	for v := 1; v < len(a); v++ {
		if a[v] != b[v] {
			distance++
		}
	}
	return distance
}

// String writes the values as bits, that of variable 1 first.
func (a Assignment) String() string {
	bits := make([]byte, a.Vars())
	for i := range bits {
		bits[i] = '0'
		if a[i+1] {
			bits[i] = '1'
		}
	}
	return string(bits)
}

// Falsified returns the first clause that a makes false, if there is one.
func (f Formula) Falsified(a Assignment) (c Clause, found bool) {
	for _, c := range f.Clauses {
		if !a.Satisfies(c) {
			return c, true
		}
	}
	return nil, false
}

// Verify returns nil if a is a model of f, and otherwise says why it is not.
func (f Formula) Verify(a Assignment) error {
	if err := f.covered(a); err != nil {
		return err
	}
	if c, found := f.Falsified(a); found {
		return fmt.Errorf("the clause (%s) is false", f.Describe(c...))
	}
	return nil
}

func (f Formula) covered(a Assignment) error {
	if len(a) != f.Vars+1 {
		return fmt.Errorf("the assignment has length %d, but %d variables need length %d (index 0 is not used)", len(a), f.Vars, f.Vars+1)
	}
	return f.Validate()
}

// Assignments yields all 2^vars assignments, in the order of binary counting.
// Each overwrites the one before, so clone those that you keep.
func Assignments(vars int) iter.Seq[Assignment] {
	return func(yield func(Assignment) bool) {
		for a := NewAssignment(vars); yield(a); {
			v := vars
			for ; v > 0 && a[v]; v-- {
				a[v] = false
			}
			if v == 0 {
				return
			}
			a[v] = true
		}
	}
}

// Models yields every model of f by trying all assignments, which is within
// reach up to some 25 variables. It is the judge of all cleverer methods.
// The sequence stops short if ctx ends.
func (f Formula) Models(ctx context.Context) iter.Seq[Assignment] {
	return func(yield func(Assignment) bool) {
		watch := solver.NewWatch(ctx, nil)
		for a := range Assignments(f.Vars) {
			if watch.Stopped() {
				return
			}
			if _, found := f.Falsified(a); !found && !yield(slices.Clone(a)) {
				return
			}
		}
	}
}
