package kmedian

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/solver"
)

// randomMetric draws points on a line, in the plane or on a network. Small whole
// numbers make ties and coincident points common.
func randomMetric(rng *rand.Rand, n int) Metric {
	switch rng.IntN(3) {
	case 0:
		positions := make([]float64, n)
		for i := range positions {
			positions[i] = float64(rng.IntN(3 * n))
		}
		return Line(positions...)
	case 1:
		return Towns(n, rng.IntN(4), rng.Uint64())
	}
	m, err := ShortestPaths(n, randomRoads(rng, n))
	if err != nil {
		panic(err)
	}
	return m
}

func randomRoads(rng *rand.Rand, n int) (roads []Road) {
	for i := 1; i < n; i++ {
		roads = append(roads, Road{i, rng.IntN(i), float64(rng.IntN(20))}, Road{rng.IntN(n), rng.IntN(n), float64(rng.IntN(20))})
	}
	return roads
}

func bruteForce(m Metric, k int) float64 {
	best := math.Inf(1)
	for set := range uint(1) << m.Len() {
		if bits.OnesCount(set) != k {
			continue
		}
		var stations []int
		for rest := set; rest > 0; rest &= rest - 1 {
			stations = append(stations, bits.TrailingZeros(rest))
		}
		best = min(best, Cost(m, stations))
	}
	return best
}

func isLocalMinimum(m Metric, stations []int) bool {
	best := bestSwap(m, stations, solver.NewWatch(context.Background(), nil), new(Stats))
	return best.Cost >= Cost(m, stations)*(1-1e-9)
}

func TestShortestPathsAgreeWithFloydWarshall(t *testing.T) {
	rng := solver.Rand(1)
	for n := 1; n < 40; n++ {
		roads, want := randomRoads(rng, n), make(Matrix, n)
		for i := range want {
			want[i] = slices.Repeat([]float64{math.Inf(1)}, n)
			want[i][i] = 0
		}
		for _, r := range roads {
			want[r.From][r.To] = min(want[r.From][r.To], r.Length)
			want[r.To][r.From] = want[r.From][r.To]
		}
		for via := range n {
			for i := range n * n {
				want[i/n][i%n] = min(want[i/n][i%n], want[i/n][via]+want[via][i%n])
			}
		}
		got, err := ShortestPaths(n, roads)
		require.NoError(t, err)
		require.Equal(t, want, got)
	}
}

func TestGuaranteeAndProofAgainstTheOptimum(t *testing.T) {
	rng := solver.Rand(2)
	for seed := range uint64(900) {
		n := 1 + rng.IntN(12)
		m, k := randomMetric(rng, n), 1+rng.IntN(n)
		exact, err := Exhaustive(t.Context(), m, k, Options{})
		require.NoError(t, err)
		require.Equal(t, solver.Optimal, exact.Status)
		require.InDelta(t, bruteForce(m, k), exact.Cost, 1e-9)

		found, _ := SwapSearch(t.Context(), m, k, Options{Seed: seed})
		require.LessOrEqual(t, found.Cost, 5*exact.Cost)
		for _, other := range [][]int{exact.Stations, rng.Perm(n)[:k]} {
			proof, err := Analyse(m, found.Stations, other)
			require.NoError(t, err)
			require.Len(t, proof.Claims, 2*k+4)
			require.True(t, proof.Holds(), "%+v", proof)
			checkStructure(t, proof)
		}

		epsilon := rng.Float64() / float64(k)
		early, _ := SwapSearch(t.Context(), m, k, Options{Seed: seed, Epsilon: epsilon})
		require.LessOrEqual(t, early.Cost, Guarantee(k, epsilon)*exact.Cost)
	}
}

func checkStructure(t *testing.T, p Proof) {
	for j, image := range p.Pi {
		require.Equal(t, j, slices.Index(p.Pi, image), "π is a permutation")
		require.Equal(t, p.InO[j], p.InO[image])
		require.True(t, p.InS[j] != p.InS[image] || slices.Contains(p.Captures, Pair{p.InS[j], p.InO[j]}))
	}
	uses := map[int]int{}
	for i, swap := range p.Swaps {
		uses[swap.S]++
		require.LessOrEqual(t, uses[swap.S], 2)
		require.Equal(t, p.O[i], swap.O)
		for _, c := range p.Captures {
			require.False(t, c.S == swap.S && c.O != swap.O)
		}
	}
}

