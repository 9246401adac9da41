package model

import "fmt"

// Eq says a = b. Between two variables it removes every value that the other
// lacks; a longer equation works on bounds only.
func Eq[A, B Operand](a A, b B) Constraint { return compare(exprOf(a), "=", exprOf(b)) }

// Ne says a ≠ b. It removes a value once all its variables but one are fixed.
func Ne[A, B Operand](a A, b B) Constraint { return compare(exprOf(a), "≠", exprOf(b)) }

// Le says a ≤ b.
func Le[A, B Operand](a A, b B) Constraint { return compare(exprOf(a), "≤", exprOf(b)) }

// Lt says a < b.
func Lt[A, B Operand](a A, b B) Constraint { return compare(exprOf(a), "<", exprOf(b)) }

// Ge says a ≥ b.
func Ge[A, B Operand](a A, b B) Constraint { return compare(exprOf(a), "≥", exprOf(b)) }

// Gt says a > b.
func Gt[A, B Operand](a A, b B) Constraint { return compare(exprOf(a), ">", exprOf(b)) }

type relation string

func (r relation) opposite() relation {
	return map[relation]relation{"=": "≠", "≠": "=", "≤": ">", ">": "≤", "<": "≥", "≥": "<"}[r]
}

// compare brings every comparison to one of e = 0, e ≠ 0 and e ≤ 0.
func compare(left Expr, r relation, right Expr) Constraint {
	e := Sub(left, right)
	if r == "≥" || r == ">" {
		e = Scale(-1, e)
	}
	if r == "<" || r == ">" {
		e = Add(e, 1)
	}
	e = e.collect()
	var c Constraint
	switch err := e.check(); {
	case err != nil:
		c.err = err
	case r == "=":
		c = equation(e.reduced())
	case r == "≠":
		c = disequation(e.reduced())
	default:
		c = Constraint{propagator: stateless(e.atMostZero), wake: OnBounds, idempotent: true, decide: e.decideAtMostZero}
		c.holds = func(value valuation) bool { return e.value(value) <= 0 }
	}
	c.scope = e.vars()
	c.describe = func() string { return fmt.Sprintf("%s %s %s", left, r, right) }
	c.negation = func() Constraint { return compare(left, r.opposite(), right) }
	return c
}

// reduced divides the equation e = 0 by the gcd of its coefficients. This
// refutes 2x − 2y = 1 at once, where bounds would creep up a step at a time.
func (e Expr) reduced() Expr {
	g := 0
	for _, t := range e.terms {
		g = gcd(g, t.coefficient)
	}
	if g <= 1 {
		return e
	}
	if e.constant%g != 0 {
		return Expr{constant: 1}
	}
	divided := Expr{constant: e.constant / g}
	for _, t := range e.terms {
		divided.terms = append(divided.terms, term{t.coefficient / g, t.x})
	}
	return divided
}

// pair returns x and y such that e = 0 means x = y, if there are such.
func (e Expr) pair() (x, y Var, ok bool) {
	if len(e.terms) != 2 || e.terms[0].coefficient != -e.terms[1].coefficient {
		return x, y, false
	}
	return e.terms[0].x.Plus(e.constant * e.terms[0].coefficient), e.terms[1].x, true
}

func equation(e Expr) Constraint {
	c := Constraint{propagator: stateless(e.zero), wake: OnBounds, decide: e.decideZero}
	c.holds = func(value valuation) bool { return e.value(value) == 0 }
	if x, y, ok := e.pair(); ok {
		c.propagator = stateless(func(s *Store) bool { return s.equate(x, y) })
		c.wake, c.idempotent = OnChange, true
	}
	return c
}

// equate leaves x and y with the values that they have in common.
func (s *Store) equate(x, y Var) bool {
	a, b := &s.cells[x.id], &s.cells[y.id]
	if a.bits == 0 || b.bits == 0 || x.id == y.id {
		return s.Restrict(x, s.Domain(y)) && s.Restrict(y, s.Domain(x))
	}
	if s.Min(x) > s.Min(y) {
		x, y, a, b = y, x, b, a
	}
	shift := uint(s.Min(y) - s.Min(x))
	common := a.bits >> shift & b.bits
	return (common == b.bits || s.setBits(y.id, common)) && (common<<shift == a.bits || s.setBits(x.id, common<<shift))
}

