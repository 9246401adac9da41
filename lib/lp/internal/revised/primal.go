package revised

import "math"

// primal runs the primal simplex. Invariant: every variable is within its
// bounds. Each step moves one variable whose reduced cost has the wrong sign.
//
// It cannot cycle: after a long run of steps of length zero it follows Bland's
// rule until it moves again.
func (s *Solver) primal() Outcome {
	s.devex = ones(s.n + s.m)
	stalled := 0
	for moved := false; ; moved = true {
		bland := stalled > 10*patience+s.m
		q := s.chooseEntering(bland)
		switch {
		case q < 0 && moved:
			return again // Solve recomputes the values and confirms
		case q < 0:
			return Optimal
		case s.settings.Watch.Stopped():
			return Stopped
		}
		direction := -math.Copysign(1, s.reduced[q])
		s.computeColumn(q)
		r, step := s.primalRatioTest(direction, bland)
		fresh := len(s.lu.updates.pivots) == 0
		if width := s.upper[q] - s.lower[q]; width <= step && !math.IsInf(width, 1) {
			s.move(direction*width, s.column)
			s.rest(q, s.otherBound(q))
			continue
		}
		if r < 0 && fresh {
			s.keepRay(q, direction)
			return Unbounded
		}
		sound := r >= 0 && s.exchange(r, q, direction, step)
		if !sound && fresh && !s.distrust(math.Abs(s.column[r])) {
			return Failed
		}
		if stalled++; step > s.tolerance {
			stalled = 0
		}
		if !sound || s.lu.worn() {
			if !s.factorise() {
				return again
			}
			s.computeValues()
		}
	}
}

// chooseEntering returns the variable with the best reduced cost for its Devex
// weight, or the first that will do, or -1 at an optimum.
func (s *Solver) chooseEntering(first bool) int {
	q, best := -1, 0.0
	for j, d := range s.reduced {
		if d*d > best*s.devex[j] && s.improves(j) {
			if first {
				return j
			}
			q, best = j, d*d/s.devex[j]
		}
	}
	return q
}

// room returns how far the basic variable of row i can move at the given rate.
func (s *Solver) room(i int, rate float64) float64 {
	b := s.basics[i]
	if rate > 0 {
		return max(b.upper-b.value, 0)
	}
	return max(b.value-b.lower, 0)
}

// primalRatioTest returns the row that blocks the entering variable and the
// length of the step, or -1 and +Inf. Among rows that block at nearly the same
// point it takes the largest pivot (Harris), or under Bland's rule the least
// variable.
func (s *Solver) primalRatioTest(direction float64, bland bool) (r int, step float64) {
	reach := math.Inf(1)
	for i, v := range s.column {
		if size := math.Abs(v); size > s.minPivot {
			reach = min(reach, (s.room(i, -direction*v)+s.tolerance/2)/size)
		}
	}
	r, step = -1, math.Inf(1)
	if math.IsInf(reach, 1) {
		return r, step
	}
	for i, v := range s.column {
		size := math.Abs(v)
		if size <= s.minPivot {
			continue
		}
		ratio := s.room(i, -direction*v) / size
		if ratio <= reach && (r < 0 || bland && s.basis[i] < s.basis[r] || !bland && size > math.Abs(s.column[r])) {
			r, step = i, ratio
		}
	}
	return r, step
}

// exchange pivots variable q into row r, unless the pivot is inaccurate.
func (s *Solver) exchange(r, q int, direction, step float64) bool {
	s.computePivotRow(r)
	pivot, inRow := s.column[r], 0.0
	weight := s.devex[q] / (pivot * pivot)
	for _, e := range s.pivotRow {
		if int(e.At) == q {
			inRow = e.Value
		}
		s.devex[e.At] = max(s.devex[e.At], e.Value*e.Value*weight)
	}
	if !s.accurate(inRow, pivot) {
		return false
	}
	s.devex[s.basis[r]] = max(weight, 1)
	if weight > 1e8 { // the weights only grow, and have drifted too far
		s.devex = ones(s.n + s.m)
	}
	leaves := AtLower
	if direction*pivot < 0 {
		leaves = AtUpper
	}
	s.weights[r] = 1
	s.pivot(r, q, direction*step, leaves)
	return true
}

// keepRay saves the edge along which variable q moves for ever.
func (s *Solver) keepRay(q int, direction float64) {
	s.proof = make([]float64, s.n+s.m)
	s.proof[q] = direction * s.scale[q]
	for i, j := range s.basis {
		if math.Abs(s.column[i]) > s.minPivot {
			s.proof[j] = -direction * s.column[i] * s.scale[j]
		}
	}
	s.proof = s.proof[:s.n]
}
