package mathprog

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cahier-go/cahier/lib/textin"
)

// A place is where something stands in the input.
type place struct {
	source *textin.Text
	offset int
}

func (at place) fail(format string, args ...any) {
	panic(fault{at.source.ErrorAt(at.offset, format, args...)})
}

func (at place) failWith(remedy, format string, args ...any) {
	panic(fault{at.source.ErrorAt(at.offset, format, args...).WithRemedy("%s", remedy)})
}

type tokenKind int

const (
	endToken  tokenKind = iota
	nameToken           // in a data section, any symbol without quotes
	numberToken
	stringToken
	signToken // an operator or a punctuation mark
)

type token struct {
	place
	kind   tokenKind
	text   string // of a string, without its quotes
	number float64
	end    int
}

func (t token) is(texts ...string) bool {
	for _, text := range texts {
		if t.text == text && t.kind != stringToken {
			return true
		}
	}
	return false
}

func (t token) String() string {
	if t.kind == endToken {
		return "the end of the text"
	}
	return textin.Quote(t.source.Body[t.offset:t.end])
}

func (t token) reserved() bool {
	return t.is("and", "by", "cross", "diff", "div", "else", "if", "in", "Infinity", "inter", "less", "mod", "not", "or", "symdiff", "then", "union", "within")
}

// A scanner stands on one token, and can look further.
type scanner struct {
	token
	inData   bool
	previous token
	count    int // tokens passed
}

func newScanner(source *textin.Text, inData bool) scanner {
	s := scanner{inData: inData}
	s.token = s.after(token{place: place{source: source}})
	return s
}

// next returns the current token and moves on.
func (s *scanner) next() token {
	s.previous, s.token = s.token, s.after(s.token)
	if s.count++; s.count > maxTokens && !s.inData {
		s.failWith("put its numbers in a data section", "the model has more than the limit of %d words and signs", maxTokens)
	}
	return s.previous
}

func (s *scanner) peek() token { return s.after(s.token) }

func (s *scanner) accept(texts ...string) bool {
	found := s.is(texts...)
	if found {
		s.next()
	}
	return found
}

func (s *scanner) expect(text string) {
	if s.accept(text) {
		return
	}
	if gap := s.source.Body[s.previous.end:s.offset]; text == ";" && (strings.Contains(gap, "\n") || s.kind == endToken) {
		place{s.source, s.previous.end}.failWith("end the statement with a semicolon", "expected \";\" before %v", s.token)
	}
	s.expected(strconv.Quote(text))
}

func (s *scanner) expected(what string) { s.fail("expected %s, but found %v", what, s.token) }

func (s *scanner) skipBlanks(at place) place {
	for body := at.source.Body; at.offset < len(body); {
		rest := body[at.offset:]
		c, size := utf8.DecodeRuneInString(rest)
		switch {
		case c == '#':
			line, _, _ := strings.Cut(rest, "\n")
			size = len(line)
		case strings.HasPrefix(rest, "/*"):
			if size = strings.Index(rest[2:], "*/") + 4; size < 4 {
				at.failWith("close it with */", "this comment never ends")
			}
		case !unicode.IsSpace(c):
			return at
		}
		at.offset += size
	}
	return at
}

func inName(c rune) bool   { return c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c) }
func inSymbol(c rune) bool { return inName(c) || c == '+' || c == '-' || c == '.' }
func isDigit(c rune) bool  { return '0' <= c && c <= '9' }

func span(s string, belongs func(rune) bool) int {
	return len(s) - len(strings.TrimLeftFunc(s, belongs))
}

func (s *scanner) after(previous token) token {
	t := token{place: s.skipBlanks(place{previous.source, previous.end})}
	rest := t.source.Body[t.offset:]
	c, size := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
	case c == '\'' || c == '"':
		return scanString(t, rest)
	case s.inData && inSymbol(c):
		t.kind, size = nameToken, span(rest, inSymbol)
		if v, ok := parseNumber(rest[:size]); ok {
			t.kind, t.number = numberToken, v
		}
	case isDigit(c) || c == '.' && span(rest[1:], isDigit) > 0:
		t.kind, size = numberToken, numberLength(rest)
		t.number, _ = parseNumber(rest[:size])
		if word := span(rest[size:], inName); word > 0 {
			t.failWith("write a product with *, as in 3 * x", "%s is neither a number nor a name", textin.Quote(rest[:size+word]))
		}
	case strings.HasPrefix(rest, "s.t."):
		t.kind, size = nameToken, len("s.t.")
	case inName(c):
		t.kind, size = nameToken, span(rest, inName)
	default:
		t.kind, size = signToken, signLength(t.place, rest)
	}
	if math.IsInf(t.number, 0) {
		t.fail("the number %s is too large", textin.Quote(rest[:size]))
	}
	t.text, t.end = rest[:size], t.offset+size
	return t
}

func signLength(at place, rest string) int {
	for _, sign := range [...]string{":=", "..", "<=", ">=", "<>", "!=", "==", "**", "&&", "||", ">>"} {
		if strings.HasPrefix(rest, sign) {
			return 2
		}
	}
	switch c, _ := utf8.DecodeRuneInString(rest); {
	case strings.ContainsRune("‘’“”„«»", c):
		at.fail("%s does not open a string", textin.Quote(string(c)))
	case strings.ContainsRune("≤≥≠×·", c):
		at.failWith("write <=, >=, <> and * in plain characters", "%q is not an operator of MathProg", c)
	case !strings.ContainsRune("+-*/^&<>=!.,:;()[]{}~", c):
		at.fail("the character %q has no meaning in MathProg", c)
	}
	return 1
}

// scanString reads a quoted string, in which a quote is written twice.
func scanString(t token, rest string) token {
	quote := rest[:1]
	for i := 1; i < len(rest) && rest[i] != '\n'; i++ {
		if rest[i] != quote[0] {
			continue
		}
		if i++; i == len(rest) || rest[i] != quote[0] {
			t.kind, t.text, t.end = stringToken, strings.ReplaceAll(rest[1:i-1], quote+quote, quote), t.offset+i
			return t
		}
	}
	t.failWith("close it with "+quote, "this string does not end on its line")
	return t
}

// numberLength measures an unsigned number. In "1..n" the dots are not part of it.
func numberLength(s string) int {
	end := span(s, isDigit)
	if strings.HasPrefix(s[end:], ".") && !strings.HasPrefix(s[end:], "..") {
		end += 1 + span(s[end+1:], isDigit)
	}
	if end+1 < len(s) && (s[end] == 'e' || s[end] == 'E') {
		exponent := end + 1
		if s[exponent] == '+' || s[exponent] == '-' {
			exponent++
		}
		if digits := span(s[exponent:], isDigit); digits > 0 {
			end = exponent + digits
		}
	}
	return end
}

// parseNumber accepts decimal numbers only, where strconv also takes "inf" and hexadecimal.
func parseNumber(s string) (float64, bool) {
	unsigned := strings.TrimLeft(s, "+-")
	if unsigned == "" || numberLength(unsigned) != len(unsigned) {
		return 0, false
	}
	v, err := strconv.ParseFloat(s, 64)
	return v, err == nil || math.IsInf(v, 0)
}
