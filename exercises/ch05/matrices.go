package ch05

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/solver"
)

// A program maximises C·x, with each row of A related to its entry of B.
type program struct {
	A    [][]float64
	B, C []float64
}

func (p program) model(lower float64, relation lp.Relation) *lp.Model {
	m := &lp.Model{Sense: lp.Maximise}
	for _, c := range p.C {
		m.Variables = append(m.Variables, lp.Variable{Lower: lower, Upper: math.Inf(1), Cost: c})
	}
	for i, row := range p.A {
		e := lp.Expr{}
		for j, a := range row {
			e[lp.Var(j)] = a
		}
		m.Add("", e, relation, p.B[i])
	}
	return m
}

// freeProgram usually has an optimum: its objective is a sum of its rows, and
// they hold at some point.
func freeProgram(r *rand.Rand, size int) program {
	p, x := program{C: make([]float64, size)}, numbers(r, size, -4, 4)
	for range 1 + r.IntN(size+1) {
		row, weight := numbers(r, size, -3, 3), float64(r.IntN(4)-1)
		p.A, p.B = append(p.A, row), append(p.B, dot(row, x)-float64(r.IntN(8)/7))
		for j, a := range row {
			p.C[j] += weight * a
		}
	}
	return p
}

// StandardForm checks the exercise "standard-form".
var StandardForm = check.New(
	check.Random("inequalities", testStandardForm(lp.AtMost), freeProgram, 1, 4),
	check.Random("equations", testStandardForm(lp.Equal), freeProgram, 1, 4),
)

type standardiser = func(a [][]float64, b, c []float64, equal bool) ([][]float64, []float64, []float64)

func testStandardForm(relation lp.Relation) func(*check.T, standardiser, program) {
	return func(t *check.T, standardise standardiser, p program) {
		var q program
		q.A, q.B, q.C = standardise(p.A, p.B, p.C, relation == lp.Equal)
		if len(q.A) != len(q.B) || len(q.B)+len(q.C) > maxSize || slices.ContainsFunc(q.A, func(row []float64) bool { return len(row) != len(q.C) }) {
			t.Expected("a matrix with a row for each of the %d entries of b2, and a column for each of the %d of c2", len(q.B), len(q.C))
		}
		if relation == lp.Equal {
			t.Hint("$Ax = b$ says that $Ax \\le b$ and $-Ax \\le -b$: both sides change sign.")
		}
		given := p.model(math.Inf(-1), relation)
		t.Draw(given)
		want, _ := solve(t.Context(), given)
		got, err := solve(t.Context(), q.model(0, lp.AtMost))
		switch {
		case err != nil:
			t.Expected("a valid program, but %v", err)
		case got.Status != want.Status:
			t.Expected("the same outcome as the given program, %v, but yours is %v", want.Status, got.Status)
		case got.Status == solver.Optimal && !near(got.Objective, want.Objective):
			t.Expected("the same outcome as the given program, an optimum of %.6g, but yours has %.6g", want.Objective, got.Objective)
		}
	}
}

// OwnSimplex checks the exercise "own-simplex".
var OwnSimplex = check.New(
	check.Cases("programs of the text", testSimplex,
		program{[][]float64{{4, 6}, {2, 2}, {6, 4}}, []float64{300, 100, 280}, []float64{60, 50}},
		program{[][]float64{{1, -1}}, []float64{1}, []float64{1, 0}},
		program{[][]float64{{0.25, -8, -1, 9}, {0.5, -12, -0.5, 3}, {0, 0, 1, 0}}, []float64{0, 0, 1}, []float64{0.75, -20, 0.5, -6}}),
	check.Random("random programs", testSimplex, func(r *rand.Rand, size int) program {
		p := program{B: numbers(r, size+r.IntN(2), 0, 9), C: numbers(r, size, -2, 6)}
		for range p.B {
			p.A = append(p.A, numbers(r, size, -2, 5))
		}
		return p
	}, 1, 7).Worth(2),
)

func testSimplex(t *check.T, simplex func(a [][]float64, b, c []float64) []float64, p program) {
	m := p.model(0, lp.AtMost)
	t.Draw(m)
	want, _ := solve(t.Context(), m)
	t.Hint("If the method never stops, it is cycling: follow Bland's rule, for the entering variable and for ties in the ratio test.")
	x := simplex(p.A, p.B, p.C)
	t.Hint("Only rows with a positive entry in the entering column take part in the ratio test. At the end, a basic variable has its row's last entry, and the others are 0.")
	switch err := m.Verify(x); {
	case want.Status == solver.Unbounded:
		if len(x) > 0 {
			t.Expected("nil, since the program is unbounded")
		}
	case len(x) == 0:
		t.Expected("a point, since the program has the optimum %.6g", want.Objective)
	case err != nil:
		t.Expected("a feasible point, but %v", err)
	case !near(dot(p.C, x), want.Objective):
		t.Expected("the optimum %.6g, but this point gives %.6g", want.Objective, dot(p.C, x))
	}
}

