package branch

import (
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/lp/internal/revised"
)

// A reduction is a smaller, tighter problem with the same integer solutions.
type reduction struct {
	*Problem
	origin []int     // of each variable that is left
	fixed  []float64 // a solution of the original, but for those variables
	offset float64   // the cost of the fixed variables
}

// presolve returns nil if it finds that p has no solution.
func presolve(p *Problem, stopped func() bool) *reduction {
	n := len(p.Cost)
	q := *p
	q.Lower, q.Upper, q.Rows = slices.Clone(p.Lower), slices.Clone(p.Upper), slices.Clone(p.Rows)
	for j, integer := range p.Integer {
		if integer {
			q.Lower[j], q.Upper[j] = math.Ceil(q.Lower[j]-integrality), math.Floor(q.Upper[j]+integrality)
		}
		if q.Lower[j] > q.Upper[j] {
			return nil
		}
	}
	for i, row := range q.Rows {
		q.Rows[i] = slices.Clone(row)
	}
	for pass := 0; pass < 4 && !stopped(); pass++ {
		d := newDomain(&q)
		for i := range q.Rows {
			d.enqueue(int32(i))
		}
		if !d.propagate() {
			return nil
		}
		copy(q.Lower, d.lower)
		copy(q.Upper, d.upper)
		for i := range q.Rows {
			if d.simplify(i); q.Lower[n+i] > q.Upper[n+i] {
				return nil
			}
		}
	}
	return compact(&q)
}

// simplify takes the fixed variables out of row i, drops the sides that the
// bounds imply, and strengthens what is left.
func (d *domain) simplify(i int) {
	p := d.problem
	lower, upper := &p.Lower[len(p.Cost)+i], &p.Upper[len(p.Cost)+i]
	p.Rows[i] = slices.DeleteFunc(p.Rows[i], func(e revised.Entry) bool {
		if d.lower[e.At] < d.upper[e.At] {
			return false
		}
		*lower -= e.Value * d.lower[e.At]
		*upper -= e.Value * d.lower[e.At]
		return true
	})
	row := p.Rows[i]
	least, most := d.least(row, 1).value(), -d.least(row, -1).value()
	margin := 1e-9
	if len(row) == 0 {
		margin = feasibility
	}
	if least >= *lower-margin && (*lower < *upper || most <= *upper+margin) {
		*lower = math.Inf(-1)
	}
	if most <= *upper+margin && *lower < *upper {
		*upper = math.Inf(1)
	}
	switch hasLower, hasUpper := !math.IsInf(*lower, -1), !math.IsInf(*upper, 1); {
	case !hasLower && !hasUpper:
		p.Rows[i] = nil
		return
	case !hasLower:
		*upper = d.shrinkCoefficients(row, 1, *upper, most)
	case !hasUpper:
		*lower = -d.shrinkCoefficients(row, -1, -*lower, -least)
	}
	if step := granularity(row, p.Integer); step > 0 {
		*lower, *upper = step*math.Ceil(*lower/step-integrality), step*math.Floor(*upper/step+integrality)
	}
}

// shrinkCoefficients strengthens sign·row ≤ limit, whose left side is at most
// most, and returns the new limit. If one step of an integer variable away from
// its worst value already makes the row redundant, its coefficient is larger
// than it need be: a "big M".
func (d *domain) shrinkCoefficients(row []revised.Entry, sign, limit, most float64) float64 {
	excess := most - limit
	if excess < 1e-4 {
		return limit
	}
	for k, e := range row {
		a := sign * e.Value
		if !d.problem.Integer[e.At] || math.Abs(a) <= excess*(1+1e-6) {
			continue
		}
		worst := d.upper[e.At]
		if a < 0 {
			worst = d.lower[e.At]
		}
		shrunk := math.Copysign(excess, a)
		limit -= (a - shrunk) * worst
		row[k].Value = sign * shrunk
	}
	return limit
}

// granularity returns a number of which the sum is always a multiple, or 0.
func granularity(terms []revised.Entry, integer []bool) float64 {
	for _, e := range terms {
		if !integer[e.At] {
			return 0
		}
	}
search:
	for _, unit := range [...]float64{1, 10, 100, 1000} {
		divisor := int64(0)
		for _, e := range terms {
			v := math.Abs(e.Value) * unit
			if v > 1e15 || math.Abs(v-math.Round(v)) > 1e-14*v {
				continue search
			}
			for a := int64(math.Round(v)); a != 0; {
				divisor, a = a, divisor%a
			}
		}
		return float64(divisor) / unit
	}
	return 0
}

// compact leaves out the fixed variables and the rows without a bound.
func compact(p *Problem) *reduction {
	n := len(p.Cost)
	r := &reduction{Problem: &Problem{}, fixed: make([]float64, n)}
	needed := make([]bool, n)
	for _, set := range p.Sets {
		for _, j := range set.Members {
			needed[j] = true
		}
	}
	for _, row := range p.Rows {
		for _, e := range row {
			needed[e.At] = true
		}
	}
	renamed := make([]int, n)
	for j := range n {
		if p.Lower[j] == p.Upper[j] && !needed[j] {
			r.fixed[j] = p.Lower[j]
			r.offset += p.Cost[j] * p.Lower[j]
			continue
		}
		renamed[j] = len(r.origin)
		r.origin = append(r.origin, j)
		r.Cost, r.Integer = append(r.Cost, p.Cost[j]), append(r.Integer, p.Integer[j])
		r.Lower, r.Upper = append(r.Lower, p.Lower[j]), append(r.Upper, p.Upper[j])
	}
	for i, row := range p.Rows {
		if math.IsInf(p.Lower[n+i], -1) && math.IsInf(p.Upper[n+i], 1) {
			continue
		}
		for k, e := range row {
			row[k].At = int32(renamed[e.At])
		}
		r.addRow(row, p.Lower[n+i], p.Upper[n+i])
	}
	for _, set := range p.Sets {
		members := make([]int, len(set.Members))
		for k, j := range set.Members {
			members[k] = renamed[j]
		}
		r.Sets = append(r.Sets, Set{set.Width, members})
	}
	return r
}

func (p *Problem) addRow(row []revised.Entry, lower, upper float64) {
	p.Rows, p.Lower, p.Upper = append(p.Rows, row), append(p.Lower, lower), append(p.Upper, upper)
}

// expand fills x into a copy of base, which is indexed as the original is.
func (r *reduction) expand(x, base []float64) []float64 {
	full := slices.Clone(base)
	for k, j := range r.origin {
		full[j] = x[k]
	}
	return full
}
