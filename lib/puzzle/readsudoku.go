package puzzle

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cahier-go/cahier/lib/textin"
)

// maxSudokuCells bounds the cells of a whole file: over 400,000 puzzles of 9×9.
const maxSudokuCells = 1 << 25

// ParseSudoku reads one puzzle, in any form that [ReadSudokus] takes.
func ParseSudoku(grid string) (Sudoku, error) {
	puzzles, err := ReadSudokus(textin.FromString(grid))
	if err != nil {
		return Sudoku{}, err
	}
	if len(puzzles) > 1 {
		return Sudoku{}, fmt.Errorf("the text holds %d puzzles; use ReadSudokus for more than one", len(puzzles))
	}
	return puzzles[0], nil
}

// ReadSudokus reads puzzles, each on one line or with a line for each row.
//
// A cell is a digit, a letter (A is 10), or one of . 0 _ * for an empty one.
// Numbers above 9 may also be written in decimal, with separators. Blanks and
// the characters | + - = , ; are separators, but in a row cut by commas,
// semicolons or tabs, an empty field is an empty cell. "#" starts a comment,
// and a line of words between puzzles, such as "Grid 01", is a title.
func ReadSudokus(text textin.Text) ([]Sudoku, error) {
	// A spreadsheet's empty row mostly parts two grids, but may be a first row.
	puzzles, err := readSudokus(text, true)
	if err != nil {
		if puzzles, other := readSudokus(text, false); other == nil {
			return puzzles, nil
		}
	}
	return puzzles, err
}

// lines goes through a text without its comments and blank lines. Unlike a
// textin.Scanner it keeps a line of tabs, which is a row of empty cells.
type lines struct {
	line, rest string
	number     int
}

func (l *lines) next() bool {
	for l.rest != "" {
		l.line, l.rest, _ = strings.Cut(l.rest, "\n")
		l.line, _, _ = strings.Cut(l.line, "#")
		if l.number++; strings.TrimSpace(l.line) != "" || strings.HasPrefix(l.line, "\t\t\t") {
			return true
		}
	}
	return false
}

func readSudokus(text textin.Text, emptyRowsPart bool) ([]Sudoku, error) {
	var (
		puzzles []Sudoku
		grid    []int // the rows read so far of the current puzzle
		side    int   // of the current puzzle
		start   int   // its first line
		total   int
	)
	for s := (lines{rest: text.Body}); s.next(); {
		if len(grid) == 0 && (isTitle(s.line) || emptyRowsPart && strings.Trim(s.line, ",; \t") == "") {
			continue
		}
		cells, err := sudokuCells(s.line)
		if err != nil {
			err.File, err.Line = text.Name, s.number
			return nil, err
		}
		if len(cells) == 0 {
			continue
		}
		if len(grid) == 0 {
			start = s.number
			if side = sideOf(cells, s); side == 0 {
				return nil, text.Errorf(start, "the line has %d cells", len(cells)).
					WithRemedy("give a row (4, 9, 16 or 25 cells) or a whole puzzle (16, 81, 256 or 625), with \".\" for an empty cell")
			}
		} else if len(cells) != side {
			return nil, text.Errorf(s.number, "the row has %d cells, but the one on line %d has %d", len(cells), start, side).
				WithRemedy("write \".\" for each empty cell")
		}
		for i, v := range cells {
			if v > side {
				return nil, text.Errorf(s.number, "cell %d stands for %d, in a grid of side %d", i+1, v, side).
					WithRemedy("use 1 to %c, and \".\" for an empty cell", sudokuSymbols[side])
			}
		}
		if total += len(cells); total > maxSudokuCells {
			return nil, text.Errorf(s.number, "the file has more than the limit of %d cells", maxSudokuCells).WithRemedy("split it")
		}
		if grid == nil {
			grid = cells
		} else {
			grid = append(grid, cells...)
		}
		if len(grid) == side*side {
			puzzles, grid = append(puzzles, Sudoku{Clues: grid}), nil
		}
	}
	if len(grid) > 0 {
		return nil, text.Errorf(start, "the grid that starts here has %d of its %d rows", len(grid)/side, side).WithRemedy("add the missing rows")
	}
	if len(puzzles) == 0 {
		return nil, text.Errorf(0, "there is no puzzle").WithRemedy("give 81 cells on one line, or 9 lines of 9")
	}
	return puzzles, nil
}

