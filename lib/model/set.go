package model

import (
	"fmt"
	"slices"
)

// A SetVar is a variable whose value is a set of integers. It is one Boolean
// variable for each possible element, so its domain is at all times an interval
// of sets: from the elements known to be in, to those not known to be out.
type SetVar struct {
	name     string
	elements []int // increasing
	members  []Var // members[i] is 1 if elements[i] is in the set
	card     Var
}

const mostElements = 1 << 16

// Set adds a variable whose value is any subset of universe, which may have up
// to 65,536 elements.
func (m *Model) Set(name string, universe Domain) SetVar {
	if !universe.Empty() && (universe.Min() < -MaxValue || universe.Max() > MaxValue || universe.Size() > mostElements) {
		m.fail(fmt.Errorf("set variable %s: a universe has at most %d elements, all within ±2^60", name, mostElements))
		universe = Domain{}
	}
	set := SetVar{name: name, elements: slices.Collect(universe.All())}
	for _, e := range set.elements {
		set.members = append(set.members, m.Bool(fmt.Sprintf("%d ∈ %s", e, name)))
	}
	set.card = m.Int("|"+name+"|", 0, len(set.elements))
	m.Post(Eq(Sum(set.members...), set.card))
	m.sets = append(m.sets, set)
	return set
}

func (a SetVar) String() string { return a.name }

// Card returns the variable that counts the elements of a.
func (a SetVar) Card() Var { return a.card }

// Has returns the Boolean variable that says whether e is in a.
func (a SetVar) Has(e int) Var {
	if i, ok := slices.BinarySearch(a.elements, e); ok {
		return a.members[i]
	}
	return Const(0)
}

// Member says that x is an element of a.
func Member[X Atom](x X, a SetVar) Constraint {
	element := varOf(x)
	parts := []Constraint{In(element, Values(a.elements...)), Ge(a.card, 1)}
	for i, e := range a.elements {
		parts = append(parts, Or(Ne(element, e), Eq(a.members[i], 1)))
	}
	c := And(parts...)
	c.describe = func() string { return fmt.Sprintf("%s ∈ %s", element, a) }
	return c
}

// elementwise posts rule for every possible element of the sets, and a
// redundant rule on their sizes, which no single element can see.
func elementwise(text string, sets []SetVar, sizes Constraint, rule func(e int) Constraint) Constraint {
	var universe []int
	for _, a := range sets {
		universe = append(universe, a.elements...)
	}
	parts := []Constraint{sizes}
	for e := range Values(universe...).All() {
		parts = append(parts, rule(e))
	}
	c := And(parts...)
	c.describe = func() string { return text }
	return c
}

// Subset says a ⊆ b.
func Subset(a, b SetVar) Constraint {
	return elementwise(a.name+" ⊆ "+b.name, []SetVar{a}, Le(a.card, b.card),
		func(e int) Constraint { return Le(a.Has(e), b.Has(e)) })
}

// SameSet says a = b.
func SameSet(a, b SetVar) Constraint {
	return elementwise(a.name+" = "+b.name, []SetVar{a, b}, Eq(a.card, b.card),
		func(e int) Constraint { return Eq(a.Has(e), b.Has(e)) })
}

// Disjoint says that a and b have no element in common.
func Disjoint(a, b SetVar) Constraint {
	room := Values(slices.Concat(a.elements, b.elements)...).Size()
	return elementwise(a.name+" ∩ "+b.name+" = ∅", []SetVar{a}, Le(Add(a.card, b.card), room),
		func(e int) Constraint { return Le(Add(a.Has(e), b.Has(e)), 1) })
}

// Union says a ∪ b = c.
func Union(a, b, c SetVar) Constraint {
	return elementwise(a.name+" ∪ "+b.name+" = "+c.name, []SetVar{a, b, c}, Le(c.card, Add(a.card, b.card)),
		func(e int) Constraint { return Maximum([]Var{a.Has(e), b.Has(e)}, c.Has(e)) })
}

// Intersection says a ∩ b = c.
func Intersection(a, b, c SetVar) Constraint {
	return elementwise(a.name+" ∩ "+b.name+" = "+c.name, []SetVar{a, b, c}, And(Le(c.card, a.card), Le(c.card, b.card)),
		func(e int) Constraint { return Minimum([]Var{a.Has(e), b.Has(e)}, c.Has(e)) })
}
