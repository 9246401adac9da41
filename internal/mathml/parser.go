package mathml

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A macro stands for tokens, among which "#1" is its first argument.
type macro struct {
	arguments int
	body      []token
}

// A parser descends through a formula. It reports a fault by panicking with an
// *Error, which Converter.parse recovers.
type parser struct {
	pending []token // in reverse: the next is last
	macros  map[string]macro
	line    int
	depth   int
	budget  int // tokens that may still be pushed
}

func (p *parser) fail(format string, args ...any) {
	panic(&Error{p.line, fmt.Sprintf(format, args...)})
}

func (p *parser) push(tokens []token) {
	if p.budget -= len(tokens) + 1; p.budget < 0 {
		p.fail("the formula is too long, or one of its macros never ends")
	}
	for _, t := range slices.Backward(tokens) {
		p.pending = append(p.pending, t)
	}
}

// peekRaw returns the next token, or "" at the end.
func (p *parser) peekRaw() string {
	if len(p.pending) == 0 {
		return ""
	}
	return p.pending[len(p.pending)-1].text
}

func (p *parser) nextRaw() string {
	text := p.peekRaw()
	if text != "" {
		p.line = p.pending[len(p.pending)-1].line
		p.pending = p.pending[:len(p.pending)-1]
	}
	return text
}

func (p *parser) skipSpaces() {
	for p.peekRaw() == " " {
		p.nextRaw()
	}
}

// peek is like peekRaw, after skipping spaces and expanding macros.
func (p *parser) peek() string {
	for {
		p.skipSpaces()
		if !p.expand() {
			return p.peekRaw()
		}
	}
}

func (p *parser) next() string {
	p.peek()
	return p.nextRaw()
}

func (p *parser) accept(text string) bool {
	return p.peek() == text && p.nextRaw() == text
}

// expand replaces the next token if it is a macro.
func (p *parser) expand() bool {
	m, ok := p.macros[p.peekRaw()]
	if !ok {
		if m, ok = shorthands()[p.peekRaw()]; !ok {
			return false
		}
	}
	name := p.nextRaw()
	arguments := make([][]token, m.arguments)
	for i := range arguments {
		arguments[i] = p.rawArgument(name)
	}
	var body []token
	for i := 0; i < len(m.body) && len(body) <= p.budget; i++ {
		if m.body[i].text == "#" && i+1 < len(m.body) {
			if n, err := strconv.Atoi(m.body[i+1].text); err == nil && n >= 1 && n <= len(arguments) {
				body = append(body, arguments[n-1]...)
				i++
				continue
			}
		}
		body = append(body, token{m.body[i].text, p.line})
	}
	p.push(body)
	return true
}

// rawArgument returns the tokens of a group, or else one token.
func (p *parser) rawArgument(command string) []token {
	p.skipSpaces()
	switch first := p.nextRaw(); first {
	case "", "}":
		p.fail("%s lacks an argument", command)
	case "{":
		return p.rawUntil("}")
	default:
		return []token{{first, p.line}}
	}
	return nil
}

func (p *parser) rawUntil(end string) (tokens []token) {
	for open := 0; ; {
		switch text := p.nextRaw(); {
		case text == "":
			p.fail("a %s is missing", end)
		case text == end && open == 0:
			return tokens
		default:
			switch text {
			case "{":
				open++
			case "}":
				open--
			}
			tokens = append(tokens, token{text, p.line})
		}
	}
}

func joinTokens(tokens []token) string {
	var b strings.Builder
	for _, t := range tokens {
		b.WriteString(t.text)
	}
	return strings.TrimSpace(b.String())
}

// word returns an argument that is a name or a measure.
func (p *parser) word(command string) string { return joinTokens(p.rawArgument(command)) }

// optional returns the tokens between square brackets, if they come next.
func (p *parser) optional() []token {
	if p.skipSpaces(); p.peekRaw() != "[" {
		return nil
	}
	p.nextRaw()
	return p.rawUntil("]")
}

// typeset converts tokens that were set aside.
func (p *parser) typeset(tokens []token, s style) string {
	p.push(slices.Concat([]token{{"{", p.line}}, tokens, []token{{"}", p.line}}))
	return p.argument("", s)
}

