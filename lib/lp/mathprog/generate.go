package mathprog

import (
	"cmp"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/lp"
)

// An accumulator collects the linear expression that is being evaluated.
type accumulator struct {
	terms    []lp.Term
	position []int // by column: 1 + its index in terms, or 0
	constant float64
}

func (a *accumulator) add(column int, coefficient float64) {
	if a.position[column] == 0 {
		a.terms = append(a.terms, lp.Term{Var: lp.Var(column)})
		a.position[column] = len(a.terms)
	}
	a.terms[a.position[column]-1].Coefficient += coefficient
}

// take moves the accumulated terms to a row, and returns the constant.
func (m *machine) take(row *member) (constant float64) {
	a := &m.sum
	row.terms = make([]lp.Term, 0, len(a.terms))
	for _, t := range a.terms {
		a.position[t.Var] = 0
		if !(math.Abs(t.Coefficient) <= math.MaxFloat64) {
			row.fail("%v gives %v an infinite coefficient", row, m.columns[t.Var])
		}
		if t.Coefficient != 0 {
			row.terms = append(row.terms, t)
		}
	}
	if m.terms += len(row.terms); m.terms > maxTerms {
		row.fail("the model has more than %d coefficients", maxTerms)
	}
	checkSize(float64(len(m.rows)+1), row.place)
	m.rows = append(m.rows, row)
	constant, a.terms, a.constant = a.constant, a.terms[:0], 0
	return constant
}

// column returns a variable's index, in order of first use.
func (m *machine) column(v *member, at place) int {
	if v.index < 0 {
		checkSize(float64(len(m.columns)+1), at)
		v.index, m.columns, m.sum.position = len(m.columns), append(m.columns, v), append(m.sum.position, 0)
		v.owner.used++
	}
	return v.index
}

func (m *machine) generate(e *entity) {
	for row := range e.all {
		row.checkBounds()
		row.index = len(m.model.Constraints)
		m.model.Constraints = append(m.model.Constraints, lp.Constraint{Name: row.String(), Terms: row.terms, Lower: row.lower, Upper: row.upper})
	}
}

// generateObjective keeps the first objective. The others can still be displayed.
func (m *machine) generateObjective(e *entity, maximise bool) {
	for row := range e.all {
		if m.objective != nil {
			continue
		}
		if !(math.Abs(row.constant) <= math.MaxFloat64) {
			row.fail("%v has an infinite constant", row)
		}
		m.objective, m.model.Constant = row, row.constant
		if maximise {
			m.model.Sense = lp.Maximise
		}
	}
}

// orderColumns finishes the model, with the variables in order of declaration.
func (m *machine) orderColumns(declared []*entity) {
	renamed := make([]lp.Var, len(m.columns))
	for _, e := range declared {
		if e.used == 0 {
			continue
		}
		for range e.domain.each {
			v, found := e.members.get(e.domain.current())
			if !found || v.index < 0 {
				continue
			}
			j := m.model.BoundedVar(v.String(), v.lower, v.upper)
			m.model.Variables[j].Integer = e.integer
			renamed[v.index], v.index = j, int(j)
			if e.used--; e.used == 0 {
				break
			}
		}
		if e.used > 0 {
			e.failWith("put random numbers in a parameter", "the domain of %s changes each time it is evaluated", e.name)
		}
	}
	for _, row := range m.rows {
		for k, t := range row.terms {
			row.terms[k].Var = renamed[t.Var]
		}
		slices.SortFunc(row.terms, func(a, b lp.Term) int { return cmp.Compare(a.Var, b.Var) })
	}
	if m.objective != nil {
		for _, t := range m.objective.terms {
			m.model.Variables[t.Var].Cost = t.Coefficient
		}
	}
	m.constraints = len(m.model.Constraints)
}
