package arith

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/solver"
)

// An engine is the general simplex method made to sit inside a search, after
// Dutertre and de Moura. Its rows are sparse, and bounds come and go. Taking a
// bound away keeps both invariants, so backtracking never undoes a pivot.
//
// Invariants: the values satisfy the rows; each variable that is not basic is
// within its bounds; each basic variable that is not is among the suspects.
type engine struct {
	vars     []variable
	suspects []int
	trail    []change
	spare    []entry // the storage of a replaced row, to be used again
	calc     calculator
	watch    *solver.Watch
	stats    *Stats
}

type variable struct {
	value   Value
	bounds  [2]bound // lower, upper
	row     row      // if it is basic: its value in terms of those that are not
	column  []int    // if it is not: the basic variables whose rows hold it
	basic   bool
	suspect bool
}

// A side tells a lower bound from an upper one.
type side int

const (
	lower side = iota
	upper
)

// beyond reports whether v is on the wrong side of a limit.
func (s side) beyond(v, limit Value) bool { return v.Cmp(limit) == 2*int(s)-1 }

type bound struct {
	limit  Value
	reason reason // 0 if there is no bound
}

// A reason says why a bound holds: a literal, or a number above all literals
// that stands for a branch.
type reason = boolean.Lit

type change struct {
	x    int
	side side
	was  bound
}

// newEngine returns an engine with n free variables, all 0, and one more for each
// row. The rows must have whole coefficients.
func newEngine(n int, rows []Linear, watch *solver.Watch, stats *Stats) *engine {
	e := &engine{vars: make([]variable, n+len(rows)), watch: watch, stats: stats}
	watch.Pace(n * len(rows)) // a pivot may rewrite the whole tableau
	for i, row := range rows {
		e.vars[n+i] = variable{row: newRow(row), basic: true}
		for _, t := range row {
			e.vars[t.Var].column = append(e.vars[t.Var].column, n+i)
		}
	}
	return e
}

// tighten adds a bound. If it crosses the opposite one, it is not added, and the
// result holds the reasons of the two.
func (e *engine) tighten(x int, s side, b bound) (conflict []reason) {
	v := &e.vars[x]
	if old := v.bounds[s]; old.reason != 0 && !s.beyond(old.limit, b.limit) {
		return nil
	}
	if opposite := v.bounds[1-s]; opposite.reason != 0 && s.beyond(opposite.limit, b.limit) {
		return []reason{b.reason, opposite.reason}
	}
	e.trail = append(e.trail, change{x, s, v.bounds[s]})
	v.bounds[s] = b
	if v.basic {
		e.suspect(x)
	} else if s.beyond(v.value, b.limit) {
		e.shift(x, b.limit.minus(v.value))
	}
	return nil
}

// undo restores the bounds as they were when the trail had the given length.
func (e *engine) undo(length int) {
	for _, c := range slices.Backward(e.trail[length:]) {
		e.vars[c.x].bounds[c.side] = c.was
	}
	e.trail = e.trail[:length]
}

func (e *engine) suspect(x int) {
	if !e.vars[x].suspect {
		e.vars[x].suspect, e.suspects = true, append(e.suspects, x)
	}
}

// shift adds theta to a variable that is not basic, and keeps the rows true.
func (e *engine) shift(x int, theta Value) {
	e.vars[x].value = e.vars[x].value.plus(one, theta)
	for _, b := range e.vars[x].column {
		e.vars[b].value = e.vars[b].value.plus(e.vars[b].row.coef(x), theta)
		e.suspect(b)
	}
}

func (v *variable) broken() (side, bool) {
	for s := range v.bounds {
		if b := &v.bounds[s]; b.reason != 0 && side(s).beyond(v.value, b.limit) {
			return side(s), true
		}
	}
	return lower, false
}

// check pivots until all bounds hold. If they cannot, it returns the reasons of
// some that conflict. If that takes long, it falls back on Bland's rule, which
// cannot cycle.
func (e *engine) check() (solver.Status, []reason) {
	for pivots := 0; !e.watch.Stopped(); pivots++ {
		bland := pivots > 10*len(e.vars)+100
		x := e.leaving(bland)
		if x < 0 {
			return solver.Sat, nil
		}
		v := &e.vars[x]
		s, _ := v.broken()
		y := e.entering(v.row, s, bland)
		if y < 0 {
			conflict := []reason{v.bounds[s].reason}
			for _, t := range v.row.entries {
				conflict = append(conflict, e.vars[t.x].bounds[blocking(t, s)].reason)
			}
			return solver.Unsat, conflict
		}
		e.shift(y, v.bounds[s].limit.minus(v.value).over(v.row.coef(y)))
		e.pivot(x, y)
	}
	return solver.Unknown, nil
}

