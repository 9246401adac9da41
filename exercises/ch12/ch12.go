// Package ch12 holds the public checks of the chapter on linear arithmetic.
package ch12

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/arith"
)

// SimplexByHand checks the path of the general simplex method.
var SimplexByHand = check.New(check.That("the path", func(t *check.T, visited [][2]int) {
	r, err := arith.Simplex(t.Context(), arith.MustParse("x + 2y >= 4, x - y <= 1"), arith.Options{Trace: 10})
	if err != nil {
		panic(err)
	}
	var tableaux []*arith.Tableau
	for _, step := range r.Trace.Steps {
		tableaux = append(tableaux, step.Before)
	}
	for i, tableau := range append(tableaux, r.Final) {
		if i >= len(visited) {
			t.Expected("more points: a bound is still broken at your last one")
		}
		if fmt.Sprint(visited[i]) != fmt.Sprint(tableau.Values[:2]) {
			if i == 0 {
				t.Expected("the path to begin at the starting point, where every variable is 0")
			}
			if i > 1 {
				t.Hint("Now $s_2 = s_1 - 3y$ is too high, and $s_1$ cannot fall. Move $y$, and remember that $x = s_1 - 2y$ follows.")
			}
			t.Expected("pivot %d to end elsewhere than at (%d, %d)", i, visited[i][0], visited[i][1])
		}
	}
	if len(visited) > len(tableaux)+1 {
		t.Expected("the path to stop as soon as every bound holds")
	}
}))

func fraction(r *rand.Rand, size int) arith.Number {
	return arith.Frac(r.IntN(2*size+1)-size, 1+r.IntN(3))
}

func wholes(values ...int) (row []arith.Number) {
	for _, v := range values {
		row = append(row, arith.Whole(v))
	}
	return row
}

type exchange struct {
	rows [][]arith.Number
	i, j int
}

func (e exchange) String() string { return fmt.Sprintf("rows %v, i = %d, j = %d", e.rows, e.i, e.j) }

// PivotTableau checks a pivot.
var PivotTableau = check.New(
	check.Cases("the pivots of the text", testPivot,
		exchange{[][]arith.Number{wholes(1, 1), wholes(2, -1), wholes(-1, 2)}, 0, 0},
		exchange{[][]arith.Number{wholes(1, -1), wholes(2, -3), wholes(-1, 3)}, 2, 1}),
	check.Random("random tableaux", testPivot, func(r *rand.Rand, size int) exchange {
		e, columns := exchange{rows: make([][]arith.Number, 1+r.IntN(size))}, 1+r.IntN(size)
		for i := range e.rows {
			for range columns {
				e.rows[i] = append(e.rows[i], fraction(r, 4))
			}
		}
		e.i, e.j = r.IntN(len(e.rows)), r.IntN(columns)
		e.rows[e.i][e.j] = arith.Frac(2+r.IntN(4), 1-8*r.IntN(2))
		return e
	}, 2, 5),
)

// testPivot sets each old non-basic variable to 1 in turn. The new tableau must
// describe the same values.
func testPivot(t *check.T, pivot func(rows [][]arith.Number, i, j int) [][]arith.Number, e exchange) {
	got, columns := pivot(e.rows, e.i, e.j), len(e.rows[0])
	if len(got) != len(e.rows) {
		t.Expected("as many rows as before, %d", len(e.rows))
	}
	for row, coefficients := range got {
		if len(coefficients) != columns {
			t.Expected("as many columns as before, %d", columns)
		}
		for c := range columns {
			values := make([]arith.Number, columns)
			values[c] = arith.Whole(1)
			want := e.rows[row][c]
			if row == e.i {
				want = values[e.j]
			}
			values[e.j] = e.rows[e.i][c]
			var sum arith.Number
			for k, a := range coefficients {
				sum = sum.Add(a.Mul(values[k]))
			}
			if sum.Cmp(want) != 0 && row == e.i {
				t.Expected("the pivot row to be solved for the variable of column %d, but it is %v", e.j, coefficients)
			} else if sum.Cmp(want) != 0 {
				t.Hint(`Another row $t = c x + d y$ becomes $t = \frac{c}{a} s + (d - \frac{cb}{a}) y$. Column $j$ is a special case.`)
				t.Expected("row %d to keep its meaning, but %v gives its variable other values", row, coefficients)
			}
		}
	}
}

type comparisons [][2]arith.Value

func (c comparisons) String() string {
	var parts []string
	for _, pair := range c {
		parts = append(parts, fmt.Sprint(pair[0], " ≤ ", pair[1]))
	}
	return strings.Join(parts, ";  ")
}

