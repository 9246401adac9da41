package csp_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/solver"
)

type (
	searcher = func(context.Context, *csp.Problem, csp.Options) (csp.Result, error)
	filter   = func(context.Context, *csp.Problem, csp.Options) (csp.Filtering, error)
)

var searches = map[string]searcher{
	"Backtrack": csp.Backtrack, "Backjump": csp.Backjump, "ForwardCheck": csp.ForwardCheck, "MAC": csp.MAC, "MAC4": csp.MAC4,
	"DepthFirst": csp.DepthFirst, "BreadthFirst": csp.BreadthFirst, "BestFirst": csp.BestFirst,
}

var filters = map[string]filter{"AC1": csp.AC1, "AC3": csp.AC3, "AC4": csp.AC4}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// product lists every way to take one value from each domain.
func product(domains [][]int) [][]int {
	tuples := [][]int{{}}
	for _, domain := range domains {
		var longer [][]int
		for _, tuple := range tuples {
			for _, v := range domain {
				longer = append(longer, append(slices.Clone(tuple), v))
			}
		}
		tuples = longer
	}
	return tuples
}

func domainsOf(all [][]int, scope []csp.Var) (domains [][]int) {
	for _, x := range scope {
		domains = append(domains, all[x])
	}
	return domains
}

// mixed has tables and predicates, gaps in its domains, repeated variables in
// its scopes, and several constraints on one scope.
func mixed(seed uint64, arity int) *csp.Problem {
	r, p := solver.Rand(seed), csp.New()
	n := 1 + r.IntN(5)
	for i := range n {
		p.Var(fmt.Sprint("x", i), csp.Values(r.IntN(6)-2, r.IntN(6)-2, r.IntN(6)-2, r.IntN(6)-2))
	}
	for range r.IntN(2 * n) {
		scope := make([]csp.Var, max(1+r.IntN(arity), 1+r.IntN(2)))
		for i := range scope {
			scope[i] = csp.Var(r.IntN(n))
		}
		tuples := slices.DeleteFunc(product(domainsOf(csp.NewDomains(p).Lists(), scope)), func([]int) bool { return r.IntN(10) < 3 })
		if r.IntN(2) == 0 {
			p.Table(scope, append(tuples, slices.Repeat([]int{99}, len(scope))))
		} else {
			p.Predicate(scope, func(v []int) bool {
				return slices.ContainsFunc(tuples, func(t []int) bool { return slices.Equal(t, v) })
			})
		}
	}
	return p
}

func bruteForce(p *csp.Problem) (solutions []csp.Assignment) {
	for _, a := range product(csp.NewDomains(p).Lists()) {
		if p.Verify(a) == nil {
			solutions = append(solutions, a)
		}
	}
	return solutions
}

func sorted(solutions []csp.Assignment) []csp.Assignment {
	return slices.SortedFunc(slices.Values(solutions), slices.Compare)
}

func TestEverySearchFindsWhatBruteForceDoes(t *testing.T) {
	varOrders := []csp.VarOrder{nil, csp.SmallestDomain, csp.LargestDegree, csp.SmallestDomainThenDegree, csp.RandomVar}
	valueOrders := []csp.ValueOrder{nil, csp.LeastConstraining, csp.RandomValue}
	for seed := range uint64(900) {
		p := mixed(seed, 3)
		want := bruteForce(p)
		opts := csp.Options{VarOrder: varOrders[seed%5], ValueOrder: valueOrders[seed%3], Seed: seed}
		for name, search := range searches {
			opts.Find = csp.All
			all := must(search(t.Context(), p, opts))
			require.Equal(t, want, sorted(all.Solutions), "%s, seed %d", name, seed)
			require.True(t, all.Complete)

			opts.Find = csp.One
			if one := must(search(t.Context(), p, opts)); want == nil {
				require.Equal(t, solver.Unsat, one.Status)
			} else {
				require.Equal(t, all.Solutions[0], one.Solution)
			}
		}
	}
}

