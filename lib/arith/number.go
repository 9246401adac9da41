package arith

import (
	"cmp"
	"math/big"
	"math/bits"
	"strconv"
)

// A Number is an exact fraction of any size. The zero Number is 0, and no method
// changes a Number. Compare two with Cmp, not with ==.
//
// Most numbers in a tableau are small, and those need no memory of their own.
type Number struct {
	num    int64
	denOff int64    // the denominator less 1, so that the zero Number is 0/1
	large  *big.Rat // in place of the two, when one would need more than smallBits
}

const smallBits = 62

// Whole returns the integer n.
func Whole(n int) Number { return Frac(n, 1) }

// Frac returns a/b. It panics if b is 0.
func Frac(a, b int) Number {
	if b == 0 {
		panic("arith: division by zero")
	}
	if width(int64(a)) > smallBits || width(int64(b)) > smallBits {
		return fromBig(big.NewRat(int64(a), int64(b)))
	}
	return reduce(int64(a), int64(b))
}

var one = Number{num: 1}

// width returns the number of bits in the absolute value of n.
func width(n int64) int { return bits.Len64(uint64(max(n, -n))) }

// reduce returns a/b, where neither is the least int64 and b is not 0.
func reduce(a, b int64) Number {
	if b != 1 {
		if b < 0 {
			a, b = -a, -b
		}
		g := gcd64(a, b)
		a, b = a/g, b/g
	}
	if width(a) > smallBits || width(b) > smallBits {
		return Number{large: big.NewRat(a, b)}
	}
	return Number{num: a, denOff: b - 1}
}

func fromBig(r *big.Rat) Number {
	if r.Num().BitLen() <= smallBits && r.Denom().BitLen() <= smallBits {
		return Number{num: r.Num().Int64(), denOff: r.Denom().Int64() - 1}
	}
	return Number{large: r}
}

// rat returns a as a fraction that must not be changed.
func (a Number) rat() *big.Rat {
	if a.large != nil {
		return a.large
	}
	r := new(big.Rat).SetInt64(a.num)
	r.Denom().SetInt64(a.denOff + 1) // already in lowest terms
	return r
}

// Rat returns a as a new [big.Rat].
func (a Number) Rat() *big.Rat { return new(big.Rat).Set(a.rat()) }

// tame reports whether any product of a part of a with a part of b is small.
func tame(a, b Number) bool {
	return a.large == nil && b.large == nil &&
		width(max(a.num, -a.num)|(a.denOff+1))+width(max(b.num, -b.num)|(b.denOff+1)) <= smallBits
}

// Add returns a + b.
func (a Number) Add(b Number) Number {
	switch {
	case tame(a, b):
		return reduce(a.num*(b.denOff+1)+b.num*(a.denOff+1), (a.denOff+1)*(b.denOff+1))
	case a.IsZero():
		return b
	case b.IsZero():
		return a
	}
	return addWide(a, b)
}

// Sub returns a − b.
func (a Number) Sub(b Number) Number { return a.Add(b.Neg()) }

// Mul returns a · b.
func (a Number) Mul(b Number) Number {
	switch {
	case a.IsZero() || b.IsZero():
		return Number{}
	case tame(a, b):
		return reduce(a.num*b.num, (a.denOff+1)*(b.denOff+1))
	}
	return mulWide(a, b)
}

// Div returns a / b. It panics if b is 0.
func (a Number) Div(b Number) Number {
	switch {
	case b.IsZero():
		panic("arith: division by zero")
	case tame(a, b):
		return reduce(a.num*(b.denOff+1), (a.denOff+1)*b.num)
	}
	return fromBig(new(big.Rat).Quo(a.rat(), b.rat()))
}

// Neg returns −a.
func (a Number) Neg() Number {
	if a.large != nil {
		return Number{large: new(big.Rat).Neg(a.large)}
	}
	return Number{num: -a.num, denOff: a.denOff}
}

// Abs returns the absolute value of a.
func (a Number) Abs() Number {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// Cmp returns −1, 0 or 1 as a is less than, equal to or greater than b.
func (a Number) Cmp(b Number) int {
	if tame(a, b) {
		return cmp.Compare(a.num*(b.denOff+1), b.num*(a.denOff+1))
	}
	if a == b || a.Sign() != b.Sign() {
		return cmp.Compare(a.Sign(), b.Sign())
	}
	return a.rat().Cmp(b.rat())
}

// Sign returns −1, 0 or 1 as a is negative, zero or positive.
func (a Number) Sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.num, 0)
}

// IsZero reports whether a is 0.
func (a Number) IsZero() bool { return a.num == 0 && a.large == nil }

// IsInt reports whether a is an integer.
func (a Number) IsInt() bool { return a.denOff == 0 && (a.large == nil || a.large.IsInt()) }

// Floor returns the greatest integer that is at most a.
func (a Number) Floor() Number {
	switch {
	case a.IsInt():
		return a
	case a.large != nil:
		return fromBig(new(big.Rat).SetInt(new(big.Int).Div(a.large.Num(), a.large.Denom())))
	case a.num < 0:
		return Number{num: a.num/(a.denOff+1) - 1}
	}
	return Number{num: a.num / (a.denOff + 1)}
}

// Ceil returns the least integer that is at least a.
func (a Number) Ceil() Number { return a.Neg().Floor().Neg() }

func (a Number) round() Number { return a.Add(Frac(1, 2)).Floor() }

// gcd returns the greatest number of which a and b are both whole multiples.
func gcd(a, b Number) Number {
	for !b.IsZero() {
		a, b = b, a.Sub(b.Mul(a.Div(b).Floor()))
	}
	return a.Abs()
}

// Float returns a float64 close to a.
func (a Number) Float() float64 {
	if a.large == nil {
		return float64(a.num) / float64(a.denOff+1)
	}
	f, _ := a.large.Float64()
	return f
}

// String writes a in the style 3 or -7/2.
func (a Number) String() string {
	if a.large == nil && a.denOff == 0 {
		return strconv.FormatInt(a.num, 10)
	}
	return a.rat().RatString()
}

// RatString is String under the name by which displays know a fraction.
func (a Number) RatString() string { return a.String() }
