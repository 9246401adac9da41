package boolean

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cahier-go/cahier/lib/textin"
)

type symbol int

// The binary operators come first, from the loosest to the tightest.
const (
	symIff symbol = iota
	symImplies
	symOr
	symXor
	symAnd
	symNot
	symName
	symTrue
	symFalse
	symOpen
	symClose
	symSeparator // ";" or ","
	symEnd
)

// A spelling comes before any other that it starts with.
var spellings = [...]struct {
	text   string
	symbol symbol
}{
	{"<->", symIff}, {"<=>", symIff}, {"==", symIff}, {"↔", symIff}, {"⇔", symIff}, {"⟺", symIff},
	{"->", symImplies}, {"=>", symImplies}, {"→", symImplies}, {"⇒", symImplies}, {"⟹", symImplies},
	{"||", symOr}, {"|", symOr}, {`\/`, symOr}, {"∨", symOr}, {"or", symOr},
	{"^", symXor}, {"!=", symXor}, {"⊕", symXor}, {"xor", symXor},
	{"&&", symAnd}, {"&", symAnd}, {`/\`, symAnd}, {"∧", symAnd}, {"and", symAnd},
	{"!", symNot}, {"~", symNot}, {"-", symNot}, {"−", symNot}, {"¬", symNot}, {"not", symNot},
	{"⊤", symTrue}, {"true", symTrue}, {"⊥", symFalse}, {"false", symFalse},
	{"(", symOpen}, {")", symClose}, {";", symSeparator}, {",", symSeparator},
}

type token struct {
	symbol  symbol
	text    string
	offset  int
	newLine bool // it is the first of its line
}

func (t token) String() string {
	if t.symbol == symEnd {
		return "the end of the formula"
	}
	return textin.Quote(t.text)
}

func inName(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.Is(unicode.Mn, r) && r != '\u0304' && r != '\u0305' || r == '_' || r == '\''
}

// indices returns the "[1,2]" with which text starts, if it does.
func indices(text string) string {
	inside, opened := strings.CutPrefix(text, "[")
	if !opened {
		return ""
	}
	rest, closed := strings.CutPrefix(strings.TrimLeftFunc(inside, func(r rune) bool { return inName(r) || r == ',' }), "]")
	if !closed {
		return ""
	}
	return strings.TrimSuffix(text, rest)
}

// nextToken returns the token that follows previous.
func nextToken(text textin.Text, previous token) (token, error) {
	end := previous.offset + len(previous.text)
	rest := strings.TrimLeftFunc(text.Body[end:], unicode.IsSpace)
	for strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "#") {
		_, rest, _ = strings.Cut(rest, "\n")
		rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
	}
	if rest == "" {
		return token{symbol: symEnd, offset: end}, nil
	}
	t := token{symbol: symName, offset: len(text.Body) - len(rest)}
	t.newLine = strings.Contains(text.Body[end:t.offset], "\n")
	t.text = strings.TrimSuffix(rest, strings.TrimLeftFunc(rest, inName))
	for _, s := range spellings {
		if strings.EqualFold(t.text, s.text) || t.text == "" && strings.HasPrefix(rest, s.text) {
			t.symbol, t.text = s.symbol, rest[:max(len(t.text), len(s.text))]
			return t, nil
		}
	}
	switch first, _ := utf8.DecodeRuneInString(rest); {
	case t.text == "":
		return t, text.ErrorAt(t.offset, "%s has no meaning in a formula", textin.Quote(string(first))).
			WithRemedy("the operators are ! & ^ | -> <-> or ¬ ∧ ⊕ ∨ → ↔")
	case unicode.IsLetter(first) || first == '_':
		t.text += indices(rest[len(t.text):])
	default:
		return t, text.ErrorAt(t.offset, "%v is not a name", t).
			WithRemedy("start a name with a letter, as in x1; the constants are true and false")
	}
	return t, nil
}
