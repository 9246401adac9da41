package textin

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Scanner reads a text line by line, and each line field by field. Fields
// are separated by blanks of any kind, non-breaking spaces included. It
// allocates nothing: the strings that it returns are parts of the text.
//
// For a format made of lines, call NextLine and then Field, Int or Float. For
// a format that ignores line ends, call Advance before each of those.
type Scanner struct {
	text       Text
	line       int // the number of the current line
	start, end int // its bounds in text.Body, without the "\n"
	next       int // where the next field starts, or end
	last       int // where the latest field started; errors point here
}

// Scan returns a scanner that stands before the first line of t.
func (t Text) Scan() *Scanner { return &Scanner{text: t} }

// NextLine moves to the next line that is not blank, if there is one.
func (s *Scanner) NextLine() bool {
	body := s.text.Body
	for start, line := s.end+min(s.line, 1), s.line+1; start < len(body); line++ {
		end := len(body)
		if n := strings.IndexByte(body[start:], '\n'); n >= 0 {
			end = start + n
		}
		if first := skipBlanks(body[:end], start); first < end {
			s.line, s.start, s.end, s.next, s.last = line, start, end, first, first
			return true
		}
		start = end + 1
	}
	s.next = s.end
	return false
}

// Line returns the whole current line, with its blanks.
func (s *Scanner) Line() string { return s.text.Body[s.start:s.end] }

// LineNumber returns the number of the current line, from 1.
func (s *Scanner) LineNumber() int { return s.line }

// More reports whether the current line has another field.
func (s *Scanner) More() bool { return s.next < s.end }

// Advance moves to the next line if the current one is used up, and reports
// whether the text has another field.
func (s *Scanner) Advance() bool { return s.More() || s.NextLine() }

// Peek returns the first byte of the line's next field, or 0 if it has none.
func (s *Scanner) Peek() byte {
	if !s.More() {
		return 0
	}
	return s.text.Body[s.next]
}

// Field returns the line's next field, or "" if it has none.
func (s *Scanner) Field() string {
	line, i := s.text.Body[:s.end], s.next
	for i < len(line) && ('!' <= line[i] && line[i] < utf8.RuneSelf || blankAt(line, i) == 0) {
		i++
	}
	s.last, s.next = s.next, skipBlanks(line, i)
	return line[s.last:i]
}

// Rest uses up the line, and returns what was left of it, without outer blanks.
func (s *Scanner) Rest() string {
	s.last, s.next = s.next, s.end
	return strings.TrimRightFunc(s.text.Body[s.last:s.end], isBlank)
}

// Int reads the line's next field as a whole number from least to most.
// Messages call it what: "a vertex", "the number of clauses".
func (s *Scanner) Int(what string, least, most int) (int, error) {
	field := s.Field()
	n, err := strconv.Atoi(field)
	if err != nil && plainMinus(field) != field {
		n, err = strconv.Atoi(plainMinus(field))
	}
	switch {
	case err != nil && !errors.Is(err, strconv.ErrRange):
		return 0, s.expected(what, "a whole number", field)
	case err == nil && n < least && most == math.MaxInt:
		return 0, s.Errorf("%s must be at least %d, not %d", what, least, n)
	case err != nil || n < least || n > most:
		return 0, s.Errorf("%s must be from %d to %d, not %s", what, least, most, strings.Trim(Quote(field), `"`))
	}
	return n, nil
}

// Float reads the line's next field as a finite number. Messages call it what.
func (s *Scanner) Float(what string) (float64, error) {
	field := s.Field()
	x, err := strconv.ParseFloat(plainMinus(field), 64)
	if err != nil || math.IsInf(x, 0) || math.IsNaN(x) {
		e := s.expected(what, "a finite number", field)
		if strings.Contains(field, ",") {
			e.Remedy = "write decimals with a point, and separate numbers with spaces"
		}
		return 0, e
	}
	return x, nil
}

// EndLine returns an error if the line has another field.
func (s *Scanner) EndLine() error {
	if !s.More() {
		return nil
	}
	return s.Errorf("expected the end of the line, found %s", Quote(s.Field())).WithRemedy("remove it, or start a new line")
}

// Errorf returns an error about the field that was read last, or about the
// start of the line if none was.
func (s *Scanner) Errorf(format string, args ...any) *Error {
	return s.text.ErrorAt(s.last, format, args...)
}

func (s *Scanner) expected(what, kind, field string) *Error {
	if field != "" {
		return s.Errorf("expected %s (%s), found %s", what, kind, Quote(field))
	}
	if ahead := *s; !ahead.NextLine() {
		return s.Errorf("expected %s, found the end of the file", what).WithRemedy("check that the file is complete")
	}
	return s.Errorf("expected %s, found the end of the line", what)
}

// plainMinus undoes a word processor's change to a leading minus sign.
func plainMinus(field string) string {
	for _, minus := range [...]string{"−", "–"} {
		if digits, ok := strings.CutPrefix(field, minus); ok {
			return "-" + digits
		}
	}
	return field
}

func skipBlanks(line string, i int) int {
	for i < len(line) {
		if c := line[i]; c == ' ' {
			i++
		} else if '!' <= c && c < utf8.RuneSelf {
			break
		} else if size := blankAt(line, i); size > 0 {
			i += size
		} else {
			break
		}
	}
	return i
}

// blankAt returns the size of the blank that starts at line[i], or 0.
func blankAt(line string, i int) int {
	if r, size := utf8.DecodeRuneInString(line[i:]); isBlank(r) {
		return size
	}
	return 0
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }
