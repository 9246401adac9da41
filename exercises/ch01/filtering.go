// Package ch01 holds the public checks of chapter 1, constraint satisfaction.
package ch01

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/puzzle"
)

// Revise checks the exercise "revise".
var Revise = check.New(
	check.Cases("x > y, and its reverse", testRevise,
		arc{[]int{1, 2, 3}, []int{1, 2, 3}, [][2]int{{2, 1}, {3, 1}, {3, 2}}},
		arc{[]int{1, 2, 3}, []int{1, 2, 3}, [][2]int{{1, 2}, {1, 3}, {2, 3}}}),
	check.Random("random constraints", testRevise, randomArc, 1, 7).Worth(2),
	check.Random("no needless tests", testReviseStopsEarly, func(r *rand.Rand, size int) int { return 2 + r.IntN(size) }, 1, 8).Times(8),
)

type reviser = func(dx, dy []int, allows func(a, b int) bool) []int

type arc struct {
	dx, dy  []int
	allowed [][2]int
}

func (a arc) String() string {
	return fmt.Sprintf("dx = %v, dy = %v, and the allowed pairs %v", a.dx, a.dy, a.allowed)
}

func randomArc(r *rand.Rand, size int) (a arc) {
	for v := 1; v <= size; v++ {
		if r.IntN(4) > 0 {
			a.dx = append(a.dx, v)
		}
		if r.IntN(4) > 0 {
			a.dy = append(a.dy, v)
		}
		for w := 1; w <= size; w++ {
			if r.IntN(size+1) == 1 {
				a.allowed = append(a.allowed, [2]int{v, w})
			}
		}
	}
	return a
}

func testRevise(t *check.T, revise reviser, a arc) {
	p := csp.New()
	x, y := p.Var("x", csp.Values(a.dx...)), p.Var("y", csp.Values(a.dy...))
	allows := func(v, w int) bool { return slices.Contains(a.allowed, [2]int{v, w}) }
	c, d := p.Binary(x, y, allows), csp.NewDomains(p)
	d.Revise(c, x)
	check.Equal(t, revise(a.dx, a.dy, allows), d.List(x))
}

func testReviseStopsEarly(t *check.T, revise reviser, size int) {
	values := make([]int, size)
	for i := range values {
		values[i] = i + 1
	}
	t.Hint("Here every pair is allowed, so one test is enough for each value of `dx`.")
	count := t.Counter("calls of allows", size)
	check.Equal(t, revise(values, values, func(int, int) bool { count(); return true }), values)
}

// ThreeQueens checks the exercise "three-queens".
var ThreeQueens = check.New(
	check.That("backtracking", func(t *check.T, tried []int) { testTried(t, tried, 0, csp.Backtrack) }),
	check.That("forward checking", func(t *check.T, tried []int) { testTried(t, tried, 1, csp.ForwardCheck) }),
)

type searcher = func(context.Context, *csp.Problem, csp.Options) (csp.Result, error)

func testTried(t *check.T, tried []int, i int, search searcher) {
	if len(tried) != 2 {
		t.Expected("two numbers, not %d", len(tried))
	}
	switch r, _ := search(t.Context(), csp.Queens(3), csp.Options{}); {
	case int64(tried[i]) < r.Stats.Nodes:
		t.Expected("more than %d: count every value that is tried, also those that fail", tried[i])
	case int64(tried[i]) > r.Stats.Nodes:
		t.Expected("fewer than %d: the root is no value, and nothing is tried below a failure", tried[i])
	}
}

// SudokuStep checks the exercise "sudoku-step".
var SudokuStep = check.New(check.That("the values left", func(t *check.T, left map[int][]int) {
	s, _ := puzzle.ParseSudoku("53..7.... 6..195... .98....6. 8...6...3 4..8.3..1 7...2...6 .6....28. ...419..5 ....8..79")
	const r1c3, r2c2 = 2, 10
	if !slices.Equal(slices.Sorted(maps.Keys(left)), candidates(s, r1c3)) {
		t.Expected("an entry for each value that no clue forbids in row 1, column 3, and for no other")
	}
	for _, v := range candidates(s, r1c3) {
		s.Clues[r1c3] = v
		if !slices.Equal(slices.Sorted(slices.Values(left[v])), candidates(s, r2c2)) {
			t.Expected("other values than %v in row 2, column 2, once row 1, column 3 holds %d", left[v], v)
		}
	}
}))

func candidates(s puzzle.Sudoku, cell int) []int {
	values := []int{1, 2, 3, 4, 5, 6, 7, 8, 9}
	for _, unit := range s.Units() {
		for _, other := range unit {
			if other != cell && slices.Contains(unit, cell) {
				values = slices.DeleteFunc(values, func(v int) bool { return v == s.Clues[other] })
			}
		}
	}
	return values
}

// ConsistencyLevels checks the exercise "consistency-levels".
var ConsistencyLevels = check.New(check.That("the three levels", func(t *check.T, claims map[int]bool) {
	p := csp.New()
	hub, rim := p.Var("hub", csp.Range(1, 3)), p.Vars("v", 5, csp.Range(1, 3))
	for i, v := range rim {
		p.NotEqual(hub, v)
		p.NotEqual(v, rim[(i+1)%len(rim)])
	}
	for level := 2; level <= 4; level++ {
		claim, given := claims[level]
		if !given {
			t.Expected("an answer for each of 2, 3 and 4")
		}
		if verdict, _ := csp.Consistent(t.Context(), p, level); verdict.Holds != claim {
			t.Expected("another answer: can %d assigned vertices leave a further one without a colour?", level-1)
		}
	}
}))
