package branch

import (
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/lp/internal/revised"
)

// A change gives a variable new bounds.
type change struct {
	variable     int32
	lower, upper float64
}

// A domain holds the bounds of the structural variables at a node, and tightens
// them by reasoning on one row at a time.
type domain struct {
	problem      *Problem
	cols         [][]revised.Entry
	lower, upper []float64
	changes      []change // since the node began
	queue        []int32  // rows that may tighten a bound
	queued       []bool
}

func newDomain(p *Problem) *domain {
	n := len(p.Cost)
	return &domain{
		problem: p, cols: revised.Transpose(p.Rows, n),
		lower: slices.Clone(p.Lower[:n]), upper: slices.Clone(p.Upper[:n]),
		queued: make([]bool, len(p.Rows)),
	}
}

func (d *domain) enqueue(row int32) {
	if !d.queued[row] {
		d.queued[row] = true
		d.queue = append(d.queue, row)
	}
}

// restrict narrows a variable's bounds, and reports whether a value is left.
func (d *domain) restrict(c change) bool {
	j := c.variable
	c.lower, c.upper = max(c.lower, d.lower[j]), min(c.upper, d.upper[j])
	if c.lower > c.upper {
		return false
	}
	if c.lower > d.lower[j] || c.upper < d.upper[j] {
		d.lower[j], d.upper[j] = c.lower, c.upper
		d.changes = append(d.changes, c)
		for _, e := range d.cols[j] {
			d.enqueue(e.At)
		}
	}
	return true
}

// An extreme is the least value of a sum: finite, plus a number of terms that
// have no bound.
type extreme struct {
	finite    float64
	unbounded int
	widest    float64 // the most that one term can vary
}

func (e extreme) value() float64 {
	if e.unbounded > 0 {
		return math.Inf(-1)
	}
	return e.finite
}

// least returns the least value of sign times the row.
func (d *domain) least(row []revised.Entry, sign float64) (sum extreme) {
	for _, e := range row {
		a := sign * e.Value
		low, high := a*d.lower[e.At], a*d.upper[e.At]
		if a < 0 {
			low, high = high, low
		}
		if low < -math.MaxFloat64 {
			sum.unbounded++
		} else {
			sum.finite += low
		}
		if high-low > sum.widest {
			sum.widest = high - low
		}
	}
	return sum
}

// propagate works through the queue, and returns false if a row cannot hold.
// Its effort is bounded, since bounds can creep towards each other for ever.
func (d *domain) propagate() bool {
	p, n, ok := d.problem, len(d.lower), true
	budget := 10*len(p.Rows) + 100
	for k := 0; k < len(d.queue); k++ {
		i := int(d.queue[k])
		d.queued[i] = false
		if ok && k < budget {
			ok = d.tighten(p.Rows[i], 1, p.Upper[n+i]) && d.tighten(p.Rows[i], -1, -p.Lower[n+i])
		}
	}
	d.queue = d.queue[:0]
	return ok
}

// tighten draws the consequences of sign·row ≤ limit: no term can use more than
// the room that the others leave at their least.
func (d *domain) tighten(row []revised.Entry, sign, limit float64) bool {
	if limit > math.MaxFloat64 {
		return true
	}
	sum := d.least(row, sign)
	room := limit - sum.finite
	margin := feasibility + 1e-11*(math.Abs(limit)+math.Abs(sum.finite))
	switch {
	case sum.unbounded == 0 && room < -margin:
		return false
	case sum.unbounded > 1 || sum.widest <= room:
		return true
	case sum.unbounded == 0:
		room = max(room, 0)
	}
	for _, e := range row {
		j, a := e.At, sign*e.Value
		// Mirror a variable with a negative coefficient, so that only its top moves.
		low, high := d.lower[j], d.upper[j]
		if a < 0 {
			low, high = -high, -low
		}
		size, base := math.Abs(a), low
		if sum.unbounded == 1 {
			if !math.IsInf(low, -1) {
				continue
			}
			base = 0
		}
		top := base + room/size
		if top >= high || math.Abs(top) > 1e9 {
			continue
		}
		if d.problem.Integer[j] {
			top = math.Floor(top + margin/size)
		} else if top > low && (high-top < 0.05*(high-low) && !math.IsInf(low, -1) || high-top < 1e-3 || top-low < 1e-3) {
			continue // too little to gain, or too fine to trust
		}
		c := change{j, math.Inf(-1), top}
		if a < 0 {
			c = change{j, -top, math.Inf(1)}
		}
		if !d.restrict(c) {
			return false
		}
	}
	return true
}
