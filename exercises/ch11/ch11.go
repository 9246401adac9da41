// Package ch11 checks the exercises of the chapter on over-constrained problems.
package ch11

import (
	"context"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/maxcsp"
)

type session struct {
	Exams, Slots int
	Clashes      [][3]int
}

// timetables lists every way to give each exam a slot.
func (s session) timetables() []csp.Assignment {
	all := []csp.Assignment{{}}
	for range s.Exams {
		var longer []csp.Assignment
		for _, a := range all {
			for slot := range s.Slots {
				longer = append(longer, append(slices.Clone(a), slot+1))
			}
		}
		all = longer
	}
	return all
}

// A pricing is a model's domains, with its cost for each timetable.
type pricing struct {
	Domains [][]int
	Costs   []int64
}

func (p pricing) String() string { return fmt.Sprint("a model with the domains ", p.Domains) }

func priceTimetables(ctx context.Context, timetable func(exams, slots int, clashes [][3]int) maxcsp.Problem, s session) (seen pricing) {
	p := timetable(s.Exams, s.Slots, s.Clashes)
	if p.CSP == nil {
		panic(check.Todo)
	}
	if _, err := maxcsp.Collect(ctx, p, maxcsp.Options{Family: maxcsp.NoSets}); err != nil {
		panic(err)
	}
	if seen.Domains = csp.NewDomains(p.CSP).Lists(); len(seen.Domains) != s.Exams {
		return seen
	}
	for _, a := range s.timetables() {
		cost := p.Cost(a)
		for x, slot := range a {
			if !slices.Contains(seen.Domains[x], slot) {
				cost = maxcsp.Hard
			}
		}
		seen.Costs = append(seen.Costs, cost)
	}
	return seen
}

// ExamTimetable checks the exercise exam-timetable.
var ExamTimetable = check.Model(priceTimetables,
	check.Cases("small sessions", testTimetable, session{2, 2, [][3]int{{0, 1, 5}}}, session{3, 2, [][3]int{{0, 1, 30}, {1, 2, 4}, {0, 2, 12}}}),
	check.Random("random sessions", testTimetable, func(r *rand.Rand, size int) session {
		s := session{Exams: size, Slots: 2 + r.IntN(2)}
		for b := range size {
			for _, a := range r.Perm(b)[:r.IntN(b+1)] {
				s.Clashes = append(s.Clashes, [3]int{a, b, 1 + r.IntN(40)})
			}
		}
		return s
	}, 2, 5).Times(20),
)

func testTimetable(t *check.T, price func(session) pricing, s session) {
	seen := price(s)
	if len(seen.Domains) != s.Exams {
		t.Expected("%d variables, not %d", s.Exams, len(seen.Domains))
	}
	for exam, values := range seen.Domains {
		if len(values) == 0 || values[0] < 1 || values[len(values)-1] > s.Slots {
			t.Expected("slots from 1 to %d, but exam %d may take %v", s.Slots, exam, values)
		}
	}
	for i, a := range s.timetables() {
		var want int64
		for _, clash := range s.Clashes {
			if a[clash[0]] == a[clash[1]] {
				want += int64(clash[2])
			}
		}
		switch got := seen.Costs[i]; {
		case a[0] != s.Slots && got != maxcsp.Hard:
			t.Expected("the timetable %v to be ruled out, but it costs only %d", a, got)
		case a[0] == s.Slots && got == maxcsp.Hard:
			t.Expected("the timetable %v to cost %d, but it is ruled out", a, want)
		case a[0] == s.Slots && got != want:
			t.Expected("the timetable %v to cost %d, not %d", a, want, got)
		}
	}
}

func collection(sets [][]int) (c maxcsp.Collection) {
	for _, set := range sets {
		c.Sets = append(c.Sets, slices.Compact(slices.Sorted(slices.Values(set))))
	}
	return c
}

// DegreeBound checks the exercise degree-bound.
var DegreeBound = check.New(
	check.Cases("small collections", testDegree, nil, [][]int{{0, 1, 2}, {1, 3, 4}}, [][]int{{0}, {1}, {2}}, [][]int{{0, 1}, {0, 2}, {1, 3}, {4}}),
	check.Random("random collections", testDegree, func(r *rand.Rand, size int) (sets [][]int) {
		for range size {
			sets = append(sets, r.Perm(size + 3)[:1+r.IntN(3)])
		}
		return sets
	}, 1, 14),
)

func testDegree(t *check.T, degreeBound func(sets [][]int) int, sets [][]int) {
	want, _ := collection(sets).DegreeBound()
	check.Equal(t, degreeBound(sets), int(want))
}

