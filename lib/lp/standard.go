package lp

import (
	"fmt"
	"math/big"
	"slices"
)

// maxDense is the most entries that a textbook method's tableau may have.
const maxDense = 1_000_000

// A standardForm is a model rewritten as: maximise c·x + constant, subject to
// Ax ≤ b and x ≥ 0. It remembers the way back.
type standardForm struct {
	model    *Model
	a        [][]*big.Rat
	b, c     []*big.Rat
	constant *big.Rat
	columns  []origin   // a variable of the model is its shift, plus its columns with their signs
	rows     []origin   // a row is a side of a constraint, or with index -1 an upper bound
	shift    []*big.Rat // by variable of the model
}

type origin struct {
	name  string
	index int
	sign  *big.Rat
	twin  bool // it is half of a free variable, or of an equation
}

func newStandardForm(m *Model) (*standardForm, error) {
	if err := m.validateContinuous(); err != nil {
		return nil, err
	}
	s := &standardForm{model: m, shift: zeros(len(m.Variables))}
	plus, minus := whole(1), whole(-1)
	var sides []Constraint // each row, before its sign is applied: terms and Upper
	for i, c := range m.Constraints {
		upperName, lowerName := m.ConstraintName(i), m.ConstraintName(i)
		if finite(c.Lower) && finite(c.Upper) {
			upperName, lowerName = upperName+".max", lowerName+".min"
		}
		if finite(c.Upper) {
			s.rows, sides = append(s.rows, origin{upperName, i, plus, c.Lower == c.Upper}), append(sides, c)
		}
		if finite(c.Lower) {
			s.rows, sides = append(s.rows, origin{lowerName, i, minus, c.Lower == c.Upper}), append(sides, Constraint{Terms: c.Terms, Upper: c.Lower})
		}
	}
	for j, v := range m.Variables {
		name := m.VarName(Var(j))
		switch {
		case v.Lower == 0:
			s.columns = append(s.columns, origin{name, j, plus, false})
		case finite(v.Lower):
			s.columns, s.shift[j] = append(s.columns, origin{name + "'", j, plus, false}), Fraction(v.Lower)
		case finite(v.Upper):
			s.columns, s.shift[j] = append(s.columns, origin{name + "'", j, minus, false}), Fraction(v.Upper)
		default:
			s.columns = append(s.columns, origin{name + "⁺", j, plus, true}, origin{name + "⁻", j, minus, true})
		}
		if finite(v.Lower) && finite(v.Upper) {
			s.rows, sides = append(s.rows, origin{name + ".max", -1, plus, false}), append(sides, Constraint{Terms: []Term{{Var(j), 1}}, Upper: v.Upper})
		}
	}
	if height := len(s.rows) + 1; height*(height+len(s.columns)) > maxDense {
		return nil, fmt.Errorf("a tableau of %d rows and %d columns is too large for the textbook methods: use Solve", len(s.rows), len(s.rows)+len(s.columns))
	}
	for i, side := range sides {
		dense := zeros(len(m.Variables))
		for _, t := range side.Terms {
			dense[t.Var] = Fraction(t.Coefficient)
		}
		s.a = append(s.a, s.overColumns(dense, s.rows[i].sign))
		s.b = append(s.b, mul(s.rows[i].sign, sub(Fraction(side.Upper), side.exactValue(s.shift))))
	}
	sense := Fraction(m.Sense.sign())
	s.c, s.constant = s.overColumns(m.exactCosts(), sense), mul(sense, m.exactObjective(s.shift))
	return s, nil
}

// overColumns rewrites sign times a linear form in the model's variables.
func (s *standardForm) overColumns(coefficients []*big.Rat, sign *big.Rat) []*big.Rat {
	row := make([]*big.Rat, len(s.columns))
	for k, column := range s.columns {
		if row[k] = coefficients[column.index]; row[k].Sign() != 0 && sign.Sign() != column.sign.Sign() {
			row[k] = neg(row[k])
		}
	}
	return row
}

// fold adds values, with their signs, to the entries of base that they came from.
func fold(origins []origin, values, base []*big.Rat) []*big.Rat {
	folded := unshared(slices.Clone(base))
	for k, o := range origins {
		if o.index >= 0 {
			folded[o.index] = add(folded[o.index], mul(o.sign, values[k]))
		}
	}
	return folded
}

// Standard returns an equivalent of m in standard form: maximise c·x subject to
// Ax ≤ b and x ≥ 0. If m minimises, the optimum changes sign. A variable x with a
// bound other than 0 becomes x', its distance from that bound; a free one becomes
// x⁺ - x⁻; a constraint c with two sides becomes c.max and c.min.
func Standard(m *Model) (*Model, error) {
	s, err := newStandardForm(m)
	if err != nil {
		return nil, err
	}
	standard := &Model{Name: m.Name, Sense: Maximise, Constant: float(s.constant)}
	for k, column := range s.columns {
		standard.Variables = append(standard.Variables, Variable{Name: column.name, Upper: inf, Cost: float(s.c[k])})
	}
	for i, row := range s.rows {
		e := Expr{}
		for k, a := range s.a[i] {
			e[Var(k)] = float(a)
		}
		standard.Add(row.name, e, AtMost, float(s.b[i]))
	}
	return standard, nil
}
