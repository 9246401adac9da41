// Package ch06 checks the exercises on Boolean constraints.
package ch06

import (
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/exercises/internal/cnf"
	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/solver"
)

// FalseClauses checks a count of the false clauses.
var FalseClauses = check.New(
	check.Cases("small formulas", testFalseClauses,
		cnf.Assigned{F: boolean.MustParse("x1 & !x2 & x2"), A: boolean.Assignment{false, false, true}},
		cnf.Assigned{F: boolean.New(1, boolean.Clause{}, boolean.Clause{1, -1}), A: boolean.NewAssignment(1)}),
	check.Random("random formulas", testFalseClauses, func(r *rand.Rand, size int) cnf.Assigned {
		return cnf.Assigned{F: cnf.Random(r, size, 3*size, 1, 3), A: boolean.RandomAssignment(size, r)}
	}, 1, 8),
)

func testFalseClauses(t *check.T, count func(boolean.Formula, boolean.Assignment) int, in cnf.Assigned) {
	check.Equal(t, count(in.F, in.A), len(in.F.Assign(in.A.Lits()...).Clauses))
}

// TwoSlots checks a 2-SAT model of a conference programme.
var TwoSlots = check.New(
	check.Cases("small conferences", testTwoSlots, [][2]int{{0, 60}, {30, 120}}, [][2]int{{0, 60}, {0, 60}}, [][2]int{{0, 30}}),
	check.Random("random conferences", testTwoSlots, func(r *rand.Rand, size int) [][2]int {
		starts := make([][2]int, size)
		for i := range starts {
			starts[i] = [2]int{30 * r.IntN(4*size), 30 * r.IntN(4*size)}
		}
		return starts
	}, 2, 8),
)

func testTwoSlots(t *check.T, model func([][2]int) boolean.Formula, starts [][2]int) {
	f := model(starts)
	cnf.Shape(t, f, len(starts), 2)
	cnf.Models(t, f.Vars, f.Verify, "a programme with no clash", func(a boolean.Assignment) bool {
		var times []int
		for i, slots := range starts {
			if times = append(times, slots[0]); a[i+1] {
				times[i] = slots[1]
			}
		}
		slices.Sort(times)
		for i := 1; i < len(times); i++ {
			if times[i]-times[i-1] < 60 {
				return false
			}
		}
		return true
	})
}

// SplitClauses checks a reduction of k-SAT to 3-SAT.
var SplitClauses = check.New(
	check.Cases("small formulas", testSplitClauses,
		boolean.MustParse("x1 | x2 | x3 | x4"),
		boolean.MustParse("(x1 | x2 | x3 | x4 | x5) & !x2"),
		boolean.MustParse("(x1 | x2 | x3 | x4) & (!x3 | !x4 | !x1 | !x2)")),
	check.Random("random formulas", testSplitClauses, func(r *rand.Rand, size int) boolean.Formula {
		return cnf.Random(r, size, 4, 2, size)
	}, 4, 7).Times(20),
)

func testSplitClauses(t *check.T, split func(boolean.Formula) boolean.Formula, f boolean.Formula) {
	g := split(f)
	length := func(f boolean.Formula) int { return len(slices.Concat(f.Clauses...)) }
	if length(g) > 3*length(f) || g.Vars > f.Vars+3*length(f) {
		t.Expected("at most %d literals, but there are %d, on %d variables", 3*length(f), length(g), g.Vars)
	}
	cnf.Shape(t, g, max(g.Vars, f.Vars), 3)
	cnf.Models(t, f.Vars, cnf.Extends(t, g), "a model of the original", func(a boolean.Assignment) bool { return f.Verify(a) == nil })
}

