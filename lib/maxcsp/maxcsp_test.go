package maxcsp

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/solver"
)

// randomProblem mixes tables of arity 1 to 3 with precedences and differences.
func randomProblem(rng *rand.Rand) Problem {
	p := Problem{CSP: csp.New()}
	size := 2 + rng.IntN(2)
	vars := p.CSP.Vars("x", 3+rng.IntN(3), csp.Range(1, size))
	for range 3 + rng.IntN(10) {
		var scope []csp.Var
		for _, i := range rng.Perm(len(vars))[:3] {
			scope = append(scope, vars[i])
		}
		switch kind := rng.IntN(8); kind {
		case 0, 1, 2:
			p.CSP.Less(scope[0], scope[1])
		case 3:
			p.CSP.NotEqual(scope[0], scope[1])
		default:
			scope = scope[:[]int{1, 2, 2, 3}[kind-4]]
			tuples := make([][]int, rng.IntN(3*len(scope)))
			for i := range tuples {
				for range scope {
					tuples[i] = append(tuples[i], 1+rng.IntN(size))
				}
			}
			p.CSP.Table(scope, tuples)
		}
	}
	if rng.IntN(2) == 0 {
		for range p.CSP.Constraints() {
			p.Weights = append(p.Weights, []int64{0, 1, 1, 2, 3, 5, 10, Hard}[rng.IntN(8)])
		}
	}
	return p
}

// bruteForce returns the least cost within some domains, and who has it.
func bruteForce(p Problem, domains [][]int) (least int64, best []csp.Assignment) {
	least = Hard
	var extend func(a csp.Assignment)
	extend = func(a csp.Assignment) {
		if len(a) < len(domains) {
			for _, v := range domains[len(a)] {
				extend(append(a, v))
			}
		} else if cost := p.Cost(a); cost < least {
			least, best = cost, []csp.Assignment{slices.Clone(a)}
		} else if cost == least {
			best = append(best, slices.Clone(a))
		}
	}
	extend(nil)
	return least, best
}

func optimum(p Problem) int64 {
	least, _ := bruteForce(p, csp.NewDomains(p.CSP).Lists())
	return least
}

func only(p *csp.Problem, set Set) *csp.Problem {
	var constraints []*csp.Constraint
	for _, c := range set {
		constraints = append(constraints, p.Constraints()[c])
	}
	return p.Only(constraints...)
}

// arcInconsistent asks package csp, which has its own propagation.
func arcInconsistent(t *testing.T, p *csp.Problem, set Set, domains [][]int) bool {
	part := only(p, set)
	for x, values := range domains {
		part.Unary(csp.Var(x), func(v int) bool { return slices.Contains(values, v) })
	}
	filtered, err := csp.AC3(t.Context(), part, csp.Options{})
	require.NoError(t, err)
	return filtered.Status == solver.Unsat
}

func requireMinimal(t *testing.T, p *csp.Problem, set Set, domains [][]int) {
	require.True(t, arcInconsistent(t, p, set, domains))
	for i := range set {
		require.False(t, arcInconsistent(t, p, slices.Concat(set[:i], set[i+1:]), domains))
	}
}

func variants() (all []Options) {
	for family := range NoSets + 1 {
		all = append(all, Options{Family: family}, Options{Family: family, DAC: true})
	}
	return append(all, Options{Family: Unary, HittingSet: true}, Options{Family: SharedTwice, FromScratch: true})
}

func TestEveryNodeOfEveryVariant(t *testing.T) {
	rng, overlapping := solver.Rand(1), map[Family]int{}
	for range 250 {
		p := randomProblem(rng)
		want := optimum(p)
		for _, opts := range variants() {
			s := newSearch(t.Context(), p, opts)
			s.observe = func(node Step) {
				domains, c := s.domains.Lists(), Collection{p, node.Sets}
				below, _ := bruteForce(p, domains)
				require.LessOrEqual(t, node.Bound, below, "%+v", opts)
				require.NoError(t, c.Verify(opts.Family))
				for i, set := range node.Sets {
					requireMinimal(t, p.CSP, set, domains)
					require.False(t, isAmong(node.Sets[:i], set))
				}
				if c.Verify(Disjoint) != nil {
					overlapping[opts.Family]++
				}
			}
			s.explore(0, Step{Parent: -1})
			require.Equal(t, want, s.best, "%+v", opts)
		}
	}
	assert.Greater(t, overlapping[SharedTwice], 100)
	assert.Greater(t, overlapping[Unary], 100)
}