func disequation(e Expr) Constraint {
	c := Constraint{propagator: stateless(e.nonZero), wake: OnFix, idempotent: true}
	c.holds = func(value valuation) bool { return e.value(value) != 0 }
	c.decide = func(s *Store) truth { return -e.decideZero(s) }
	if x, y, ok := e.pair(); ok {
		c.propagator = stateless(func(s *Store) bool {
			if s.Fixed(x) {
				return s.Remove(y, s.Min(x))
			}
			return !s.Fixed(y) || s.Remove(x, s.Min(y))
		})
	}
	return c
}

// bounds returns the least and the greatest value that e can take, and the most
// by which a single term can vary.
func (e *Expr) bounds(s *Store) (least, greatest, widest int) {
	least, greatest = e.constant, e.constant
	for i := range e.terms {
		t := &e.terms[i]
		c := &s.cells[t.x.id]
		p, q := t.coefficient*c.min, t.coefficient*c.max
		least += min(p, q)
		greatest += max(p, q)
		widest = max(widest, p-q, q-p)
	}
	return least, greatest, widest
}

// atMostZero propagates e ≤ 0. With every term at its least, the sum is short
// of 0 by some slack, and no term may rise above its least by more than that.
// The cost is linear in the number of terms.
func (e *Expr) atMostZero(s *Store) bool {
	least, _, _ := e.bounds(s)
	slack := -least
	if slack < 0 {
		return false
	}
	for _, t := range e.terms {
		if a := t.coefficient; a > 0 {
			s.SetMax(t.x, s.Min(t.x)+slack/a) // cannot fail, as slack ≥ 0
		} else {
			s.SetMin(t.x, s.Max(t.x)+slack/a)
		}
	}
	return true
}

// zero propagates e = 0 as e ≤ 0 and e ≥ 0 in one sweep, and divides only for a
// term that is about to lose a value.
func (e *Expr) zero(s *Store) bool {
	least, greatest, widest := e.bounds(s)
	rise, fall := -least, greatest // how far a term may move from its two ends
	if rise < 0 || fall < 0 {
		return false
	}
	if widest <= min(rise, fall) {
		return true
	}
	for i := range e.terms {
		t := &e.terms[i]
		lo, hi := s.cells[t.x.id].min, s.cells[t.x.id].max
		a, up, down := t.coefficient, rise, fall
		if a < 0 {
			a, up, down = -a, fall, rise
		}
		width := a * (hi - lo)
		if width > up && !s.lower(t.x, lo+quotient(up, a)) || width > down && !s.SetMin(t.x, hi-quotient(down, a)) {
			return false
		}
	}
	return true
}

func quotient(n, a int) int {
	if a == 1 { // the common case, and a division is slow
		return n
	}
	return n / a
}

// lastOpen returns e as open + rest, where open is its only term that is not
// fixed, or nil if all are. It returns false if two terms are open.
func (e *Expr) lastOpen(s *Store) (open *term, rest int, ok bool) {
	rest = e.constant
	for i := range e.terms {
		switch t := &e.terms[i]; {
		case s.Fixed(t.x):
			rest += t.coefficient * s.Min(t.x)
		case open != nil:
			return nil, 0, false
		default:
			open = t
		}
	}
	return open, rest, true
}

func (e *Expr) nonZero(s *Store) bool {
	open, rest, ok := e.lastOpen(s)
	if open == nil {
		return !ok || rest != 0
	}
	return rest%open.coefficient != 0 || s.Remove(open.x, -rest/open.coefficient)
}

func (e *Expr) decideAtMostZero(s *Store) truth {
	if least, greatest, _ := e.bounds(s); least > 0 || greatest <= 0 {
		return truthOf(greatest <= 0)
	}
	return undecided
}

func (e *Expr) decideZero(s *Store) truth {
	least, greatest, _ := e.bounds(s)
	if least > 0 || greatest < 0 || least == greatest {
		return truthOf(least == 0)
	}
	if open, rest, _ := e.lastOpen(s); open != nil {
		if rest%open.coefficient != 0 || !s.Contains(open.x, -rest/open.coefficient) {
			return violated
		}
	}
	return undecided
}
