package puzzle

import (
	"fmt"
	"slices"
	"strings"
)

// A Crossword is a grid in which every run of two or more white cells, across
// or down, must spell one of the Words. A word may be used more than once.
type Crossword struct {
	Grid  [][]rune // '#' is a black cell, '.' an empty one, and a capital is a letter
	Words []string // in capitals
}

// NewCrossword reads a drawing of the grid, whose rows are separated by blanks
// or line ends, and a list of words separated likewise. Case does not matter.
func NewCrossword(picture, words string) Crossword {
	rows, width := drawing(strings.ToUpper(picture))
	for i, row := range rows {
		rows[i] = append(row, []rune(strings.Repeat("#", width-len(row)))...)
	}
	return Crossword{rows, slices.Compact(slices.Sorted(strings.FieldsSeq(strings.ToUpper(words))))}
}

// At returns what a cell holds: '#' beyond the edge.
func (w Crossword) At(c Cell) rune {
	if c.Row < 0 || c.Row >= len(w.Grid) || c.Col < 0 || c.Col >= len(w.Grid[c.Row]) {
		return '#'
	}
	return w.Grid[c.Row][c.Col]
}

// Slots returns the cells of each place for a word, in reading order.
func (w Crossword) Slots() [][]Cell {
	var slots [][]Cell
	for row := range w.Grid {
		for col := range w.Grid[row] {
			for _, step := range [...]Cell{{0, 1}, {1, 0}} {
				if w.At(Cell{row - step.Row, col - step.Col}) != '#' {
					continue
				}
				var slot []Cell
				for c := (Cell{row, col}); w.At(c) != '#'; c = (Cell{c.Row + step.Row, c.Col + step.Col}) {
					slot = append(slot, c)
				}
				if len(slot) >= 2 {
					slots = append(slots, slot)
				}
			}
		}
	}
	return slots
}

// Fitting returns the words that have the slot's length and its given letters.
func (w Crossword) Fitting(slot []Cell) []string {
	return slices.DeleteFunc(slices.Clone(w.Words), func(word string) bool {
		return !slices.EqualFunc(slot, []rune(word), func(c Cell, letter rune) bool { return w.At(c) == '.' || w.At(c) == letter })
	})
}

// With returns the crossword with letters written in.
func (w Crossword) With(letters map[Cell]rune) Crossword {
	grid := make([][]rune, len(w.Grid))
	for row := range grid {
		grid[row] = slices.Clone(w.Grid[row])
		for col := range grid[row] {
			if letter, ok := letters[Cell{row, col}]; ok {
				grid[row][col] = letter
			}
		}
	}
	return Crossword{grid, w.Words}
}

// Verify returns nil if every slot spells one of the words.
func (w Crossword) Verify() error {
	for _, slot := range w.Slots() {
		var word []rune
		for _, c := range slot {
			word = append(word, w.At(c))
		}
		if !slices.Contains(w.Words, string(word)) {
			return fmt.Errorf("%q, from row %d, column %d, is not one of the words", string(word), slot[0].Row+1, slot[0].Col+1)
		}
	}
	return nil
}

func (w Crossword) String() string {
	if len(w.Grid) == 0 {
		return "an empty crossword"
	}
	return gridText(len(w.Grid), len(w.Grid[0]), func(c Cell) string { return string(w.At(c)) })
}
