package model

import (
	"fmt"
	"slices"
)

// Product says x·y = z.
//
// Like [Quotient], [Remainder] and [Abs], it works on bounds while domains are
// large, and removes every unsupported value once x and y have at most 1,024
// pairs of values left.
func Product[X, Y, Z Atom](x X, y Y, z Z) Constraint {
	o := operation{varOf(x), varOf(y), varOf(z), func(a, b int) (int, bool) { return a * b, true }}
	c := o.constraint("·", o.productBounds)
	if isHuge(mul(o.x.magnitude(), o.y.magnitude())) {
		c.err = fmt.Errorf("%w: the product could reach 2^62; use narrower ranges", ErrOverflow)
	}
	return c
}

// Quotient says x / y = z and y ≠ 0. As in Go, the quotient is rounded towards zero.
func Quotient[X, Y, Z Atom](x X, y Y, z Z) Constraint {
	o := operation{varOf(x), varOf(y), varOf(z), func(a, b int) (int, bool) {
		if b == 0 {
			return 0, false
		}
		return a / b, true
	}}
	return o.constraint("/", o.quotientBounds)
}

// Remainder says x % y = z and y ≠ 0. As in Go, the remainder has the sign of x.
func Remainder[X, Y, Z Atom](x X, y Y, z Z) Constraint {
	o := operation{varOf(x), varOf(y), varOf(z), func(a, b int) (int, bool) {
		if b == 0 {
			return 0, false
		}
		return a % b, true
	}}
	return o.constraint("%", o.remainderBounds)
}

// Abs says |x| = z.
func Abs[Z Atom](x Var, z Z) Constraint {
	o := operation{x, Const(0), varOf(z), func(a, _ int) (int, bool) { return abs(a), true }}
	c := o.constraint("", o.absBounds)
	c.describe = func() string { return fmt.Sprintf("|%s| = %s", x, o.z) }
	return c
}

// An operation is the constraint apply(x, y) = z.
type operation struct {
	x, y, z Var
	apply   func(a, b int) (result int, defined bool)
}

const mostPairs = 1024

func (o operation) constraint(symbol string, bounds Propagator) Constraint {
	factor := func(x Var) string {
		if x.offset != 0 && x.id != constantID {
			return "(" + x.String() + ")"
		}
		return x.String()
	}
	return Constraint{
		scope:    []Var{o.x, o.y, o.z},
		describe: func() string { return fmt.Sprintf("%s %s %s = %s", factor(o.x), symbol, factor(o.y), o.z) },
		holds: func(value valuation) bool {
			result, defined := o.apply(value(o.x), value(o.y))
			return defined && result == value(o.z)
		},
		propagator: func(*Store) Propagator {
			pairs := &pairFilter{operation: o}
			return func(s *Store) bool {
				if mul(s.Size(o.x), s.Size(o.y)) <= mostPairs {
					return pairs.filter(s)
				}
				return bounds(s)
			}
		},
	}
}

// A pairFilter tries every pair of values. Its slices are scratch space.
type pairFilter struct {
	operation
	xs, ys, zs []int
	yUsed      []bool
}

func (p *pairFilter) filter(s *Store) bool {
	p.xs, p.ys, p.zs = s.AppendValues(p.xs[:0], p.x), s.AppendValues(p.ys[:0], p.y), p.zs[:0]
	p.yUsed = append(p.yUsed[:0], make([]bool, len(p.ys))...)
	for _, a := range p.xs {
		before := len(p.zs)
		for j, b := range p.ys {
			if p.x.id == p.y.id && a-p.x.offset != b-p.y.offset {
				continue // one variable cannot take two values
			}
			if result, defined := p.apply(a, b); defined && s.Contains(p.z, result) {
				p.zs, p.yUsed[j] = append(p.zs, result), true
			}
		}
		if len(p.zs) == before && !s.Remove(p.x, a) {
			return false
		}
	}
	for j, b := range p.ys {
		if !p.yUsed[j] && !s.Remove(p.y, b) {
			return false
		}
	}
	return s.keep(p.z, p.zs)
}

// keep restricts x to values, which it sorts.
func (s *Store) keep(x Var, values []int) bool {
	slices.Sort(values)
	if len(values) == 0 || !s.SetMin(x, values[0]) || !s.SetMax(x, values[len(values)-1]) {
		return false
	}
	for i := 1; i < len(values); i++ {
		if values[i]-values[i-1] > 1 && !s.RemoveRange(x, values[i-1]+1, values[i]-1) {
			return false
		}
	}
	return true
}

func (s *Store) hull(x Var) Interval { return Interval{s.Min(x), s.Max(x)} }

func (s *Store) confine(x Var, to Interval) bool { return s.SetMin(x, to.Min) && s.SetMax(x, to.Max) }

