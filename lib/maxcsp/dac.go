package maxcsp

import (
	"slices"

	"github.com/cahier-go/cahier/lib/csp"
)

// A tally holds the counts of PFC-MRDAC at one node. Each constraint that is not
// yet assigned has one owner among its free variables. A value's count is the
// weight of its variable's constraints in which it has no support. No constraint
// counts for two variables, so the least counts add up to a lower bound.
type tally struct {
	*search
	values [][]int   // by variable: its domain
	counts [][]int64 // by variable, in the order of values
	blamed [][][]int // by constraint and place in its scope: the indices of the values with no support
}

// maxCount keeps counts from overflowing, however many constraints are Hard. A
// count that is capped stays a lower bound when weights are taken off it.
const maxCount = 16 * Hard

// newTally counts for the open constraints. It hands a constraint to another of
// its variables whenever that raises the bound, and later nodes start from there.
func (s *search) newTally(open Set) *tally {
	t := &tally{search: s, values: s.domains.Lists(), blamed: make([][][]int, len(s.constraints))}
	for _, values := range t.values {
		t.counts = append(t.counts, make([]int64, len(values)))
	}
	for _, c := range open {
		scope := s.constraints[c].Scope()
		t.blamed[c] = make([][]int, len(scope))
		for place, x := range scope {
			if s.isFree(x) {
				t.blamed[c][place] = t.unsupported(c, x)
				if !s.isFree(scope[s.owner[c]]) {
					s.owner[c] = place
				}
			}
		}
		t.charge(c, s.owner[c], +1)
	}
	for improved := true; improved && !s.watch.Stopped(); {
		improved = false
		for _, c := range open {
			improved = t.reverse(c) || improved
		}
	}
	return t
}

func (t *tally) unsupported(c int, x csp.Var) (indices []int) {
	mark := t.domains.Mark()
	if t.revise(c, x) {
		for i, v := range t.values[x] {
			if !t.domains.Contains(x, v) {
				indices = append(indices, i)
			}
		}
	}
	t.domains.Undo(mark)
	return indices
}

// charge adds a constraint to the counts of the variable at a place of its scope,
// or takes it off, and returns the change in that variable's least count.
func (t *tally) charge(c, place int, sign int64) int64 {
	counts := t.counts[t.constraints[c].Scope()[place]]
	before := slices.Min(counts)
	for _, i := range t.blamed[c][place] {
		counts[i] = max(0, min(counts[i]+sign*t.problem.Weight(c), maxCount))
	}
	return slices.Min(counts) - before
}

// reverse gives c to the first variable that gains more than its owner loses.
func (t *tally) reverse(c int) bool {
	owner := t.owner[c]
	loss := -t.charge(c, owner, -1)
	for place, blamed := range t.blamed[c] {
		if place != owner && blamed != nil {
			if t.charge(c, place, +1) > loss {
				t.owner[c] = place
				return true
			}
			t.charge(c, place, -1)
		}
	}
	t.charge(c, owner, +1)
	return false
}

func (t *tally) bound() (bound int64) {
	for _, counts := range t.counts {
		bound = add(bound, slices.Min(counts))
	}
	return bound
}

// spare takes out of the counts, and returns, constraints that the bound can do
// without. Conflicts among those are violations that it has not counted.
func (t *tally) spare(open Set) (spared Set) {
	for _, c := range open {
		if t.charge(c, t.owner[c], -1) == 0 {
			spared = append(spared, c)
		} else {
			t.charge(c, t.owner[c], +1)
		}
	}
	return spared
}

// prune removes each value whose count exceeds its variable's least by room or
// more, and reports whether there was one. Room must be positive.
func (t *tally) prune(room int64) bool {
	mark := t.domains.Mark()
	for x, counts := range t.counts {
		least := slices.Min(counts)
		for i, count := range counts {
			if count-least >= room {
				t.domains.Remove(csp.Var(x), t.values[x][i])
			}
		}
	}
	return t.domains.Mark() != mark
}
