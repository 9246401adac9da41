// Package ch10 checks the exercises of the chapter on the k-median problem.
package ch10

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/kmedian"
)

func randomInts(r *rand.Rand, n, below int) []int {
	values := make([]int, n)
	for i := range values {
		values[i] = r.IntN(below)
	}
	return values
}

type overlay struct {
	K        int
	InS, InO []int
}

// FindCaptors checks the exercise find-captors.
var FindCaptors = check.New(
	check.Cases("small cases", testCaptors,
		overlay{2, []int{0, 0, 1}, []int{1, 1, 0}}, overlay{2, []int{0, 1, 1}, []int{0, 0, 1}}, overlay{3, []int{0, 0, 1, 2, 2}, []int{0, 0, 0, 0, 0}}),
	check.Random("random cases", testCaptors, func(r *rand.Rand, size int) overlay {
		k := 1 + r.IntN(4)
		return overlay{k, randomInts(r, size, k), randomInts(r, size, k)}
	}, 2, 16),
)

func testCaptors(t *check.T, captors func(k int, inS, inO []int) []int, v overlay) {
	want := slices.Repeat([]int{-1}, v.K)
	for o := range v.K {
		for s := range v.K {
			lead := 0 // the clients of o that s serves, less those that it does not
			for j := range v.InO {
				if v.InO[j] == o && v.InS[j] == s {
					lead++
				} else if v.InO[j] == o {
					lead--
				}
			}
			if lead > 0 {
				want[o] = s
			}
		}
	}
	check.Equal(t, captors(v.K, v.InS, v.InO), want)
}

// ChoosePartners checks the exercise choose-partners.
var ChoosePartners = check.New(
	check.Cases("blocks in order", testPartners, []int{7}, []int{0, 1}, []int{0, 0, 1, 1}, []int{0, 0, 0, 1, 2}),
	check.Random("clients in any order", testPartners, func(r *rand.Rand, size int) []int { return randomInts(r, size, 2+r.IntN(3)) }, 2, 14).Worth(2),
)

func testPartners(t *check.T, choosePartners func(inS []int) []int, inS []int) {
	pi, served := choosePartners(inS), map[int]int{}
	for j, s := range inS {
		served[s]++
		if len(pi) != len(inS) || !slices.Contains(pi, j) {
			t.Expected("a permutation, with each number from 0 to %d once", len(inS)-1)
		}
	}
	for j, s := range inS {
		if inS[pi[j]] == s && 2*served[s] <= len(inS) {
			t.Expected("client %d to have a partner with another station, but its partner %d also has station %d", j, pi[j], s)
		}
	}
}

// A street has its clients at whole positions.
type street struct{ Positions, Stations []int }

func line(positions []int) kmedian.Points {
	points := make(kmedian.Points, len(positions))
	for i, x := range positions {
		points[i] = []float64{float64(x)}
	}
	return points
}

// ClosingCosts checks the exercise closing-costs.
var ClosingCosts = check.New(
	check.Cases("the houses of the text", testClosing, street{[]int{0, 1, 2, 10, 11, 15}, []int{1, 4}}, street{[]int{0, 1, 2, 10, 11, 15}, []int{5, 3, 0}}),
	check.Random("random streets", testClosing, func(r *rand.Rand, size int) street {
		return street{randomInts(r, size, 40), r.Perm(size)[:2+r.IntN(min(size-1, 4))]}
	}, 3, 14).Worth(2),
)

func testClosing(t *check.T, closingCosts func(n int, stations []int, distance func(i, j int) int) []int, s street) {
	m := line(s.Positions)
	var want []int
	for i := range s.Stations {
		want = append(want, int(kmedian.Cost(m, slices.Concat(s.Stations[:i], s.Stations[i+1:]))-kmedian.Cost(m, s.Stations)))
	}
	count := t.Counter("calls of distance", len(m)*len(s.Stations))
	check.Equal(t, closingCosts(len(m), s.Stations, func(i, j int) int {
		if count(); min(i, j) < 0 || max(i, j) >= len(m) {
			t.Expected("points from 0 to %d, not distance(%d, %d)", len(m)-1, i, j)
		}
		return int(m.Distance(i, j))
	}), want)
}

// EpsilonTrap checks the exercise epsilon-trap.
var EpsilonTrap = check.New(
	check.Cases("a large epsilon", testTrap, 0.5, 0.4),
	check.Random("smaller ones", testTrap, func(r *rand.Rand, size int) float64 {
		return math.Ceil(1000/(float64(size)+r.Float64())) / 1000
	}, 2, 19).Times(10).Worth(3),
)

func testTrap(t *check.T, epsilonTrap func(epsilon float64) (m kmedian.Matrix, stuck, better []int), epsilon float64) {
	m, stuck, better := epsilonTrap(epsilon)
	if len(m) > 60 {
		t.Expected("at most 60 points, not %d", len(m))
	}
	if _, err := kmedian.Analyse(m, stuck, better); err != nil {
		t.Expected("a matrix of distances and two choices of k stations, S = stuck and O = better (%v)", err)
	}
	for i := range m {
		for j := range m {
			for via := range m {
				if m[i][j] > (m[i][via]+m[via][j])*(1+1e-9) {
					t.Expected("the triangle inequality, but from %d to %d it is shorter through %d", i, j, via)
				}
			}
		}
	}
	run, _ := kmedian.SwapSearch(t.Context(), m, len(stuck), kmedian.Options{Start: stuck, Epsilon: epsilon, Trace: 2})
	if steps := run.Trace.Steps; len(steps) > 1 {
		t.Expected("no swap, but closing %d and opening %d takes the cost from %v to %v", steps[1].Out, steps[1].In, steps[0].Cost, steps[1].Cost)
	}
	if cost := kmedian.Cost(m, better); run.Cost <= 5/(1-epsilon)*cost {
		t.Expected("a ratio above %.4g, but the costs are %v and %v", 5/(1-epsilon), run.Cost, cost)
	}
}

type road struct {
	Positions []int
	K         int
}

// LineMedian checks the exercise line-median.
var LineMedian = check.New(
	check.Cases("roads from the text", testLine, road{[]int{4}, 1}, road{[]int{0, 1, 2, 10, 11, 15}, 2}, road{[]int{-100, 0, 1, 2, 100}, 3}),
	check.Random("short roads", testLine, randomRoad, 2, 12).Worth(2),
	check.Random("long roads", testLine, randomRoad, 100, 150).Times(6).Worth(2),
)

func randomRoad(r *rand.Rand, size int) road {
	return road{slices.Sorted(slices.Values(randomInts(r, size, 10*size))), 1 + r.IntN(1+size/3)}
}

func testLine(t *check.T, lineMedian func(positions []int, k int) int, r road) {
	check.Equal(t, lineMedian(r.Positions, r.K), leastOnLine(r))
}

// leastOnLine finds a shortest path through the stations, from left to right. A
// step between two stations costs what the clients between them pay.
func leastOnLine(r road) int {
	const far = 1 << 28
	x := slices.Concat([]int{-far}, r.Positions, []int{far})
	steps := make([][]int, len(x))
	for b := range x {
		steps[b] = make([]int, b)
		for a := range b {
			for _, client := range x[a:b] {
				steps[b][a] += min(client-x[a], x[b]-client)
			}
		}
	}
	least := slices.Repeat([]int{far}, len(x))
	least[0] = 0
	for range r.K + 1 {
		for b := len(x) - 1; b > 0; b-- {
			for a, step := range steps[b] {
				least[b] = min(least[b], least[a]+step)
			}
		}
	}
	return least[len(x)-1]
}
