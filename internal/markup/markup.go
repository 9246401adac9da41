// Package markup turns Markdown and the outputs of cells into HTML that is safe
// to put in a page.
//
// Whatever the input, the result is well nested, runs no script, fetches
// nothing, and cannot style or cover anything outside itself. Maths becomes
// MathML, Go is highlighted, and the pictures of package render become inline
// SVG. The classes that it uses are styled by [Style].
package markup

import (
	"bytes"
	_ "embed"
	"fmt"
	"html"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer"
	rawhtml "github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/util"

	"github.com/cahier-go/cahier/internal/mathml"
	"github.com/cahier-go/cahier/render/screen"
)

// Style is the CSS for what a Converter makes. Pictures follow the page's
// color-scheme.
//
//go:embed markup.css
var Style string

// Limits on a piece of Markdown. Goldmark's time grows with the square of nesting.
const (
	maxSize    = 32 << 20
	maxNesting = 100
)

// An Error is a fault in the input, such as an unknown TeX command.
type Error struct {
	Line  int // from 0
	Cause string
}

func (e *Error) Error() string { return e.Cause }

// A Converter converts the pieces of one page. The zero Converter is ready for
// use, and keeps only links to the web.
type Converter struct {
	// Link returns the address for a link that is relative to the page, or ""
	// to leave its text alone.
	Link func(target string) string
	// Image returns the data address for a relative image, or "".
	Image func(source string) string
	// Anchor returns the id for an anchor in prose. Outputs get no anchors.
	Anchor func(name string) string

	maths    mathml.Converter
	markdown goldmark.Markdown
}

// Markdown converts prose.
func (c *Converter) Markdown(source string) (string, error) { return c.convert(source, false) }

// Inline converts a title or a caption, with no paragraph around it.
func (c *Converter) Inline(source string) (string, error) {
	const start = "<wbr>" // so that "1. " or "# " does not open a block
	converted, err := c.Markdown(start + strings.ReplaceAll(source, "\n", " "))
	converted = strings.TrimSuffix(strings.TrimSpace(converted), "</p>")
	return strings.TrimPrefix(strings.TrimPrefix(converted, "<p>"), start), err
}

func (c *Converter) convert(source string, isOutput bool) (string, error) {
	raw, err := c.unsafeHTML(source)
	if err != nil {
		return "", err
	}
	return c.sanitise(raw, isOutput)
}

// unsafeHTML converts Markdown with its HTML left in, and its maths set aside.
func (c *Converter) unsafeHTML(source string) (string, error) {
	if len(source) > maxSize {
		return "", &Error{0, fmt.Sprintf("the text is larger than %d MB", maxSize>>20)}
	}
	for i, line := range strings.Split(source, "\n") {
		marks := line[:len(line)-len(strings.TrimLeft(line, ">-+*.)0123456789 \t"))]
		if strings.Count(marks, ">")+strings.Count(marks, "- ")+strings.Count(marks, "* ")+strings.Count(marks, "+ ")+strings.Count(marks, ". ")+strings.Count(marks, ") ") > maxNesting {
			return "", &Error{i, fmt.Sprintf("quotations or lists are nested more than %d deep", maxNesting)}
		}
	}
	if c.markdown == nil {
		c.markdown = goldmark.New(
			goldmark.WithExtensions(extension.Table, extension.Strikethrough),
			goldmark.WithParserOptions(
				parser.WithBlockParsers(util.Prioritized(displayParser{}, 650)),
				parser.WithInlineParsers(util.Prioritized(inlineParser{}, 150))),
			goldmark.WithRendererOptions(rawhtml.WithUnsafe(), renderer.WithNodeRenderers(util.Prioritized(mathsRenderer{}, 100))),
		)
	}
	var raw bytes.Buffer
	err := c.markdown.Convert([]byte(source), &raw)
	return raw.String(), err
}

// Display converts the richest form of a cell's display.
func (c *Converter) Display(bundle screen.Bundle) (string, error) {
	// An output is a page of its own as far as macros go.
	own := Converter{markdown: c.markdown}
	switch {
	case bundle[screen.Markdown] != "":
		return own.convert(bundle[screen.Markdown], true)
	case bundle[screen.HTML] != "":
		return own.sanitise(bundle[screen.HTML], true)
	case bundle[screen.TeX] != "":
		return own.convert(bundle[screen.TeX], true)
	case bundle[screen.SVG] != "":
		return own.sanitise(imageTag("svg+xml", encode(bundle[screen.SVG]), bundle[screen.Text]), true)
	case bundle[screen.PNG] != "":
		return own.sanitise(imageTag("png", bundle[screen.PNG], bundle[screen.Text]), true)
	}
	return Text(bundle[screen.Text]), nil
}

func imageTag(kind, base64, alt string) string {
	return `<div class="cahier-picture"><img alt="` + html.EscapeString(alt) + `" src="data:image/` + kind + ";base64," + html.EscapeString(base64) + `"></div>`
}

// Fragment is like [Converter.Display], but falls back on the text form of a
// display that cannot be converted.
func Fragment(bundle screen.Bundle) string {
	converted, err := new(Converter).Display(bundle)
	if err != nil {
		return Text(bundle[screen.Text])
	}
	return converted
}
