package mathprog

import (
	"math"
	"slices"
	"strings"
)

func (p *parser) primary() *expr {
	switch t := p.token; {
	case t.kind == numberToken:
		p.next()
		return numberExpr(t.place, func() float64 { return t.number })
	case t.kind == stringToken:
		a := textAtom(p.next().text)
		return symbolExpr(t.place, func() atom { return a })
	case p.accept("Infinity"):
		return numberExpr(t.place, func() float64 { return math.Inf(1) })
	case p.is("("):
		return p.parenthesised()
	case p.is("{"):
		return p.braced()
	case p.is("if"):
		return p.conditional()
	case t.kind != nameToken || t.reserved():
		p.expected("an expression")
	case p.is("sum", "prod", "min", "max", "forall", "exists", "setof") && p.peek().is("{"):
		return p.iterated()
	case p.peek().is("("):
		return p.call()
	}
	return p.reference()
}

func (p *parser) parenthesised() *expr {
	at := p.next().place
	first := p.expression()
	if !p.is(",") {
		p.expect(")")
		return first
	}
	parts := []func() atom{first.asSymbol()}
	for p.accept(",") {
		parts = append(parts, p.expression().asSymbol())
	}
	p.expect(")")
	return &expr{place: at, class: tupleClass, dimension: checkDimension(len(parts), at), tuple: tupleOf(parts)}
}

// braced parses a literal set or an indexing expression, as a set.
func (p *parser) braced() *expr {
	defer p.scope()()
	d := p.domain()
	if len(d.blocks) == 1 && d.blocks[0].bare && d.condition == nil {
		return d.blocks[0].over
	}
	e := setExpr(d.place, len(d.dummies), func() *set {
		s := newSet(len(d.dummies))
		for range d.eachKept {
			s.add(d.current(), d.place)
		}
		return s
	})
	e.has = func(t tuple) bool { return d.at(t, func() {}) }
	return e
}

// literal parses the rest of a set such as {1, 2, 3}, up to the closing brace.
func (p *parser) literal(first *expr) *expr {
	member, dimension := first.asTuple()
	members := []func() tuple{member}
	for p.accept(",") {
		e := p.concatenation()
		member, d := e.asTuple()
		if d != dimension {
			e.fail("this member has %d components, but the first has %d", d, dimension)
		}
		members = append(members, member)
	}
	return setExpr(first.place, dimension, func() *set {
		s := newSet(dimension)
		for _, member := range members {
			if t := member(); !s.add(t, first.place) {
				first.fail("this set lists %v twice", t)
			}
		}
		return s
	})
}

func (p *parser) conditional() *expr {
	at := p.next().place
	test := p.expression().asTruth()
	p.expect("then")
	yes, no := p.setExpression(), numberExpr(at, func() float64 { return 0 })
	if p.accept("else") {
		no = p.setExpression()
	} else if yes.class == setClass {
		p.expected("\"else\", since the value is a set")
	}
	switch {
	case yes.class == setClass:
		no.wantDimension(yes.dimension)
		return setExpr(at, yes.dimension, choose(test, yes.set, no.set))
	case yes.class == linear || no.class == linear:
		first, second := p.asLinear(yes), p.asLinear(no)
		return linearExpr(at, func(scale float64) {
			if test() {
				first(scale)
			} else {
				second(scale)
			}
		})
	case yes.class == symbolic || no.class == symbolic:
		return symbolExpr(at, choose(test, yes.asSymbol(), no.asSymbol()))
	}
	return numberExpr(at, choose(test, yes.asNumber(), no.asNumber()))
}

func choose[T any](test func() bool, yes, no func() T) func() T {
	return func() T {
		if test() {
			return yes()
		}
		return no()
	}
}

