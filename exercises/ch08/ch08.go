// Package ch08 checks the exercises on 3-SAT.
package ch08

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/exercises/internal/cnf"
	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/threesat"
)

type ball struct{ N, R int }

// BallSize checks the number of assignments in a ball.
var BallSize = check.New(
	check.Cases("small balls", testBallSize, ball{3, 0}, ball{3, 1}, ball{3, 5}, ball{23, 3}),
	check.Random("random balls", testBallSize, func(r *rand.Rand, size int) ball { return ball{size, r.IntN(size + 2)} }, 0, 40),
)

func testBallSize(t *check.T, size func(n, r int) int, in ball) {
	want := new(big.Int)
	for j := range int64(min(in.R, in.N) + 1) {
		want.Add(want, new(big.Int).Binomial(int64(in.N), j))
	}
	check.Equal(t, size(in.N, in.R), int(want.Int64()))
}

type gamble struct{ P, Risk float64 }

// EnoughTries checks the least number of tries for a given risk.
var EnoughTries = check.New(
	check.Cases("simple chances", testEnoughTries, gamble{0.5, 0.1}, gamble{0.9, 0.5}, gamble{0.01, 1e-9}),
	check.Random("random chances", testEnoughTries, func(r *rand.Rand, size int) gamble {
		return gamble{math.Pow(0.75, float64(size)), float64(1+r.IntN(999)) / 1000}
	}, 1, 30),
)

func testEnoughTries(t *check.T, tries func(p, risk float64) int, in gamble) {
	const rounding = 1e-9
	got := tries(in.P, in.Risk)
	failure := func(tries int) float64 { return math.Pow(1-in.P, float64(tries)) }
	if failure(got) > in.Risk*(1+rounding) {
		t.Expected("more tries: %d all fail with probability %.6g", got, failure(got))
	}
	if failure(got-1) < in.Risk*(1-rounding) {
		t.Expected("fewer tries: %d are enough already", got-1)
	}
}

type network struct {
	Vertices int
	Edges    [][2]int
}

// ColouringFormula checks a formula whose models are the 3-colourings.
var ColouringFormula = check.New(
	check.Cases("small graphs", testColouringFormula, network{1, nil}, network{2, [][2]int{{0, 1}}}, network{3, [][2]int{{0, 1}, {1, 2}, {2, 0}}}),
	check.Random("random graphs", testColouringFormula, func(r *rand.Rand, size int) network {
		in := network{Vertices: size}
		for v := range size {
			for u := range v {
				if r.IntN(2) == 1 {
					in.Edges = append(in.Edges, [2]int{u, v})
				}
			}
		}
		return in
	}, 2, 5).Times(12),
)

func testColouringFormula(t *check.T, model func(vertices int, edges [][2]int) boolean.Formula, in network) {
	f := model(in.Vertices, in.Edges)
	cnf.Shape(t, f, 3*in.Vertices, 3)
	cnf.Models(t, f.Vars, f.Verify, "a colouring with exactly one colour for each vertex", func(a boolean.Assignment) bool {
		colours := threesat.Colours(a)
		return !slices.Contains(colours, 0) && a.Distance(boolean.NewAssignment(f.Vars)) == in.Vertices &&
			!slices.ContainsFunc(in.Edges, func(e [2]int) bool { return colours[e[0]] == colours[e[1]] })
	})
}

// A needle is the worst formula for the walk, with some variables negated.
type needle struct {
	Vars    int
	Negated []boolean.Var
}

func (in needle) formula() boolean.Formula { return threesat.Needle(in.Vars).Rename(in.Negated...) }

func (in needle) String() string {
	if len(in.Negated) == 0 {
		return fmt.Sprintf("threesat.Needle(%d)", in.Vars)
	}
	return fmt.Sprintf("threesat.Needle(%d), with the variables %v negated", in.Vars, in.Negated)
}

// With this many tries, the margin is over 6 standard deviations of a right answer.
const (
	walkTries  = 4000
	walkMargin = 0.25
)

// walks holds what the tries returned, other than nil.
type walks []boolean.Assignment

