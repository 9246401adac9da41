package cdcl

import (
	"cmp"
	"slices"
)

const (
	vivifyShare = 0.2 // of the search's time
	vivifyGlue  = 6   // the most that is worth the trouble
)

// vivify shortens learned clauses of low glue, the most active first. It starts
// and ends at level 0, and may leave literals to propagate.
func (s *Solver) vivify() {
	deadline := s.ticks + int64(vivifyShare*float64(s.ticks-s.due.vivified))
	var candidates []ref
	for _, c := range s.learned {
		if a := s.arena; a.glue(c) <= vivifyGlue && a.size(c) > 2 && !a.has(c, isVivified|isDeleted) {
			candidates = append(candidates, c)
		}
	}
	slices.SortFunc(candidates, func(c, d ref) int { return cmp.Compare(s.arena.activity(d), s.arena.activity(c)) })
	var replaced []ref // they are still watched, so they must not leave the proof yet
	for _, c := range candidates {
		if s.ticks > deadline || s.refuted || s.watch.Stopped() {
			break
		}
		s.arena.set(c, isVivified)
		shorter := s.shorten(c)
		if shorter == nil {
			continue
		}
		replaced = append(replaced, c)
		s.logLemma(shorter)
		if d := s.addAtRoot(shorter, true); d != none {
			s.arena.set(d, isVivified)
			s.arena.setGlue(d, min(s.arena.glue(c), s.arena.size(d)))
			s.arena.setActivity(d, s.arena.activity(c))
			s.attach(d)
		}
		if s.propagate() != none {
			s.refute()
		}
	}
	if len(replaced) > 0 && !s.refuted {
		s.removeSatisfied()
		for _, c := range replaced {
			if !s.arena.has(c, isDeleted) {
				s.remove(c)
			}
		}
		s.collect()
	}
	s.due.vivified = s.ticks
}

// shorten makes the literals of c false one by one, and propagates, until that
// leads to a conflict or makes one of them true. The literals that it took are
// a clause too. It returns that clause if it is shorter than c.
func (s *Solver) shorten(c ref) []lit {
	lits := append(s.analysis.clause[:0], s.arena.lits(c)...)
	s.analysis.clause = lits
	if slices.ContainsFunc(lits, s.isTrue) {
		return nil
	}
	slices.SortFunc(lits, func(k, l lit) int {
		return cmp.Compare(s.order.activity[l.variable()], s.order.activity[k.variable()])
	})
	defer s.undo(0)
	var opposite []lit // the opposites of the new clause's literals
	for _, l := range lits {
		if s.isTrue(l) {
			opposite = s.decisionsBehind([]lit{l.not()}, []lit{l})
			break
		}
		if s.isFalse(l) {
			continue
		}
		s.openLevel()
		s.assign(l.not(), none)
		if conflict := s.propagate(); conflict != none {
			opposite = s.decisionsBehind(nil, s.arena.lits(conflict))
			break
		}
	}
	if len(opposite) == 0 || len(opposite) == len(lits) {
		return nil
	}
	for i, l := range opposite {
		opposite[i] = l.not()
	}
	return opposite
}
