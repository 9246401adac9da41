// Package ch03 holds the public checks of the chapter on "all different".
package ch03

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/alldiff"
	"github.com/cahier-go/cahier/lib/model"
	"github.com/cahier-go/cahier/lib/solver"
)

func filter(t *check.T, algorithm alldiff.Algorithm, domains []model.Domain) alldiff.Result {
	r, err := alldiff.Filter(t.Context(), domains, alldiff.Options{Algorithm: algorithm})
	if err != nil {
		t.Expected("domains that can be filtered: %v", err)
	}
	return r
}

type hullList []model.Interval

// String writes the list as Go, to be pasted into a cell.
func (list hullList) String() string {
	var items []string
	for _, hull := range list {
		items = append(items, fmt.Sprintf("{%d, %d}", hull.Min, hull.Max))
	}
	return "[]model.Interval{" + strings.Join(items, ", ") + "}"
}

func hulls(bounds ...int) (list hullList) {
	for pair := range slices.Chunk(bounds, 2) {
		list = append(list, model.Interval{Min: pair[0], Max: pair[1]})
	}
	return list
}

func domainsOf(list []model.Interval) (domains []model.Domain) {
	for _, hull := range list {
		domains = append(domains, model.Intervals(hull))
	}
	return domains
}

// ThreeLevels checks one domain under each consistency.
var ThreeLevels = check.New(level(alldiff.LopezOrtiz), level(alldiff.Leconte), level(alldiff.Regin))

var levelHints = [...]string{
	alldiff.Bounds: "Bounds consistency only tests the least and the greatest value, and stops at one that has an interval support.",
	alldiff.Range:  "Range consistency tests every value, but lets the other variables use the holes of their domains.",
	alldiff.Domain: "Which values does each pair of variables use up, whichever way round it takes them?",
}

func level(algorithm alldiff.Algorithm) check.Part[[3][]int] {
	consistency := algorithm.Consistency()
	return check.That(consistency.String()+" consistency", func(t *check.T, survivors [3][]int) {
		low, high := model.Values(3, 4), model.Values(6, 8)
		want := filter(t, algorithm, []model.Domain{low, low, high, high, model.Values(1), model.Range(1, 9)}).Domains[5]
		got := model.Values(survivors[consistency]...)
		t.Hint(levelHints[consistency])
		if !want.Without(got).Empty() {
			t.Expected("more values: you remove one that %s consistency keeps", consistency)
		}
		if !got.Equal(want) {
			t.Expected("fewer values: you keep one that %s consistency removes", consistency)
		}
	})
}

// HallIntervals checks a list of Hall intervals.
var HallIntervals = check.New(
	check.Cases("hulls from the text", testHallIntervals, hulls(2, 2, 1, 2), hulls(3, 4, 2, 4, 3, 4, 2, 5, 3, 6, 1, 6), hulls(0, 1e9, 7, 7, 8, 8)),
	check.Random("random hulls", testHallIntervals, plantedHulls, 2, 12),
)

func testHallIntervals(t *check.T, answer func([]model.Interval) []model.Interval, list hullList) {
	t.Draw(filter(t, alldiff.Leconte, domainsOf(list)))
	want, got := alldiff.HallIntervals(domainsOf(list)), answer(list)
	for i, interval := range got {
		if interval.Size() == 0 {
			t.Hint("A `Min` may be greater than the `Max` that you pair it with. Skip those pairs.")
			t.Expected("only Hall intervals, but %s is empty", interval)
		}
		if !slices.Contains(want, interval) {
			t.Expected("only Hall intervals, but %s is not one", interval)
		}
		if slices.Contains(got[:i], interval) {
			t.Hint("Different pairs of hulls may give the same interval.")
			t.Expected("each interval once, but %s comes twice", interval)
		}
	}
	for _, interval := range want {
		if !slices.Contains(got, interval) {
			t.Expected("the Hall interval %s too", interval)
		}
	}
}

// plantedHulls surrounds different values, so no interval is overfull.
func plantedHulls(r *rand.Rand, size int) (list hullList) {
	for _, v := range r.Perm(size + 1)[:size] {
		list = append(list, model.Interval{Min: v - r.IntN(3)*r.IntN(2), Max: v + r.IntN(3)*r.IntN(2)})
	}
	return list
}

// BreakShortcut checks a counterexample.
var BreakShortcut = check.New(check.That("a wrong answer of fits", func(t *check.T, list []model.Interval) {
	if len(list) > 4 || slices.ContainsFunc(list, func(hull model.Interval) bool { return hull.Min > hull.Max }) {
		t.Expected("at most four hulls, each with Min ≤ Max")
	}
	r := filter(t, alldiff.Leconte, domainsOf(list))
	t.Draw(r)
	if truth := r.Status != solver.Unsat; fits(list) == truth {
		t.Expected("hulls on which fits is wrong, but it rightly answers %t", truth)
	}
}))

