// Package locate finds the answers in a notebook that a student has reworked.
//
// The aim is the verdict that the check gave in the notebook, so an answer is
// what its name means at the check's cell. Where that leads nowhere, the cells'
// marks, their place below the statement and their text are tried in turn.
// Nothing here compiles the code, which may well be broken.
package locate

import (
	"fmt"
	"go/token"
	"path"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/chapters/ipynb"
	"github.com/cahier-go/cahier/internal/gotext"
)

// MaxCellSize is the size in bytes past which a cell is left out.
const MaxCellSize = 256 << 10

// A Cell is code from the notebook.
type Cell struct {
	Position int // in the notebook, from 1, counting all kinds of cell
	Code     string
	MayFail  bool // it is tagged as meant to fail
}

// An Answer is what a notebook has for one exercise.
type Answer struct {
	Exercise *chapters.Exercise
	Found    bool   // false if not even the starter is there
	Text     string // as the student wrote it; empty if they wrote nothing
	Notes    []string

	// The rest is for an answer in Go that has a Text.
	Name  string // what to check
	Cell  int    // the Position of the cell that declares it
	After int    // the Position of the cell after which to check it
}

// Work is what a notebook holds for grading.
type Work struct {
	Cells   []Cell   // in the order in which to run them
	Answers []Answer // for each exercise of the chapter
}

// A cell is one of the notebook's, with what is known about it.
type cell struct {
	ipynb.Cell
	position int
	marked   string   // the exercise that it is marked as answering
	stock    bool     // it is a cell of the chapter, unchanged, and no answer
	declares []string // if it is code
	note     string   // what was done to it
}

type notebook struct {
	chapter *chapters.Chapter
	stock   []ipynb.Cell // the chapter's own cells
	cells   []*cell      // in their first order
	order   []*cell      // in the order in which to run them
}

func squeeze(text string) string { return strings.Join(strings.Fields(text), " ") }

// Answers finds the answers to a chapter's exercises.
func Answers(chapter *chapters.Chapter, submitted *ipynb.Notebook) Work {
	n := notebook{chapter: chapter, stock: chapter.Notebook().Cells}
	stock := map[string]bool{}
	for _, c := range n.stock {
		if chapters.AnswerOf(c) == "" {
			stock[squeeze(c.Source)] = true
		}
	}
	for i, c := range submitted.Cells {
		if len(c.Source) > MaxCellSize && c.Type == ipynb.Code {
			c.Source = ""
		}
		n.cells = append(n.cells, &cell{Cell: c, position: i + 1, marked: chapters.AnswerOf(c), stock: stock[squeeze(c.Source)]})
	}
	n.joinHalves()
	for _, c := range n.cells {
		if c.Type == ipynb.Code {
			c.declares = gotext.Declared(c.Source)
		}
	}
	n.order = slices.Clone(n.cells)

	var work Work
	for _, e := range chapter.Exercises {
		if e.Written {
			work.Answers = append(work.Answers, n.written(e))
			continue
		}
		answer := n.code(e)
		for i, c := range submitted.Cells {
			if len(c.Source) > MaxCellSize && n.cells[i].marked == e.ID {
				answer.Notes = append(answer.Notes, fmt.Sprintf("cell %d was left out, since it is larger than %d kB", i+1, MaxCellSize>>10))
			}
		}
		work.Answers = append(work.Answers, answer)
	}
	for _, c := range n.order {
		if c.Type == ipynb.Code {
			work.Cells = append(work.Cells, Cell{c.position, c.Source, c.HasTag(ipynb.MayFail)})
		}
	}
	return work
}

// joinHalves mends a cell that was split between an opening bracket and its
// closing one.
func (n *notebook) joinHalves() {
	var open []*cell
	depth := 0
	for _, c := range n.cells {
		if c.Type != ipynb.Code || strings.HasPrefix(strings.TrimSpace(c.Source), "%%") {
			open, depth = nil, 0
			continue
		}
		change := balance(c.Source)
		if change > 0 && len(gotext.Declared(c.Source)) > 0 && strings.HasPrefix(c.Source, "func ") {
			open, depth = nil, 0
		}
		open, depth = append(open, c), depth+change
		if depth == 0 && len(open) > 1 {
			for _, rest := range open[1:] {
				open[0].Source += "\n" + rest.Source
				rest.Source = ""
			}
			open[0].note = fmt.Sprintf("cells %d to %d were joined, since they split the answer", open[0].position, c.position)
		}
		if depth <= 0 {
			open, depth = nil, 0
		}
	}
}

