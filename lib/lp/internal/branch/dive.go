package branch

import (
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/lp/internal/revised"
)

// A diveRule says which side of a fractional variable to try, and how doubtful
// that is.
type diveRule func(s *search, j int) (side int, doubt float64)

var diveRules = [...]diveRule{(*search).fewestLocks, (*search).nearestGuide, (*search).largestFraction}

// fewestLocks rounds in the direction that endangers the fewest rows.
func (s *search) fewestLocks(j int) (side int, doubt float64) {
	locks, move := s.locks[j], moves(s.x[j])
	if locks[up] < locks[down] || locks[up] == locks[down] && move[up] < move[down] {
		side = up
	}
	if locks[side] == 0 { // it can be rounded at any time, so leave it to the end
		return side, 1e9 + move[side]
	}
	return side, float64(locks[side]) + move[side]
}

// nearestGuide rounds towards the best solution, or else to the nearest integer.
func (s *search) nearestGuide(j int) (side int, doubt float64) {
	guide := math.Round(s.x[j])
	if s.best != nil {
		guide = s.best[j]
	}
	if guide > s.x[j] {
		side = up
	}
	return side, moves(s.x[j])[side]
}

// largestFraction rounds up, which settles most in a problem of assignment.
func (s *search) largestFraction(j int) (side int, doubt float64) { return up, moves(s.x[j])[up] }

func countLocks(p *Problem) [][2]int {
	n := len(p.Cost)
	locks := make([][2]int, n)
	for i, row := range p.Rows {
		for _, e := range row {
			raises := up
			if e.Value < 0 {
				raises = down
			}
			if !math.IsInf(p.Upper[n+i], 1) {
				locks[e.At][raises]++
			}
			if !math.IsInf(p.Lower[n+i], -1) {
				locks[e.At][1-raises]++
			}
		}
	}
	return locks
}

// diveIsDue keeps diving to a small share of the effort.
func (s *search) diveIsDue() bool {
	share := int64(20)
	if s.best == nil {
		share = 4
	}
	return s.dives < len(diveRules) || s.dived < s.pivots()/share && s.Nodes >= s.nextDive
}

// dive looks for a solution below the node by rounding one variable after
// another, and then puts the node's bounds and basis back.
func (s *search) dive() {
	rule := diveRules[s.dives%len(diveRules)]
	s.dives++
	d, basis, before := s.domain, s.lp.Basis(), s.lp.Pivots
	lower, upper, changes := slices.Clone(d.lower), slices.Clone(d.upper), len(d.changes)
	keptLower, keptUpper := slices.Clone(lower), slices.Clone(upper)
	for range 2*len(s.integers) + 10 {
		candidates := s.fractional(integrality)
		if len(candidates) == 0 {
			if _, violated := s.splitSet(nil); !violated {
				s.accept(false)
			}
			break
		}
		j, side, least := -1, 0, math.Inf(1)
		for _, k := range candidates {
			if way, doubt := rule(s, k); doubt < least {
				j, side, least = k, way, doubt
			}
		}
		sides := s.sides(j)
		copy(keptLower, d.lower)
		copy(keptUpper, d.upper)
		if !s.try(sides[side]) {
			copy(d.lower, keptLower)
			copy(d.upper, keptUpper)
			if !s.try(sides[1-side]) {
				break
			}
		}
	}
	d.lower, d.upper, d.changes = lower, upper, d.changes[:changes]
	s.lp.SetBasis(basis)
	s.dived += s.lp.Pivots - before + 10
	s.nextDive = s.Nodes + 10
}

func (s *search) try(c change) bool {
	return s.domain.restrict(c) && s.domain.propagate() && s.solveRelaxation() == revised.Optimal
}
