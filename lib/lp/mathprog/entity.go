package mathprog

import (
	"math"

	"github.com/cahier-go/cahier/lib/internal/words"
	"github.com/cahier-go/cahier/lib/lp"
)

type entityKind int

const (
	setEntity entityKind = iota
	parameter
	variable
	constraint // or objective
)

func (k entityKind) String() string {
	return [...]string{"set", "parameter", "variable", "constraint"}[k]
}

// An entity is something that the model declares: an array of members, indexed
// by a domain.
type entity struct {
	place
	name      string
	kind      entityKind
	domain    *domain
	dimension int  // of a set's tuples
	symbolic  bool // of a parameter
	integer   bool // of a variable
	tokens    int  // the length of the declaration, which bounds its use of the stack

	// These run with the domain's dummies set to the member's subscripts.
	define func(*member)   // the := or the default, if there is one
	checks []func(*member) // the conditions on a value
	closed bool            // it has a :=, so it takes no data

	members table[*member]
	given   []*member // by the data section
	used    int       // the members of a variable that are columns
}

// A member is one element of an entity.
type member struct {
	place
	owner      *entity
	subscripts tuple
	progress   progress

	value        atom // of a parameter
	set          *set
	lower, upper float64
	index        int // in the model's variables or constraints, or -1
	terms        []lp.Term
	constant     float64 // of an objective
}

type progress uint8

const (
	unchecked progress = iota // it has a value from the data section
	pending
	ready
)

func (m *member) String() string { return m.subscripts.subscripted(m.owner.name) }

func (e *entity) wantSubscripts(n int, at place) {
	if want := len(e.domain.dummies); n != want {
		at.fail("%s takes %s, not %d", e.name, words.Count(want, "subscript"), n)
	}
}

func (e *entity) newMember(subscripts tuple, at place) *member {
	checkSize(float64(len(e.members)+1), at)
	m := &member{place: at, owner: e, subscripts: subscripts, index: -1}
	e.members.put(subscripts, m)
	return m
}

// member returns a member, after working it out and checking it if this is its
// first use.
func (e *entity) member(subscripts tuple, at place) *member {
	m, given := e.members.get(subscripts)
	switch {
	case given && m.progress == ready:
		return m
	case given && m.progress == pending:
		at.fail("%v is defined in terms of itself", m)
	case !given:
		m = e.newMember(subscripts, at)
	}
	machine, sound := e.domain.machine, false
	defer func() { // after a fault, the program may report on another result
		if m.progress = ready; !sound && given {
			m.progress = unchecked
		} else if !sound {
			delete(e.members, string(subscripts.appendKey(nil)))
		}
	}()
	if machine.depth += e.tokens; machine.depth > maxRecursion {
		at.fail("the definition of %s is nested too deeply", e.name)
	}
	machine.tick()
	m.progress = pending
	inside := e.domain.at(subscripts, func() {
		if !given {
			if e.define == nil {
				at.failWith("give it one in the data section, or a default", "%v has no value", m)
			}
			m.place = e.place
			e.define(m)
		}
		m.progress = ready
		for _, check := range e.checks {
			check(m)
		}
	})
	if !inside {
		m.fail("%v is outside the domain of the %v %s", m, e.kind, e.name)
	}
	machine.depth -= e.tokens
	sound = true
	return m
}

// all yields every member, in the domain's order.
func (e *entity) all(yield func(*member) bool) {
	for range e.domain.eachKept {
		if !yield(e.member(e.domain.current(), e.place)) {
			return
		}
	}
}

func (e *entity) checkData() {
	for _, m := range e.given {
		e.member(m.subscripts, m.place)
	}
}

// forget drops what was worked out from an earlier solution.
func (e *entity) forget() {
	clear(e.members)
	for _, m := range e.given {
		m.progress = unchecked
		e.members.put(m.subscripts, m)
	}
}

// attribute returns a suffix's value for a variable, constraint or objective.
func (m *machine) attribute(of *member, suffix string) float64 {
	switch suffix {
	case "lb":
		return of.lower
	case "ub":
		return of.upper
	}
	r, value, dual := m.result, of.constant, 0.0
	duals := r.Duals
	if of.owner.kind == variable {
		duals, value = r.Reduced, max(of.lower, min(of.upper, 0)) // unless it is in the model
		if of.index >= 0 {
			value = r.Values[of.index]
		}
	}
	for _, t := range of.terms {
		value += t.Coefficient * r.Values[t.Var]
	}
	if of.index >= 0 && of.index < len(duals) {
		dual = duals[of.index]
	}
	at := func(bound float64) bool { return math.Abs(value-bound) <= 1e-9*(1+math.Abs(value)) }
	switch {
	case suffix == "val":
		return value
	case suffix == "dual":
		return dual
	case r.Duals == nil:
		return 0 // undefined
	case of.lower == of.upper:
		return 5
	case at(of.lower):
		return 2
	case at(of.upper):
		return 3
	}
	return 1 // basic
}
