package kmedian

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// Exhaustive tries all C(n,k) choices of stations. Choices that begin alike
// share their work, so each takes time O(n) unless k is close to n. That
// needs a table of k rows, so for k > 1 it refuses n·k above 2²³.
func Exhaustive(ctx context.Context, m Metric, k int, opts Options) (Result, error) {
	r, err := begin(m, k, opts)
	if err != nil {
		return r, err
	}
	if k > 1 && m.Len() > maxTable/k {
		return Result{}, fmt.Errorf("%d stations among %d points is too large an instance to try every choice: use the tuned search", k, m.Len())
	}
	r.Cost = math.Inf(1)
	n, row, watch := m.Len(), rowsOf(m), solver.NewWatch(ctx, r.progress)
	chosen := make([]int, k)
	served := [][]float64{slices.Repeat([]float64{math.Inf(1)}, n)} // served[i][j]: from j to the nearest of chosen[:i]

	var choose func(i, from int) (finished bool)
	choose = func(i, from int) bool {
		if len(served) == i+1 {
			served = append(served, make([]float64, n))
		}
		for s := from; s <= n-k+i; s++ {
			if r.Stations != nil && watch.Stopped() {
				return false
			}
			chosen[i] = s
			cost := 0.0
			for j, d := range row(s) {
				served[i+1][j] = min(served[i][j], d)
				cost += served[i+1][j]
			}
			if i < k-1 {
				if !choose(i+1, s+1) {
					return false
				}
			} else if r.Stats.Evaluations++; cost < r.Cost {
				r.adopt(chosen, cost, -1, -1)
			}
		}
		return true
	}
	if choose(0, 0) {
		r.Status, r.Bound = solver.Optimal, r.Cost
	}
	return r, nil
}

const maxTable = 1 << 23

// exhaustiveWork estimates how many distances Exhaustive looks at: n for each
// of the C(n+1, k) beginnings of a choice.
func exhaustiveWork(n, k int) float64 {
	work := float64(n)
	for i := range min(k, n+1-k) {
		work *= float64(n+1-i) / float64(i+1)
	}
	return work
}
