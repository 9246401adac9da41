package engine

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/internal/lazy"
	"github.com/cahier-go/cahier/kernel/build"
	"github.com/cahier-go/cahier/kernel/cell"
	"github.com/cahier-go/cahier/kernel/worker/wire"
	"github.com/cahier-go/cahier/lib/textin"
)

// A script is a cell taken apart: the magics at its top, and its Go code.
type script struct {
	code   string // as written
	magics []call
	source *cell.Source // with the magics' lines left empty
	timed  bool
	bench  bool
}

// A call is one use of a magic.
type call struct {
	*magic
	line       int
	args, body string
}

var helpRequest = lazy.Regexp(`^(\?{1,2})\s*([\pL\pN_.%]+)$|^([\pL\pN_.%]+)(\?{1,2})$`)

// parseScript reads magics up to the first line of Go. declares tells whether a
// name is in force. Even with an error, the script has a source.
func parseScript(code string, declares func(name string) bool) (*script, error) {
	code = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(code, "\ufeff"))
	s := &script{code: code, source: cell.NewSource(code)}
	lines := strings.Split(code, "\n")
	for i := 0; i < len(lines); i++ {
		line := strings.TrimSpace(lines[i])
		if line == "" || strings.HasPrefix(line, "//") {
			continue
		}
		name, args := splitMagic(line, declares)
		if name == "" {
			break
		}
		c := call{magic: findMagic(name), line: i + 1, args: args}
		if c.magic == nil {
			return s, c.fail(unknownMagic(name))
		}
		lines[i] = ""
		s.timed, s.bench = s.timed || name == "%%time", s.bench || name == "%%bench"
		if c.takesBody {
			c.body, lines = strings.Join(lines[i+1:], "\n"), lines[:i+1]
		}
		if c.reader != nil {
			var err error
			if lines[i], err = c.translate(s.source.ID); err != nil {
				return s, err
			}
		}
		s.magics = append(s.magics, c)
	}
	s.source = cell.NewSource(strings.Join(lines, "\n"))
	return s, nil
}

// splitMagic returns the magic that a line calls, if it does.
func splitMagic(line string, declares func(string) bool) (name, args string) {
	if match := helpRequest().FindStringSubmatch(line); match != nil {
		if match[1]+match[4] == "??" {
			return "%source", match[2] + match[3]
		}
		return "?", match[2] + match[3]
	}
	if line[0] == '!' && !isNegation(line, declares) {
		return "!", strings.TrimSpace(line[1:])
	}
	if line[0] == '%' {
		name = strings.Fields(line)[0]
	}
	return name, strings.TrimSpace(line[len(name):])
}

// isNegation tells !done and !slices.Contains(s, x) from !ls.
func isNegation(line string, declares func(string) bool) bool {
	expr, err := parser.ParseExpr(line)
	if err != nil {
		return false
	}
	for n := range ast.Preorder(expr) {
		switch n := n.(type) {
		case *ast.CallExpr, *ast.ParenExpr:
			return true
		case *ast.Ident:
			return declares(n.Name)
		}
	}
	return false
}

func (c call) fail(err error) *Error {
	e := newError(MagicError, err.Error())
	e.Line = c.line
	return e
}

// A reader is a library function that a magic hands its cell to.
type reader struct {
	path        string
	call        string // with %s for the text
	defaultName string
	check       func(text string) error
}

// translate returns the Go for a cell in another language. It reads the text
// here first, so that a fault in it is a compile error and changes nothing.
func (c call) translate(id string) (string, error) {
	name := c.args
	if name == "" {
		name = c.reader.defaultName
	}
	if !token.IsIdentifier(name) || name == "_" {
		return "", c.fail(fmt.Errorf("%q is not a Go name: write %s", name, c.usage()))
	}
	if err := c.reader.check(c.body); err != nil {
		fault := cell.Diagnostic{Position: cell.Position{Cell: id, Line: c.line}, Message: err.Error()}
		if located := new(textin.Error); errors.As(err, &located) {
			fault.Line, fault.Message, fault.Hint = c.line+located.Line, located.Cause, located.Remedy
			if line := []rune(cell.NewSource(c.body).Line(located.Line)); located.Column > 0 {
				fault.Column = len(string(line[:min(located.Column-1, len(line))])) + 1
			}
		}
		return "", cell.Diagnostics{fault}
	}
	alias := wire.Hidden + cell.PackageName(c.reader.path)
	return fmt.Sprintf("import (%[1]srt %[2]q; %[3]s %[4]q); %[5]s := %[1]srt.Must(%[3]s.%[6]s); %[5]s",
		wire.Hidden, build.RuntimePackage, alias, c.reader.path, name, fmt.Sprintf(c.reader.call, strconv.Quote(c.body))), nil
}

// IsComplete reports whether code is ready to run, and if it is unfinished, how
// to indent the next line.
func IsComplete(code string) (_ Completeness, indent string) {
	s, err := parseScript(code, func(string) bool { return false })
	first := strings.TrimSpace(code)
	if strings.HasPrefix(first, "%%") && !strings.HasSuffix(code, "\n") && findMagic(strings.Fields(first)[0]) != nil {
		return Incomplete, "" // as in IPython, an empty line ends a cell magic
	}
	if err != nil {
		return Invalid, ""
	}
	switch valid, unfinished, depth := cell.Readiness(s.source.Text); {
	case valid:
		return Complete, ""
	case unfinished:
		return Incomplete, strings.Repeat("\t", depth)
	}
	return Invalid, ""
}
