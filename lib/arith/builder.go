package arith

import (
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/lib/textin"
)

// Limits on what the two readers accept.
const (
	maxDepth  = 20_000    // of nested expressions
	maxLength = 1_000_000 // of a list in SMT-LIB
	maxDigits = 10_000    // in a number as written
	maxBits   = 100_000   // in a number as computed
	// Definitions let a short text stand for a vast formula. Building one may
	// take this many steps, and workPerByte more for each byte of the text.
	baseWork    = 2_000_000
	workPerByte = 8
)

// An expr is what a piece of text means: a formula, or else linear + constant.
type expr struct {
	sort     Sort
	formula  ref
	linear   Linear
	constant Number
}

func formula(r ref) expr { return expr{sort: Bool, formula: r} }

// A builder makes a Problem for a reader. A fault in the text ends the reading
// by a panic, which build turns back into an error.
type builder struct {
	Problem
	text  textin.Text
	at    int // the offset in the text of what is being built
	depth int
	work  int
}

type fault struct{ err *textin.Error }

func build(text textin.Text, read func(*builder)) (p *Problem, err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case fault:
			p, err = nil, cause.err
		default:
			panic(cause)
		}
	}()
	b := &builder{Problem: Problem{gates: make([]gate, always+1)}, text: text}
	read(b)
	return new(b.Problem), nil
}

func (b *builder) fail(remedy, format string, args ...any) {
	err := b.text.ErrorAt(b.at, format, args...)
	err.Remedy = remedy
	panic(fault{err})
}

// enter notes a level of nesting. The caller undoes it with b.depth--.
func (b *builder) enter() {
	if b.depth++; b.depth > maxDepth {
		b.fail("", "expressions are nested more than %d deep", maxDepth)
	}
	b.spend(1)
}

func (b *builder) spend(steps int) {
	if b.work += steps; b.work > baseWork+workPerByte*len(b.text.Body) {
		b.fail("", "the formula is too large once its definitions are expanded")
	}
}

func (b *builder) bounded(n Number) Number {
	if n.large != nil {
		size := n.large.Num().BitLen() + n.large.Denom().BitLen()
		if size > maxBits {
			b.fail("", "a number grows to more than %d bits", maxBits)
		}
		b.spend(size / 64)
	}
	return n
}

// number reads digits, with at most one point among them.
func (b *builder) number(digits string) (Number, bool) {
	if len(digits) > maxDigits {
		b.fail("", "a number has more than %d digits", maxDigits)
	}
	var n Number
	ten, scale, point := Whole(10), one, false
	for _, c := range digits {
		switch {
		case c == '.' && !point && len(digits) > 1:
			point = true
		case c < '0' || c > '9':
			return n, false
		default:
			if n = n.Mul(ten).Add(Whole(int(c - '0'))); point {
				scale = scale.Mul(ten)
			}
		}
	}
	return n.Div(scale), digits != ""
}

func (b *builder) add(g gate) ref {
	b.spend(1 + len(g.inputs))
	b.gates = append(b.gates, g)
	return ref(len(b.gates) - 1)
}

func (b *builder) declare(v Variable) expr {
	b.vars = append(b.vars, v)
	if v.Sort == Bool {
		return formula(b.add(gate{kind: flagGate, flag: len(b.vars) - 1}))
	}
	return expr{sort: v.Sort, linear: unit(len(b.vars) - 1)}
}

func (b *builder) auxiliary(purpose string, sort Sort) expr {
	b.spend(8)
	return b.declare(Variable{fmt.Sprintf("%s!%d", purpose, len(b.vars)), sort, true})
}

func (b *builder) and(inputs ...ref) ref {
	if slices.Contains(inputs, -always) {
		return -always
	}
	inputs = slices.DeleteFunc(slices.Clone(inputs), func(r ref) bool { return r == always })
	switch len(inputs) {
	case 0:
		return always
	case 1:
		return inputs[0]
	}
	return b.add(gate{kind: andGate, inputs: inputs})
}

func (b *builder) or(inputs ...ref) ref {
	negated := make([]ref, len(inputs))
	for i, r := range inputs {
		negated[i] = -r
	}
	return -b.and(negated...)
}

func (b *builder) ite(condition, then, otherwise ref) ref {
	return b.add(gate{kind: iteGate, inputs: []ref{condition, then, otherwise}})
}

func (b *builder) iff(x, y ref) ref { return b.ite(x, y, -y) }

func (b *builder) truth(e expr) ref {
	if e.sort != Bool {
		b.fail("compare it with something", "a number stands where a formula is needed")
	}
	return e.formula
}

func (b *builder) numeric(e expr) expr {
	if e.sort == Bool {
		b.fail("", "a formula stands where a number is needed")
	}
	b.spend(1 + len(e.linear))
	return e
}

func (b *builder) sum(terms ...expr) expr {
	sum := expr{sort: Int}
	for _, e := range terms {
		e = b.numeric(e)
		sum.sort, sum.constant = min(sum.sort, e.sort), b.bounded(sum.constant.Add(e.constant))
		sum.linear = append(sum.linear, e.linear...)
	}
	sum.linear = collect(sum.linear)
	for _, t := range sum.linear {
		b.bounded(t.Coefficient)
	}
	return sum
}

func (b *builder) scale(k Number, e expr) expr {
	e = b.numeric(e)
	e.linear, e.constant = e.linear.times(k), b.bounded(e.constant.Mul(k))
	for _, t := range e.linear {
		b.bounded(t.Coefficient)
	}
	return e
}

func (b *builder) negative(e expr) expr { return b.scale(Whole(-1), e) }

func (b *builder) product(x, y expr) expr {
	if len(b.numeric(x).linear) > 0 {
		x, y = y, x
	}
	if len(b.numeric(x).linear) > 0 {
		b.fail("one factor must be a constant", "a product of two variables is not linear")
	}
	y = b.scale(x.constant, y)
	y.sort = min(x.sort, y.sort)
	return y
}

func (b *builder) divisor(e expr) Number {
	if len(b.numeric(e).linear) > 0 {
		b.fail("the divisor must be a constant", "a division by a variable is not linear")
	}
	if e.constant.IsZero() {
		b.fail("", "division by zero")
	}
	return e.constant
}

func (b *builder) quotient(x, y expr) expr {
	x = b.scale(one.Div(b.divisor(y)), x)
	x.sort = Real
	return x
}

func (b *builder) compare(x expr, r Relation, y expr) ref {
	d := b.sum(x, b.negative(y))
	return b.add(gate{kind: atomGate, atom: Atom{d.linear, r, d.constant.Neg()}})
}
