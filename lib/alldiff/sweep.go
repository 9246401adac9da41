package alldiff

import (
	"cmp"
	"slices"

	"github.com/cahier-go/cahier/lib/model"
)

// A sweep holds the hulls of the domains in the form that the interval
// algorithms need. A Hall interval starts at some min and ends at some max, so
// only those points matter, and arrays are indexed by a point's rank. That is
// why the width of a domain costs nothing.
type sweep struct {
	hulls        []model.Interval
	byMin, byMax []int // the variables in increasing order of each bound
	points       []int // every min and max+1, in order, and a sentinel 2 past the last
	start, end   []int // by variable: the ranks of its min and of its max+1
}

func (s *sweep) load(hulls []model.Interval) {
	n := len(hulls)
	if len(s.hulls) != n {
		*s = sweep{hulls: make([]model.Interval, n), start: make([]int, n), end: make([]int, n)}
		s.byMin, s.byMax = identity(nil, n), identity(nil, n)
	}
	copy(s.hulls, hulls)
	for x, hull := range hulls { // the ranks' places serve as sort keys for now
		s.start[x], s.end[x] = hull.Min, hull.Max
	}
	sortBy(s.byMin, s.start)
	sortBy(s.byMax, s.end)

	points := s.points[:0]
	for i, j := 0, 0; j < n; {
		point, rank := hulls[s.byMax[j]].Max+1, &s.end[s.byMax[j]]
		if i < n && hulls[s.byMin[i]].Min < point {
			point, rank = hulls[s.byMin[i]].Min, &s.start[s.byMin[i]]
			i++
		} else {
			j++
		}
		if len(points) == 0 || points[len(points)-1] != point {
			points = append(points, point)
		}
		*rank = len(points) - 1
	}
	if n > 0 {
		points = append(points, points[len(points)-1]+2)
	}
	s.points = points
}

// reflect makes s the mirror image of t, with no sorting. Raising the least
// values of s then lowers the greatest values of t.
func (s *sweep) reflect(t *sweep) {
	n, last := len(t.hulls), len(t.points)-2
	if len(s.hulls) != n {
		*s = sweep{make([]model.Interval, n), make([]int, n), make([]int, n), nil, make([]int, n), make([]int, n)}
	}
	for x, hull := range t.hulls {
		s.hulls[x] = model.Interval{Min: -hull.Max, Max: -hull.Min}
		s.byMin[x], s.byMax[x] = t.byMax[n-1-x], t.byMin[n-1-x]
		s.start[x], s.end[x] = last-t.end[x], last-t.start[x]
	}
	s.points = s.points[:0]
	for k := last; k >= 0; k-- {
		s.points = append(s.points, 1-t.points[k])
	}
	s.points = append(s.points, s.points[last]+2)
}

// sortBy sorts order by key. During a search the order is nearly right from the
// last call, and on short lists insertion is then much the fastest.
func sortBy(order, key []int) {
	if len(order) > 64 {
		slices.SortFunc(order, func(x, y int) int { return cmp.Or(cmp.Compare(key[x], key[y]), x-y) })
		return
	}
	for i := 1; i < len(order); i++ {
		x, j := order[i], i
		for ; j > 0 && key[order[j-1]] > key[x]; j-- {
			order[j] = order[j-1]
		}
		order[j] = x
	}
}

// identity returns 0, 1, …, n−1, in the space of buffer if there is enough.
func identity(buffer []int, n int) []int {
	buffer = slices.Grow(buffer[:0], n)[:n]
	for i := range buffer {
		buffer[i] = i
	}
	return buffer
}

// filled returns n copies of v, in the space of buffer if there is enough.
func filled[T any](buffer []T, n int, v T) []T {
	buffer = slices.Grow(buffer[:0], n)[:n]
	for i := range buffer {
		buffer[i] = v
	}
	return buffer
}

// A cutter removes an interval from the domain of variable x, and returns false
// if nothing is left.
type cutter func(x int, cut model.Interval) bool

