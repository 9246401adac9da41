package local

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/solver"
)

func TestSnakeOfTheNotes(t *testing.T) {
	g := Snake(7, 6)
	assert.Equal(t, []float64{13, 12, 11, 10, 9, 8}, g[2])
	assert.Equal(t, []float64{14, 100, 100, 100, 100, 100}, g[3])
	minima := 0
	for i := range 42 {
		if IsLocalMinimum(g, Cell{Row: i / 6, Col: i % 6}) {
			minima++
		}
	}
	assert.Equal(t, 1, minima)
	require.Equal(t, 27.0, g[6][0])
	r, err := DescendFrom(t.Context(), g, Cell{Row: 6, Col: 0}, Options{})
	require.NoError(t, err)
	assert.Equal(t, int64(26), r.Stats.Moves)
	assert.Equal(t, Cell{Row: 0, Col: 0}, r.Best)
}

// forgetfulCuts alternates columns and rows without remembering the best cell.
func forgetfulCuts(s *search[Cell], w window) Cell {
	for column := true; ; column = !column {
		cut := w.cut(column)
		x := lowestOn(s, cut)
		y, ok := s.bestNeighbour(x, func(y point[Cell]) bool { return !w.has(y.state) })
		if !ok || y.cost >= x.cost {
			return x.state
		}
		w = w.side(cut, y.state)
	}
}

func TestAlternatingCutsNeedMemory(t *testing.T) {
	g := Grid{{12, 10, 2}, {7, 4, 6}, {8, 5, 9}, {1, 3, 11}}
	var wrong Cell
	_, err := run(t.Context(), "", g, Options{}, func(s *search[Cell]) { wrong = forgetfulCuts(s, window{0, 3, 0, 2}) })
	require.NoError(t, err)
	assert.Equal(t, 7.0, g.Cost(wrong))
	assert.False(t, IsLocalMinimum(g, wrong))
	r, _ := CutGrid(t.Context(), g, Options{})
	assert.Equal(t, 1.0, r.Cost)
}

func TestCutsAndSamplingFindLocalMinima(t *testing.T) {
	rng := solver.Rand(1)
	for i := range 5000 {
		rows, cols, levels := 1+rng.IntN(12), 1+rng.IntN(12), []int{2, 5, 1000}[i%3]
		g := newGrid(rows, cols, func(Cell) float64 { return float64(rng.IntN(levels)) })
		if i%10 == 0 {
			g = Hills(rows, cols, uint64(i))
		}
		a, _ := CutGrid(t.Context(), g, Options{})
		b, _ := CutColumns(t.Context(), g, Options{})
		c, _ := Sample(t.Context(), g, rows*cols, Options{Seed: uint64(i)})
		for _, r := range []Result[Cell]{a, b, c} {
			require.True(t, IsLocalMinimum(g, r.Best), "%s on %v", r.Method, g)
			require.Equal(t, g.Cost(r.Best), r.Cost)
		}
	}
}

func TestDescentIsQuadraticAndCutsAreLinear(t *testing.T) {
	for _, m := range []int{15, 63, 255} {
		g, size := Snake(m, m), float64(m)
		descent, _ := DescendFrom(t.Context(), g, Cell{Row: m - 1, Col: 0}, Options{})
		cuts, _ := CutGrid(t.Context(), g, Options{})
		columns, _ := CutColumns(t.Context(), g, Options{})
		assert.Greater(t, float64(descent.Stats.Moves), size*size/2)
		assert.Less(t, float64(cuts.Stats.Evaluations), 3*size+8*math.Log2(size+1))
		assert.LessOrEqual(t, float64(columns.Stats.Evaluations), (size+4)*math.Log2(size+1))
	}
}

func binomial(n, k int) float64 {
	c := 1.0
	for i := range k {
		c = c * float64(n-i) / float64(i+1)
	}
	return c
}

func checkCube(t *testing.T, n int, heights []int) Stats {
	c := Cube{n, func(x uint64) float64 { return float64(heights[x]) }}
	r, err := CutCube(t.Context(), c, Options{})
	require.NoError(t, err)
	require.True(t, IsLocalMinimum(c, r.Best), "%v", heights)
	require.LessOrEqual(t, r.Stats.Rounds, int64(bits.Len(uint(n+1))))
	require.LessOrEqual(t, float64(r.Stats.Evaluations), float64(r.Stats.Rounds)*(binomial(n, n/2)+float64(n)))
	return r.Stats
}

func TestCubeOfDimensionThreeInEveryOrder(t *testing.T) {
	var most int64
	var extend func(heights []int)
	extend = func(heights []int) {
		if len(heights) == 8 {
			most = max(most, checkCube(t, 3, heights).Rounds)
		}
		for h := range 8 {
			if !slices.Contains(heights, h) {
				extend(append(heights, h))
			}
		}
	}
	extend(nil)
	assert.Equal(t, int64(3), most, "one more than ⌊log₂ n⌋+1")
}

func TestRandomCubes(t *testing.T) {
	rng := solver.Rand(2)
	for i := range 2000 {
		n := i % 8
		heights, slope := rng.Perm(1<<n), rng.IntN(41)-20
		for x := range heights {
			heights[x] = heights[x]/(1+i%3) + slope*bits.OnesCount(uint(x))
		}
		checkCube(t, n, heights)
	}
}

func TestSamplingFigures(t *testing.T) {
	// √N distinct states out of N = 100: the best has rank r with
	// probability C(N−r, √N−1) / C(N, √N).
	success, mean := 0.0, 0.0
	for rank := 1; rank <= 91; rank++ {
		p := binomial(100-rank, 9) / binomial(100, 10)
		mean += p * float64(rank)
		if rank <= 10 {
			success += p
		}
	}
	assert.InDelta(t, 0.6695, success, 5e-5)
	assert.InDelta(t, 101.0/11, mean, 1e-9)

	// On a slope, the rank of a state is its distance from the minimum.
	slope := newGrid(1, 100, func(c Cell) float64 { return float64(c.Col) })
	const runs = 2000
	var rounds, moves float64
	for seed := range uint64(runs) {
		r, _ := Sample(t.Context(), slope, 100, Options{Seed: seed})
		rounds, moves = rounds+float64(r.Stats.Rounds), moves+float64(r.Stats.Moves)
	}
	assert.Greater(t, runs/rounds, 1-1/math.E)
	assert.Less(t, (10*rounds+moves)/runs, 3.17*10)
}
