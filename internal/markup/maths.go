package markup

import (
	"bytes"
	"fmt"
	"html"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// Formulas are taken out before Markdown can read their stars and underscores.
// Each becomes an empty span that holds its source, which the sanitiser typesets.

var (
	kindInline  = ast.NewNodeKind("InlineMaths")
	kindDisplay = ast.NewNodeKind("DisplayMaths")
)

type inlineMaths struct {
	ast.BaseInline
	tex     string
	display bool
	offset  int
}

func (*inlineMaths) Kind() ast.NodeKind { return kindInline }
func (*inlineMaths) Dump([]byte, int)   {}

type displayMaths struct {
	ast.BaseBlock
	tex    []byte
	closer string
	closed bool
	offset int
}

func (*displayMaths) Kind() ast.NodeKind { return kindDisplay }
func (*displayMaths) Dump([]byte, int)   {}
func (*displayMaths) IsRaw() bool        { return true }

type inlineParser struct{}

func (inlineParser) Trigger() []byte { return []byte{'$'} }

// Parse reads up to the closing dollars, which may be on a later line of the
// paragraph. As in Pandoc, "$5 and $6" is text: a closing dollar comes before
// no digit.
func (inlineParser) Parse(_ ast.Node, reader text.Reader, _ parser.Context) ast.Node {
	line, start := reader.PeekLine()
	dollars := "$"
	if bytes.HasPrefix(line, []byte("$$")) {
		dollars = "$$"
	}
	row, position := reader.Position()
	reader.Advance(len(dollars))
	var tex []byte
	for braces := 0; ; reader.AdvanceLine() {
		if line, _ = reader.PeekLine(); line == nil {
			break
		}
		end := closingDollars(line, dollars, &braces)
		if end < 0 {
			tex = append(tex, line...)
			continue
		}
		after := end + len(dollars)
		if dollars == "$" && after < len(line) && util.IsNumeric(line[after]) && (end == 0 || line[end-1] == ' ') {
			break
		}
		reader.Advance(after)
		return &inlineMaths{tex: string(append(tex, line[:end]...)), display: dollars == "$$", offset: start.Start}
	}
	reader.SetPosition(row, position)
	return nil
}

// closingDollars finds dollars that are neither escaped nor inside \text{...}.
// The count of braces open since such a command carries over between lines.
func closingDollars(line []byte, dollars string, braces *int) int {
	for i := 0; i < len(line); i++ {
		switch {
		case *braces == 0 && bytes.HasPrefix(line[i:], []byte(`\text{`)) && bytes.IndexByte(line[i:], '}') > 0:
			*braces, i = 1, i+len(`\text`)
		case line[i] == '\\':
			i++
		case *braces > 0 && line[i] == '{':
			*braces++
		case *braces > 0 && line[i] == '}':
			*braces--
		case *braces == 0 && bytes.HasPrefix(line[i:], []byte(dollars)):
			return i
		}
	}
	return -1
}

// displayParser reads a formula that starts with a line of "$$", or with
// \begin, as a block: its lines may look like lists or headings.
type displayParser struct{}

func (displayParser) Trigger() []byte                             { return []byte{'$', '\\'} }
func (displayParser) CanInterruptParagraph() bool                 { return true }
func (displayParser) CanAcceptIndentedLine() bool                 { return false }
func (displayParser) Close(ast.Node, text.Reader, parser.Context) {}

func (displayParser) Open(_ ast.Node, reader text.Reader, context parser.Context) (ast.Node, parser.State) {
	line, segment := reader.PeekLine()
	if last, ok := context.LastOpenedBlock().Node.(*ast.Paragraph); ok {
		if before := last.Lines().Value(reader.Source()); (bytes.Count(before, []byte("$"))-bytes.Count(before, []byte(`\$`)))%2 == 1 || bytes.Count(before, []byte("$$"))%2 == 1 {
			return nil, parser.NoChildren // the line is inside a formula of the paragraph
		}
	}
	node := &displayMaths{offset: segment.Start, closer: "$$"}
	trimmed := strings.TrimLeft(string(line), " \t")
	if rest, ok := strings.CutPrefix(trimmed, "$$"); ok && !strings.Contains(rest, "$$") {
		node.tex = []byte(rest)
	} else if name, _, ok := strings.Cut(trimmed, "}"); ok && strings.HasPrefix(name, `\begin{`) {
		node.tex, node.closer = []byte(trimmed), `\end`+name[len(`\begin`):]+"}"
		node.closed = strings.Contains(trimmed, node.closer)
	} else {
		return nil, parser.NoChildren
	}
	reader.AdvanceToEOL()
	return node, parser.NoChildren
}

func (displayParser) Continue(n ast.Node, reader text.Reader, _ parser.Context) parser.State {
	node := n.(*displayMaths)
	line, _ := reader.PeekLine()
	if node.closed || util.IsBlank(line) {
		return parser.Close
	}
	before, after, closed := bytes.Cut(line, []byte(node.closer))
	if node.tex = append(node.tex, before...); !closed {
		reader.AdvanceToEOL()
		return parser.Continue | parser.NoChildren
	}
	if node.closed = true; node.closer != "$$" {
		node.tex = append(node.tex, node.closer...)
	}
	if util.IsBlank(after) {
		reader.AdvanceToEOL()
	} else {
		reader.Advance(len(line) - len(after))
	}
	return parser.Close
}

type mathsRenderer struct{}

func (mathsRenderer) RegisterFuncs(r renderer.NodeRendererFuncRegisterer) {
	r.Register(kindInline, renderMaths)
	r.Register(kindDisplay, renderMaths)
	r.Register(ast.KindHTMLBlock, renderHTMLBlock)
}

func lineOf(source []byte, offset int) int { return bytes.Count(source[:offset], []byte("\n")) }

func placeholder(tex string, display bool, line int) string {
	return fmt.Sprintf(`<span data-tex="%s" data-display="%t" data-line="%d"></span>`, html.EscapeString(tex), display, line)
}

func renderMaths(w util.BufWriter, source []byte, n ast.Node, entering bool) (status ast.WalkStatus, err error) {
	if !entering {
		return ast.WalkContinue, nil
	}
	switch node := n.(type) {
	case *inlineMaths:
		tex := node.tex
		if inTable(node) {
			tex = strings.ReplaceAll(tex, `\|`, "|") // as a git host reads it
		}
		_, err = w.WriteString(placeholder(tex, node.display, lineOf(source, node.offset)))
	case *displayMaths:
		if !node.closed {
			return ast.WalkStop, &Error{lineOf(source, node.offset), "this formula has no closing " + node.closer + " before the next blank line"}
		}
		_, err = w.WriteString(placeholder(string(node.tex), true, lineOf(source, node.offset)) + "\n")
	}
	return ast.WalkContinue, err
}

func inTable(node ast.Node) bool {
	for ; node != nil; node = node.Parent() {
		if node.Kind().String() == "TableCell" {
			return true
		}
	}
	return false
}

// renderHTMLBlock writes raw HTML, and finds the maths between its tags as
// Jupyter does.
func renderHTMLBlock(w util.BufWriter, source []byte, n ast.Node, entering bool) (ast.WalkStatus, error) {
	node := n.(*ast.HTMLBlock)
	if !entering || node.Lines().Len() == 0 {
		return ast.WalkContinue, nil
	}
	raw := string(node.Lines().Value(source))
	if node.HasClosure() {
		raw += string(node.ClosureLine.Value(source))
	}
	var b strings.Builder
	for node.HTMLBlockType >= ast.HTMLBlockType6 && !strings.Contains(raw, "<code") && !strings.Contains(raw, "<pre") {
		before, rest, found := strings.Cut(raw, "$")
		dollars := "$"
		if strings.HasPrefix(rest, "$") {
			dollars, rest = "$$", rest[1:]
		}
		tex, after, closed := strings.Cut(rest, dollars)
		if !found || !closed || strings.Contains(tex, "</") || strings.LastIndex(before, "<") > strings.LastIndex(before, ">") {
			break
		}
		b.WriteString(before + placeholder(html.UnescapeString(tex), dollars == "$$", lineOf(source, node.Lines().At(0).Start)))
		raw = after
	}
	_, err := w.WriteString(b.String() + raw)
	return ast.WalkContinue, err
}
