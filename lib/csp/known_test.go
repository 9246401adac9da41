package csp_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/puzzle"
	"github.com/cahier-go/cahier/lib/solver"
)

func solutions(t *testing.T, p *csp.Problem) []csp.Assignment {
	return sorted(must(csp.MAC(t.Context(), p, csp.Options{Find: csp.All, VarOrder: csp.SmallestDomain})).Solutions)
}

func TestQueensCounts(t *testing.T) {
	for i, want := range []int64{1, 0, 0, 2, 10, 4, 40, 92, 352, 724, 2680, 14200} {
		r := must(csp.ForwardCheck(t.Context(), csp.Queens(i+1), csp.Options{Find: csp.Count, VarOrder: csp.SmallestDomain}))
		assert.Equal(t, want, r.Count, "%d queens", i+1)
		assert.True(t, want == 0 || puzzle.Queens(r.Solution).Verify() == nil)
	}
}

func TestSmallQueens(t *testing.T) {
	nodes := func(search searcher, n int) int64 {
		return must(search(t.Context(), csp.Queens(n), csp.Options{})).Stats.Nodes
	}
	assert.Equal(t, []int64{18, 5, 26, 8}, []int64{nodes(csp.Backtrack, 3), nodes(csp.ForwardCheck, 3), nodes(csp.Backtrack, 4), nodes(csp.ForwardCheck, 4)})
	assert.Equal(t, solver.Unsat, must(csp.AC3(t.Context(), csp.Queens(3), csp.Options{})).Status)
	assert.Zero(t, must(csp.AC3(t.Context(), csp.Queens(4), csp.Options{})).Stats.Removals)
	assert.Equal(t, []csp.Assignment{{2, 4, 1, 3}, {3, 1, 4, 2}}, solutions(t, csp.Queens(4)))
}

func TestArcConsistencyOnSmallExamples(t *testing.T) {
	greater := csp.New()
	x := greater.Vars("x", 2, csp.Range(1, 4))
	greater.Less(x[1], x[0])
	colours := csp.New()
	colours.AllDifferent(colours.Var("A", csp.Names("r", "b", "v")), colours.Var("B", csp.Names("r", "v")), colours.Var("C", csp.Names("v")))
	for _, filter := range filters {
		assert.Equal(t, "unknown: x1 ∈ {2, 3, 4}, x2 ∈ {1, 2, 3}", must(filter(t.Context(), greater, csp.Options{})).String())
		assert.Equal(t, "sat: A ∈ {b}, B ∈ {r}, C ∈ {v}", must(filter(t.Context(), colours, csp.Options{})).String())
	}
	greater.Unary(x[0], func(a int) bool { return a%2 == 0 })
	assert.Equal(t, [][]int{{2, 4}, {1, 2, 3, 4}}, must(csp.NodeConsistency(t.Context(), greater, csp.Options{})).Domains.Lists())
}

func TestSchedule(t *testing.T) {
	s := puzzle.Schedule{Durations: []int{5, 1, 3, 4}, Before: [][2]int{{3, 4}}, Apart: [][2]int{{2, 3}}, LatestStart: 4}
	p := csp.Schedule(s)
	all := solutions(t, p)
	require.Len(t, all, 30)
	assert.Equal(t, []csp.Assignment{{0, 0, 1, 4}, {0, 3, 0, 3}, {0, 3, 0, 4}, {0, 4, 0, 3}, {0, 4, 0, 4}, {0, 4, 1, 4}}, all[:6])
	for _, starts := range product(csp.NewDomains(p).Lists()) {
		assert.Equal(t, p.Verify(starts) == nil, s.With(starts).Verify() == nil)
	}
	assert.Equal(t, [][]int{{0, 1, 2, 3, 4}, {0, 3, 4}, {0, 1}, {3, 4}}, must(csp.AC3(t.Context(), p, csp.Options{})).Domains.Lists())
	for x := range csp.Var(4) {
		p.Unary(x, func(start int) bool { return start >= 1 })
	}
	assert.Len(t, solutions(t, p), 4)
}

