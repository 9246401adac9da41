// Package render describes displays: prose, formulas, tables and pictures.
//
// A display is a [Block]. Blocks nest ([Doc], [Row], [Steps]), and each has a
// Markdown form, with pictures as SVG images, and a plain-text form. Strings
// are always shown as they are; only the types [Markdown], [TeX] and [SVG] are
// read as markup.
//
// Pictures size and lay out themselves, summarise what is too big to read, and
// take their colours from one palette that suits light and dark themes.
package render

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/cahier-go/cahier/render/internal/values"
	"github.com/cahier-go/cahier/render/screen"
)

// A Block is a display, or a part of one.
type Block interface {
	// String returns the plain-text form.
	String() string
	markdown() string
}

// A Renderer is a type that chooses its own display.
type Renderer interface {
	Render() Block
}

// Of returns the display of any value: a Block is its own, a [Renderer] makes
// one, a value of the library has a view, and the rest are printed as by fmt,
// cut short when huge.
func Of(value any) Block {
	if v := reflect.ValueOf(value); v.Kind() == reflect.Pointer && v.IsNil() {
		return printed(values.Sprint(value))
	}
	switch v := value.(type) {
	case Renderer:
		return Doc{v.Render()}
	case Block:
		return v
	}
	if block, ok := values.Draw(value).(Block); ok {
		return block
	}
	return printed(values.Sprint(value))
}

// Bundle returns the forms of a block that a front end chooses from.
func Bundle(block Block) screen.Bundle {
	bundle := screen.Bundle{screen.Text: block.String()}
	switch block := block.(type) {
	case printed:
		return bundle
	case TeX:
		bundle[screen.TeX] = block.markdown()
	case SVG:
		bundle[screen.SVG] = block.standalone()
	}
	bundle[screen.Markdown] = block.markdown()
	return bundle
}

// printed is the text of a value that has no view.
type printed string

func (p printed) String() string   { return string(p) }
func (p printed) markdown() string { return Code(p).markdown() }

// A Doc is a sequence of blocks, one under the other. Nil blocks are skipped.
type Doc []Block

func (d Doc) String() string   { return strings.Join(forms(d, Block.String), "\n\n") }
func (d Doc) markdown() string { return strings.Join(forms(d, Block.markdown), "\n\n") }

// forms returns one form of each block that has something to show.
func forms(blocks []Block, form func(Block) string) []string {
	var parts []string
	for _, block := range blocks {
		if v := reflect.ValueOf(block); !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
			continue
		}
		if part := form(block); part != "" {
			parts = append(parts, part)
		}
	}
	return parts
}

// A Row sets blocks side by side, and wraps where the page is too narrow.
type Row []Block

func (r Row) String() string { return Doc(r).String() }

func (r Row) markdown() string {
	var b strings.Builder
	b.WriteString(`<div class="cahier-row" style="display:flex;flex-wrap:wrap;gap:0.5em 2em;align-items:flex-start">`)
	for _, part := range forms(r, columnMarkdown) {
		fmt.Fprintf(&b, "\n<div style=\"max-width:100%%\">\n\n%s\n\n</div>", part)
	}
	return b.String() + "\n</div>"
}

// columnMarkdown returns a block as a column of a row. A headline wraps to the
// width of what is under it: at its own length it would fill the row.
func columnMarkdown(block Block) string {
	doc, _ := block.(Doc)
	if len(doc) == 1 {
		return strings.Join(forms(doc, columnMarkdown), "")
	}
	if len(doc) > 1 {
		_, isInline := doc[0].(Inline)
		_, isFormula := doc[0].(TeX)
		if isInline && !isFormula {
			if body := doc[1:].markdown(); body != "" {
				return `<div class="cahier-headline" style="width:14em;min-width:100%">` + "\n\n" + doc[:1].markdown() + "\n\n</div>\n\n" + body
			}
		}
	}
	return block.markdown()
}

// A List is a bulleted list. Its items are shown like the cells of a [Table].
type List []any

func (l List) String() string   { return l.join(Inline.String) }
func (l List) markdown() string { return l.join(Inline.inline) }

func (l List) join(form func(Inline) string) string {
	var lines []string
	for _, item := range l[:min(len(l), maxRows)] {
		lines = append(lines, "- "+form(inlineOf(item)))
	}
	if len(l) > maxRows {
		lines = append(lines, fmt.Sprintf("- … and %s more", Count(len(l)-maxRows)))
	}
	return strings.Join(lines, "\n")
}

// Details is a block folded under a summary. On paper it is laid out open.
type Details struct {
	Summary string
	Body    Block
}

func (d Details) String() string { return Doc{Text(d.Summary), d.Body}.String() }

func (d Details) markdown() string {
	return `<details><summary style="display:list-item;cursor:pointer">` + escapeHTML(d.Summary) + "</summary>\n\n" + Doc{d.Body}.markdown() + "\n\n</details>"
}

// WithText returns block with another plain-text form.
func WithText(block Block, text string) Block { return retold{block, text} }

type retold struct {
	Block
	text string
}

func (r retold) String() string { return r.text }
