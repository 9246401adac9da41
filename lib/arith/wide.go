package arith

import "math/big"

// These routines take over when the schoolbook formulas could overflow. They
// cancel common factors before they multiply, which keeps many results in a
// machine word, and needs only gcds of short numbers for the others.

// gcd64 needs b > 0.
func gcd64(a, b int64) int64 {
	for a = max(a, -a); a != 0; {
		a, b = b%a, a
	}
	return b
}

func fits(a, b int64) bool { return width(a)+width(b) <= smallBits }

func addWide(a, b Number) Number {
	if a.large == nil && b.large == nil {
		g := gcd64(a.denOff+1, b.denOff+1)
		p, q := (a.denOff+1)/g, (b.denOff+1)/g
		if fits(a.num, q) && fits(b.num, p) && fits(p, b.denOff+1) {
			return reduce(a.num*q+b.num*p, p*(b.denOff+1))
		}
	}
	aNum, aDen := a.parts()
	bNum, bDen := b.parts()
	p, q, g := cancel(aDen, bDen)
	sum := new(big.Int).Mul(aNum, q)
	sum.Add(sum, new(big.Int).Mul(bNum, p))
	if sum.Sign() == 0 {
		return Number{}
	}
	sum, g, _ = cancel(sum, g) // the sum can share a factor with g alone
	return inLowestTerms(sum, new(big.Int).Mul(p, new(big.Int).Mul(q, g)))
}

// mulWide needs a and b not to be 0.
func mulWide(a, b Number) Number {
	if a.large == nil && b.large == nil {
		g, h := gcd64(a.num, b.denOff+1), gcd64(b.num, a.denOff+1)
		m, n, p, q := a.num/g, b.num/h, (a.denOff+1)/h, (b.denOff+1)/g
		if fits(m, n) && fits(p, q) {
			return Number{num: m * n, denOff: p*q - 1}
		}
	}
	aNum, aDen := a.parts()
	bNum, bDen := b.parts()
	aNum, bDen, _ = cancel(aNum, bDen)
	bNum, aDen, _ = cancel(bNum, aDen)
	return inLowestTerms(new(big.Int).Mul(aNum, bNum), new(big.Int).Mul(aDen, bDen))
}

// parts returns the numerator and the denominator, which must not be changed.
func (a Number) parts() (num, den *big.Int) {
	if a.large != nil {
		return a.large.Num(), a.large.Denom()
	}
	return big.NewInt(a.num), big.NewInt(a.denOff + 1)
}

// cancel divides a and b, which is positive, by their gcd g. It changes neither.
func cancel(a, b *big.Int) (aRest, bRest, g *big.Int) {
	if b.BitLen() == 1 {
		return a, b, b
	}
	if g = new(big.Int).GCD(nil, nil, a, b); g.BitLen() == 1 {
		return a, b, g
	}
	return new(big.Int).Quo(a, g), new(big.Int).Quo(b, g), g
}

// inLowestTerms returns num/den, which have no common factor, and keeps both.
func inLowestTerms(num, den *big.Int) Number {
	if num.BitLen() <= smallBits && den.BitLen() <= smallBits {
		return Number{num: num.Int64(), denOff: den.Int64() - 1}
	}
	r := new(big.Rat).SetInt64(0) // now Num and Denom are references into r
	r.Num().SetBits(num.Bits())
	if num.Sign() < 0 {
		r.Num().Neg(r.Num())
	}
	r.Denom().SetBits(den.Bits())
	return Number{large: r}
}