func TestStrongerSearchesVisitFewerNodes(t *testing.T) {
	jumps := int64(0)
	for seed := range uint64(300) {
		p := csp.Random(7, 3, 0.4, 0.6, seed)
		stats := map[string]csp.Stats{}
		for name, search := range searches {
			stats[name] = must(search(t.Context(), p, csp.Options{Find: csp.Count})).Stats
		}
		require.LessOrEqual(t, stats["Backjump"].Nodes, stats["Backtrack"].Nodes)
		require.LessOrEqual(t, stats["ForwardCheck"].Nodes, stats["Backtrack"].Nodes)
		require.LessOrEqual(t, stats["MAC"].Nodes, stats["ForwardCheck"].Nodes)
		require.Equal(t, stats["MAC"].Nodes, stats["MAC4"].Nodes)
		require.Equal(t, stats["Backtrack"].Nodes, stats["BreadthFirst"].Nodes)
		jumps += stats["Backjump"].Jumps
	}
	require.Positive(t, jumps)
}

// closure is arc consistency straight from its definition; nil if a domain empties.
func closure(p *csp.Problem) [][]int {
	domains := csp.NewDomains(p).Lists()
	for range 40 {
		for _, c := range p.Constraints() {
			tuples := product(domainsOf(domains, c.Scope()))
			for i, x := range c.Scope() {
				domains[x] = slices.DeleteFunc(domains[x], func(v int) bool {
					return !slices.ContainsFunc(tuples, func(t []int) bool { return t[i] == v && c.Allows(t...) })
				})
				if len(domains[x]) == 0 {
					return nil
				}
			}
		}
	}
	return domains
}

func TestFiltersReachTheClosure(t *testing.T) {
	for seed := range uint64(400) {
		p := mixed(seed, 3)
		want := closure(p)
		for name, filter := range filters {
			f := must(filter(t.Context(), p, csp.Options{Trace: 1000}))
			require.Equal(t, want == nil, f.Status == solver.Unsat, "%s, seed %d", name, seed)
			if want != nil {
				require.Equal(t, want, f.Domains.Lists(), "%s, seed %d", name, seed)
			}
			replay := csp.NewDomains(p)
			for _, step := range f.Trace.Steps {
				for _, gone := range step.Removed {
					replay.Remove(gone.Var, gone.Value)
				}
			}
			require.Equal(t, f.Domains.Lists(), replay.Lists())
		}
	}
}

func TestTheDualHasTheSameSolutions(t *testing.T) {
	for seed := range uint64(300) {
		p := mixed(seed, 3)
		dual := must(csp.Dual(t.Context(), p))
		for _, c := range dual.Problem.Constraints() {
			require.Len(t, c.Scope(), 2)
		}
		var decoded []csp.Assignment
		for _, a := range must(csp.ForwardCheck(t.Context(), dual.Problem, csp.Options{Find: csp.All})).Solutions {
			decoded = append(decoded, dual.Decode(a))
		}
		require.Equal(t, bruteForce(p), sorted(decoded), "seed %d", seed)
	}
}

func TestTreeNeverFails(t *testing.T) {
	forests := 0
	for seed := range uint64(1000) {
		p := mixed(seed, 2)
		r, err := csp.Tree(t.Context(), p, csp.Options{Find: csp.All})
		if !p.PrimalGraph().IsForest() {
			require.ErrorContains(t, err, "cycle")
			continue
		}
		forests++
		require.Equal(t, bruteForce(p), sorted(r.Solutions), "seed %d", seed)
		require.Zero(t, r.Stats.Failures, "seed %d", seed)
	}
	require.Greater(t, forests, 500)
}

func TestPathConsistencyKeepsSolutionsAndReachesItsDefinition(t *testing.T) {
	for seed := range uint64(400) {
		p := mixed(seed, 2)
		if seed%2 == 0 {
			p = csp.Random(5, 3, 0.8, 0.65, seed)
		}
		tight := must(csp.PathConsistency(t.Context(), p, csp.Options{}))
		require.Equal(t, bruteForce(p), bruteForce(tight.Problem), "seed %d", seed)
		if tight.Status != solver.Unsat {
			require.True(t, must(csp.StronglyConsistent(t.Context(), tight.Problem, 3)).Holds, "seed %d", seed)
		}
		if must(csp.StronglyConsistent(t.Context(), p, 3)).Holds && seed%2 == 0 {
			require.Len(t, tight.Problem.Domain(0), 3, "nothing was to be removed")
		}
	}
}

