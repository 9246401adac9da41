package mathprog

import (
	"math"
	"slices"
)

// The functions of this file parse the levels of precedence, loosest first.

type parser struct {
	*machine
	scanner
	names    map[string]*entity
	declared []*entity
	dummies  []*dummy // in scope
	nesting  int
	varying  int  // counts the uses of dummies, functions and the solution
	solved   bool // "solve" has been passed
}

// nest guards a recursive call. Use it as defer p.nest()().
func (p *parser) nest() func() {
	if p.nesting++; p.nesting > maxNesting {
		p.fail("this is nested more than %d deep", maxNesting)
	}
	return func() { p.nesting-- }
}

// chain parses operands joined by operators that group to the left.
func (p *parser) chain(operand func() *expr, combine func(op token, x, y *expr) *expr, operators ...string) *expr {
	x := operand()
	for length := 0; p.is(operators...); length++ {
		if length == maxChain {
			p.failWith("use an iterated operator, such as sum", "there are more than %d operators in a row", maxChain)
		}
		op := p.next()
		x = combine(op, x, operand())
	}
	return x
}

func (p *parser) expression() *expr { return p.chain(p.conjunction, connect, "or", "||") }

func (p *parser) conjunction() *expr { return p.chain(p.negation, connect, "and", "&&") }

func connect(op token, x, y *expr) *expr {
	left, right := x.asTruth(), y.asTruth()
	if op.is("or", "||") {
		return truthExpr(x.place, func() bool { return left() || right() })
	}
	return truthExpr(x.place, func() bool { return left() && right() })
}

func (p *parser) negation() *expr {
	at := p.place
	if !p.accept("not", "!") {
		return p.relation()
	}
	defer p.nest()()
	operand := p.negation().asTruth()
	return truthExpr(at, func() bool { return !operand() })
}

func (p *parser) relation() *expr {
	x := p.setExpression()
	if p.isRelation() {
		relation, left := p.next().text, x.asSymbol()
		right := p.setExpression().asSymbol()
		return truthExpr(x.place, func() bool { return holds(relation, left().compare(right())) })
	}
	negated := p.accept("not", "!")
	switch {
	case p.accept("in"):
		element, dimension := x.asTuple()
		has := p.setExpression().asMembership(dimension)
		return truthExpr(x.place, func() bool { return has(element()) != negated })
	case p.accept("within"):
		subset, has := x.asSet(), p.setExpression().asMembership(x.dimension)
		return truthExpr(x.place, func() bool { return (p.firstOutside(subset(), has) == nil) != negated })
	case negated:
		p.expected("\"in\" or \"within\"")
	}
	return x
}

func (m *machine) firstOutside(s *set, has func(tuple) bool) tuple {
	for i := range s.size {
		if m.tick(); !has(s.at(i)) {
			return s.at(i)
		}
	}
	return nil
}

func (p *parser) setExpression() *expr {
	varying := p.varying
	x := p.chain(p.intersection, p.combineSets, "union", "diff", "symdiff")
	if x.class == setClass && p.varying == varying { // work it out only once
		var kept *set
		evaluate := x.set
		x.set = func() *set {
			if kept == nil {
				kept = evaluate()
			}
			return kept
		}
	}
	return x
}

func (p *parser) intersection() *expr { return p.chain(p.product, p.combineSets, "inter") }

func (m *machine) combineSets(op token, x, y *expr) *expr {
	inLeft, inRight := x.asMembership(x.dimension), y.asMembership(x.dimension)
	keeps := map[string]func(left, right bool) bool{
		"union":   func(left, right bool) bool { return left || right },
		"inter":   func(left, right bool) bool { return left && right },
		"diff":    func(left, right bool) bool { return left && !right },
		"symdiff": func(left, right bool) bool { return left != right },
	}[op.text]
	e := setExpr(x.place, x.dimension, func() *set {
		left, right, result := x.set(), y.set(), newSet(x.dimension)
		sources := []*set{left, right}
		if !keeps(false, true) {
			sources = sources[:1]
		}
		for _, source := range sources {
			checkSize(float64(source.size), op.place)
			for i := range source.size {
				m.tick()
				if t := source.at(i); keeps(left.has(t), right.has(t)) {
					result.add(t, op.place)
				}
			}
		}
		return result
	})
	e.has = func(t tuple) bool { return keeps(inLeft(t), inRight(t)) }
	return e
}

