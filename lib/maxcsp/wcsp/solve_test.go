package wcsp

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/countdown"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

// randomWCSP writes a file with functions of arity 0 to 4. Some are hard, some
// make one variable follow from another, and some instances fall into parts.
func randomWCSP(rng *rand.Rand, n, smallest, largest int) string {
	functions, top, parts := n+rng.IntN(3*n), []int{30, 200, 100_000}[rng.IntN(3)], 1+rng.IntN(3)
	var b strings.Builder
	fmt.Fprintln(&b, "random", n, largest, functions, top)
	sizes := make([]int, n)
	for x := range sizes {
		sizes[x] = largest - rng.IntN(largest-smallest+1)*rng.IntN(2)
		fmt.Fprint(&b, sizes[x], " ")
	}
	cost := func() int { return []int{0, 0, 1, 1, 2, 5, rng.IntN(20), top * (rng.IntN(5) / 4)}[rng.IntN(8)] }
	for range functions {
		part := rng.IntN(parts)
		scope := slices.DeleteFunc(rng.Perm(n), func(x int) bool { return x%parts != part })
		scope = scope[:min(len(scope), 36/largest, []int{0, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 4}[rng.IntN(14)])]
		tuples, fallback := []string{""}, cost()
		for _, x := range scope {
			var longer []string
			for _, t := range tuples {
				for v := range sizes[x] {
					longer = append(longer, fmt.Sprint(t, v, " "))
				}
			}
			tuples = longer
		}
		kept := slices.DeleteFunc(slices.Clone(tuples), func(string) bool { return rng.IntN(4) == 0 || len(scope) == 0 })
		if len(scope) == 2 && rng.IntN(12) == 0 {
			kept, fallback = nil, top
			for row := range slices.Chunk(tuples, sizes[scope[1]]) {
				kept = append(kept, row[rng.IntN(len(row))])
			}
		}
		fmt.Fprintln(&b, "\n", len(scope), strings.Trim(fmt.Sprint(scope), "[]"), fallback, len(kept))
		for _, t := range kept {
			fmt.Fprintln(&b, t, cost())
		}
	}
	return b.String()
}

func randomWCNF(rng *rand.Rand, n int, header bool) string {
	var b strings.Builder
	clauses, hard := n*(2+rng.IntN(5)), "h"
	if header {
		hard = "100000"
		fmt.Fprintln(&b, "p wcnf", n, clauses, hard)
	}
	for range clauses {
		if rng.IntN(6) == 0 {
			b.WriteString(hard)
		} else {
			fmt.Fprint(&b, 1+rng.IntN(20))
		}
		for _, x := range rng.Perm(n)[:[]int{1, 2, 2, 2, 3, 3, 3, 5}[rng.IntN(8)]] {
			fmt.Fprint(&b, " ", (x+1)*(1-2*rng.IntN(2)))
		}
		b.WriteString(" 0\n")
	}
	return b.String()
}

func parse(t testing.TB, body string) *Network {
	read := ReadWCNF
	if strings.HasPrefix(body, "random") {
		read = ReadWCSP
	}
	n, err := read(textin.FromString(body))
	require.NoError(t, err)
	return n
}

func bruteForce(n *Network, prefix []int) int64 {
	if len(prefix) == len(n.Sizes) {
		return n.Cost(prefix)
	}
	least := n.Top
	for v := range n.Sizes[len(prefix)] {
		least = min(least, bruteForce(n, append(prefix, v)))
	}
	return least
}

func requireOptimum(t *testing.T, n *Network, want int64, body string) {
	r, err := solve(t.Context(), n, Options{}, int64(len(body)%2*1000)) // annealing from the start, or soon after
	require.NoError(t, err)
	if want == n.Top {
		require.Equal(t, solver.Infeasible, r.Status, body)
		return
	}
	require.Equal(t, solver.Optimal, r.Status, body)
	require.Equal(t, []int64{want, want}, []int64{r.Cost, n.Cost(r.Solution)}, body)
	require.LessOrEqual(t, r.RootBound, want)
	require.NoError(t, r.Verify())
}

func TestAgainstBruteForce(t *testing.T) {
	rng := solver.Rand(1)
	for round := range 1500 {
		body := randomWCSP(rng, 1+rng.IntN(7), 1, 3)
		if round%3 == 0 {
			body = randomWCNF(rng, 5+rng.IntN(5), round%2 == 0)
		}
		n := parse(t, body)
		requireOptimum(t, n, bruteForce(n, nil), body)
	}
}

func TestAgainstToulbar2(t *testing.T) {
	rng, solved := solver.Rand(2), 0
	for round := range 120 {
		name, body := "random.wcsp", randomWCSP(rng, 10+rng.IntN(30), 2, 4) // toulbar2 1.1.1 crashes on some domains of one value
		switch round % 4 {
		case 0:
			name, body = "random.wcnf", randomWCNF(rng, 20+rng.IntN(30), true)
		case 1:
			body = randomWCSP(rng, 8, 2, 12) // large enough for domains to be halved
		}
		path := filepath.Join(t.TempDir(), name)
		require.NoError(t, os.WriteFile(path, []byte(body), 0o600))
		out, err := exec.CommandContext(t.Context(), "toulbar2", path).Output()
		require.NoError(t, err, "scripts/test installs toulbar2")
		n := parse(t, body)
		want := n.Top
		if match := regexp.MustCompile(`Optimum: (\d+)`).FindSubmatch(out); match != nil {
			want, _ = strconv.ParseInt(string(match[1]), 10, 64)
			solved++
		} else {
			require.Contains(t, string(out), "No solution")
		}
		requireOptimum(t, n, want, body)
	}
	assert.Greater(t, solved, 40)
}

