package branch

import (
	"cmp"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/lp/internal/revised"
)

const (
	maxCutRounds = 20
	minFraction  = 0.01 // rounding a number nearer than this to an integer is unsafe
	minEfficacy  = 1e-4 // how far a cut must lie from the point that it removes
	maxDynamism  = 1e6  // ratio of a cut's largest coefficient to its smallest
)

// A cut is an inequality terms ≤ limit, of norm 1, that all integer solutions
// satisfy and the relaxation's optimum does not.
type cut struct {
	terms           []revised.Entry
	limit, efficacy float64
}

// addCuts tightens the root's relaxation in rounds, while that pays. All its
// cuts are mixed-integer roundings: of the problem's rows, and of the tableau's
// (these are Gomory's).
func (s *search) addCuts() revised.Outcome {
	own := len(s.relaxed.Rows)
	first, idle := s.lp.Objective(), 0
	for round := 0; round < maxCutRounds && idle < 3; round++ {
		before := s.lp.Objective()
		cuts := s.selectCuts(s.separate(own))
		if len(cuts) == 0 {
			break
		}
		if outcome := s.replaceCuts(own, cuts); outcome != revised.Optimal {
			return outcome
		}
		if after := s.lp.Objective(); after-before <= 0.01*(after-first)+1e-7*math.Abs(after) {
			idle++
		}
	}
	if len(s.relaxed.Rows) == own {
		return revised.Optimal
	}
	if s.lp.Objective()-first <= 1e-6*(1+math.Abs(first)) { // they would only slow each node down
		r := s.relaxed
		r.Rows, r.Lower, r.Upper = r.Rows[:own], r.Lower[:s.n+own], r.Upper[:s.n+own]
		s.loadRelaxation(s.rootBasis)
		return s.solveRelaxation()
	}
	outcome := s.replaceCuts(own, nil)
	s.Cuts = int64(len(s.relaxed.Rows) - own)
	return outcome
}

// replaceCuts drops the cuts that are slack, adds new ones, and solves again.
func (s *search) replaceCuts(own int, cuts []cut) revised.Outcome {
	old, states := s.relaxed, s.lp.Basis()
	r := &Problem{Problem: revised.Problem{
		Cost: old.Cost, Rows: slices.Clone(old.Rows[:own]),
		Lower: slices.Clone(old.Lower[:s.n+own]), Upper: slices.Clone(old.Upper[:s.n+own]),
	}}
	basis := slices.Clone(states[:s.n+own])
	for i := own; i < len(old.Rows); i++ {
		if states[s.n+i] != revised.Basic {
			r.addRow(old.Rows[i], math.Inf(-1), old.Upper[s.n+i])
			basis = append(basis, states[s.n+i])
		}
	}
	for _, c := range cuts {
		r.addRow(c.terms, math.Inf(-1), c.limit)
		basis = append(basis, revised.Basic)
	}
	s.relaxed = r
	s.loadRelaxation(basis)
	return s.solveRelaxation()
}

func (s *search) separate(own int) []cut {
	r := rounder{search: s, dense: make([]float64, s.n), whole: slices.Clone(s.problem.Integer)}
	for i, row := range s.relaxed.Rows {
		step := granularity(row, s.problem.Integer)
		r.whole = append(r.whole, i < own && step >= 1 && step == math.Floor(step))
	}
	var cuts []cut
	var equation []revised.Entry
	fractional := s.fractional(minFraction)
	slices.SortStableFunc(fractional, func(a, b int) int { return cmp.Compare(distance(s.x[b]), distance(s.x[a])) })
	for _, j := range fractional[:min(len(fractional), 100)] {
		if s.lp.State(j) == revised.Basic && !s.watch.Stopped() {
			equation = append(append(equation[:0], s.lp.TableauRow(j)...), revised.Entry{At: int32(j), Value: 1})
			cuts = r.round(cuts, equation, 1, false)
		}
	}
	for i, row := range s.relaxed.Rows[:own] {
		if s.watch.Stopped() {
			break
		}
		equation = append(append(equation[:0], row...), revised.Entry{At: int32(s.n + i), Value: -1})
		if !math.IsInf(s.relaxed.Upper[s.n+i], 1) {
			cuts = r.round(cuts, equation, 1, true)
		}
		if !math.IsInf(s.relaxed.Lower[s.n+i], -1) {
			cuts = r.round(cuts, equation, -1, true)
		}
	}
	return cuts
}

// selectCuts keeps the deepest cuts that are not nearly parallel, up to a
// number of entries in proportion to the problem.
func (s *search) selectCuts(cuts []cut) (chosen []cut) {
	slices.SortStableFunc(cuts, func(a, b cut) int { return cmp.Compare(b.efficacy, a.efficacy) })
	budget := 500
	for _, row := range s.problem.Rows {
		budget += len(row) / 2
	}
	dense := make([]float64, s.n)
	for _, c := range cuts {
		if len(chosen) == 100 || len(c.terms) > budget {
			continue
		}
		for _, e := range c.terms {
			dense[e.At] = e.Value
		}
		if !slices.ContainsFunc(chosen, func(d cut) bool { return revised.Dot(d.terms, dense) > 0.9 }) {
			chosen = append(chosen, c)
			budget -= len(c.terms)
		}
		clear(dense)
	}
	return chosen
}

