// Package ch09 checks the exercises of the chapter on local search.
package ch09

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/local"
	"github.com/cahier-go/cahier/lib/solver"
)

// CountMinima checks the exercise count-minima.
var CountMinima = check.New(
	check.Cases("small grids", testMinima, local.Grid{{5}}, local.Grid{{2, 2}}, local.Grid{{1, 3}, {4, 2}}, local.Snake(7, 6)),
	check.Random("random grids", testMinima, randomGrid, 1, 8),
)

func randomGrid(r *rand.Rand, size int) local.Grid {
	g, cols := make(local.Grid, 1+r.IntN(size)), 1+r.IntN(size)
	for row := range g {
		for range cols {
			g[row] = append(g[row], float64(r.IntN(9)))
		}
	}
	return g
}

func testMinima(t *check.T, countMinima func(grid local.Grid) int, g local.Grid) {
	t.Draw(g)
	want := 0
	for r, row := range g {
		for c := range row {
			if local.IsLocalMinimum(g, local.Cell{Row: r, Col: c}) {
				want++
			}
		}
	}
	check.Equal(t, countMinima(g), want)
}

type stretch struct {
	Tour []int
	A, B int
}

// A reversal is what an answer returned, and what it left of its argument.
type reversal struct{ Result, Argument []int }

func (r reversal) String() string { return fmt.Sprint(r.Result) }

// TwoOpt checks the exercise two-opt.
var TwoOpt = check.Model(
	func(_ context.Context, reversed func(tour []int, a, b int) []int, s stretch) reversal {
		return reversal{reversed(s.Tour, s.A, s.B), s.Tour}
	},
	check.Cases("short tours", testReversal, stretch{[]int{0, 1}, 0, 1}, stretch{[]int{0, 1, 2, 3, 4, 5}, 1, 4}),
	check.Random("random tours", testReversal, func(r *rand.Rand, size int) stretch {
		b := 1 + r.IntN(size-1)
		return stretch{r.Perm(size), r.IntN(b), b}
	}, 2, 12),
)

func testReversal(t *check.T, reverse func(stretch) reversal, s stretch) {
	got, want := reverse(s), slices.Clone(s.Tour)
	for place := s.A; place <= s.B; place++ {
		want[place] = s.Tour[s.A+s.B-place]
	}
	if !slices.Equal(got.Argument, s.Tour) {
		t.Expected("the given tour to be left as it was, but it became %v", got.Argument)
	}
	if !slices.Equal(got.Result, want) {
		t.Expected("the tour %v, not %v", want, got.Result)
	}
}

// A survey is what a student's problem says about some of its states.
type survey struct {
	Drawn, Redrawn [][]bool // from two generators with one seed
	Costs          []float64
	Neighbours     [][]bool // of the first state drawn
	Afterwards     []bool   // that state, once its neighbours were made
}

func (s survey) String() string {
	return fmt.Sprintf("a problem in which the state %v costs %v", s.Drawn[0], s.Costs[0])
}

func surveyLoads(_ context.Context, shareLoad func(weights []int) local.Problem[[]bool], weights []int) (s survey) {
	p := shareLoad(weights)
	if p == nil {
		panic(check.Todo)
	}
	for rng, twin := solver.Rand(1), solver.Rand(1); len(s.Drawn) < 60; {
		x := p.Random(rng)
		s.Drawn, s.Redrawn, s.Costs = append(s.Drawn, x), append(s.Redrawn, p.Random(twin)), append(s.Costs, p.Cost(x))
	}
	s.Afterwards = slices.Clone(s.Drawn[0])
	for i := range min(p.Degree(s.Afterwards), 2*len(weights)) {
		if s.Neighbours = append(s.Neighbours, p.Neighbour(s.Afterwards, i)); !slices.Equal(s.Afterwards, s.Drawn[0]) {
			break
		}
	}
	return s
}

// ShareLoad checks the exercise share-load.
var ShareLoad = check.Model(surveyLoads,
	check.Cases("a few parcels", testLoads, []int{4}, []int{3, 1, 2}),
	check.Random("random parcels", testLoads, func(r *rand.Rand, size int) []int {
		weights := make([]int, size)
		for i := range weights {
			weights[i] = 1 + r.IntN(99)
		}
		return weights
	}, 2, 12).Times(15).Worth(2),
)

func testLoads(t *check.T, look func([]int) survey, weights []int) {
	s := look(weights)
	for i, x := range s.Drawn {
		if len(x) != len(weights) || !slices.Equal(x, s.Redrawn[i]) {
			t.Expected("Random to give one bool for each parcel, drawn from its rng alone, but it gave %v and then, for the same seed, %v", x, s.Redrawn[i])
		}
		difference := 0
		for parcel, first := range x {
			if difference -= weights[parcel]; first {
				difference += 2 * weights[parcel]
			}
		}
		if want := math.Abs(float64(difference)); s.Costs[i] != want {
			t.Expected("the state %v to cost %v, not %v", x, want, s.Costs[i])
		}
	}
	if !slices.Equal(s.Afterwards, s.Drawn[0]) {
		t.Expected("Neighbour to leave its argument alone, but %v became %v", s.Drawn[0], s.Afterwards)
	}
	for parcel := range weights {
		moved := slices.Clone(s.Drawn[0])
		moved[parcel] = !moved[parcel]
		if !slices.ContainsFunc(s.Drawn, func(x []bool) bool { return x[parcel] == moved[parcel] }) {
			t.Expected("Random to put parcel %d sometimes in one van and sometimes in the other", parcel)
		}
		if len(s.Neighbours) != len(weights) || !slices.ContainsFunc(s.Neighbours, func(x []bool) bool { return slices.Equal(x, moved) }) {
			t.Expected("one neighbour of %v for each parcel, such as %v, but they are %v", s.Drawn[0], moved, s.Neighbours)
		}
	}
}

