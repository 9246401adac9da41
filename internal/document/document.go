// Package document gives chapters and notebooks one form, to be run and typeset.
package document

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/chapters/ipynb"
)

// A Document is a chapter or a notebook, with the outputs of its cells.
type Document struct {
	Name   string           // of its file, without the extension
	Number string           // of a chapter; empty for a notebook
	Title  string           // Markdown
	File   string           // what messages call it
	Dir    string           // where its cells run; empty for a built-in chapter
	Course *chapters.Course // nil for a notebook
	Blocks []Block

	edition  chapters.Edition
	notebook *ipynb.Notebook
}

// A Block is a piece of a document.
type Block struct {
	chapters.Block
	Cell    int // its place in a notebook, from 1; 0 in a chapter
	Count   int // its place among the cells that ran, from 1; 0 if it has not run
	Outputs []ipynb.Output
}

// IsNotebook reports whether a path names a notebook.
func IsNotebook(path string) bool { return strings.EqualFold(filepath.Ext(path), ".ipynb") }

// Open reads the notebook or the chapter at path.
func Open(path string, edition chapters.Edition) (*Document, error) {
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case IsNotebook(path) && edition == chapters.Solved:
		return nil, fmt.Errorf("%s is a notebook, and has no model answers; name its chapter instead", path)
	case IsNotebook(path):
		return openNotebook(path)
	case extension != ".md" && extension != ".markdown":
		return nil, fmt.Errorf("%s is neither a notebook (.ipynb) nor a chapter (.md)", path)
	}
	chapter, err := chapters.ReadFile(path, edition)
	if err != nil {
		return nil, err
	}
	d := FromChapter(chapter, edition)
	d.Dir = filepath.Dir(path)
	return d, nil
}

// FromChapter returns the document of an edition of a chapter.
func FromChapter(c *chapters.Chapter, edition chapters.Edition) *Document {
	d := &Document{Name: c.Name, Title: c.Title, File: c.File, Course: c.Course, edition: edition, notebook: c.Notebook()}
	if c.Name != "" && c.Name[0] >= '0' && c.Name[0] <= '9' {
		d.Number = fmt.Sprint(c.Number)
	}
	if c.Course.Dir != "" {
		d.Dir = filepath.Join(c.Course.Dir, "chapters")
	}
	for _, b := range c.Blocks {
		d.Blocks = append(d.Blocks, Block{Block: b})
	}
	return d
}

// Cells returns the blocks that are run, in order.
func (d *Document) Cells() (cells []*Block) {
	for i := range d.Blocks {
		if d.Blocks[i].IsCode() {
			cells = append(cells, &d.Blocks[i])
		}
	}
	return cells
}

// Place says where a line of a block's text is, counting from 0.
func (d *Document) Place(b *Block, line int) string {
	switch {
	case d.Course == nil:
		return fmt.Sprintf("%s: cell %d, line %d", d.File, b.Cell, max(b.Line+line, 1))
	case d.edition == chapters.Solved && (b.Kind == chapters.Answer || b.Kind == chapters.Solution):
		return fmt.Sprintf("%s:%d: line %d of the solution to %s", d.File, b.Exercise.Line, max(line+1, 1), b.Exercise.ID)
	case b.Kind == chapters.Check:
		return fmt.Sprintf("%s:%d: the check of %s", d.File, b.Exercise.Line, b.Exercise.ID)
	case b.IsCode():
		line++ // the block starts at its fence
	}
	return fmt.Sprintf("%s:%d", d.File, b.Line+line)
}

// Notebook returns the document as a notebook, with the outputs of the cells
// that have run. Its blocks must be those that it was opened with.
func (d *Document) Notebook() *ipynb.Notebook {
	n := &ipynb.Notebook{Metadata: d.notebook.Metadata, Cells: slices.Clone(d.notebook.Cells)}
	cells := d.Cells()
	for i := range n.Cells {
		if c := &n.Cells[i]; c.Type == ipynb.Code {
			c.ExecutionCount, c.Outputs, cells = cells[0].Count, cells[0].Outputs, cells[1:]
		}
	}
	return n
}
