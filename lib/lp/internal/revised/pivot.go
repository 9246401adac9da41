package revised

import "math"

// The primal and the dual simplex choose differently, but pivot alike.

// computePivotRow finds row r of B⁻¹ and of the tableau.
func (s *Solver) computePivotRow(r int) {
	s.lu.solveRow(s.inverseRow, r)
	s.inverseEntries = gather(s.inverseEntries, s.inverseRow)
	row, spread, kept := s.pivotRow[:s.n+s.m], s.spread[:s.n], 0
	for _, e := range s.inverseEntries {
		subtract(spread, -e.Value, s.rows[e.At])
		logical := int32(s.n) + e.At
		row[kept] = Entry{logical, e.Value}
		kept += one(s.state[logical] != Basic)
	}
	for j, state := range s.state[:s.n] {
		row[kept] = Entry{int32(j), spread[j]}
		kept += one(state != Basic) & one(significant(spread[j]))
	}
	clear(spread)
	s.pivotRow = row[:kept]
}

// computeColumn finds the tableau's column for variable q.
func (s *Solver) computeColumn(q int) {
	clear(s.column)
	s.addColumn(s.column, q, 1)
	s.lu.solve(s.column, true)
}

// accurate compares the pivot as the row and as the column have it. Factors
// that are fresh cannot be bettered, so they pass unless the sign is in doubt.
func (s *Solver) accurate(inRow, inColumn float64) bool {
	allowed := 1e-7
	if len(s.lu.updates.pivots) == 0 {
		allowed = 0.1
	}
	return math.Abs(inRow-inColumn) <= allowed*math.Abs(inColumn)
}

// distrust takes a pivot on which fresh factors disagree for a rounding error,
// and from now on all that are no larger. It refuses if the pivot is not small.
func (s *Solver) distrust(size float64) bool {
	s.minPivot = min(2*size, 1e-6)
	return size < s.minPivot
}

// pivot moves variable q by step and exchanges it for the basic variable of
// row r, which leaves in the given state.
func (s *Solver) pivot(r, q int, step float64, leaves State) {
	s.Pivots++
	s.move(step, s.column)
	p := s.basis[r]
	dualStep := s.reduced[q] / s.column[r]
	subtract(s.reduced, dualStep, s.pivotRow)
	s.reduced[q], s.reduced[p] = 0, -dualStep
	s.rest(p, leaves)
	s.basis[r], s.state[q] = q, Basic
	s.basics[r] = basic{s.value[q] + step, s.lower[q], s.upper[q]}
	s.lu.update(r, s.column[r])
}

func (s *Solver) move(step float64, column []float64) {
	basics := s.basics[:len(column)]
	for i, v := range column {
		basics[i].value -= step * v
	}
}

// rest puts variable j at one of its bounds.
func (s *Solver) rest(j int, state State) {
	s.state[j], s.value[j] = state, s.lower[j]
	if state == AtUpper {
		s.value[j] = s.upper[j]
	}
}

func (s *Solver) otherBound(j int) State { return AtLower + AtUpper - s.state[j] }
