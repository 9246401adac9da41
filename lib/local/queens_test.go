package local_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/local"
	"github.com/cahier-go/cahier/lib/solver"
)

func peaceful(queens []local.Cell) bool {
	taken := map[[2]int]bool{}
	for _, q := range queens {
		for kind, line := range []int{q.Row, q.Col, q.Row - q.Col, q.Row + q.Col} {
			taken[[2]int{kind, line}] = true
		}
	}
	return len(taken) == 4*len(queens)
}

func TestMinConflictsInBothModels(t *testing.T) {
	for n := 1; n <= 30; n++ {
		for variant := range 4 {
			opts := local.QueensOptions{Seed: uint64(n), Free: variant&1 > 0, RandomStart: variant&2 > 0}
			r, err := local.MinConflicts(t.Context(), n, opts)
			require.NoError(t, err)
			assert.Len(t, r.Queens, n)
			assert.Equal(t, n != 2 && n != 3, r.Status == solver.Sat, "n = %d, %+v", n, opts)
			assert.Equal(t, r.Status == solver.Sat, peaceful(r.Queens))
			assert.Equal(t, local.FreeQueens(n).Cost(r.Queens), float64(r.Conflicts))
		}
	}
}

func TestHundredThousandQueens(t *testing.T) {
	r, err := local.MinConflicts(t.Context(), 100_000, local.QueensOptions{})
	require.NoError(t, err)
	assert.Len(t, r.Queens, 100_000)
	assert.True(t, peaceful(r.Queens))
	assert.Less(t, r.Stats.Moves, int64(1000))
}

func TestMinConflictsStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r, err := local.MinConflicts(ctx, 1000, local.QueensOptions{})
	require.NoError(t, err)
	assert.Equal(t, solver.Unknown, r.Status)
	assert.Len(t, r.Queens, 1000)
}

func distinctNeighbours[S any](p local.Problem[S]) int {
	x := p.Random(solver.Rand(1))
	seen := map[string]bool{}
	for i := range p.Degree(x) {
		seen[fmt.Sprint(p.Neighbour(x, i))] = true
	}
	delete(seen, fmt.Sprint(x))
	return len(seen)
}

func TestQueensModels(t *testing.T) {
	assert.Equal(t, 5*4, distinctNeighbours(local.RowQueens(5)))
	assert.Equal(t, 5*24, distinctNeighbours(local.FreeQueens(5)))
	assert.Equal(t, 6.0, local.RowQueens(4).Cost([]int{0, 1, 2, 3}))
	assert.Equal(t, 0.0, local.RowQueens(4).Cost([]int{1, 3, 0, 2}))
}

func BenchmarkMinConflicts(b *testing.B) {
	for _, n := range []int{1000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for seed := uint64(0); b.Loop(); seed++ {
				r, _ := local.MinConflicts(b.Context(), n, local.QueensOptions{Seed: seed})
				require.Equal(b, solver.Sat, r.Status)
			}
		})
	}
}
