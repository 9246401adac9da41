package threesat

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/graph"
	"github.com/cahier-go/cahier/lib/internal/cnftest"
	"github.com/cahier-go/cahier/lib/puzzle"
	"github.com/cahier-go/cahier/lib/solver"
)

type searcher func(context.Context, boolean.Formula, Options) (Result, error)

func asSearcher(walk func(context.Context, boolean.Formula, Options) (WalkResult, error)) searcher {
	return func(ctx context.Context, f boolean.Formula, opts Options) (Result, error) {
		r, err := walk(ctx, f, opts)
		return Result{Status: r.Status, Model: r.Model, Stats: r.Stats}, err
	}
}

var (
	complete   = []searcher{MonienSpeckenmeyer, OneBall, TwoBalls, CodeBalls}
	randomised = []searcher{RandomBalls, asSearcher(Schoening), asSearcher(WalkSAT)}
)

func TestAgreeWithBruteForce(t *testing.T) {
	for i, f := range slices.Concat(cnftest.Formulas(400, 7, 3), cnftest.Formulas(50, 5, 5)) {
		before, want := f.DIMACS(), solver.Unknown
		for _, solve := range complete {
			r, err := solve(t.Context(), f, Options{Trace: 5})
			require.NoError(t, err)
			require.NoError(t, cnftest.Judge(f, r.Status, r.Model))
			if r.Status == solver.Sat {
				want = solver.Sat
			}
		}
		for _, solve := range randomised {
			opts := Options{Seed: uint64(i), Trace: 5}
			if want != solver.Sat {
				opts.MaxTries = 1
			}
			r, err := solve(t.Context(), f, opts)
			require.NoError(t, err)
			require.Equal(t, want, r.Status, "%v", f)
			require.Equal(t, want == solver.Sat, f.Verify(r.Model) == nil)
		}
		require.Equal(t, before, f.DIMACS())
	}
}

func TestBallFindsExactlyTheNearModels(t *testing.T) {
	random := solver.Rand(1)
	for i, f := range cnftest.Formulas(600, 8, 3) {
		centre, radius, near := boolean.RandomAssignment(f.Vars, random), i%4, false
		for model := range f.Models(t.Context()) {
			near = near || model.Distance(centre) <= radius
		}
		r, err := Ball(t.Context(), f, centre, radius, Options{})
		require.NoError(t, err)
		require.Equal(t, near, r.Status == solver.Sat)
		require.LessOrEqual(t, float64(r.Stats.Nodes), 1.5*math.Pow(3, float64(radius)))
		if near {
			require.NoError(t, f.Verify(r.Model))
			require.LessOrEqual(t, r.Model.Distance(centre), radius)
		} else {
			require.Equal(t, radius >= f.Vars, r.Status == solver.Unsat)
		}
	}
}

func TestCodesCover(t *testing.T) {
	for length := range 11 {
		for radius := range 4 {
			code, err := GreedyCode(length, radius)
			require.NoError(t, err)
			require.NoError(t, code.Verify())
			assert.GreaterOrEqual(t, float64(len(code.Words))*BallShare(length, radius), 1-1e-9)
			code.Words = code.Words[:len(code.Words)-1]
			assert.ErrorContains(t, code.Verify(), "further than")
		}
	}
	golay := golayCode()
	assert.NoError(t, golay.Verify())
	assert.InDelta(t, 1, float64(len(golay.Words))*BallShare(23, 3), 1e-9, "the balls do not overlap")
	_, err := GreedyCode(17, 1)
	assert.ErrorContains(t, err, "from 0 to 16")
}

func TestCoveringsCover(t *testing.T) {
	random := solver.Rand(2)
	for _, vars := range []int{0, 1, 5, 12, 13, 22, 23, 26} {
		cover := Cover(vars)
		centres := slices.Collect(cover.Centres())
		for range 100 {
			a := boolean.RandomAssignment(vars, random)
			require.True(t, slices.ContainsFunc(centres, func(c boolean.Assignment) bool { return len(c) == len(a) && a.Distance(c) <= cover.Radius() }))
		}
	}
}