func (p *parser) product() *expr { return p.chain(p.progression, p.cross, "cross") }

func (m *machine) cross(op token, x, y *expr) *expr {
	inLeft, inRight := x.asMembership(x.dimension), y.asMembership(y.dimension)
	dimension := checkDimension(x.dimension+y.dimension, op.place)
	e := setExpr(x.place, dimension, func() *set {
		left, right, result := x.set(), y.set(), newSet(dimension)
		checkSize(float64(left.size)*float64(max(right.size, 1)), op.place)
		for i := range left.size {
			for j := range right.size {
				m.tick()
				result.add(slices.Concat(left.at(i), right.at(j)), op.place)
			}
		}
		return result
	})
	e.has = func(t tuple) bool { return inLeft(t[:x.dimension]) && inRight(t[x.dimension:]) }
	return e
}

func checkDimension(dimension int, at place) int {
	if dimension > maxDimension {
		at.fail("a tuple may have %d components, not %d", maxDimension, dimension)
	}
	return dimension
}

func (p *parser) progression() *expr {
	x := p.concatenation()
	if !p.accept("..") {
		return x
	}
	first, last, stride := x.asNumber(), p.concatenation().asNumber(), func() float64 { return 1 }
	if p.accept("by") {
		stride = p.concatenation().asNumber()
	}
	return setExpr(x.place, 1, func() *set {
		from, to, step := first(), last(), stride()
		size := max(math.Floor((to-from)/step)+1, 0)
		if step == 0 || math.IsInf(step, 0) || !(size <= math.MaxInt32) {
			x.fail("%v .. %v by %v has too many members", atom{number: from}, atom{number: to}, atom{number: step})
		}
		return &set{dimension: 1, size: int(size), from: from, step: step}
	})
}

func (p *parser) concatenation() *expr {
	return p.chain(p.addition, func(op token, x, y *expr) *expr {
		left, right := x.asText(), y.asText()
		return symbolExpr(x.place, func() atom {
			joined := left() + right()
			if len(joined) > maxText {
				op.fail("a symbol may be %d bytes long", maxText)
			}
			return textAtom(joined)
		})
	}, "&")
}

func (p *parser) addition() *expr { return p.chain(p.term, p.calculate, "+", "-", "less") }

func (p *parser) term() *expr { return p.chain(p.signed, p.calculate, "*", "/", "div", "mod") }

func (m *machine) calculate(op token, x, y *expr) *expr {
	if x.class != linear && y.class != linear {
		left, right := x.asNumber(), y.asNumber()
		return numberExpr(x.place, func() float64 { return arithmetic(op, left(), right()) })
	}
	switch at := x.place; {
	case op.is("+", "-"):
		left, right, sign := m.asLinear(x), m.asLinear(y), arithmetic(op, 0, 1)
		return linearExpr(at, func(scale float64) { left(scale); right(sign * scale) })
	case op.is("*") && x.class != y.class, op.is("/") && y.class != linear:
		if y.class == linear {
			x, y = y, x
		}
		factor := y.asNumber()
		return linearExpr(at, func(scale float64) { x.emit(arithmetic(op, scale, factor())) })
	}
	op.failWith("a variable can only be added, or multiplied by a number", "this use of %s is not linear", op.text)
	return nil
}

func (p *parser) signed() *expr {
	defer p.nest()()
	if !p.is("+", "-") {
		return p.power()
	}
	op := p.next()
	return p.calculate(op, numberExpr(op.place, func() float64 { return 0 }), p.signed())
}

func (p *parser) power() *expr {
	x := p.primary()
	if !p.is("^", "**") {
		return x
	}
	op := p.next()
	return p.calculate(op, x, p.signed())
}
