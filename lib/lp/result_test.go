package lp_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/lp"
)

func TestValueSaysWhyItHasNone(t *testing.T) {
	var m lp.Model
	m.Maximise(lp.Expr{m.BoundedVar("x", 0, 3): 1})
	r := tuned(t, &m)
	assert.InDelta(t, 3, r.Value("x"), 1e-9)
	assert.PanicsWithValue(t, `lp: the model that was solved has no variable named "X"`, func() { r.Value("X") })
	assert.PanicsWithValue(t, "lp: there is no solution to read: check the result's Status first", func() { lp.Result{}.Value("x") })
}

func TestVerticesAndRangesStopWithTheirContext(t *testing.T) {
	r, err := lp.Solve(t.Context(), lp.Laptops(), lp.Options{})
	require.NoError(t, err)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = lp.Vertices(ended, lp.Laptops())
	assert.ErrorIs(t, err, context.Canceled)
	_, _, err = r.Ranges(ended)
	assert.ErrorIs(t, err, context.Canceled)
}