// With three variables a vertex, 1.618^n does not hold for n vertices.
func TestColouringDoublesWithEachVertex(t *testing.T) {
	calls := func(n int) int64 {
		g := graph.NewUndirected(n, graph.Edge{U: n - 4, V: n - 2}, graph.Edge{U: n - 4, V: n - 1}, graph.Edge{U: n - 3, V: n - 1})
		for v := 1; v < n; v++ {
			g.AddEdge(v-1, v)
		}
		r, err := MonienSpeckenmeyer(t.Context(), Colouring(g), Options{})
		require.NoError(t, err)
		assert.Equal(t, solver.Unsat, r.Status)
		return r.Stats.Nodes
	}
	assert.EqualValues(t, 227_323, calls(16))
	assert.InDelta(t, 2, float64(calls(11))/float64(calls(10)), 0.01)
}

func TestColours(t *testing.T) {
	g := graph.NewUndirected(5)
	for v := range 5 {
		g.AddEdge(v, (v+1)%5)
	}
	colourings := map[[5]int]bool{}
	for model := range Colouring(g).Models(t.Context()) {
		colours := Colours(model)
		require.NoError(t, puzzle.Colouring{Graph: g, Colours: colours}.Verify())
		colourings[[5]int(colours)] = true
	}
	assert.Len(t, colourings, 1<<5-2, "the chromatic polynomial of a 5-cycle at 3")
}

func TestNeedleChance(t *testing.T) {
	for vars, want := range map[int]float64{10: 5.57e-2, 20: 3.11e-3, 30: 1.77e-4} {
		chance, _ := NeedleChance(vars)
		assert.InEpsilon(t, want, chance, 2e-3)
	}
	_, from := NeedleChance(20)
	assert.InEpsilon(t, 6.6e-6, from[20], 1e-2, "from 00...0")
	for vars := 3; vars <= 100; vars++ {
		chance, _ := NeedleChance(vars)
		assert.Greater(t, chance, provenChance(vars))
	}
}

func TestSchoeningSucceedsAsOftenAsComputed(t *testing.T) {
	const runs = 3000
	f, tries := Needle(7), int64(0)
	require.Len(t, slices.Collect(f.Models(t.Context())), 1)
	for seed := range uint64(runs) {
		r, err := Schoening(t.Context(), f, Options{Seed: seed})
		require.NoError(t, err)
		require.Equal(t, solver.Sat, r.Status)
		tries += r.Stats.Tries
	}
	chance, _ := NeedleChance(7)
	assert.InEpsilon(t, chance, runs/float64(tries), 0.05)
}

func TestAmplification(t *testing.T) {
	for _, p := range []float64{0.5, 1e-3, 1e-7} {
		assert.Less(t, math.Pow(1-p, float64(Options{}.tries(p))), 2.065e-9)
	}
	assert.InEpsilon(t, 2.06e-9, math.Pow(1-1e-7, float64(Options{}.tries(1e-7))), 1e-3)
	assert.Positive(t, Options{}.tries(0))
}

func TestWalkSATSolvesALargeFormula(t *testing.T) {
	f := boolean.Random(1000, 3900, 3, 1)
	r, err := WalkSAT(t.Context(), f, Options{})
	require.NoError(t, err)
	assert.NoError(t, f.Verify(r.Model))
}

func TestStoppedAndBadInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, solve := range slices.Concat(complete, randomised) {
		r, err := solve(ctx, boolean.Pigeonhole(4, 3), Options{})
		require.NoError(t, err)
		assert.Equal(t, solver.Unknown, r.Status)
		_, err = solve(t.Context(), boolean.Formula{Vars: -1}, Options{})
		assert.ErrorContains(t, err, "not -1")
	}
	_, err := Ball(ctx, Needle(3), boolean.Assignment{true, true, true}, 1, Options{})
	assert.ErrorContains(t, err, "need length 4")
	_, err = Ball(ctx, Needle(3), boolean.NewAssignment(3), -1, Options{})
	assert.ErrorContains(t, err, "negative")
}
