package arith

import (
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
	spare    Linear // the storage of a replaced row, to be used again
	watch    *solver.Watch
	stats    *Stats
}

type variable struct {
	value   Value
	bounds  [2]bound // lower, upper
	row     Linear   // if it is basic: its value in terms of those that are not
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

// newEngine returns an engine with n free variables, all 0, and one more for each row.
func newEngine(n int, rows []Linear, watch *solver.Watch, stats *Stats) *engine {
	e := &engine{vars: make([]variable, n+len(rows)), watch: watch, stats: stats}
	for i, row := range rows {
		e.vars[n+i] = variable{row: slices.Clone(row), basic: true}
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
		e.vars[b].value = e.vars[b].value.plus(e.vars[b].row.Coef(x), theta)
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
// some that conflict. It prefers pivots that keep the rows short, and falls back
// on Bland's rule, which cannot cycle, if that takes long.
func (e *engine) check() (solver.Status, []reason) {
	for pivots := 0; !e.watch.Stopped(); pivots++ {
		bland := pivots > len(e.vars)+100
		x := e.leaving(bland)
		if x < 0 {
			return solver.Sat, nil
		}
		v := &e.vars[x]
		s, _ := v.broken()
		y := e.entering(v.row, s, bland)
		if y < 0 {
			conflict := []reason{v.bounds[s].reason}
			for _, t := range v.row {
				conflict = append(conflict, e.vars[t.Var].bounds[blocking(t, s)].reason)
			}
			return solver.Unsat, conflict
		}
		e.shift(y, v.bounds[s].limit.minus(v.value).over(v.row.Coef(y)))
		e.pivot(x, y)
	}
	return solver.Unknown, nil
}

// leaving clears the innocent from the suspects, and returns one of the rest or −1.
func (e *engine) leaving(bland bool) int {
	best := -1
	e.suspects = slices.DeleteFunc(e.suspects, func(x int) bool {
		v := &e.vars[x]
		if _, v.suspect = v.broken(); !v.suspect {
			return true
		}
		switch {
		case best < 0:
			best = x
		case bland || len(v.row) == len(e.vars[best].row):
			best = min(best, x)
		case len(v.row) < len(e.vars[best].row):
			best = x
		}
		return false
	})
	return best
}

// blocking returns the bound that a term's variable moves towards, when it helps
// its row back from beyond the side s.
func blocking(t Term, s side) side {
	if t.Coef.Sign() > 0 {
		return 1 - s
	}
	return s
}

// entering returns a variable of a row that has room to mend it, or −1.
func (e *engine) entering(row Linear, s side, bland bool) int {
	best, least := -1, 0
	for _, t := range row {
		v := &e.vars[t.Var]
		cost := len(v.column)
		if b := &v.bounds[blocking(t, s)]; b.reason != 0 {
			if b.limit.Cmp(v.value) == 0 {
				continue
			}
			cost += len(e.vars) // it may overshoot its bound, and need mending in turn
		}
		if bland {
			return t.Var
		}
		if best < 0 || cost < least {
			best, least = t.Var, cost
		}
	}
	return best
}

// pivot makes y basic in place of x.
func (e *engine) pivot(x, y int) {
	e.stats.Pivots++
	// The row of x says 0 = row − x. Scaled so that y has the coefficient −1, a
	// multiple of it takes y out of any other row.
	row := e.vars[x].row
	zero := row.plus(Whole(-1), unit(x)).times(Whole(-1).Div(row.Coef(y)))
	for _, t := range row {
		column := e.vars[t.Var].column
		column[slices.Index(column, x)] = y
	}
	holders := e.vars[y].column
	e.vars[x].row, e.vars[x].basic, e.vars[x].column = nil, false, []int{y}
	e.vars[y].column = nil
	for _, b := range holders {
		if b != y {
			e.substitute(b, y, zero)
		}
	}
	at, _ := zero.find(y)
	e.vars[y].row, e.vars[y].basic = slices.Delete(zero, at, at+1), true
	e.suspect(y)
}

// substitute removes y from the row of b by adding a multiple of zero, and keeps
// the columns up to date.
func (e *engine) substitute(b, y int, zero Linear) {
	rest := e.vars[b].row
	k, sum := rest.Coef(y), e.spare[:0]
	for _, t := range zero {
		for len(rest) > 0 && rest[0].Var < t.Var {
			sum, rest = append(sum, rest[0]), rest[1:]
		}
		column := &e.vars[t.Var].column
		if t.Var == y {
			rest = rest[1:]
			continue
		}
		t.Coef = t.Coef.Mul(k)
		if len(rest) > 0 && rest[0].Var == t.Var {
			t.Coef, rest = t.Coef.Add(rest[0].Coef), rest[1:]
		} else {
			*column = append(*column, b)
		}
		if t.Coef.IsZero() {
			last := len(*column) - 1
			(*column)[slices.Index(*column, b)] = (*column)[last]
			*column = (*column)[:last]
		} else {
			sum = append(sum, t)
		}
	}
	e.spare, e.vars[b].row = e.vars[b].row, append(sum, rest...)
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