// forwardChecked returns the domains once the given variables have been assigned.
func forwardChecked(t *testing.T, p *csp.Problem, given map[csp.Var]int) *csp.Domains {
	for x, v := range given {
		p.Fix(x, v)
	}
	givenFirst := func(_ *csp.State, x csp.Var) float64 { return -float64(min(given[x], 1)) }
	_, d := must(csp.ForwardCheck(t.Context(), p, csp.Options{VarOrder: givenFirst, Trace: 1000})).At(len(given))
	return d
}

func TestMagicSquare(t *testing.T) {
	all := solutions(t, csp.MagicSquare(3))
	require.Len(t, all, 8)
	for _, a := range all {
		assert.NoError(t, puzzle.MagicSquare(a).Verify())
		assert.Equal(t, 5, a[4])
	}
	first := must(csp.Backtrack(t.Context(), csp.MagicSquare(3), csp.Options{VarOrder: csp.LargestDegree, Trace: 2})).Trace.Steps[1]
	assert.Equal(t, csp.Var(4), first.Var)

	p, q := csp.MagicSquare(3), csp.MagicSquare(3)
	assert.Equal(t, []int{2}, forwardChecked(t, p, map[csp.Var]int{0: 4, 1: 3, 2: 8, 3: 9}).List(6))
	assert.Equal(t, [][]int{{2}, {7}, {6}}, forwardChecked(t, q, map[csp.Var]int{0: 4, 1: 3, 2: 8, 4: 5}).Lists()[6:])
	assert.Equal(t, []csp.Assignment{{4, 3, 8, 9, 5, 1, 2, 7, 6}}, solutions(t, p))
	assert.Equal(t, solutions(t, p), solutions(t, q))
}

func TestSudoku(t *testing.T) {
	s := must(puzzle.ParseSudoku("53..7.... 6..195... .98....6. 8...6...3 4..8.3..1 7...2...6 .6....28. ...419..5 ....8..79"))
	f := must(csp.AC3(t.Context(), csp.Sudoku(s), csp.Options{}))
	assert.Equal(t, solver.Sat, f.Status)
	assert.Equal(t, strings.ReplaceAll("534678912 672195348 198342567 859761423 426853791 713924856 961537284 287419635 345286179", " ", ""),
		s.With(f.Domains.Assignment()).Line())

	const r1c3, r2c2, r2c3, r3c1 = 2, 10, 11, 18
	for v, want := range map[int][][]int{
		0: {{1, 2, 4}, {2, 4, 7}, {2, 4, 7}, {1, 2}},
		1: {{1}, {2, 4, 7}, {2, 4, 7}, {2}},
		2: {{2}, {4, 7}, {4, 7}, {1}},
		4: {{4}, {2, 7}, {2, 7}, {1, 2}},
	} {
		s.Clues[r1c3] = v
		p := csp.Sudoku(s)
		d := csp.NewDomains(p)
		for _, c := range p.Constraints() {
			for i, x := range c.Scope() {
				if s.Clues[c.Scope()[1-i]] != 0 {
					d.Revise(c, x)
				}
			}
		}
		assert.Equal(t, want, domainsOf(d.Lists(), []csp.Var{r1c3, r2c2, r2c3, r3c1}))
	}
}

