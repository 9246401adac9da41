package cdcl

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/boolean"
)

// A Theory gives variables a meaning, such as "x + y ≤ 3", and so rules out
// assignments that the clauses allow. The solver keeps it informed of its
// trail, and learns from its objections.
type Theory interface {
	// Assert says that l has become true. It is called for every literal on
	// the trail, in order.
	Assert(l boolean.Lit)

	// Check is called whenever unit propagation ends without a conflict;
	// complete says that every variable has a value. It returns lemmas: clauses
	// that are true in the theory, each of which is now false (a conflict) or
	// false but for one literal without a value (which it implies). The solver
	// may forget them later.
	//
	// No lemma means no objection. The answer is Sat only straight after such
	// a check with complete set. To give up, cancel the solver's context.
	Check(complete bool) []boolean.Clause

	// Backtrack withdraws all but the first n asserted literals.
	Backtrack(n int)
}

type theoryLink struct {
	Theory
	asserted int              // how much of the trail it has been told
	lemmas   []boolean.Clause // returned by Check, and not yet added
	err      error            // how it broke its contract
}

func (t *theoryLink) backtrack(n int) {
	if n < t.asserted {
		t.asserted = n
		t.Backtrack(n)
	}
}

// consult asks the theory about the trail, or goes on adding the lemmas of its
// last answer. It returns false if the theory has no objection.
func (s *Solver) consult() bool {
	t := &s.theory
	if t.Theory == nil {
		return false
	}
	if len(t.lemmas) == 0 {
		for ; t.asserted < len(s.trail); t.asserted++ {
			t.Assert(s.trail[t.asserted].external())
		}
		t.lemmas = t.Check(len(s.trail) == len(s.origin))
		for _, lemma := range t.lemmas {
			if err := s.checkLemma(lemma); err != nil {
				t.err = fmt.Errorf("the theory's lemma %v: %w", lemma, err)
				return true
			}
		}
	}
	if len(t.lemmas) == 0 {
		return false
	}
	lits, _ := normalise(appendLits(nil, t.lemmas[0]))
	t.lemmas = t.lemmas[1:]
	s.addLemma(lits)
	return true
}

// checkLemma refuses a lemma that changes nothing, since the theory would
// return it for ever.
func (s *Solver) checkLemma(lemma boolean.Clause) error {
	if err := checkLits(lemma, len(s.origin)); err != nil {
		return err
	}
	var open boolean.Lit
	for _, l := range lemma {
		switch value := s.value[l.Index()]; {
		case value == yes:
			return fmt.Errorf("%d is true, so it is no objection", l)
		case value == 0 && open != 0 && open != l:
			return fmt.Errorf("neither %d nor %d has a value, so it implies nothing", open, l)
		case value == 0:
			open = l
		}
	}
	return nil
}

// addLemma adds a clause in the middle of the search. If the clause would have
// forced a literal or failed on an earlier level, it goes back there.
func (s *Solver) addLemma(lits []lit) {
	if len(lits) < 2 {
		s.backtrack(0)
		s.addAtRoot(lits, true)
		return
	}
	falseFrom := func(l lit) int {
		if s.isFalse(l) {
			return s.levelOf(l)
		}
		return math.MaxInt
	}
	slices.SortFunc(lits, func(k, l lit) int { return cmp.Compare(falseFrom(l), falseFrom(k)) })
	c := s.store(lits, true)
	s.attach(c)
	if !s.isFalse(lits[1]) {
		return
	}
	s.arena.setGlue(c, s.glue(lits[1:])+1)
	s.backtrack(s.levelOf(lits[1]))
	if s.isFalse(lits[0]) {
		s.learn(c)
	} else if !s.isTrue(lits[0]) {
		s.assign(lits[0], c)
	}
}