// sideOf returns the side of the puzzle that begins with cells, or 0.
func sideOf(cells []int, ahead lines) int {
	if n := len(cells); n == 4 || n == 9 || n == 25 {
		return n
	} else if n != 16 {
		return sudokuSide(n)
	}
	// Sixteen cells are a whole 4×4, unless they start rows with a number above 4.
	rows, largest := 1, slices.Max(cells)
	for rows < 16 && ahead.next() {
		if cells, _ = sudokuCells(ahead.line); len(cells) == 16 {
			rows, largest = rows+1, max(largest, slices.Max(cells))
		} else if len(cells) > 0 {
			break
		}
	}
	if rows > 1 && largest > 4 {
		return 16
	}
	return 4
}

// isTitle reports whether line holds a word that no row could.
func isTitle(line string) bool {
	letters, foreign, cells := 0, false, 0
	for _, r := range line {
		if unicode.IsLetter(r) {
			if letters++; unicode.Is(unicode.Lo, r) { // such as an ideograph, which is worth a few
				letters++
			}
			foreign = foreign || unicode.ToUpper(r) > 'P' && unicode.ToUpper(r) != 'X'
		} else if r == '.' || unicode.IsDigit(r) {
			cells++
		}
	}
	return letters >= 3 && letters >= cells && foreign
}

// sudokuCells returns the cells on one line.
func sudokuCells(line string) ([]int, *textin.Error) {
	if cells, ok := separatedCells(line); ok {
		return cells, nil
	}
	cells, column := make([]int, 0, min(len(line), 625)), 0
	for _, r := range line {
		column++
		if v, ok := sudokuCell(r); ok {
			cells = append(cells, v)
		} else if !isSeparator(r) {
			err := textin.Text{}.Errorf(0, "%s is not a cell", textin.Quote(string(r))).WithRemedy("use a digit, or \".\" for an empty cell")
			err.Column = column
			return nil, err
		}
		if len(cells) > 625 {
			return nil, &textin.Error{Column: column, Cause: "the line has more than 625 cells", Remedy: "put each puzzle on its own line"}
		}
	}
	return cells, nil
}

// separatedCells reads a line with one field for each cell of a row or puzzle.
func separatedCells(line string) ([]int, bool) {
	if len(line) > 1<<14 || !strings.ContainsAny(line, ",;\t \u00a0") {
		return nil, false
	}
	candidates := [][]string{strings.FieldsFunc(line, isSeparator), strings.Split(line, ","), strings.Split(line, ";"), strings.Split(line, "\t")}
	if strings.ContainsAny(line, ",;") { // here empty fields count
		candidates = append(candidates[1:3:3], candidates[0])
	} else if strings.Count(line, "\t") > 0 && !strings.Contains(line, " ") {
		candidates = [][]string{candidates[3], candidates[0]}
	}
next:
	for _, fields := range candidates {
		if n := len(fields); n != 4 && n != 9 && n != 25 && sudokuSide(n) == 0 {
			continue
		}
		cells := make([]int, len(fields))
		for i, field := range fields {
			field = strings.Trim(field, " \t\u00a0\"")
			if v, err := strconv.Atoi(field); err == nil && len(field) <= 2 && v >= 0 && len(fields) >= 16 {
				cells[i] = v
			} else if v, ok := sudokuCell([]rune(field + ".")[0]); ok && len(field) <= 1 {
				cells[i] = v
			} else {
				continue next
			}
		}
		return cells, true
	}
	return nil, false
}

func sudokuCell(r rune) (int, bool) {
	switch {
	case '0' <= r && r <= '9':
		return int(r - '0'), true
	case r == '.' || r == '_' || r == '*' || r == 'x' || r == 'X':
		return 0, true
	case 'A' <= r && r <= 'P':
		return int(r-'A') + 10, true
	case 'a' <= r && r <= 'p':
		return int(r-'a') + 10, true
	}
	return 0, false
}

func isSeparator(r rune) bool {
	const boxDrawingFrom, boxDrawingTo = '─', '╿'
	return unicode.IsSpace(r) || strings.ContainsRune("|+-=,;\"", r) || boxDrawingFrom <= r && r <= boxDrawingTo
}
