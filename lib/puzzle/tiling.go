package puzzle

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Shape is a set of cells.
type Shape []Cell

// NewShape reads a drawing in which "." is a gap and any other character a
// cell. Rows are separated by blanks or line ends: "##. .##".
func NewShape(picture string) Shape {
	var s Shape
	rows, _ := drawing(picture)
	for row := range rows {
		for col, r := range rows[row] {
			if r != '.' {
				s = append(s, Cell{row, col})
			}
		}
	}
	return s
}

// Rectangle returns a shape with no gaps.
func Rectangle(rows, cols int) Shape {
	var s Shape
	for row := range rows {
		for col := range cols {
			s = append(s, Cell{row, col})
		}
	}
	return s
}

// Size returns the number of rows and columns that s reaches into.
func (s Shape) Size() (rows, cols int) {
	for _, c := range s {
		rows, cols = max(rows, c.Row+1), max(cols, c.Col+1)
	}
	return rows, cols
}

// normal returns s in reading order, pushed against the top and the left.
func (s Shape) normal() Shape {
	s = slices.SortedFunc(slices.Values(s), func(a, b Cell) int { return cmp.Or(a.Row-b.Row, a.Col-b.Col) })
	if len(s) == 0 {
		return s
	}
	left := slices.MinFunc(s, func(a, b Cell) int { return a.Col - b.Col })
	return s.shifted(-s[0].Row, -left.Col)
}

func (s Shape) shifted(rows, cols int) Shape {
	moved := make(Shape, len(s))
	for i, c := range s {
		moved[i] = Cell{c.Row + rows, c.Col + cols}
	}
	return moved
}

// Orientations returns the different shapes that turning and flipping s gives.
func (s Shape) Orientations() []Shape {
	var all []Shape
	s = slices.Clone(s)
	for turn := range 8 {
		if n := s.normal(); !slices.ContainsFunc(all, func(seen Shape) bool { return slices.Equal(seen, n) }) {
			all = append(all, n)
		}
		for i, c := range s {
			if s[i] = (Cell{c.Col, -c.Row}); turn == 3 {
				s[i].Col = c.Row
			}
		}
	}
	return all
}

// Placements returns every way to lay s, turned or flipped, within board.
func (s Shape) Placements(board Shape) []Shape {
	if len(s) == 0 {
		return nil
	}
	inside := make(map[Cell]bool, len(board))
	for _, c := range board {
		inside[c] = true
	}
	var all []Shape
	for _, o := range s.Orientations() {
		for _, anchor := range board {
			moved := o.shifted(anchor.Row-o[0].Row, anchor.Col-o[0].Col)
			if !slices.ContainsFunc(moved, func(c Cell) bool { return !inside[c] }) {
				all = append(all, moved)
			}
		}
	}
	return all
}

func (s Shape) String() string {
	rows, cols := s.Size()
	return gridText(rows, cols, func(c Cell) string {
		if slices.Contains(s, c) {
			return "#"
		}
		return "."
	})
}

// A Piece is a shape with a name.
type Piece struct {
	Name  string
	Shape Shape
}

// Pentominoes returns the twelve shapes of five connected cells.
func Pentominoes() []Piece {
	var pieces []Piece
	for entry := range strings.SplitSeq("F .## ##. .#.,I #####,L #### #...,N ##.. .###,P ## ## #.,T ### .#. .#.,"+
		"U #.# ###,V #.. #.. ###,W #.. ##. .##,X .#. ### .#.,Y .#.. ####,Z ##. .#. .##", ",") {
		pieces = append(pieces, Piece{entry[:1], NewShape(entry[2:])})
	}
	return pieces
}

// A Tiling asks for each piece to be laid once, so as to cover the board exactly.
type Tiling struct {
	Board  Shape
	Pieces []Piece
	Laid   []Piece // those on the board, each with the cells that it covers
}

// With returns the tiling with some pieces laid.
func (t Tiling) With(laid []Piece) Tiling {
	t.Laid = laid
	return t
}

// Verify returns nil if every piece is laid once and every cell covered once.
func (t Tiling) Verify() error {
	free, unused := map[Cell]bool{}, slices.Clone(t.Pieces)
	for _, c := range t.Board {
		free[c] = true
	}
	for _, laid := range t.Laid {
		i := slices.IndexFunc(unused, func(p Piece) bool {
			return p.Name == laid.Name && slices.ContainsFunc(p.Shape.Orientations(), func(o Shape) bool { return slices.Equal(o, laid.Shape.normal()) })
		})
		if i < 0 {
			return fmt.Errorf("%s is laid twice, or does not have its own shape", laid.Name)
		}
		unused = slices.Delete(unused, i, i+1)
		for _, c := range laid.Shape {
			if !free[c] {
				return fmt.Errorf("%s covers row %d, column %d, which is taken or off the board", laid.Name, c.Row+1, c.Col+1)
			}
			delete(free, c)
		}
	}
	if len(unused) > 0 {
		return fmt.Errorf("%s is not laid", unused[0].Name)
	}
	if len(free) > 0 {
		return fmt.Errorf("%d cells are not covered", len(free))
	}
	return nil
}

func (t Tiling) String() string {
	labels := map[Cell]string{}
	for _, c := range t.Board {
		labels[c] = "."
	}
	for _, piece := range t.Laid {
		for _, c := range piece.Shape {
			labels[c] = piece.Name
		}
	}
	rows, cols := t.Board.Size()
	return gridText(rows, cols, func(c Cell) string { return labels[c] })
}
