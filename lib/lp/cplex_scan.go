package lp

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type lpKind int

const (
	lpEnd lpKind = iota
	lpName
	lpNumber
	lpSign
	lpRelation
	lpColon
	lpOther
)

type lpToken struct {
	kind       lpKind
	text       string
	value      float64 // of a number or a sign
	start, end int
	startsLine bool
}

// lpSymbols may stand in a name, besides letters and digits.
const lpSymbols = "!\"#$%&()/,.;?@_`'{}|~"

func inLPName(c rune) bool {
	return unicode.IsLetter(c) || unicode.IsDigit(c) || strings.ContainsRune(lpSymbols, c)
}

// scanLP returns the first token of text at or after an offset.
func scanLP(text string, at int) lpToken {
	t := lpToken{startsLine: at == 0}
	for at < len(text) {
		c, size := utf8.DecodeRuneInString(text[at:])
		if c == '\\' {
			if size = strings.IndexByte(text[at:], '\n'); size < 0 {
				size = len(text) - at
			}
		} else if !unicode.IsSpace(c) {
			break
		}
		t.startsLine = t.startsLine || c == '\n'
		at += size
	}
	rest := text[at:]
	c, size := utf8.DecodeRuneInString(rest)
	switch digits := numberLength(rest); {
	case rest == "":
	case digits > 0:
		t.kind, size = lpNumber, digits
		t.value, _ = strconv.ParseFloat(rest[:size], 64) // out of range gives ±Inf
	case c == '+':
		t.kind, t.value = lpSign, 1
	case c == '-':
		t.kind, t.value = lpSign, -1
	case c == ':':
		t.kind = lpColon
	case c == '<' || c == '>' || c == '=':
		if t.kind = lpRelation; len(rest) > 1 && (rest[1] == '=' || c == '=' && (rest[1] == '<' || rest[1] == '>')) {
			size = 2
		}
	case inLPName(c):
		// Brackets are not in the format, but several solvers write x[1].
		t.kind, size = lpName, strings.IndexFunc(rest, func(c rune) bool { return !inLPName(c) && c != '[' && c != ']' })
		if size < 0 {
			size = len(rest)
		}
	default:
		t.kind = lpOther
	}
	t.text, t.start, t.end = rest[:size], at, at+size
	return t
}

// numberLength returns the length of the unsigned number that s begins with.
func numberLength(s string) int {
	digits := func(from int) int {
		for from < len(s) && '0' <= s[from] && s[from] <= '9' {
			from++
		}
		return from
	}
	end := digits(0)
	if end < len(s) && s[end] == '.' && (end > 0 || digits(1) > 1) {
		end = digits(end + 1)
	}
	if end > 0 && end+1 < len(s) && (s[end] == 'e' || s[end] == 'E') {
		exponent := end + 1
		if s[exponent] == '+' || s[exponent] == '-' {
			exponent++
		}
		if after := digits(exponent); after > exponent {
			end = after
		}
	}
	return end
}

func (t lpToken) relation() Relation {
	switch {
	case strings.Contains(t.text, "<"):
		return AtMost
	case strings.Contains(t.text, ">"):
		return AtLeast
	}
	return Equal
}

func (t lpToken) infinite() bool {
	return t.kind == lpName && (strings.EqualFold(t.text, "inf") || strings.EqualFold(t.text, "infinity"))
}

// lpSection returns the section that a word opens at the start of a line, or "".
func lpSection(word string) string {
	switch strings.ToLower(word) {
	case "min", "minimize", "minimise", "minimum":
		return "minimize"
	case "max", "maximize", "maximise", "maximum":
		return "maximize"
	case "subject", "such", "st", "s.t.", "st.":
		return "subject to"
	case "bound", "bounds":
		return "bounds"
	case "gen", "general", "generals", "int", "integer", "integers":
		return "general"
	case "bin", "binary", "binaries":
		return "binary"
	case "semi", "semis":
		return "semi-continuous"
	case "sos":
		return "sos"
	case "end":
		return "end"
	}
	return ""
}