func (w walks) String() string {
	return fmt.Sprintf("an assignment %d times, and nil %d times", len(w), walkTries-len(w))
}

// MendTheWalk checks one try of Schöning's algorithm.
var MendTheWalk = check.Model(
	func(_ context.Context, try func(boolean.Formula, uint64) boolean.Assignment, in needle) (found walks) {
		f := in.formula()
		for seed := range uint64(walkTries) {
			if a := try(f, seed); a != nil {
				found = append(found, a)
			}
		}
		return found
	},
	check.Cases("the model all true, and all false", testMendTheWalk, needle{Vars: 6}, needle{6, []boolean.Var{1, 2, 3, 4, 5, 6}}),
	check.Random("other models", testMendTheWalk, func(r *rand.Rand, size int) needle {
		in := needle{Vars: size}
		for v := range size {
			if r.IntN(2) == 1 {
				in.Negated = append(in.Negated, boolean.Var(v+1))
			}
		}
		return in
	}, 5, 7).Times(6),
)

func testMendTheWalk(t *check.T, tries func(needle) walks, in needle) {
	f, found := in.formula(), tries(in)
	for _, a := range found {
		if err := f.Verify(a); err != nil {
			t.Expected("a model or nil, but for %v, %v", a, err)
		}
	}
	chance, _ := threesat.NeedleChance(in.Vars)
	if want := chance * walkTries; math.Abs(float64(len(found))-want) > walkMargin*want {
		t.Expected("about %.0f successes in %d tries, but there were %d", want, walkTries, len(found))
	}
}

type coset struct {
	K    int
	Word uint
}

// PerfectCode checks a smallest covering code of radius 1.
var PerfectCode = check.New(
	check.Cases("codes with the word 0", testPerfectCode, coset{2, 0}, coset{3, 0}),
	check.Random("codes with any word", testPerfectCode, func(r *rand.Rand, size int) coset {
		return coset{size, r.UintN(1 << (1<<size - 1))}
	}, 2, 4).Times(12).Worth(2),
)

func testPerfectCode(t *check.T, build func(k int, word uint) []uint, in coset) {
	code := threesat.Code{Length: 1<<in.K - 1, Radius: 1, Words: build(in.K, in.Word)}
	if want := 1 << (code.Length - in.K); len(code.Words) != want {
		t.Expected("%d words, but there are %d", want, len(code.Words))
	}
	if !slices.Contains(code.Words, in.Word) {
		t.Expected("the word %0*b to be in the code", code.Length, in.Word)
	}
	t.Draw(code)
	if err := code.Verify(); err != nil {
		t.Expected("a covering code, but %v", err)
	}
}

// NearestModel checks the search for a model at the least distance.
var NearestModel = check.New(
	check.Cases("small formulas", testNearestModel,
		cnf.Assigned{F: boolean.MustParse("x1 | !x2"), A: boolean.NewAssignment(2)},
		cnf.Assigned{F: boolean.MustParse("(x1 | x2 | x3) & (!x1 | x2) & (!x2 | x1)"), A: boolean.NewAssignment(3)}),
	check.Random("random formulas", testNearestModel, func(r *rand.Rand, size int) cnf.Assigned {
		f, a := boolean.Planted(size, 4*size, 3, r.Uint64())
		for range 6 {
			a.Flip(boolean.Var(1 + r.IntN(size)))
		}
		return cnf.Assigned{F: f, A: a}
	}, 3, 60).Worth(2),
)

func testNearestModel(t *check.T, nearest func(boolean.Formula, boolean.Assignment) boolean.Assignment, in cnf.Assigned) {
	const promised = 6
	got := nearest(in.F, in.A)
	if err := in.F.Verify(got); err != nil {
		t.Expected("a model, but %v", err)
	}
	if distance := got.Distance(in.A); distance > 0 {
		if r, _ := threesat.Ball(t.Context(), in.F, in.A, min(distance-1, promised), threesat.Options{}); r.Status == solver.Sat {
			t.Expected("a nearest model, but yours is at distance %d, and %v at %d", distance, r.Model, r.Model.Distance(in.A))
		}
	}
}
