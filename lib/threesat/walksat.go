package threesat

import (
	"cmp"
	"context"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/solver"
)

const (
	walkNoise       = 0.5  // how often a flip that must break a clause is drawn at random
	walkFlipsPerVar = 2000 // in one try
	walkTries       = 20
)

// WalkSAT is Schoening's walk made greedy and long. It takes a random false
// clause, and prefers the variable whose flip makes the fewest clauses false.
// Nothing is proved of it, and it solves random formulas with thousands of
// variables.
func WalkSAT(ctx context.Context, f boolean.Formula, opts Options) (WalkResult, error) {
	if err := f.Validate(); err != nil {
		return WalkResult{}, err
	}
	return repeat(ctx, f, opts, int64(cmp.Or(max(opts.MaxTries, 0), walkTries)), (*walker).walkSAT), nil
}

func (w *walker) walkSAT(a boolean.Assignment) bool {
	t := newTally(w.f, a, w.watch)
	if t == nil {
		return false
	}
	for flips := int64(0); len(t.broken) > 0 && flips < walkFlipsPerVar*int64(w.f.Vars) && !w.watch.Stopped(); flips++ {
		l := w.pick(t, w.f.Clauses[t.broken[w.random.IntN(len(t.broken))]])
		t.makeTrue(l)
		w.flip(a, l.Var())
	}
	return len(t.broken) == 0
}

// pick chooses the literal of a false clause to make true: one that breaks no
// clause if there is one, else by the toss of a coin any, or one that breaks fewest.
func (w *walker) pick(t *tally, c boolean.Clause) boolean.Lit {
	best, fewest, ties := c[0], t.breaks(c[0]), 1
	for _, l := range c[1:] {
		if breaks := t.breaks(l); breaks < fewest {
			best, fewest, ties = l, breaks, 1
		} else if breaks == fewest {
			if ties++; w.random.IntN(ties) == 0 {
				best = l
			}
		}
	}
	if fewest > 0 && w.random.Float64() < walkNoise {
		return c[w.random.IntN(len(c))]
	}
	return best
}

// A tally keeps the false clauses up to date, so that a flip costs only the
// occurrences of its variable.
type tally struct {
	occurs  [][]int // by Lit.Index: the clauses that have the literal
	support []int   // by clause: its true literals
	broken  []int   // the clauses without any
	place   []int   // by clause: its index in broken
}

// newTally returns nil if the watch stops it.
func newTally(f boolean.Formula, a boolean.Assignment, watch *solver.Watch) *tally {
	t := &tally{occurs: make([][]int, 2*f.Vars), support: make([]int, len(f.Clauses)), place: make([]int, len(f.Clauses))}
	for i, c := range f.Clauses {
		if watch.Stopped() {
			return nil
		}
		for _, l := range c {
			t.occurs[l.Index()] = append(t.occurs[l.Index()], i)
			if a.Holds(l) {
				t.support[i]++
			}
		}
		t.noteIfBroken(i)
	}
	return t
}

func (t *tally) noteIfBroken(clause int) {
	if t.support[clause] == 0 {
		t.place[clause] = len(t.broken)
		t.broken = append(t.broken, clause)
	}
}

// breaks counts the clauses whose only true literal is the opposite of l.
func (t *tally) breaks(l boolean.Lit) (count int) {
	for _, clause := range t.occurs[(-l).Index()] {
		if t.support[clause] == 1 {
			count++
		}
	}
	return count
}

func (t *tally) makeTrue(l boolean.Lit) {
	for _, clause := range t.occurs[l.Index()] {
		if t.support[clause]++; t.support[clause] == 1 {
			last := t.broken[len(t.broken)-1]
			t.broken[t.place[clause]], t.place[last] = last, t.place[clause]
			t.broken = t.broken[:len(t.broken)-1]
		}
	}
	for _, clause := range t.occurs[(-l).Index()] {
		t.support[clause]--
		t.noteIfBroken(clause)
	}
}
