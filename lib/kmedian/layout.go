package kmedian

import (
	"math"

	"github.com/cahier-go/cahier/lib/solver"
)

// A layout is a choice of stations that remembers each point's two nearest.
// With those, one pass over the points prices all k ways of opening a station
// in the place of another.
type layout struct {
	metric   Metric
	row      func(i int) []float64
	stations []int  // by slot
	open     []bool // by point

	slot1, slot2 []int32   // by point: its nearest station, and the next
	dist1, dist2 []float64 // and their distances
	removal      []float64 // by slot: the rise in cost if it were closed
	cost         float64
	change       []float64 // scratch space for bestSlot
}

func newLayout(m Metric) *layout {
	n := m.Len()
	return &layout{
		metric: m, row: rowsOf(m), open: make([]bool, n),
		slot1: make([]int32, n), slot2: make([]int32, n),
		dist1: make([]float64, n), dist2: make([]float64, n),
	}
}

// reset closes every station.
func (l *layout) reset() {
	l.stations = l.stations[:0]
	clear(l.open)
	for j := range l.dist1 {
		l.slot1[j], l.slot2[j], l.dist1[j], l.dist2[j] = -1, -1, math.Inf(1), math.Inf(1)
	}
}

// add opens one more station. Call tally after the last.
func (l *layout) add(station int) {
	for j, d := range l.row(station) {
		l.offer(j, int32(len(l.stations)), d)
	}
	l.stations, l.open[station] = append(l.stations, station), true
}

// set opens the stations and no others. If it is stopped, it reports false and
// the layout must not be used.
func (l *layout) set(stations []int, watch *solver.Watch) bool {
	l.reset()
	for _, s := range stations {
		if watch.Stopped() {
			return false
		}
		l.add(s)
	}
	l.tally()
	return true
}

// offer tells point j of a station at distance d.
func (l *layout) offer(j int, slot int32, d float64) {
	if d < l.dist1[j] {
		l.slot2[j], l.dist2[j], l.slot1[j], l.dist1[j] = l.slot1[j], l.dist1[j], slot, d
	} else if d < l.dist2[j] {
		l.slot2[j], l.dist2[j] = slot, d
	}
}

// tally computes the sums afresh, so that rounding errors never build up.
func (l *layout) tally() {
	l.removal = append(l.removal[:0], make([]float64, len(l.stations))...)
	l.cost = 0
	for j, d := range l.dist1 {
		l.cost += d
		l.removal[l.slot1[j]] += l.dist2[j] - d
	}
}

// bestSlot returns the best station to close if the point in is opened, and the
// change in cost. There must be two stations or more. Only the points nearer to
// in than to their second station alter what closing a station costs.
func (l *layout) bestSlot(in int) (slot int, change float64) {
	l.change = append(l.change[:0], l.removal...)
	row := l.row(in)
	dist1, dist2, slot1, changes := l.dist1[:len(row)], l.dist2[:len(row)], l.slot1[:len(row)], l.change
	gain := 0.0 // whichever station closes
	for j, d := range row {
		if d >= dist2[j] {
			continue
		}
		if d < dist1[j] {
			gain += dist1[j] - d
			d = dist1[j]
		}
		changes[slot1[j]] -= dist2[j] - d
	}
	for s, c := range changes {
		if c < changes[slot] {
			slot = s
		}
	}
	return slot, changes[slot] - gain
}

// swap opens the point in, in the place of a slot's station. Only the points
// that lose one of their two stations look at all the others.
func (l *layout) swap(slot, in int) {
	l.open[l.stations[slot]], l.open[in] = false, true
	l.stations[slot] = in
	for j, d := range l.row(in) {
		if l.slot1[j] != int32(slot) && l.slot2[j] != int32(slot) {
			l.offer(j, int32(slot), d)
			continue
		}
		l.dist1[j], l.dist2[j] = math.Inf(1), math.Inf(1)
		for s, station := range l.stations {
			l.offer(j, int32(s), l.metric.Distance(j, station))
		}
	}
	l.tally()
}

// copyFrom makes l equal to another layout of the same metric.
func (l *layout) copyFrom(from *layout) {
	l.stations, l.open = append(l.stations[:0], from.stations...), append(l.open[:0], from.open...)
	l.slot1, l.slot2 = append(l.slot1[:0], from.slot1...), append(l.slot2[:0], from.slot2...)
	l.dist1, l.dist2 = append(l.dist1[:0], from.dist1...), append(l.dist2[:0], from.dist2...)
	l.removal, l.cost = append(l.removal[:0], from.removal...), from.cost
}
