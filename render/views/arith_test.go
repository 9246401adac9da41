package views_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/look"
	"github.com/cahier-go/cahier/lib/arith"
	"github.com/cahier-go/cahier/render"
)

func TestArithViews(t *testing.T) {
	opts := arith.Options{Trace: 20}
	sat, err := arith.Simplex(t.Context(), arith.MustParse("x + y >= 2, 2x - y >= 0, -x + 2y >= 1"), opts)
	require.NoError(t, err)
	unsat, err := arith.Simplex(t.Context(), arith.MustParse("x + y + z > 2, x <= 1, 2y <= 2, z = 0"), opts)
	require.NoError(t, err)
	tree, err := arith.BranchAndBound(t.Context(), arith.MustParse("int x, y; 2x + 3y >= 7, 3x - 2y >= 1, 4x + y <= 11"), opts)
	require.NoError(t, err)
	lazy, err := arith.Lazy(t.Context(), arith.MustParse("x > 1 or y > 1; x + y < 1; x >= 0; y >= 0"), opts)
	require.NoError(t, err)
	assert.Contains(t, render.Of(sat).String(), "2 pivots")
	assert.Contains(t, render.Of(unsat).String(), "0 < 0")
	assert.Contains(t, render.Of(lazy).String(), "cannot all hold")
	look.At(t, "arith", sat.Problem, sat, unsat, tree, lazy)
}
