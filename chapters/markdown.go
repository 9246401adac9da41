package chapters

import (
	"bytes"
	"slices"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/cahier-go/cahier/lib/textin"
)

// Limits on a Markdown file. Goldmark's time grows with the square of nesting,
// and of brackets that are never closed.
const (
	maxSize     = 4 << 20
	maxLines    = 100_000
	maxBrackets = 20_000
	maxHeadings = 2_000
	maxNesting  = 200 // marks of quotation or list at the start of a line
)

func parseMarkdown(source []byte, context parser.Context) ast.Node {
	markdown := goldmark.New(goldmark.WithParserOptions(
		parser.WithBlockParsers(util.Prioritized(displayMaths{}, 650)),
		parser.WithInlineParsers(util.Prioritized(inlineMaths{}, 150)),
	))
	return markdown.Parser().Parse(text.NewReader(source), parser.WithContext(context))
}

// inlineMaths skips from "$" or "$$" to its like, so that "$[a](b)$" is no link.
type inlineMaths struct{}

func (inlineMaths) Trigger() []byte { return []byte{'$'} }

func (inlineMaths) Parse(_ ast.Node, reader text.Reader, _ parser.Context) ast.Node {
	delimiter := []byte("$")
	if line, _ := reader.PeekLine(); bytes.HasPrefix(line, []byte("$$")) {
		delimiter = []byte("$$")
	}
	reader.Advance(len(delimiter))
	for line, _ := reader.PeekLine(); line != nil; line, _ = reader.PeekLine() {
		for i := 0; i < len(line); i++ {
			if line[i] == '\\' {
				i++
			} else if bytes.HasPrefix(line[i:], delimiter) {
				reader.Advance(i + len(delimiter))
				return ast.NewCodeSpan()
			}
		}
		reader.AdvanceLine()
	}
	return nil // goldmark goes back, and takes the sign as text
}

// displayMaths reads from one line of "$$" to the next as a block, so that a
// line of "=" within it does not make a heading.
type displayMaths struct{}

func (displayMaths) Trigger() []byte             { return []byte{'$'} }
func (displayMaths) CanInterruptParagraph() bool { return true }
func (displayMaths) CanAcceptIndentedLine() bool { return false }

func (displayMaths) Close(ast.Node, text.Reader, parser.Context) {}

func (displayMaths) Open(_ ast.Node, reader text.Reader, context parser.Context) (ast.Node, parser.State) {
	line, _ := reader.PeekLine()
	opened := false // by a "$$" in the paragraph above, which this line closes
	if above, ok := context.LastOpenedBlock().Node.(*ast.Paragraph); ok {
		opened = bytes.Count(above.Lines().Value(reader.Source()), []byte("$$"))%2 == 1
	}
	if string(bytes.TrimSpace(line)) != "$$" || opened {
		return nil, parser.NoChildren
	}
	reader.AdvanceToEOL()
	return ast.NewCodeBlock(), parser.NoChildren
}

func (displayMaths) Continue(_ ast.Node, reader text.Reader, _ parser.Context) parser.State {
	line, _ := reader.PeekLine()
	reader.AdvanceToEOL()
	if util.IsBlank(line) || bytes.Contains(line, []byte("$$")) {
		return parser.Close
	}
	return parser.Continue | parser.NoChildren
}

// A piece is a block at the top level of a Markdown file.
type piece struct {
	node   ast.Node
	line   int
	source string // as written, with the blank lines that follow

	info, code string // of a fence
	title      string // of a heading
}

// cut splits a file into pieces. It also returns the link definitions.
func cut(file textin.Text) ([]piece, []parser.Reference, error) {
	if file.Doubt != nil {
		return nil, nil, file.Doubt
	}
	if len(file.Body) > maxSize {
		return nil, nil, file.Errorf(0, "the file is larger than %d MB", maxSize>>20).WithRemedy("split it into chapters")
	}
	if strings.Count(file.Body, "\n") > maxLines {
		return nil, nil, file.Errorf(0, "the file has more than %d lines", maxLines).WithRemedy("split it into chapters")
	}
	if strings.Count(file.Body, "[") > maxBrackets {
		return nil, nil, file.Errorf(0, "the file has more than %d opening brackets", maxBrackets).WithRemedy("split it into chapters")
	}
	for i, line := range strings.Split(file.Body, "\n") {
		marks := line[:len(line)-len(strings.TrimLeft(line, ">-+*.)0123456789 \t"))]
		if strings.Count(marks, ">")+len(strings.Fields(marks)) > maxNesting && strings.ContainsAny(marks, ">-+*.)") {
			return nil, nil, file.Errorf(i+1, "quotations or lists are nested more than %d deep", maxNesting)
		}
	}
	source, context := []byte(file.Body), parser.NewContext()
	var pieces []piece
	start, line, headings := 0, 1, 0
	for node := parseMarkdown(source, context).FirstChild(); node != nil; node = node.NextSibling() {
		at := strings.LastIndexByte(file.Body[:min(max(node.Pos(), 0), len(source))], '\n') + 1
		if len(pieces) > 0 {
			if at <= start {
				continue // it shares a line with the node before
			}
			pieces[len(pieces)-1].source = file.Body[start:at]
		}
		line += strings.Count(file.Body[start:at], "\n")
		start = at
		p := piece{node: node, line: line, source: file.Body[at:]}
		switch node := node.(type) {
		case *ast.FencedCodeBlock:
			if node.Info != nil {
				p.info = string(node.Info.Value(source))
			}
			p.code = strings.TrimSuffix(string(node.Lines().Value(source)), "\n")
		case *ast.Heading:
			if headings++; headings > maxHeadings {
				return nil, nil, file.Errorf(line, "the file has more than %d headings", maxHeadings).WithRemedy("split it into chapters")
			}
			p.title = strings.Join(strings.Fields(string(node.Lines().Value(source))), " ")
		}
		pieces = append(pieces, p)
	}
	for _, p := range pieces {
		if _, fenced := p.node.(*ast.FencedCodeBlock); fenced && len(strings.Split(strings.TrimSpace(p.source), "\n")) < p.node.Lines().Len()+2 {
			return nil, nil, file.Errorf(p.line, "this code block never ends").WithRemedy("close it with the fence that opens it")
		}
	}
	references := context.References()
	slices.SortFunc(references, func(a, b parser.Reference) int { return bytes.Compare(a.Label(), b.Label()) })
	return pieces, references, nil
}

