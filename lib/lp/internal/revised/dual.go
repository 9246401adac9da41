package revised

import (
	"math"
	"slices"
)

const (
	perturbation = 5e-7 // relative size of the random shifts of the costs
	patience     = 30   // pivots without progress before the costs are perturbed
)

// dual runs the dual simplex. Invariant: no reduced cost has the wrong sign, so
// the objective is a lower bound, and it never falls. Each pivot sends one basic
// variable to the bound that it violates.
//
// It cannot cycle for long: whenever it stalls the costs are perturbed at
// random, which breaks the ties that a cycle needs.
func (s *Solver) dual(limit int64, cutoff float64) Outcome {
	objective, stalled := s.objective(), 0
	for {
		if objective > cutoff {
			if !s.shifted || s.trueBound() > cutoff {
				return CutOff
			}
			cutoff += 2*(objective-cutoff) + perturbation*math.Abs(cutoff) // look again a little later
		}
		r := s.chooseLeaving()
		switch {
		case r < 0:
			return Optimal
		case s.Pivots >= limit:
			return OutOfPivots
		case s.settings.Watch.Stopped():
			return Stopped
		}
		b := s.basics[r]
		leaves, target, sign := AtUpper, b.upper, 1.0
		if b.value < b.lower {
			leaves, target, sign = AtLower, b.lower, -1.0
		}
		s.computePivotRow(r)
		entering, passed := s.dualRatioTest(sign, math.Abs(b.value-target))
		q := int(entering.variable)
		if q >= 0 {
			s.computeColumn(q)
		}
		switch fresh := len(s.lu.updates.pivots) == 0; {
		case q < 0 && (fresh || s.rowIsAccurate(r)):
			s.keepFarkas(sign)
			return Infeasible
		case q < 0 || !s.accurate(entering.size, math.Abs(s.column[r])):
			if fresh && !s.distrust(entering.size) {
				return Failed
			}
			if !s.refresh() {
				return again
			}
			continue
		}
		if entering.slack < 0 { // Harris's tolerance let it through: a step would go backwards
			s.shiftCost(q, -s.reduced[q])
		}
		gain := s.flip(passed)
		step := (s.basics[r].value - target) / s.column[r]
		gain += step * s.reduced[q]
		s.updateWeights(r)
		s.pivot(r, q, step, leaves)
		objective += gain
		if stalled++; gain > 1e-11*(1+math.Abs(objective)) {
			stalled = 0
		}
		if s.lu.worn() {
			if !s.refresh() {
				return again
			}
			objective = s.objective()
		}
		if stalled > patience {
			s.perturb()
			objective, stalled = s.objective(), 0
		}
	}
}

// refresh recomputes everything from new factors and keeps the dual's invariant.
func (s *Solver) refresh() bool {
	if !s.factorise() {
		return false
	}
	if !s.placeNonbasics(true) {
		for j, d := range s.reduced {
			if s.improves(j) {
				s.shiftCost(j, -d)
			}
		}
	}
	s.computeValues()
	return true
}

// rowIsAccurate checks the pivot row against the values: as the equations are
// homogeneous, their product must be zero.
func (s *Solver) rowIsAccurate(r int) bool {
	b := s.basics[r]
	violation := max(b.lower-b.value, b.value-b.upper)
	return violation > 1e-5 && math.Abs(b.value+Dot(s.pivotRow, s.value)) < 1e-9*violation
}

// trueBound returns the lower bound that the basis proves for the true costs.
func (s *Solver) trueBound() float64 {
	cost, reduced := s.cost, s.reduced
	s.cost, s.reduced = s.trueCost, s.spread
	s.computeReduced()
	bound := 0.0
	for j, d := range s.reduced {
		switch {
		case !s.improves(j):
			bound += d * s.value[j]
		case d > 0:
			bound += d * s.lower[j]
		default:
			bound += d * s.upper[j]
		}
	}
	clear(s.spread)
	s.cost, s.reduced = cost, reduced
	return bound
}

// perturb moves each reduced cost away from zero by a small random amount.
func (s *Solver) perturb() {
	for j, state := range s.state {
		if state == Basic || state == AtZero || s.lower[j] == s.upper[j] {
			continue
		}
		by := perturbation * (1 + math.Abs(s.trueCost[j])) * (1 + s.random.Float64())
		if state == AtUpper {
			by = -by
		}
		s.shiftCost(j, by)
	}
}

// chooseLeaving returns the row whose violation is steepest, or -1 if the basis
// is feasible.
func (s *Solver) chooseLeaving() int {
	r, best, tolerance := -1, 0.0, s.tolerance
	weights := s.weights[:len(s.basics)]
	for i, b := range s.basics {
		violation := max(b.lower-b.value, b.value-b.upper)
		// The test that fails most often comes first, and keeps the sign.
		if violation*math.Abs(violation) > best*weights[i] && violation > tolerance && violation > 1e-13*math.Abs(b.value) {
			r, best = i, violation*violation/weights[i]
		}
	}
	return r
}

// A breakpoint is where a reduced cost changes sign as the dual step grows: at
// slack/size.
type breakpoint struct {
	variable    int32
	size, slack float64
}

