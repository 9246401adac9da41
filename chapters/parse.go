package chapters

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"

	"github.com/cahier-go/cahier/lib/textin"
)

var statementNames = []string{"Definition", "Theorem", "Lemma", "Proposition", "Corollary", "Example", "Remark", "Algorithm"}

// A chapterParser turns the pieces of a file into blocks.
type chapterParser struct {
	*Chapter
	file                textin.Text
	checks              string // the name of the package of checks
	statements, figures int    // how many have been numbered
	open                *openExercise
	inProse             bool            // the last piece went into the last block, as prose
	prose               strings.Builder // that block's text
}

// parse reads a chapter, without looking at any other file.
func parse(file textin.Text, name string, number int, checks string) (*Chapter, error) {
	pieces, references, err := cut(file)
	if err != nil {
		return nil, err
	}
	p := chapterParser{
		Chapter: &Chapter{Name: name, Number: number, File: file.Name, labels: map[string]Block{}},
		file:    file, checks: checks,
	}
	for _, piece := range pieces {
		if err := p.piece(piece); err != nil {
			return nil, err
		}
	}
	if p.Title == "" {
		return nil, p.noTitle(0)
	}
	if err := p.endExercise(); err != nil {
		return nil, err
	}
	for i := range p.Blocks {
		if b := &p.Blocks[i]; b.Kind == Prose || b.Kind == Statement || b.Kind == Hint {
			b.Text = withDefinitions(strings.TrimRight(b.Text, " \t\n"), references)
		}
	}
	p.gatherHints()
	return p.Chapter, nil
}

func (p *chapterParser) noTitle(line int) error {
	return p.file.Errorf(line, "the chapter has no title").WithRemedy(`start the file with "# Title"`)
}

// withDefinitions appends the link definitions that markdown may use, since a
// notebook renders each cell alone.
func withDefinitions(markdown string, references []parser.Reference) string {
	for _, r := range references {
		if strings.Contains(strings.ToLower(markdown), "["+strings.ToLower(string(r.Label()))+"]") {
			markdown += fmt.Sprintf("\n\n[%s]: <%s>", r.Label(), r.Destination())
		}
	}
	return markdown
}

func (p *chapterParser) piece(piece piece) error {
	inside, rest, isComment := comment(piece.source)
	isComment = isComment && piece.node.Kind() == ast.KindHTMLBlock
	heading, isHeading := piece.node.(*ast.Heading)
	inProse := p.inProse
	p.inProse = false
	switch {
	case p.open != nil && p.open.ID == "":
		return p.declareExercise(inside, isComment)
	case isComment && strings.HasPrefix(inside, "id="):
		return p.file.Errorf(piece.line, "these settings follow no exercise's heading").
			WithRemedy(`put "### Exercise: Title" above them, with an ordinary space after the # signs`)
	case isComment && strings.EqualFold(inside, "end"):
		if p.open == nil {
			return p.file.Errorf(piece.line, "there is no exercise to end here")
		}
		return p.endExercise()
	case isComment && strings.TrimSpace(rest) == "", piece.node.Kind() == ast.KindLinkReferenceDefinition:
		return nil // an author's comment reaches no student
	case strings.HasPrefix(piece.source, "#") && strings.HasPrefix(strings.TrimLeft(piece.source, "#"), "\u00a0"):
		return p.file.Errorf(piece.line, "a non-breaking space follows the # signs, so this is no heading").WithRemedy("type an ordinary space")
	case p.Title == "":
		if !isHeading || heading.Level != 1 || piece.title == "" {
			return p.noTitle(piece.line)
		}
		p.Title = piece.title
		return nil
	case isHeading:
		return p.heading(piece, heading.Level)
	case piece.node.Kind() == ast.KindFencedCodeBlock:
		return p.fenced(piece)
	case piece.node.Kind() == ast.KindBlockquote:
		if b, ok := statement(piece); ok {
			return p.addStatement(b)
		}
	case piece.node.Kind() == ast.KindParagraph:
		if includes, err := p.includes(piece); err != nil {
			return err
		} else if len(includes) > 0 {
			return p.add(Block{Kind: Listing, Line: piece.line, includes: includes})
		}
	}
	p.inProse = true
	if inProse {
		p.prose.WriteString(piece.source)
		p.Blocks[len(p.Blocks)-1].Text = p.prose.String()
		return nil
	}
	p.prose.Reset()
	p.prose.WriteString(piece.source)
	return p.add(Block{Kind: Prose, Line: piece.line, Text: piece.source})
}

func (p *chapterParser) add(b Block) error {
	if p.open != nil {
		b.Exercise = p.open.Exercise
	}
	if b.Label != "" {
		if b.Kind != Heading && !isLabel(b.Label) {
			return p.file.Errorf(b.Line, "%s is not a label", textin.Quote(b.Label)).WithRemedy("use lower-case letters, digits and hyphens")
		}
		if other, taken := p.labels[b.Label]; taken && !p.yield(other) {
			return p.file.Errorf(b.Line, "the label %q is used on line %d already", b.Label, other.Line).WithRemedy("rename one of them")
		}
		p.labels[b.Label] = b
	}
	p.Blocks = append(p.Blocks, b)
	return nil
}

