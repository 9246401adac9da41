package cdcl

import (
	"context"
	"math"

	"github.com/cahier-go/cahier/lib/solver"
)

// search is the main loop. It starts at level 0.
func (s *Solver) search(ctx context.Context) solver.Status {
	for !s.refuted {
		if s.watch.Stopped() || s.theory.err != nil {
			return solver.Unknown
		}
		if conflict := s.propagate(); conflict != none {
			s.learn(conflict)
			continue
		}
		if s.consult() || s.maintain() {
			continue
		}
		if s.level() < len(s.assumed) {
			if !s.assume(s.assumed[s.level()]) {
				return solver.Unsat
			}
			continue
		}
		v, found := s.mostActive()
		if !found {
			if s.theory.Theory != nil && ctx.Err() != nil {
				return solver.Unknown // the theory's last check may have been cut short
			}
			return solver.Sat
		}
		s.stats.Decisions++
		s.openLevel()
		s.assign(s.phases.choose(v, s.pace.stable), none)
	}
	return solver.Unsat
}

// assume gives an assumption its level, which stays empty if it is true
// already. If it is false, assume finds the core and returns false.
func (s *Solver) assume(l lit) bool {
	if s.isFalse(l) {
		s.core = s.blame(l)
		return false
	}
	s.openLevel()
	if !s.isTrue(l) {
		s.assign(l, none)
	}
	return true
}

// learn turns a conflict into a clause, jumps back to the lowest level at which
// that clause forces a literal, and assigns the literal.
func (s *Solver) learn(conflict ref) {
	s.stats.Conflicts++
	if s.level() == 0 {
		s.refute()
		return
	}
	if s.pace.stable {
		s.phases.reached(s.trail[:s.levels[s.level()-1]])
	}
	learned, glue := s.analyze(conflict)
	s.logLemma(learned)
	backjump, reason := 0, none
	if len(learned) > 1 {
		backjump, reason = s.levelOf(learned[1]), s.store(learned, true)
		s.arena.setGlue(reason, glue)
		s.attach(reason)
	}
	s.trace.Record(func() Step { return Step{s.level(), backjump, external(learned), glue} })
	s.backtrack(backjump)
	s.assign(learned[0], reason)
	s.pace.noteConflict(glue)
	s.order.fade(s.pace.decay())
	s.fadeClauses()
}

// A schedule says at how many conflicts each chore is next due.
type schedule struct {
	reduce, rephase, vivify, eliminate int64
	vivified, walked                   int64 // the ticks when these last ended
	fixed                              int   // the literals at level 0 when satisfied clauses were last removed
}

// Intervals, in conflicts.
const (
	reduceMin      = 300 // it grows with the square root of the conflicts so far,
	reduceUnit     = 4   // times this
	rephaseUnit    = 5000
	vivifyEvery    = 2000
	firstEliminate = 1000 // an easy formula is solved before
)

func newSchedule() schedule {
	return schedule{reduce: reduceMin, rephase: rephaseUnit, vivify: vivifyEvery, eliminate: firstEliminate}
}

// maintain does one chore, if one is due, and reports whether it did. All
// literals must have been propagated.
func (s *Solver) maintain() bool {
	switch now := s.stats.Conflicts; {
	case s.pace.restartDue():
		s.restart()
	case now >= s.due.reduce:
		s.reduce()
		s.due.reduce = now + int64(reduceMin+reduceUnit*math.Sqrt(float64(now)))
	case s.mayEliminate && now >= s.due.eliminate:
		s.backtrack(0)
		s.eliminate()
		s.due.eliminate = 8*now + 1
	case now >= s.due.vivify:
		s.backtrack(0)
		s.vivify()
		s.due.vivify = now + vivifyEvery
	case s.switchDue():
		s.switchMode()
	case s.pace.stable && now >= s.due.rephase:
		s.backtrack(0)
		s.rephase()
		s.due.rephase = now + rephaseUnit*s.phases.rounds
	default:
		return false
	}
	return true
}
