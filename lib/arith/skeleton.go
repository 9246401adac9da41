package arith

import (
	"slices"

	"github.com/cahier-go/cahier/lib/boolean"
)

// A skeleton is a problem as a SAT solver sees it: clauses in which a Boolean
// variable stands for each atom and each gate.
type skeleton struct {
	*Problem
	cnf   boolean.Formula
	flags map[int]boolean.Lit // by variable of sort Bool

	// Atoms are brought to the form "side ≤ limit" or its negation, where sides
	// are never proportional. The first sides are the problem's variables.
	sides      []Linear
	sideOf     map[string]int
	conditions []condition // by Boolean variable
	literalOf  map[conditionKey]boolean.Lit
}

// A condition is the meaning of a Boolean variable, if it stands for an atom.
type condition struct {
	side  int
	limit Value
	// matters[0] says that the formula can gain from the condition being true,
	// and matters[1] from its being false. What cannot help need not be enforced.
	matters [2]bool
}

type conditionKey struct {
	side  int
	limit string
}

func polarity[N ~int | ~int32](n N) int {
	if n < 0 {
		return 1
	}
	return 0
}

// newSkeleton encodes each gate in the directions in which it is used, as
// Plaisted and Greenbaum refine Tseitin's encoding.
func newSkeleton(p *Problem) *skeleton {
	s := &skeleton{
		Problem: p, flags: map[int]boolean.Lit{}, sideOf: map[string]int{},
		conditions: make([]condition, 1), literalOf: map[conditionKey]boolean.Lit{},
	}
	for x := range p.vars {
		s.side(unit(x))
	}
	s.cnf.Add(s.fresh()) // variable 1 is true
	used := p.uses()
	literals := make([]boolean.Lit, len(p.gates))
	literal := func(r ref) boolean.Lit { return literals[r.gate()] * boolean.Lit(1-2*polarity(r)) }
	for i, g := range p.gates {
		if used[i] == [2]bool{} {
			continue
		}
		inputs := make([]boolean.Lit, len(g.inputs))
		for j, r := range g.inputs {
			inputs[j] = literal(r)
		}
		switch g.kind {
		case andGate:
			literals[i] = s.and(inputs, used[i])
		case iteGate:
			literals[i] = s.ite(inputs[0], inputs[1], inputs[2], used[i])
		case atomGate:
			literals[i] = s.atom(g.atom, used[i])
		case flagGate:
			literals[i] = s.fresh()
			s.flags[g.flag] = literals[i]
		}
	}
	for _, r := range p.asserted {
		s.cnf.Add(literal(r))
	}
	return s
}

const trueLit boolean.Lit = 1

// uses says for each gate whether the assertions can gain from its being true,
// and from its being false.
func (p *Problem) uses() [][2]bool {
	used := make([][2]bool, len(p.gates))
	use := func(r ref) { used[r.gate()][polarity(r)] = true }
	for _, r := range p.asserted {
		use(r)
	}
	for i, g := range slices.Backward(p.gates) {
		for _, sign := range [...]ref{1, -1} {
			if !used[i][polarity(sign)] {
				continue
			}
			for _, r := range g.inputs {
				use(sign * r)
			}
			if g.kind == iteGate {
				use(-sign * g.inputs[0])
			}
		}
	}
	return used
}

func (s *skeleton) fresh() boolean.Lit {
	s.conditions = append(s.conditions, condition{})
	return boolean.Lit(s.cnf.NewVar(""))
}

func (s *skeleton) and(inputs []boolean.Lit, used [2]bool) boolean.Lit {
	output := s.fresh()
	oneFails := []boolean.Lit{output}
	for _, l := range inputs {
		if used[0] {
			s.cnf.Add(-output, l)
		}
		oneFails = append(oneFails, -l)
	}
	if used[1] {
		s.cnf.Add(oneFails...)
	}
	return output
}

func (s *skeleton) ite(condition, then, otherwise boolean.Lit, used [2]bool) boolean.Lit {
	output := s.fresh()
	for _, sign := range [...]boolean.Lit{1, -1} {
		if used[polarity(sign)] {
			s.cnf.Add(-sign*output, -condition, sign*then)
			s.cnf.Add(-sign*output, condition, sign*otherwise)
		}
	}
	return output
}

func (s *skeleton) side(l Linear) int {
	key := l.key()
	if _, known := s.sideOf[key]; !known {
		s.sideOf[key], s.sides = len(s.sides), append(s.sides, l)
	}
	return s.sideOf[key]
}

func (s *skeleton) atom(a Atom, used [2]bool) boolean.Lit {
	a = a.over(a.Left.content())
	switch {
	case len(a.Left) == 0 && a.Holds(nil):
		return trueLit
	case len(a.Left) == 0:
		return -trueLit
	case a.Relation == Equal:
		return s.and([]boolean.Lit{s.atom(Atom{a.Left, AtMost, a.Right}, used), s.atom(Atom{a.Left, AtLeast, a.Right}, used)}, used)
	case a.Relation > Equal:
		return -s.atom(Atom{a.Left, a.Relation.negation(), a.Right}, [2]bool{used[1], used[0]})
	}
	side, limit := s.side(a.Left), s.round(a).limit()
	key := conditionKey{side, limit.String()}
	if _, known := s.literalOf[key]; !known {
		s.literalOf[key] = s.fresh()
		s.conditions[s.literalOf[key]] = condition{side: side, limit: limit}
	}
	c := &s.conditions[s.literalOf[key]]
	c.matters = [2]bool{c.matters[0] || used[0], c.matters[1] || used[1]}
	return s.literalOf[key]
}

// matters reports whether l stands for a constraint that must be enforced.
func (s *skeleton) matters(l boolean.Lit) bool { return s.conditions[l.Var()].matters[polarity(l)] }

// meaning returns the constraint that l stands for.
func (s *skeleton) meaning(l boolean.Lit) Atom {
	c := s.conditions[l.Var()]
	a := Atom{s.sides[c.side], AtMost, c.limit.Real}
	if !c.limit.Delta.IsZero() {
		a.Relation = Less
	}
	if l < 0 {
		a.Relation = a.Relation.negation()
	}
	if l < 0 && s.whole(a.Left) {
		a.Relation, a.Right = AtLeast, a.Right.Add(one)
	}
	return a
}

// chain adds the clauses "side ≤ 3 implies side ≤ 5" between neighbouring limits,
// so that unit propagation draws those conclusions with no help from the theory.
func (s *skeleton) chain() {
	bySide := make([][]boolean.Lit, len(s.sides))
	for v, c := range s.conditions {
		if c.matters != [2]bool{} {
			bySide[c.side] = append(bySide[c.side], boolean.Lit(v))
		}
	}
	for _, literals := range bySide {
		slices.SortFunc(literals, func(k, l boolean.Lit) int { return s.conditions[k].limit.Cmp(s.conditions[l].limit) })
		for i := 1; i < len(literals); i++ {
			s.cnf.Add(-literals[i-1], literals[i])
		}
	}
}

// withFlags writes the values of the Boolean variables into a point.
func (s *skeleton) withFlags(point []Number, model boolean.Assignment) []Number {
	for x, l := range s.flags {
		if model.Holds(l) {
			point[x] = one
		}
	}
	return point
}