func (p *parser) iterated() *expr {
	defer p.scope()()
	op := p.next()
	d := p.domain()
	switch op.text {
	case "forall", "exists":
		test, sought := p.conjunction().asTruth(), op.is("exists")
		return truthExpr(op.place, func() bool {
			for range d.each {
				if test() == sought {
					return sought
				}
			}
			return !sought
		})
	case "setof":
		member, dimension := p.concatenation().asTuple()
		return setExpr(op.place, dimension, func() *set {
			s := newSet(dimension)
			for range d.eachKept {
				s.add(member(), op.place)
			}
			return s
		})
	}
	body := p.term()
	if body.class == linear && op.is("sum") {
		return linearExpr(op.place, func(scale float64) {
			for range d.eachKept {
				body.emit(scale)
			}
		})
	}
	return fold(op, d, body.asNumber())
}

// fold compiles sum, prod, min or max over numbers.
func fold(op token, d *domain, operand func() float64) *expr {
	start, operator, combine := 0.0, op, math.Min
	switch op.text {
	case "sum", "prod":
		if operator.text = "+"; op.is("prod") {
			start, operator.text = 1, "*"
		}
		combine = func(x, y float64) float64 { return arithmetic(operator, x, y) }
	case "min":
		start = math.Inf(1)
	case "max":
		start, combine = math.Inf(-1), math.Max
	}
	return numberExpr(op.place, func() float64 {
		v, empty := start, true
		for range d.each {
			v, empty = combine(v, operand()), false
		}
		if empty && math.IsInf(start, 0) {
			op.fail("%s over an empty set has no value", op.text)
		}
		return v
	})
}

func (p *parser) lookup(name token) *entity {
	e := p.names[name.text]
	if e != nil {
		return e
	}
	remedy := "declare it before this point; an index lasts only to the end of its own term or statement"
	for _, other := range p.declared {
		if strings.EqualFold(other.name, name.text) {
			remedy = "did you mean " + other.name + "?"
		}
	}
	name.failWith(remedy, "%v is not declared", name)
	return nil
}

// subscripts parses what follows the name of e.
func (p *parser) subscripts(e *entity, at place) func() tuple {
	var parts []func() atom
	if p.accept("[") {
		for more := true; more; more = p.accept(",") {
			parts = append(parts, p.concatenation().asSymbol())
		}
		p.expect("]")
	}
	e.wantSubscripts(len(parts), at)
	return tupleOf(parts)
}

func (p *parser) reference() *expr {
	name := p.next()
	if p.solved && !p.isEarlyData(name.text) {
		p.varying++
	}
	if d := p.findDummy(name.text); d != nil {
		p.varying++
		return symbolExpr(name.place, func() atom { return d.value })
	}
	e, at := p.lookup(name), name.place
	if e.kind == constraint && e.define == nil {
		at.failWith("choose another name for the constraint", "%s is used in its own definition", e.name)
	}
	subscripts := p.subscripts(e, at)
	find := func() *member { return e.member(subscripts(), at) }
	switch {
	case e.kind == setEntity:
		e.dimension = max(e.dimension, 1) // if it is used in its own definition
		return setExpr(at, e.dimension, func() *set { return find().set })
	case e.kind == parameter && e.symbolic:
		return symbolExpr(at, func() atom { return find().value })
	case e.kind == parameter:
		return numberExpr(at, func() float64 { return find().value.number })
	case e.kind == variable && !p.solved && !p.is("."):
		return linearExpr(at, func(scale float64) { p.sum.add(p.column(find(), at), scale) })
	}
	suffix := p.suffix(at)
	return numberExpr(at, func() float64 { return p.attribute(find(), suffix) })
}

// isEarlyData reports whether a name is a set or a parameter from before "solve".
func (p *parser) isEarlyData(name string) bool {
	e := p.names[name]
	return e != nil && e.kind < variable && !slices.Contains(p.late, e)
}

func (p *parser) suffix(at place) string {
	suffix := "val"
	if p.accept(".") {
		if !p.is("val", "lb", "ub", "dual", "status") {
			p.expected("val, lb, ub, dual or status")
		}
		suffix = p.next().text
	}
	if !p.solved && suffix != "lb" && suffix != "ub" {
		at.failWith("move this below a \"solve;\" statement", "this has no value until the model is solved")
	}
	return suffix
}
