package arith

import (
	"math"
	"math/big"
	"slices"
)

// A row gives a basic variable of the engine as Σ a·x / den, in integers with no
// common factor and den > 0. One gcd for a row is far cheaper than one for each entry.
type row struct {
	entries []entry // in increasing order of x, none of them zero
	den     integer
}

type entry struct {
	x int
	a integer
}

// An integer is small unless it needs more than smallBits. A large one has a
// single owner, which may change it in place.
type integer struct {
	small int64
	large *big.Int
}

// newRow needs whole coefficients.
func newRow(l Linear) row {
	r := row{make([]entry, len(l)), integer{small: 1}}
	for i, t := range l {
		r.entries[i] = entry{t.Var, integer{small: t.Coefficient.num}}
		if t.Coefficient.large != nil {
			r.entries[i].a.large = new(big.Int).Set(t.Coefficient.large.Num())
		}
	}
	return r
}

// find returns the position of x, or where it would go.
func (r *row) find(x int) int {
	i, _ := slices.BinarySearchFunc(r.entries, x, func(e entry, x int) int { return e.x - x })
	return i
}

// coef returns the coefficient of x, which must be in the row.
func (r *row) coef(x int) Number {
	a := r.entries[r.find(x)].a
	if a.large == nil && r.den.large == nil {
		return reduce(a.small, r.den.small)
	}
	return fromBig(new(big.Rat).SetFrac(a.big(new(big.Int)), r.den.big(new(big.Int))))
}

// big returns n, in scratch if it is small.
func (n integer) big(scratch *big.Int) *big.Int {
	if n.large != nil {
		return n.large
	}
	return scratch.SetInt64(n.small)
}

func (n integer) sign() int {
	if n.large != nil {
		return n.large.Sign()
	}
	return int(max(-1, min(n.small, 1)))
}

// size returns roughly the absolute value of n, for heuristics alone.
func (n integer) size() float64 {
	if n.large != nil {
		return math.Ldexp(1, n.large.BitLen())
	}
	return math.Abs(float64(n.small))
}

func (n *integer) negate() {
	if n.small = -n.small; n.large != nil {
		n.large.Neg(n.large)
	}
}

func (n *integer) shrink() {
	if n.large.BitLen() <= smallBits {
		*n = integer{small: n.large.Int64()}
	}
}

// A calculator does arithmetic on rows. Its scratch space saves allocation.
type calculator struct{ u, v, w, g big.Int }

// combine sets n to p·n + k·z.
func (c *calculator) combine(n *integer, p, k, z integer) {
	if n.large == nil && p.large == nil && k.large == nil && z.large == nil &&
		width(p.small)+width(n.small) < smallBits && width(k.small)+width(z.small) < smallBits {
		n.small = p.small*n.small + k.small*z.small
		return
	}
	c.w.Mul(p.big(&c.u), n.big(&c.v))
	c.g.Mul(k.big(&c.u), z.big(&c.v))
	if n.large == nil {
		n.large = new(big.Int)
	}
	n.large.Add(&c.w, &c.g)
	n.shrink()
}

// reduce divides a row by the gcd of its numbers.
func (c *calculator) reduce(r *row) {
	g := r.den
	for _, e := range r.entries {
		switch {
		case g.large == nil && g.small == 1:
			return
		case g.large == nil && e.a.large == nil:
			g.small = gcd64(e.a.small%g.small, g.small)
		default:
			if c.w.QuoRem(e.a.big(&c.u), g.big(&c.v), &c.g); c.g.Sign() != 0 {
				g = integer{large: new(big.Int).GCD(nil, nil, &c.g, g.big(&c.v))}
				g.shrink()
			}
		}
	}
	for i := range r.entries {
		c.divide(&r.entries[i].a, g)
	}
	c.divide(&r.den, g) // last, as g may be this very number
}

func (c *calculator) divide(n *integer, g integer) {
	if n.large == nil { // and so is g, which divides it
		n.small /= g.small
		return
	}
	c.w.QuoRem(n.large, g.big(&c.v), &c.g)
	n.large.Set(&c.w)
	n.shrink()
}
