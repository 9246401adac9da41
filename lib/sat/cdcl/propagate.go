package cdcl

// Each clause watches its first two literals. Once propagation has ended
// without a conflict, a watched literal is false only if the clause has a true
// literal that was set on the same level or a lower one. Backtracking keeps
// this so, and therefore never touches a clause.

// A watch is an entry in the list of a watched literal.
type watch struct {
	blocker lit // another literal of the clause: if it is true, skip the visit
	clause  ref // with binary set if the blocker is the only other literal
}

const binary ref = 1 << 31

func (s *Solver) attach(c ref) {
	lits := s.arena.lits(c)
	if len(lits) == 2 {
		c |= binary
	}
	s.watches[lits[0]] = append(s.watches[lits[0]], watch{lits[1], c})
	s.watches[lits[1]] = append(s.watches[lits[1]], watch{lits[0], c})
}

func (s *Solver) level() int { return len(s.levels) }

func (s *Solver) levelOf(l lit) int { return int(s.origin[l.variable()].level) }

// assign makes l true. It must have no value yet.
func (s *Solver) assign(l lit, reason ref) {
	s.value[l], s.value[l.not()] = yes, no
	s.origin[l.variable()] = origin{int32(len(s.levels)), reason}
	s.trail = append(s.trail, l)
}

func (s *Solver) openLevel() { s.levels = append(s.levels, len(s.trail)) }

// propagate assigns every literal that a clause forces. It returns a clause
// that is false, or none.
func (s *Solver) propagate() (conflict ref) {
	start := s.propagated
	for conflict == none && s.propagated < len(s.trail) {
		s.propagated++
		conflict = s.visit(s.trail[s.propagated-1].not())
	}
	s.stats.Propagations += int64(s.propagated - start)
	return conflict
}

// visit goes through the clauses that watch a literal that has become false.
// Most of the solver's time is spent here.
func (s *Solver) visit(falsified lit) (conflict ref) {
	value, watches := s.value, s.watches[falsified]
	s.ticks += int64(1 + len(watches)/4)
	kept := 0
	for i, w := range watches {
		watches[kept] = w
		kept++
		if value[w.blocker] == yes {
			continue
		}
		other := w.blocker
		if w.clause&binary == 0 {
			lits := s.arena.lits(w.clause)
			other = lits[0] ^ lits[1] ^ falsified // the other watched literal
			if value[other] == yes {
				watches[kept-1].blocker = other
				continue
			}
			k := 2
			for k < len(lits) && value[lits[k]] == no {
				k++
			}
			if k < len(lits) { // watch lits[k] instead
				l := lits[k]
				lits[0], lits[1], lits[k] = other, l, falsified
				s.watches[l] = append(s.watches[l], watch{other, w.clause})
				kept--
				continue
			}
		}
		if value[other] == no {
			kept += copy(watches[kept:], watches[i+1:])
			conflict = w.clause &^ binary
			break
		}
		s.assign(other, w.clause&^binary)
	}
	s.watches[falsified] = s.watches[falsified][:kept]
	return conflict
}

// backtrack undoes all levels above the given one, and remembers the values.
func (s *Solver) backtrack(level int) {
	if level < s.level() {
		record(s.phases.saved, s.trail[s.levels[level]:])
		s.undo(level)
	}
}

// undo is backtrack without the memory.
func (s *Solver) undo(level int) {
	if level >= s.level() {
		return
	}
	kept := s.levels[level]
	for _, l := range s.trail[kept:] {
		s.value[l], s.value[l.not()] = 0, 0
		s.order.push(l.variable())
	}
	s.trail, s.levels, s.propagated = s.trail[:kept], s.levels[:level], kept
	s.theory.backtrack(kept)
}
