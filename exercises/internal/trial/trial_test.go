package trial

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func run(t *testing.T, seed string, parts ...Part) Result {
	e := New(reflect.TypeFor[int](), nil)
	for _, p := range parts {
		e.Add(p, false)
	}
	return Run{Exercise: e, Context: t.Context(), Seed: seed, Subject: e.Subject(t.Context(), reflect.ValueOf(1))}.All()
}

func failsIf[I any](bad func(I) bool) Test {
	return func(t *T, _, instance any) {
		if bad(instance.(I)) {
			t.Fail("better", "")
		}
	}
}

func TestShrinkingFindsTheLeastGraphWithATriangle(t *testing.T) {
	graph := func(r *rand.Rand, n int) any {
		var edges [][2]int
		for v := range n {
			for w := range v {
				if r.Float64() < 0.4 {
					edges = append(edges, [2]int{w, v})
				}
			}
		}
		return edges
	}
	hasTriangle := func(edges [][2]int) bool {
		return slices.ContainsFunc(edges, func(a [2]int) bool {
			return slices.ContainsFunc(edges, func(b [2]int) bool { return a[1] == b[0] && slices.Contains(edges, [2]int{a[0], b[1]}) })
		})
	}
	for _, seed := range []string{"a", "b", "c", "d", "e"} {
		failure := run(t, seed, Random("graphs", "", failsIf(hasTriangle), graph, 9, 12)).Shown().Failure
		require.NotNil(t, failure)
		assert.Equal(t, 3+3*2, failure.Size.Parts, failure.Input)
	}
}

func TestShrinkingKeepsTheGeneratorsPromises(t *testing.T) {
	permutation := func(r *rand.Rand, n int) any { return r.Perm(n) }
	result := run(t, "", Random("permutations", "", failsIf(func(p []int) bool {
		sorted := slices.Sorted(slices.Values(p))
		require.Equal(t, len(p)-1, sorted[len(p)-1])
		require.Len(t, slices.Compact(sorted), len(p))
		return len(p) > 2 && p[0] > p[1] && p[1] > p[2]
	}), permutation, 1, 30))
	assert.Equal(t, "[]int{2, 1, 0}", result.Shown().Failure.Input)
}

func TestInstancesFollowTheSeedAndSpanTheSizes(t *testing.T) {
	draw := func(seed string, times int) (sizes []int, numbers []uint64) {
		run(t, seed, Random("", "", func(*T, any, any) {}, func(r *rand.Rand, size int) any {
			sizes, numbers = append(sizes, size), append(numbers, r.Uint64())
			return 0
		}, 2, 6).Times(times))
		return sizes, numbers
	}
	sizes, first := draw("a", 10)
	_, again := draw("a", 10)
	_, other := draw("b", 10)
	assert.Equal(t, []int{2, 2, 3, 3, 4, 4, 5, 5, 6, 6}, sizes)
	assert.Equal(t, first, again)
	assert.NotEqual(t, first, other)
	sizes, _ = draw("a", 3)
	assert.Equal(t, []int{2, 4, 6}, sizes)
}

func TestTheSmallestFailureOfTheFirstTestIsShown(t *testing.T) {
	fails := failsIf(func(int) bool { return true })
	result := run(t, "", Cases("a", "right", fails, []any{9}), Cases("b", "fast", fails, []any{1}), Cases("c", "right", fails, []any{5}))
	assert.Equal(t, "c", result.Shown().Name)
}

func TestScore(t *testing.T) {
	fixed, random, hidden := PartResult{Weight: 1}, PartResult{Weight: 2, Random: true}, PartResult{Weight: 0.001, Hidden: true}
	pass := func(p PartResult) PartResult { p.Passed = true; return p }
	score := func(parts ...PartResult) float64 { return Result{Parts: parts}.Score(2) }
	assert.Equal(t, 2.0, score(pass(fixed), pass(random)))
	assert.Equal(t, 1.33, score(fixed, pass(random)))
	assert.Equal(t, 1.0, score(pass(fixed), fixed))
	assert.Equal(t, 1.99, score(pass(fixed), pass(random), hidden), "rounding must not give full marks")
	assert.Zero(t, score(pass(fixed), random, hidden), "a table of the published cases")
	assert.Zero(t, score(), "silence")

	hidden.Weight = 1
	assert.Equal(t, 1.0, score(pass(fixed), random, pass(hidden)))
	lucky := Result{Parts: []PartResult{fixed, random, pass(hidden)}}
	assert.Zero(t, lucky.Score(2), "a corner case alone")
	assert.Contains(t, Body(Declaration{}, lucky).String(), "Hidden checks earn points only")
}
