package cdcl

import "github.com/cahier-go/cahier/lib/boolean"

// analysis is the working memory of analyze, kept to save allocations.
type analysis struct {
	clause     []lit
	marks      []mark     // by variable; all unmarked between two conflicts
	marked     []variable // those to unmark
	levelStamp []int64    // by level: equal to stamp if the last glue counted it
	stamp      int64
}

type mark uint8

const (
	unmarked mark = iota
	seen          // in the clause, resolved away, or implied by the clause's literals
	needed        // known not to be implied by them
)

func (a *analysis) mark(v variable, m mark) {
	a.marks[v] = m
	a.marked = append(a.marked, v)
}

func (a *analysis) unmark() {
	for _, v := range a.marked {
		a.marks[v] = unmarked
	}
	a.marked = a.marked[:0]
}

// analyze resolves a false clause with the reasons of its literals, latest
// first, until one literal of the current level is left: the first unique
// implication point.
//
// The conflict must have a literal on the current level, which is not 0. The
// result has that one literal first and a literal of the next highest level
// second. It is valid until the next call.
func (s *Solver) analyze(conflict ref) (learned []lit, glue int) {
	a := &s.analysis
	learned = append(a.clause[:0], noLit)
	open := 0 // literals of the current level that are still to resolve
	for c, next := conflict, len(s.trail)-1; ; next-- {
		s.reward(c)
		for _, l := range s.arena.lits(c) {
			v := l.variable()
			if a.marks[v] != unmarked || s.origin[v].level == 0 {
				continue
			}
			a.mark(v, seen)
			s.order.bump(v)
			if s.levelOf(l) == s.level() {
				open++
			} else {
				learned = append(learned, l)
			}
		}
		for a.marks[s.trail[next].variable()] == unmarked {
			next--
		}
		if open--; open == 0 {
			learned[0] = s.trail[next].not()
			break
		}
		c = s.origin[s.trail[next].variable()].reason
	}
	a.clause = learned
	glue = s.glue(learned)
	learned = s.minimise(learned)
	a.unmark()
	for i := 2; i < len(learned); i++ {
		if s.levelOf(learned[i]) > s.levelOf(learned[1]) {
			learned[1], learned[i] = learned[i], learned[1]
		}
	}
	return learned, glue
}

// glue counts the levels among lits, and stamps them. A clause of low glue ties
// few decisions together, and tends to be useful again.
func (s *Solver) glue(lits []lit) int {
	a := &s.analysis
	a.stamp++
	count := 0
	for _, l := range lits {
		if level := s.levelOf(l); a.levelStamp[level] != a.stamp {
			a.levelStamp[level] = a.stamp
			count++
		}
	}
	return count
}

// minimise drops the literals that are false because the others are. The
// clause's variables must be marked, and its levels stamped.
func (s *Solver) minimise(learned []lit) []lit {
	kept := learned[:1]
	for _, l := range learned[1:] {
		if !s.implied(l.variable(), 0) {
			kept = append(kept, l)
		}
	}
	return kept
}

// implied reports whether every chain of reasons back from v ends in the
// learned clause or at level 0. It may give up and say no.
func (s *Solver) implied(v variable, depth int) bool {
	const maxDepth = 500
	a, from := &s.analysis, s.origin[v]
	// A chain on a level that the clause lacks would end at that level's decision.
	if from.reason == none || a.levelStamp[from.level] != a.stamp || depth > maxDepth {
		return false
	}
	for _, l := range s.arena.lits(from.reason) {
		u := l.variable()
		if a.marks[u] == seen || u == v || s.origin[u].level == 0 {
			continue
		}
		if a.marks[u] == needed {
			return false
		}
		if !s.implied(u, depth+1) {
			a.mark(u, needed)
			return false
		}
		a.mark(u, seen)
	}
	return true
}

// decisionsBehind appends to decisions those that led to the values of lits.
func (s *Solver) decisionsBehind(decisions, lits []lit) []lit {
	a := &s.analysis
	reach := func(lits []lit) {
		for _, l := range lits {
			if v := l.variable(); a.marks[v] == unmarked && s.origin[v].level > 0 {
				a.mark(v, seen)
			}
		}
	}
	reach(lits)
	for i := 0; i < len(a.marked); i++ {
		from := s.origin[a.marked[i]]
		if from.reason == none {
			decisions = append(decisions, s.trail[s.levels[from.level-1]])
		} else {
			reach(s.arena.lits(from.reason))
		}
	}
	a.unmark()
	return decisions
}

// blame returns an assumption that has turned out false, with the assumptions
// that made it so.
func (s *Solver) blame(failed lit) []boolean.Lit {
	return external(append(s.decisionsBehind(nil, []lit{failed}), failed))
}
