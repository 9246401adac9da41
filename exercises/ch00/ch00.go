// Package ch00 holds the public checks of chapter 0, the tour.
package ch00

import (
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/render"
)

type choice struct {
	Weights []int
	Taken   []bool
}

type balance struct {
	Weights []int
	Load    int
}

// Weigh checks the exercise "Weigh a choice".
var Weigh = check.New(
	check.Cases("small choices", testWeigh,
		choice{[]int{3}, []bool{true}},
		choice{[]int{3, 5, 6, 7}, []bool{false, true, false, true}},
		choice{[]int{}, []bool{}}),
	check.Random("random choices", testWeigh, randomChoice, 1, 10),
)

func testWeigh(t *check.T, weigh func([]int, []bool) int, c choice) {
	t.Draw(c.picture())
	check.Equal(t, weigh(c.Weights, c.Taken), c.total())
}

// FirstGap checks the exercise "The first gap".
var FirstGap = check.New(check.That("the first gap", testFirstGap))

func testFirstGap(t *check.T, gap int) {
	weights := []int{1, 2, 3, 7, 12, 27, 40}
	if gap < 1 {
		t.Expected("a positive load")
	}
	if found := solutions(balance{weights, gap}); len(found) > 0 {
		t.Draw(found[0].picture())
		t.Expected("a load that cannot be balanced, but %d can", gap)
	}
	for load := range gap {
		if len(solutions(balance{weights, load})) == 0 {
			t.Expected("the smallest such load, but there is one below %d", gap)
		}
	}
}

// Repeated checks the exercise "Repeated weights".
var Repeated = check.New(
	check.Cases("small boxes", testRepeated, []int{2, 2}, []int{3, 5}, []int{4, 4, 4}, []int{7, 3, 7, 5, 3}, []int{}),
	check.Random("random boxes", testRepeated, randomWeights, 2, 16),
)

func testRepeated(t *check.T, repeated func([]int) []int, weights []int) {
	var want []int
	for i, w := range weights {
		if slices.Contains(weights[:i], w) && !slices.Contains(want, w) {
			want = append(want, w)
		}
	}
	slices.Sort(want)
	got := repeated(weights)
	if !slices.IsSorted(got) {
		t.Expected("the weights in increasing order")
	}
	check.Equal(t, got, want)
}

// AllSolutions checks the exercise "Find the bug".
var AllSolutions = check.New(
	check.Cases("small boxes", testAllSolutions, balance{[]int{3}, 3}, balance{[]int{1, 2, 3}, 3}, balance{[]int{2, 4}, 5}, balance{[]int{2}, 0}),
	check.Random("random boxes", testAllSolutions, randomBalance, 1, 9),
)

func testAllSolutions(t *check.T, allSolutions func([]int, int) [][]bool, b balance) {
	got := allSolutions(b.Weights, b.Load)
	for _, taken := range got {
		if len(taken) != len(b.Weights) {
			t.Expected("choices of length %d, but %v has length %d", len(b.Weights), taken, len(taken))
		}
		if c := (choice{b.Weights, taken}); c.total() != b.Load {
			t.Draw(c.picture())
			t.Expected("choices that weigh %d, but %v weighs %d", b.Load, taken, c.total())
		}
	}
	want := solutions(b)
	for _, c := range want {
		if !slices.ContainsFunc(got, func(taken []bool) bool { return slices.Equal(taken, c.Taken) }) {
			t.Draw(c.picture())
			t.Expected("every solution, but %v is missing", c.Taken)
		}
	}
	if len(got) != len(want) {
		t.Expected("each solution once: %d choices, not %d", len(want), len(got))
	}
}

// BothPans checks the exercise "Both pans".
var BothPans = check.New(
	check.Cases("small boxes", testBothPans, balance{[]int{3}, 3}, balance{[]int{3, 1}, 2}, balance{[]int{1, 3, 9}, 5}, balance{[]int{2, 4}, 3}),
	check.Random("random boxes", testBothPans, randomSparseBalance, 1, 10).Worth(2),
)

func testBothPans(t *check.T, bothPans func([]int, int) ([]int, bool), b balance) {
	signs, ok := bothPans(b.Weights, b.Load)
	if !ok {
		if withBothPans(b.Weights)[b.Load] {
			t.Expected("signs, since this load can be balanced")
		}
		return
	}
	if len(signs) != len(b.Weights) {
		t.Expected("a sign for each weight: %d of them, not %d", len(b.Weights), len(signs))
	}
	total := 0
	for i, sign := range signs {
		if sign < -1 || sign > 1 {
			t.Expected("signs that are -1, 0 or 1, not %d", sign)
		}
		total += sign * b.Weights[i]
	}
	if total != b.Load {
		t.Expected("signs that balance %d, but these balance %d", b.Load, total)
	}
}

// withBothPans returns the loads that the weights can balance.
func withBothPans(weights []int) map[int]bool {
	loads := map[int]bool{0: true}
	for _, w := range weights {
		next := map[int]bool{}
		for load := range loads {
			next[load-w], next[load], next[load+w] = true, true, true
		}
		loads = next
	}
	return loads
}

func solutions(b balance) []choice {
	var found []choice
	for mask := range 1 << len(b.Weights) {
		c := choice{b.Weights, make([]bool, len(b.Weights))}
		for i := range c.Taken {
			c.Taken[i] = mask>>i&1 == 1
		}
		if c.total() == b.Load {
			found = append(found, c)
		}
	}
	return found
}

func (c choice) total() int {
	total := 0
	for i, taken := range c.Taken {
		if taken {
			total += c.Weights[i]
		}
	}
	return total
}

func (c choice) picture() render.Block {
	grid := render.GridOf([][]int{c.Weights})
	grid.Title, grid.Alt = "Taken weights are blue", "The weights, with those that are taken in blue"
	for i, taken := range c.Taken {
		if taken {
			grid.Cells[0][i].Fill = render.Blue
		}
	}
	return grid
}

func randomWeights(r *rand.Rand, n int) []int {
	weights := make([]int, n)
	for i := range weights {
		weights[i] = 1 + r.IntN(12)
	}
	return weights
}

func randomChoice(r *rand.Rand, n int) choice {
	c := choice{randomWeights(r, n), make([]bool, n)}
	for i := range c.Taken {
		c.Taken[i] = r.IntN(2) == 1
	}
	return c
}

func randomBalance(r *rand.Rand, n int) balance {
	c := randomChoice(r, n)
	return balance{c.Weights, c.total() + r.IntN(2)}
}

// randomSparseBalance has weights so far apart that many loads need both pans,
// and many cannot be balanced.
func randomSparseBalance(r *rand.Rand, n int) balance {
	b := balance{Weights: make([]int, n)}
	for i := range b.Weights {
		b.Weights[i] = 1 + r.IntN(3<<n)
		b.Load += (r.IntN(3) - 1) * b.Weights[i]
	}
	b.Load = max(b.Load, -b.Load) + r.IntN(2)
	return b
}
