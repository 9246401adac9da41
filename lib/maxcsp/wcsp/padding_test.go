package wcsp

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/solver"
)

func TestPaddingChangesNoOptimum(t *testing.T) {
	rng := solver.Rand(11)
	for range 100 {
		body := randomWCSP(rng, 4, 1, 3)
		n := parse(t, body)
		for x := range n.Sizes {
			n.Sizes[x] += rng.IntN(2)
		}
		want := bruteForce(n, nil)
		n.Sizes = append(n.Sizes, 100_000) // no function mentions it
		require.True(t, n.isMostlyPadding())
		requireOptimum(t, n, want, body)
	}
}
