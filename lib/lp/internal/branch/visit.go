package branch

import (
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/lp/internal/revised"
)

func (s *search) solveRelaxation() revised.Outcome {
	for _, j := range s.branched {
		s.lp.SetBounds(j, s.domain.lower[j], s.domain.upper[j])
	}
	s.lp.Cutoff = s.cutoff
	outcome := s.lp.Solve(math.MaxInt64)
	if outcome == revised.Failed { // start again, from a basis that cannot be ill-conditioned
		basis := make([]revised.State, len(s.x))
		for j := range s.n {
			basis[j] = revised.AtLower
		}
		s.lp.SetBasis(basis)
		outcome = s.lp.Solve(math.MaxInt64)
	}
	if outcome == revised.Optimal && s.lp.Objective() > s.cutoff {
		return revised.CutOff
	}
	s.lp.Values(s.x)
	return outcome
}

// visit solves a node, whose parent's bounds are in the domain. It returns the
// two children, the more promising first, or nil if the node is settled.
func (s *search) visit(nd *node) (first, second *node) {
	s.Nodes++
	d := s.domain
	d.changes, nd.basis = d.changes[:0], nil
	ok := true
	for _, c := range nd.changes {
		ok = ok && d.restrict(c)
	}
	if !d.propagate() || !ok {
		return nil, nil
	}
	outcome := s.solveRelaxation()
	if nd.moved > 0 && (outcome == revised.Optimal || outcome == revised.CutOff) {
		s.observe(int(nd.changes[0].variable), nd.side, nd.moved, s.lp.Objective()-nd.bound)
	}
	if nd.parent == nil && outcome == revised.Optimal {
		nd.bound, s.rootBasis = s.lp.Objective(), s.lp.Basis()
		s.current = nd.bound
		outcome = s.addCuts()
	}
	for rounds := 0; outcome == revised.Optimal; outcome, rounds = s.solveRelaxation(), rounds+1 {
		nd.bound = s.lp.Objective()
		if nd.parent == nil {
			s.current = nd.bound
		}
		candidates := s.fractional(integrality)
		if len(candidates) == 0 {
			return s.settle(nd, nil)
		}
		if s.diveIsDue() {
			s.dive()
			continue
		}
		s.fixByReducedCost(nd.bound)
		j, forced := s.chooseVariable(candidates, nd.bound)
		if forced == nil || rounds > len(s.integers) { // without bounds, forcing may never end
			return s.splitVariable(nd, j)
		}
		if ok := d.restrict(*forced); !d.propagate() || !ok {
			return nil, nil
		}
	}
	switch outcome {
	case revised.Unbounded:
		if candidates := s.fractional(integrality); len(candidates) > 0 {
			return s.splitVariable(nd, candidates[0])
		}
		return s.settle(nd, s.lp.Ray())
	case revised.Stopped, revised.Failed:
		s.lost = min(s.lost, nd.bound)
	}
	return nil, nil
}

// settle deals with a relaxation whose solution looks integral. If there is a
// ray too, the problem is unbounded: its data are rational, so some multiple of
// the ray is integral.
func (s *search) settle(nd *node, ray []float64) (first, second *node) {
	if sides, violated := s.splitSet(ray); violated {
		children := s.split(nd, sides)
		return children[0], children[1]
	}
	if !s.accept(false) {
		// A big coefficient has made something of a tiny fraction.
		if candidates := s.fractional(0); len(candidates) > 0 {
			return s.splitVariable(nd, slices.MaxFunc(candidates, func(a, b int) int {
				return int(math.Copysign(1, distance(s.x[a])-distance(s.x[b])))
			}))
		}
		if s.lp.Polish() == revised.Optimal {
			s.lp.Values(s.x)
		}
		s.accept(true)
	}
	s.ray = ray
	return nil, nil
}

// accept rounds the relaxation's solution, and keeps it if it is the best yet.
// Unless forced, it refuses one that the rounding has spoilt.
func (s *search) accept(forced bool) bool {
	p, x := s.problem, slices.Clone(s.x[:s.n])
	objective, rounding := 0.0, 0.0
	for j := range x {
		if p.Integer[j] {
			x[j] = math.Round(x[j])
		}
		objective += p.Cost[j] * x[j]
		rounding += p.Cost[j] * (x[j] - s.x[j])
	}
	if !forced && rounding > 1e-7*(1+math.Abs(objective)) {
		return false
	}
	for i, row := range p.Rows {
		v := revised.Dot(row, x)
		if !forced && max(p.Lower[s.n+i]-v, v-p.Upper[s.n+i]) > feasibility*(1+math.Abs(v)) {
			return false
		}
	}
	if objective < s.Objective {
		s.best, s.Objective = x, objective
		margin := relativeGap * max(1e-2, math.Abs(objective))
		s.cutoff = objective - max(margin, s.step*(1-1e-4)-margin)
	}
	return true
}

// fixByReducedCost narrows the variables that cannot move far from their bound
// without taking the objective past the cutoff.
func (s *search) fixByReducedCost(objective float64) {
	d, room := s.domain, s.cutoff-objective
	for _, j := range s.integers {
		rate, width := s.lp.Reduced(j), d.upper[j]-d.lower[j]
		if math.Abs(rate) < 1e-7 || !(math.Abs(rate)*width > room) {
			continue
		}
		reach := math.Floor(room/math.Abs(rate) + integrality)
		if rate > 0 {
			d.restrict(change{int32(j), d.lower[j], d.lower[j] + reach})
		} else {
			d.restrict(change{int32(j), d.upper[j] - reach, d.upper[j]})
		}
	}
}

func (s *search) splitVariable(nd *node, j int) (first, second *node) {
	sides := s.sides(j)
	children := s.split(nd, [2][]change{sides[:1], sides[1:]})
	for side, child := range children {
		if !math.IsInf(nd.bound, -1) {
			child.side, child.moved = side, moves(s.x[j])[side]
		}
	}
	// Going up tends to settle more, so it is first unless it looks much dearer.
	if rise := s.expectedRise(j); s.best != nil && rise[up] > 2*rise[down] || s.x[j] > s.domain.lower[j]+1 && rise[up] >= rise[down] {
		return children[down], children[up]
	}
	return children[up], children[down]
}

func (s *search) split(nd *node, sides [2][]change) (children [2]*node) {
	nd.changes = slices.Clone(s.domain.changes)
	basis := s.lp.Basis()
	for side, changes := range sides {
		children[side] = &node{parent: nd, changes: changes, basis: basis, bound: nd.bound, depth: nd.depth + 1, runaway: nd.depth > 4*len(s.branched)+50}
	}
	return children
}