func TestProofFailsWithoutItsHypotheses(t *testing.T) {
	proof, err := Analyse(Line(0, 1, 100, 101), []int{0, 1}, []int{0, 2})
	require.NoError(t, err)
	assert.False(t, proof.Holds(), "S is no local minimum")

	// Either pair of points serves the other four, and mixed pairs do badly.
	m := Matrix{
		{0, 99, 10, 10, 10, 99, 10, 99}, {99, 0, 10, 10, 99, 10, 99, 10},
		{10, 10, 0, 99, 1, 1, 99, 99}, {10, 10, 99, 0, 99, 99, 1, 1},
		{10, 99, 1, 99, 0, 99, 99, 99}, {99, 10, 1, 99, 99, 0, 99, 99},
		{10, 99, 99, 1, 99, 99, 0, 99}, {99, 10, 99, 1, 99, 99, 99, 0},
	}
	require.True(t, isLocalMinimum(m, []int{0, 1}))
	proof, err = Analyse(m, []int{0, 1}, []int{2, 3})
	require.NoError(t, err)
	assert.False(t, proof.Holds(), "no triangle inequality")
}

func TestShiftOfHalfTheCircleLeavesEveryMinorityBlock(t *testing.T) {
	stays := func(blocks, pi []int) bool {
		for j, image := range pi {
			size := 0
			for _, b := range blocks {
				if b == blocks[j] {
					size++
				}
			}
			if blocks[j] == blocks[image] && 2*size <= len(blocks) {
				return true
			}
		}
		return false
	}
	for d := 1; d <= 12; d++ {
		for cuts := range uint(1) << (d - 1) {
			p, clients := Proof{Pi: make([]int, d)}, make([]int, d)
			for j := range d {
				clients[j], p.InS = j, append(p.InS, bits.OnesCount(cuts&(1<<j-1)))
			}
			p.permute(clients)
			require.False(t, stays(p.InS, p.Pi))
		}
	}
	// The shift ⌊D/2⌋+1 is the identity for D = 2, and sends 1 to 0 for D = 4.
	assert.True(t, stays([]int{0, 1}, []int{0, 1}))
	assert.True(t, stays([]int{0, 0, 1, 1}, []int{3, 0, 1, 2}))
}

func TestAnEvenSplitCapturesNothing(t *testing.T) {
	proof, err := Analyse(Line(0, 1, 50), []int{0, 1}, []int{0, 2})
	require.NoError(t, err)
	assert.Equal(t, []Pair{{1, 2}}, proof.Captures)
}

func TestFiveOverOneMinusEpsilonIsFalse(t *testing.T) {
	m := Line(-100, 0, 1, 2, 100)
	stuck, _ := SwapSearch(t.Context(), m, 3, Options{Start: []int{1, 2, 3}, Epsilon: 0.5})
	assert.Equal(t, 198.0, stuck.Cost)
	assert.Equal(t, 99.0, bestSwap(m, stuck.Stations, solver.NewWatch(t.Context(), nil), new(Stats)).Cost)
	assert.Equal(t, 2.0, bruteForce(m, 3))
	assert.True(t, math.IsInf(Guarantee(3, 0.5), 1))

	// Eleven points 1 apart, and ten that are 1000 from every other.
	islands := make(Matrix, 21)
	for i := range islands {
		islands[i] = slices.Repeat([]float64{1000}, 21)
		for j := 0; i < 11 && j < 11; j++ {
			islands[i][j] = 1
		}
		islands[i][i] = 0
	}
	start := []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10}
	stuck, _ = SwapSearch(t.Context(), islands, 11, Options{Start: start, Epsilon: 0.1})
	exact, _ := Exhaustive(t.Context(), islands, 11, Options{})
	mended, _ := SwapSearch(t.Context(), islands, 11, Options{Start: start, Epsilon: 0.1 / 11})
	assert.Equal(t, []float64{10_000, 10, 10}, []float64{stuck.Cost, exact.Cost, mended.Cost})
}

func TestTightFamily(t *testing.T) {
	for size := 2; size <= 7; size++ {
		m, s, o, err := Tight(size)
		require.NoError(t, err)
		assert.True(t, isLocalMinimum(m, s))
		assert.Equal(t, float64(5*size*size+size+2), Cost(m, s))
		assert.Equal(t, float64(size*size+5*size+2), Cost(m, o))
		proof, _ := Analyse(m, s, o)
		assert.True(t, proof.Holds())
	}
}

