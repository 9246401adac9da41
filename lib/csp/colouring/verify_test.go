package colouring_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/csp/colouring"
	"github.com/cahier-go/cahier/lib/graph"
)

func TestVerifyRefusesAWrongResult(t *testing.T) {
	path := graph.NewUndirected(3, graph.Edge{U: 0, V: 1}, graph.Edge{U: 1, V: 2})
	right, err := colouring.Solve(t.Context(), path, colouring.Options{})
	require.NoError(t, err)
	require.NoError(t, right.Verify())
	for cause, spoil := range map[string]func(*colouring.Result){
		"colour":                func(r *colouring.Result) { r.Colouring.Colours = []int{1, 1, 2} },
		"more than 2 colours":   func(r *colouring.Result) { r.Colouring.Colours = []int{1, 2, 3} },
		"0 and 2 of the clique": func(r *colouring.Result) { r.Clique = []int{0, 2} },
		"has vertex 3":          func(r *colouring.Result) { r.Clique = []int{3} },
	} {
		r := right
		spoil(&r)
		assert.ErrorContains(t, r.Verify(), cause)
	}
}