func TestPropagationReachesEDAC(t *testing.T) {
	rng, checked := solver.Rand(3), 0
	for range 300 {
		s := &search{}
		s.watch = solver.NewWatch(t.Context(), nil)
		s.load(parse(t, randomWCSP(rng, 25, 1, 4)))
		for alive := s.propagate(); alive && s.components() != nil; checked++ {
			for _, x := range s.scope {
				require.True(t, slices.ContainsFunc(x.domain(), x.isFree), "existential")
				for _, a := range x.domain() {
					require.Less(t, s.floor+x.unary[a], s.limit)
					require.GreaterOrEqual(t, x.unary[a], int64(0))
					for _, c := range x.links() {
						require.True(t, c.y.gone != 0 || c.least(a) == 0, "arc")
						require.True(t, c.y.gone != 0 || c.y.id < x.id || c.leastFull(a) == 0, "directional")
					}
				}
			}
			x := s.choose()
			alive = s.try(x, func(a int32) bool { return a != x.support })
		}
	}
	assert.Greater(t, checked, 500)
}

func TestAnnealerPricesMovesAndFindsGoodSolutions(t *testing.T) {
	rng, optimal := solver.Rand(6), 0
	for seed := range uint64(50) {
		body := strings.ReplaceAll(randomWCNF(rng, 12, false), "h", "30") + "40 1 2 3 4 5 6 7 8 9 0" // too wide for a table
		n := parse(t, body)
		a := newAnnealer(n, seed)
		for range 100 {
			x, v := a.propose()
			before, rise := n.Cost(a.values), a.rise(x, v)
			a.move(x, v)
			require.Equal(t, float64(n.Cost(a.values)-before), rise)
		}
		exact, _ := Solve(t.Context(), n, Options{})
		if _, cost := a.run(nil, 50_000, solver.NewWatch(t.Context(), nil)); cost == exact.Cost {
			optimal++
		}
	}
	assert.Greater(t, optimal, 40)
}

func TestHugeCosts(t *testing.T) {
	rng := solver.Rand(4)
	for range 300 {
		body := randomWCSP(rng, 6, 1, 3)
		n := parse(t, body)
		scale := MaxCost / n.Ceiling()
		grow := func(cost int64) int64 {
			if cost >= n.Top {
				return 1<<63 - 1
			}
			return cost * scale
		}
		for i, f := range n.Functions {
			n.Functions[i].Default = grow(f.Default)
			for j, tuple := range f.Tuples {
				f.Tuples[j].Cost = grow(tuple.Cost)
			}
		}
		n.Top = MaxCost
		requireOptimum(t, n, bruteForce(n, nil), body)
	}
}

func TestStoppingAtAnyMomentIsSound(t *testing.T) {
	rng, seen := solver.Rand(5), map[solver.Status]int{}
	for range 400 {
		n := parse(t, randomWCSP(rng, 40, 1, 4))
		full, _ := Solve(t.Context(), n, Options{})
		r, err := Solve(countdown.Context(t.Context(), rng.IntN(40)), n, Options{})
		require.NoError(t, err)
		seen[r.Status]++
		if r.Status.Solved() {
			require.Equal(t, n.Cost(r.Solution), r.Cost)
		}
		if r.Status == solver.Optimal || r.Status == solver.Infeasible {
			require.Equal(t, []any{full.Status, full.Cost}, []any{r.Status, r.Cost})
		}
	}
	assert.Positive(t, seen[solver.Unknown])
}

func TestInvalidNetworks(t *testing.T) {
	with := func(f Function) *Network { return &Network{Sizes: []int{2, 2}, Top: 9, Functions: []Function{f}} }
	var diagonal []Tuple
	for v := range 1 << 15 {
		diagonal = append(diagonal, Tuple{[]int{v, v}, 1})
	}
	for cause, n := range map[string]*Network{
		"Top":          {},
		"0 values":     {Sizes: []int{0}, Top: 1},
		"repeated":     with(Function{Scope: []int{1, 1}}),
		"negative":     with(Function{Default: -1}),
		"no value 2":   with(Function{Scope: []int{0}, Tuples: []Tuple{{[]int{2}, 1}}}),
		"out of order": with(Function{Scope: []int{0}, Tuples: []Tuple{{[]int{1}, 1}, {[]int{0}, 1}}}),
		"entries":      {Sizes: []int{1 << 15, 1 << 15}, Top: 9, Functions: []Function{{Scope: []int{0, 1}, Tuples: diagonal}}},
	} {
		_, err := Solve(t.Context(), n, Options{})
		assert.ErrorContains(t, err, cause)
	}
}
