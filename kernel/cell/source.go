package cell

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"go/token"
	"path/filepath"
	"sort"
	"strings"

	"github.com/cahier-go/cahier/kernel/worker/wire"
)

const (
	exported = wire.Exported
	hidden   = wire.Hidden
)

// A Source is the text of a cell.
type Source struct {
	ID         string // named by content, so that what is built from it can be cached
	Text       string
	lineStarts []int
}

// NewSource names a cell's text.
func NewSource(text string) *Source {
	s := &Source{ID: wire.CellPrefix + digest(text), Text: text, lineStarts: []int{0}}
	for i := range len(text) {
		if text[i] == '\n' {
			s.lineStarts = append(s.lineStarts, i+1)
		}
	}
	return s
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:10])
}

// A Position is a place in a cell. Lines and columns count from 1, columns in bytes.
type Position struct {
	Cell         string
	Line, Column int
}

func positionOf(p token.Position) Position {
	return Position{Cell: filepath.Base(p.Filename), Line: p.Line, Column: p.Column}
}

func (s *Source) position(offset int) Position {
	line := sort.SearchInts(s.lineStarts, offset+1)
	return Position{Cell: s.ID, Line: line, Column: offset - s.lineStarts[line-1] + 1}
}

// directive tells the parser and the compiler where the text after it is from.
func (p Position) directive() string {
	return fmt.Sprintf("/*line %s:%d:%d*/", p.Cell, max(p.Line, 1), max(p.Column, 1))
}

// A span is a range of bytes of a cell.
type span struct{ start, end int }

func (s *Source) piece(at span) string {
	return s.position(at.start).directive() + s.Text[at.start:at.end]
}

// Line returns a line of the cell, or "" if it has none of that number.
func (s *Source) Line(number int) string {
	if number < 1 || number > len(s.lineStarts) {
		return ""
	}
	line, _, _ := strings.Cut(s.Text[s.lineStarts[number-1]:], "\n")
	return line
}

// commentAbove returns the // lines that end just above a line, as plain text.
func (s *Source) commentAbove(line int) string {
	text := ""
	for line--; ; line-- {
		rest, ok := strings.CutPrefix(strings.TrimSpace(s.Line(line)), "//")
		if !ok {
			return text
		}
		text = strings.TrimPrefix(rest, " ") + "\n" + text
	}
}

// A Diagnostic is one fault in a cell's text.
type Diagnostic struct {
	Position
	Message string
	Hint    string
}

// Diagnostics is the error of a cell that does not compile.
type Diagnostics []Diagnostic

func (d Diagnostics) Error() string { return d[0].Message }
