package maxcsp

import (
	"context"
	"fmt"
	"slices"
)

// Collect extracts minimal AC-conflict sets from p, as many as the rule of
// opts.Family lets a greedy search find. If ctx ends, it returns those it has.
func Collect(ctx context.Context, p Problem, opts Options) (Collection, error) {
	if err := validate(p, opts); err != nil {
		return Collection{}, err
	}
	f, collection := newFilter(ctx, p.CSP), Collection{Problem: p}
	if _, empty := f.emptyVariable(); !empty {
		collection.Sets = f.collect(opts.Family, nil, f.all())
	}
	return collection, nil
}

func validate(p Problem, opts Options) error {
	if opts.Family < Disjoint || opts.Family > NoSets {
		return fmt.Errorf("%v is none of Disjoint, SharedTwice, Unary and NoSets", opts.Family)
	}
	return p.validate()
}

// inherit adapts a parent's sets to a child, whose domains are smaller and which
// has fewer usable constraints. A set can only lose members, so every family's
// rule still holds. The parent's sets are not changed: backtracking costs nothing.
func (f *filter) inherit(parent []Set, usable Set) (sets []Set) {
	for _, old := range parent {
		left := slices.DeleteFunc(slices.Clone(old), func(c int) bool { return !usable.has(c) })
		if set := f.minimalConflict(left, nil); set != nil && !isAmong(sets, set) {
			sets = append(sets, set)
		}
	}
	return sets
}

// collect adds to sets until the family's rule lets it find no other. Disjoint
// sets come first in every family, so that overlapping ones only add to them.
func (f *filter) collect(family Family, sets []Set, usable Set) []Set {
	grow := func(find func() Set) {
		for set := find(); set != nil; set = find() {
			sets = append(sets, set)
			f.stats.Sets++
		}
	}
	if family != NoSets {
		grow(func() Set { return f.minimalConflict(inFewer(1, sets, usable), nil) })
	}
	switch family {
	case SharedTwice:
		grow(func() Set { return f.newConflict(sets, inFewer(2, sets, usable)) })
	case Unary:
		grow(func() Set { return f.minimalConflict(unaryCandidates(sets, usable), nil) })
	}
	return sets
}

// inFewer returns the constraints that are in fewer than n of the sets.
func inFewer(n int, sets []Set, constraints Set) Set {
	degree := degrees(sets)
	return slices.DeleteFunc(slices.Clone(constraints), func(c int) bool { return degree.of(c) >= n })
}

// newConflict finds a conflict among the available constraints that is not yet
// one of the sets. A set that is wholly available would be found again, so one of
// its members is left out. Each way to choose those is tried, if the ways are
// few; otherwise each member of each set gets one turn.
func (f *filter) newConflict(sets []Set, available Set) Set {
	const few = 32
	var whole []Set
	ways, longest := 1, 1
	for _, set := range sets {
		if shared(set, available) == len(set) {
			whole, ways, longest = append(whole, set), min(ways*len(set), few+1), max(longest, len(set))
		}
	}
	everyWay := ways <= few
	if !everyWay {
		ways = longest
	}
	for way := range ways {
		if f.watch.Stopped() {
			break
		}
		var leftOut Set
		for _, set := range whole {
			leftOut = append(leftOut, set[way%len(set)])
			if everyWay {
				way /= len(set) // read it as a number with a digit for each set
			}
		}
		slices.Sort(leftOut)
		if set := f.minimalConflict(slices.DeleteFunc(slices.Clone(available), leftOut.has), nil); set != nil {
			return set
		}
	}
	return nil
}

// unaryCandidates takes the constraints in order, and passes over any that is in
// a set with one already taken, or is a conflict on its own.
func unaryCandidates(sets []Set, constraints Set) (taken Set) {
	for _, c := range constraints {
		if !slices.ContainsFunc(sets, func(set Set) bool { return set.has(c) && (len(set) == 1 || shared(set, taken) > 0) }) {
			taken = append(taken, c)
		}
	}
	return taken
}

// has and shared need sets in increasing order.
func (s Set) has(c int) bool {
	_, found := slices.BinarySearch(s, c)
	return found
}

func shared(s, t Set) (count int) {
	for _, c := range s {
		if t.has(c) {
			count++
		}
	}
	return count
}

func isAmong(sets []Set, set Set) bool {
	return slices.ContainsFunc(sets, func(other Set) bool { return slices.Equal(set, other) })
}

// A degreeTable says how many sets each constraint is in. It is counted afresh
// when needed, which is cheap beside propagation and cannot drift.
type degreeTable []int

func degrees(sets []Set) (degree degreeTable) {
	for _, set := range sets {
		for _, c := range set {
			degree = append(degree, make([]int, max(0, c+1-len(degree)))...)
			degree[c]++
		}
	}
	return degree
}

func (d degreeTable) of(c int) int {
	if c < len(d) {
		return d[c]
	}
	return 0
}
