package main

import (
	"cmp"
	"testing"

	"github.com/stretchr/testify/require"
)

func FuzzTimeLimit(f *testing.F) {
	for _, seed := range []string{"10", "0.5", "2m30s", "-1", "1e3", "NaN"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var limit, again solveTimeLimit
		if limit.Set(text) == nil {
			require.GreaterOrEqual(t, limit, solveTimeLimit(0))
			require.NoError(t, again.Set(cmp.Or(limit.String(), "0")))
			require.Equal(t, limit, again)
		}
	})
}