// GreedyMatching checks the exercise greedy-matching.
var GreedyMatching = check.New(check.That("the bound is too high", func(t *check.T, sets [][]int) {
	c := collection(sets)
	if len(sets) > 8 || slices.ContainsFunc(slices.Concat(sets...), func(constraint int) bool { return constraint > 99 }) {
		t.Expected("at most eight sets, of constraints up to 99")
	}
	cover, err := c.Cover()
	if err != nil {
		t.Expected("sets that share each constraint at most twice (%v)", err)
	}
	t.Draw(cover)
	greedy, matched := int64(len(sets)), map[int]bool{}
	for e := range cover.Graph.Edges() {
		if !matched[e.U] && !matched[e.V] {
			matched[e.U], matched[e.V], greedy = true, true, greedy-1
		}
	}
	if greedy <= cover.Bound {
		t.Expected("greedyCover to exceed the smallest hitting set, but both come to %d", greedy)
	}
}))

type tables struct {
	X, Y []int
	XY   [][]int
}

// FullSupports checks the exercise full-supports.
var FullSupports = check.New(
	check.Cases("the tables of the text", testSupports, tables{[]int{0, 1}, []int{1, 0}, [][]int{{0, 1}, {1, 0}}}),
	check.Random("random tables", testSupports, func(r *rand.Rand, size int) tables {
		costs := func(n int) (row []int) {
			for range n {
				row = append(row, r.IntN(6))
			}
			return row
		}
		old := tables{X: costs(1 + r.IntN(size)), Y: costs(1 + r.IntN(size))}
		for range old.X {
			old.XY = append(old.XY, costs(len(old.Y)))
		}
		return old
	}, 2, 5).Worth(3),
)

func testSupports(t *check.T, fullSupports func(cx, cy []int, cxy [][]int) (newX, newY []int, newXY [][]int), old tables) {
	x, y, xy := fullSupports(old.X, old.Y, old.XY)
	if len(x) != len(old.X) || len(y) != len(old.Y) || len(xy) != len(x) || slices.ContainsFunc(xy, func(row []int) bool { return len(row) != len(y) }) {
		t.Expected("tables of the same sizes as before")
	}
	if least := slices.Min(slices.Concat(x, y, slices.Concat(xy...))); least < 0 {
		t.Expected("no negative cost, but there is a %d", least)
	}
	for a := range x {
		supported := false
		for b := range y {
			if before, after := old.X[a]+old.Y[b]+old.XY[a][b], x[a]+y[b]+xy[a][b]; before != after {
				t.Expected("x = %d, y = %d to keep its total of %d, not %d", a, b, before, after)
			}
			supported = supported || xy[a][b]+y[b] == 0
		}
		if !supported {
			t.Expected("a full support for x = %d", a)
		}
	}
}

// A haystack fails on any set that includes one of its conflicts.
type haystack struct {
	N         int
	Conflicts [][]int
}

func (h haystack) fails(set []int) bool {
	return slices.ContainsFunc(h.Conflicts, func(conflict []int) bool {
		return !slices.ContainsFunc(conflict, func(c int) bool { return !slices.Contains(set, c) })
	})
}

// QuickConflict checks the exercise quick-conflict.
var QuickConflict = check.New(
	check.Cases("small cases", testConflict, haystack{1, [][]int{{0}}}, haystack{5, [][]int{{0, 1, 2}, {1, 3, 4}}}, haystack{7, [][]int{{0, 2, 4, 6}}}),
	check.Random("a few constraints", testConflict, randomHaystack, 4, 12).Times(25),
	check.Random("a thousand constraints", testConflict, randomHaystack, 500, 1000).Times(8).Worth(3),
)

func randomHaystack(r *rand.Rand, size int) haystack {
	h := haystack{N: size}
	for range 1 + r.IntN(3) {
		var conflict []int
		for range 1 + r.IntN(4) {
			conflict = append(conflict, r.IntN(size))
		}
		h.Conflicts = append(h.Conflicts, slices.Compact(slices.Sorted(slices.Values(conflict))))
	}
	return h
}

func testConflict(t *check.T, quickConflict func(n int, fails func(set []int) bool) []int, h haystack) {
	k := len(slices.MaxFunc(h.Conflicts, func(a, b []int) int { return len(a) - len(b) }))
	count := t.Counter("calls of fails", 2*k*bits.Len(uint(h.N-1))+2*k+2)
	got := quickConflict(h.N, func(set []int) bool { count(); return h.fails(set) })
	if !h.fails(got) {
		t.Expected("a conflict, but these constraints do not fail")
	}
	for i, c := range got {
		if h.fails(slices.Concat(got[:i], got[i+1:])) {
			t.Expected("a minimal conflict, but it still fails without %d", c)
		}
	}
}
