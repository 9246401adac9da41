package eternity_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/model/eternity"
)

func Example() {
	p, _ := eternity.Random(6, 7, 1)
	r, _ := eternity.Solve(context.Background(), p, eternity.Options{})
	fmt.Println(r.Status, p.Verify(r.Board))
	// Output: sat <nil>
}

func TestEveryVariantSolves(t *testing.T) {
	for seed := range uint64(12) {
		p, err := eternity.Random(1+int(seed%4), 5, seed)
		require.NoError(t, err)
		for v := eternity.PlacementsOnly; v <= eternity.NoRim; v++ {
			r, err := eternity.Solve(t.Context(), p, eternity.Options{Variant: v})
			require.NoError(t, err)
			require.NoError(t, p.Verify(r.Board), v)
			r.Board[0][0][eternity.Right]++
			require.Error(t, p.Verify(r.Board))
		}
	}
}

func TestBadPuzzles(t *testing.T) {
	_, err := eternity.Random(0, 7, 1)
	assert.ErrorContains(t, err, "from 1 to 32")
	_, err = eternity.Solve(t.Context(), eternity.Puzzle{Size: 1, Colours: 1, Tiles: []eternity.Tile{{0, 0, 0, 1}}}, eternity.Options{})
	assert.ErrorContains(t, err, "4 grey sides")
}

// The chapter on modelling says "a hundredfold".
func TestTheRimSavesNodes(t *testing.T) {
	p, err := eternity.Random(6, 10, 1)
	require.NoError(t, err)
	with, err := eternity.Solve(t.Context(), p, eternity.Options{Variant: eternity.AllVariables})
	require.NoError(t, err)
	without, err := eternity.Solve(t.Context(), p, eternity.Options{Variant: eternity.NoRim})
	require.NoError(t, err)
	assert.Greater(t, without.Stats.Nodes, 100*with.Stats.Nodes)
}
