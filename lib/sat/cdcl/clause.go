package cdcl

import (
	"iter"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/sat/drup"
)

// Inside the solver variables count from 0, and the literals of v are 2v and
// 2v+1 (its negation), so that both index slices as they are.
type (
	variable uint32
	lit      uint32
)

const noLit = lit(math.MaxUint32)

func (v variable) positive() lit    { return lit(2 * v) }
func (l lit) variable() variable    { return variable(l >> 1) }
func (l lit) not() lit              { return l ^ 1 }
func (l lit) external() boolean.Lit { return boolean.LitAt(int(l)) }

func appendLits(lits []lit, c []boolean.Lit) []lit {
	for _, l := range c {
		lits = append(lits, lit(l.Index()))
	}
	return lits
}

func external(lits []lit) boolean.Clause {
	c := make(boolean.Clause, len(lits))
	for i, l := range lits {
		c[i] = l.external()
	}
	return c
}

// normalise sorts a clause in place and drops its repeated literals.
func normalise(lits []lit) (normal []lit, tautology bool) {
	slices.Sort(lits)
	lits = slices.Compact(lits)
	for i := 1; i < len(lits); i++ {
		if lits[i] == lits[i-1].not() {
			return lits, true
		}
	}
	return lits, false
}

// A truth is the value of a literal: no, yes, or 0 while it has none.
type truth int8

const (
	no  truth = -1
	yes truth = 1
)

func (s *Solver) isTrue(l lit) bool  { return s.value[l] == yes }
func (s *Solver) isFalse(l lit) bool { return s.value[l] == no }

// The arena holds all clauses end to end, each as a header and then its
// literals. A visit to a clause then touches one place in memory, and the
// garbage collector has no pointer to follow.
type arena []lit

// A ref is the place of a clause in the arena.
type ref uint32

const none ref = 0

// The words of a header.
const (
	activityWord = iota // the bits of a float32
	flagsWord           // flags, and the glue above them
	sizeWord
	header
)

type flag lit

const (
	isLearned  flag = 1 << iota // follows from the others, so it may be forgotten
	isDeleted                   // waits for collect
	isUsed                      // took part in a conflict since the last reduce
	isVivified                  // vivify has tried it
	glueShift  = iota
)

func (a arena) lits(c ref) []lit {
	start := int(c) + header
	return a[start : start+int(a[start-1])]
}

func (a arena) size(c ref) int               { return int(a[c+sizeWord]) }
func (a arena) has(c ref, f flag) bool       { return a[c+flagsWord]&lit(f) != 0 }
func (a arena) set(c ref, f flag)            { a[c+flagsWord] |= lit(f) }
func (a arena) unset(c ref, f flag)          { a[c+flagsWord] &^= lit(f) }
func (a arena) glue(c ref) int               { return int(a[c+flagsWord] >> glueShift) }
func (a arena) activity(c ref) float32       { return math.Float32frombits(uint32(a[c+activityWord])) }
func (a arena) setActivity(c ref, x float32) { a[c+activityWord] = lit(math.Float32bits(x)) }

func (a arena) setGlue(c ref, glue int) {
	a[c+flagsWord] = a[c+flagsWord]&(1<<glueShift-1) | lit(glue)<<glueShift
}

// clauses yields the clauses that are not deleted.
func (a arena) clauses() iter.Seq[ref] {
	return func(yield func(ref) bool) {
		for c := ref(1); int(c) < len(a); c += ref(header + a.size(c)) {
			if !a.has(c, isDeleted) && !yield(c) {
				return
			}
		}
	}
}

// store puts a clause of two or more literals in the arena.
func (s *Solver) store(lits []lit, learned bool) ref {
	c := ref(len(s.arena))
	s.arena = append(append(s.arena, 0, 0, lit(len(lits))), lits...)
	if learned {
		s.arena.set(c, isLearned|isUsed)
		s.arena.setGlue(c, len(lits))
		s.arena.setActivity(c, s.bump)
		s.learned = append(s.learned, c)
	}
	return c
}

// remove deletes a clause. Its watches stay until the next collect.
func (s *Solver) remove(c ref) {
	s.arena.set(c, isDeleted)
	if s.logging {
		s.proof = append(s.proof, drup.Step{Clause: external(s.arena.lits(c)), Delete: true})
	}
}

// collect closes the gaps that deleted clauses leave in the arena, and makes
// all watches anew. No deleted clause may be a reason above level 0.
func (s *Solver) collect() {
	for l := range s.watches {
		s.watches[l] = s.watches[l][:0]
	}
	s.learned = s.learned[:0]
	a, to := s.arena, ref(1)
	for from := ref(1); int(from) < len(a); {
		next := from + ref(header+a.size(from))
		if !a.has(from, isDeleted) {
			if l := s.forcedBy(from); l != noLit {
				s.origin[l.variable()].reason = to
			}
			copy(a[to:], a[from:next])
			if a.has(to, isLearned) {
				s.learned = append(s.learned, to)
			}
			if a.size(to) == 2 {
				s.attach(to) // first in each list, since they are the cheapest to visit
			}
			to += next - from
		}
		from = next
	}
	s.arena = a[:to]
	for c := range s.arena.clauses() {
		if a.size(c) > 2 {
			s.attach(c)
		}
	}
}

// forcedBy returns the literal whose reason c is, or noLit.
func (s *Solver) forcedBy(c ref) lit {
	for _, l := range s.arena.lits(c)[:2] {
		if s.isTrue(l) && s.origin[l.variable()].reason == c {
			return l
		}
	}
	return noLit
}
