package lp

import (
	"math/big"
	"slices"
)

// A Tableau is a system of equations, solved for its basic variables. Row i says
//
//	Σ Rows[i][j]·x[j] = its last entry
//
// and has coefficient 1 on x[Basis[i]], which no other row mentions. Cost is a
// row like the others for the objective z: Σ Cost[j]·x[j] - z = its last entry.
// So it holds the reduced costs, and then minus the objective's present value.
// Tableaux share their fractions: do not change one.
type Tableau struct {
	Names []string // of the columns: the variables, then the slacks
	Basis []int
	Rows  [][]*big.Rat
	Cost  []*big.Rat
}

func last(row []*big.Rat) *big.Rat { return row[len(row)-1] }

// newTableau starts with the slack variables in the basis.
func newTableau(s *standardForm) *Tableau {
	m, n := len(s.rows), len(s.columns)
	t := &Tableau{}
	for _, column := range s.columns {
		t.Names = append(t.Names, column.name)
	}
	for i := range m {
		row := slices.Concat(s.a[i], zeros(m), s.b[i:i+1])
		row[n+i] = whole(1)
		t.Rows, t.Basis = append(t.Rows, row), append(t.Basis, n+i)
		t.addName(nameOr("", "s", i))
	}
	return t
}

func (t *Tableau) addName(name string) {
	for slices.Contains(t.Names, name) {
		name += "'"
	}
	t.Names = append(t.Names, name)
}

// pivot brings variable j into the basis, in place of row r's: it solves
// equation r for x[j], and substitutes that in the others. It takes O(mn)
// operations on fractions.
func (t *Tableau) pivot(r, j int) {
	pivot := t.Rows[r][j]
	for k, entry := range t.Rows[r] {
		t.Rows[r][k] = quo(entry, pivot)
	}
	for i, row := range t.Rows {
		if i != r {
			eliminate(row, j, t.Rows[r])
		}
	}
	eliminate(t.Cost, j, t.Rows[r])
	t.Basis[r] = j
}

// eliminate makes row[j] zero, by subtracting a multiple of a row that has 1 there.
func eliminate(row []*big.Rat, j int, unit []*big.Rat) {
	factor := row[j]
	for k, entry := range unit {
		if factor.Sign() != 0 && entry.Sign() != 0 {
			row[k] = sub(row[k], mul(factor, entry))
		}
	}
}

// entering returns a variable whose increase raises the objective, or -1 if
// there is none.
func (t *Tableau) entering(rule Rule) int {
	best := -1
	for j := range t.Names {
		if t.Cost[j].Sign() <= 0 {
			continue
		}
		if rule == Bland {
			return j
		}
		if best < 0 || t.Cost[j].Cmp(t.Cost[best]) > 0 {
			best = j
		}
	}
	return best
}

// leaving is the ratio test. It returns the row whose basic variable is the
// first to reach zero as x[j] grows, or -1 if none ever does. A tie goes to the
// variable with the least index.
func (t *Tableau) leaving(j int) int {
	best, least := -1, new(big.Rat)
	for i, row := range t.Rows {
		if row[j].Sign() <= 0 {
			continue
		}
		ratio := quo(last(row), row[j])
		order := ratio.Cmp(least)
		if best < 0 || order < 0 || order == 0 && t.Basis[i] < t.Basis[best] {
			best, least = i, ratio
		}
	}
	return best
}

// setObjective makes c·x + constant the objective, in terms of the non-basic variables.
func (t *Tableau) setObjective(c []*big.Rat, constant *big.Rat) {
	t.Cost = slices.Concat(c, zeros(len(t.Names)-len(c)), []*big.Rat{neg(constant)})
	for i, j := range t.Basis {
		eliminate(t.Cost, j, t.Rows[i])
	}
}

// point returns the basic solution: the non-basic variables are zero.
func (t *Tableau) point() []*big.Rat {
	x := zeros(len(t.Names))
	for i, j := range t.Basis {
		x[j] = last(t.Rows[i])
	}
	return x
}

// edge returns how every variable changes when the non-basic x[j] grows by 1.
func (t *Tableau) edge(j int) []*big.Rat {
	direction := zeros(len(t.Names))
	direction[j] = whole(1)
	for i, basic := range t.Basis {
		direction[basic] = neg(t.Rows[i][j])
	}
	return direction
}

func (t *Tableau) clone() *Tableau {
	c := &Tableau{Names: slices.Clone(t.Names), Basis: slices.Clone(t.Basis), Cost: slices.Clone(t.Cost)}
	for _, row := range t.Rows {
		c.Rows = append(c.Rows, slices.Clone(row))
	}
	return c
}