func TestConsistentAgreesWithItsDefinition(t *testing.T) {
	for seed := range uint64(200) {
		p := mixed(seed, 3)
		consistent := func(a csp.Assignment) bool {
			return !slices.ContainsFunc(p.Constraints(), func(c *csp.Constraint) bool {
				values := a.Of(c.Scope()...)
				return !slices.Contains(values, csp.Unassigned) && !c.Allows(values...)
			})
		}
		stuck := func(a csp.Assignment, z csp.Var) bool {
			return a[z] == csp.Unassigned && consistent(a) && !slices.ContainsFunc(p.Domain(z), func(v int) bool {
				b := slices.Clone(a)
				b[z] = v
				return consistent(b)
			})
		}
		domains, fails := csp.NewDomains(p).Lists(), map[int]bool{}
		for x := range domains {
			domains[x] = append(domains[x], csp.Unassigned)
		}
		for _, a := range product(domains) {
			level := 1 + len(slices.DeleteFunc(slices.Clone(a), func(v int) bool { return v == csp.Unassigned }))
			for z := range csp.Var(p.Len()) {
				fails[level] = fails[level] || stuck(a, z)
			}
		}
		for level := 1; level <= p.Len()+1; level++ {
			verdict := must(csp.Consistent(t.Context(), p, level))
			require.Equal(t, !fails[level], verdict.Holds, "seed %d, level %d", seed, level)
			require.True(t, verdict.Holds || stuck(verdict.Witness, verdict.Stuck))
		}
	}
}

func TestTracesReplayAndChangeNothing(t *testing.T) {
	for seed := range uint64(100) {
		p := mixed(seed, 3)
		for name, search := range searches {
			plain := must(search(t.Context(), p, csp.Options{Find: csp.All}))
			short := must(search(t.Context(), p, csp.Options{Find: csp.All, Trace: 3}))
			whole := must(search(t.Context(), p, csp.Options{Find: csp.All, Trace: 1 << 20}))
			require.Equal(t, plain.Stats, whole.Stats, name)
			require.EqualValues(t, 1+plain.Stats.Nodes, int64(len(short.Trace.Steps))+short.Trace.Dropped)
			var replayed []csp.Assignment
			for i, step := range whole.Trace.Steps {
				if a, _ := whole.At(i); step.Outcome == csp.Solved {
					replayed = append(replayed, a)
				}
			}
			require.Equal(t, sorted(plain.Solutions), sorted(replayed), name)
		}
	}
}

// A context that ends inside a constraint's test, at every possible moment,
// must never lead to a wrong claim.
func TestAnInterruptedAnswerIsStillTrue(t *testing.T) {
	for seed := range uint64(60) {
		base := mixed(seed, 3)
		want := bruteForce(base)
		for _, patience := range []int{0, 1, 3, 10, 30} {
			interrupting := func() (context.Context, *csp.Problem) {
				ctx, cancel := context.WithCancel(t.Context())
				t.Cleanup(cancel)
				p, calls := base.Only(), 0
				for _, c := range base.Constraints() {
					p.Predicate(c.Scope(), func(v []int) bool {
						if calls++; calls > patience {
							cancel()
						}
						return c.Allows(v...)
					})
				}
				return ctx, p
			}
			for name, search := range searches {
				ctx, p := interrupting()
				r := must(search(ctx, p, csp.Options{Find: csp.All}))
				require.Subset(t, want, r.Solutions, name)
				require.True(t, !r.Complete || len(r.Solutions) == len(want), name)
				require.True(t, r.Status != solver.Unsat || want == nil, name)
			}
			for name, filter := range filters {
				ctx, p := interrupting()
				f := must(filter(ctx, p, csp.Options{}))
				for _, a := range want {
					for x, v := range a {
						require.True(t, f.Domains.Contains(csp.Var(x), v), name)
					}
				}
			}
		}
	}
}
