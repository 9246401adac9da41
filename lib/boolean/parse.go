package boolean

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/lib/textin"
)

const (
	maxNesting   = 500
	maxExpansion = 1 << 22 // literals written while multiplying out, beyond a few for each byte of text
)

// Parse reads a formula such as "(a | !b) & c" or "rain ∧ outside → umbrella".
// From the tightest to the loosest, the operators are:
//
//	¬  !  ~  -  not
//	∧  &  &&  /\  and
//	⊕  ^  !=  xor
//	∨  |  ||  \/  or
//	→  ⇒  ->  =>       (a → b → c is a → (b → c))
//	↔  ⇔  <->  <=>  ==
//
// A name may end in indices, as p[2,1] does. The constants are true and false. A
// new line, a comma or a semicolon separates formulas that must all hold, and //
// or # starts a comment.
//
// Variables are numbered as they first appear, unless all have names like x3,
// which then is variable 3. What is not yet a conjunction of clauses is
// multiplied out, with no new variable, up to some four million literals.
// Clauses are kept as written, with their repetitions.
func Parse(text string) (Formula, error) {
	p, root, err := parse(text)
	if err != nil {
		return Formula{}, err
	}
	p.room = maxExpansion + 4*len(text)
	clauses := p.clauses(root, true)
	if p.room < 0 {
		return Formula{}, p.text.Errorf(0, "as clauses, this formula needs more than %d literals", maxExpansion).
			WithRemedy("name its parts with new variables (t <-> a & b), or use ParseXOR if it is made of ⊕")
	}
	return Formula{Vars: p.vars, Names: p.names, Clauses: clauses}, nil
}

