// Package ch07 checks the exercises on solving SAT.
package ch07

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/exercises/internal/cnf"
	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/sat"
	"github.com/cahier-go/cahier/lib/sat/drup"
)

// UnitPropagation checks rule 4, applied to the end.
var UnitPropagation = check.New(
	check.Cases("small formulas", testUnitPropagation,
		boolean.MustParse("x1 | x2"),
		boolean.MustParse("(!x2 | x3) & (x1 | x2) & !x1"),
		boolean.MustParse("x1 & (!x1 | x2) & (!x1 | !x2)"),
		boolean.MustParse("false")),
	check.Random("random formulas", testUnitPropagation, func(r *rand.Rand, size int) boolean.Formula {
		f := cnf.Random(r, size, 3*size, 2, 3)
		f.Add(boolean.LitAt(r.IntN(2 * size)))
		return f
	}, 2, 10),
)

func testUnitPropagation(t *check.T, propagate func(boolean.Formula) ([]boolean.Lit, bool), f boolean.Formula) {
	forced, conflict := propagate(f)
	switch want := drup.Verify(t.Context(), f, drup.Proof{{}}) == nil; {
	case want && !conflict:
		t.Expected("a conflict: the units lead to an empty clause")
	case conflict && !want:
		t.Expected("no conflict: the units never lead to an empty clause")
	case conflict:
		return
	}
	cnf.Literals(t, forced, f.Vars)
	for rest := f; ; {
		i := slices.IndexFunc(rest.Clauses, func(c boolean.Clause) bool { return len(c) == 1 })
		if i < 0 {
			break
		}
		l := rest.Clauses[i][0]
		if !slices.Contains(forced, l) {
			t.Expected("%s too: it becomes a unit clause", f.Describe(l))
		}
		rest, forced = rest.Assign(l), slices.DeleteFunc(slices.Clone(forced), func(k boolean.Lit) bool { return k == l })
	}
	if len(forced) > 0 {
		t.Expected("only forced literals, but %s never becomes a unit clause", f.Describe(forced[0]))
	}
}

// BranchingFactor checks the root of a branching recurrence.
var BranchingFactor = check.New(
	check.Cases("the rules of the text", testBranchingFactor, []int{1, 1}, []int{2, 3}, []int{3, 3}, []int{1, 1, 1}),
	check.Random("random rules", testBranchingFactor, func(r *rand.Rand, size int) []int {
		drops := make([]int, size)
		for i := range drops {
			drops[i] = 1 + r.IntN(6)
		}
		return drops
	}, 2, 7),
)

func testBranchingFactor(t *check.T, factor func([]int) float64, drops []int) {
	a := make([]float64, slices.Max(drops))
	for _, drop := range drops {
		a[drop-1]++
	}
	if want, _ := sat.Root(a...); !(math.Abs(factor(drops)-want) <= 1e-6) {
		t.Expected("about %.7f", want)
	}
}

// An elimination is a formula, a variable, and a model of the formula without it.
type elimination struct {
	cnf.Assigned
	V boolean.Var
}

func (in elimination) String() string { return fmt.Sprintf("%v, v = %d", in.Assigned, in.V) }

// RestoreVariable checks the value given back to an eliminated variable.
var RestoreVariable = check.New(
	check.Cases("small formulas", testRestoreVariable,
		elimination{cnf.Assigned{F: boolean.MustParse("(x1 | x2) & (!x1 | x3)"), A: boolean.Assignment{false, false, false, true}}, 1},
		elimination{cnf.Assigned{F: boolean.MustParse("(x1 | x2) & (!x1 | x3)"), A: boolean.Assignment{false, true, true, false}}, 1},
		elimination{cnf.Assigned{F: boolean.MustParse("(x1 | x2) & (!x1 | x3)"), A: boolean.Assignment{false, true, false, true}}, 1}),
	check.Random("random formulas", testRestoreVariable, func(r *rand.Rand, size int) elimination {
		f, a := boolean.Planted(size, 4*size, 2+r.IntN(2), r.Uint64())
		v := boolean.Var(1 + r.IntN(size))
		a[v] = r.IntN(2) == 0
		return elimination{cnf.Assigned{F: f, A: a}, v}
	}, 3, 8).Times(60),
)

func testRestoreVariable(t *check.T, restore func(boolean.Formula, boolean.Var, boolean.Assignment) bool, in elimination) {
	a := slices.Clone(in.A)
	a[in.V] = restore(in.F, in.V, in.A)
	if err := in.F.Verify(a); err != nil {
		t.Expected("the other value: with this one, %v", err)
	}
}

// ResolutionOrder checks the choice of a variable for rule 6.
var ResolutionOrder = check.New(
	check.Cases("small formulas", testResolutionOrder,
		boolean.MustParse("x1 | x2"),
		boolean.MustParse("(x1 | x2) & (x1 | x2) & (!x1 | x2) & (!x1 | !x2)"),
		boolean.MustParse("(x1 | x2) & (x1 | x3) & (!x1 | x2) & (!x1 | x3)")),
	check.Random("random formulas", testResolutionOrder, func(r *rand.Rand, size int) boolean.Formula {
		return cnf.Random(r, size, 3*size, 2, 3)
	}, 2, 7).Times(100),
)