func endsList(text string) bool {
	switch text {
	case "", "}", "&", `\\`, `\right`, `\middle`, `\end`:
		return true
	}
	return false
}

func (p *parser) descend() (ascend func()) {
	if p.depth++; p.depth > maxDepth {
		p.fail("the formula is nested more than %d deep", maxDepth)
	}
	return func() { p.depth-- }
}

// list reads atoms up to the end of the group, cell or formula.
func (p *parser) list(s style) (atoms []atom) {
	defer p.descend()()
	for !endsList(p.peek()) {
		switch text := p.peek(); text {
		case `\over`, `\choose`, `\atop`:
			p.next()
			return []atom{fraction(text, row(atoms, s), row(p.list(s), s), "")}
		case `\newcommand`, `\renewcommand`, `\providecommand`, `\def`, `\DeclareMathOperator`:
			p.define(p.next())
		case `\label`:
			p.word(p.next())
		default:
			if a, ok := alphabetSwitches[text]; ok {
				p.next()
				s.alphabet = a
			} else if attributes, inside, ok := p.declaration(s); ok {
				return append(atoms, restyled(p.list(inside), attributes)...)
			} else {
				atoms = append(atoms, p.scripted(s))
			}
		}
	}
	return atoms
}

// restyled sets attributes on each atom, so that each keeps its class.
func restyled(atoms []atom, attributes string) []atom {
	for i := range atoms {
		atoms[i].xml = element("mstyle", attributes, atoms[i].xml)
	}
	return atoms
}

// declaration reads a command that changes the rest of its group.
func (p *parser) declaration(s style) (attributes string, inside style, ok bool) {
	command := p.peek()
	level := slices.Index([]string{`\displaystyle`, `\textstyle`, `\scriptstyle`, `\scriptscriptstyle`}, command)
	switch {
	case level >= 0:
		p.next()
		s.display, s.script = level == 0, level > 1
		return fmt.Sprintf(` displaystyle="%t" scriptlevel="%d"`, s.display, max(level-1, 0)), s, true
	case command == `\color`:
		return ` mathcolor="` + p.colour(p.next()) + `"`, s, true
	case fontSizes[command] > 0:
		return fmt.Sprintf(` mathsize="%gem"`, fontSizes[p.next()]), s, true
	}
	return "", s, false
}

func (p *parser) colour(command string) string {
	name := p.word(command)
	if name == "" || strings.IndexFunc(strings.TrimPrefix(name, "#"), func(r rune) bool { return r > 'z' || !unicode.IsLetter(r) && !unicode.IsDigit(r) }) >= 0 {
		p.fail("%q is not a colour; write a name, or #rrggbb", name)
	}
	return name
}

func (p *parser) define(command string) {
	p.skipSpaces()
	star := ""
	if p.peekRaw() == "*" {
		star = p.nextRaw()
	}
	name, m := p.word(command), macro{}
	if len(name) < 2 || name[0] != '\\' {
		p.fail("%s must be followed by the name of a command", command)
	}
	for command == `\def` && p.peekRaw() == "#" && m.arguments < 9 {
		p.nextRaw()
		p.nextRaw()
		m.arguments++
	}
	if count := joinTokens(p.optional()); isDigit(count) {
		m.arguments = int(count[0] - '0')
	} else if count != "" {
		p.fail("%s takes from 0 to 9 arguments, not %s", name, count)
	}
	m.body = p.rawArgument(command)
	if command == `\DeclareMathOperator` {
		m.body = slices.Concat(tokenise(`\operatorname`+star+"{"), m.body, tokenise("}"))
	}
	p.macros[name] = m
}

// scripted reads an atom with its subscript, superscript and primes.
func (p *parser) scripted(s style) atom {
	a := atom{xml: "<mrow></mrow>"}
	if next := p.peek(); next != "_" && next != "^" && next != "'" {
		a = p.nucleus(s, true)
	}
	var below, above, primes string
	for {
		switch mark := p.peek(); {
		case mark == `\limits` || mark == `\nolimits`:
			a.limits = p.next() == `\limits`
		case mark == "'" && above == "":
			p.next()
			primes += "′"
		case mark == "_" && below == "":
			below = p.argument(p.next(), s.scripted())
		case mark == "^" && above == "":
			above = p.argument(p.next(), s.scripted())
		case mark == "_" || mark == "^" || mark == "'":
			p.next()
			p.fail("a second %s on one symbol; group with braces", mark)
		default:
			if primes != "" {
				above = element("mrow", "", mo(primes, ` class="prime"`), above)
			}
			return attach(a, below, above)
		}
	}
}

