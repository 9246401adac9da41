package cdcl

import (
	"cmp"
	"slices"
)

// Learned clauses slow propagation down, so most are forgotten in time.
const (
	coreGlue    = 2      // up to this glue, a clause is kept for good
	usefulGlue  = 6      // up to this one, as long as it is used
	forgetShare = 0.75   // of the others, this share goes at each reduce
	clauseDecay = 0.9999 // of the clauses' activity, at each conflict
)

// reward notes that c took part in a conflict.
func (s *Solver) reward(c ref) {
	a := s.arena
	if !a.has(c, isLearned) {
		return
	}
	a.setActivity(c, a.activity(c)+s.bump)
	if glue := a.glue(c); glue > coreGlue && !a.has(c, isUsed) {
		a.setGlue(c, min(glue, s.glue(a.lits(c))))
	}
	a.set(c, isUsed)
}

func (s *Solver) fadeClauses() {
	const ceiling = 1e20
	if s.bump /= clauseDecay; s.bump > ceiling {
		s.bump /= ceiling
		for _, c := range s.learned {
			s.arena.setActivity(c, s.arena.activity(c)/ceiling)
		}
	}
}

// reduce forgets the least active learned clauses.
func (s *Solver) reduce() {
	a := s.arena
	s.removeSatisfied()
	var candidates []ref
	for _, c := range s.learned {
		valued := a.glue(c) <= coreGlue || a.glue(c) <= usefulGlue && a.has(c, isUsed)
		a.unset(c, isUsed)
		if !valued && !a.has(c, isDeleted) && s.forcedBy(c) == noLit {
			candidates = append(candidates, c)
		}
	}
	slices.SortFunc(candidates, func(c, d ref) int { return cmp.Compare(a.activity(c), a.activity(d)) })
	for _, c := range candidates[:int(forgetShare*float64(len(candidates)))] {
		s.remove(c)
		s.stats.Forgotten++
	}
	s.collect()
}

// removeSatisfied removes the clauses that are true at level 0.
func (s *Solver) removeSatisfied() {
	fixed := len(s.trail)
	if s.level() > 0 {
		fixed = s.levels[0]
	}
	if fixed == s.due.fixed {
		return
	}
	for i := s.due.fixed; i < fixed; i++ {
		if from := &s.origin[s.trail[i].variable()]; from.reason != none {
			s.logLemma(s.trail[i : i+1]) // its reason is about to go
			from.reason = none
		}
	}
	s.due.fixed = fixed
	alwaysTrue := func(l lit) bool { return s.isTrue(l) && s.levelOf(l) == 0 }
	for c := range s.arena.clauses() {
		if slices.ContainsFunc(s.arena.lits(c), alwaysTrue) {
			s.remove(c)
		}
	}
}
