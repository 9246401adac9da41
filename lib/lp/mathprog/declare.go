package mathprog

import "math"

// declare parses a name, an alias and a domain. The caller owns the scope.
func (p *parser) declare(kind entityKind) *entity {
	switch {
	case p.kind != nameToken:
		p.expected("the " + kind.String() + "'s name")
	case p.reserved():
		p.failWith("choose another name", "%v is a reserved word", p.token)
	case p.names[p.text] != nil:
		p.failWith("if these are its values, put a line \"data;\" before them", "%v is already declared", p.token)
	case p.solved && kind >= variable:
		p.failWith("move it above", "a %v cannot be declared after \"solve\"", kind)
	}
	name := p.next()
	if p.kind == stringToken {
		p.next()
	}
	e := &entity{place: name.place, name: name.text, kind: kind, members: table[*member]{}, domain: p.optionalDomain()}
	p.names[e.name], p.declared = e, append(p.declared, e)
	if p.solved {
		p.late = append(p.late, e)
	}
	return e
}

// attributes calls one for each attribute, up to the semicolon.
func (p *parser) attributes(choices string, one func() bool) {
	for !p.accept(";") {
		comma := p.accept(",")
		if one() {
			continue
		}
		if !comma && (p.kind == endToken || p.startsStatement()) {
			p.expect(";")
		}
		if p.atAtom() && p.declared[len(p.declared)-1].closed {
			p.failWith("lists of values belong after a line \"data;\"", "expected %s or \";\", but found %v", choices, p.token)
		}
		p.expected(choices + " or \";\"")
	}
}

// definition notes a := or a default, and reports whether one is here.
func (p *parser) definition(e *entity) bool {
	if !p.is(":=", "default") {
		return false
	}
	if e.define != nil {
		p.fail("%s can have only one := or default", e.name)
	}
	e.closed = p.next().is(":=")
	if e.kind == setEntity && p.isNew(p.token) && !p.peek().is("{", "(") {
		p.failWith("write a set as {'a', 'b'}, or list its members after a line \"data;\"", "%v is not declared", p.token)
	}
	return true
}

func (p *parser) setDeclaration() statement {
	e := p.declare(setEntity)
	operand := func() *expr {
		x := p.setExpression()
		if x.asSet(); e.dimension == 0 {
			e.dimension = x.dimension
		}
		x.wantDimension(e.dimension)
		return x
	}
	p.attributes("dimen, within, :=, default", func() bool {
		switch {
		case p.accept("dimen"):
			n := int(p.number)
			if p.kind != numberToken || float64(n) != p.number || n < 1 || n > maxDimension || e.dimension != 0 && e.dimension != n {
				p.expected("a dimension from 1 to 20 that fits the other attributes")
			}
			e.dimension = n
			p.next()
		case p.accept("within", "in"):
			has := operand().asMembership(e.dimension)
			e.checks = append(e.checks, func(m *member) {
				if t := p.firstOutside(m.set, has); t != nil {
					m.fail("%v contains %v, which is not within the set that its declaration names", m, t)
				}
			})
		case p.definition(e):
			value := operand().set
			e.define = func(m *member) { m.set = value() }
		default:
			return false
		}
		return true
	})
	e.dimension = max(e.dimension, 1)
	return e.checkData
}

func (p *parser) parameterDeclaration() statement {
	e := p.declare(parameter)
	require := func(what func() string, ok func(atom) bool) {
		e.checks = append(e.checks, func(m *member) {
			if !ok(m.value) {
				m.fail("%v is %v, but must be %s", m, m.value, what())
			}
		})
	}
	operand := func() func() atom {
		x := p.concatenation()
		if e.symbolic {
			return x.asSymbol()
		}
		return numberExpr(x.place, x.asNumber()).asSymbol()
	}
	p.attributes("integer, binary, symbolic, a comparison, in, :=, default", func() bool {
		switch {
		case p.accept("integer"):
			require(func() string { return "an integer" }, func(a atom) bool { return !a.isText() && a.number == math.Floor(a.number) })
		case p.accept("binary", "logical"):
			require(func() string { return "0 or 1" }, func(a atom) bool { return a == atom{} || a == atom{number: 1} })
		case p.is("symbolic"):
			if e.define != nil || e.checks != nil {
				p.fail("symbolic must be the first attribute")
			}
			e.symbolic = p.accept("symbolic")
		case p.isRelation():
			relation, limit := p.next().text, operand()
			require(func() string { return relation + " " + limit().String() }, func(a atom) bool { return holds(relation, a.compare(limit())) })
		case p.accept("in", "within"):
			has := p.setExpression().asMembership(1)
			require(func() string { return "in the set that its declaration names" }, func(a atom) bool { return has(tuple{a}) })
		case p.definition(e):
			value := operand()
			e.define = func(m *member) { m.value = value() }
		default:
			return false
		}
		return true
	})
	return e.checkData
}