// A link is an inline link or picture.
type link struct {
	text, target, title string
	picture             bool
	line                int // from 0, within the Markdown that holds it
}

func (l link) String() string {
	s := "[" + l.text + "](" + l.target
	if strings.ContainsAny(l.target, " ()") {
		s = "[" + l.text + "](<" + l.target + ">"
	}
	if l.picture {
		s = "!" + s
	}
	if l.title != "" {
		s += ` "` + strings.ReplaceAll(strings.ReplaceAll(l.title, `\"`, `"`), `"`, `\"`) + `"`
	}
	return s + ")"
}

// rewriteLinks replaces each inline link, outside code and maths, by what
// rewrite makes of it.
func rewriteLinks(markdown string, rewrite func(link) string) string {
	if !strings.Contains(markdown, "](") {
		return markdown
	}
	var out strings.Builder
	done := 0
	_ = ast.Walk(parseMarkdown([]byte(markdown), parser.NewContext()), func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		var l link
		switch node := node.(type) {
		case *ast.Link:
			l = link{target: string(node.Destination), title: string(node.Title)}
		case *ast.Image:
			l = link{target: string(node.Destination), title: string(node.Title), picture: true}
		default:
			return ast.WalkContinue, nil
		}
		if start := node.Pos(); entering && start >= done {
			if text, length, ok := linkExtent(markdown[start:], l); ok {
				l.text, l.line = text, strings.Count(markdown[:start], "\n")
				out.WriteString(markdown[done:start] + rewrite(l))
				done = start + length
			}
		}
		return ast.WalkContinue, nil
	})
	return out.String() + markdown[done:]
}

// linkExtent finds the text and the end of the link that s starts with, which
// goldmark does not record. It fails on a link by reference.
func linkExtent(s string, l link) (text string, length int, ok bool) {
	open := strings.IndexByte(s, '[')
	if open < 0 {
		return "", 0, false
	}
	for i, depth := open, 0; i < len(s); i++ {
		switch s[i] {
		case '\\':
			i++
		case '[':
			depth++
		case ']':
			if depth--; depth > 0 {
				continue
			}
			rest, inline := strings.CutPrefix(s[i+1:], "(")
			rest, hasTarget := strings.CutPrefix(strings.TrimLeft(rest, " \n<"), l.target)
			_, rest, hasTitle := strings.Cut(rest, l.title)
			_, rest, closed := strings.Cut(rest, ")")
			return s[open+1 : i], len(s) - len(rest), inline && hasTarget && hasTitle && closed
		}
	}
	return "", 0, false
}

// fence returns code as a Markdown block, whatever backticks it holds.
func fence(language, code string) string {
	ticks := "```"
	for strings.Contains(code, ticks) {
		ticks += "`"
	}
	return ticks + language + "\n" + code + "\n" + ticks
}

// quote returns markdown as a quotation.
func quote(markdown string) string {
	lines := strings.Split(markdown, "\n")
	for i, line := range lines {
		lines[i] = ">"
		if line != "" {
			lines[i] = "> " + line
		}
	}
	return strings.Join(lines, "\n")
}

// unquote undoes quote.
func unquote(markdown string) string {
	lines := strings.Split(strings.TrimSpace(markdown), "\n")
	for i, line := range lines {
		if rest, ok := strings.CutPrefix(strings.TrimLeft(line, " \t"), ">"); ok {
			lines[i] = strings.TrimPrefix(rest, " ")
		}
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}

// comment returns the inside of the HTML comment that s starts with, and what
// follows it.
func comment(s string) (inside, rest string, ok bool) {
	if body, opened := strings.CutPrefix(strings.TrimSpace(s), "<!--"); opened {
		if inside, rest, ok = strings.Cut(body, "-->"); ok {
			return strings.TrimSpace(inside), rest, true
		}
	}
	return "", s, false
}
