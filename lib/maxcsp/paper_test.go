package maxcsp

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/graph"
)

// These tests hold the values of the paper's examples, and an instance for each
// place where its procedures, taken to the letter, go wrong.

func exampleOne() Problem {
	p := csp.New()
	x := p.Vars("x", 4, csp.Range(0, 3))
	for _, pair := range [][2]int{{1, 2}, {2, 3}, {3, 1}, {3, 4}, {4, 2}} {
		p.Less(x[pair[0]-1], x[pair[1]-1])
	}
	return Soften(p)
}

func cycleOfThree() Problem {
	p := csp.New()
	x := p.Vars("x", 3, csp.Range(1, 3))
	for i := range x {
		p.Less(x[i], x[(i+1)%3])
	}
	return Soften(p)
}

func collected(t *testing.T, p Problem, family Family) Collection {
	return must(Collect(t.Context(), p, Options{Family: family}))
}

func lightestHit(t *testing.T, c Collection) int64 { return must(c.HittingSet(t.Context())).Weight }

func TestExampleOne(t *testing.T) {
	p := exampleOne()
	var minimal []Set
	for mask := range 32 { // a subset comes before its supersets
		set := slices.DeleteFunc(Set{0, 1, 2, 3, 4}, func(c int) bool { return mask>>c&1 == 0 })
		if optimum(Soften(only(p.CSP, set))) > 0 && !slices.ContainsFunc(minimal, func(s Set) bool { return shared(s, set) == len(s) }) {
			minimal = append(minimal, set)
		}
	}
	assert.Equal(t, []Set{{0, 1, 2}, {1, 3, 4}}, minimal)

	least, best := bruteForce(p, csp.NewDomains(p.CSP).Lists())
	assert.Equal(t, int64(1), least)
	assert.Len(t, best, 6)
	assert.Contains(t, best, csp.Assignment{1, 2, 0, 1})
	for _, a := range best {
		assert.Equal(t, Set{1}, p.Violated(a))
	}

	both := collected(t, p, SharedTwice)
	assert.Equal(t, minimal, both.Sets)
	assert.Equal(t, []int64{1, 1, 1}, []int64{must(collected(t, p, Disjoint).CountBound()), must(both.EdgeCoverBound()), must(both.DegreeBound())})
}

func TestCycleEscapesDAC(t *testing.T) {
	p := cycleOfThree()
	assert.Equal(t, int64(1), optimum(p))
	for opts, bound := range map[Options]int64{{Family: NoSets, DAC: true}: 0, {}: 1, {DAC: true}: 1} {
		assert.Equal(t, bound, must(BranchAndBound(t.Context(), p, opts)).RootBound)
	}
}

func TestASupportMustSatisfyTheConstraint(t *testing.T) {
	p := csp.New()
	p.Less(p.Var("x", csp.Values(0)), p.Var("y", csp.Values(0)))
	assert.Equal(t, Set{0}, must(MinimalConflict(t.Context(), p, Options{})).Set)
	assert.Equal(t, []Set{{0}}, collected(t, Soften(p), Unary).Sets, "a conflict of one is extracted once")
}

func TestSharedTwiceMustLeaveSomethingOut(t *testing.T) {
	f := newFilter(t.Context(), exampleOne().CSP)
	var sets []Set
	for set := f.minimalConflict(f.all(), nil); set != nil; set = f.minimalConflict(inFewer(2, sets, f.all()), nil) {
		sets = append(sets, set)
	}
	assert.Equal(t, []Set{{0, 1, 2}, {0, 1, 2}}, sets)
}

func TestUnaryIntersectionsAreGreedy(t *testing.T) {
	assert.Len(t, collected(t, cycleOfThree(), Unary).Sets, 1, "the last constraint takes part")
	p := exampleOne()
	assert.Len(t, collected(t, p, Unary).Sets, 1)
	assert.Len(t, collected(t, Soften(only(p.CSP, Set{1, 0, 2, 3, 4})), Unary).Sets, 2)
}