// A rounder derives cuts from equations over structural and logical variables.
type rounder struct {
	*search
	whole []bool // whether each variable takes only integer values
	dense []float64
	terms []shifted
}

// A shifted term is a·t, where t = direction·(x - bound) is not negative.
type shifted struct {
	variable         int
	a, t             float64
	bound, direction float64
	whole            bool
}

// round appends to cuts the rounding of sign·equation ≤ 0, if it is violated.
// With divide, it looks for the best number to divide the equation by first.
func (r *rounder) round(cuts []cut, equation []revised.Entry, sign float64, divide bool) []cut {
	r.terms = r.terms[:0]
	limit := 0.0
	var divisors []float64
	for _, e := range equation {
		j, a := int(e.At), sign*e.Value
		lower, upper := r.relaxed.Lower[j], r.relaxed.Upper[j]
		bound, direction := lower, 1.0
		if upper-r.x[j] < r.x[j]-lower {
			bound, direction = upper, -1
		}
		if math.IsInf(bound, 0) {
			return cuts
		}
		limit -= a * bound
		if lower == upper {
			continue
		}
		term := shifted{j, a * direction, direction * (r.x[j] - bound), bound, direction, r.whole[j] && bound == math.Floor(bound)}
		r.terms = append(r.terms, term)
		if term.whole && j < r.n && term.t > minFraction && len(divisors) < 6 && !slices.Contains(divisors, math.Abs(a)) {
			divisors = append(divisors, math.Abs(a))
		}
	}
	best := 1.0
	if divide {
		if best = r.bestDivisor(divisors, limit); best == 0 {
			return cuts
		}
	}
	if c, ok := r.build(best, limit); ok {
		return append(cuts, c)
	}
	return cuts
}

func (r *rounder) bestDivisor(divisors []float64, limit float64) (best float64) {
	most := minEfficacy
	try := func(divisor float64) {
		if distance(limit/divisor) < minFraction {
			return
		}
		violation, norm := -math.Floor(limit/divisor), 1e-12
		for _, term := range r.terms {
			a := term.rounded(divisor, limit)
			violation += a * term.t
			norm += a * a
		}
		if efficacy := violation / math.Sqrt(norm); efficacy > most {
			best, most = divisor, efficacy
		}
	}
	for _, divisor := range divisors {
		try(divisor)
	}
	if found := best; found > 0 {
		try(found / 2)
		try(found / 4)
		try(found / 8)
	}
	return best
}

// rounded returns the term's coefficient in the mixed-integer rounding of
// Σ a·t ≤ limit, divided by divisor.
func (term shifted) rounded(divisor, limit float64) float64 {
	a, f := term.a/divisor, fraction(limit/divisor)
	if term.whole {
		return math.Floor(a) + max(fraction(a)-f, 0)/(1-f)
	}
	return min(a, 0) / (1 - f)
}

// build writes the rounded inequality over the structural variables alone.
func (r *rounder) build(divisor, limit float64) (c cut, ok bool) {
	if distance(limit/divisor) < minFraction || math.Abs(limit/divisor) > 1e9 {
		return c, false
	}
	clear(r.dense)
	c.limit = math.Floor(limit / divisor)
	for _, term := range r.terms {
		a := term.rounded(divisor, limit) * term.direction
		c.limit += a * term.bound
		if term.variable < r.n {
			r.dense[term.variable] += a
		} else if a != 0 {
			for _, e := range r.relaxed.Rows[term.variable-r.n] {
				r.dense[e.At] += a * e.Value
			}
		}
	}
	largest, norm := 0.0, 0.0
	for _, a := range r.dense {
		largest = max(largest, math.Abs(a))
	}
	for j, a := range r.dense {
		if math.Abs(a)*maxDynamism > largest {
			c.terms = append(c.terms, revised.Entry{At: int32(j), Value: a})
			norm += a * a
		} else if math.Abs(a) > 1e-14*largest { // give the term up, at its least value
			c.limit -= min(a*r.relaxed.Lower[j], a*r.relaxed.Upper[j])
		}
	}
	if largest < 1e-7 || len(c.terms) > 100+r.n/5 {
		return c, false
	}
	norm = math.Sqrt(norm)
	for k := range c.terms {
		c.terms[k].Value /= norm
	}
	c.limit /= norm
	c.limit += 1e-10 * (1 + math.Abs(c.limit))
	c.efficacy = revised.Dot(c.terms, r.x) - c.limit
	return c, c.efficacy > minEfficacy
}

func fraction(v float64) float64 { return v - math.Floor(v) }

// distance returns how far v is from an integer.
func distance(v float64) float64 { return math.Abs(v - math.RoundToEven(v)) }
