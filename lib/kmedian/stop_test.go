package kmedian

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/solver"
)

func TestAssignAgreesWithTryingEveryStation(t *testing.T) {
	rng := solver.Rand(1)
	for trial := range 200 {
		points := make(Points, 100)
		for i := range points {
			for range trial % 5 {
				points[i] = append(points[i], float64(rng.IntN(2+trial/5))) // many ties
			}
		}
		stations := rng.Perm(len(points))[:1+rng.IntN(len(points))]
		for j, got := range Assign(points, stations) {
			least := math.Inf(1)
			for _, s := range stations {
				least = min(least, points.Distance(j, s))
			}
			first := slices.IndexFunc(stations, func(s int) bool { return points.Distance(j, s) == least })
			require.Equal(t, stations[first], got, "trial %d, point %d", trial, j)
		}
	}
}

// A fuse is a line of points that ends a context after some distances.
type fuse struct {
	n, left int
	cancel  func()
}

func (f *fuse) Len() int { return f.n }

func (f *fuse) Distance(i, j int) float64 {
	if f.left--; f.left == 0 {
		f.cancel()
	}
	return math.Abs(float64(i - j))
}

func TestManyStationsDoNotDelayAStop(t *testing.T) {
	const n, k = 3000, 1500
	for name, solve := range map[string]func(context.Context, Metric, int, Options) (Result, error){"swap": SwapSearch, "tuned": Solve} {
		for after, status := range map[int]solver.Status{n * k / 3: solver.Unknown, n * k * 5 / 4: solver.Feasible} {
			ctx, cancel := context.WithCancel(t.Context())
			m := &fuse{n, after, cancel}
			r, err := solve(ctx, m, k, Options{Patience: -1})
			cancel()
			require.NoError(t, err)
			assert.Less(t, -m.left, n*k/4, "%s: distances after the stop", name)
			require.Equal(t, status, r.Status, name)
			assert.Equal(t, status.Solved(), r.Stations != nil, name)
			assert.NoError(t, r.Verify(), name)
		}
	}
	_, err := Exhaustive(t.Context(), Towns(20_000, 0, 1), 5000, Options{})
	assert.ErrorContains(t, err, "too large")
}

func TestVerifyRefusesFalseClaims(t *testing.T) {
	m := Line(0, 1, 2, 10, 11, 15)
	require.NoError(t, Result{Metric: m, K: 2, Stations: []int{1, 4}, Cost: 7}.Verify())
	for cause, r := range map[string]Result{
		"twice":         {Stations: []int{1, 1}},
		"cost 7, not 6": {Stations: []int{1, 4}, Cost: 6},
		"bound 0":       {Stations: []int{1, 4}, Cost: 7, Bound: 7, Prices: make([]float64, 6)},
	} {
		r.Status, r.Metric, r.K = solver.Feasible, m, 2
		assert.ErrorContains(t, r.Verify(), cause)
	}
}
