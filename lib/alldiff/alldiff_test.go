package alldiff_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/alldiff"
	"github.com/cahier-go/cahier/lib/model"
	"github.com/cahier-go/cahier/lib/solver"
)

var algorithms = []alldiff.Algorithm{alldiff.Regin, alldiff.Leconte, alldiff.Puget, alldiff.LopezOrtiz}

func ranges(bounds ...int) []model.Domain {
	var domains []model.Domain
	for pair := range slices.Chunk(bounds, 2) {
		domains = append(domains, model.Range(pair[0], pair[1]))
	}
	return domains
}

func sixVariables() []model.Domain { return ranges(3, 4, 2, 4, 3, 4, 2, 5, 3, 6, 1, 6) }

func filter(t testing.TB, a alldiff.Algorithm, domains []model.Domain) alldiff.Result {
	t.Helper()
	r, err := alldiff.Filter(t.Context(), domains, alldiff.Options{Algorithm: a, Trace: 10})
	require.NoError(t, err)
	return r
}

func posted(a alldiff.Algorithm, domains []model.Domain) *model.Model {
	m := model.New()
	for i, d := range domains {
		m.IntIn(fmt.Sprint("x", i+1), d)
	}
	m.Post(alldiff.Constraint(a, m.Vars()...))
	return m
}

func TestSixVariables(t *testing.T) {
	for _, a := range algorithms {
		assert.Equal(t, "[{3, 4} {2} {3, 4} {5} {6} {1}]", fmt.Sprint(filter(t, a, sixVariables()).Domains), a)
		r, err := model.Solve(t.Context(), posted(a, sixVariables()), model.Options{Find: model.Count})
		require.NoError(t, err)
		assert.EqualValues(t, 2, r.Count)
	}
	assert.Equal(t, "[[3, 4] [2, 4] [2, 5] [2, 6] [1, 6]]", fmt.Sprint(alldiff.HallIntervals(sixVariables())))
}

func TestTheThreeConsistenciesDiffer(t *testing.T) {
	odd := model.Values(1, 3)
	for _, c := range []struct {
		domains []model.Domain
		third   [3]string // by consistency
	}{
		{ranges(2, 3, 2, 3, 1, 4), [3]string{"{1..4}", "{1, 4}", "{1, 4}"}},
		{[]model.Domain{odd, odd, model.Range(1, 3)}, [3]string{"{1..3}", "{1..3}", "{2}"}},
	} {
		for _, a := range algorithms {
			got := filter(t, a, c.domains).Domains
			assert.Equal(t, c.domains[:2], got[:2], a)
			assert.Equal(t, c.third[a.Consistency()], got[2].String(), a)
		}
	}
}

func TestACounterIncludesEarlierVariables(t *testing.T) {
	r := filter(t, alldiff.Leconte, ranges(2, 2, 1, 2))
	assert.Contains(t, r.Intervals, model.Interval{Min: 1, Max: 2})
	assert.Equal(t, "[{2} {1}]", fmt.Sprint(r.Domains))
}

func TestHallIntervalsThatNoZeroLabelShows(t *testing.T) {
	for _, a := range algorithms[1:] {
		assert.Contains(t, filter(t, a, ranges(2, 2, 1, 2, 1, 3)).Intervals, model.Interval{Min: 1, Max: 2}, a)
		assert.Contains(t, filter(t, a, sixVariables()).Intervals, model.Interval{Min: 1, Max: 6}, a)
		r := filter(t, a, ranges(1, 1, 1, 1, 1, 3))
		assert.Equal(t, solver.Unsat, r.Status, a)
		assert.Equal(t, []int{0, 1}, r.Violation.Vars, a)
	}
}

func TestTheChainOfCapacities(t *testing.T) {
	steps := filter(t, alldiff.LopezOrtiz, sixVariables()).Trace.Steps
	assert.Equal(t, "[{1 2 1} {2 3 1} {3 5 1} {5 6 1} {6 7 1} {7 9 2}]", fmt.Sprint(steps[0].Arcs))
	assert.Equal(t, "[{1 2 1} {2 5 1} {5 6 1} {6 7 1} {7 9 2}]", fmt.Sprint(steps[1].Arcs))
	assert.Equal(t, "[{1 2 1} {2 6 1} {6 7 1} {7 9 2}]", fmt.Sprint(steps[2].Arcs))
	assert.Empty(t, steps[1].Hall)
	assert.Equal(t, []model.Interval{{Min: 2, Max: 4}}, steps[2].Hall)
}

