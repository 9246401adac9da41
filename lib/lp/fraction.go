package lp

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Fraction returns the number that the exact solvers take v to mean: 0.1 is
// 1/10, and 1.0/3 is 1/3. It is v's shortest decimal form if that has at most 12
// digits, else the simplest fraction with a denominator up to 10⁷ that rounds to
// v, else that decimal form. It is nil if v is not finite.
func Fraction(v float64) *big.Rat {
	if !finite(v) {
		return nil
	}
	if v == math.Trunc(v) && math.Abs(v) < 1<<53 {
		return big.NewRat(int64(v), 1)
	}
	decimal := strconv.FormatFloat(math.Abs(v), 'e', -1, 64)
	r, _ := new(big.Rat).SetString(decimal)
	if strings.IndexByte(decimal, 'e') > len("1.23456789012") && math.Abs(v) < 1e8 {
		// The convergents p/q of the continued fraction.
		p, q, lastP, lastQ := 1.0, 0.0, 0.0, 1.0
		for rest := math.Abs(v); q <= 1e7; rest = 1 / (rest - math.Floor(rest)) {
			if q > 0 && p/q == math.Abs(v) {
				r = big.NewRat(int64(p), int64(q))
				break
			}
			p, q, lastP, lastQ = math.Floor(rest)*p+lastP, math.Floor(rest)*q+lastQ, p, q
		}
	}
	if v < 0 {
		r.Neg(r)
	}
	return r
}

// No fraction is changed once it is made, so tableaux can share their entries.

func whole(n int) *big.Rat       { return big.NewRat(int64(n), 1) }
func add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func quo(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }
func neg(a *big.Rat) *big.Rat    { return new(big.Rat).Neg(a) }

func floor(a *big.Rat) *big.Rat {
	return new(big.Rat).SetInt(new(big.Int).Div(a.Num(), a.Denom()))
}

func float(a *big.Rat) float64 {
	v, _ := a.Float64()
	return v
}

func floats(values []*big.Rat) []float64 {
	if values == nil {
		return nil
	}
	converted := make([]float64, len(values))
	for i, v := range values {
		converted[i] = float(v)
	}
	return converted
}

func zeros(n int) []*big.Rat {
	values, zero := make([]*big.Rat, n), new(big.Rat)
	for i := range values {
		values[i] = zero
	}
	return values
}

// unshared gives each entry storage of its own, before a caller sees it.
func unshared(values []*big.Rat) []*big.Rat {
	for i, v := range values {
		values[i] = new(big.Rat).Set(v)
	}
	return values
}

func (c Constraint) exactValue(x []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for _, t := range c.Terms {
		sum.Add(sum, mul(Fraction(t.Coefficient), x[t.Var]))
	}
	return sum
}

func (m *Model) exactCosts() []*big.Rat {
	costs := make([]*big.Rat, len(m.Variables))
	for j, v := range m.Variables {
		costs[j] = Fraction(v.Cost)
	}
	return costs
}

func (m *Model) exactObjective(x []*big.Rat) *big.Rat {
	sum := Fraction(m.Constant)
	for j, cost := range m.exactCosts() {
		sum.Add(sum, mul(cost, x[j]))
	}
	return sum
}
