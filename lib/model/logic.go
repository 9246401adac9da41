package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// compound starts a constraint that is made of others.
func compound(parts []Constraint, describe func() string) Constraint {
	c := Constraint{describe: describe, wake: OnChange}
	seen := map[Var]bool{}
	for _, part := range parts {
		if part.describe == nil {
			c.err = errUnsetConstraint
		}
		c.err = cmp.Or(c.err, part.err)
		for _, x := range part.scope {
			if !seen[x] {
				seen[x] = true
				c.scope = append(c.scope, x)
			}
		}
	}
	return c
}

// connect describes parts joined by a connective, or none if there is no part.
func connect(parts []Constraint, connective, none string) func() string {
	return func() string {
		if len(parts) == 0 {
			return none
		}
		return "(" + join(parts, ") "+connective+" (") + ")"
	}
}

func negations(parts []Constraint) []Constraint {
	negated := make([]Constraint, len(parts))
	for i, part := range parts {
		negated[i] = Not(part)
	}
	return negated
}

func propagators(s *Store, parts []Constraint) []Propagator {
	run := make([]Propagator, len(parts))
	for i, part := range parts {
		run[i] = part.propagator(s)
	}
	return run
}

// And says that all the parts hold.
func And(parts ...Constraint) Constraint {
	parts = slices.Clone(parts)
	c := compound(parts, connect(parts, "∧", "true"))
	c.parts = parts
	c.negation = func() Constraint { return Or(negations(parts)...) }
	c.holds = func(value valuation) bool {
		return !slices.ContainsFunc(parts, func(part Constraint) bool { return !part.holds(value) })
	}
	c.decide = func(s *Store) truth {
		worst := entailed
		for i := 0; i < len(parts) && worst != violated; i++ {
			worst = min(worst, parts[i].truth(s))
		}
		return worst
	}
	c.propagator = func(s *Store) Propagator {
		run := propagators(s, parts)
		return func(s *Store) bool {
			return !slices.ContainsFunc(run, func(p Propagator) bool { return !p(s) })
		}
	}
	return c
}

// Or says that at least one of the parts holds. It waits until all but one are
// violated, and then propagates that one.
func Or(parts ...Constraint) Constraint {
	parts = slices.Clone(parts)
	c := compound(parts, connect(parts, "∨", "false"))
	c.negation = func() Constraint { return And(negations(parts)...) }
	c.holds = func(value valuation) bool {
		return slices.ContainsFunc(parts, func(part Constraint) bool { return part.holds(value) })
	}
	c.decide = func(s *Store) truth {
		best := violated
		for i := 0; i < len(parts) && best != entailed; i++ {
			best = max(best, parts[i].truth(s))
		}
		return best
	}
	c.propagator = func(s *Store) Propagator {
		run := propagators(s, parts)
		return func(s *Store) bool {
			open := -1
			for i := range parts {
				switch t := parts[i].truth(s); {
				case t == violated:
				case t == entailed || open >= 0:
					return true
				default:
					open = i
				}
			}
			return open >= 0 && run[open](s)
		}
	}
	return c
}

// Not says that c does not hold. Comparisons, [In] and the logical constraints
// have negations that propagate; any other is checked once its variables are fixed.
func Not(c Constraint) Constraint {
	not := compound([]Constraint{c}, call("¬", c))
	if not.err != nil {
		return not
	}
	if c.negation != nil {
		negation := c.negation()
		negation.describe = not.describe
		return negation
	}
	not.holds = func(value valuation) bool { return !c.holds(value) }
	not.decide = func(s *Store) truth { return -c.truth(s) }
	not.propagator = stateless(func(s *Store) bool { return c.truth(s) != entailed })
	not.negation = func() Constraint { return c }
	return not
}

// Implies says that if a holds then b does.
func Implies(a, b Constraint) Constraint {
	c := Or(Not(a), b)
	c.describe = connect([]Constraint{a, b}, "⇒", "")
	return c
}

// Iff says that a and b both hold, or neither does. Once either is decided, it
// propagates the other or the other's negation.
func Iff(a, b Constraint) Constraint {
	sides := []Constraint{a, b}
	c := compound(sides, connect(sides, "⇔", ""))
	c.negation = func() Constraint { return Iff(a, Not(b)) }
	c.holds = func(value valuation) bool { return a.holds(value) == b.holds(value) }
	c.decide = func(s *Store) truth { return a.truth(s) * b.truth(s) }
	c.propagator = func(*Store) Propagator {
		forceA, forceB := forcer(a), forcer(b)
		return func(s *Store) bool {
			if t := a.truth(s); t != undecided {
				return forceB(s, t)
			}
			t := b.truth(s)
			return t == undecided || forceA(s, t)
		}
	}
	return c
}

// forcer returns a function that propagates c or its negation. Each propagator
// is made when first needed: making both would double the work at every level
// of a nested Iff.
func forcer(c Constraint) func(*Store, truth) bool {
	var positive, negative Propagator
	return func(s *Store, t truth) bool {
		if t == entailed {
			if positive == nil {
				positive = c.propagator(s)
			}
			return positive(s)
		}
		if negative == nil {
			negative = Not(c).propagator(s)
		}
		return negative(s)
	}
}

// Xor says that exactly one of a and b holds.
func Xor(a, b Constraint) Constraint {
	c := Iff(a, Not(b))
	c.describe = connect([]Constraint{a, b}, "⊕", "")
	return c
}

// Reify says that the Boolean variable b is 1 if c holds and 0 if it does not.
// A sum of such variables counts the constraints that hold.
func Reify(b Var, c Constraint) Constraint {
	reified := Iff(Eq(b, 1), c)
	reified.describe = func() string { return fmt.Sprintf("%s ⇔ (%s)", b, c) }
	if d := b.Domain(); reified.err == nil && (d.Min() < 0 || d.Max() > 1) {
		reified.err = errors.New(b.String() + " is not a Boolean variable: make it with Model.Bool")
	}
	return reified
}
