package engine

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/width"

	"github.com/cahier-go/cahier/internal/lazy"
	"github.com/cahier-go/cahier/kernel/build"
	"github.com/cahier-go/cahier/kernel/cell"
	"github.com/cahier-go/cahier/kernel/worker/wire"
)

// A shelf keeps the text of every cell, for messages to quote.
type shelf struct {
	mu    sync.Mutex
	cells map[string]shelved
}

type shelved struct {
	label string
	text  *cell.Source // as written, magics included
}

func (s *shelf) put(id, label, code string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.cells == nil {
		s.cells = map[string]shelved{}
	}
	if label == "" {
		label = "the cell"
	}
	s.cells[id] = shelved{label, cell.NewSource(code)}
}

func (s *shelf) get(id string) (shelved, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	found, ok := s.cells[id]
	return found, ok
}

func (s *shelf) place(at cell.Position) string {
	if found, ok := s.get(at.Cell); ok {
		return fmt.Sprintf("%s, line %d", found.label, at.Line)
	}
	return "a cell"
}

// quote returns a line of a cell, with a caret under the column if there is one.
func (s *shelf) quote(at cell.Position) []string {
	found, ok := s.get(at.Cell)
	if !ok {
		return nil
	}
	const indent, room = "    ", 70
	line := found.text.Line(at.Line)
	column := min(max(at.Column-1, 0), len(line))
	before, after := []rune(strings.TrimLeft(line[:column], " \t")), []rune(strings.TrimRight(line[column:], " \t"))
	if len(before) > room {
		before = append([]rune("…"), before[len(before)-room:]...)
	}
	if len(after) > 2*room {
		after = append(after[:2*room], '…')
	}
	text := strings.ReplaceAll(string(before)+string(after), "\t", " ")
	if at.Column == 0 {
		return []string{indent + strings.TrimSpace(text)}
	}
	return []string{indent + text, indent + strings.Repeat(" ", columns(before)) + "^"}
}

// columns returns how wide text is in a fixed-width font.
func columns(text []rune) (n int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		case !unicode.Is(unicode.Mn, r):
			n++
		}
	}
	return n
}

// newError starts a report. Its first line is the Message.
func newError(kind ErrorKind, text string, more ...string) *Error {
	lines := strings.Split(text, "\n")
	e := &Error{Kind: kind, Message: lines[0]}
	e.Report = append(append([]string{e.Error()}, lines[1:]...), more...)
	return e
}

func interrupted() *Error { return newError(Interrupted, "the cell was interrupted") }

// failure words an error that came up before the cell with the given id ran.
func (s *shelf) failure(ctx context.Context, id string, err error) *Error {
	var worded *Error
	var faults cell.Diagnostics
	var refusal *build.ToolError
	switch {
	case ctx.Err() != nil:
		return interrupted()
	case errors.As(err, &worded):
		return worded
	case errors.As(err, &refusal) && (refusal.Tool == "compile" || refusal.Tool == "link"):
		faults = compilerFaults(refusal.Output)
	case !errors.As(err, &faults):
		return newError(SetupError, err.Error(), "Run `cahier doctor` in a terminal to see what is missing.")
	}
	e := newError(CompileError, faults[0].Message)
	for i, fault := range faults {
		if e.Line == 0 && fault.Cell == id {
			e.Line = fault.Line
		}
		if i > 0 {
			e.Report = append(append(e.Report, ""), strings.Split(fault.Message, "\n")...)
		}
		if quoted := s.quote(fault.Position); quoted != nil {
			e.Report = append(append(e.Report, "  "+s.place(fault.Position)), quoted...)
		}
		if fault.Hint != "" {
			e.Report = append(e.Report, fault.Hint)
		}
	}
	return e
}

var (
	cellLine      = lazy.Regexp(`(` + wire.CellPrefix + `[0-9a-f]+):(\d+)`)
	compilerPlace = lazy.Regexp(`^\S+?:\d+(:\d+)?(\[.*?\])?: `)
)

func findCellLine(text string) (at cell.Position) {
	if match := cellLine().FindStringSubmatch(text); match != nil {
		at.Cell = match[1]
		at.Line, _ = strconv.Atoi(match[2])
	}
	return at
}

// compilerFaults reads the compiler's first complaint. There are few that the
// type checker has not made already: mostly limits, such as a huge array.
func compilerFaults(output string) cell.Diagnostics {
	first, _, _ := strings.Cut(output, "\n")
	return cell.Diagnostics{{Position: findCellLine(first), Message: wire.Clean(compilerPlace().ReplaceAllString(first, ""))}}
}
