package arith

import (
	"strings"
	"unicode"

	"github.com/cahier-go/cahier/lib/textin"
)

// An sexpr is a word, or a list in parentheses.
type sexpr struct {
	at     int // its offset in the text
	word   string
	quoted bool // the word stood between bars or quotes, so it is no number
	isList bool
	list   []sexpr
}

// head returns the word that opens a list, or "".
func (s sexpr) head() string {
	if len(s.list) == 0 {
		return ""
	}
	return s.list[0].word
}

// An sexprScanner reads the text of a builder.
type sexprScanner struct {
	*builder
	next int
}

// more skips blanks and comments, and reports whether anything is left.
func (s *sexprScanner) more() bool {
	for {
		rest := strings.TrimLeftFunc(s.text.Body[s.next:], unicode.IsSpace)
		s.next = len(s.text.Body) - len(rest)
		if !strings.HasPrefix(rest, ";") {
			return rest != ""
		}
		comment, _, _ := strings.Cut(rest, "\n")
		s.next += len(comment)
	}
}

// read returns the expression at which more has stopped.
func (s *sexprScanner) read() sexpr {
	e, rest := sexpr{at: s.next}, s.text.Body[s.next:]
	s.at = e.at
	switch rest[0] {
	case ')':
		s.fail("", "this parenthesis closes nothing")
	case '(':
		s.enter()
		e.isList = true
		for s.next++; s.more() && s.text.Body[s.next] != ')'; {
			if len(e.list) == maxLength {
				s.at = e.at
				s.fail("", "this list has more than the limit of %d members", maxLength)
			}
			e.list = append(e.list, s.read())
		}
		if s.next == len(s.text.Body) {
			s.at = e.at
			s.fail("is the file cut short?", "this parenthesis is never closed")
		}
		s.next++
		s.depth--
	case '|', '"': // a doubled quote in a string reads as two strings, which does no harm
		word, _, closed := strings.Cut(rest[1:], rest[:1])
		if !closed {
			s.fail("", "this %s is never closed", textin.Quote(rest[:1]))
		}
		e.word, e.quoted = word, true
		s.next += len(word) + 2
	default:
		e.word = rest
		if end := strings.IndexFunc(rest, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`();|"`, r) }); end >= 0 {
			e.word = rest[:end]
		}
		s.next += len(e.word)
	}
	return e
}