// ForgetfulCuts checks the exercise forgetful-cuts.
var ForgetfulCuts = check.New(check.That("the search is fooled", func(t *check.T, g local.Grid) {
	if len(g) == 0 || len(g) > 8 || len(g[0]) == 0 || len(g[0]) > 8 || slices.ContainsFunc(g, func(row []float64) bool { return len(row) != len(g[0]) }) {
		t.Expected("from 1 to 8 rows, all of one length from 1 to 8")
	}
	t.Draw(g)
	if end := forgetful(g); local.IsLocalMinimum(g, end) {
		t.Expected("it to stop beside a cheaper cell, but it stops in row %d, column %d, and %v is a local minimum", end.Row, end.Col, g.Cost(end))
	}
}))

// forgetful is the statement's search, with one loop body for both directions.
func forgetful(g local.Grid) local.Cell {
	low, high := [2]int{}, [2]int{len(g) - 1, len(g[0]) - 1}
	cost := func(at [2]int) float64 { return g[at[0]][at[1]] }
	for across := 1; ; across = 1 - across {
		best := low
		best[across] = (low[across] + high[across]) / 2
		for at := best; at[1-across] <= high[1-across]; at[1-across]++ {
			if cost(at) < cost(best) {
				best = at
			}
		}
		before, after := best, best
		before[across]--
		after[across]++
		switch {
		case best[across] > low[across] && cost(before) < cost(best):
			high[across] = before[across]
		case best[across] < high[across] && cost(after) < cost(best):
			low[across] = after[across]
		default:
			return local.Cell{Row: best[0], Col: best[1]}
		}
	}
}

type draw struct{ N, K int }

// SamplingOdds checks the exercise sampling-odds.
var SamplingOdds = check.New(
	check.Cases("small draws", testOdds, draw{1, 1}, draw{4, 2}, draw{100, 10}),
	check.Random("random draws", testOdds, func(r *rand.Rand, size int) draw {
		return draw{size, 1 + r.IntN(min(size, 30))}
	}, 2, 900),
)

func testOdds(t *check.T, samplingOdds func(n, k int) (success, meanRank float64), d draw) {
	// The best has rank r with probability C(n−r, k−1) / C(n, k).
	var wantSuccess, wantRank float64
	for r, p := 1, float64(d.K)/float64(d.N); r <= d.N-d.K+1; r++ {
		if wantRank += p * float64(r); r <= d.K {
			wantSuccess += p
		}
		p *= float64(d.N-r-d.K+1) / float64(d.N-r)
	}
	success, rank := samplingOdds(d.N, d.K)
	if !(math.Abs(success-wantSuccess) < 1e-6) {
		t.Expected("a probability of %.6f", wantSuccess)
	}
	if !(math.Abs(rank-wantRank) < 1e-6*wantRank) {
		t.Expected("a mean rank of %.6f", wantRank)
	}
}

// A torus has all different costs.
type torus struct {
	Kind  string
	Costs local.Grid
}

func (w torus) String() string {
	return fmt.Sprintf("%s on a torus with m = %d", w.Kind, len(w.Costs))
}

// TorusMinimum checks the exercise torus-minimum.
var TorusMinimum = check.New(
	check.Random("small tori", testTorus, randomTorus, 3, 12).Times(60),
	check.Random("large tori", testTorus, randomTorus, 60, 90).Times(14).Worth(2),
)

// randomTorus rolls a landscape round, so that its valleys cross the edges.
func randomTorus(r *rand.Rand, m int) torus {
	w, plain := torus{Kind: "hills"}, local.Hills(m, m, r.Uint64())
	if r.IntN(2) == 0 {
		// A last row and column of wall keep the edges from offering a short cut.
		wall := float64(2*m*m + 100)
		w.Kind, plain = "a snake", append(local.Snake(m-1, m-1), slices.Repeat([]float64{wall}, m-1))
		for row := range plain {
			plain[row] = append(plain[row], wall)
		}
	}
	down, across, ties := r.IntN(m), r.IntN(m), solver.Rand(r.Uint64()).Perm(m*m)
	for row := range m {
		w.Costs = append(w.Costs, make([]float64, m))
		for col := range m {
			w.Costs[row][col] = plain[(row+down)%m][(col+across)%m]*float64(m*m) + float64(ties[row*m+col])
		}
	}
	return w
}

func testTorus(t *check.T, torusMinimum func(m int, cost func(row, col int) int) (row, col int), w torus) {
	m := len(w.Costs)
	t.Draw(w.Costs)
	at := func(row, col int) int {
		if min(row, col) < 0 || max(row, col) >= m {
			t.Expected("rows and columns from 0 to %d, not row %d and column %d", m-1, row, col)
		}
		return int(w.Costs[row][col])
	}
	count := t.Counter("calls of cost", 6*m+60)
	row, col := torusMinimum(m, func(row, col int) int { count(); return at(row, col) })
	here := at(row, col)
	for _, step := range [][2]int{{1, 0}, {m - 1, 0}, {0, 1}, {0, m - 1}} {
		if r, c := (row+step[0])%m, (col+step[1])%m; at(r, c) < here {
			t.Expected("a local minimum, but its neighbour in row %d, column %d is cheaper", r, c)
		}
	}
}