func testResolutionOrder(t *check.T, choose func(boolean.Formula) boolean.Var, f boolean.Formula) {
	count := map[boolean.Lit]int{}
	for _, l := range slices.Concat(f.Clauses...) {
		count[l]++
	}
	var saving, even []boolean.Var
	for x := boolean.Lit(1); int(x) <= f.Vars; x++ {
		if p, q := count[x], count[-x]; min(p, q) == 1 {
			saving = append(saving, x.Var())
		} else if p == 2 && q == 2 {
			even = append(even, x.Var())
		}
	}
	switch got := choose(f); {
	case len(saving) > 0 && !slices.Contains(saving, got):
		t.Expected("a variable that saves a clause, such as %d", saving[0])
	case len(saving) == 0 && len(even) > 0 && !slices.Contains(even, got):
		t.Expected("a variable with p = q = 2, such as %d", even[0])
	case len(saving)+len(even) == 0 && got != 0:
		t.Expected("0: no variable occurs with both signs and has pq ≤ p + q")
	}
}

// LearnByHand checks the clause learned from the conflict of the statement.
var LearnByHand = check.New(check.That("the learned clause", func(t *check.T, answer boolean.Clause) {
	f := boolean.MustParse(`x1 -> x4; x2 & x4 -> x5; x3 & x5 -> x6; x6 -> x7
		x4 & x6 -> x8; x1 & x7 & x8 -> x9; x8 & x9 -> false`)
	r, _ := sat.Learn(t.Context(), f, sat.Options{Trace: 1})
	if len(r.Trace.Steps) == 0 {
		t.Expected("the check to run to its end")
	}
	conflict := r.Trace.Steps[0]
	got, _ := answer.Normal()
	latest := 0
	for _, l := range got {
		i := slices.IndexFunc(conflict.Trail, func(entry sat.Implication) bool { return entry.Lit == -l })
		if i < 0 {
			t.Expected("a clause that is false at the conflict, but %d is not", l)
		}
		if conflict.Trail[i].Level == 3 {
			latest++
		}
	}
	if latest != 1 {
		t.Expected("exactly one literal of level 3, but there are %d", latest)
	}
	if slices.Contains(got, -3) {
		t.Expected("the first resolvent with one literal of level 3: a literal nearer to the conflict than the decision x3 is on every path")
	}
	if !slices.Equal(got, conflict.Clauses[len(conflict.Clauses)-1]) {
		t.Expected("the first resolvent that has one literal of level 3, with all its literals of lower levels")
	}
}))

// A claim is a formula and a would-be refutation.
type claim struct {
	F      boolean.Formula
	Lemmas []boolean.Clause
}

func (in claim) String() string { return fmt.Sprintf("f = %v, lemmas = %v", in.F, in.Lemmas) }

// CheckRefutation checks a checker.
var CheckRefutation = check.New(
	check.Cases("small proofs", testCheckRefutation,
		claim{square(), []boolean.Clause{{1}, {}}},
		claim{square(), []boolean.Clause{{}}},
		claim{square(), []boolean.Clause{{1}}},
		claim{boolean.MustParse("x1 | x2"), []boolean.Clause{{1}, {-1}, {}}}),
	check.Random("real and damaged proofs", testCheckRefutation, randomClaim, 4, 10).Worth(2).Times(60),
)

func square() boolean.Formula {
	return boolean.MustParse("(x1 | x2) & (x1 | !x2) & (!x1 | x2) & (!x1 | !x2)")
}

func randomClaim(r *rand.Rand, size int) claim {
	in := claim{F: boolean.Random(size, 8*size, 3, r.Uint64())}
	learned, _ := sat.Learn(context.Background(), in.F, sat.Options{})
	for _, step := range learned.Proof {
		in.Lemmas = append(in.Lemmas, step.Clause)
	}
	if damage := r.IntN(4); damage == 1 && len(in.Lemmas) > 0 {
		i := r.IntN(len(in.Lemmas))
		in.Lemmas = slices.Delete(in.Lemmas, i, i+1)
	} else if damage == 2 {
		in.Lemmas = slices.Insert(in.Lemmas, 0, boolean.Clause{boolean.LitAt(r.IntN(2 * size))})
	}
	return in
}

func testCheckRefutation(t *check.T, refutes func(boolean.Formula, []boolean.Clause) bool, in claim) {
	var proof drup.Proof
	for _, lemma := range in.Lemmas {
		proof = append(proof, drup.Step{Clause: lemma})
	}
	if got, err := refutes(in.F, in.Lemmas), drup.Verify(t.Context(), in.F, proof); got && err != nil {
		t.Expected("false: %v", err)
	} else if !got && err == nil {
		t.Expected("true: each lemma follows from the formula and the lemmas before it")
	}
}