// yield gives a heading another label, if its own came only from its title: a
// section "Hall" may well hold a theorem labelled "hall".
func (p *chapterParser) yield(heading Block) bool {
	if heading.Kind != Heading || heading.Label != slug(heading.Title) {
		return false
	}
	i := slices.IndexFunc(p.Blocks, func(b Block) bool { return b.Label == heading.Label })
	p.Blocks[i].Label = p.freeLabel(heading.Label)
	p.labels[p.Blocks[i].Label] = p.Blocks[i]
	return true
}

func (p *chapterParser) freeLabel(stem string) string {
	label := stem
	for n := 1; label == "" || p.labels[label].Line > 0; n++ {
		label = fmt.Sprintf("%s-%d", stem, n)
	}
	return label
}

func (p *chapterParser) number(counter int) string { return fmt.Sprintf("%d.%d", p.Number, counter) }

func (p *chapterParser) heading(piece piece, level int) error {
	if level == 1 {
		return p.file.Errorf(piece.line, "the chapter has a title already").WithRemedy(`start a section with "##"`)
	}
	word, title, _ := strings.Cut(piece.title, ":")
	isExercise := strings.EqualFold(strings.TrimSpace(word), "exercise")
	if p.open != nil && (level <= p.open.level || isExercise) {
		if err := p.endExercise(); err != nil {
			return err
		}
	}
	if isExercise {
		p.open = &openExercise{Exercise: &Exercise{Title: strings.TrimSpace(title), Line: piece.line}, level: level}
		return nil
	}
	b := Block{Kind: Heading, Line: piece.line, Level: level, Title: piece.title}
	if i := strings.Index(b.Title, "<!--"); i >= 0 {
		b.Label, _ = cutLabel(b.Title[i:])
		b.Title = strings.TrimSpace(b.Title[:i])
	}
	if b.Label == "" {
		b.Label = p.freeLabel(slug(b.Title))
	}
	return p.add(b)
}

// cutLabel takes "<!-- #label -->" from the start of s.
func cutLabel(s string) (label, rest string) {
	if inside, rest, ok := comment(s); ok && strings.HasPrefix(inside, "#") {
		return inside[1:], rest
	}
	return "", s
}

func (p *chapterParser) fenced(piece piece) error {
	language, rest := cutBefore(piece.info, unicode.IsSpace)
	b := Block{Kind: Listing, Line: piece.line, Text: piece.code, Language: strings.ToLower(language)}
	if b.Language != "go" {
		return p.add(b)
	}
	set, err := parseSettings(rest, "fails", "figure", "caption", "listing", "starter")
	if err != nil {
		return p.file.Errorf(piece.line, "%v", err)
	}
	switch {
	case (set.has("listing") || set.has("starter")) && len(set) > 1:
		return p.file.Errorf(piece.line, "a listing or a starter takes no other setting")
	case set.has("listing"):
		return p.add(b)
	case set.has("starter"):
		return p.starter(b)
	case set.has("figure") || set.has("caption"):
		if set["caption"] == "" {
			return p.file.Errorf(piece.line, "the figure has no caption").WithRemedy(`add caption="..."`)
		}
		p.figures++
		b.Name, b.Number, b.Label, b.Title = "Figure", p.number(p.figures), set["figure"], set["caption"]
	}
	b.Kind, b.Fails = Cell, set.has("fails")
	return p.add(b)
}

// statement reads a quotation that opens with "**Name.**", "**Name (title).**"
// or "**Proof of something.**".
func statement(piece piece) (Block, bool) {
	opening, ok := strings.CutPrefix(unquote(piece.source), "**")
	opening, body, closed := strings.Cut(opening, "**")
	name, title := cutBefore(strings.TrimRight(opening, ".: "), unicode.IsSpace)
	names := append([]string{"Proof", "Hint"}, statementNames...)
	i := slices.IndexFunc(names, func(known string) bool { return strings.EqualFold(known, name) })
	if !ok || !closed || i < 0 {
		return Block{}, false
	}
	title = strings.Join(strings.Fields(title), " ")
	if strings.HasPrefix(title, "(") && strings.HasSuffix(title, ")") {
		title = title[1 : len(title)-1]
	}
	label, body := cutLabel(strings.TrimLeft(body, ".:"))
	return Block{Kind: Statement, Line: piece.line, Name: names[i], Title: title, Label: label, Text: strings.TrimSpace(body)}, true
}

func (p *chapterParser) addStatement(b Block) error {
	switch {
	case b.Name == "Hint" && p.open != nil:
		b.Kind = Hint
	case b.Name != "Proof" && b.Name != "Hint":
		p.statements++
		b.Number = p.number(p.statements)
	}
	return p.add(b)
}
