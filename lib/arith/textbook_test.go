package arith_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/arith"
	"github.com/cahier-go/cahier/lib/solver"
)

// simplex solves a conjunction, and checks the certificate of either answer.
func simplex(t *testing.T, text string) arith.SimplexResult {
	t.Helper()
	p := arith.MustParse(text)
	r, err := arith.Simplex(t.Context(), p, arith.Options{Trace: 10})
	require.NoError(t, err)
	if r.Status == solver.Sat {
		require.NoError(t, p.Verify(r.Solution), text)
	} else {
		require.NoError(t, r.Explanation.Verify(p), text)
		require.Error(t, r.Explanation[1:].Verify(p), text)
	}
	return r
}

func TestTheOriginNeedsNoPivot(t *testing.T) {
	r := simplex(t, "3x1 + 2x2 <= 5x3 ∧ 2x1 - 2x2 = 0")
	assert.Equal(t, "x1 = 0, x2 = 0, x3 = 0", r.Solution.String())
	assert.Zero(t, r.Stats.Pivots)
}

func TestTheTwoPivotsOfTheRunningExample(t *testing.T) {
	r := simplex(t, "x + y >= 2, 2x - y >= 0, -x + 2y >= 1")
	require.Len(t, r.Trace.Steps, 2)
	describe := func(t *arith.Tableau) string { return fmt.Sprint(t.Basic, t.NonBasic, t.Rows, t.Values) }
	first, second := r.Trace.Steps[0], r.Trace.Steps[1]
	assert.Equal(t, []string{"x", "y", "s1", "s2", "s3"}, r.Final.Names)
	assert.Equal(t, "[2 3 4] [0 1] [[1 1] [2 -1] [-1 2]] [0 0 0 0 0]", describe(first.Before))
	assert.Equal(t, "0 0 2", fmt.Sprint(first.Row, first.Column, first.Theta))
	assert.Equal(t, "[0 3 4] [2 1] [[1 -1] [2 -3] [-1 3]] [2 0 2 4 -2]", describe(second.Before))
	assert.Equal(t, "2 1 1", fmt.Sprint(second.Row, second.Column, second.Theta))
	assert.Equal(t, "[0 3 1] [2 4] [[2/3 -1/3] [1 -1] [1/3 1/3]] [1 1 2 1 1]", describe(r.Final))
}

func TestTrapsOfTheGeneralForm(t *testing.T) {
	for text, want := range map[string]solver.Status{
		"x < 0, x > 0": solver.Unsat,
		"0 < x < 1/1000000000000000000000000000000": solver.Sat,
		"x >= 1":                   solver.Sat,
		"x + y >= 2, x + y <= 1":   solver.Unsat,
		"x + y >= 2, -2x -2y > -4": solver.Unsat,
		"x - x > 0":                solver.Unsat,
		"not x <= 1, false":        solver.Unsat,
		"s1 + x = 1, s1 > x":       solver.Sat,
		"":                         solver.Sat,
	} {
		assert.Equal(t, want, simplex(t, text).Status, text)
	}
	assert.Len(t, simplex(t, "x + y >= 2, x + y <= 1, x >= 1").Final.Rows, 1, "one shared additional variable")
}

func branch(t *testing.T, text string, opts arith.Options) arith.BranchResult {
	t.Helper()
	p := arith.MustParse(text)
	r, err := arith.BranchAndBound(t.Context(), p, opts)
	require.NoError(t, err)
	if r.Status == solver.Sat {
		require.NoError(t, p.Verify(r.Solution), text)
	}
	return r
}

func TestWhereBranchAndBoundDiverges(t *testing.T) {
	bare := arith.Options{NoGCD: true, NoCuts: true, DepthFirst: true, MaxNodes: 300, Trace: 3}
	withGCD := arith.Options{NoCuts: true, MaxNodes: 300}
	for _, c := range []struct {
		text                string
		bare, withGCD, full solver.Status
	}{
		{"2x - 2y = 1", solver.Unknown, solver.Unsat, solver.Unsat},
		{"1 <= 3x - 3y <= 2", solver.Unknown, solver.Unsat, solver.Unsat},
		{"x = 2y, x = 2z + 1", solver.Unknown, solver.Unknown, solver.Unsat},
		{"2x + 3y - 2z = 1", solver.Unknown, solver.Sat, solver.Sat},
	} {
		text := "int x, y, z\n" + c.text
		assert.Equal(t, c.bare, branch(t, text, bare).Status, text)
		assert.Equal(t, c.withGCD, branch(t, text, withGCD).Status, text)
		assert.Equal(t, c.full, branch(t, text, arith.Options{}).Status, text)
		tuned, err := arith.Solve(t.Context(), arith.MustParse(text), arith.Options{})
		require.NoError(t, err)
		assert.Equal(t, c.full, tuned.Status, text)
	}
	var points []string
	for _, node := range branch(t, "int x, y; 2x - 2y = 1", bare).Trace.Steps {
		points = append(points, fmt.Sprint(node.Point))
	}
	assert.Equal(t, []string{"[1/2 0]", "[0 -1/2]", "[-1/2 -1]"}, points)
	assert.NoError(t, arith.MustParse("int x, y, z; 2x + 3y - 2z = 1").Verify(
		arith.Solution{Values: []arith.Number{arith.Whole(-1), arith.Whole(1), {}}}))
}