func balance(code string) (depth int) {
	for _, t := range gotext.Tokens(code) {
		switch t.Kind {
		case token.LPAREN, token.LBRACK, token.LBRACE:
			depth++
		case token.RPAREN, token.RBRACK, token.RBRACE:
			depth--
		}
	}
	return depth
}

// section returns the cells from an exercise's heading up to whatever the
// chapter has next, or nil if the heading is gone.
func (n *notebook) section(e *chapters.Exercise) []*cell {
	start := slices.IndexFunc(n.cells, func(c *cell) bool { return heads(c.Cell, e) })
	if start < 0 {
		return nil
	}
	return n.cells[start:n.end(e, start)]
}

func heads(c ipynb.Cell, e *chapters.Exercise) bool {
	first, _, _ := strings.Cut(strings.TrimSpace(c.Source), "\n")
	return strings.HasPrefix(first, "#") && (strings.Contains(first, `<a id="`+e.ID+`">`) || strings.Contains(first, e.Heading()+" ("))
}

// own returns the chapter's cells from an exercise's heading to its answer.
func (n *notebook) own(e *chapters.Exercise) []ipynb.Cell {
	start := slices.IndexFunc(n.stock, func(c ipynb.Cell) bool { return heads(c, e) })
	end := slices.IndexFunc(n.stock, func(c ipynb.Cell) bool { return chapters.AnswerOf(c) == e.ID })
	return n.stock[max(start, 0):end]
}

// end returns the index of the first cell after start that is past an exercise.
func (n *notebook) end(e *chapters.Exercise, start int) int {
	own := n.own(e)
	for i := start + 1; i < len(n.cells); i++ {
		c := n.cells[i]
		isOwn := c.Source == e.CheckCall() || slices.ContainsFunc(own, func(o ipynb.Cell) bool { return squeeze(o.Source) == squeeze(c.Source) })
		first, _, _ := strings.Cut(c.Source, "\n")
		isHeading := strings.HasPrefix(first, "#") && strings.Contains(first, `<a id="`) && !heads(c.Cell, e)
		if c.marked != e.ID && (c.stock && !isOwn || c.marked != "" || isHeading) {
			return i
		}
	}
	return len(n.cells)
}

// Chapter returns which of the chapters a notebook was made from, or nil.
func Chapter(all []*chapters.Chapter, submitted *ipynb.Notebook, fileName string) *chapters.Chapter {
	present := map[string]bool{}
	for _, c := range submitted.Cells {
		present[squeeze(c.Source)] = true
		if c.Type == ipynb.Code && len(c.Source) <= MaxCellSize {
			for _, name := range gotext.Declared(c.Source) {
				present["declares "+name] = true
			}
		}
	}
	// The text outweighs the metadata, which a student's copy of another
	// chapter's file would carry along.
	const forCell, forMetadata, forFileName, forAnswer = 4, 12, 3, 2
	var best *chapters.Chapter
	most := 0
	for _, chapter := range all {
		evidence := 0
		add := func(weight int, found bool) {
			if found {
				evidence += weight
			}
		}
		add(forMetadata, chapters.NameOf(submitted) == chapter.Name)
		add(forFileName, strings.Contains(path.Base(fileName), chapter.Name))
		for _, b := range chapter.Blocks {
			add(forCell, b.IsCode() && present[squeeze(b.Text)])
		}
		for _, e := range chapter.Exercises {
			add(forAnswer, present["declares "+e.Answer])
			add(forCell, slices.ContainsFunc(submitted.Cells, func(c ipynb.Cell) bool { return heads(c, e) }))
		}
		if evidence > most {
			best, most = chapter, evidence
		}
	}
	return best
}