func TestExtractionLeavesItsInputAlone(t *testing.T) {
	f := newFilter(t.Context(), exampleOne().CSP)
	order, before := Set{4, 3, 2, 1, 0}, f.domains.Lists()
	assert.Equal(t, Set{1, 3, 4}, f.minimalConflict(order, nil))
	assert.Equal(t, Set{4, 3, 2, 1, 0}, order)
	assert.Equal(t, before, f.domains.Lists())
	assert.Nil(t, f.minimalConflict(nil, nil))
}

func TestCountsAfterShrinking(t *testing.T) {
	const a, b, c, d = 0, 1, 2, 3
	p := csp.New()
	x, y, z := p.Var("x", csp.Range(0, 1)), p.Var("y", csp.Range(0, 1)), p.Var("z", csp.Range(0, 1))
	p.Fix(x, 0)
	p.Equal(x, y)
	p.Binary(y, z, func(y, z int) bool { return y == 1 && z == 1 })
	p.Fix(y, 1)
	f := newFilter(t.Context(), p)
	f.domains.Fix(z, 0)
	parent := []Set{{a, b, c}, {a, b, d}}
	assert.Equal(t, degreeTable{1, 1, 1, 1}, degrees(f.inherit(parent, f.all())))
	assert.Equal(t, []Set{{a, b, c}, {a, b, d}}, parent)

	assert.Equal(t, degreeTable{0, 0, 1}, degrees(f.inherit([]Set{{a, c}}, f.all())))

	// With a constraint in three sets, the edge cover would claim too much.
	star := Collection{Sets: []Set{{a, b}, {a, c}, {a, d}}}
	assert.Equal(t, []int64{2, 1}, []int64{star.edgeCover(), lightestHit(t, star)})
	_, err := star.EdgeCoverBound()
	assert.ErrorContains(t, err, "in 3 sets")
}

func TestEdgeCoverNeedsAMaximumMatchingInAGeneralGraph(t *testing.T) {
	p := csp.New()
	x := p.Var("x", csp.Range(0, 2))
	for v := range 3 {
		p.Fix(x, v)
	}
	triangle := must(collected(t, Soften(p), SharedTwice).Cover())
	assert.Equal(t, 3, triangle.Graph.NumEdges())
	assert.Equal(t, []int64{2, 2}, []int64{triangle.Bound, optimum(Soften(p))})

	// The middle edge alone is a maximal matching, and would give 4 − 1 = 3.
	path := must(Collection{Sets: []Set{{0, 1}, {1, 2}, {2, 3}, {3, 4}}}.Cover())
	assert.Equal(t, []graph.Edge{{U: 0, V: 1}, {U: 2, V: 3}}, path.Matching)
	assert.Equal(t, []int64{2, 2}, []int64{path.Bound, lightestHit(t, path.Collection)})
}

func TestDegreeBoundIsNotExact(t *testing.T) {
	c := Collection{Sets: []Set{{0, 1}, {0, 2}, {1, 3}, {4}}}
	require.NoError(t, c.Verify(Unary))
	assert.Equal(t, []int64{2, 3}, []int64{must(c.DegreeBound()), lightestHit(t, c)})
}

func TestWeightsNeedAWeightedMatching(t *testing.T) {
	model := csp.New()
	x, y := model.Var("x", csp.Range(0, 1)), model.Var("y", csp.Range(0, 1))
	model.Fix(x, 0)
	model.NotEqual(x, y)
	model.Fix(y, 0)
	model.Fix(x, 1)
	model.Fix(y, 1)
	const p, q, r, s, u = 0, 1, 2, 3, 4
	problem := Soften(model, 1, 1, 1, 10, 10)
	c := Collection{problem, []Set{{p, s}, {q, s, u}, {r, u}}}
	for _, set := range c.Sets {
		requireMinimal(t, model, set, nil)
	}
	cover := must(Collection{Sets: c.Sets}.EdgeCoverBound())
	leastPair := min(problem.Weight(s), c.lightest(c.Sets[0])+c.lightest(c.Sets[1]))
	assert.Equal(t, int64(4), cover*leastPair)
	assert.Equal(t, []int64{3, 3}, []int64{optimum(problem), must(c.EdgeCoverBound())})
}
