package colouring_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/csp/colouring"
	"github.com/cahier-go/cahier/lib/graph"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

// planted joins each pair with probability p, unless they are equal modulo k.
func planted(seed uint64, n, k int, p float64) *graph.Undirected {
	r, g := solver.Rand(seed), graph.NewUndirected(n)
	for v := range n {
		for u := range v {
			if u%k != v%k && r.Float64() < p {
				g.AddEdge(u, v)
			}
		}
	}
	return g
}

func solve(t *testing.T, ctx context.Context, g *graph.Undirected, opts colouring.Options) colouring.Result {
	r, err := colouring.Solve(ctx, g, opts)
	require.NoError(t, err)
	require.NoError(t, r.Colouring.Verify())
	require.Equal(t, r.Colours, slices.Max(append(r.Colouring.Colours, 0)))
	for i, u := range r.Clique {
		for _, v := range r.Clique[:i] {
			require.True(t, g.HasEdge(u, v))
		}
	}
	return r
}

func TestAgreesWithTheTextbookSearch(t *testing.T) {
	beyondClique := 0
	for seed := range uint64(400) {
		g := planted(seed, int(seed%17), 100, 0.2+0.1*float64(seed%4))
		r := solve(t, t.Context(), g, colouring.Options{NoTabu: seed%2 == 0})
		require.Equal(t, solver.Optimal, r.Status)
		require.Equal(t, r.Colours, r.Bound)
		if r.Colours < 2 {
			require.Zero(t, g.NumEdges())
			continue
		}
		fewer, err := csp.ForwardCheck(t.Context(), csp.Colouring(g, r.Colours-1), csp.Options{VarOrder: csp.SmallestDomainThenDegree})
		require.NoError(t, err)
		require.Equal(t, solver.Unsat, fewer.Status, "seed %d", seed)
		require.Equal(t, solver.Unsat, solve(t, t.Context(), g, colouring.Options{Enough: r.Colours - 1}).Status)
		require.Equal(t, solver.Sat, solve(t, t.Context(), g, colouring.Options{Enough: r.Colours}).Status)
		beyondClique += r.Colours - len(r.Clique)
	}
	require.Positive(t, beyondClique)
}

func TestTabuFindsAPlantedColouring(t *testing.T) {
	r := solve(t, t.Context(), planted(1, 300, 5, 0.12), colouring.Options{Enough: 5})
	assert.Equal(t, solver.Sat, r.Status)
	assert.Positive(t, r.Stats.Moves)
}

func TestAnInterruptedSearchHasAColouring(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	assert.Equal(t, solver.Feasible, solve(t, stopped, planted(1, 200, 200, 0.5), colouring.Options{}).Status)
}

func TestReadDIMACS(t *testing.T) {
	g, warnings, err := colouring.ReadDIMACS(textin.FromString("c x\n\nP EDGE 4 9\ne 1 2\nE\t2 1\ne 3 3\nn 1 5\n"))
	require.NoError(t, err)
	assert.Equal(t, []graph.Edge{{U: 0, V: 1}}, slices.Collect(g.Edges()))
	assert.Len(t, warnings, 3)
	for text, want := range map[string]string{
		"c only":                 "no header",
		"e 1 2":                  "line 1, column 1: expected the header",
		"p cnf 1 1":              `expected "edge"`,
		"p edge 1000000000 1":    "must be from 0 to 1048576",
		"p edge 2 1\ne 0 1":      "line 2, column 3: a vertex must be from 1 to 2, not 0",
		"p edge 2 1\ne 1":        "end of the file",
		"p edge 2 1\n1 2":        "cannot start with",
		"p edge 2 1\np edge 2 1": "second header",
	} {
		_, _, err := colouring.ReadDIMACS(textin.FromString(text))
		assert.ErrorContains(t, err, want)
	}
}

func FuzzReadDIMACS(f *testing.F) {
	f.Add("c x\np edge 4 3\ne 1 2\ne 2 3\ne 3 1\n")
	f.Fuzz(func(t *testing.T, text string) {
		g, _, err := colouring.ReadDIMACS(textin.FromString(text))
		if err != nil {
			require.ErrorAs(t, err, new(*textin.Error))
		} else if g.Len() < 30 {
			require.Equal(t, solver.Optimal, solve(t, t.Context(), g, colouring.Options{}).Status)
		}
	})
}

func Example() {
	pentagon := graph.NewUndirected(5)
	for v := range 5 {
		pentagon.AddEdge(v, (v+1)%5)
	}
	fmt.Println(colouring.Solve(context.Background(), pentagon, colouring.Options{}))
	// Output: optimal: 3 colours, and at least 3 are needed <nil>
}
