// Package handout typesets chapters and notebooks, with their live results, as
// web pages, slides and PDF.
//
// A build has three phases: it runs and typesets each document, prints what is
// wanted on paper, and only then writes its files. A failure therefore leaves
// the earlier output in place.
//
// It is part of the program, and its names carry no promise of compatibility.
package handout

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/cahier-go/cahier/internal/atomicfile"
	"github.com/cahier-go/cahier/internal/document"
	"github.com/cahier-go/cahier/internal/store"
)

// Paper is a size of page.
type Paper string

// The sizes of page.
const (
	A4     Paper = "A4"
	Letter Paper = "Letter"
)

// Options say what to build. Out and Run are required.
type Options struct {
	Out string // the folder to write to

	Solutions bool // the documents are of the solved edition
	Exercises bool // make problem sheets in place of whole chapters
	Slides    bool // also make slides
	PDF       bool // also print each page
	Book      bool // also make one volume of all the documents
	Paper     Paper

	Title, Course, Author, Date string // plain text
	Seed                        uint64 // the one that Run uses, to be printed

	// Run sets the outputs of a document's cells, and reports whether they came
	// from a cache. It is called from several goroutines.
	Run      func(context.Context, *document.Document) (cached bool, err error)
	Cache    store.Store       // for printed pages
	Progress func(line string) // may be nil
}

// A build holds the state of one call of Build.
type build struct {
	Options
	index   *index
	printer *printer // nil if nothing is printed

	mu    sync.Mutex
	files map[string][]byte
}

// Build writes the handouts of some documents, and an index, and returns the
// paths of the files.
func Build(ctx context.Context, documents []*document.Document, opts Options) ([]string, error) {
	b := &build{Options: opts, files: map[string][]byte{}}
	b.Paper = cmp.Or(b.Paper, A4)
	documents, err := b.prepare(documents)
	if err != nil {
		return nil, err
	}
	if b.PDF || b.Book {
		if b.printer, err = newPrinter(b.Out, b.Cache); err != nil {
			return nil, err
		}
	}
	// A fault in the prose is found at once, before any cell has run.
	for _, d := range documents {
		if _, err := b.typeset(d, onScreen); err != nil {
			return nil, err
		}
	}

	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), 8))
	finished := 0
	for _, d := range documents {
		group.Go(func() error {
			if err := groupCtx.Err(); err != nil {
				return err
			}
			start := time.Now()
			cached, err := b.Run(groupCtx, d)
			if err == nil {
				err = b.chapter(groupCtx, d)
			}
			if err != nil {
				return err
			}
			b.mu.Lock()
			defer b.mu.Unlock()
			finished++
			b.report("[%d/%d] %s (%s%.1f s)", finished, len(documents), d.Name, map[bool]string{true: "cached, "}[cached], time.Since(start).Seconds())
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	if b.Book {
		b.report("Binding the book")
		if err := b.book(ctx, documents); err != nil {
			return nil, err
		}
	}
	if err := b.addIndex(); err != nil {
		return nil, err
	}
	return b.write()
}

// prepare returns the documents as this edition has them, and enters them in
// the index.
func (b *build) prepare(documents []*document.Document) (kept []*document.Document, err error) {
	b.index = readIndex(b.Out)
	for _, e := range b.index.Entries { // a student's page links to no solution
		e.files = slices.DeleteFunc(e.files, func(file string) bool { return !b.Solutions && slices.Contains(b.index.Solutions, file) })
	}
	for i, d := range documents {
		if j := slices.IndexFunc(documents[:i], func(other *document.Document) bool { return other.Name == d.Name }); j >= 0 {
			return nil, fmt.Errorf("%s and %s would have the same handout; rename one", documents[j].File, d.File)
		}
		if d.Name == "index" || d.Name == "book" && b.Book {
			return nil, fmt.Errorf("the handout of %s would take the place of the %s; rename the file", d.File, d.Name)
		}
		if d = b.edition(d); d != nil {
			kept = append(kept, d)
		}
	}
	if len(kept) == 0 {
		return nil, errors.New("there is no exercise to make a problem sheet of")
	}
	if b.Course == "" && kept[0].Course != nil {
		b.Course = kept[0].Course.Title
	}
	if b.Title != "" && len(kept) == 1 && !b.Book {
		kept[0].Title, b.Title = escapeMarkdown(b.Title), ""
	}
	for _, d := range kept {
		b.index.enter(d, b.pageName(d.Name))
	}
	return kept, nil
}

func (b *build) report(format string, args ...any) {
	if b.Progress != nil {
		b.Progress(fmt.Sprintf(format, args...))
	}
}

func (b *build) add(name string, content []byte) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.files[name] = content
}

// stem is the name of a document's files, without their extension.
func (b *build) stem(name string) string {
	if b.Exercises {
		return name + ".exercises"
	}
	return name
}

func (b *build) pageName(name string) string { return b.stem(name) + ".html" }

// chapter makes the files of a document that has run.
func (b *build) chapter(ctx context.Context, d *document.Document) error {
	for _, m := range []medium{onScreen, onPaper} {
		if m == onPaper && !b.PDF {
			continue
		}
		a, err := b.typeset(d, m)
		if err != nil {
			return err
		}
		pages := map[string]page{b.stem(d.Name): b.chapterPage(a, m)}
		if b.Slides {
			pages[b.stem(d.Name)+".slides"] = b.slidesPage(a, m)
		}
		for name, p := range pages {
			if m == onScreen {
				b.add(name+".html", p.html())
				continue
			}
			pdf, err := b.printer.print(ctx, p.html())
			if err != nil {
				return fmt.Errorf("printing %s.pdf: %w", name, err)
			}
			b.add(name+".pdf", pdf)
		}
	}
	return nil
}

func (b *build) write() (paths []string, err error) {
	for _, name := range slices.Sorted(maps.Keys(b.files)) {
		path := filepath.Join(b.Out, name)
		// A file that has not changed keeps its date, and its viewer stays put.
		if old, err := os.ReadFile(path); err != nil || !bytes.Equal(old, b.files[name]) {
			if err := atomicfile.Write(path, b.files[name], 0o644); err != nil {
				return paths, err
			}
		}
		if name != indexFile {
			paths = append(paths, path)
		}
	}
	return paths, nil
}
