package model

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/solver"
)

// A meaning is the test's own reading of a constraint.
type meaning func(value func(Var) int) bool

func randomConstraint(random *rand.Rand, vars []Var, depth int) (Constraint, meaning) {
	small := func() int { return random.IntN(7) - 3 }
	pick := func() Var {
		if random.IntN(8) == 0 {
			return Const(small())
		}
		return vars[random.IntN(len(vars))].Plus(small() / 2)
	}
	type value = func(Var) int
	if depth > 0 {
		a, p := randomConstraint(random, vars, random.IntN(depth))
		b, q := randomConstraint(random, vars, depth-1)
		switch random.IntN(7) {
		case 0:
			return And(a, b), func(v value) bool { return p(v) && q(v) }
		case 1:
			return Or(a, b), func(v value) bool { return p(v) || q(v) }
		case 2:
			return Not(b), func(v value) bool { return !q(v) }
		case 3:
			return Implies(a, b), func(v value) bool { return !p(v) || q(v) }
		case 4:
			return Iff(a, b), func(v value) bool { return p(v) == q(v) }
		case 5:
			return Xor(a, b), func(v value) bool { return p(v) != q(v) }
		}
		return Reify(vars[0], b), func(v value) bool { return (v(vars[0]) == 1) == q(v) }
	}
	x, y, z, a, b, c := pick(), pick(), pick(), small(), small(), small()
	sum := Add(Dot([]int{a, b}, []Var{x, y}), c)
	total := func(v value) int { return a*v(x) + b*v(y) + c }
	list := []int{a, b, c, a}
	rows := [][]int{{a, b}, {b, c}, {c, c}, {0, 1}, {a, 0}}
	choices := []struct {
		Constraint
		meaning
	}{
		{Eq(sum, z), func(v value) bool { return total(v) == v(z) }},
		{Ne(sum, z), func(v value) bool { return total(v) != v(z) }},
		{Le(sum, z), func(v value) bool { return total(v) <= v(z) }},
		{Gt(sum, z), func(v value) bool { return total(v) > v(z) }},
		{Eq(x, y), func(v value) bool { return v(x) == v(y) }},
		{Ne(x, y), func(v value) bool { return v(x) != v(y) }},
		{Lt(x, y), func(v value) bool { return v(x) < v(y) }},
		{Ge(x, a), func(v value) bool { return v(x) >= a }},
		{In(x, Values(list...)), func(v value) bool { return slices.Contains(list, v(x)) }},
		{Product(x, y, z), func(v value) bool { return v(x)*v(y) == v(z) }},
		{Quotient(x, y, z), func(v value) bool { return v(y) != 0 && v(x)/v(y) == v(z) }},
		{Remainder(x, y, z), func(v value) bool { return v(y) != 0 && v(x)%v(y) == v(z) }},
		{Abs(x, z), func(v value) bool { return max(v(x), -v(x)) == v(z) }},
		{Maximum([]Var{x, y}, z), func(v value) bool { return max(v(x), v(y)) == v(z) }},
		{Minimum([]Var{x, y}, z), func(v value) bool { return min(v(x), v(y)) == v(z) }},
		{AllDifferent(x, y, z), func(v value) bool { return v(x) != v(y) && v(y) != v(z) && v(x) != v(z) }},
		{Element(x, list, y), func(v value) bool { return v(x) >= 0 && v(x) < 4 && list[v(x)] == v(y) }},
		{Element(x, []Var{y, z}, vars[1]), func(v value) bool { return v(x) == 0 && v(y) == v(vars[1]) || v(x) == 1 && v(z) == v(vars[1]) }},
		{Table([]Var{x, y}, rows), func(v value) bool {
			return slices.ContainsFunc(rows, func(row []int) bool { return row[0] == v(x) && row[1] == v(y) })
		}},
	}
	choice := choices[random.IntN(len(choices))]
	return choice.Constraint, choice.meaning
}

