package branch

import (
	"cmp"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/lp/internal/revised"
)

const (
	reliable    = 4  // observations after which a pseudocost is trusted
	lookahead   = 6  // probes without a better candidate before choosing
	probePivots = 30 // for each side of a probe
)

// A pseudocost is the mean rise in the objective for each unit that branching
// moved a variable in one direction.
type pseudocost struct {
	sum   float64
	count int
}

const down, up = 0, 1

func (s *search) observe(j, side int, moved, rise float64) {
	if moved < 1e-4 {
		return
	}
	for _, p := range [...]*pseudocost{&s.pseudocosts[j][side], &s.meanCost[side]} {
		p.sum += max(rise, 0) / moved
		p.count++
	}
}

// expectedRise estimates the rise in the objective on each side of variable j.
func (s *search) expectedRise(j int) (rise [2]float64) {
	for side, moved := range moves(s.x[j]) {
		p := s.pseudocosts[j][side]
		if p.count == 0 {
			p = s.meanCost[side]
		}
		rise[side] = moved * (p.sum + 1e-5) / float64(max(p.count, 1))
	}
	return rise
}

func moves(v float64) [2]float64 { return [2]float64{fraction(v), 1 - fraction(v)} }

func score(rise [2]float64) float64 { return max(rise[down], 1e-6) * max(rise[up], 1e-6) }

// sides returns the two restrictions that exclude variable j's value.
func (s *search) sides(j int) [2]change {
	floor := math.Floor(s.x[j])
	return [2]change{{int32(j), s.domain.lower[j], floor}, {int32(j), floor + 1, s.domain.upper[j]}}
}

// fractional lists the integer variables that are further than tolerance from
// an integer.
func (s *search) fractional(tolerance float64) []int {
	found := s.candidates[:0]
	for _, j := range s.integers {
		if v := s.x[j]; distance(v) > tolerance && v > s.domain.lower[j] && v < s.domain.upper[j] {
			found = append(found, j)
		}
	}
	s.candidates = found
	return found
}

// chooseVariable does reliability branching: it trusts pseudocosts that have
// been observed often enough, and probes both sides of the other candidates.
// If a probe rules a side out, the other side is returned as forced.
func (s *search) chooseVariable(candidates []int, objective float64) (best int, forced *change) {
	for _, j := range candidates {
		s.scores[j] = score(s.expectedRise(j))
	}
	slices.SortFunc(candidates, func(a, b int) int { return cmp.Or(cmp.Compare(s.scores[b], s.scores[a]), a-b) })
	best, highest, idle, marked := candidates[0], -1.0, 0, false
	for _, j := range candidates {
		p := s.pseudocosts[j]
		if min(p[down].count, p[up].count) < reliable && s.probed < 500+s.pivots()/2 {
			if !marked {
				s.lp.Mark()
				marked = true
			}
			rise, forced := s.probe(j, objective)
			if forced != nil {
				return j, forced
			}
			s.scores[j] = score(rise)
		}
		if idle++; s.scores[j] > highest {
			best, highest, idle = j, s.scores[j], 0
		}
		if idle >= lookahead {
			break
		}
	}
	return best, nil
}

func (s *search) probe(j int, objective float64) (rise [2]float64, forced *change) {
	sides, before := s.sides(j), s.lp.Pivots
	defer func() { s.probed += s.lp.Pivots - before }()
	for side, c := range sides {
		outcome, value := s.lp.Probe(j, c.lower, c.upper, probePivots)
		switch outcome {
		case revised.Infeasible, revised.CutOff:
			return rise, &sides[1-side]
		case revised.Optimal, revised.OutOfPivots:
			rise[side] = value - objective
			s.observe(j, side, moves(s.x[j])[side], rise[side])
		}
	}
	return rise, nil
}

// splitSet finds a special ordered set whose non-zero members, in the solution
// or along the ray, lie too far apart. It returns two ways to force members to
// zero, each of which excludes the solution, and one of which any valid solution
// allows.
func (s *search) splitSet(ray []float64) (sides [2][]change, found bool) {
	for _, set := range s.problem.Sets {
		first, last, mass, moment := -1, -1, 0.0, 0.0
		for k, j := range set.Members {
			size := math.Abs(s.x[j])
			if ray != nil {
				size += math.Abs(ray[j])
			}
			if size > feasibility/10 && (s.domain.lower[j] != 0 || s.domain.upper[j] != 0) {
				if first < 0 {
					first = k
				}
				last, mass, moment = k, mass+size, moment+size*float64(k)
			}
		}
		if last-first < set.Width {
			continue
		}
		// The window of non-zeros either ends by the middle or starts late enough to pass it.
		middle := max(first+set.Width-1, min(last-1, int(moment/mass)))
		for k, j := range set.Members {
			if k > middle {
				sides[0] = append(sides[0], change{variable: int32(j)})
			} else if k <= middle-set.Width+1 {
				sides[1] = append(sides[1], change{variable: int32(j)})
			}
		}
		return sides, true
	}
	return sides, false
}
