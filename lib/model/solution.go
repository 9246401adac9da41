package model

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A Solution gives a value to every variable of a model.
type Solution struct {
	model  *Model
	values []int // by variable
}

// Value returns the value of x. It panics if the search found no solution, or
// if x is not a variable of the model that was solved.
func (s Solution) Value(x Var) int {
	switch {
	case s.model == nil:
		panic("model: there is no solution to read: check the result's Status first")
	case x.id == constantID:
		return x.offset
	case x.model != s.model || x.id >= len(s.values):
		panic("model: " + x.String() + " is not a variable of the model that was solved")
	}
	return s.values[x.id] + x.offset
}

// Values returns the values of vars.
func (s Solution) Values(vars []Var) []int { return valuesOf(vars, s.Value) }

// Set returns the elements of a, in increasing order.
func (s Solution) Set(a SetVar) []int {
	var elements []int
	for i, member := range a.members {
		if s.Value(member) == 1 {
			elements = append(elements, a.elements[i])
		}
	}
	return elements
}

// A Binding is a variable's name with its value as text.
type Binding struct{ Name, Value string }

// Bindings lists the values by name, with each set variable as one entry.
func (s Solution) Bindings() []Binding {
	if s.model == nil {
		return nil
	}
	var bindings []Binding
	sets := s.model.sets
	for id := firstID; id < len(s.values); id++ {
		if len(sets) > 0 && id == sets[0].card.id-len(sets[0].members) {
			bindings = append(bindings, Binding{sets[0].name, "{" + join(s.Set(sets[0]), ", ") + "}"})
			id, sets = sets[0].card.id, sets[1:]
		} else {
			bindings = append(bindings, Binding{s.model.names[id], fmt.Sprint(s.values[id])})
		}
	}
	return bindings
}

func (s Solution) String() string {
	if s.model == nil {
		return "no solution"
	}
	var parts []string
	for _, b := range s.Bindings() {
		parts = append(parts, b.Name+" = "+b.Value)
	}
	return strings.Join(parts, ", ")
}

// Verify checks s against the domains of m and the meaning of each constraint.
// No propagator takes part.
func (m *Model) Verify(s Solution) error {
	if s.model != m || len(s.values) != max(len(m.names), firstID) {
		return errors.New("this is not a solution of the model as it now stands")
	}
	for _, x := range m.Vars() {
		if !x.declared().Contains(s.Value(x)) {
			return fmt.Errorf("%s = %d is outside its domain %s", x, s.Value(x), x.declared())
		}
	}
	if i := slices.IndexFunc(m.constraints, func(c Constraint) bool { return !c.holds(s.Value) }); i >= 0 {
		return fmt.Errorf("the constraint %s does not hold", brief(m.constraints[i].String()))
	}
	return nil
}