type claim struct {
	A       [][]int
	B, C, Y []int
}

func textClaim(y ...int) claim {
	return claim{[][]int{{1, -1, 3}, {5, 2, -1}}, []int{10, 6}, []int{7, 1, 5}, y}
}

// CheckBound checks the exercise "check-bound".
var CheckBound = check.New(
	check.Cases("the program of the text", testBound, textClaim(1, 0), textClaim(1, 1), textClaim(2, 1), textClaim(3, 1), textClaim(1, -1)),
	check.Random("random proofs", testBound, func(r *rand.Rand, size int) claim {
		c := claim{C: make([]int, size)}
		for range 1 + r.IntN(3) {
			row, y := make([]int, size), r.IntN(6)-1
			for j := range row {
				row[j] = r.IntN(9) - 3
				c.C[j] += y * row[j]
			}
			c.A, c.B, c.Y = append(c.A, row), append(c.B, r.IntN(12)-2), append(c.Y, y)
		}
		c.C[r.IntN(size)] += r.IntN(4) - 1
		return c
	}, 1, 5).Worth(2),
)

func testBound(t *check.T, lowerBound func(a [][]int, b, c, y []int) (int, bool), c claim) {
	bound, valid := lowerBound(c.A, c.B, c.C, c.Y)
	// The dual's constraints are the matrix's columns.
	dual, y := program{B: make([]float64, len(c.C))}, make([]float64, len(c.Y))
	for j, cost := range c.C {
		dual.A, dual.B[j] = append(dual.A, nil), float64(cost)
		for _, row := range c.A {
			dual.A[j] = append(dual.A[j], float64(row[j]))
		}
	}
	for i, b := range c.B {
		dual.C, y[i] = append(dual.C, float64(b)), float64(c.Y[i])
	}
	switch feasible := dual.model(0, lp.AtMost).Verify(y) == nil; {
	case slices.Min(y) < 0 && valid:
		t.Expected("false, since a negative multiplier turns its inequality round")
	case !feasible && valid:
		t.Expected("false, since the sum of the constraints exceeds the objective in some coefficient")
	case !feasible && bound != 0:
		t.Expected("0 with false, since a proof that is not valid gives no bound")
	case feasible && (!valid || float64(bound) != dot(dual.C, y)):
		t.Expected("%g and true", dot(dual.C, y))
	}
}

type crates struct {
	X     []float64
	K     int
	Limit float64
}

const manyCrates = 60

func randomCrates(r *rand.Rand, size int) crates {
	c := crates{X: numbers(r, size, 0, 20), K: 1 + r.IntN(size)}
	if size >= manyCrates {
		c.K = size / 2 // the most groups
	}
	c.Limit = max(c.heaviest()+float64(r.IntN(4)-2), 0)
	if r.IntN(5) == 0 {
		c.X[r.IntN(size)] = -1
	}
	return c
}

func (c crates) heaviest() (sum float64) {
	for _, v := range slices.Sorted(slices.Values(c.X))[len(c.X)-c.K:] {
		sum += v
	}
	return sum
}

// Separation checks the exercise "separation".
var Separation = check.New(
	check.Random("a few crates", testSeparation, randomCrates, 1, 8),
	check.Random("sixty crates", testSeparation, randomCrates, manyCrates, manyCrates),
)

func testSeparation(t *check.T, separate func(x []float64, k int, limit float64) *lp.Halfspace, c crates) {
	h := separate(c.X, c.K, c.Limit)
	if h == nil {
		if least := slices.Min(c.X); least < 0 {
			t.Hint("$x_j \\ge 0$ is the half-space $-x_j \\le 0$.")
			t.Expected("a violated constraint, since a weight is %g", least)
		}
		if c.heaviest() > c.Limit {
			t.Expected("a violated constraint, since some group weighs %g", c.heaviest())
		}
		return
	}
	count := map[float64]int{}
	for _, a := range h.A {
		count[a]++
	}
	n := len(c.X)
	group, sign := count[1] == c.K && count[0] == n-c.K && h.B == c.Limit, count[-1] == 1 && count[0] == n-1 && h.B == 0
	if len(h.A) != n || !group && !sign {
		t.Expected("one of the constraints: %d coefficients of which %d are 1, with the limit; or a single -1, with 0", n, c.K)
	}
	if v := dot(h.A, c.X); v <= h.B {
		t.Hint("A constraint that holds with equality is not violated.")
		t.Expected("a constraint that x violates, but %g ≤ %g holds", v, h.B)
	}
}
