package lp

import (
	"math/big"

	"github.com/cahier-go/cahier/lib/solver"
)

// A SimplexResult is the answer of [Simplex], in exact fractions. Its fields mean
// what those of [Result] do.
type SimplexResult struct {
	Model     *Model
	Status    solver.Status
	Objective *big.Rat   // nil without a point
	Values    []*big.Rat // by variable
	Slacks    []*big.Rat // by constraint; nil for one without a bound

	// When Optimal.
	Duals, Reduced        []*big.Rat
	CostRanges, RHSRanges []ExactRange

	Farkas []*big.Rat // when Infeasible
	Ray    []*big.Rat // when Unbounded

	CycledAt int64 // the pivot that came back to an earlier basis, or 0
	Stats    Stats
	Trace    *solver.Trace[Step]
}

// An ExactRange is a [Range] of fractions. It has nil at an end that is infinite.
type ExactRange struct{ Min, Max *big.Rat }

// Approximate returns the same answer in floating point.
func (e SimplexResult) Approximate() Result {
	r := Result{
		Model: e.Model, Status: e.Status, Stats: e.Stats, Values: floats(e.Values),
		Duals: floats(e.Duals), Farkas: floats(e.Farkas), Ray: floats(e.Ray),
	}
	r.complete()
	if e.Objective != nil {
		r.Objective = float(e.Objective)
	}
	if e.Status == solver.Optimal {
		r.Bound = r.Objective
	}
	return r
}

// readAnswer translates the last tableau back to the model.
func (s *simplex) readAnswer() {
	form, t, m := s.form, s.tableau, s.Model
	// prices reads the rows' multipliers: each is minus its slack's reduced cost.
	prices := func(sign float64) []*big.Rat {
		y := fold(form.rows, t.Cost[len(form.columns):], zeros(len(m.Constraints)))
		for i := range y {
			y[i] = mul(y[i], Fraction(-sign))
		}
		return y
	}
	switch s.Status {
	case solver.Unknown:
		return
	case solver.Infeasible:
		s.Farkas = prices(1)
		return
	case solver.Unbounded:
		s.Ray = fold(form.columns, t.edge(s.endless), zeros(len(m.Variables)))
	}
	s.Values = fold(form.columns, t.point(), form.shift)
	s.Objective = m.exactObjective(s.Values)
	for _, c := range m.Constraints {
		_, slack := c.nearestSide(c.exactValue(s.Values))
		s.Slacks = append(s.Slacks, slack)
	}
	if s.Status == solver.Optimal {
		s.Duals = prices(m.Sense.sign())
		s.Reduced = m.reducedCosts(m.exactCosts(), s.Duals)
		s.readRanges()
	}
}

// nearestSide returns the bound that is nearer to a value of the constraint, and
// the distance to it; or nil twice.
func (c Constraint) nearestSide(value *big.Rat) (side, slack *big.Rat) {
	if side = Fraction(c.Upper); side != nil {
		slack = sub(side, value)
	}
	if lower := Fraction(c.Lower); lower != nil && (side == nil || sub(value, lower).Cmp(slack) < 0) {
		return lower, sub(value, lower)
	}
	return side, slack
}

// readRanges moves each number of the data by t, and finds the t for which the
// last tableau keeps the signs that make it feasible and optimal.
func (s *simplex) readRanges() {
	form, t, m, n := s.form, s.tableau, s.Model, len(s.form.columns)
	for j, v := range m.Variables {
		unit := zeros(len(m.Variables))
		unit[j] = whole(1)
		moved := &Tableau{Names: t.Names, Basis: t.Basis, Rows: t.Rows}
		moved.setObjective(form.overColumns(unit, Fraction(m.Sense.sign())), whole(0))
		var change ExactRange
		for k := range t.Names {
			if k < n || !form.rows[k-n].twin { // an equation's price may have either sign
				change.keepPositive(neg(t.Cost[k]), neg(moved.Cost[k]))
			}
		}
		s.CostRanges = append(s.CostRanges, change.plus(Fraction(v.Cost)))
	}
	for i, c := range m.Constraints {
		side, _ := c.nearestSide(c.exactValue(s.Values))
		var change ExactRange
		for r, basic := range t.Basis {
			rate := whole(0)
			for k, o := range form.rows {
				if o.index == i && (o.twin || (o.sign.Sign() > 0) == (finite(c.Upper) && side.Cmp(Fraction(c.Upper)) == 0)) {
					rate = add(rate, mul(o.sign, t.Rows[r][n+k]))
				}
			}
			if basic >= n || !form.columns[basic].twin { // a free variable may change sign
				change.keepPositive(last(t.Rows[r]), rate)
			}
		}
		s.RHSRanges = append(s.RHSRanges, change.plus(side))
	}
}

// keepPositive narrows the interval to the t for which value + rate·t ≥ 0.
func (in *ExactRange) keepPositive(value, rate *big.Rat) {
	if rate.Sign() == 0 {
		return
	}
	limit := neg(quo(value, rate))
	if rate.Sign() > 0 && (in.Min == nil || limit.Cmp(in.Min) > 0) {
		in.Min = limit
	}
	if rate.Sign() < 0 && (in.Max == nil || limit.Cmp(in.Max) < 0) {
		in.Max = limit
	}
}

func (in ExactRange) plus(v *big.Rat) ExactRange {
	if in.Min != nil {
		in.Min = add(in.Min, v)
	}
	if in.Max != nil {
		in.Max = add(in.Max, v)
	}
	return in
}
