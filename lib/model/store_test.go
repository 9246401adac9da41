package model

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/solver"
)

func TestDomainsBehaveAsSets(t *testing.T) {
	random := solver.Rand(1)
	for range 500 {
		var a, b []int
		for range 12 {
			a, b = append(a, random.IntN(16)), append(b, random.IntN(16))
		}
		d, e := Values(a...), Values(b...)
		for v := -1; v <= 16; v++ {
			inA, inB := slices.Contains(a, v), slices.Contains(b, v)
			require.Equal(t, inA || inB, d.Union(e).Contains(v))
			require.Equal(t, inA && inB, d.Intersect(e).Contains(v))
			require.Equal(t, inA && !inB, d.Without(e).Contains(v))
		}
		require.True(t, d.Equal(d.Without(e).Union(d.Intersect(e))))
		require.Len(t, slices.Collect(d.All()), d.Size())
	}
	assert.Equal(t, "{1, 2, 4..7, 9}", Intervals(Interval{4, 5}, Interval{1, 2}, Interval{6, 7}, Interval{9, 9}).String())
	assert.Len(t, slices.Collect(Values(math.MinInt, math.MaxInt).All()), 2)
}

// The store is compared with plain Domains across both its forms and backtracking.
func TestTheStoreAgreesWithDomains(t *testing.T) {
	random := solver.Rand(2)
	for range 400 {
		width := []int{10, 63, 64, 65, 200}[random.IntN(5)]
		m := New()
		x := m.IntIn("x", Range(0, width).Without(Range(3, 5))).Plus(-7)
		s, want := newStore(m, nil), x.Domain()
		var saved []Domain
		for range 60 {
			v := want.Min() - 2 + random.IntN(want.Hull().Size()+4)
			next, ok := want, true
			switch random.IntN(12) {
			case 0, 1, 2:
				s.push()
				saved = append(saved, want)
			case 3, 4:
				if len(saved) > 0 {
					s.pop()
					next, saved = saved[len(saved)-1], saved[:len(saved)-1]
				}
			case 5:
				next, ok = want.Intersect(Range(v, MaxValue)), s.SetMin(x, v)
			case 6:
				next, ok = want.Intersect(Range(-MaxValue, v)), s.SetMax(x, v)
			case 7, 8:
				next, ok = want.Without(Values(v)), s.Remove(x, v)
			case 9, 10:
				hi := v + random.IntN(20)
				next, ok = want.Without(Range(v, hi)), s.RemoveRange(x, v, hi)
			case 11:
				next, ok = want.Intersect(Values(v)), s.Fix(x, v)
			}
			require.Equal(t, !next.Empty(), ok)
			if ok {
				want = next
			}
			require.Equal(t, want, s.Domain(x))
			require.Equal(t, [3]int{want.Min(), want.Max(), want.Size()}, [3]int{s.Min(x), s.Max(x), s.Size(x)})
			require.Equal(t, want.Contains(v+1), s.Contains(x, v+1))
		}
	}
}

// Bounds reasoning only starts on large domains, so it is tested on its own.
func TestBoundsReasoningLosesNoSolution(t *testing.T) {
	random := solver.Rand(3)
	for range 4000 {
		m := New()
		var v [3]Var
		for i := range v {
			lo := random.IntN(21) - 12
			v[i] = m.Int("v", lo, lo+random.IntN(3)*random.IntN(6))
		}
		o, square := operation{x: v[0], y: v[1], z: v[2]}, operation{x: v[0], y: v[0], z: v[2]}
		for _, c := range []struct {
			Constraint
			bounds Propagator
		}{
			{Product(v[0], v[1], v[2]), o.productBounds}, {Product(v[0], v[0], v[2]), square.productBounds},
			{Quotient(v[0], v[1], v[2]), o.quotientBounds}, {Remainder(v[0], v[1], v[2]), o.remainderBounds},
			{Abs(v[0], v[2]), o.absBounds},
		} {
			s := newStore(m, nil)
			ok := c.bounds(s)
			eachAssignment(m, func(solution Solution) {
				if c.holds(solution.Value) && (!ok || slices.ContainsFunc(v[:], func(x Var) bool { return !s.Contains(x, solution.Value(x)) })) {
					t.Fatalf("%s on %v loses %s", c, m.domains[firstID:], solution)
				}
			})
		}
	}
}

func eachAssignment(m *Model, visit func(Solution)) {
	solution := Solution{m, make([]int, len(m.domains))}
	var assign func(id int)
	assign = func(id int) {
		if id == len(m.domains) {
			visit(solution)
			return
		}
		for solution.values[id] = range m.domains[id].All() {
			assign(id + 1)
		}
	}
	assign(firstID)
}