// dualRatioTest chooses the entering variable, or -1 if the row proves the
// problem infeasible. It takes long steps: a variable with two bounds need not
// enter at its breakpoint, but can flip, as long as some violation is left.
// Those to flip are returned too. Breakpoints within the tolerance of each
// other form a group, of which the largest pivot is taken (Harris).
func (s *Solver) dualRatioTest(sign, violation float64) (entering breakpoint, passed []breakpoint) {
	points := s.findBreakpoints(sign)
	entering.variable = -1
	before, margin := 0, s.tolerance/2
	for done, groups := 0, 1; done < len(points); groups++ {
		reach := math.Inf(1)
		for _, p := range points[done:] {
			if p.slack+margin < reach*p.size {
				reach = (p.slack + margin) / p.size
			}
		}
		if groups > 16 { // a very long step: stop paying a pass for each breakpoint
			reach *= 1.1
		}
		start, best := done, breakpoint{}
		for k := done; k < len(points); k++ {
			if p := points[k]; p.slack <= reach*p.size || p.slack/p.size <= reach {
				points[k], points[done] = points[done], p
				done++
				violation -= p.size * (s.upper[p.variable] - s.lower[p.variable])
				if p.size > best.size {
					best = p
				}
			}
		}
		last := violation <= s.tolerance || done == start
		if groups > 16 && !last {
			entering, before = latest(points, start, done)
		} else if groups <= 16 && best.size >= 0.1*min(entering.size, 1) {
			entering, before = best, start // else a shorter step on a sound pivot is better
		}
		if last {
			return entering, points[:before]
		}
	}
	return breakpoint{variable: -1}, nil
}

// findBreakpoints lists the variables of the pivot row that can mend its violation.
func (s *Solver) findBreakpoints(sign float64) []breakpoint {
	points, kept := s.breakpoints, 0
	for _, e := range s.pivotRow {
		size, state := sign*e.Value, s.state[e.At]
		way := float64(1 - 2*one(state == AtUpper)) // in which the variable can move
		if state == AtZero && size < 0 {
			way = -1
		}
		points[kept] = breakpoint{e.At, way * size, way * s.reduced[e.At]}
		kept += one(way*size > s.minPivot) & one(s.lower[e.At] < s.upper[e.At])
	}
	return points[:kept]
}

// latest moves the last breakpoint of points[start:end] to the end of that
// group, and returns it with its position.
func latest(points []breakpoint, start, end int) (breakpoint, int) {
	end--
	for k := start; k < end; k++ {
		if points[k].slack*points[end].size > points[end].slack*points[k].size {
			points[k], points[end] = points[end], points[k]
		}
	}
	return points[end], end
}

// flip sends variables to their other bounds, and returns the change in the
// objective.
func (s *Solver) flip(passed []breakpoint) (gain float64) {
	if len(passed) == 0 {
		return 0
	}
	clear(s.work)
	for _, p := range passed {
		j := int(p.variable)
		old := s.value[j]
		s.rest(j, s.otherBound(j))
		s.addColumn(s.work, j, s.value[j]-old)
		gain += s.reduced[j] * (s.value[j] - old)
	}
	s.lu.solve(s.work, false)
	s.move(1, s.work)
	return gain
}

// updateWeights is Forrest and Goldfarb's recurrence for a pivot on row r.
func (s *Solver) updateWeights(r int) {
	const least = 1e-4
	norm := 0.0
	for _, e := range s.inverseEntries {
		norm += e.Value * e.Value
	}
	products := s.inverseRow
	s.lu.solve(products, false)
	inverse := 1 / s.column[r]
	for i, v := range s.column {
		ratio := v * inverse
		w := s.weights[i] + ratio*(ratio*norm-2*products[i])
		if w < least {
			w = least
		}
		s.weights[i] = w
	}
	s.weights[r] = max(norm*inverse*inverse, least)
}

// dualPhaseOne looks for a dual feasible basis. With every finite bound moved to
// 0 and every infinite one to ±1, any basis is dual feasible, and the objective
// is minus the sum of the true problem's dual infeasibilities.
func (s *Solver) dualPhaseOne() Outcome {
	lower, upper := slices.Clone(s.lower), slices.Clone(s.upper)
	for j := range s.state {
		s.lower[j], s.upper[j] = 0, 0
		if math.IsInf(lower[j], -1) {
			s.lower[j] = -1
		}
		if math.IsInf(upper[j], 1) {
			s.upper[j] = 1
		}
	}
	s.placeNonbasics(true)
	s.perturb()
	s.computeValues()
	outcome := s.dual(math.MaxInt64, math.Inf(1))
	s.lower, s.upper = lower, upper
	s.restoreCosts()
	return outcome
}

// keepFarkas saves the row of B⁻¹ that no step can make feasible.
func (s *Solver) keepFarkas(sign float64) {
	s.proof = s.proof[:0]
	for i, v := range s.inverseRow {
		y, j := sign*v, s.n+i
		if !significant(y) || y > 0 && math.IsInf(s.upper[j], 1) || y < 0 && math.IsInf(s.lower[j], -1) {
			y = 0 // below the pivot tolerance, or the ratio test would have taken it
		}
		s.proof = append(s.proof, y/s.scale[j])
	}
}