func TestMarriage(t *testing.T) {
	m := puzzle.Marriage{
		Left: puzzle.Preferences{
			1: {{8}, {12, 10}}, 2: {{8, 11}, {12}}, 3: {{7}, {9}, {12}}, 4: {{12}, {9}}, 5: {{8}, {7}, {11}}, 6: {{12}, {10, 8}, {11}, {7}},
		},
		Right: puzzle.Preferences{
			7: {{5, 3}, {6}}, 8: {{2}, {5}, {1}, {6}}, 9: {{3, 4}}, 10: {{6}, {1}}, 11: {{5}, {2}, {6}}, 12: {{1}, {4, 6}, {2}, {3}},
		},
	}
	stable := func() (partners [][]int) {
		p := csp.Marriage(m)
		for _, a := range solutions(t, p) {
			assert.NoError(t, p.Picture(a).(puzzle.Marriage).Verify())
			partners = append(partners, a[:6])
		}
		return partners
	}
	want := [][]int{{10, 8, 7, 9, 11, 12}, {10, 11, 7, 9, 8, 12}, {12, 8, 7, 9, 11, 10}, {12, 11, 7, 9, 8, 10}}
	assert.Equal(t, want, stable())

	bijections := csp.Marriage(m).Only()
	bijections.AllDifferent(0, 1, 2, 3, 4, 5)
	for right := csp.Var(6); right < 12; right++ {
		bijections.Fix(right, bijections.Domain(right)[0])
	}
	assert.Len(t, solutions(t, bijections), 17)

	m.AllowSingles = true
	want = append(want, []int{10, 8, 9, 0, 7, 12}, []int{10, 8, 0, 9, 7, 12}, []int{12, 8, 9, 0, 7, 10}, []int{12, 8, 0, 9, 7, 10})
	assert.ElementsMatch(t, want, stable())
	for _, partners := range want { // none is strongly stable: some pair has one who gains and one who does not lose
		weaklyBlocked := false
		for i, l := range m.Left.People() {
			for _, r := range m.Right.People() {
				ofL, ofR := partners[i], slices.Index(partners, r)+1
				weaklyBlocked = weaklyBlocked || m.Acceptable(l, r) &&
					(m.Left.Prefers(l, r, ofL) && !m.Right.Prefers(r, ofR, l) || m.Right.Prefers(r, l, ofR) && !m.Left.Prefers(l, ofL, r))
			}
		}
		assert.True(t, weaklyBlocked, partners)
	}
}

func TestBothCrosswordModelsAgree(t *testing.T) {
	w := puzzle.NewCrossword("... .#. ..t", "ant are art eat ewe ink ski sun tea yak toast")
	var grids [2][]string
	for i, p := range []*csp.Problem{csp.CrosswordByLetter(w), csp.CrosswordByWord(w)} {
		for _, a := range solutions(t, p) {
			assert.NoError(t, p.Picture(a).(puzzle.Crossword).Verify())
			grids[i] = append(grids[i], p.Picture(a).String())
		}
	}
	assert.NotEmpty(t, grids[0])
	assert.ElementsMatch(t, grids[0], grids[1])
}

func TestAustralia(t *testing.T) {
	m := puzzle.Australia()
	assert.Empty(t, solutions(t, csp.MapColouring(m, 2)))
	assert.Len(t, solutions(t, csp.Colouring(m.Graph(), 3)), 18)
	assert.NoError(t, m.With(solutions(t, csp.MapColouring(m, 3))[0]).Verify())
}

func TestBackjumpingInheritsBlame(t *testing.T) {
	p := csp.New()
	x1, x2, x3 := p.Var("x1", csp.Range(0, 1)), p.Var("x2", csp.Values(1)), p.Var("x3", csp.Range(0, 1))
	p.NotEqual(x1, x3)
	p.NotEqual(x2, x3)
	assert.Equal(t, csp.Assignment{1, 1, 0}, must(csp.Backjump(t.Context(), p, csp.Options{})).Solution)
}

func TestConsistencyLevelsAreIndependent(t *testing.T) {
	clique := csp.New()
	clique.AllDifferent(clique.Vars("v", 4, csp.Range(1, 2))...)
	assert.True(t, must(csp.Consistent(t.Context(), clique, 4)).Holds)
	assert.Equal(t, 3, must(csp.StronglyConsistent(t.Context(), clique, 4)).Level)

	chain := csp.New()
	v := chain.Vars("v", 3, csp.Range(0, 1))
	chain.Equal(v[0], v[1])
	chain.Equal(v[1], v[2])
	assert.Equal(t, "not 3-consistent: v1 = 0, v3 = 1 leaves no value for v2", must(csp.StronglyConsistent(t.Context(), chain, 3)).String())
}

