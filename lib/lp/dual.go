package lp

import "slices"

// Dual returns the dual of a continuous model. Its variables bear the names of
// the constraints that they price, and its constraints those of m's variables.
//
//	maximise           minimise
//	constraint ≤ b     variable ≥ 0
//	constraint ≥ b     variable ≤ 0
//	constraint = b     variable free
//	variable ≥ 0       constraint ≥ c
//	variable ≤ 0       constraint ≤ c
//	variable free      constraint = c
//
// The table reads both ways, so the dual of the dual is m. A bound other than 0
// is first made a constraint, and a constraint with two different sides is made
// two; the dual of the dual is then m so rewritten.
func Dual(m *Model) (*Model, error) {
	if err := m.validateContinuous(); err != nil {
		return nil, err
	}
	m = m.withSignsOnly()
	d := &Model{Name: m.Name, Sense: Maximise - m.Sense, Constant: m.Constant}
	columns := make([][]Term, len(m.Variables))
	for i, c := range m.Constraints {
		y := Variable{Name: c.Name}
		positive, negative := finite(c.Upper), finite(c.Lower)
		if m.Sense == Minimise {
			positive, negative = negative, positive
		}
		if positive {
			y.Upper = inf
		}
		if negative {
			y.Lower = -inf
		}
		if finite(c.Upper) {
			y.Cost = c.Upper
		} else if finite(c.Lower) {
			y.Cost = c.Lower
		}
		d.Variables = append(d.Variables, y)
		for _, t := range c.Terms {
			columns[t.Var] = append(columns[t.Var], Term{Var(i), t.Coefficient})
		}
	}
	for j, x := range m.Variables {
		c := Constraint{x.Name, columns[j], -inf, inf}
		atLeast, atMost := x.Upper > 0, x.Lower < 0
		if m.Sense == Minimise {
			atLeast, atMost = atMost, atLeast
		}
		if atLeast {
			c.Lower = x.Cost
		}
		if atMost {
			c.Upper = x.Cost
		}
		d.Constraints = append(d.Constraints, c)
	}
	return d, nil
}

// withSignsOnly returns an equivalent model in which a variable has no bound but
// a sign, and a constraint has one side or is an equation.
func (m *Model) withSignsOnly() *Model {
	p := &Model{Name: m.Name, Sense: m.Sense, Constant: m.Constant, Variables: slices.Clone(m.Variables)}
	for i, c := range m.Constraints {
		if name := m.ConstraintName(i); finite(c.Lower) && finite(c.Upper) && c.Lower != c.Upper {
			p.Constraints = append(p.Constraints, Constraint{name + ".min", c.Terms, c.Lower, inf}, Constraint{name + ".max", c.Terms, -inf, c.Upper})
		} else {
			p.Constraints = append(p.Constraints, c)
		}
	}
	for j, v := range m.Variables {
		x := Var(j)
		if finite(v.Lower) && v.Lower != 0 {
			p.Add(m.VarName(x)+".min", Expr{x: 1}, AtLeast, v.Lower)
			p.Variables[j].Lower = -inf
		}
		if finite(v.Upper) && (v.Upper != 0 || v.Lower == 0) {
			p.Add(m.VarName(x)+".max", Expr{x: 1}, AtMost, v.Upper)
			p.Variables[j].Upper = inf
		}
	}
	return p
}
