package alldiff

import (
	"slices"

	"github.com/cahier-go/cahier/lib/model"
)

// leconte finds every Hall interval, and removes it from each domain that it
// does not hold whole. That is range consistency.
//
// Invariant: counts[k] is the number of variables seen so far whose min is at
// least points[k]. As they come by increasing max, these are the variables
// inside the interval from points[k] to the current max. Each variable updates
// O(n) counters and prunes O(n) domains, so the cost is O(n²).
func (f *intervalFilter) leconte(s *sweep, remove cutter) bool {
	f.Sweeps++
	f.counts = filled(f.counts, len(s.points), 0)
	for _, x := range s.byMax {
		end := s.hulls[x].Max
		f.starts = f.starts[:0] // of the Hall intervals that end here and hold x
		tightest, leastSpare := 0, model.MaxValue
		for k := 0; k <= s.start[x]; k++ {
			f.counts[k]++
			spare := end - s.points[k] + 1 - f.counts[k]
			if spare == 0 {
				f.starts = append(f.starts, s.points[k])
			}
			if spare < leastSpare {
				tightest, leastSpare = k, spare
			}
		}
		f.Steps += int64(s.start[x] + 1)
		f.note(s, x, tightest, leastSpare)
		if leastSpare < 0 || f.interrupted() || leastSpare == 0 && !f.pruneRanges(s, end, remove) {
			return false
		}
	}
	return true
}

// pruneRanges removes the Hall intervals that run from f.starts to end. They
// are nested, so each domain need only lose the widest that does not hold it.
func (f *intervalFilter) pruneRanges(s *sweep, end int, remove cutter) bool {
	later := f.starts // those that start after the min of y
	for _, y := range s.byMin {
		f.Steps++
		hull := s.hulls[y]
		for len(later) > 0 && later[0] <= hull.Min {
			later = later[1:]
		}
		starts := later
		if hull.Max > end {
			starts = f.starts
		}
		if len(starts) > 0 && starts[0] <= hull.Max && hull.Min <= end && !remove(y, model.Interval{Min: starts[0], Max: end}) {
			return false
		}
	}
	return true
}

// counters returns the counters after x for a trace, and the Hall intervals among them.
func (f *intervalFilter) counters(s *sweep, x int) (counters []Counter, hall []model.Interval) {
	for k, point := range s.points[:s.end[x]] {
		if slices.Contains(s.start, k) {
			counters = append(counters, Counter{model.Interval{Min: point, Max: s.hulls[x].Max}, f.counts[k]})
		}
	}
	for _, start := range f.starts {
		hall = append(hall, model.Interval{Min: start, Max: s.hulls[x].Max})
	}
	return counters, hall
}