func TestSearchAgreesWithBruteForce(t *testing.T) {
	random := solver.Rand(4)
	solvable := 0
	for seed := range uint64(3000) {
		m := New()
		m.Bool("b")
		for i := range 3 {
			d := Range(-3, 3).Without(Values(random.IntN(7)-3, random.IntN(7)-3))
			if random.IntN(4) == 0 {
				d = d.Union(Values(100)) // a wide domain
			}
			m.IntIn(fmt.Sprint("x", i), d)
		}
		var meanings []meaning
		for range 1 + random.IntN(3) {
			c, holds := randomConstraint(random, m.Vars(), random.IntN(4))
			m.Post(c)
			meanings = append(meanings, holds)
		}
		cost := Dot([]int{3, -2, 1, -1}, m.Vars())
		var want, got []string
		var costs []int
		eachAssignment(m, func(s Solution) {
			holds := !slices.ContainsFunc(meanings, func(holds meaning) bool { return !holds(s.Value) })
			if holds {
				want, costs = append(want, s.String()), append(costs, cost.value(s.Value))
			}
			if random.IntN(20) == 0 {
				require.Equal(t, holds, m.Verify(s) == nil)
			}
		})

		opts := Options{Find: All, Branch: m.Vars()[random.IntN(4):], VarOrder: VarOrder(seed % 5), ValueOrder: ValueOrder(seed / 5 % 5), Seed: seed}
		all, err := Solve(t.Context(), m, opts)
		require.NoError(t, err)
		for _, s := range all.Solutions {
			got = append(got, s.String())
		}
		slices.Sort(want)
		slices.Sort(got)
		require.Equal(t, want, got, "%v", m.constraints)

		least, err := Minimise(t.Context(), m, cost, opts)
		require.NoError(t, err)
		if len(want) == 0 {
			require.Equal(t, [2]solver.Status{solver.Unsat, solver.Infeasible}, [2]solver.Status{all.Status, least.Status})
			continue
		}
		solvable++
		greatest, err := Maximise(t.Context(), m, cost, opts)
		require.NoError(t, err)
		require.Equal(t, solver.Optimal, least.Status)
		require.Equal(t, [2]int{slices.Min(costs), slices.Max(costs)}, [2]int{least.Objective, greatest.Objective})
		require.NoError(t, m.Verify(least.Solution))
	}
	assert.Greater(t, solvable, 1500)
}

func TestSetConstraintsAgreeWithBitMasks(t *testing.T) {
	type masks struct{ a, b, c, x int }
	for name, c := range map[string]struct {
		post  func(a, b, c SetVar, x Var) Constraint
		holds func(masks) bool
	}{
		"subset":       {func(a, b, _ SetVar, _ Var) Constraint { return Subset(a, b) }, func(m masks) bool { return m.a&^m.b == 0 }},
		"same":         {func(a, b, _ SetVar, _ Var) Constraint { return SameSet(a, b) }, func(m masks) bool { return m.a == m.b }},
		"disjoint":     {func(a, b, _ SetVar, _ Var) Constraint { return Disjoint(a, b) }, func(m masks) bool { return m.a&m.b == 0 }},
		"union":        {func(a, b, c SetVar, _ Var) Constraint { return Union(a, b, c) }, func(m masks) bool { return m.a|m.b == m.c }},
		"intersection": {func(a, b, c SetVar, _ Var) Constraint { return Intersection(a, b, c) }, func(m masks) bool { return m.a&m.b == m.c }},
		"member":       {func(a, _, _ SetVar, x Var) Constraint { return Member(x, a) }, func(m masks) bool { return m.a>>m.x&1 == 1 }},
	} {
		for _, wanted := range []bool{true, false} {
			m := New()
			a, b, cc, x := m.Set("a", Range(0, 2)), m.Set("b", Range(1, 3)), m.Set("c", Range(0, 2)), m.Int("x", 1, 3)
			constraint := c.post(a, b, cc, x)
			if !wanted {
				constraint = Not(constraint)
			}
			m.Post(constraint)
			want := 0
			for code := range 8 * 8 * 8 * 3 {
				if c.holds(masks{code & 7, code >> 3 & 7 << 1, code >> 6 & 7, 1 + code>>9}) == wanted {
					want++
				}
			}
			r, err := Solve(t.Context(), m, Options{Find: All})
			require.NoError(t, err)
			require.Len(t, r.Solutions, want, name)
			for _, s := range r.Solutions {
				mask := func(a SetVar) (bits int) {
					for _, e := range s.Set(a) {
						bits |= 1 << e
					}
					return bits
				}
				require.Equal(t, wanted, c.holds(masks{mask(a), mask(b), mask(cc), s.Value(x)}), name)
			}
		}
	}
}
