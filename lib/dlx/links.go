package dlx

import (
	"fmt"
	"slices"
)

// A cell is a 1 of the matrix, or the header of a column. It belongs to two
// circular lists: its row's and its column's.
type cell struct {
	left, right, up, down *cell
	header                *cell // of its column; a header is its own
	row, column           int   // a header's row is -1
	size                  int   // in a header: the number of cells now in its list
}

// hide takes c out of its column's list. Its own links stay as they are.
func (c *cell) hide() {
	c.up.down, c.down.up = c.down, c.up
	c.header.size--
}

// unhide undoes hide, provided that all later changes have been undone.
func (c *cell) unhide() {
	c.header.size++
	c.up.down, c.down.up = c, c
}

// Links is a matrix as doubly linked lists, for [Dance] or to step by hand.
type Links struct {
	problem *Problem
	root    *cell  // heads the list of the primary columns that are not covered
	cells   []cell // the headers by column, then the 1s row by row
	covered []int  // by Cover, in order
	updates int64
}

// NewLinks returns the lists of p's matrix.
func NewLinks(p *Problem) *Links {
	l := &Links{problem: p, root: new(cell), cells: make([]cell, p.NumColumns()+len(p.ones))}
	l.root.left, l.root.right = l.root, l.root
	for column := range p.NumColumns() {
		h := &l.cells[column]
		*h = cell{left: h, right: h, up: h, down: h, header: h, row: -1, column: column}
		if p.IsPrimary(column) { // a secondary header is a list of its own, so it is never chosen
			h.left, h.right = l.root.left, l.root
			h.left.right, h.right.left = h, h
		}
	}
	free := l.cells[p.NumColumns():]
	for row := range p.NumRows() {
		columns := p.row(int32(row))
		for i, column := range columns {
			h := &l.cells[column]
			free[i] = cell{up: h.up, down: h, header: h, row: row, column: int(column), left: &free[len(columns)-1], right: &free[0]}
			if i > 0 {
				free[i].left, free[i-1].right = &free[i-1], &free[i]
			}
			free[i].unhide()
		}
		free = free[len(columns):]
	}
	return l
}

// cover takes a column out of the header list, and takes every row that has a 1
// in it out of all other columns. The column's own list stays whole.
func (l *Links) cover(h *cell) {
	h.left.right, h.right.left = h.right, h.left
	for i := h.down; i != h; i = i.down {
		for j := i.right; j != i; j = j.right {
			j.hide()
			l.updates++
		}
	}
}

// uncover undoes the latest cover, step by step in the opposite order.
func (l *Links) uncover(h *cell) {
	for i := h.up; i != h; i = i.up {
		for j := i.left; j != i; j = j.left {
			j.unhide()
		}
	}
	h.left.right, h.right.left = h, h
}

// smallest returns the first of the uncovered primary columns with fewest rows.
func (l *Links) smallest() *cell {
	best := l.root.right
	for h := best.right; h != l.root; h = h.right {
		if h.size < best.size {
			best = h
		}
	}
	return best
}

// Cover covers the named column.
func (l *Links) Cover(name string) error {
	for column := range l.problem.NumColumns() {
		if l.problem.Name(column) != name {
			continue
		}
		if l.IsCovered(column) {
			return fmt.Errorf("the column %q is covered already", name)
		}
		l.cover(&l.cells[column])
		l.covered = append(l.covered, column)
		return nil
	}
	return fmt.Errorf("there is no column %q", name)
}

// Uncover undoes the latest [Links.Cover], and reports whether there was one.
func (l *Links) Uncover() bool {
	last := len(l.covered) - 1
	if last >= 0 {
		l.uncover(&l.cells[l.covered[last]])
		l.covered = l.covered[:last]
	}
	return last >= 0
}

// IsCovered reports whether [Links.Cover] has covered a column.
func (l *Links) IsCovered(column int) bool { return slices.Contains(l.covered, column) }

// Problem returns the problem whose matrix this is.
func (l *Links) Problem() *Problem { return l.problem }

// A Node describes a 1 of the matrix, or a header, whose Row is -1.
type Node struct {
	Row, Column int
	Up, Down    int  // the rows to which its vertical links lead
	Hidden      bool // it has been taken out of its column's list
}

// Nodes lists the headers by column, and then the 1s row by row.
func (l *Links) Nodes() []Node {
	listed := map[*cell]bool{}
	for column := range l.problem.NumColumns() {
		for c := &l.cells[column]; !listed[c]; c = c.down {
			listed[c] = true
		}
	}
	nodes := make([]Node, len(l.cells))
	for i := range l.cells {
		c := &l.cells[i]
		nodes[i] = Node{Row: c.row, Column: c.column, Up: c.up.row, Down: c.down.row, Hidden: !listed[c]}
	}
	return nodes
}

// String lists the rows of each column that is not covered: "a: [0 2], b: [1]".
func (l *Links) String() string {
	var text []byte
	for column := range l.problem.NumColumns() {
		if l.IsCovered(column) {
			continue
		}
		var rows []int
		for c := l.cells[column].down; c.row >= 0; c = c.down {
			rows = append(rows, c.row)
		}
		if len(text) > 0 {
			text = append(text, ", "...)
		}
		text = fmt.Appendf(text, "%s: %v", l.problem.Name(column), rows)
	}
	return string(text)
}
