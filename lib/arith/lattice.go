package arith

import (
	"cmp"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// A lattice decides a conjunction over the integers, bounded or not, in the manner
// of Bromberger's reduction to bounded problems.
//
// A side is bounded if the constraints keep it within limits both ways. Column
// operations, which map the integer points one to one, change the variables so
// that the bounded sides hold only the first few. Those variables are then
// bounded too, so branching on them ends. Along the others the solutions widen
// without end, so they hold a whole unit cube, and its centre can be rounded.
type lattice struct {
	outer       *engine
	constraints []constraint
	// columns[j] gives the coefficient of the new variable j in each constraint,
	// and after those, in each of the problem's variables.
	columns []Linear
	rank    int     // how many of the new variables are to be branched on
	engine  *engine // over the new variables; nil before the first search
	rows    []Linear
	point   []Number // in the problem's variables, once found
	size    int      // of the point
}

// A constraint is a side with its current bounds.
type constraint struct {
	side   Linear
	bounds [2]bound
}

func (c constraint) twoSided() bool {
	return c.bounds[lower].reason != 0 && c.bounds[upper].reason != 0
}

func (c constraint) width() Number { return c.bounds[upper].limit.Real.Sub(c.bounds[lower].limit.Real) }

// newLattice returns nil if a constraint in force has a rational variable.
func (t *theory) newLattice() *lattice {
	g := &lattice{outer: t.engine, size: len(t.vars)}
	for x, v := range t.engine.vars {
		if v.bounds[lower].reason != 0 || v.bounds[upper].reason != 0 {
			if !t.whole(t.sides[x]) {
				return nil
			}
			g.constraints = append(g.constraints, constraint{t.sides[x], v.bounds})
		}
	}
	// Narrow sides come first: they leave the fewest branches.
	slices.SortStableFunc(g.constraints, func(a, b constraint) int {
		switch {
		case a.twoSided() && b.twoSided():
			return cmp.Or(a.width().Cmp(b.width()), len(a.side)-len(b.side))
		case a.twoSided():
			return -1
		case b.twoSided():
			return 1
		}
		return len(a.side) - len(b.side)
	})
	columns := transpose(g.sides(), g.size)
	for x, column := range columns {
		if len(column) > 0 {
			g.columns = append(g.columns, append(column, Term{len(g.constraints) + x, one}))
		}
	}
	return g
}

func (g *lattice) sides() []Linear {
	sides := make([]Linear, len(g.constraints))
	for i, c := range g.constraints {
		sides[i] = c.side
	}
	return sides
}

func transpose(rows []Linear, n int) []Linear {
	columns := make([]Linear, n)
	for i, row := range rows {
		for _, t := range row {
			columns[t.Var] = append(columns[t.Var], Term{i, t.Coefficient})
		}
	}
	return columns
}

// search goes on for at most budget nodes. The first time, it solves the equations
// alone and tries a cube, which settles most problems that have room inside.
func (g *lattice) search(budget int64) (solver.Status, []reason) {
	if g.engine == nil {
		equations := 0
		for ; equations < len(g.constraints); equations++ {
			if c := g.constraints[equations]; !c.twoSided() || !c.width().IsZero() {
				break
			}
			g.eliminate(equations)
		}
		g.load()
		if status, conflict := g.branch(budget); status != solver.Unknown {
			return status, conflict
		}
		for i, bounded := range g.bounded() {
			if bounded && i >= equations {
				g.eliminate(i)
			}
		}
		g.load()
	}
	return g.branch(budget)
}

// eliminate runs Euclid's algorithm on the columns from rank on, until at most one
// has a coefficient in the given constraint. That one joins the first rank.
func (g *lattice) eliminate(constraint int) {
	for !g.outer.watch.Stopped() {
		pivot, least, count := -1, Number{}, 0
		for j := g.rank; j < len(g.columns); j++ {
			if a := g.columns[j].Coefficient(constraint); !a.IsZero() {
				if count++; pivot < 0 || a.Abs().Cmp(least.Abs()) < 0 {
					pivot, least = j, a
				}
			}
		}
		if pivot < 0 {
			return
		}
		from := g.rank
		if count == 1 {
			from = 0 // reducing the earlier columns too keeps the numbers small
		}
		for j := from; j < len(g.columns); j++ {
			if a := g.columns[j].Coefficient(constraint); j != pivot && !a.IsZero() {
				g.columns[j] = g.columns[j].plus(a.Div(least).round().Neg(), g.columns[pivot])
			}
		}
		if count == 1 {
			g.columns[g.rank], g.columns[pivot] = g.columns[pivot], g.columns[g.rank]
			g.rank++
			return
		}
	}
}

// bounded says which sides are bounded. It looks for a direction that moves away
// from the limit of every other side. Whenever some sides conflict over that, a
// sum of them is constant, so each of them is bounded by the rest.
func (g *lattice) bounded() []bool {
	bounded := make([]bool, len(g.constraints))
	directions := newEngine(g.size, g.sides(), g.outer.watch, g.outer.stats)
	for {
		directions.undo(0)
		for i, c := range g.constraints {
			bounded[i] = bounded[i] || c.twoSided()
			for s, away := range [2]Number{lower: one, upper: Whole(-1)} {
				if bounded[i] {
					directions.tighten(g.size+i, side(s), bound{reason: reason(i + 1)})
				} else if c.bounds[s].reason != 0 {
					directions.tighten(g.size+i, side(s), bound{Value{Real: away}, reason(i + 1)})
				}
			}
		}
		status, conflict := directions.check()
		if status != solver.Unsat {
			return bounded
		}
		for _, r := range conflict {
			bounded[r-1] = true
		}
	}
}

// load makes an engine for the constraints in the new variables.
func (g *lattice) load() {
	g.rows = transpose(g.columns, len(g.constraints)+g.size)
	g.engine = newEngine(len(g.columns), g.rows[:len(g.constraints)], g.outer.watch, g.outer.stats)
	for i, c := range g.constraints {
		for s, b := range c.bounds {
			if b.reason != 0 {
				g.engine.tighten(len(g.columns)+i, side(s), b)
			}
		}
	}
}

func (g *lattice) branch(budget int64) (solver.Status, []reason) {
	b := brancher{engine: g.engine, budget: budget, finish: g.cube}
	for j := range g.rank {
		b.integers = append(b.integers, j)
	}
	return b.search(0)
}

// cube fixes the first rank variables, which are whole, and looks for values of the
// others that may be rounded. Rounding moves a side by at most half the sum of
// its coefficients, so it asks for that much room within each limit.
func (g *lattice) cube() bool {
	e, n := g.engine, len(g.columns)
	defer e.undo(len(e.trail))
	for j := range g.rank {
		fixed := bound{e.vars[j].value, firstBranch}
		e.tighten(j, lower, fixed)
		e.tighten(j, upper, fixed)
	}
	for i, c := range g.constraints {
		var room Number
		for _, t := range g.rows[i] {
			if t.Var >= g.rank {
				room = room.Add(t.Coefficient.Abs().Mul(Frac(1, 2)))
			}
		}
		for s, inwards := range [2]Number{lower: room, upper: room.Neg()} {
			b := c.bounds[s]
			if b.limit.Real = b.limit.Real.Add(inwards); b.reason != 0 && e.tighten(n+i, side(s), b) != nil {
				return false
			}
		}
	}
	if status, _ := e.check(); status != solver.Sat {
		return false
	}
	rounded := e.point(n)
	for j, v := range rounded {
		rounded[j] = v.round()
	}
	g.point = make([]Number, g.size)
	for x := range g.point {
		g.point[x] = g.rows[len(g.constraints)+x].At(rounded)
	}
	return true
}
