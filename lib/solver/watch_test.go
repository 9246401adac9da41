package solver_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/solver"
)

func TestPacedWatchStopsAtOnceAfterCheapSteps(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	watch := solver.NewWatch(ctx, nil)
	watch.Pace(1_000_000)
	for range 1000 {
		require.False(t, watch.Stopped())
	}
	cancel()
	require.True(t, watch.Stopped())
	watch.Pace(1)
	require.True(t, watch.Stopped(), "it stays stopped")
}

func TestWatchStopsWithinAFewStepsHoweverCheapTheyWere(t *testing.T) {
	for cheap := range 300 {
		ctx, cancel := context.WithCancel(t.Context())
		watch := solver.NewWatch(ctx, nil)
		for range cheap {
			require.False(t, watch.Stopped())
		}
		cancel()
		late := 0
		for !watch.Stopped() {
			late++
		}
		require.Less(t, late, 8)
	}
}
