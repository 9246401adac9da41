package revised

import (
	"math"
	"slices"
)

// Objective returns the cost of the current point.
func (s *Solver) Objective() float64 { return s.objective() * s.costScale }

// Values writes the value of every variable, structural and logical, into x.
func (s *Solver) Values(x []float64) {
	for j, v := range s.value {
		x[j] = v * s.scale[j]
	}
	for i, j := range s.basis {
		x[j] = s.basics[i].value * s.scale[j]
	}
}

// Reduced returns the rate at which the objective changes with variable j.
func (s *Solver) Reduced(j int) float64 { return s.reduced[j] * s.costScale / s.scale[j] }

// State returns where the basis puts variable j.
func (s *Solver) State(j int) State { return s.state[j] }

// Farkas returns, after Infeasible, a multiplier for each row. A positive one
// goes with the row's upper bound, a negative one with its lower bound.
func (s *Solver) Farkas() []float64 { return slices.Clone(s.proof) }

// Ray returns, after Unbounded, a direction for the structural variables.
func (s *Solver) Ray() []float64 { return slices.Clone(s.proof) }

// TableauRow returns the coefficients a with which the basic variable j
// satisfies x[j] + Σ a[k]·x[k] = 0 over the non-basic variables k. They are
// valid until the next call of a method.
func (s *Solver) TableauRow(j int) []Entry {
	s.computePivotRow(slices.Index(s.basis, j))
	for k, e := range s.pivotRow {
		s.pivotRow[k].Value *= s.scale[j] / s.scale[e.At]
	}
	return s.pivotRow
}

// CostRange returns by how much the cost of variable j can change, down and up,
// with the basis still optimal.
func (s *Solver) CostRange(j int) (down, up float64) {
	down, up = math.Inf(-1), math.Inf(1)
	// keep limits the change t so that reduced[k] + rate·t keeps its sign.
	keep := func(k int, rate float64) {
		if s.lower[k] == s.upper[k] || math.Abs(rate) <= s.minPivot {
			return
		}
		limit := -s.reduced[k] / rate
		if s.state[k] == AtZero || (s.state[k] == AtLower) == (rate > 0) {
			down = max(down, min(limit, 0))
		}
		if s.state[k] == AtZero || (s.state[k] == AtLower) != (rate > 0) {
			up = min(up, max(limit, 0))
		}
	}
	if s.state[j] == Basic {
		s.computePivotRow(slices.Index(s.basis, j))
		for _, e := range s.pivotRow {
			keep(int(e.At), -e.Value)
		}
	} else {
		keep(j, 1)
	}
	unit := s.costScale / s.scale[j]
	return down * unit, up * unit
}

// ValueRange returns how far the non-basic variable j can move, down and up,
// with the basic variables still within their bounds.
func (s *Solver) ValueRange(j int) (down, up float64) {
	s.computeColumn(j)
	_, down = s.primalRatioTest(-1, false)
	_, up = s.primalRatioTest(1, false)
	return -down * s.scale[j], up * s.scale[j]
}

// A snapshot is what Probe needs to put the solver back.
type snapshot struct {
	state                   []State
	basis                   []int
	basics                  []basic
	reduced, value, weights []float64
	lu                      factors
}

// Mark notes the optimal basis to which each Probe returns.
func (s *Solver) Mark() {
	c := &s.saved
	c.state, c.basis, c.basics = append(c.state[:0], s.state...), append(c.basis[:0], s.basis...), append(c.basics[:0], s.basics...)
	c.reduced, c.value = append(c.reduced[:0], s.reduced...), append(c.value[:0], s.value...)
	c.weights = append(c.weights[:0], s.weights...)
	c.lu.copyFrom(&s.lu)
}

// Probe tries other bounds on variable j for a few pivots, and returns to the
// basis that Mark noted.
func (s *Solver) Probe(j int, lower, upper float64, limit int64) (outcome Outcome, objective float64) {
	oldLower, oldUpper := s.lower[j], s.upper[j]
	s.SetBounds(j, lower, upper)
	outcome = s.Solve(limit)
	objective = s.Objective()
	s.lower[j], s.upper[j] = oldLower, oldUpper
	c := &s.saved
	copy(s.state, c.state)
	copy(s.basis, c.basis)
	copy(s.basics, c.basics)
	copy(s.reduced, c.reduced)
	copy(s.value, c.value)
	copy(s.weights, c.weights)
	copy(s.cost, s.trueCost)
	s.shifted = false
	s.lu.copyFrom(&c.lu)
	return outcome, objective
}

func (f *factors) copyFrom(g *factors) {
	if f.cols == nil {
		f.cols, f.rows = make([][]Entry, len(g.cols)), make([][]Entry, len(g.rows))
	}
	f.pool.reset()
	for i := range g.cols {
		f.cols[i] = append(f.pool.take(len(g.cols[i])), g.cols[i]...)
		f.rows[i] = append(f.pool.take(cap(g.rows[i])), g.rows[i]...)
	}
	f.lower.copyFrom(&g.lower)
	f.updates.copyFrom(&g.updates)
	f.diagonal = append(f.diagonal[:0], g.diagonal...)
	f.order, f.place = append(f.order[:0], g.order...), append(f.place[:0], g.place...)
	f.units, f.size, f.grown = g.units, g.size, g.grown
}

func (e *etaFile) copyFrom(d *etaFile) {
	e.pivots, e.ends = append(e.pivots[:0], d.pivots...), append(e.ends[:0], d.ends...)
	e.entries = append(e.entries[:0], d.entries...)
}
