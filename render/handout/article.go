package handout

import (
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"html"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/chapters/ipynb"
	"github.com/cahier-go/cahier/internal/document"
	"github.com/cahier-go/cahier/internal/markup"
	"github.com/cahier-go/cahier/render/screen"
)

// A medium is where an article will be read. It decides what links can reach.
type medium int

const (
	onScreen medium = iota // a page among the others of its folder
	onPaper                // a PDF on its own
	inBook                 // a part of one volume
)

// An article is a document in HTML.
type article struct {
	*document.Document
	title    string // HTML
	body     strings.Builder
	sections []section
}

// A section is an entry in a table of contents.
type section struct {
	id, number, title string
	level             int
}

// A typesetter writes one article. After a fault it goes on, and keeps the first.
type typesetter struct {
	*build
	article
	medium    medium
	converter markup.Converter
	block     *document.Block // the one being set
	numbered  int             // how many sections have a number
	err       error
}

func (b *build) typeset(d *document.Document, m medium) (*article, error) {
	t := &typesetter{build: b, article: article{Document: d}, medium: m}
	t.converter = markup.Converter{Link: t.link, Image: t.image, Anchor: t.id}
	t.block = &document.Block{Cell: 1, Block: chapters.Block{Line: 1}}
	t.title = t.inline(d.Title)
	var open *chapters.Exercise
	for i := range d.Blocks {
		t.block = &d.Blocks[i]
		if t.block.Exercise != open && open != nil {
			t.printf("</section>\n")
		}
		if open = t.block.Exercise; open != nil || !b.Exercises {
			t.setBlock()
		}
	}
	if open != nil {
		t.printf("</section>\n")
	}
	return &t.article, t.err
}

func (t *typesetter) printf(format string, args ...any) { fmt.Fprintf(&t.body, format, args...) }

func (t *typesetter) fail(place string, err error) {
	if t.err == nil {
		t.err = fmt.Errorf("%s: %w", place, err)
	}
}

func (t *typesetter) prose(source string) string {
	converted, err := t.converter.Markdown(source)
	if err != nil {
		fault := new(markup.Error)
		errors.As(err, &fault)
		t.fail(t.Place(t.block, fault.Line), err)
	}
	return converted
}

func (t *typesetter) inline(source string) string {
	converted, err := t.converter.Inline(source)
	if err != nil && t.block.IsCode() {
		t.fail(t.Place(t.block, -1), err)
	} else if err != nil {
		t.fail(t.Place(t.block, 0), err)
	}
	return converted
}

func bookID(name, label string) string { return strings.TrimSuffix("c"+name+"--"+label, "--") }

// id returns the id of a label of this document.
func (t *typesetter) id(label string) string {
	if t.medium == inBook {
		return bookID(t.Name, label)
	}
	return label
}

func (t *typesetter) idAttribute() string {
	if t.block.Label == "" {
		return ""
	}
	return ` id="` + html.EscapeString(t.id(t.block.Label)) + `"`
}

// link returns where a relative link leads in this medium, or "" if it would
// lead nowhere.
func (t *typesetter) link(target string) string {
	address, err := url.Parse(target)
	if err != nil {
		return ""
	}
	name, label := t.Name, address.Fragment
	if extension := path.Ext(address.Path); extension == ".md" || extension == ".ipynb" {
		name = strings.TrimSuffix(path.Base(address.Path), extension)
	} else if address.Path != "" {
		return ""
	}
	switch entry := t.index.find(name); {
	case entry == nil:
	case t.medium == inBook && entry.holds(label, t.Exercises):
		return (&url.URL{Fragment: bookID(name, label)}).String()
	case t.medium != inBook && name == t.Name && entry.holds(label, t.Exercises):
		return "#" + (&url.URL{Fragment: label}).EscapedFragment()
	case t.medium == onScreen && entry.has(name+".html"):
		return (&url.URL{Path: name + ".html", Fragment: label}).String()
	}
	return ""
}

// image embeds a picture from a notebook's folder, or from below it.
func (t *typesetter) image(source string) string {
	kind := map[string]string{".png": "png", ".jpg": "jpeg", ".jpeg": "jpeg", ".gif": "gif", ".svg": "svg+xml", ".webp": "webp"}[strings.ToLower(path.Ext(source))]
	name, err := url.PathUnescape(source)
	if err != nil || kind == "" || t.Dir == "" {
		return ""
	}
	root, err := os.OpenRoot(t.Dir)
	if err != nil {
		return ""
	}
	defer root.Close()
	data, err := root.ReadFile(filepath.FromSlash(name))
	if err != nil {
		t.fail(t.Place(t.block, 0), fmt.Errorf("cannot read the picture %s, which must be in the file's folder or below it", name))
	}
	return "data:image/" + kind + ";base64," + base64.StdEncoding.EncodeToString(data)
}

func (t *typesetter) setBlock() {
	switch b := t.block; b.Kind {
	case chapters.Prose:
		t.printf("%s", t.prose(b.Text))
	case chapters.Heading:
		t.heading()
	case chapters.ExerciseTitle:
		t.exercise()
	case chapters.Listing:
		if b.Title != "" {
			t.printf(`<div class="listing"><p class="source">%s</p>%s</div>`+"\n", html.EscapeString(b.Title), markup.Code(b.Language, b.Text))
		} else {
			t.printf("%s\n", markup.Code(b.Language, b.Text))
		}
	case chapters.Cell:
		t.cell()
	case chapters.Statement:
		t.statement()
	case chapters.Hint:
		t.printf(`<details class="hint"><summary>Hint</summary>%s</details>`+"\n", t.prose(b.Text))
	case chapters.Answer:
		t.answer()
	case chapters.Check:
		t.printf(`<div class="output verdict">%s</div>`+"\n", t.outputs())
	case chapters.Solution:
		t.printf(`<div class="solution">%s</div>`+"\n", t.prose(b.Text))
	}
}

