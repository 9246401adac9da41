package mathprog

import "math"

// A class is the type of an expression.
type class int

const (
	numeric class = iota
	symbolic
	logical
	tupleClass
	setClass
	linear
)

func (c class) String() string {
	return [...]string{"a number", "a symbol", "a condition", "a tuple", "a set", "an expression with variables"}[c]
}

// An expr is a compiled expression. Its class says which closure is set.
type expr struct {
	place
	class     class
	dimension int // of a tuple or a set

	number func() float64
	symbol func() atom
	truth  func() bool
	tuple  func() tuple
	set    func() *set
	has    func(tuple) bool    // of a set, if it can tell without being listed
	emit   func(scale float64) // adds scale times a linear expression to the machine's sum
}

func numberExpr(at place, f func() float64) *expr { return &expr{place: at, class: numeric, number: f} }
func symbolExpr(at place, f func() atom) *expr    { return &expr{place: at, class: symbolic, symbol: f} }
func truthExpr(at place, f func() bool) *expr     { return &expr{place: at, class: logical, truth: f} }
func linearExpr(at place, f func(float64)) *expr  { return &expr{place: at, class: linear, emit: f} }

func setExpr(at place, dimension int, f func() *set) *expr {
	return &expr{place: at, class: setClass, dimension: dimension, set: f}
}

func (e *expr) mismatch(wanted string) {
	if e.class == linear {
		e.failWith("before \"solve\", a variable can only be added, or multiplied by a number", "expected %s, but this has a variable in it", wanted)
	}
	e.fail("expected %s, but this is %v", wanted, e.class)
}

func (e *expr) asNumber() func() float64 {
	if e.class == numeric {
		return e.number
	}
	if e.class != symbolic {
		e.mismatch("a number")
	}
	return func() float64 {
		a := e.symbol()
		if !a.isText() {
			return a.number
		}
		v, ok := parseNumber(a.plain())
		if !ok {
			e.fail("expected a number, but this is the symbol %v", a)
		}
		return v
	}
}

func (e *expr) asSymbol() func() atom {
	if e.class == symbolic {
		return e.symbol
	}
	if e.class != numeric {
		e.mismatch("a number or a symbol")
	}
	return func() atom { return atom{number: e.number()} }
}

func (e *expr) asText() func() string {
	symbol := e.asSymbol()
	return func() string { return symbol().plain() }
}

func (e *expr) asTruth() func() bool {
	if e.class == logical {
		return e.truth
	}
	if e.class != numeric && e.class != symbolic {
		e.mismatch("a condition")
	}
	number := e.asNumber()
	return func() bool { return number() != 0 }
}

func (e *expr) asTuple() (func() tuple, int) {
	if e.class == tupleClass {
		return e.tuple, e.dimension
	}
	symbol := e.asSymbol()
	return func() tuple { return tuple{symbol()} }, 1
}

func (e *expr) asSet() func() *set {
	if e.class != setClass {
		e.mismatch("a set")
	}
	return e.set
}

// asMembership returns the test for belonging to a set of the given dimension.
func (e *expr) asMembership(dimension int) func(tuple) bool {
	e.wantDimension(dimension)
	if e.has != nil {
		return e.has
	}
	return func(t tuple) bool { return e.set().has(t) }
}

func (e *expr) wantDimension(dimension int) {
	if e.asSet(); e.dimension != dimension {
		e.fail("expected a set of dimension %d, but this one has dimension %d", dimension, e.dimension)
	}
}

func (m *machine) asLinear(e *expr) func(scale float64) {
	if e.class == linear {
		return e.emit
	}
	number := e.asNumber()
	return func(scale float64) { m.sum.constant += scale * number() }
}

// tupleOf evaluates a list of symbols.
func tupleOf(parts []func() atom) func() tuple {
	return func() tuple {
		t := make(tuple, len(parts))
		for i, part := range parts {
			t[i] = part()
		}
		return t
	}
}

// arithmetic applies an operator. Infinity may go in and come out, but nothing
// may overflow.
func arithmetic(op token, x, y float64) (v float64) {
	switch op.text {
	case "+":
		v = x + y
	case "-":
		v = x - y
	case "less":
		v = max(x-y, 0)
	case "*":
		v = x * y
	case "/":
		v = x / y
	case "div":
		v = math.Trunc(x / y)
	case "mod":
		if v = math.Mod(x, y); y == 0 {
			v = x
		} else if v != 0 && (v < 0) != (y < 0) {
			v += y
		}
	default:
		v = math.Pow(x, y)
	}
	if math.IsNaN(v) || math.IsInf(v, 0) && (y == 0 || !math.IsInf(x, 0) && !math.IsInf(y, 0)) {
		if y == 0 && op.is("/", "div") {
			op.fail("division by zero")
		}
		op.fail("%v %s %v has no finite value", atom{number: x}, op.text, atom{number: y})
	}
	return v
}

// holds applies a relation to the result of a comparison.
func holds(relation string, order int) bool {
	switch relation {
	case "<":
		return order < 0
	case "<=":
		return order <= 0
	case ">":
		return order > 0
	case ">=":
		return order >= 0
	case "=", "==":
		return order == 0
	}
	return order != 0
}

func (t token) isRelation() bool { return t.is("<", "<=", "=", "==", ">=", ">", "<>", "!=") }
