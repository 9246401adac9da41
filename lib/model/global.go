package model

import (
	"errors"
	"fmt"
	"slices"
)

// AllDifferent says that no two of the variables are equal. Like one [Ne] for
// each pair, it removes the value of each fixed variable from the others, and
// no more. Package alldiff has stronger propagators.
func AllDifferent(vars ...Var) Constraint {
	vars = slices.Clone(vars)
	return Constraint{
		scope:    vars,
		describe: call("AllDifferent", vars...),
		holds: func(value valuation) bool {
			return Values(valuesOf(vars, value)...).Size() == len(vars)
		},
		wake:       OnFix,
		idempotent: true,
		propagator: func(s *Store) Propagator {
			// The values of order[:done] have been removed from all the others.
			order, done := slices.Clone(vars), s.newCounter(0)
			return func(s *Store) bool {
				n := s.count(done)
				for i := n; i < len(order); i++ {
					if !s.Fixed(order[i]) {
						continue
					}
					v := s.Min(order[i])
					order[i], order[n] = order[n], order[i]
					n++
					for _, y := range order[n:] {
						if !s.Remove(y, v) {
							return false
						}
					}
					i = n - 1 // the removals may have fixed a variable already passed
				}
				s.setCount(done, n)
				return true
			}
		},
	}
}

// Element says list[index] = value. Indices start at 0. The list holds
// constants or variables.
func Element[A, V Atom](index Var, list []A, value V) Constraint {
	result := varOf(value)
	items := make([]Var, len(list))
	c := Constraint{scope: []Var{index, result}}
	for i, a := range list {
		items[i] = varOf(a)
	}
	c.describe = func() string { return fmt.Sprintf("[%s][%s] = %s", brief(join(items, ", ")), index, result) }
	c.holds = func(value valuation) bool {
		i := value(index)
		return i >= 0 && i < len(items) && value(items[i]) == value(result)
	}
	if constants, ok := any(list).([]int); ok {
		c.err = usable(items)
		c.propagator = lookUp(index, slices.Clone(constants), result)
		c.idempotent = index.id != result.id
	} else {
		c.scope = append(c.scope, items...)
		c.propagator = stateless(func(s *Store) bool { return selectVar(s, index, items, result) })
	}
	return c
}

// lookUp makes table[index] = result domain consistent: an index stays if its
// entry is a value of result, and a value stays if a remaining index gives it.
func lookUp(index Var, table []int, result Var) func(*Store) Propagator {
	distinct := slices.Compact(slices.Sorted(slices.Values(table)))
	rank := make([]int, len(table))
	for i, v := range table {
		rank[i], _ = slices.BinarySearch(distinct, v)
	}
	return func(*Store) Propagator {
		var indices, reached []int
		seen := make([]int, len(distinct)) // by rank: the last round that reached the value
		round := 0
		return func(s *Store) bool {
			if !s.confine(index, Interval{0, len(table) - 1}) {
				return false
			}
			round++
			indices, reached = s.AppendValues(indices[:0], index), reached[:0]
			for _, i := range indices {
				switch {
				case seen[rank[i]] == round:
				case s.Contains(result, table[i]):
					seen[rank[i]], reached = round, append(reached, table[i])
				case !s.Remove(index, i):
					return false
				}
			}
			return s.keep(result, reached)
		}
	}
}

// selectVar propagates items[index] = result.
func selectVar(s *Store, index Var, items []Var, result Var) bool {
	if !s.confine(index, Interval{0, len(items) - 1}) {
		return false
	}
	wanted := s.Domain(result)
	var reached []Interval
	for i := range s.Domain(index).All() {
		common := s.Domain(items[i]).Intersect(wanted)
		if common.Empty() && !s.Remove(index, i) {
			return false
		}
		reached = append(reached, common.spans...)
	}
	return s.Restrict(result, merge(reached)) && (!s.Fixed(index) || s.equate(items[s.Min(index)], result))
}

// Table says that the values of vars form one of the rows. It is domain
// consistent: each value that stays belongs to a row that is still possible.
func Table(vars []Var, rows [][]int) Constraint {
	vars, rows = slices.Clone(vars), slices.Clone(rows)
	c := Constraint{scope: vars}
	c.describe = func() string { return fmt.Sprintf("(%s) ∈ a table of %d rows", join(vars, ", "), len(rows)) }
	for i, row := range rows {
		if len(row) != len(vars) && c.err == nil {
			c.err = fmt.Errorf("row %d has %d values for %d variables", i, len(row), len(vars))
		}
		rows[i] = slices.Clone(row)
	}
	c.holds = func(value valuation) bool {
		values := valuesOf(vars, value)
		return slices.ContainsFunc(rows, func(row []int) bool { return slices.Equal(row, values) })
	}
	c.propagator = func(s *Store) Propagator {
		t := &table{vars: vars, rows: slices.Clone(rows), live: s.newCounter(len(rows))}
		return t.reduce
	}
	return c
}

// A table keeps its possible rows in rows[:live]. A row that dies is swapped
// just past that point, so restoring the counter brings it back.
type table struct {
	vars   []Var
	rows   [][]int
	live   counter
	column []int // scratch
}

func (t *table) reduce(s *Store) bool {
	live := s.count(t.live)
	for i := live - 1; i >= 0; i-- {
		for j, x := range t.vars {
			if !s.Contains(x, t.rows[i][j]) {
				live--
				t.rows[i], t.rows[live] = t.rows[live], t.rows[i]
				break
			}
		}
	}
	s.setCount(t.live, live)
	for j, x := range t.vars {
		t.column = t.column[:0]
		for _, row := range t.rows[:live] {
			t.column = append(t.column, row[j])
		}
		if !s.keep(x, t.column) {
			return false
		}
	}
	return live > 0
}

// Maximum says that the greatest of vars is z.
func Maximum[Z Atom](vars []Var, z Z) Constraint { return extreme("max", vars, varOf(z), Le) }

// Minimum says that the least of vars is z.
func Minimum[Z Atom](vars []Var, z Z) Constraint { return extreme("min", vars, varOf(z), Ge) }

// extreme says that every variable is within z, and that one of them reaches it.
func extreme(name string, vars []Var, z Var, within func(a, b Var) Constraint) Constraint {
	vars = slices.Clone(vars)
	var each, some []Constraint
	for _, x := range vars {
		each, some = append(each, within(x, z)), append(some, within(z, x))
	}
	reached := Or(some...)
	waitForOne := reached.propagator
	reached.propagator = func(s *Store) Propagator {
		last := waitForOne(s)
		return func(s *Store) bool {
			hull := Interval{huge, -huge}
			for _, x := range vars {
				hull = Interval{min(hull.Min, s.Min(x)), max(hull.Max, s.Max(x))}
			}
			return s.confine(z, hull) && last(s) // z is one of vars
		}
	}
	c := And(append(each, reached)...)
	c.describe = func() string { return fmt.Sprintf("%s(%s) = %s", name, join(vars, ", "), z) }
	if len(vars) == 0 {
		c.err = errors.New("it needs at least one variable")
	}
	return c
}