func TestEverySolverFindsTheOptimum(t *testing.T) {
	rng := solver.Rand(2)
	for range 500 {
		p := randomProblem(rng)
		want := optimum(p)
		check := func(r Result, err error) int64 {
			require.NoError(t, err)
			require.LessOrEqual(t, r.RootBound, want)
			if want == Hard {
				require.Equal(t, solver.Infeasible, r.Status)
			} else {
				require.Equal(t, solver.Optimal, r.Status)
				require.Equal(t, []int64{want, want}, []int64{r.Cost, p.Cost(r.Solution)})
			}
			return r.RootBound
		}
		check(EDAC(t.Context(), p, Options{}))
		bound := map[Options]int64{}
		for _, opts := range variants() {
			bound[opts] = check(BranchAndBound(t.Context(), p, opts))
		}
		require.GreaterOrEqual(t, bound[Options{Family: SharedTwice}], bound[Options{}])
		require.GreaterOrEqual(t, bound[Options{Family: Unary}], bound[Options{}])
		require.GreaterOrEqual(t, bound[Options{Family: Unary, HittingSet: true}], bound[Options{Family: Unary}])
		require.GreaterOrEqual(t, bound[Options{DAC: true}], bound[Options{Family: NoSets, DAC: true}])
	}
}

func TestMinimiseMakesAPassForEachConstraintKept(t *testing.T) {
	rng := solver.Rand(3)
	for range 1735 {
		p := randomProblem(rng).CSP
		domains := csp.NewDomains(p).Lists()
		m, err := MinimalConflict(t.Context(), p, Options{Trace: 100})
		require.NoError(t, err)
		if m.Set == nil {
			require.False(t, arcInconsistent(t, p, m.Trace.Steps[0].Order, domains))
			continue
		}
		requireMinimal(t, p, m.Set, domains)
		require.LessOrEqual(t, len(m.Trace.Steps), 1+len(m.Set))
	}
}

