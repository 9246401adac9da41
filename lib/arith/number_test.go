package arith

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/solver"
)

func TestNumbersAgreeWithBigRat(t *testing.T) {
	random := solver.Rand(1)
	draw := func() (Number, *big.Rat) {
		part := func() int {
			edges := []int{0, 1, -1, math.MaxInt, math.MinInt, 1 << 62, 1<<62 - 1, 1 << 31, 1<<31 - 1, -1 << 31}
			if random.IntN(3) == 0 {
				return edges[random.IntN(len(edges))]
			}
			return int(random.Uint64()) >> random.IntN(64)
		}
		a, b := part(), part()
		if b == 0 || random.IntN(3) == 0 {
			b = 1
		}
		return Frac(a, b), big.NewRat(int64(a), int64(b))
	}
	same := func(want *big.Rat, got Number) {
		if want.RatString() != got.String() || want.IsInt() != got.IsInt() || want.Sign() != got.Sign() || (want.Sign() == 0) != got.IsZero() {
			t.Fatalf("want %s, got %s", want, got)
		}
	}
	for range 30000 {
		a, p := draw()
		b, q := draw()
		same(new(big.Rat).Add(p, q), a.Add(b))
		same(p, a.Add(b).Sub(b))
		same(new(big.Rat).Mul(p, q), a.Mul(b))
		same(new(big.Rat).SetInt(new(big.Int).Div(p.Num(), p.Denom())), a.Floor())
		require.Equal(t, p.Cmp(q), a.Cmp(b))
		if q.Sign() != 0 {
			same(new(big.Rat).Quo(p, q), a.Div(b))
		}
	}
}
