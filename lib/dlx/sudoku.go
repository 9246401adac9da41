package dlx

import (
	"fmt"

	"github.com/cahier-go/cahier/lib/puzzle"
)

// A sudokuGrid numbers the 4·n² demands of a Sudoku of side n: that each cell
// has a number, and that each row, column and block has each number.
type sudokuGrid struct{ side, blockSide int32 }

// demands returns the four that are met by writing v+1 in a cell.
func (g sudokuGrid) demands(row, col, v int32) [4]int32 {
	n, block := g.side, row/g.blockSide*g.blockSide+col/g.blockSide
	return [4]int32{row*n + col, (n+row)*n + v, (2*n+col)*n + v, (3*n+block)*n + v}
}

// name returns "r1c2" for a cell, and "r1#5", "c2#5" or "b1#5" for a number.
func (g sudokuGrid) name(demand int32) string {
	format := [...]string{"r%dc%d", "r%d#%d", "c%d#%d", "b%d#%d"}[demand/(g.side*g.side)]
	return fmt.Sprintf(format, demand/g.side%g.side+1, demand%g.side+1)
}

// met marks the demands that the clues meet, and reports whether two clues
// meet the same one.
func (g sudokuGrid) met(s puzzle.Sudoku) (met []bool, clash bool) {
	met = make([]bool, 4*len(s.Clues))
	for i, clue := range s.Clues {
		if clue != 0 {
			for _, d := range g.demands(int32(i)/g.side, int32(i)%g.side, int32(clue-1)) {
				clash, met[d] = clash || met[d], true
			}
		}
	}
	return met, clash
}

// Sudoku has a row for each way to write a number in a cell, which covers four
// columns. The columns that the clues cover are left out, with the rows that
// meet them. Its Picture is a [puzzle.Sudoku].
func Sudoku(s puzzle.Sudoku) *Problem {
	if err := s.Validate(); err != nil {
		return &Problem{err: err}
	}
	g := sudokuGrid{int32(s.Side()), int32(s.BlockSide())}
	met, clash := g.met(s)
	if clash {
		p := New("clues") // which no row covers
		p.Draw(func([]int) fmt.Stringer { return s })
		return p
	}
	columnOf, demandOf := make([]int32, len(met)), make([]int32, 0, len(met))
	for d := range int32(len(met)) {
		if !met[d] {
			columnOf[d], demandOf = int32(len(demandOf)), append(demandOf, d)
		}
	}
	rows := len(demandOf) * int(g.side) / 7 // a guess, to spare most growth
	p := &Problem{secondary: make([]bool, len(demandOf)), ones: make([]int32, 0, 4*rows), ends: make([]int32, 0, rows)}
	p.nameOf = func(column int) string { return g.name(demandOf[column]) }
	for row := range g.side {
		for col := range g.side {
			d := g.demands(row, col, 0) // the last three go up by one with the number
			for v := int32(0); v < g.side && !met[d[0]]; v++ {
				if !met[d[1]+v] && !met[d[2]+v] && !met[d[3]+v] {
					p.addRow(columnOf[d[0]], columnOf[d[1]+v], columnOf[d[2]+v], columnOf[d[3]+v])
				}
			}
		}
	}
	g.draw(p, s, p.NumRows(), func(column int32) int32 { return demandOf[column] })
	return p
}

// SudokuWithClueRow keeps the whole matrix, of n³ rows and 4·n² columns. One
// more row covers all that the clues cover, and one more column forces it.
func SudokuWithClueRow(s puzzle.Sudoku) *Problem {
	if err := s.Validate(); err != nil {
		return &Problem{err: err}
	}
	g, p := sudokuGrid{int32(s.Side()), int32(s.BlockSide())}, New()
	met, clash := g.met(s)
	clueRow := []string{"clues"}
	for d := range int32(len(met)) {
		if p.Primary(g.name(d)); met[d] {
			clueRow = append(clueRow, g.name(d))
		}
	}
	for i := range g.side * g.side {
		for v := range g.side {
			d := g.demands(i/g.side, i%g.side, v)
			p.addRow(d[:]...)
		}
	}
	g.draw(p, s, p.NumRows(), func(column int32) int32 { return column })
	if p.Primary("clues"); !clash {
		p.Row(clueRow...)
	}
	return p
}

// draw reads the cell and the number back from each of the first count rows.
func (g sudokuGrid) draw(p *Problem, s puzzle.Sudoku, count int, demandOf func(column int32) int32) {
	p.Draw(func(rows []int) fmt.Stringer {
		values := append([]int(nil), s.Clues...)
		for _, r := range rows {
			if r < count {
				columns := p.row(int32(r))
				values[demandOf(columns[0])] = int(demandOf(columns[1])%g.side) + 1
			}
		}
		return s.With(values)
	})
}