// corners returns the range of f over a box on which f is monotone in each argument.
func corners(a, b Interval, f func(a, b int) int) Interval {
	p, q, r, t := f(a.Min, b.Min), f(a.Min, b.Max), f(a.Max, b.Min), f(a.Max, b.Max)
	return Interval{min(p, q, r, t), max(p, q, r, t)}
}

// bySign returns the hull of f on the negative and the positive part of a divisor.
func bySign(divisor Interval, f func(part Interval) Interval) Interval {
	hull := Interval{huge, -huge}
	for _, part := range [...]Interval{{divisor.Min, min(divisor.Max, -1)}, {max(divisor.Min, 1), divisor.Max}} {
		if part.Min <= part.Max {
			image := f(part)
			hull = Interval{min(hull.Min, image.Min), max(hull.Max, image.Max)}
		}
	}
	return hull
}

func (o operation) productBounds(s *Store) bool {
	factor := func(x, y Var) bool { // x = z / y, unless 0 = x·0 leaves x free
		if s.Contains(o.z, 0) && s.Contains(y, 0) {
			return true
		}
		return (s.Contains(o.z, 0) || s.Remove(x, 0)) && s.confine(x, bySign(s.hull(y), func(y Interval) Interval {
			return Interval{corners(s.hull(o.z), y, ceilDiv).Min, corners(s.hull(o.z), y, floorDiv).Max}
		}))
	}
	if o.x == o.y {
		return o.squareBounds(s)
	}
	return s.confine(o.z, corners(s.hull(o.x), s.hull(o.y), mul)) && factor(o.x, o.y) && factor(o.y, o.x)
}

// sizes returns the range of the absolute value of x.
func (s *Store) sizes(x Var) Interval {
	return Interval{max(0, s.Min(x), -s.Max(x)), max(-s.Min(x), s.Max(x))}
}

// confineSize keeps the absolute value of x within an interval.
func (s *Store) confineSize(x Var, to Interval) bool {
	return s.confine(x, Interval{-to.Max, to.Max}) && s.RemoveRange(x, 1-to.Min, to.Min-1)
}

func (o operation) squareBounds(s *Store) bool {
	size := s.sizes(o.x)
	if !s.confine(o.z, Interval{size.Min * size.Min, size.Max * size.Max}) {
		return false
	}
	return s.confineSize(o.x, Interval{floorSqrt(s.Min(o.z)-1) + 1, floorSqrt(s.Max(o.z))})
}

// floorSqrt returns the greatest r with r² ≤ n, or −1 if n is negative.
func floorSqrt(n int) int {
	if n < 0 {
		return -1
	}
	r := n
	for next := (r + 1) / 2; next < r; next = (r + n/r) / 2 {
		r = next
	}
	return r
}

func (o operation) absBounds(s *Store) bool {
	return s.confine(o.z, s.sizes(o.x)) && s.confineSize(o.x, s.hull(o.z))
}

func (o operation) quotientBounds(s *Store) bool {
	quotients := func(y Interval) Interval {
		return corners(s.hull(o.x), y, func(a, b int) int { return a / b })
	}
	// x is y·z plus a remainder, which is smaller than y and has the sign of x.
	dividends := func(y Interval) Interval {
		x, spare := corners(y, s.hull(o.z), mul), max(-y.Min, y.Max)-1
		if x.Min <= 0 {
			x.Min -= spare
		}
		if x.Max >= 0 {
			x.Max += spare
		}
		return x
	}
	if !s.Remove(o.y, 0) || !s.confine(o.z, bySign(s.hull(o.y), quotients)) || !s.confine(o.x, bySign(s.hull(o.y), dividends)) {
		return false
	}
	x, z := s.sizes(o.x), s.sizes(o.z)
	divisors := Interval{x.Min/(z.Max+1) + 1, MaxValue}
	if z.Min > 0 {
		divisors.Max = x.Max / z.Min
	}
	return s.confineSize(o.y, divisors)
}

func (o operation) remainderBounds(s *Store) bool {
	most := s.sizes(o.y).Max - 1
	if !s.confine(o.z, Interval{max(-most, min(0, s.Min(o.x))), min(most, max(0, s.Max(o.x)))}) ||
		!s.confineSize(o.y, Interval{s.sizes(o.z).Min + 1, MaxValue}) ||
		s.Min(o.z) > 0 && !s.SetMin(o.x, s.Min(o.z)) || s.Max(o.z) < 0 && !s.SetMax(o.x, s.Max(o.z)) {
		return false
	}
	if !s.Fixed(o.y) || !s.Fixed(o.z) {
		return true
	}
	step, r := abs(s.Min(o.y)), s.Min(o.z)
	return s.confine(o.x, Interval{r + step*ceilDiv(s.Min(o.x)-r, step), r + step*floorDiv(s.Max(o.x)-r, step)})
}
