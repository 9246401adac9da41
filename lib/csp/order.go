package csp

import (
	"cmp"
	"slices"
)

// A VarOrder scores a free variable. A search branches on the one with the
// lowest score, and among equals on the first.
type VarOrder func(s *State, x Var) float64

// A ValueOrder scores a value of x. A search tries low scores first, and among
// equals the smaller value.
type ValueOrder func(s *State, x Var, v int) float64

// SmallestDomain prefers the variable with the fewest values left. Only a
// search that filters changes those numbers as it goes.
func SmallestDomain(s *State, x Var) float64 { return float64(s.Size(x)) }

// LargestDegree prefers the variable with the most constraints on other free
// variables, and among those the smallest domain.
func LargestDegree(s *State, x Var) float64 {
	return -float64(s.Degree(x)) - 1/float64(2+s.Size(x))
}

// SmallestDomainThenDegree is [SmallestDomain], with ties going to the largest degree.
func SmallestDomainThenDegree(s *State, x Var) float64 {
	return float64(s.Size(x)) + 1/float64(2+s.Degree(x))
}

// RandomVar draws the variable afresh at each node, from Options.Seed.
func RandomVar(s *State, _ Var) float64 { return s.search.rand.Float64() }

// LeastConstraining prefers the value that takes fewest values from the others.
func LeastConstraining(s *State, x Var, v int) float64 { return float64(s.RuledOut(x, v)) }

// RandomValue shuffles the values at each node, from Options.Seed.
func RandomValue(s *State, _ Var, _ int) float64 { return s.search.rand.Float64() }

// A State is what an ordering heuristic may ask about the current node.
type State struct{ search *search }

// Problem returns the problem that is being solved.
func (s *State) Problem() *Problem { return s.search.result.Problem }

// Value returns the value of x, or [Unassigned].
func (s *State) Value(x Var) int { return s.search.values[x] }

// Size returns the number of values that x has left.
func (s *State) Size(x Var) int { return s.search.domains.Size(x) }

// Degree returns the number of constraints that link x to another free variable.
func (s *State) Degree(x Var) int {
	degree := 0
	for _, c := range s.search.problem.ConstraintsOn(x) {
		if slices.ContainsFunc(c.scope, func(y Var) bool { return y != x && s.Value(y) == Unassigned }) {
			degree++
		}
	}
	return degree
}

// RuledOut returns the number of values that forward checking would take from
// other variables after x = v.
func (s *State) RuledOut(x Var, v int) int {
	search, d := s.search, s.search.domains
	mark, value, removals := d.Mark(), search.values[x], search.stats.Removals
	search.values[x] = v
	for y, assigned := range search.values {
		if assigned != Unassigned && d.Size(Var(y)) > 1 { // Backtrack does not narrow them itself
			d.Fix(Var(y), assigned)
		}
	}
	before := d.Mark()
	for _, c := range search.problem.ConstraintsOn(x) {
		if y, only := search.onlyFree(c); only {
			search.revise(c, y)
		}
	}
	count := int(d.Mark() - before)
	d.Undo(mark)
	search.values[x], search.stats.Removals = value, removals
	return count
}

// chooseVar returns the free variable to branch on.
func (s *search) chooseVar() Var {
	if s.sequence != nil {
		return s.sequence[len(s.path)]
	}
	if s.opts.VarOrder == nil {
		return Var(len(s.path))
	}
	best, lowest := Var(-1), 0.0
	for x, v := range s.values {
		if v == Unassigned {
			if score := s.opts.VarOrder(s.state, Var(x)); best < 0 || score < lowest {
				best, lowest = Var(x), score
			}
		}
	}
	return best
}

// orderValues returns the values of x in the order in which to try them.
func (s *search) orderValues(x Var) []int {
	values := s.domains.List(x)
	if s.opts.ValueOrder != nil && len(values) > 1 {
		score := make(map[int]float64, len(values))
		for _, v := range values {
			if !s.interrupted() {
				score[v] = s.opts.ValueOrder(s.state, x, v)
			}
		}
		slices.SortStableFunc(values, func(a, b int) int { return cmp.Compare(score[a], score[b]) })
	}
	return values
}