// An intervalFilter runs the three algorithms that look at hulls alone. It keeps
// its memory from call to call.
type intervalFilter struct {
	*effort
	algorithm       Algorithm
	forward, mirror sweep
	chain           chain
	tree            tree
	counts, starts  []int // Leconte's
	beyond          forest

	supported []model.Interval  // after a bounds filter: the hulls that it left
	crowded   *model.Interval   // after a failure: an interval with too many variables
	found     *[]model.Interval // where to note Hall intervals, or nil
}

// filter does one round, and reports false if it fails or is interrupted.
func (f *intervalFilter) filter(hulls []model.Interval, remove cutter) bool {
	if len(hulls) == 0 {
		return true
	}
	f.forward.load(hulls)
	if f.algorithm == Leconte {
		ok := f.leconte(&f.forward, remove)
		f.found, f.trace = nil, nil
		return ok
	}
	f.supported = append(f.supported[:0], hulls...)
	ok := f.raiseMins(&f.forward, func(x, least int) bool {
		f.supported[x].Min = least
		return remove(x, model.Interval{Min: hulls[x].Min, Max: least - 1})
	})
	f.found, f.trace = nil, nil // only the first sweep is shown
	if !ok {
		return false
	}
	f.mirror.reflect(&f.forward)
	return f.raiseMins(&f.mirror, func(x, least int) bool {
		f.supported[x].Max = -least
		return remove(x, model.Interval{Min: 1 - least, Max: hulls[x].Max})
	})
}

// raiseMins moves each least value out of the Hall intervals that do not hold
// its whole domain. Taking the variables by increasing max, all those intervals
// are known by the time a variable's turn comes.
//
// The two algorithms differ only in how they find the tightest interval that
// ends at the max of the variable just added.
func (f *intervalFilter) raiseMins(s *sweep, raise func(x, least int) bool) bool {
	f.Sweeps++
	f.reset(s)
	for _, x := range s.byMax {
		var first, spare int
		if f.algorithm == Puget {
			first, spare = f.tree.add(s, x)
		} else {
			first, spare = f.chain.add(s, x)
		}
		if f.trace != nil || spare <= 0 {
			f.note(s, x, first, spare)
		}
		if spare < 0 || f.interrupted() {
			return false
		}
		if k := f.beyond.root(s.start[x], &f.Steps); k != s.start[x] && !raise(x, s.points[k]) {
			return false
		}
		if spare == 0 { // a Hall interval: each of its points now leads to its end
			for k := f.beyond.root(first, &f.Steps); k < s.end[x]; k = f.beyond.root(k+1, &f.Steps) {
				f.beyond[k] = s.end[x]
			}
		}
	}
	return true
}

func (f *intervalFilter) reset(s *sweep) {
	f.beyond = identity(f.beyond, len(s.points))
	if f.algorithm == Puget {
		f.tree.reset(s.points, &f.Steps)
	} else {
		f.chain.reset(s.points, &f.Steps)
	}
}

// note keeps for the reader what adding x has shown.
func (f *intervalFilter) note(s *sweep, x, first, spare int) {
	if f.found == nil {
		return
	}
	interval := model.Interval{Min: s.points[first], Max: s.hulls[x].Max}
	if spare < 0 {
		f.crowded = new(interval)
	} else if spare == 0 {
		*f.found = append(*f.found, interval)
	}
	f.trace.Record(func() Step {
		step := Step{Var: x, Failed: spare < 0}
		if spare == 0 {
			step.Hall = []model.Interval{interval}
		}
		switch f.algorithm {
		case LopezOrtiz:
			step.Arcs = f.chain.arcs(s.points)
		case Leconte:
			step.Counters, step.Hall = f.counters(s, x)
		}
		return step
	})
}

// A forest is a union-find structure on ranks. Each rank points to itself, if it
// is a root, or else to a greater one.
type forest []int

// root follows the links from k, and halves the path on the way.
func (f forest) root(k int, steps *int64) int {
	*steps++
	for f[k] != k {
		f[k] = f[f[k]]
		k = f[k]
		*steps++
	}
	return k
}
