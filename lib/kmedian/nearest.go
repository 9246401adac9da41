package kmedian

import (
	"cmp"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// Assign returns each point's nearest station, the first listed if several tie.
// There must be a station. For [Points] of up to three dimensions it typically
// takes time O(n log k), and otherwise O(nk).
func Assign(m Metric, stations []int) []int {
	nearest, find := make([]int, m.Len()), finderOf(m, stations)
	for j := range nearest {
		nearest[j] = stations[find.nearest(j).slot]
	}
	return nearest
}

// place makes stations the first answer, unless the search is stopped before
// their cost is known. A little work is done in any case, so that a small
// instance always has an answer.
func (r *Result) place(stations []int, watch *solver.Watch) bool {
	find := finderOf(r.Metric, stations)
	unwatched := 1 << 20 / len(stations)
	if find.tree != nil {
		unwatched = 1 << 15
	}
	cost := 0.0
	for j := range r.Metric.Len() {
		if j >= unwatched && watch.Stopped() {
			r.Status = solver.Unknown
			return false
		}
		cost += find.nearest(j).distance
	}
	r.adopt(stations, cost, -1, -1)
	return true
}

// A finder says which of some stations is nearest to a point.
type finder struct {
	metric   Metric
	stations []int
	points   Points // the metric, if there is a tree
	tree     *region
}

// A match is a place in the list of stations, with its distance from a point.
type match struct {
	slot     int
	distance float64
}

// A region is a node of a k-d tree: a box round some stations.
type region struct {
	low, high [treeDimensions]float64
	slots     []int
	halves    []*region // two, or none if the stations are few
}

const (
	treeDimensions = 3 // in more, boxes rule out ever fewer stations
	leafSize       = 8
)

func finderOf(m Metric, stations []int) *finder {
	f := &finder{metric: m, stations: stations}
	points, ok := m.(Points)
	if !ok || len(stations) <= leafSize || len(points[0]) > treeDimensions {
		return f
	}
	// No box can part stations at one address, and only the first can be chosen.
	var slots []int
	taken := map[[treeDimensions]float64]bool{}
	for slot, s := range stations {
		var address [treeDimensions]float64
		copy(address[:], points[s])
		if !taken[address] {
			taken[address], slots = true, append(slots, slot)
		}
	}
	f.points = points
	f.tree = f.divide(slots)
	return f
}

// divide boxes the stations, and halves them across the box's longest side.
func (f *finder) divide(slots []int) *region {
	r, longest := &region{slots: slots}, 0
	at := func(slot, axis int) float64 { return f.points[f.stations[slot]][axis] }
	for axis := range f.points[0] {
		r.low[axis], r.high[axis] = math.Inf(1), math.Inf(-1)
		for _, slot := range slots {
			r.low[axis], r.high[axis] = min(r.low[axis], at(slot, axis)), max(r.high[axis], at(slot, axis))
		}
		if r.high[axis]-r.low[axis] > r.high[longest]-r.low[longest] {
			longest = axis
		}
	}
	if len(slots) > leafSize {
		slices.SortFunc(slots, func(a, b int) int { return cmp.Compare(at(a, longest), at(b, longest)) })
		r.halves = []*region{f.divide(slots[:len(slots)/2]), f.divide(slots[len(slots)/2:])}
	}
	return r
}

func (f *finder) nearest(j int) match {
	best := match{distance: math.Inf(1)}
	if f.tree != nil {
		f.visit(f.tree, j, &best)
		return best
	}
	for slot, s := range f.stations {
		if d := f.metric.Distance(j, s); d < best.distance {
			best = match{slot, d}
		}
	}
	return best
}

// visit looks in the nearer half first, and in the other only if that could
// hold a station as near as the best.
func (f *finder) visit(r *region, j int, best *match) {
	if r.halves == nil {
		for _, slot := range r.slots {
			if d := f.points.Distance(j, f.stations[slot]); d < best.distance || d == best.distance && slot < best.slot {
				*best = match{slot, d}
			}
		}
		return
	}
	near, far := r.halves[0], r.halves[1]
	toNear, toFar := near.distance(f.points[j]), far.distance(f.points[j])
	if toFar < toNear {
		near, far, toFar = far, near, toNear
	}
	f.visit(near, j, best)
	if toFar <= best.distance {
		f.visit(far, j, best)
	}
}

func (r *region) distance(point []float64) float64 {
	sum := 0.0
	for axis, x := range point {
		gap := max(r.low[axis]-x, x-r.high[axis], 0)
		sum += gap * gap
	}
	return math.Sqrt(sum)
}