func randomDomains(random *rand.Rand, n int) []model.Domain {
	holes, values := random.IntN(3), n+random.IntN(3)
	domains := make([]model.Domain, n)
	for i := range domains {
		lo := random.IntN(values)
		hi := min(values-1, lo+random.IntN(5))
		kept := []int{lo - 3, hi - 3}
		for v := lo; v < hi; v++ {
			if random.IntN(3) >= holes {
				kept = append(kept, v-3)
			}
		}
		domains[i] = model.Values(kept...)
	}
	return domains
}

func checkCertificate(t *testing.T, r alldiff.Result) {
	t.Helper()
	require.NoError(t, r.Verify())
	switch r.Status {
	case solver.Unsat:
		var union model.Domain
		for _, x := range r.Violation.Vars {
			union = union.Union(r.Before[x])
		}
		require.True(t, union.Equal(r.Violation.Values))
		require.Greater(t, model.Values(r.Violation.Vars...).Size(), union.Size(), r.Before)
	case solver.Sat:
		require.Equal(t, len(r.Before), model.Values(r.Matching...).Size())
		for x, v := range r.Matching {
			require.True(t, r.Domains[x].Contains(v))
		}
	}
	for _, block := range r.Blocks {
		require.Len(t, block.Vars, block.Values.Size())
		for _, x := range block.Vars {
			require.True(t, r.Domains[x].Without(block.Values).Empty())
		}
	}
	require.Subset(t, alldiff.HallIntervals(r.Before), r.Intervals[:len(r.Intervals)*onlyIf(r.Status != solver.Unsat)])
}

func onlyIf(b bool) int {
	if b {
		return 1
	}
	return 0
}

func TestEachAlgorithmPrunesExactlyWhatItsDefinitionSays(t *testing.T) {
	random := solver.Rand(1)
	pruned, refuted := 0, 0
	for range 3000 {
		domains := randomDomains(random, random.IntN(8))
		for _, a := range algorithms {
			want, err := alldiff.ByDefinition(t.Context(), domains, a.Consistency())
			require.NoError(t, err)
			r := filter(t, a, domains)
			require.Equal(t, fmt.Sprint(want), fmt.Sprint(r.Domains), "%s on %v", a, domains)
			checkCertificate(t, r)
			f, err := model.Propagate(t.Context(), posted(a, domains))
			require.NoError(t, err)
			require.Equal(t, fmt.Sprint(want), fmt.Sprint(f.Domains), "%s as a propagator on %v", a, domains)
			refuted += onlyIf(r.Status == solver.Unsat)
			pruned += onlyIf(r.Status != solver.Unsat && !slices.EqualFunc(domains, want, model.Domain.Equal))
		}
	}
	assert.Greater(t, min(pruned, refuted), 1500)
}

func TestPropagatorsLoseNoSolutionOnBacktracking(t *testing.T) {
	random := solver.Rand(2)
	for seed := range uint64(300) {
		domains := randomDomains(random, 7)
		plain := model.New()
		for _, d := range domains {
			plain.IntIn("x", d)
		}
		plain.Post(model.AllDifferent(plain.Vars()...))
		want, err := model.Solve(t.Context(), plain, model.Options{Find: model.Count})
		require.NoError(t, err)
		for _, a := range algorithms {
			got, err := model.Solve(t.Context(), posted(a, domains), model.Options{Find: model.Count, ValueOrder: model.RandomValue, Seed: seed})
			require.NoError(t, err)
			require.Equal(t, want.Count, got.Count, "%s on %v", a, domains)
			if a == alldiff.Regin && want.Count > 0 {
				require.Zero(t, got.Stats.Failures)
			}
		}
	}
}

