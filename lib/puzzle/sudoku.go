package puzzle

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A Sudoku is a grid of side 4, 9, 16 or 25, in which each row, column and
// block must hold every number from 1 to the side.
type Sudoku struct {
	Clues  []int // row by row; 0 where there is none
	Values []int // what a solver has filled in, clues included; may be nil
	// Candidates, if not nil, holds the values that each cell may still take.
	Candidates [][]int
}

// Side returns the number of cells in a row.
func (s Sudoku) Side() int { return int(math.Sqrt(float64(len(s.Clues)))) }

// BlockSide returns the number of cells in a row of a block.
func (s Sudoku) BlockSide() int { return int(math.Sqrt(float64(s.Side()))) }

// With returns the puzzle with values filled in.
func (s Sudoku) With(values []int) Sudoku { return Sudoku{Clues: s.Clues, Values: values} }

// Pencil returns the puzzle with the candidates of each cell marked.
func (s Sudoku) Pencil(candidates [][]int) Sudoku {
	return Sudoku{Clues: s.Clues, Candidates: candidates}
}

// At returns the number in the cell with index i, or 0 if it is empty.
func (s Sudoku) At(i int) int {
	switch {
	case i < len(s.Values) && s.Values[i] > 0:
		return s.Values[i]
	case i < len(s.Candidates) && len(s.Candidates[i]) == 1:
		return s.Candidates[i][0]
	}
	return s.Clues[i]
}

// Units returns the indices of the cells of each row, then of each column,
// then of each block.
func (s Sudoku) Units() [][]int {
	n, b := s.Side(), s.BlockSide()
	units := make([][]int, 3*n)
	for i := range n * n {
		row, col := i/n, i%n
		for _, u := range [...]int{row, n + col, 2*n + row/b*b + col/b} {
			units[u] = append(units[u], i)
		}
	}
	return units
}

// Validate returns an error if the grid has a wrong size, or a clue out of range.
func (s Sudoku) Validate() error {
	if sudokuSide(len(s.Clues)) == 0 {
		return fmt.Errorf("a Sudoku has 16, 81, 256 or 625 cells, not %d", len(s.Clues))
	}
	n := s.Side()
	for i, clue := range s.Clues {
		if clue < 0 || clue > n {
			return fmt.Errorf("the clue in row %d, column %d is %d; use 1 to %d, or 0 for none", i/n+1, i%n+1, clue, n)
		}
	}
	return nil
}

func sudokuSide(cells int) int {
	for _, side := range [...]int{4, 9, 16, 25} {
		if cells == side*side {
			return side
		}
	}
	return 0
}

// Verify returns nil if the grid is full, keeps its clues and repeats no
// number in a row, a column or a block.
func (s Sudoku) Verify() error {
	if err := s.Validate(); err != nil {
		return err
	}
	n, b := s.Side(), s.BlockSide()
	var seen [3][25]uint32
	for row := range n {
		for col := range n {
			v, clue := s.At(row*n+col), s.Clues[row*n+col]
			if v < 1 || v > n {
				return fmt.Errorf("row %d, column %d has no number from 1 to %d", row+1, col+1, n)
			}
			if clue != 0 && v != clue {
				return fmt.Errorf("row %d, column %d has %d in place of the clue %d", row+1, col+1, v, clue)
			}
			for kind, unit := range [...]int{row, col, row/b*b + col/b} {
				if seen[kind][unit]&(1<<v) != 0 {
					return fmt.Errorf("%s %d has %d twice", [...]string{"row", "column", "block"}[kind], unit+1, v)
				}
				seen[kind][unit] |= 1 << v
			}
		}
	}
	return nil
}

// sudokuSymbols holds the character of each number.
const sudokuSymbols = ".123456789ABCDEFGHIJKLMNOP"

// Line returns the grid on one line, with "." for an empty cell and letters
// from "A" for the numbers from 10.
func (s Sudoku) Line() string {
	line := slices.Repeat([]byte{'?'}, len(s.Clues))
	for i := range line {
		if v := s.At(i); 0 <= v && v < len(sudokuSymbols) {
			line[i] = sudokuSymbols[v]
		}
	}
	return string(line)
}

func (s Sudoku) String() string {
	if err := s.Validate(); err != nil {
		return err.Error()
	}
	n, b := s.Side(), s.BlockSide()
	rule := strings.Repeat("-", 2*b-1)
	var rows []string
	for row := range slices.Chunk(strings.Split(s.Line(), ""), n) {
		if len(rows)%(b+1) == b {
			rows = append(rows, strings.Repeat(rule+"-+-", b-1)+rule)
		}
		var blocks []string
		for block := range slices.Chunk(row, b) {
			blocks = append(blocks, strings.Join(block, " "))
		}
		rows = append(rows, strings.Join(blocks, " | "))
	}
	return strings.Join(rows, "\n")
}
