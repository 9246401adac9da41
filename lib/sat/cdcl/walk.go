package cdcl

import (
	"math"
	"slices"
)

const walkShare = 0.1 // of the search's time

// A walker does local search on the clauses of the formula, in the manner of
// probSAT: in a false clause it flips a variable drawn at random, with a weight
// that falls exponentially with the number of clauses that the flip breaks.
type walker struct {
	clauses []ref
	occurs  [][]int32 // by literal: indices in clauses
	holds   []bool    // by literal
	support []int32   // by clause: how many of its literals are true
	broken  []int32   // the clauses without support
	place   []int32   // by clause: its index in broken
	weights []float64
	ticks   int64
}

// walk improves the saved phases by local search, at level 0. If it finds a
// model, the next decisions follow it without a conflict.
func (s *Solver) walk() {
	budget := int64(walkShare * float64(s.ticks-s.due.walked))
	if s.theory.Theory != nil || budget < int64(len(s.arena)/4) {
		return // it knows no theory, and must have time for more than setting up
	}
	s.due.walked = s.ticks
	w := s.newWalker()
	fewest := len(w.broken)
	var flips []lit // since the best assignment so far
	for len(w.broken) > 0 && w.ticks < budget && !s.watch.Stopped() {
		l := s.pickFlip(w)
		w.flip(l)
		if flips = append(flips, l); len(w.broken) < fewest {
			record(s.phases.saved, flips)
			fewest, flips = len(w.broken), flips[:0]
		}
	}
}

func (s *Solver) newWalker() *walker {
	w := &walker{holds: make([]bool, len(s.value))}
	for v := range variable(len(s.origin)) {
		l := s.phases.choose(v, false)
		if s.isFalse(l) {
			l = l.not()
		}
		w.holds[l] = true
	}
	for c := range s.arena.clauses() {
		if !s.arena.has(c, isLearned) && !slices.ContainsFunc(s.arena.lits(c), s.isTrue) {
			w.clauses = append(w.clauses, c)
		}
	}
	w.occurs = s.occurrences(w.clauses)
	w.support, w.place = make([]int32, len(w.clauses)), make([]int32, len(w.clauses))
	for i, c := range w.clauses {
		for _, l := range s.arena.lits(c) {
			if w.holds[l] {
				w.support[i]++
			}
		}
		if w.support[i] == 0 {
			w.noteBroken(int32(i))
		}
	}
	return w
}

// occurrences lists, for each literal, the indices of the clauses that hold it.
func (s *Solver) occurrences(clauses []ref) [][]int32 {
	counts, total := make([]int32, len(s.value)), 0
	for _, c := range clauses {
		total += s.arena.size(c)
		for _, l := range s.arena.lits(c) {
			counts[l]++
		}
	}
	occurs, room := make([][]int32, len(counts)), make([]int32, total)
	for l, count := range counts {
		occurs[l], room = room[:0:count], room[count:]
	}
	for i, c := range clauses {
		for _, l := range s.arena.lits(c) {
			occurs[l] = append(occurs[l], int32(i))
		}
	}
	return occurs
}

func (s *Solver) pickFlip(w *walker) lit {
	const (
		penalty   = 0.9 // each broken clause divides the weight by about 2.5
		maxBreaks = 64  // so that no weight is rounded to 0
	)
	lits := s.arena.lits(w.clauses[w.broken[s.random.IntN(len(w.broken))]])
	total := 0.0
	w.weights = w.weights[:0]
	for _, l := range lits {
		if !s.isFalse(l) {
			total += math.Exp(-penalty * float64(min(w.breaks(l), maxBreaks)))
		}
		w.weights = append(w.weights, total)
	}
	draw := (1 - s.random.Float64()) * total
	return lits[slices.IndexFunc(w.weights, func(sum float64) bool { return sum >= draw })]
}

// breaks counts the clauses that making l true would make false.
func (w *walker) breaks(l lit) int {
	count := 0
	for _, i := range w.occurs[l.not()] {
		if w.support[i] == 1 {
			count++
		}
	}
	w.ticks += int64(1 + len(w.occurs[l.not()])/4)
	return count
}

// flip makes the false literal l true.
func (w *walker) flip(l lit) {
	w.holds[l], w.holds[l.not()] = true, false
	for _, i := range w.occurs[l] {
		if w.support[i]++; w.support[i] == 1 {
			last := w.broken[len(w.broken)-1]
			w.broken[w.place[i]], w.place[last] = last, w.place[i]
			w.broken = w.broken[:len(w.broken)-1]
		}
	}
	for _, i := range w.occurs[l.not()] {
		if w.support[i]--; w.support[i] == 0 {
			w.noteBroken(i)
		}
	}
	w.ticks += int64(1 + (len(w.occurs[l])+len(w.occurs[l.not()]))/4)
}

func (w *walker) noteBroken(i int32) {
	w.place[i] = int32(len(w.broken))
	w.broken = append(w.broken, i)
}
