package kmedian

import (
	"cmp"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// LowerBound turns a price for each point into a cost that no k stations can
// beat. Let a station's worth be what the points would save by going there
// rather than paying their prices. Any choice costs at least the sum of the
// prices less its stations' worth, and so at least that sum less the k greatest
// worths. The bound is rounded up if every distance is a whole number.
//
// It is 0 unless there is one price for each point and k is from 1 to n.
func LowerBound(m Metric, k int, prices []float64) float64 {
	if len(prices) != m.Len() || k < 1 || k > m.Len() {
		return 0
	}
	bound, whole, worth := 0.0, true, make([]float64, len(prices))
	for j, price := range prices {
		bound += price
		for s := range worth {
			d := m.Distance(j, s)
			worth[s] += max(0, price-d)
			whole = whole && d == math.Trunc(d)
		}
	}
	slices.Sort(worth)
	for _, w := range worth[len(worth)-k:] {
		bound -= w
	}
	return roundBound(bound, whole)
}

// boundRounding is the relative error allowed in a bound, which is a difference
// of long sums.
const boundRounding = 1e-9

func roundBound(bound float64, whole bool) float64 {
	if whole {
		bound = math.Ceil(bound - boundRounding*bound)
	}
	return max(bound, 0)
}

// A pricer looks for the prices that give the best [LowerBound], by subgradient
// steps: a point that none of the k worthiest stations attracts gets dearer,
// and one that several attract gets cheaper.
type pricer struct {
	k      int
	row    func(i int) []float64
	whole  bool // every distance is a whole number
	prices []float64
	reach  []float64 // by point: at least its price
	near   [][]stop  // by point: the points nearer than its reach

	worth     []float64 // by point, as a station
	ranking   []int     // the points, worthiest first
	chosen    []bool    // the first k of them
	direction []float64
}

// newPricer leaves its work unfinished if it is stopped.
func newPricer(l *layout, watch *solver.Watch) *pricer {
	n := len(l.open)
	p := &pricer{
		k: len(l.stations), row: l.row, whole: true, prices: make([]float64, n), reach: make([]float64, n),
		near: make([][]stop, n), worth: make([]float64, n), chosen: make([]bool, n), direction: make([]float64, n),
	}
	for j := 0; j < n && !watch.Stopped(); j++ {
		p.ranking = append(p.ranking, j)
		p.prices[j] = (l.dist1[j] + l.dist2[j]) / 2 // ideal prices lie between these two
		p.whole = p.whole && !slices.ContainsFunc(l.row(j), func(d float64) bool { return d != math.Trunc(d) })
	}
	return p
}

// evaluate ranks the stations at the present prices, and returns the bound.
func (p *pricer) evaluate() (bound float64) {
	clear(p.worth)
	for j, price := range p.prices {
		if price > p.reach[j] {
			p.widen(j)
		}
		bound += price
		for _, s := range p.near[j] {
			if s.distance >= price {
				break
			}
			p.worth[s.point] += price - s.distance
		}
	}
	slices.SortFunc(p.ranking, func(s, t int) int { return cmp.Compare(p.worth[t], p.worth[s]) })
	clear(p.chosen)
	for _, s := range p.ranking[:p.k] {
		p.chosen[s] = true
		bound -= p.worth[s]
	}
	return bound
}

func (p *pricer) widen(j int) {
	known := len(p.near[j])
	for s, d := range p.row(j) {
		if p.reach[j] <= d && d < 1.2*p.prices[j] {
			p.near[j] = append(p.near[j], stop{s, d})
		}
	}
	p.reach[j] = 1.2 * p.prices[j]
	slices.SortFunc(p.near[j][known:], func(s, t stop) int { return cmp.Compare(s.distance, t.distance) })
}

// step moves the prices so as to raise the bound by about rise. It keeps some
// of the last direction, which damps the zigzag of plain subgradients.
func (p *pricer) step(rise float64) {
	norm := 0.0
	for j, price := range p.prices {
		slope := 1.0
		for _, s := range p.near[j] {
			if s.distance >= price {
				break
			}
			if p.chosen[s.point] {
				slope--
			}
		}
		p.direction[j] = slope + 0.7*p.direction[j]
		norm += p.direction[j] * p.direction[j]
	}
	for j := range p.prices {
		p.prices[j] = max(0, p.prices[j]+rise*p.direction[j]/max(norm, 1))
	}
}