func (t *typesetter) heading() {
	b, number := t.block, ""
	if b.Level == 2 && t.Number != "" {
		t.numbered++
		number = fmt.Sprintf("%s.%d", t.Number, t.numbered)
	}
	title := t.inline(b.Title)
	if b.Level <= 3 && b.Exercise == nil {
		t.sections = append(t.sections, section{t.id(b.Label), number, withoutLinks(title), b.Level})
	}
	t.printf("<h%d%s>%s%s</h%[1]d>\n", b.Level, t.idAttribute(), numberTag(number), title)
}

func numberTag(number string) string {
	if number == "" {
		return ""
	}
	return `<span class="number">` + number + "</span> "
}

// withoutLinks removes the anchors from converted HTML, in which every "<"
// starts a tag.
func withoutLinks(converted string) string {
	var b strings.Builder
	for piece := range strings.SplitAfterSeq(converted, ">") {
		text, tag, _ := strings.Cut(piece, "<")
		if tag == "a>" || tag == "/a>" || strings.HasPrefix(tag, "a ") {
			piece = text
		}
		b.WriteString(piece)
	}
	return b.String()
}

func (t *typesetter) exercise() {
	b, level := t.block, max(t.block.Level, 3)
	title := t.inline(b.Title)
	if t.Exercises {
		level = 2
		t.sections = append(t.sections, section{t.id(b.Label), b.Number, withoutLinks(title), level})
	}
	t.printf(`<section class="exercise"><h%d%s><span class="number">Exercise %s</span> %s <span class="points">%s</span></h%[1]d>`+"\n",
		level, t.idAttribute(), b.Number, title, b.Exercise.Worth())
}

func (t *typesetter) statement() {
	b := t.block
	opening := "<b>" + strings.TrimSpace(b.Name+" "+b.Number)
	switch {
	case b.Title == "":
		opening += ".</b>"
	case strings.HasPrefix(b.Title, "of "):
		opening += " " + t.inline(b.Title) + ".</b>"
	default:
		opening += "</b> (" + t.inline(b.Title) + ")."
	}
	t.printf(`<div class="statement %s"%s>%s</div>`+"\n", strings.ToLower(b.Name), t.idAttribute(), opened(opening, t.prose(b.Text)))
}

// opened puts words at the start of some HTML: in its first paragraph, if it
// starts with one.
func opened(words, converted string) string {
	if rest, ok := strings.CutPrefix(converted, "<p>"); ok {
		return "<p>" + words + " " + rest
	}
	return `<p class="opening">` + words + "</p>" + converted
}

func (t *typesetter) cell() {
	b := t.block
	if strings.TrimSpace(b.Text) != "" {
		t.printf("%s\n", markup.Code("go", b.Text))
	}
	if outputs := t.outputs(); b.Number != "" {
		t.printf(`<figure class="output"%s>%s<figcaption><b>Figure %s.</b> %s</figcaption></figure>`+"\n", t.idAttribute(), outputs, b.Number, t.inline(b.Title))
	} else if outputs != "" {
		t.printf(`<div class="output">%s</div>`+"\n", outputs)
	}
}

func (t *typesetter) answer() {
	switch b := t.block; {
	case t.Solutions && b.Exercise.Written:
		t.printf(`<div class="solution">%s</div>`+"\n", opened("<b>Solution.</b>", t.prose(b.Text)))
	case t.Solutions:
		t.printf(`<div class="solution">%s%s</div>`+"\n", opened("<b>Solution.</b>", markup.Code("go", b.Text)), t.outputs())
	default:
		if !b.Exercise.Written {
			t.printf("%s\n", markup.Code("go", b.Text))
		}
		t.printf(`<div class="room" aria-hidden="true">%s</div>`+"\n", strings.Repeat("<div></div>", answerLines(b.Exercise)))
	}
}

// maxPrinted is how many lines of one printed output a handout shows.
const maxPrinted = 200

func (t *typesetter) outputs() string {
	var b strings.Builder
	for _, o := range t.block.Outputs {
		switch o.Type {
		case ipynb.Stream:
			b.WriteString(markup.Text(excerpt(o.Text)))
		case ipynb.Error:
			b.WriteString(`<div class="error">` + markup.Text(excerpt(cmp.Or(strings.Join(o.Traceback, "\n"), o.Name+": "+o.Text))) + "</div>")
		default:
			bundle := screen.Bundle{}
			for mime, content := range o.Data {
				bundle[screen.MIME(mime)] = content
			}
			converted, err := t.converter.Display(bundle)
			if err != nil {
				t.fail(t.Place(t.block, -1), fmt.Errorf("in the output of this cell, %w", err))
			}
			b.WriteString(`<div class="display">` + converted + "</div>")
		}
	}
	return b.String()
}

// excerpt keeps the start and the end of a long output.
func excerpt(text string) string {
	const tail = maxPrinted / 4
	lines := strings.SplitAfter(strings.TrimSuffix(text, "\n"), "\n")
	if len(lines) <= maxPrinted {
		return text
	}
	return fmt.Sprintf("%s… %d more lines …\n%s", strings.Join(lines[:maxPrinted-tail], ""), len(lines)-maxPrinted, strings.Join(lines[len(lines)-tail:], ""))
}