// leaving clears the innocent from the suspects, and returns one of the rest or −1.
// It prefers the one whose bound is furthest off, measured in the other variables.
func (e *engine) leaving(bland bool) int {
	best, furthest := -1, 0.0
	e.suspects = slices.DeleteFunc(e.suspects, func(x int) bool {
		v := &e.vars[x]
		var s side
		if s, v.suspect = v.broken(); !v.suspect {
			return true
		}
		distance := -float64(x)
		if !bland {
			length := 0.0
			for _, t := range v.row.entries {
				length += t.a.size()
			}
			distance = math.Abs(v.value.Real.Float()-v.bounds[s].limit.Real.Float()) * v.row.den.size() / length
		}
		if best < 0 || distance > furthest {
			best, furthest = x, distance
		}
		return false
	})
	return best
}

// blocking returns the bound that an entry's variable moves towards, when it helps
// its row back from beyond the side s.
func blocking(t entry, s side) side {
	if t.a.sign() > 0 {
		return 1 - s
	}
	return s
}

// entering returns a variable of a row that has room to mend it, or −1. It prefers
// one with no bound to overshoot, then one in few rows, then one that moves little.
func (e *engine) entering(r row, s side, bland bool) int {
	best, least, largest := -1, 0, 0.0
	for _, t := range r.entries {
		v := &e.vars[t.x]
		cost := bits.Len(uint(len(v.column)))
		if b := &v.bounds[blocking(t, s)]; b.reason != 0 {
			if b.limit.Cmp(v.value) == 0 {
				continue
			}
			cost += bits.UintSize
		}
		if bland {
			return t.x
		}
		if best < 0 || cost < least || cost == least && t.a.size() > largest {
			best, least, largest = t.x, cost, t.a.size()
		}
	}
	return best
}

// pivot makes y basic in place of x.
func (e *engine) pivot(x, y int) {
	e.stats.Pivots++
	r := e.vars[x].row
	for _, t := range r.entries {
		column := e.vars[t.x].column
		column[slices.Index(column, x)] = y
	}
	// From den·x = a·y + rest we get −a·y = rest − den·x.
	at := r.find(y)
	a := r.entries[at].a
	r.entries = slices.Delete(r.entries, at, at+1)
	r.den.negate()
	r.entries, r.den = slices.Insert(r.entries, r.find(x), entry{x, r.den}), a
	if a.sign() < 0 {
		r.den.negate()
	} else {
		for i := range r.entries {
			r.entries[i].a.negate()
		}
	}

	holders := e.vars[y].column
	e.vars[x].row, e.vars[x].basic, e.vars[x].column = row{}, false, []int{y}
	e.vars[y].row, e.vars[y].basic, e.vars[y].column = r, true, nil
	for _, b := range holders {
		if b != y {
			e.substitute(b, y)
		}
	}
	e.suspect(y)
}

// substitute replaces y by its row in the row of b, and keeps the columns up to date.
func (e *engine) substitute(b, y int) {
	target, source := &e.vars[b].row, &e.vars[y].row
	at := target.find(y)
	k, sum := target.entries[at].a, e.spare[:0]
	rest := slices.Delete(target.entries, at, at+1)
	for others := source.entries; len(rest)+len(others) > 0; {
		var t entry
		var z integer
		if len(others) == 0 || len(rest) > 0 && rest[0].x <= others[0].x {
			t, rest = rest[0], rest[1:]
		} else {
			t.x = others[0].x
			e.vars[t.x].column = append(e.vars[t.x].column, b)
		}
		if len(others) > 0 && others[0].x == t.x {
			z, others = others[0].a, others[1:]
		}
		if e.calc.combine(&t.a, source.den, k, z); t.a.sign() != 0 {
			sum = append(sum, t)
			continue
		}
		column := e.vars[t.x].column
		column[slices.Index(column, b)] = column[len(column)-1]
		e.vars[t.x].column = column[:len(column)-1]
	}
	e.spare, target.entries = target.entries, sum
	e.calc.combine(&target.den, source.den, integer{}, integer{})
	e.calc.reduce(target)
}

// point returns the values of the first n variables, with δ replaced by a number
// small enough for every bound.
func (e *engine) point(n int) []Number {
	delta := one
	for _, v := range e.vars {
		if v.bounds[lower].reason != 0 {
			delta = keepOrder(delta, v.bounds[lower].limit, v.value)
		}
		if v.bounds[upper].reason != 0 {
			delta = keepOrder(delta, v.value, v.bounds[upper].limit)
		}
	}
	point := make([]Number, n)
	for x := range point {
		point[x] = e.vars[x].value.at(delta)
	}
	return point
}