func randomAtom(random *rand.Rand) string {
	k := func() int { return random.IntN(13) - 6 }
	return fmt.Sprintf("%dx + %dy + %dz %s %d/2", k(), k(), k()*random.IntN(2), []string{"<", "<=", "<=", "=", ">=", ">=", ">"}[random.IntN(7)], 2*k()+k()/5)
}

func TestSimplexAgreesWithTheTunedEngine(t *testing.T) {
	random, seen := solver.Rand(2), map[solver.Status]int{}
	for range 1000 {
		var lines []string
		for range 2 + random.IntN(8) {
			lines = append(lines, randomAtom(random))
		}
		r := simplex(t, strings.Join(lines, "\n"))
		tuned, err := arith.Solve(t.Context(), r.Problem, arith.Options{})
		require.NoError(t, err)
		require.Equal(t, r.Status, tuned.Status, lines)
		seen[r.Status]++
	}
	assert.Greater(t, min(seen[solver.Sat], seen[solver.Unsat]), 200)
}

func TestIntegerSolversAgreeWithBruteForce(t *testing.T) {
	random, seen, cuts := solver.Rand(3), map[solver.Status]int{}, int64(0)
	for round := range 600 {
		text := "int x, y, z; -2 <= x <= 2; -2 <= y <= 2; -2 <= z <= 2"
		for range 1 + random.IntN(4) {
			text += "\n" + randomAtom(random)
		}
		p, want := arith.MustParse(text), solver.Unsat
		r := branch(t, text, arith.Options{NoGCD: round&1 > 0, NoCuts: round%5 == 0, DepthFirst: round&2 > 0, Trace: 1000})
		for code := range 125 {
			point := []arith.Number{arith.Whole(code%5 - 2), arith.Whole(code/5%5 - 2), arith.Whole(code/25 - 2)}
			if p.Verify(arith.Solution{Values: point}) != nil {
				continue
			}
			want = solver.Sat
			// No cut may lose a solution that satisfies the path down to it.
			inside := make([]bool, len(r.Trace.Steps))
			for i, node := range r.Trace.Steps {
				inside[i] = i == 0 || inside[node.Parent] && node.Added.Holds(point)
				require.False(t, node.IsCut && inside[node.Parent] && !inside[i], text)
			}
		}
		require.Equal(t, want, r.Status, text)
		for _, solve := range []func(context.Context, *arith.Problem, arith.Options) (arith.Result, error){arith.Lazy, arith.Solve} {
			got, err := solve(t.Context(), p, arith.Options{})
			require.NoError(t, err)
			require.Equal(t, want, got.Status, text)
		}
		require.False(t, slices.ContainsFunc(r.Trace.Steps, func(n arith.Node) bool {
			return n.IsCut && n.Added.Holds(r.Trace.Steps[n.Parent].Point)
		}), "a cut must remove the point: %s", text)
		seen[want]++
		cuts += r.Stats.Cuts
	}
	assert.Greater(t, min(seen[solver.Sat], seen[solver.Unsat], int(cuts)), 100)
}

func TestTheWrongMethodIsAnError(t *testing.T) {
	_, err := arith.Simplex(t.Context(), arith.MustParse("x > 1 or x < 0"), arith.Options{})
	assert.ErrorContains(t, err, "use arith.Solve")
	_, err = arith.Simplex(t.Context(), arith.MustParse("int x; x > 1"), arith.Options{})
	assert.ErrorContains(t, err, "use arith.BranchAndBound")
	var large strings.Builder
	for i := range 2100 {
		fmt.Fprintf(&large, "x%d > 0\n", i)
	}
	_, err = arith.Lazy(t.Context(), arith.MustParse(large.String()), arith.Options{})
	assert.ErrorContains(t, err, "too large for the textbook methods")
	_, err = arith.Solve(t.Context(), nil, arith.Options{})
	assert.ErrorContains(t, err, "arith.Parse")
}

func TestAnEndedContextGivesUnknown(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := arith.MustParse("x + y >= 2, x - y >= 1")
	a, _ := arith.Simplex(ctx, p, arith.Options{})
	b, _ := arith.BranchAndBound(ctx, p, arith.Options{})
	c, _ := arith.Lazy(ctx, p, arith.Options{})
	d, err := arith.Solve(ctx, p, arith.Options{})
	require.NoError(t, err)
	assert.Equal(t, [4]solver.Status{}, [4]solver.Status{a.Status, b.Status, c.Status, d.Status})
}
