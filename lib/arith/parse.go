package arith

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cahier-go/cahier/lib/textin"
)

// Parse reads a problem in the notation of the course:
//
//	int x, y                  # a name that is not declared int or bool is real
//	1 <= 3x - 2y < 7/2
//	x >= 2 or not (y = 0 -> z != 0.5)
//
// Formulas on different lines, or parted by commas or semicolons, must all hold.
// From the tightest, the connectives are not, and, or, -> and <->; they may also
// be written ¬ ∧ ∨ → ↔, or ! && || as in Go. An error is a [*textin.Error].
func Parse(text string) (*Problem, error) {
	return build(textin.FromString(text), func(b *builder) {
		p := &parser{builder: b, names: map[string]expr{}}
		for p.advance(); p.token != endOfText; {
			p.statement()
		}
		b.source = strings.TrimSpace(b.text.Body)
	})
}

// MustParse is [Parse] for a text that is known to be right. It panics if not.
func MustParse(text string) *Problem {
	p, err := Parse(text)
	if err != nil {
		panic(err)
	}
	return p
}

const endOfText = ""

// spellings gives each symbol its usual form. A longer one comes before its prefixes.
var spellings = [...][2]string{
	{"<->", "<->"}, {"<=>", "<->"}, {"↔", "<->"}, {"⇔", "<->"}, {"->", "->"}, {"=>", "->"}, {"→", "->"}, {"⇒", "->"},
	{"<=", "≤"}, {"≤", "≤"}, {">=", "≥"}, {"≥", "≥"}, {"!=", "≠"}, {"≠", "≠"}, {"==", "="}, {"=", "="}, {"<", "<"}, {">", ">"},
	{"&&", "and"}, {"&", "and"}, {"∧", "and"}, {"||", "or"}, {"|", "or"}, {"∨", "or"}, {"!", "not"}, {"¬", "not"},
	{"+", "+"}, {"-", "-"}, {"−", "-"}, {"*", "*"}, {"·", "*"}, {"×", "*"}, {"/", "/"},
	{"(", "("}, {")", ")"}, {",", ","}, {";", ";"}, {"\n", "\n"},
}

type parser struct {
	*builder
	names map[string]expr
	token string // the next one; builder.at is where it starts
	next  int    // where it ends
	open  int    // parentheses, within which a line's end means nothing
}

func startsName(r rune) bool { return unicode.IsLetter(r) || r == '_' }

func isDigit(r rune) bool { return '0' <= r && r <= '9' || r == '.' }

func (p *parser) advance() {
	for {
		rest := strings.TrimLeftFunc(p.text.Body[p.next:], func(r rune) bool { return unicode.IsSpace(r) && (r != '\n' || p.open > 0) })
		p.at = len(p.text.Body) - len(rest)
		if !strings.HasPrefix(rest, "#") && !strings.HasPrefix(rest, "//") {
			token, length := p.scan(rest)
			p.token, p.next = token, p.at+length
			return
		}
		comment, _, _ := strings.Cut(rest, "\n")
		p.next = p.at + len(comment)
	}
}

func (p *parser) scan(rest string) (token string, length int) {
	first, _ := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
	case isDigit(first):
		length = len(rest) - len(strings.TrimLeftFunc(rest, isDigit))
	case startsName(first):
		length = len(rest) - len(strings.TrimLeftFunc(rest, func(r rune) bool { return startsName(r) || unicode.IsNumber(r) }))
	default:
		for _, s := range spellings {
			if strings.HasPrefix(rest, s[0]) {
				return s[1], len(s[0])
			}
		}
		p.fail("", "unexpected character %s", textin.Quote(string(first)))
	}
	return rest[:length], length
}

// operator consumes the token if it is op. The formula may go on on the next line.
func (p *parser) operator(op string) bool {
	if p.token != op {
		return false
	}
	p.advance()
	for p.token == "\n" {
		p.advance()
	}
	return true
}

func (p *parser) isName() bool {
	first, _ := utf8.DecodeRuneInString(p.token)
	return startsName(first) && !slices.Contains([]string{"and", "or", "not", "int", "real", "bool", "true", "false"}, p.token)
}

func (p *parser) unexpected(wanted string) {
	if p.token == endOfText || p.token == "\n" {
		p.fail("", "the line ends where %s is needed", wanted)
	}
	p.fail("", "found %s where %s is needed", textin.Quote(p.text.Body[p.at:p.next]), wanted)
}

