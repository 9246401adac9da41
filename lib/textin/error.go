package textin

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// An Error is a fault in the input.
type Error struct {
	File   string // may be empty
	Line   int    // from 1; 0 for a fault of the whole file
	Column int    // in characters, from 1; 0 if unknown
	Cause  string // what is wrong
	Remedy string // what to do about it; may be empty

	wrapped error
}

// Error returns "file:line:column: cause; remedy", less whatever is unknown.
func (e *Error) Error() string {
	place := e.File
	switch {
	case e.Line > 0 && e.File == "" && e.Column > 0:
		place = fmt.Sprintf("line %d, column %d", e.Line, e.Column)
	case e.Line > 0 && e.File == "":
		place = fmt.Sprintf("line %d", e.Line)
	case e.Line > 0 && e.Column > 0:
		place = fmt.Sprintf("%s:%d:%d", e.File, e.Line, e.Column)
	case e.Line > 0:
		place = fmt.Sprintf("%s:%d", e.File, e.Line)
	}
	message := e.Cause
	if place != "" {
		message = place + ": " + message
	}
	if e.Remedy != "" {
		message += "; " + e.Remedy
	}
	return message
}

// Unwrap returns the system's error, if that was the cause.
func (e *Error) Unwrap() error { return e.wrapped }

// WithRemedy sets the remedy and returns e.
func (e *Error) WithRemedy(format string, args ...any) *Error {
	e.Remedy = fmt.Sprintf(format, args...)
	return e
}

// Errorf returns an error about a line, or about the whole text if line is 0. If
// the cause shows a curly quote, an invisible space or the like, it also names it.
func (t Text) Errorf(line int, format string, args ...any) *Error {
	return &Error{File: t.Name, Line: line, Cause: withLookalike(fmt.Sprintf(format, args...))}
}

// ErrorAt returns an error about the character at a byte offset in t.Body.
func (t Text) ErrorAt(offset int, format string, args ...any) *Error {
	before := t.Body[:max(0, min(offset, len(t.Body)))]
	e := t.Errorf(1+strings.Count(before, "\n"), format, args...)
	e.Column = 1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
	return e
}

// Quote returns a piece of input as a message should show it: in quotes, with
// invisible characters escaped, and cut short if it is long.
func Quote(piece string) string {
	const most = 40
	count := 0
	for i := range piece {
		if count++; count > most {
			return strconv.Quote(piece[:i] + "…")
		}
	}
	return strconv.Quote(piece)
}
