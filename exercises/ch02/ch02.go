// Package ch02 holds the public checks of the chapter on modelling.
package ch02

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/model"
)

// PropagateByHand checks the bounds at a fixed point.
var PropagateByHand = check.New(check.That("the fixed point", func(t *check.T, bounds [3][2]int) {
	m := model.New()
	x, y, z := m.Int("x", 0, 9), m.Int("y", 0, 9), m.Int("z", 0, 9)
	m.Post(model.Ge(x, 1), model.Lt(x, y), model.Le(model.Dot([]int{3, 2}, []model.Var{x, y}), z))
	for i, d := range must(model.Propagate(t.Context(), m)).Domains {
		switch got, name := bounds[i], m.Vars()[i]; {
		case got[0] < d.Min() || got[1] > d.Max():
			t.Expected("narrower bounds for %s: a propagator can still remove a value from %v", name, got)
		case got != [2]int{d.Min(), d.Max()}:
			t.Expected("wider bounds for %s: no propagator justifies %v", name, got)
		}
	}
}))

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A wrong model may have a great many solutions, or a vast tree.
const (
	mostSolutions = 2000
	mostNodes     = 200_000
)

// An enumeration is what the search made of a student's model.
type enumeration struct {
	Solutions [][]int
	Complete  bool
}

// String keeps a card short: the fault names the one solution that matters.
func (e enumeration) String() string {
	count := fmt.Sprintf("%d solutions", len(e.Solutions))
	if len(e.Solutions) == 1 {
		count = "1 solution"
	}
	if !e.Complete {
		count += " before the search gave up"
	}
	return "a model with " + count
}

func enumerate(ctx context.Context, m *model.Model, vars []model.Var) enumeration {
	r := must(model.Solve(ctx, m, model.Options{Find: model.All, Branch: vars, MaxSolutions: mostSolutions, MaxNodes: mostNodes}))
	e := enumeration{Complete: r.Complete}
	for _, s := range r.Solutions {
		e.Solutions = append(e.Solutions, s.Values(vars))
	}
	return e
}

// compare holds the solutions against every list of n values from 0 to most. The
// function fault says what is wrong with a list, or returns "" for a solution.
func compare(t *check.T, got enumeration, n, most int, fault func([]int) string, describe func([]int) string) {
	found := map[string]bool{}
	for _, values := range got.Solutions {
		if len(values) != n {
			t.Expected("%d values in a solution", n)
		}
		if why := fault(values); why != "" {
			t.Expected("only true solutions, but the model allows %s, where %s", describe(values), why)
		}
		found[fmt.Sprint(values)] = true
	}
	if !got.Complete {
		t.Expected("a model that can be searched in %d nodes and %d solutions: is a new variable left free?", mostNodes, mostSolutions)
	}
	var extend func(values []int)
	extend = func(values []int) {
		for v := 0; v <= most && len(values) < n; v++ {
			extend(append(values, v))
		}
		if len(values) == n && fault(values) == "" && !found[fmt.Sprint(values)] {
			t.Expected("every solution, but the model forbids %s", describe(values))
		}
	}
	extend(make([]int, 0, n))
}

type addition [3]string

func (a addition) String() string { return a[0] + " + " + a[1] + " = " + a[2] }

func (a addition) letters() []rune {
	return slices.Compact(slices.Sorted(slices.Values([]rune(strings.Join(a[:], "")))))
}

// LetterSums checks a model of sums in letters.
var LetterSums = check.Model(
	func(ctx context.Context, post func(m *model.Model, digit map[rune]model.Var, a, b, sum string), a addition) enumeration {
		m, digit := model.New(), map[rune]model.Var{}
		for _, letter := range a.letters() {
			digit[letter] = m.Int(string(letter), 0, 9)
		}
		vars := m.Vars()
		post(m, maps.Clone(digit), a[0], a[1], a[2])
		return enumerate(ctx, m, vars)
	},
	check.Cases("small sums", testAddition, addition{"A", "B", "C"}, addition{"TO", "GO", "OUT"}, addition{"AB", "CB", "DA"}),
	check.Random("random sums", testAddition, randomAddition, 1, 3).Times(20),
)

func testAddition(t *check.T, solutions func(addition) enumeration, a addition) {
	t.Hint("There are three kinds of constraint: the equation, different digits, and the first letter of each of the three words.")
	letters := a.letters()
	numbers := func(digits []int) (n [3]int, leadingZero bool) {
		for i, word := range a {
			for _, letter := range word {
				n[i] = 10*n[i] + digits[slices.Index(letters, letter)]
				leadingZero = leadingZero || n[i] == 0
			}
		}
		return n, leadingZero
	}
	compare(t, solutions(a), len(letters), 9, func(digits []int) string {
		switch n, leadingZero := numbers(digits); {
		case n[0]+n[1] != n[2]:
			return "the sum is wrong"
		case model.Values(digits...).Size() < len(digits):
			return "two letters share a digit"
		case leadingZero:
			return "a word starts with 0"
		}
		return ""
	}, func(digits []int) string {
		return strings.Map(func(r rune) rune {
			if i := slices.Index(letters, r); i >= 0 {
				return '0' + rune(digits[i])
			}
			return r
		}, a.String())
	})
}

// randomAddition spells a true sum that has at most four different digits.
func randomAddition(r *rand.Rand, size int) addition {
	most := []int{9, 99, 999}[min(size, 3)-1]
	a, b := 1+r.IntN(most), 1+r.IntN(most)
	for ; ; a, b = max(1, a/2), max(1, b*2/3) {
		var sum addition
		for i, n := range [3]int{a, b, a + b} {
			sum[i] = strings.Map(func(digit rune) rune { return rune("NUTEBRAHLS"[digit-'0']) }, strconv.Itoa(n))
		}
		if len(sum.letters()) <= 4 {
			return sum
		}
	}
}

// SelfCounting checks a model of a list that counts its own entries.
var SelfCounting = check.Model(
	func(ctx context.Context, post func(m *model.Model, s []model.Var, targets []int), targets []int) enumeration {
		m := model.New()
		s := m.Ints("s", len(targets), 0, len(targets))
		post(m, slices.Clone(s), targets)
		return enumerate(ctx, m, s)
	},
	check.Cases("targets 0, 1, 2, …", testSelfCounting, []int{0, 1, 2, 3}, []int{0, 1, 2, 3, 4}),
	check.Random("random targets", testSelfCounting, func(r *rand.Rand, size int) []int { return r.Perm(size + 1)[:size] }, 2, 5).Times(20),
)

func testSelfCounting(t *check.T, solutions func([]int) enumeration, targets []int) {
	compare(t, solutions(targets), len(targets), len(targets), func(s []int) string {
		for i, target := range targets {
			count := 0
			for _, v := range s {
				if v == target {
					count++
				}
			}
			if count != s[i] {
				return fmt.Sprintf("s[%d] is %d, but the number of entries equal to %d is %d", i, s[i], target, count)
			}
		}
		return ""
	}, func(s []int) string { return fmt.Sprint(s) })
}
