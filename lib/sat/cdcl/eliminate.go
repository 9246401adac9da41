package cdcl

import (
	"cmp"
	"slices"

	"github.com/cahier-go/cahier/lib/boolean"
)

// Bounds on variable elimination, which keep its cost near that of reading the
// formula a few hundred times.
const (
	maxResolvent   = 20   // literals
	maxPairs       = 2000 // resolutions for one variable
	eliminateRatio = 100  // steps for each word of the arena
)

// An eliminator replaces the clauses of a variable by their resolvents, when
// that makes the formula no longer: rule 6 of sat.Simplify, except that
// resolvents that are tautologies do not count. It works at level 0, with lists
// of occurrences in place of watches.
type eliminator struct {
	*Solver
	clauses []ref     // those of the formula, not the learned ones
	occurs  [][]int32 // by literal: indices in clauses, some of them deleted
	fresh   []int32   // clauses that may subsume others
	touched []bool    // by variable: its clauses changed since it was last tried
	inBase  []bool    // by literal: it is in the clause that others are compared with
	cleaned int       // how many literals of the trail have left the clauses
	steps   int64     // how many are left
	buffer  []lit
}

func (s *Solver) eliminate() {
	s.removeSatisfied()
	e := &eliminator{
		Solver:  s,
		touched: slices.Repeat([]bool{true}, len(s.origin)),
		inBase:  make([]bool, len(s.value)),
		steps:   eliminateRatio * int64(len(s.arena)),
	}
	for c := range s.arena.clauses() {
		if !s.arena.has(c, isLearned) {
			e.fresh = append(e.fresh, int32(len(e.clauses)))
			e.clauses = append(e.clauses, c)
		}
	}
	e.occurs = s.occurrences(e.clauses)
	for e.tidy(); e.going() && slices.Contains(e.touched, true); {
		for _, v := range e.candidates() {
			if e.going() && s.value[v.positive()] == 0 {
				e.try(v)
				e.tidy()
			}
		}
	}
	gone := func(l lit) bool { return s.eliminated[l.variable()] }
	for _, c := range s.learned {
		if !s.arena.has(c, isDeleted) && slices.ContainsFunc(s.arena.lits(c), gone) {
			s.remove(c)
		}
	}
	s.collect() // the literals fixed here are yet to be propagated through the watches
}

func (e *eliminator) going() bool { return e.steps > 0 && !e.refuted && !e.watch.Stopped() }

// candidates returns the touched variables, those with fewest resolvents first.
func (e *eliminator) candidates() []variable {
	var vars []variable
	for v, touched := range e.touched {
		if touched && !e.eliminated[v] {
			vars = append(vars, variable(v))
		}
	}
	clear(e.touched)
	e.steps -= int64(len(e.touched))
	slices.SortStableFunc(vars, func(u, v variable) int { return cmp.Compare(e.pairs(u), e.pairs(v)) })
	return vars
}

func (e *eliminator) pairs(v variable) int {
	return len(e.occurs[v.positive()]) * len(e.occurs[v.positive().not()])
}

func (e *eliminator) lits(i int32) []lit   { return e.arena.lits(e.clauses[i]) }
func (e *eliminator) deleted(i int32) bool { return e.arena.has(e.clauses[i], isDeleted) }

// with returns the clauses that hold l.
func (e *eliminator) with(l lit) []int32 {
	e.occurs[l] = slices.DeleteFunc(e.occurs[l], e.deleted)
	return e.occurs[l]
}

// try eliminates v if that is worth while.
func (e *eliminator) try(v variable) {
	x := v.positive()
	positive, negative := e.with(x), e.with(x.not())
	if e.pairs(v) > maxPairs {
		return
	}
	room := len(positive) + len(negative)
	worthwhile := e.resolve(x, func(resolvent []lit) bool {
		room--
		return room >= 0 && len(resolvent) <= maxResolvent
	})
	if !worthwhile {
		return
	}
	e.resolve(x, func(resolvent []lit) bool {
		e.add(resolvent)
		return true
	})
	for _, i := range positive {
		e.removed = append(append(e.removed, e.lits(i)...), x, lit(len(e.lits(i))))
	}
	for _, i := range slices.Concat(positive, negative) {
		e.drop(i)
	}
	e.eliminated[v] = true
	e.stats.Eliminated++
}

// resolve passes each resolvent on x that is no tautology to accept. It stops
// and returns false as soon as accept does.
func (e *eliminator) resolve(x lit, accept func([]lit) bool) bool {
	for _, i := range e.occurs[x] {
		e.setBase(i, true)
		ok := !slices.ContainsFunc(e.occurs[x.not()], func(j int32) bool { return e.merge(i, j, x) && !accept(e.buffer) })
		e.setBase(i, false)
		if !ok {
			return false
		}
	}
	return true
}

func (e *eliminator) setBase(i int32, in bool) {
	for _, l := range e.lits(i) {
		e.inBase[l] = in
	}
}

// merge puts the resolvent of the base clause i and clause j in the buffer. It
// returns false for a tautology.
func (e *eliminator) merge(i, j int32, x lit) bool {
	e.steps -= int64(len(e.lits(j)))
	e.buffer = e.buffer[:0]
	for _, l := range e.lits(j) {
		switch {
		case l == x.not() || e.inBase[l]:
		case e.inBase[l.not()]:
			return false
		default:
			e.buffer = append(e.buffer, l)
		}
	}
	for _, l := range e.lits(i) {
		if l != x {
			e.buffer = append(e.buffer, l)
		}
	}
	return true
}

// add adds a clause that follows from the others by unit propagation.
func (e *eliminator) add(lits []lit) {
	e.logLemma(lits)
	c := e.addAtRoot(lits, false)
	if c == none {
		return
	}
	i := int32(len(e.clauses))
	e.clauses, e.fresh = append(e.clauses, c), append(e.fresh, i)
	for _, l := range e.lits(i) {
		e.occurs[l] = append(e.occurs[l], i)
	}
}

func (e *eliminator) drop(i int32) {
	e.remove(e.clauses[i])
	for _, l := range e.lits(i) {
		e.touched[l.variable()] = true
	}
}

// extend gives the eliminated variables their values, the last one first. Each
// is false unless a clause that held it positively needs it; the resolvents
// ensure that no clause then needs its negation. In s.removed, each such clause
// is followed by the variable's literal and by its own length.
func (s *Solver) extend(model boolean.Assignment) {
	holds := func(l lit) bool { return model.Holds(l.external()) }
	for rest := s.removed; len(rest) > 0; {
		end := len(rest) - 2
		x, start := rest[end], end-int(rest[end+1])
		if !slices.ContainsFunc(rest[start:end], holds) {
			model.Set(x.external())
		}
		rest = rest[:start]
	}
}
