package drup_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/sat/cdcl"
	"github.com/cahier-go/cahier/lib/sat/drup"
	"github.com/cahier-go/cahier/lib/solver"
)

// follows is reverse unit propagation, straight from the definition.
func follows(f boolean.Formula, lemma boolean.Clause) bool {
	for _, l := range lemma {
		f.Add(-l)
	}
	for f = f.Normal(); !f.HasEmptyClause(); {
		unit := slices.IndexFunc(f.Clauses, func(c boolean.Clause) bool { return len(c) == 1 })
		if unit < 0 {
			return false
		}
		f = f.Assign(f.Clauses[unit][0])
	}
	return true
}

func valid(f boolean.Formula, proof drup.Proof) bool {
	f = f.Clone()
	for _, step := range proof {
		if !follows(f, step.Clause) {
			return false
		}
		f.Add(step.Clause...)
		if len(step.Clause) == 0 {
			return true
		}
	}
	return false
}

func TestAlteredProofs(t *testing.T) {
	random, rejected := solver.Rand(1), 0
	for seed := range uint64(12) {
		f := boolean.Random(20, 130, 3, seed)
		r, err := cdcl.Solve(t.Context(), f, cdcl.Options{Proof: true})
		require.NoError(t, err)
		require.NoError(t, drup.Verify(t.Context(), f, r.Proof))
		for i, step := range r.Proof {
			negated, shortened := slices.Clone(r.Proof), slices.Clone(r.Proof)
			if len(step.Clause) > 0 {
				j := random.IntN(len(step.Clause))
				negated[i].Clause = slices.Replace(slices.Clone(step.Clause), j, j+1, -step.Clause[j])
				shortened[i].Clause = slices.Delete(slices.Clone(step.Clause), j, j+1)
			}
			for _, altered := range []drup.Proof{negated, shortened, slices.Delete(slices.Clone(r.Proof), i, i+1)} {
				err := drup.Verify(t.Context(), f, altered)
				require.Equal(t, valid(f, altered), err == nil, "%v", altered)
				if err != nil {
					rejected++
				}
			}
		}
	}
	assert.Greater(t, rejected, 200)
}

func TestProofDoesNotFitASatisfiableFormula(t *testing.T) {
	f := boolean.Pigeonhole(5, 4)
	r, err := cdcl.Solve(t.Context(), f, cdcl.Options{Proof: true})
	require.NoError(t, err)
	for i := range f.Clauses { // without any one clause, the pigeons fit
		g := f.Clone()
		g.Clauses = slices.Delete(g.Clauses, i, i+1)
		assert.Error(t, drup.Verify(t.Context(), g, r.Proof))
	}
}

func TestMessages(t *testing.T) {
	f := boolean.MustParse("(a | b) & (a | !b) & (!a | b) & (!a | !b)")
	a, end := drup.Step{Clause: boolean.Clause{1}}, drup.Step{}
	deletion := drup.Step{Clause: boolean.Clause{2, 1}, Delete: true}
	assert.NoError(t, drup.Verify(t.Context(), f, drup.Proof{a, deletion, end}))
	for want, proof := range map[string]drup.Proof{
		"never reaches the empty clause":  {a},
		"step 1: (false) does not follow": {end},
		"step 2: (a) does not follow":     {deletion, a, end},
		"step 2 deletes (b ∨ a)":          {deletion, deletion},
		"not of the formula":              {{Clause: boolean.Clause{3}}},
	} {
		assert.ErrorContains(t, drup.Verify(t.Context(), f, proof), want)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, drup.Verify(ctx, f, drup.Proof{a, end}), context.Canceled)
	assert.Equal(t, "1 0\nd 2 1 0\n0\n", drup.Proof{a, deletion, end}.String())
}

func ExampleVerify() {
	f := boolean.MustParse("(a | b) & (a | !b) & (!a | b) & (!a | !b)")
	fmt.Println(drup.Verify(context.Background(), f, drup.Proof{{Clause: boolean.Clause{1}}, {}}))
	fmt.Println(drup.Verify(context.Background(), f, drup.Proof{{}}))
	// Output:
	// <nil>
	// step 1: (false) does not follow by unit propagation
}