// LightsOut checks an XOR model of the game.
var LightsOut = check.New(
	check.Cases("small boards", testLightsOut, [][]bool{{true}}, [][]bool{{false}}, [][]bool{{true, true, false}}, [][]bool{{true, true}, {true, false}}),
	check.Random("random boards", testLightsOut, func(r *rand.Rand, size int) [][]bool {
		lit, columns := make([][]bool, 1+r.IntN(3)), 1+size/2
		for row := range lit {
			lit[row] = make([]bool, columns)
		}
		return pressed(lit, boolean.RandomAssignment(len(lit)*columns, r))
	}, 2, 6).Times(20),
)

// pressed returns the board after some buttons are pressed.
func pressed(lit [][]bool, buttons boolean.Assignment) [][]bool {
	after, columns := make([][]bool, len(lit)), len(lit[0])
	for row := range lit {
		after[row] = slices.Clone(lit[row])
		for column := range columns {
			for i, down := range buttons[1:] {
				dr, dc := i/columns-row, i%columns-column
				after[row][column] = after[row][column] != (down && dr*dr+dc*dc <= 1)
			}
		}
	}
	return after
}

func testLightsOut(t *check.T, model func([][]bool) boolean.XORFormula, lit [][]bool) {
	f := model(lit)
	cnf.Shape(t, boolean.Formula(f), len(lit)*len(lit[0]), boolean.MaxVars)
	cnf.Models(t, f.Vars, f.Verify, "a way to put all lamps out", func(a boolean.Assignment) bool {
		return !slices.Contains(slices.Concat(pressed(lit, a)...), true)
	})
}

// HornRenaming checks a reduction of renaming to 2-SAT.
var HornRenaming = check.New(
	check.Cases("small formulas", testHornRenaming,
		boolean.MustParse("x1 | x2"), boolean.MustParse("x1 | !x2 | x3"), boolean.MustParse("x1 & (!x2 | !x3)")),
	check.Random("random formulas", testHornRenaming, func(r *rand.Rand, size int) boolean.Formula {
		return cnf.Random(r, size, size/2+1, 1, 4)
	}, 3, 8),
)

func testHornRenaming(t *check.T, reduce func(boolean.Formula) boolean.Formula, f boolean.Formula) {
	g := reduce(f)
	cnf.Shape(t, g, f.Vars, 2)
	cnf.Models(t, f.Vars, g.Verify, "a renaming that makes the formula Horn", func(renamed boolean.Assignment) bool {
		return !slices.ContainsFunc(f.Clauses, func(c boolean.Clause) bool {
			positive := 0
			for _, l := range c {
				if (l > 0) != renamed[l.Var()] {
					positive++
				}
			}
			return positive > 1
		})
	})
}

// Backbone checks the literals that all models of a 2-SAT formula share.
var Backbone = check.New(
	check.Cases("small formulas", testBackbone,
		boolean.MustParse("!x1 & (x1 | x2) & (x2 | x3)"),
		boolean.MustParse("(x1 | x2) & (x1 | !x2)"),
		boolean.MustParse("(!x1 | x2) & (!x2 | x3) & (!x3 | x1) & (x1 | x3)")),
	check.Random("random formulas", testBackbone, func(r *rand.Rand, size int) boolean.Formula {
		f, _ := boolean.Planted(size, 2*size, 2, r.Uint64())
		return f
	}, 3, 80).Worth(2),
)

func testBackbone(t *check.T, backbone func(boolean.Formula) []boolean.Lit, f boolean.Formula) {
	got := backbone(f)
	cnf.Literals(t, got, f.Vars)
	for i := range 2 * f.Vars {
		l, without := boolean.LitAt(i), f.Clone()
		without.Add(-l)
		r, _ := boolean.TwoSAT(t.Context(), without, boolean.Options{})
		if listed := slices.Contains(got, l); listed && r.Status == solver.Sat {
			t.Expected("only literals that are always true, but %s is false in the model %v", f.Describe(l), r.Model)
		} else if !listed && r.Status == solver.Unsat {
			t.Expected("%s too: it is true in every model", f.Describe(l))
		}
	}
}