func (p *parser) variableDeclaration() statement {
	e := p.declare(variable)
	var lower, upper, fixed func() float64
	binary := false
	bound := func(slot *func() float64) {
		if *slot != nil || fixed != nil || slot == &fixed && (lower != nil || upper != nil) {
			p.previous.fail("%s already has this bound", e.name)
		}
		*slot = p.concatenation().asNumber()
	}
	p.attributes("integer, binary, >=, <=, =", func() bool {
		switch {
		case p.accept("integer", "binary", "logical"):
			e.integer, binary = true, binary || !p.previous.is("integer")
		case p.accept(">="):
			bound(&lower)
		case p.accept("<="):
			bound(&upper)
		case p.accept("=", "=="):
			bound(&fixed)
		default:
			p.refuseStrict()
			return false
		}
		return true
	})
	e.define = func(m *member) {
		m.lower, m.upper = math.Inf(-1), math.Inf(1)
		if lower != nil {
			m.lower = lower()
		}
		if upper != nil {
			m.upper = upper()
		}
		if fixed != nil {
			m.lower = fixed()
			m.upper = m.lower
		}
		if binary {
			m.lower, m.upper = max(m.lower, 0), min(m.upper, 1)
		}
		m.checkBounds()
	}
	return func() {}
}

func (m *member) checkBounds() {
	if !(m.lower < math.Inf(1) && m.upper > math.Inf(-1)) {
		m.fail("%v has an infinite bound on the wrong side", m)
	}
}

func (p *parser) refuseStrict() {
	if p.is("<", ">", "<>", "!=") {
		p.failWith("a linear program has only <=, >= and =", "%v cannot constrain a variable", p.token)
	}
}

func (p *parser) constraintDeclaration() statement {
	e := p.declare(constraint)
	if !p.accept(":") {
		p.failWith("a constraint reads: s.t. name: x + y <= 4;", "expected \":\" after the name of the constraint %s, but found %v", e.name, p.token)
	}
	sides, relations := []*expr{p.concatenation()}, []token{}
	for len(relations) < 2 && (p.accept(",") || p.isRelation() || len(relations) == 0) {
		if p.refuseStrict(); !p.isRelation() {
			p.expected("<=, >= or =")
		}
		relations = append(relations, p.next())
		sides = append(sides, p.concatenation())
	}
	p.expect(";")
	if len(relations) == 2 {
		e.define = p.twoSided(sides, relations)
		return func() { p.generate(e) }
	}
	left, right, relation := p.asLinear(sides[0]), p.asLinear(sides[1]), relations[0]
	e.define = func(m *member) {
		left(1)
		right(-1)
		rhs := 0 - p.take(m)
		m.lower, m.upper = rhs, rhs
		if relation.is("<=") {
			m.lower = math.Inf(-1)
		} else if relation.is(">=") {
			m.upper = math.Inf(1)
		}
	}
	return func() { p.generate(e) }
}

func (p *parser) twoSided(sides []*expr, relations []token) func(*member) {
	if !relations[0].is("<=", ">=") || relations[1].text != relations[0].text {
		relations[1].fail("the two relations must both be <=, or both be >=")
	}
	lower, middle, upper := sides[0].asNumber(), p.asLinear(sides[1]), sides[2].asNumber()
	if relations[0].is(">=") {
		lower, upper = upper, lower
	}
	return func(m *member) {
		middle(1)
		constant := p.take(m)
		m.lower, m.upper = lower()-constant, upper()-constant
	}
}

func (p *parser) objectiveDeclaration(maximise bool) statement {
	if p.is(":") || p.names[p.text] != nil && !p.peek().is(":") {
		p.failWith("an objective reads: maximize profit: 3 * x + y;", "the objective needs a name")
	}
	e := p.declare(constraint)
	p.expect(":")
	body := p.asLinear(p.concatenation())
	p.expect(";")
	e.define = func(m *member) {
		body(1)
		m.constant, m.lower, m.upper = p.take(m), math.Inf(-1), math.Inf(1)
	}
	return func() { p.generateObjective(e, maximise) }
}
