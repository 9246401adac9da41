package lp

import (
	"context"
	"fmt"
	"math/big"
	"slices"
)

// maxSystems is the most systems of equations that Vertices will solve.
const maxSystems = 100_000

// Vertices lists the vertices of a small model's feasible region, in
// lexicographic order. It follows their characterisation: with n variables, make
// any n of the inequalities tight; if that fixes one point, and the point is
// feasible, it is a vertex. The cost is exponential in n. If ctx ends first, it
// returns the context's error.
func Vertices(ctx context.Context, m *Model) ([][]*big.Rat, error) {
	if err := m.validateContinuous(); err != nil {
		return nil, err
	}
	n, sides := len(m.Variables), slices.Clone(m.Constraints)
	for j, v := range m.Variables {
		sides = append(sides, Constraint{Terms: []Term{{Var(j), 1}}, Lower: v.Lower, Upper: v.Upper})
	}
	var planes []Constraint
	for _, c := range sides {
		for _, bound := range slices.Compact([]float64{c.Lower, c.Upper}) {
			if finite(bound) {
				planes = append(planes, Constraint{Terms: c.Terms, Upper: bound})
			}
		}
	}
	if n > 30 || len(planes) >= n && new(big.Int).Binomial(int64(len(planes)), int64(n)).Cmp(big.NewInt(maxSystems)) > 0 {
		return nil, fmt.Errorf("%d hyperplanes in dimension %d meet in too many ways to list", len(planes), n)
	}
	var found [][]*big.Rat
	var choose func(chosen, rest []Constraint)
	choose = func(chosen, rest []Constraint) {
		if len(chosen) == n {
			if x := intersection(chosen); x != nil && m.satisfiedBy(x, Fraction) == nil {
				found = append(found, x)
			}
			return
		}
		for k := 0; len(chosen)+len(rest)-k >= n && ctx.Err() == nil; k++ {
			choose(append(chosen, rest[k]), rest[k+1:])
		}
	}
	choose(nil, planes)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	order := func(a, b []*big.Rat) int { return slices.CompareFunc(a, b, (*big.Rat).Cmp) }
	slices.SortFunc(found, order)
	return slices.CompactFunc(found, func(a, b []*big.Rat) bool { return order(a, b) == 0 }), nil
}

// intersection returns the one point where each plane's terms add up to its
// Upper, or nil. Gauss-Jordan elimination is one pivot for each row.
func intersection(planes []Constraint) []*big.Rat {
	n := len(planes)
	t := &Tableau{Names: make([]string, n), Basis: make([]int, n), Cost: zeros(n + 1)}
	for _, plane := range planes {
		row := append(zeros(n), Fraction(plane.Upper))
		for _, term := range plane.Terms {
			row[term.Var] = Fraction(term.Coefficient)
		}
		t.Rows = append(t.Rows, row)
	}
	for r, row := range t.Rows {
		j := slices.IndexFunc(row[:n], func(entry *big.Rat) bool { return entry.Sign() != 0 })
		if j < 0 {
			return nil
		}
		t.pivot(r, j)
	}
	return unshared(t.point())
}