func TestLayoutPricesSwapsAsCostDoes(t *testing.T) {
	rng := solver.Rand(3)
	for range 100 {
		n := 5 + rng.IntN(20)
		m := randomMetric(rng, n)
		l := newLayout(m)
		l.set(rng.Perm(n)[:2+rng.IntN(n-2)], solver.NewWatch(t.Context(), nil))
		for _, in := range rng.Perm(n) {
			if l.open[in] {
				continue
			}
			best := math.Inf(1)
			for i := range l.stations {
				best = min(best, Cost(m, slices.Replace(slices.Clone(l.stations), i, i+1, in)))
			}
			_, change := l.bestSlot(in)
			require.InDelta(t, best, l.cost+change, 1e-9)
			l.swap(rng.IntN(len(l.stations)), in)
			require.InDelta(t, Cost(m, l.stations), l.cost, 1e-9)
		}
	}
}

func TestSolveAgainstExhaustive(t *testing.T) {
	rng, proved := solver.Rand(4), 0
	const n, k, instances = 42, 5, 12 // just too large for Solve to enumerate
	for seed := range uint64(instances) {
		m := randomMetric(rng, n)
		exact, _ := Exhaustive(t.Context(), m, k, Options{})
		r, err := Solve(t.Context(), m, k, Options{Seed: seed, Trace: 5})
		require.NoError(t, err)
		require.NotNil(t, r.Prices)
		assert.InDelta(t, exact.Cost, Cost(m, r.Stations), 1e-9)
		assert.InDelta(t, r.Bound, LowerBound(m, k, r.Prices), 1e-5)
		assert.LessOrEqual(t, r.Bound, exact.Cost+1e-9)
		again, _ := Solve(t.Context(), m, k, Options{Seed: seed, Trace: 5})
		assert.Equal(t, r, again)
		if r.Status == solver.Optimal {
			proved++
		}
	}
	assert.Greater(t, proved, instances/2)
}

func TestAnyPricesGiveABound(t *testing.T) {
	rng := solver.Rand(5)
	for range 300 {
		m, k, prices := randomMetric(rng, 7), 1+rng.IntN(4), make([]float64, 7)
		for j := range prices {
			prices[j] = 10 * rng.Float64()
		}
		require.LessOrEqual(t, LowerBound(m, k, prices), bruteForce(m, k)+1e-9)
	}
}

func TestSolveWithMoreStationsThanPlaces(t *testing.T) {
	r, err := Solve(t.Context(), slices.Repeat(Line(1, 2, 3), 30), 20, Options{})
	require.NoError(t, err)
	assert.Equal(t, solver.Optimal, r.Status)
	assert.Len(t, slices.Compact(r.Stations), 20)
}

func TestLargeInstancesNeedNoMatrix(t *testing.T) {
	const n = 4000
	points := Towns(n, 12, 1)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	r, err := Solve(t.Context(), points, 10, Options{Patience: 1})
	runtime.ReadMemStats(&after)
	require.NoError(t, err)
	assert.InEpsilon(t, Cost(points, r.Stations), r.Cost, 1e-9)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(n*n/8))
}

func TestSolversStopWithAnAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	m := Towns(500, 0, 1)
	for _, solve := range []func(context.Context, Metric, int, Options) (Result, error){SwapSearch, Exhaustive, Solve} {
		r, err := solve(ctx, m, 9, Options{Patience: -1})
		require.NoError(t, err)
		assert.Equal(t, solver.Feasible, r.Status)
		assert.InEpsilon(t, Cost(m, r.Stations), r.Cost, 1e-9)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	try := func(m Metric, k int, opts Options) error {
		_, err := Solve(t.Context(), m, k, opts)
		return err
	}
	three := Line(1, 2, 3)
	for cause, err := range map[string]error{
		"no points":     try(nil, 1, Options{}),
		"k must be":     try(three, 4, Options{}),
		"twice":         try(three, 2, Options{Start: []int{1, 1}}),
		"names point 3": try(three, 1, Options{Start: []int{3}}),
		"Epsilon":       try(three, 1, Options{Epsilon: 1}),
		"coordinates":   try(Points{{1}, {1, 2}}, 1, Options{}),
		"NaN":           try(Line(math.NaN()), 1, Options{}),
		"the other way": try(Matrix{{0, 1}, {2, 0}}, 1, Options{}),
		"row 1 has":     try(Matrix{{0, 1}, {1}}, 1, Options{}),
		"to itself":     try(Matrix{{1}}, 1, Options{}),
	} {
		assert.ErrorContains(t, err, cause)
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, n := range []int{200, 2000, 20_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			b.ReportAllocs()
			for points := Towns(n, 30, 1); b.Loop(); {
				_, err := Solve(b.Context(), points, 20, Options{})
				require.NoError(b, err)
			}
		})
	}
}