func TestBoundsAgainstEverySubset(t *testing.T) {
	rng := solver.Rand(4)
	for round := range 4000 {
		const constraints = 9
		c, twice := Collection{Sets: make([]Set, 1+rng.IntN(8))}, round%2 == 0
		for i := range constraints {
			c.Problem.Weights = append(c.Problem.Weights, 1+rng.Int64N(int64(1+round%3*5)))
			for _, j := range rng.Perm(len(c.Sets))[:min(len(c.Sets), 1+rng.IntN(2+round%2*2))] {
				c.Sets[j] = append(c.Sets[j], i)
			}
		}
		c.Sets = slices.DeleteFunc(c.Sets, func(s Set) bool { return s == nil })
		want := Hard
		for mask := range 1 << constraints {
			chosen := slices.DeleteFunc(Set{0, 1, 2, 3, 4, 5, 6, 7, 8}, func(i int) bool { return mask>>i&1 == 0 })
			if !slices.ContainsFunc(c.Sets, func(s Set) bool { return shared(s, chosen) == 0 }) {
				want = min(want, c.Problem.weigh(chosen))
			}
		}
		hitting, err := c.HittingSet(t.Context())
		require.NoError(t, err)
		require.Equal(t, []int64{want, want}, []int64{hitting.Weight, c.Problem.weigh(hitting.Set)})
		require.LessOrEqual(t, must(c.DegreeBound()), want)
		if twice {
			require.Equal(t, want, must(c.EdgeCoverBound()))
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func requireExplained(t *testing.T, p *csp.Problem) Explanation {
	e, err := Explain(t.Context(), p)
	require.NoError(t, err)
	if e.Status == solver.Sat {
		require.NoError(t, p.Verify(e.Solution))
		return e
	}
	require.True(t, e.Minimal())
	for i, witness := range e.Witnesses {
		require.NoError(t, only(p, slices.Concat(e.Conflict[:i], e.Conflict[i+1:])).Verify(witness))
	}
	return e
}

func TestExplain(t *testing.T) {
	rng, beyondPropagation := solver.Rand(5), 0
	for seed := range uint64(600) {
		p := randomProblem(rng).CSP
		if seed%2 == 0 {
			p = csp.Random(6, 3, 0.9, 0.65, seed)
		}
		if e := requireExplained(t, p); e.Status == solver.Unsat {
			require.Positive(t, optimum(Soften(only(p, e.Conflict))))
			if !arcInconsistent(t, p, e.Conflict, nil) {
				beyondPropagation++
			}
		}
	}
	assert.Greater(t, beyondPropagation, 20)
}

func TestExplainFindsASmallConflictInALargeProblem(t *testing.T) {
	p := csp.New()
	easy := p.Vars("e", 300, csp.Range(1, 3))
	for i := 2; i < len(easy); i++ {
		p.NotEqual(easy[i], easy[i-1])
		p.NotEqual(easy[i], easy[i/3])
	}
	p.AllDifferent(p.Vars("pigeon", 6, csp.Range(1, 5))...)
	assert.Len(t, requireExplained(t, p).Conflict, 15)
}

func TestDegenerateProblems(t *testing.T) {
	hollow := csp.New()
	hollow.Var("x", csp.Values())
	for _, solve := range []func(context.Context, Problem, Options) (Result, error){BranchAndBound, EDAC} {
		assert.Equal(t, solver.Infeasible, must(solve(t.Context(), Soften(hollow), Options{})).Status)
		assert.Equal(t, solver.Optimal, must(solve(t.Context(), Soften(csp.New()), Options{})).Status)
	}
	assert.Equal(t, "no solution, because x has no values", requireExplained(t, hollow).String())
	assert.Empty(t, must(Collect(t.Context(), Soften(csp.New()), Options{Family: Unary})).Sets)
}

func TestManyHardConstraintsDoNotOverflow(t *testing.T) {
	p := Problem{CSP: csp.New()}
	x := p.CSP.Var("x", csp.Range(0, 1))
	for i := range 200 {
		p.CSP.Fix(x, min(i, 1))
		p.Weights = append(p.Weights, min(7+int64(min(i, 1))*Hard, Hard))
	}
	for _, opts := range variants() {
		assert.Equal(t, int64(7), must(BranchAndBound(t.Context(), p, opts)).Cost)
	}
	assert.Equal(t, int64(7), must(EDAC(t.Context(), p, Options{})).Cost)
}

func TestStoppingClaimsNothing(t *testing.T) {
	for calls := 0; calls < 3000; calls += 97 {
		ctx, cancel := context.WithCancel(t.Context())
		p, left := csp.New(), calls
		x := p.Vars("x", 9, csp.Range(1, 8))
		for i := range x {
			for _, y := range x[:i] {
				p.Binary(x[i], y, func(a, b int) bool {
					if left--; left < 0 {
						cancel()
					}
					return a != b
				})
			}
		}
		r := must(BranchAndBound(ctx, Soften(p), Options{Family: SharedTwice, DAC: true}))
		assert.Contains(t, []solver.Status{solver.Unknown, solver.Feasible}, r.Status)
		assert.LessOrEqual(t, r.RootBound, int64(1))
		assert.Equal(t, solver.Unknown, must(Explain(ctx, p)).Status)
		cancel()
	}
}

func TestBadInputIsNamed(t *testing.T) {
	failure := func(_ any, err error) error { return err }
	p := Precedences(3, 3, 3, 0)
	wide := csp.New()
	wide.Sum(wide.Vars("x", 30, csp.Range(0, 9)), 3)
	for cause, err := range map[string]error{
		"nil":                failure(Explain(t.Context(), nil)),
		"2 weights for 3":    failure(BranchAndBound(t.Context(), Soften(p, 1, 2), Options{})),
		"weight 1 is -2":     failure(EDAC(t.Context(), Soften(p, 1, -2, 3), Options{})),
		"scale them down":    failure(EDAC(t.Context(), Soften(p, Hard-1, 1, 1), Options{})),
		"Family(9)":          failure(Collect(t.Context(), Soften(p), Options{Family: 9})),
		"increasing order":   failure(Collection{Sets: []Set{{2, 1}}}.DegreeBound()),
		"is in 2 sets":       failure(Collection{Sets: []Set{{1}, {1, 2}}}.CountBound()),
		"use BranchAndBound": failure(EDAC(t.Context(), Soften(wide), Options{})),
	} {
		assert.ErrorContains(t, err, cause)
	}
}