func value(r arith.Number, delta int) arith.Value {
	return arith.Value{Real: r, Delta: arith.Whole(delta)}
}

// ChooseDelta checks a value for δ.
var ChooseDelta = check.New(
	check.Cases("small cases", testDelta,
		comparisons{{value(arith.Whole(0), 1), value(arith.Frac(1, 2), -1)}},
		comparisons{{value(arith.Whole(1), 1), value(arith.Whole(1), 1)}, {value(arith.Whole(0), 0), value(arith.Frac(1, 1e18), -30)}}),
	check.Random("random comparisons", testDelta, func(r *rand.Rand, size int) (c comparisons) {
		for range size {
			gap := arith.Whole(r.IntN(4))
			for range r.IntN(8 * size) {
				gap = gap.Div(arith.Whole(100))
			}
			low := value(fraction(r, 5), r.IntN(7)-3)
			high := value(low.Real.Add(gap), r.IntN(7)-3)
			if low.Cmp(high) > 0 {
				low, high = high, low
			}
			c = append(c, [2]arith.Value{low, high})
		}
		return c
	}, 1, 6),
)

func testDelta(t *check.T, choose func([][2]arith.Value) arith.Number, pairs comparisons) {
	delta := choose(pairs)
	if delta.Sign() <= 0 {
		t.Expected("a positive number, not %s", delta)
	}
	at := func(v arith.Value) arith.Number { return v.Real.Add(v.Delta.Mul(delta)) }
	for _, pair := range pairs {
		if at(pair[0]).Cmp(at(pair[1])) > 0 {
			t.Expected("%s ≤ %s to hold, but δ = %s is too large", pair[0], pair[1], delta)
		}
	}
}

type certificate struct {
	text    string
	factors []arith.Number
}

func (c certificate) String() string { return fmt.Sprintf("%s with the factors %v", c.text, c.factors) }

// CheckCertificate checks a checker of Farkas certificates.
var CheckCertificate = check.New(
	check.Cases("small certificates", testCertificate,
		certificate{"x <= 0, -x <= -1", wholes(1, 1)}, certificate{"x <= 0, -x <= 0", wholes(1, 1)},
		certificate{"x < 0, -x <= 0", wholes(1, 1)}, certificate{"x <= 0, x <= 1", wholes(1, -1)},
		certificate{"x <= 0, x = 1", wholes(1, -1)}, certificate{"x + y <= 0, -x <= -1", wholes(1, 1)},
		certificate{"x <= 0, -x <= 0, y < 1", wholes(1, 1, 0)}),
	check.Random("random certificates", testCertificate, randomCertificate, 1, 4).Times(150),
)

// randomCertificate ends with an atom that cancels the others, or nearly does.
func randomCertificate(r *rand.Rand, size int) (c certificate) {
	var sum [3]int
	atom := func(a [3]int, factor int) {
		c.text += fmt.Sprintf("%dx + %dy %s %d; ", a[0], a[1], []string{"<=", "<", "="}[r.IntN(3)], a[2])
		c.factors = append(c.factors, arith.Whole(factor))
	}
	for range size {
		a, factor := [3]int{1 + r.IntN(3), r.IntN(7) - 3, r.IntN(7) - 3}, []int{1, 2, 0, 1, -1}[r.IntN(5)]
		atom(a, factor)
		for k := range sum {
			sum[k] += factor * a[k]
		}
	}
	atom([3]int{-sum[0], -sum[1] + r.IntN(8)/7, -sum[2] + r.IntN(3) - 1}, 1)
	return c
}

func testCertificate(t *check.T, refutes func([]arith.Atom, []arith.Number) bool, c certificate) {
	p := arith.MustParse(c.text)
	atoms, err := p.Atoms()
	if err != nil {
		panic(err)
	}
	var e arith.Explanation
	for i, factor := range c.factors {
		e = append(e, arith.Multiple{Constraint: i, Factor: factor})
		if atoms[i].Relation > arith.Equal { // the parser turns 0 ≤ 3 round
			atoms[i] = arith.Atom{Relation: -atoms[i].Relation, Right: atoms[i].Right.Neg()}
			e[i].Factor = factor.Neg()
		}
	}
	t.Hint("Test the signs of the factors, that every variable cancels, and what is left. That is strict only if a strict atom has a factor that is not zero.")
	switch fault, got := e.Verify(p), refutes(atoms, c.factors); {
	case fault != nil && got:
		t.Expected("false, since %v", fault)
	case fault == nil && !got:
		sum, _ := e.Sum(p)
		t.Expected("true, since the multiples add up to %s", p.Describe(sum))
	}
}