func TestTheAlgorithmsAgreeOnLongLists(t *testing.T) {
	for seed := range uint64(20) {
		domains := planted(300, 3, seed)
		want := filter(t, alldiff.Regin, domains)
		checkCertificate(t, want)
		require.Equal(t, want.Domains, filter(t, alldiff.Leconte, domains).Domains, "without holes, range is domain")
		for _, a := range algorithms[2:] {
			for x, d := range filter(t, a, domains).Domains {
				require.Equal(t, want.Domains[x].Hull(), d.Hull())
			}
		}
	}
}

func TestWideDomains(t *testing.T) {
	const giga = 1_000_000_000
	domains := ranges(-giga, giga, 0, giga, 0, 1, 0, 1, giga, giga, -model.MaxValue, model.MaxValue)
	for _, a := range algorithms {
		r := filter(t, a, domains)
		checkCertificate(t, r)
		assert.Equal(t, model.Range(2, giga-1), r.Domains[1], a)
		assert.Equal(t, a.Consistency() == alldiff.Bounds, r.Domains[0].Contains(1), a)
		assert.Less(t, r.Stats.Steps, int64(1000), a)
		solved, err := model.Solve(t.Context(), posted(a, domains), model.Options{})
		require.NoError(t, err)
		assert.Equal(t, solver.Sat, solved.Status)
	}
}

func TestBadInput(t *testing.T) {
	_, err := alldiff.Filter(t.Context(), ranges(0, math.MaxInt), alldiff.Options{})
	require.ErrorIs(t, err, model.ErrOverflow)
	_, err = alldiff.Filter(t.Context(), nil, alldiff.Options{Algorithm: 9})
	require.ErrorContains(t, err, "Algorithm(9)")
	require.ErrorContains(t, posted(9, sixVariables()).Err(), "Algorithm(9)")
	for _, a := range algorithms {
		assert.Equal(t, []int{1}, filter(t, a, ranges(1, 2, 2, 1)).Violation.Vars)
	}
}

func TestAnEndedContextGivesUnknown(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, a := range algorithms {
		r, err := alldiff.Filter(ctx, sixVariables(), alldiff.Options{Algorithm: a})
		require.NoError(t, err)
		assert.Equal(t, solver.Unknown, r.Status, a)
		assert.Equal(t, sixVariables(), r.Domains, a)
	}
	_, err := alldiff.ByDefinition(ctx, sixVariables(), alldiff.Domain)
	assert.ErrorIs(t, err, context.Canceled)
}

// planted returns n intervals around the values of a random permutation.
func planted(n, reach int, seed uint64) []model.Domain {
	random := solver.Rand(seed)
	domains := make([]model.Domain, n)
	for i, v := range random.Perm(n) {
		domains[i] = model.Range(max(0, v-random.IntN(reach+1)), min(n-1, v+random.IntN(reach+1)))
	}
	return domains
}

func TestStepsGrowAsClaimed(t *testing.T) {
	for a, most := range map[alldiff.Algorithm]float64{
		alldiff.Regin: 10 * math.Sqrt(10), alldiff.Leconte: 110, alldiff.Puget: 15, alldiff.LopezOrtiz: 11,
	} {
		small, large := filter(t, a, planted(500, 4, 1)), filter(t, a, planted(5000, 4, 1))
		assert.LessOrEqual(t, float64(large.Stats.Steps)/float64(small.Stats.Steps), most, a)
	}
}

// BenchmarkGrowth reports the cost at ten times the size, as a ratio.
func BenchmarkGrowth(b *testing.B) {
	for _, a := range algorithms {
		b.Run(a.String(), func(b *testing.B) {
			lists := [2][]model.Domain{planted(2000, 4, 1), planted(20000, 4, 1)}
			var seconds, steps [2]float64
			for b.Loop() {
				for i, domains := range lists {
					start := b.Elapsed()
					steps[i] = float64(filter(b, a, domains).Stats.Steps)
					seconds[i] += (b.Elapsed() - start).Seconds()
				}
			}
			b.ReportMetric(seconds[1]/seconds[0], "time-growth")
			b.ReportMetric(steps[1]/steps[0], "step-growth")
		})
	}
}