func (p *parser) statement() {
	separators := []string{"\n", ";", ",", endOfText}
	if sort := slices.Index([]string{"real", "int", "bool"}, p.token); sort >= 0 {
		for p.advance(); ; {
			p.declaration(Sort(sort))
			if !p.operator(",") {
				break
			}
		}
	} else if !slices.Contains(separators, p.token) {
		e := p.connected(0)
		if slices.Contains(separators, p.token) {
			p.asserted = append(p.asserted, p.truth(e))
		}
	}
	if !slices.Contains(separators, p.token) {
		p.unexpected("an operator or a new line")
	}
	p.advance()
}

func (p *parser) declaration(sort Sort) {
	if !p.isName() {
		p.unexpected("a variable's name")
	}
	if _, known := p.names[p.token]; known {
		p.fail("declare each variable once, before its first use", "%s is already a variable", p.token)
	}
	p.names[p.token] = p.declare(Variable{Name: p.token, Sort: sort})
	p.advance()
}

// connected reads operands joined by the connective of a level, loosest first.
func (p *parser) connected(level int) expr {
	connectives := [...]string{"<->", "->", "or", "and"}
	if level == len(connectives) {
		return p.negation()
	}
	first := p.connected(level + 1)
	if p.token != connectives[level] {
		return first
	}
	operands := []ref{p.truth(first)}
	for p.operator(connectives[level]) {
		operands = append(operands, p.truth(p.connected(level+1)))
	}
	switch last := len(operands) - 1; connectives[level] {
	case "and":
		return formula(p.and(operands...))
	case "or":
		return formula(p.or(operands...))
	case "->": // a → b → c is a → (b → c)
		return formula(p.or(-p.and(operands[:last]...), operands[last]))
	}
	for _, r := range operands[1:] {
		operands[0] = p.iff(operands[0], r)
	}
	return formula(operands[0])
}

func (p *parser) negation() expr {
	sign, negated := ref(1), false
	for p.operator("not") {
		sign, negated = -sign, true
	}
	e := p.comparison()
	if negated {
		return formula(sign * p.truth(e))
	}
	return e
}

// comparison reads a sum, or a chain such as 1 ≤ x < 3.
func (p *parser) comparison() expr {
	left := p.terms()
	var links []ref
	for {
		i := slices.Index([]string{"<", "≤", "=", "≥", ">", "≠"}, p.token)
		if i < 0 {
			break
		}
		p.operator(p.token)
		right := p.terms()
		if r := Less + Relation(i); r > Greater {
			links = append(links, -p.compare(left, Equal, right))
		} else if len(links) == 0 && len(left.linear) == 0 { // 1 ≤ x reads better as x ≥ 1
			links = append(links, p.compare(right, -r, left))
		} else {
			links = append(links, p.compare(left, r, right))
		}
		left = right
	}
	if links == nil {
		return left
	}
	return formula(p.and(links...))
}

func (p *parser) terms() expr {
	terms := []expr{p.factors()}
	for p.token == "+" || p.token == "-" {
		terms = append(terms, p.factors()) // which takes the sign as its own
	}
	if len(terms) == 1 {
		return terms[0]
	}
	return p.sum(terms...)
}

func (p *parser) factors() expr {
	e := p.signed()
	for {
		switch {
		case p.operator("/"):
			e = p.quotient(e, p.signed())
		case p.operator("*") || e.sort != Bool && len(e.linear) == 0 && (p.isName() || p.token == "("):
			e = p.product(e, p.signed())
		default:
			return e
		}
	}
}

func (p *parser) signed() expr {
	sign, signed := one, false
	for ; p.token == "+" || p.token == "-"; p.operator(p.token) {
		if signed = true; p.token == "-" {
			sign = sign.Neg()
		}
	}
	if signed {
		return p.scale(sign, p.primary())
	}
	return p.primary()
}

func (p *parser) primary() (e expr) {
	switch n, isNumber := p.number(p.token); {
	case isNumber:
		e.constant = n
	case p.token == "true":
		e = formula(always)
	case p.token == "false":
		e = formula(-always)
	case p.isName():
		if _, known := p.names[p.token]; !known {
			p.names[p.token] = p.declare(Variable{Name: p.token})
		}
		e = p.names[p.token]
	case p.token == "(":
		const weight = 20 // this parser goes a dozen calls deep for each parenthesis
		if p.open++; p.open > maxDepth/weight {
			p.fail("", "parentheses are nested more than %d deep", maxDepth/weight)
		}
		p.advance()
		e = p.connected(0)
		if p.open--; p.token != ")" {
			p.unexpected(`")"`)
		}
	default:
		p.unexpected("a number, a variable or a parenthesis")
	}
	p.advance()
	return e
}