// MustParse is [Parse] for a formula written in a program. It panics on an error.
func MustParse(text string) Formula { return must(Parse(text)) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A term is a node of the syntax tree: a name, or symNot, symAnd, symOr or
// symXor with operands. True is an empty symAnd, and false an empty symOr.
type term struct {
	token
	operands []*term
	variable Var
}

func negation(t *term) *term {
	return &term{token: token{symbol: symNot, offset: t.offset}, operands: []*term{t}}
}

type parser struct {
	text   textin.Text
	next   token
	depth  int // of recursion
	leaves []*term
	vars   int
	names  Names
	room   int // for literals; negative once it is exceeded
}

func parse(text string) (*parser, *term, error) {
	p := &parser{text: textin.FromString(text)}
	root := &term{token: token{symbol: symAnd}}
	err := p.advance()
	for err == nil && p.next.symbol != symEnd {
		if p.next.symbol == symSeparator {
			err = p.advance()
			continue
		}
		var t *term
		if t, err = p.binary(symIff); err == nil && !p.atBoundary() {
			err = p.missingOperator()
		}
		root.operands = append(root.operands, t)
	}
	if err != nil {
		return nil, nil, err
	}
	p.number()
	return p, root, nil
}

func (p *parser) advance() (err error) {
	p.next, err = nextToken(p.text, p.next)
	return err
}

func (p *parser) atBoundary() bool {
	return p.next.newLine && p.next.symbol != symClose || p.next.symbol == symSeparator || p.next.symbol == symEnd
}

func (p *parser) missingOperator() error {
	if p.next.symbol == symClose {
		return p.text.ErrorAt(p.next.offset, "this ) closes nothing")
	}
	return p.text.ErrorAt(p.next.offset, "an operator is missing before %v", p.next).WithRemedy("write | for or, & for and")
}

// binary reads operands joined by op, each made of tighter operators.
func (p *parser) binary(op symbol) (*term, error) {
	if op == symNot {
		return p.unary()
	}
	first, err := p.binary(op + 1)
	if err != nil || p.next.symbol != op {
		return first, err
	}
	t := &term{token: p.next, operands: []*term{first}}
	for p.next.symbol == op {
		if err := p.advance(); err != nil {
			return nil, err
		}
		operand, err := p.binary(op + 1)
		if err != nil {
			return nil, err
		}
		t.operands = append(t.operands, operand)
	}
	// a → b → c is ¬a ∨ ¬b ∨ c, and a ↔ b ↔ c is ¬a ⊕ ¬b ⊕ c.
	if op == symImplies || op == symIff {
		for i := range len(t.operands) - 1 {
			t.operands[i] = negation(t.operands[i])
		}
		if t.symbol = symOr; op == symIff {
			t.symbol = symXor
		}
	}
	return t, nil
}

func (p *parser) unary() (*term, error) {
	t := &term{token: p.next}
	if t.symbol < symNot || t.symbol > symOpen {
		return nil, p.text.ErrorAt(t.offset, "expected a variable, found %v", t.token)
	}
	if p.depth++; p.depth > maxNesting {
		return nil, p.text.ErrorAt(t.offset, "the formula is nested more than %d deep", maxNesting)
	}
	defer func() { p.depth-- }()
	if err := p.advance(); err != nil {
		return nil, err
	}
	switch t.symbol {
	case symNot:
		operand, err := p.unary()
		t.operands = []*term{operand}
		return t, err
	case symOpen:
		return p.parenthesised(t.offset)
	case symTrue:
		t.symbol = symAnd
	case symFalse:
		t.symbol = symOr
	default:
		p.leaves = append(p.leaves, t)
	}
	return t, nil
}

func (p *parser) parenthesised(opening int) (*term, error) {
	t, err := p.binary(symIff)
	switch {
	case err != nil:
		return nil, err
	case p.next.symbol == symClose:
		return t, p.advance()
	case p.next.text != "," && p.atBoundary():
		return nil, p.text.ErrorAt(opening, "this ( is not closed")
	}
	return nil, p.missingOperator()
}

// number gives each name its variable.
func (p *parser) number() {
	const highestIndex = 100_000
	indexed := true
	for _, leaf := range p.leaves {
		n, _ := strconv.Atoi(strings.TrimPrefix(leaf.text, "x"))
		indexed = indexed && 1 <= n && n <= highestIndex && leaf.text == Names(nil).Name(Var(n))
		leaf.variable, p.vars = Var(n), max(p.vars, n)
	}
	if indexed {
		return
	}
	known := map[string]Var{}
	for _, leaf := range p.leaves {
		if known[leaf.text] == 0 {
			p.names = append(p.names, leaf.text)
			known[leaf.text] = Var(len(p.names))
		}
		leaf.variable = known[leaf.text]
	}
	p.vars = len(p.names)
}

// clauses returns clauses that hold exactly when t has the given value.
func (p *parser) clauses(t *term, value bool) []Clause {
	if p.room--; p.room < 0 {
		return nil
	}
	var result []Clause
	switch {
	case t.symbol == symName:
		return []Clause{{t.variable.Lit(value)}}
	case t.symbol == symNot:
		return p.clauses(t.operands[0], !value)
	case t.symbol == symXor:
		return p.parity(t.operands, value)
	case (t.symbol == symAnd) == value: // all operands have the value
		for _, operand := range t.operands {
			result = append(result, p.clauses(operand, value)...)
		}
	default: // one of them has
		result = []Clause{{}}
		for _, operand := range t.operands {
			result = p.either(result, p.clauses(operand, value))
		}
	}
	return result
}

// parity returns clauses that say whether an odd number of operands is true.
func (p *parser) parity(operands []*term, odd bool) []Clause {
	if len(operands) == 1 || p.room < 0 {
		return p.clauses(operands[0], odd)
	}
	left, right := operands[:len(operands)/2], operands[len(operands)/2:]
	return slices.Concat(
		p.either(p.parity(left, true), p.parity(right, odd)),
		p.either(p.parity(left, false), p.parity(right, !odd)))
}

// either distributes ∨ over two conjunctions. It uses up the first.
func (p *parser) either(left, right []Clause) []Clause {
	var result []Clause
	for _, c := range left {
		for i, d := range right {
			start := c
			if i < len(right)-1 {
				start = slices.Clone(c)
				p.room -= len(c)
			}
			if p.room -= max(len(d), 1); p.room < 0 {
				return nil
			}
			result = append(result, append(start, d...))
		}
	}
	return result
}