// The full-size instances of Dürr's table that a test has time for.
func TestLargeRandomProblems(t *testing.T) {
	status := func(c, tightness float64) solver.Status {
		return must(csp.ForwardCheck(t.Context(), csp.Random(100, 10, c, tightness, 1), csp.Options{VarOrder: csp.SmallestDomainThenDegree})).Status
	}
	for _, c := range []float64{0.1, 0.3, 0.6, 1} {
		for _, tightness := range []float64{0.1, 0.3, 0.6} {
			if c > 0.1 || tightness < 0.6 {
				assert.Equal(t, solver.Unsat, status(c, tightness))
			}
		}
	}
	assert.Equal(t, solver.Sat, status(0.1, 0.9))
	assert.Equal(t, solver.Sat, status(0.3, 0.9))
}

func TestMistakesAreErrors(t *testing.T) {
	build := func(mistake func(p *csp.Problem, x csp.Var)) *csp.Problem {
		p := csp.New()
		mistake(p, p.Var("x", csp.Names("red")))
		return p
	}
	for want, p := range map[string]*csp.Problem{
		"is nil; make one":        nil,
		"another problem":         build(func(p *csp.Problem, x csp.Var) { p.NotEqual(x, 5) }),
		"has no variables":        build(func(p *csp.Problem, _ csp.Var) { p.Sum(nil, 0) }),
		"function of constraint":  build(func(p *csp.Problem, x csp.Var) { p.Unary(x, nil) }),
		"2 values for 1 variable": build(func(p *csp.Problem, x csp.Var) { p.Table([]csp.Var{x}, [][]int{{1, 2}}) }),
		"unknown name":            build(func(p *csp.Problem, x csp.Var) { p.Fix(x, p.Value("Red")) }),
		"package model":           build(func(p *csp.Problem, _ csp.Var) { p.Var("y", csp.Range(math.MinInt, math.MaxInt)) }),
		"number of queens":        csp.Queens(-1),
		"probabilities":           csp.Random(3, 3, math.NaN(), 0, 0),
		"not 0":                   csp.Sudoku(puzzle.Sudoku{}),
		"does not exist":          csp.Schedule(puzzle.Schedule{Durations: []int{1}, Before: [][2]int{{0, 1}}}),
	} {
		for _, search := range searches {
			_, err := search(t.Context(), p, csp.Options{})
			assert.ErrorContains(t, err, want)
		}
		_, err := csp.AC3(t.Context(), p, csp.Options{})
		assert.ErrorContains(t, err, want)
	}
	_, err := csp.AC4(t.Context(), csp.MagicSquare(6), csp.Options{})
	assert.ErrorContains(t, err, "use AC-3")
	_, err = csp.PathConsistency(t.Context(), csp.MagicSquare(3), csp.Options{})
	assert.ErrorContains(t, err, "use the Dual")
}

func TestEdgeCases(t *testing.T) {
	empty, wide := csp.New(), csp.New()
	empty.Var("x", csp.Range(1, 0))
	wide.Sum(wide.Vars("x", 2, csp.Values(math.MaxInt)), -2)
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	for name, search := range searches {
		assert.EqualValues(t, 1, must(search(t.Context(), csp.New(), csp.Options{Find: csp.Count})).Count, name)
		assert.Equal(t, solver.Unsat, must(search(t.Context(), empty, csp.Options{})).Status, name)
		assert.Equal(t, solver.Unsat, must(search(t.Context(), wide, csp.Options{})).Status, name)
		assert.Equal(t, solver.Unknown, must(search(stopped, csp.MagicSquare(3), csp.Options{})).Status, name)
		limited := must(search(t.Context(), csp.Queens(5), csp.Options{Find: csp.All, MaxSolutions: 3}))
		assert.Len(t, limited.Solutions, 3, name)
		assert.False(t, limited.Complete, name)
	}
}