func attach(a atom, below, above string) atom {
	names := [...]string{"msub", "msup", "msubsup"}
	if a.limits {
		names = [...]string{"munder", "mover", "munderover"}
	}
	// Browsers place scripts from the ink of their base. TeX does not, for one character.
	letter := strings.TrimSuffix(strings.TrimPrefix(a.xml, "<mi>"), "</mi>")
	switch {
	case a.limits || below == "" && above == "":
	case below != "" && strings.Contains("fgjpqyQβγζημξρφϕχψ", letter):
		a.xml = element("mpadded", ` depth="0"`, a.xml)
	case slices.ContainsFunc([]string{")", "]", "}", "|", "‖"}, func(closer string) bool { return a.xml == mo(closer, rigid) }):
		a.xml = element("mpadded", ` height="0.65em" depth="0.08em"`, a.xml)
	}
	switch {
	case below != "" && above != "":
		a.xml = element(names[2], "", a.xml, below, above)
	case below != "":
		a.xml = element(names[0], "", a.xml, below)
	case above != "":
		a.xml = element(names[1], "", a.xml, above)
	}
	return a
}

// argument reads a group or a single symbol.
func (p *parser) argument(command string, s style) string { return p.argumentAtom(command, s).xml }

// argumentAtom is like argument. A group of one atom keeps that atom's class.
func (p *parser) argumentAtom(command string, s style) atom {
	if next := p.peek(); endsList(next) || next == "_" || next == "^" {
		p.fail("%s lacks an argument", command)
	}
	if !p.accept("{") {
		return p.nucleus(s, false)
	}
	atoms := p.list(s)
	if end := p.next(); end == "" {
		p.fail("a } is missing")
	} else if end != "}" {
		p.fail("%s stands where a } is expected", end)
	}
	if len(atoms) == 1 {
		return atoms[0]
	}
	return atom{xml: row(atoms, s)}
}

// nucleus reads what scripts attach to. Unless greedy, a number is one digit.
func (p *parser) nucleus(s style, greedy bool) atom {
	defer p.descend()()
	if p.peek() == "{" {
		return atom{xml: element("mrow", "", p.argument("", s))}
	}
	text := p.next()
	if sym, ok := symbols()[text]; ok {
		if text == `\dots` && p.nextIsOperator() {
			sym.text = "⋯"
		}
		return sym.atom(s)
	}
	switch r := []rune(text + " ")[0]; {
	case r == '\\':
		return p.command(text, s)
	case isDigit(text):
		for greedy && (isDigit(p.peekRaw()) || p.peekRaw() == "." && len(p.pending) > 1 && isDigit(p.pending[len(p.pending)-2].text)) {
			text += p.nextRaw()
		}
		return atom{xml: element("mn", "", s.alphabet.spell(text))}
	case unicode.IsLetter(r):
		for greedy && s.alphabet != usual && len(p.peekRaw()) == 1 && isLetter(p.peekRaw()[0]) {
			text += p.nextRaw()
		}
		return atom{xml: identifier(text, s.alphabet)}
	case text == "#" || text == "$":
		p.fail(`write \%s for the sign %[1]s`, text)
	}
	return atom{xml: mo(text, rigid)}
}

func (p *parser) nextIsOperator() bool {
	class := symbols()[p.peek()].class
	return class == binary || class == relation
}

func (sym symbol) atom(s style) atom {
	a := atom{class: sym.class, limits: s.display && (sym.kind == large || sym.kind == limitLike)}
	switch sym.kind {
	case letter:
		a.xml = identifier(sym.text, s.alphabet)
	case large, integral:
		a.xml = mo(sym.text, ` movablelimits="false"`)
	case function, limitLike:
		a.xml = identifier(sym.text, upright)
	default:
		a.xml = mo(sym.text, rigid)
	}
	if sym.text == "′" {
		a.xml = mo(sym.text, ` class="prime"`)
	}
	return a
}
