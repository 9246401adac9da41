package handout

import (
	"cmp"
	"encoding/json"
	"fmt"
	"html"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/internal/document"
	"github.com/cahier-go/cahier/internal/markup"
)

// indexFile records what a folder holds, so that a build of one chapter keeps
// the others in the index.
const (
	indexFile    = ".cahier-handouts.json"
	indexVersion = 1
)

type index struct {
	Version int      `json:"version"`
	Entries []*entry `json:"entries"`
	// Solutions lists the files that hold model answers.
	Solutions []string `json:"solutions,omitempty"`
}

// An entry is a document that has handouts in the folder.
type entry struct {
	Name   string `json:"name"`
	Number string `json:"number,omitempty"`
	Title  string `json:"title"` // Markdown

	files    []string           // that exist, or will
	document *document.Document // nil unless it is part of this build
}

// forms lists the endings of a document's files, and what the index calls them.
var forms = []struct{ ending, name string }{
	{".html", "Read"}, {".pdf", "PDF"}, {".slides.html", "Slides"}, {".slides.pdf", "Slides (PDF)"},
	{".exercises.html", "Problems"}, {".exercises.pdf", "Problems (PDF)"},
	{".exercises.slides.html", "Problem slides"}, {".exercises.slides.pdf", "Problem slides (PDF)"},
}

// existing returns those of a document's files that are in dir.
func existing(dir, name string) (files []string) {
	for _, form := range forms {
		if _, err := os.Stat(filepath.Join(dir, name+form.ending)); err == nil {
			files = append(files, name+form.ending)
		}
	}
	return files
}

// readIndex returns the index of dir; an empty one if it cannot be read.
func readIndex(dir string) *index {
	var x index
	if data, err := os.ReadFile(filepath.Join(dir, indexFile)); err != nil || json.Unmarshal(data, &x) != nil || x.Version != indexVersion {
		return &index{Version: indexVersion}
	}
	x.Entries = slices.DeleteFunc(x.Entries, func(e *entry) bool {
		if e != nil {
			e.files = existing(dir, e.Name)
		}
		return e == nil || e.files == nil
	})
	x.Solutions = slices.DeleteFunc(x.Solutions, func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return err != nil
	})
	return &x
}

func (x *index) find(name string) *entry {
	if i := slices.IndexFunc(x.Entries, func(e *entry) bool { return e.Name == name }); i >= 0 {
		return x.Entries[i]
	}
	return nil
}

// enter notes that a page of d is being made.
func (x *index) enter(d *document.Document, page string) {
	e := x.find(d.Name)
	if e == nil {
		e = &entry{Name: d.Name}
		x.Entries = append(x.Entries, e)
	}
	e.Number, e.Title, e.document, e.files = d.Number, d.Title, d, append(e.files, page)
	slices.SortStableFunc(x.Entries, func(a, b *entry) int { return cmp.Or(a.rank()-b.rank(), cmp.Compare(a.Name, b.Name)) })
}

// rank puts chapters in order, and notebooks after them.
func (e *entry) rank() int {
	if number, err := strconv.ParseUint(e.Number, 10, 16); err == nil {
		return int(number)
	}
	return 1 << 16
}

func (e *entry) has(file string) bool { return slices.Contains(e.files, file) }

// holds reports whether this build sets a label of the entry's document.
func (e *entry) holds(label string, exercisesAlone bool) bool {
	return e.document != nil && (label == "" || !exercisesAlone ||
		slices.ContainsFunc(e.document.Blocks, func(b document.Block) bool { return b.Label == label && b.Exercise != nil }))
}

func (e *entry) titleHTML() string {
	if title, err := new(markup.Converter).Inline(e.Title); err == nil {
		return title
	}
	return html.EscapeString(e.Name)
}

// addIndex adds the index page and its record to the files of the build.
func (b *build) addIndex() error {
	b.index.Solutions = slices.DeleteFunc(b.index.Solutions, func(name string) bool { return b.files[name] != nil })
	if b.Solutions {
		b.index.Solutions = slices.Sorted(slices.Values(slices.AppendSeq(b.index.Solutions, maps.Keys(b.files))))
	} else if len(b.index.Solutions) > 0 {
		b.report("Warning: %s still holds solutions, which the index leaves out: %s. Remove them before you hand it out.", b.Out, strings.Join(b.index.Solutions, ", "))
	}
	row := func(name, number, title string) string {
		var links []string
		present := existing(b.Out, name)
		for _, form := range forms {
			file := name + form.ending
			if b.files[file] == nil && !slices.Contains(present, file) || !b.Solutions && slices.Contains(b.index.Solutions, file) {
				continue
			}
			if links == nil {
				links = append(links, fmt.Sprintf(`<a class="title" href="%s">%s%s</a>`, href(file, ""), numberTag(html.EscapeString(number)), title))
			}
			if form.ending != ".html" {
				links = append(links, fmt.Sprintf(`<a href="%s">%s</a>`, href(file, ""), form.name))
			}
		}
		if links == nil {
			return ""
		}
		return "<li>" + strings.Join(links, " ") + "</li>\n"
	}
	rows := ""
	for _, e := range b.index.Entries {
		rows += row(e.Name, e.Number, withoutLinks(e.titleHTML()))
	}
	if b.index.find("book") == nil {
		rows += row("book", "", "All in one volume")
	}
	title, masthead := b.cover()
	b.add("index.html", page{title: title, author: b.Author, rules: b.pageRules(), body: "<main>" + masthead + `<ol class="index">` + rows + "</ol></main>"}.html())
	record, err := json.MarshalIndent(b.index, "", " ")
	b.add(indexFile, record)
	return err
}

// cover returns the title of the whole, and its masthead.
func (b *build) cover() (title, masthead string) {
	title, above := cmp.Or(b.Title, b.Course, "Handouts"), ""
	if b.Title != "" {
		above = b.Course
	}
	return title, b.masthead(above, html.EscapeString(title))
}