// fits is the faulty function of the statement.
func fits(list []model.Interval) bool {
	count := map[int]int{}
	for _, hull := range slices.SortedStableFunc(slices.Values(list), func(a, b model.Interval) int { return cmp.Compare(a.Max, b.Max) }) {
		count[hull.Min] += 0
		for k := range count {
			if k <= hull.Min {
				count[k]++
			}
			if count[k] > hull.Max-k+1 {
				return false
			}
		}
	}
	return true
}

// FirstFree checks an assignment of different values.
var FirstFree = check.New(
	check.Cases("chosen lists", testSchedule,
		hulls(1, 2, 1, 1), hulls(1, 1, 1, 1, 1, 3), hulls(1, 3, 2, 2, 1, 2), hulls(0, 1e9, -1e9, 0, 0, 0),
		slices.Repeat(hulls(1, 19), 20)),
	check.Random("random lists", testSchedule, func(r *rand.Rand, size int) hullList {
		list := plantedHulls(r, size)
		if r.IntN(2) == 0 {
			list = append(list, list[r.IntN(size)])
		}
		return list
	}, 2, 199),
)

func testSchedule(t *check.T, schedule func([]model.Interval) []int, list hullList) {
	r, got := filter(t, alldiff.LopezOrtiz, domainsOf(list)), schedule(list)
	t.Draw(r)
	if r.Status == solver.Unsat {
		if len(got) > 0 {
			t.Expected("nil, since %d hulls lie within %s", len(r.Violation.Vars), r.Violation.Values)
		}
		return
	}
	if len(got) != len(list) {
		t.Expected("%d values, since there is a solution", len(list))
	}
	for i, v := range got {
		if v < list[i].Min || v > list[i].Max {
			t.Expected("a value within %s at position %d, not %d", list[i], i, v)
		}
		if slices.Contains(got[:i], v) {
			t.Expected("different values, but %d comes twice", v)
		}
	}
}

// DomainConsistency checks a filter.
var DomainConsistency = check.New(
	check.Cases("domains from the text", testSupported,
		[][]int{{1, 3}, {1, 3}, {1, 2, 3}}, [][]int{{1, 3}, {1, 3}, {1, 2, 3, 4}, {1, 3}}, [][]int{{1, 2}, {2, 3}, {1, 3}, {1, 4, 5}}),
	check.Random("random domains", testSupported, func(r *rand.Rand, size int) (lists [][]int) {
		for _, v := range r.Perm(size + 1)[:size] {
			values := []int{v, r.IntN(size), r.IntN(size), r.IntN(size)}[r.IntN(8)/7 : 2+r.IntN(3)]
			values = slices.Collect(model.Values(values...).All())
			r.Shuffle(len(values), func(i, j int) { values[i], values[j] = values[j], values[i] })
			lists = append(lists, values)
		}
		return lists
	}, 3, 25).Worth(2),
	check.Cases("too many assignments to try", testSupported, crowd(16, 16)),
)

// crowd has n variables that share the values from 1 to most, and a last one
// that has one value more. Backtracking tries the n in every order.
func crowd(n, most int) [][]int {
	values := slices.Collect(model.Range(1, most+1).All())
	return append(slices.Repeat([][]int{values[:most]}, n), values)
}

func testSupported(t *check.T, supported func([][]int) [][]int, lists [][]int) {
	var domains []model.Domain
	for _, values := range lists {
		domains = append(domains, model.Values(values...))
	}
	r, got := filter(t, alldiff.Regin, domains), supported(lists)
	t.Draw(r)
	if r.Status == solver.Unsat {
		if len(got) > 0 {
			t.Expected("nil, since there is no solution")
		}
		return
	}
	if len(got) != len(lists) {
		t.Expected("%d domains, since there is a solution", len(lists))
	}
	for x, want := range r.Domains {
		if lost := want.Without(model.Values(got[x]...)); !lost.Empty() {
			t.Expected("x%d to keep %d, which belongs to a solution", x+1, lost.Min())
		}
		if kept := model.Values(got[x]...).Without(want); !kept.Empty() {
			t.Expected("x%d to lose %d, which belongs to no solution", x+1, kept.Min())
		}
		inOrder := slices.DeleteFunc(slices.Clone(lists[x]), func(v int) bool { return !want.Contains(v) })
		if !slices.Equal(got[x], inOrder) {
			t.Hint("Go through each domain in order, and append the values that stay.")
			t.Expected("the values of x%d once each and in their original order, %v", x+1, inOrder)
		}
	}
}
