package lp_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

var inf = math.Inf(1)

func read(t testing.TB, text string) *lp.Model {
	t.Helper()
	m, err := lp.ReadLP(textin.FromString(text + "\nend"))
	require.NoError(t, err)
	return m
}

// exact solves m, and checks the certificate.
func exact(t testing.TB, m *lp.Model) lp.SimplexResult {
	t.Helper()
	e, err := lp.Simplex(t.Context(), m, lp.Options{})
	require.NoError(t, err)
	require.NoError(t, e.Verify(), "%v", m)
	return e
}

func tuned(t testing.TB, m *lp.Model) lp.Result {
	t.Helper()
	r, err := lp.Solve(t.Context(), m, lp.Options{})
	require.NoError(t, err)
	require.NoError(t, r.Verify(), "%v", m)
	return r
}

func fractions(values ...*big.Rat) string {
	var parts []string
	for _, v := range values {
		if parts = append(parts, "∞"); v != nil {
			parts[len(parts)-1] = v.RatString()
		}
	}
	return fmt.Sprint(parts)
}

func agree(t testing.TB, want, got lp.Result, context ...any) {
	t.Helper()
	require.Equal(t, want.Status, got.Status, "%v\n%v", context, want.Model)
	if want.Status == solver.Optimal {
		require.InDelta(t, want.Objective, got.Objective, 1e-6*(1+math.Abs(want.Objective)), "%v\n%v", context, want.Model)
	}
}

// anyModel has every kind of bound and constraint, and small numbers that make
// ties common. Most constraints hold at a hidden point, so all three statuses occur.
func anyModel(r *rand.Rand, n, rows int) *lp.Model {
	number := func(size int) float64 { return float64(r.IntN(2*size+1) - size) }
	around := func(v float64) (lower, upper float64) {
		lower, upper = v-float64(r.IntN(3)), v+float64(r.IntN(3))
		switch r.IntN(8) {
		case 0, 1, 2:
			upper = inf
		case 3, 4:
			lower = -inf
		case 5:
			lower, upper = v, v
		}
		return lower, upper
	}
	m := &lp.Model{Sense: lp.Sense(r.IntN(2)), Constant: number(2)}
	var hidden []float64
	for j := range n {
		hidden = append(hidden, number(2))
		lower, upper := around(hidden[j])
		if r.IntN(6) == 0 {
			lower, upper = -inf, inf
		}
		m.Variables = append(m.Variables, lp.Variable{Name: fmt.Sprint("v", j), Lower: lower, Upper: upper, Cost: number(5)})
	}
	for i := range rows {
		e, value := lp.Expr{}, 0.0
		for j := range n {
			if r.IntN(n) < 4 {
				e[lp.Var(j)] = number(6) / 2
				value += e[lp.Var(j)] * hidden[j]
			}
		}
		if r.IntN(2*rows) == 0 {
			value += number(12)
		}
		lower, upper := around(value)
		m.AddRange(fmt.Sprint("r", i), lower, e, upper)
	}
	return m
}

// anyMixedModel is bounded, so its search ends.
func anyMixedModel(r *rand.Rand, n, rows int) *lp.Model {
	m := anyModel(r, n, rows)
	for j := range m.Variables {
		v := &m.Variables[j]
		v.Lower, v.Upper, v.Integer = max(v.Lower, -5), min(v.Upper, 5), r.IntN(4) > 0
	}
	for i := range m.Constraints {
		c := &m.Constraints[i]
		for k := range c.Terms {
			if c.Lower < c.Upper {
				c.Terms[k].Coefficient += float64(r.IntN(3)-1) / 8
			}
		}
	}
	return m
}
