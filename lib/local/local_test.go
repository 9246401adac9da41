package local_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/local"
	"github.com/cahier-go/cahier/lib/solver"
)

// sorting is a problem as a student would write one, with no optional method.
type sorting struct {
	n     int
	calls *int64
}

func (p sorting) Random(rng *rand.Rand) []int { return rng.Perm(p.n) }
func (p sorting) Degree([]int) int            { return p.n - 1 }

func (p sorting) Cost(x []int) (cost float64) {
	*p.calls++
	for i, v := range x {
		cost += math.Abs(float64(v - i))
	}
	return cost
}

func (p sorting) Neighbour(x []int, i int) []int {
	y := slices.Clone(x)
	y[i], y[i+1] = y[i+1], y[i]
	return y
}

type method = func(context.Context, local.Problem[[]int], local.Options) (local.Result[[]int], error)

var methods = map[string]method{
	"descent": local.Descend[[]int], "restarts": local.Restart[[]int], "annealing": local.Anneal[[]int],
	"tabu": local.Tabu[[]int], "genetic": local.Genetic[[]int],
}

func TestEveryMethodKeepsTheConvention(t *testing.T) {
	for name, search := range methods {
		t.Run(name, func(t *testing.T) {
			for _, budget := range []int{1, 2, 17, 500} {
				p := sorting{9, new(int64)}
				opts := local.Options{Seed: 3, Budget: budget, Trace: 1000, Sideways: 2}
				r, err := search(t.Context(), p, opts)
				require.NoError(t, err)
				assert.Equal(t, name, r.Method)
				assert.Equal(t, *p.calls, r.Stats.Evaluations)
				assert.LessOrEqual(t, r.Stats.Evaluations, int64(budget))
				assert.Equal(t, p.Cost(r.Best), r.Cost)
				assert.Equal(t, r.Cost, r.Improvements[len(r.Improvements)-1].Cost)
				assert.Len(t, r.Trace.Steps, int(r.Stats.Moves+r.Stats.Rounds))
				again, _ := search(t.Context(), p, opts)
				assert.Equal(t, r, again)
				opts.Seed++
				other, _ := search(t.Context(), p, opts)
				assert.NotEqual(t, r.Trace.Steps[0], other.Trace.Steps[0])
			}
			ctx, cancel := context.WithCancel(t.Context())
			cancel()
			r, err := search(ctx, local.RowQueens(30), local.Options{Budget: math.MaxInt})
			require.NoError(t, err)
			assert.Equal(t, solver.Feasible, r.Status)
			assert.Len(t, r.Best, 30)

			r, err = search(t.Context(), sorting{1, new(int64)}, local.Options{Budget: 50})
			require.NoError(t, err, "a state with no neighbour")
			assert.Equal(t, []int{0}, r.Best)
		})
	}
}

func TestMetaheuristicsSolveEightQueens(t *testing.T) {
	for name, search := range methods {
		for seed := range uint64(5) {
			r, err := search(t.Context(), local.RowQueens(8), local.Options{Seed: seed})
			require.NoError(t, err)
			assert.True(t, local.IsLocalMinimum(local.RowQueens(8), r.Best))
			if name != "descent" {
				assert.Equal(t, solver.Optimal, r.Status, name)
			}
		}
	}
}

func TestSidewaysMovesCrossPlateaux(t *testing.T) {
	solved := func(sideways int) (count int) {
		for seed := range uint64(200) {
			r, _ := local.Descend(t.Context(), local.RowQueens(8), local.Options{Seed: seed, Sideways: sideways})
			require.True(t, local.IsLocalMinimum(local.RowQueens(8), r.Best))
			if r.Cost == 0 {
				count++
			}
		}
		return count
	}
	assert.Less(t, solved(0), 50)
	assert.Greater(t, solved(100), 170)
}

func TestTabuAvoidsRecentStates(t *testing.T) {
	const tenure = 7
	r, err := local.Tabu(t.Context(), local.Hills(9, 9, 1), local.Options{Tenure: tenure, Budget: 800, Trace: 800})
	require.NoError(t, err)
	for i, step := range r.Trace.Steps {
		for _, before := range r.Trace.Steps[max(0, i-tenure):i] {
			assert.True(t, step.Jump || step.State != before.State)
		}
	}
}

func TestAnnealingSpendsItsTimeAsBoltzmannSays(t *testing.T) {
	// The walk leaves the low cell with probability 1/e, and returns at once.
	opts := local.Options{Budget: 40_000, Schedule: func(int, int) float64 { return 2 }}
	r, err := local.Anneal(t.Context(), local.Grid{{0, 2}}, opts)
	require.NoError(t, err)
	assert.InDelta(t, 2/(1+math.E), float64(r.Stats.Moves)/40_000, 0.01)
}

func TestSchedules(t *testing.T) {
	assert.InDelta(t, 10, local.Geometric(100, 1)(50, 100), 1e-9)
	assert.InDelta(t, 25, local.Linear(100)(75, 100), 1e-9)
	assert.InDelta(t, 3/math.Ln2, local.Logarithmic(3)(0, 100), 1e-9)
}

func TestCompare(t *testing.T) {
	c, err := local.Compare(t.Context(), sorting{8, new(int64)}, 3, local.Options{Budget: 300})
	require.NoError(t, err)
	assert.Equal(t, []string{"descent", "restarts", "annealing", "tabu", "genetic"}, c.Methods())
	costs := []float64{c[0].Cost, c[5].Cost, c[10].Cost}
	slices.Sort(costs)
	assert.Equal(t, costs[1], c.Median("descent", 300))
	assert.True(t, math.IsInf(c.Median("descent", 0), 1))
}

type inPlace struct{ sorting }

func (inPlace) Neighbour(x []int, i int) []int {
	x[i], x[i+1] = x[i+1], x[i]
	return x
}

type unseeded struct{ sorting }

func (p unseeded) Random(*rand.Rand) []int { return rand.Perm(p.n) }

func TestMistakesAreNamed(t *testing.T) {
	ctx, p, none := t.Context(), sorting{30, new(int64)}, local.Options{}
	failure := func(_ any, err error) error { return err }
	for cause, err := range map[string]error{
		"Neighbour changed":  failure(local.Tabu(ctx, inPlace{p}, none)),
		"its rng only":       failure(local.Tabu(ctx, unseeded{p}, none)),
		"NaN":                failure(local.Restart(ctx, local.Grid{{math.NaN()}}, none)),
		"no cells":           failure(local.CutGrid(ctx, nil, none)),
		"row 1":              failure(local.Descend(ctx, local.Grid{{1, 2}, {3}}, none)),
		"no cell in row 5":   failure(local.DescendFrom(ctx, local.Snake(3, 3), local.Cell{Row: 5}, none)),
		"off the board":      failure(local.DescendFrom(ctx, local.RowQueens(2), []int{1, 2}, none)),
		"negative":           failure(local.Anneal(ctx, p, local.Options{Budget: -1})),
		"temperature":        failure(local.Anneal(ctx, p, local.Options{Schedule: local.Linear(-1)})),
		"number of states":   failure(local.Sample(ctx, p, 0, none)),
		"dimension":          failure(local.CutCube(ctx, local.Cube{Dimension: 70}, none)),
		"number of queens":   failure(local.MinConflicts(ctx, 0, local.QueensOptions{})),
		"at least one run o": failure(local.Compare(ctx, p, 0, none)),
	} {
		assert.ErrorContains(t, err, cause)
	}
}
