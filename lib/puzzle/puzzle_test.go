package puzzle_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/puzzle"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

// pattern returns a valid grid with some cells, and the whole first row, empty.
func pattern(b int, seed uint64) puzzle.Sudoku {
	n, r := b*b, solver.Rand(seed)
	s := puzzle.Sudoku{Clues: make([]int, n*n)}
	for i := int(seed%2) * n; i < n*n; i++ {
		if r.IntN(2) == 0 {
			s.Clues[i] = (i/n%b*b+i/n/b+i%n)%n + 1
		}
	}
	return s
}

func rows(s puzzle.Sudoku, empty, between string) string {
	var lines []string
	for row := range slices.Chunk(s.Clues, s.Side()) {
		fields := strings.Fields(strings.Trim(fmt.Sprint(row), "[]"))
		for i, v := range row {
			if v == 0 {
				fields[i] = empty
			}
		}
		lines = append(lines, strings.Join(fields, between))
	}
	return strings.Join(lines, "\n")
}

func TestEveryLayoutGivesTheSamePuzzles(t *testing.T) {
	layouts := map[string]func(puzzle.Sudoku) string{
		"line": puzzle.Sudoku.Line,
		"zeros": func(s puzzle.Sudoku) string {
			return strings.ReplaceAll(strings.ToLower(s.Line()), ".", "0") + " # hard"
		},
		"ruled":      func(s puzzle.Sudoku) string { return s.String() + "\n" },
		"titled":     func(s puzzle.Sudoku) string { return "Grid 01\n" + s.String() },
		"spaces":     func(s puzzle.Sudoku) string { return rows(s, "0", "  ") },
		"commas":     func(s puzzle.Sudoku) string { return "Puzzle\n" + rows(s, "", ",") },
		"semicolons": func(s puzzle.Sudoku) string { return rows(s, ".", "; ") },
		"tabs":       func(s puzzle.Sudoku) string { return rows(s, "", "\t") + "\n" },
	}
	for name, layout := range layouts {
		for b := 2; b <= 5; b++ {
			for seed := range uint64(6) {
				want := []puzzle.Sudoku{pattern(b, seed), pattern(b, seed+10)}
				got, err := puzzle.ReadSudokus(textin.FromString(layout(want[0]) + "\n" + layout(want[1])))
				require.NoError(t, err, "%s, side %d, seed %d", name, b*b, seed)
				require.Equal(t, want, got, "%s, side %d, seed %d", name, b*b, seed)
			}
		}
	}
}

func TestFaultsInSudokuFilesAreNamed(t *testing.T) {
	line := pattern(3, 0).Line()
	for text, want := range map[string]string{
		"# nothing":                    "no puzzle",
		line + "\n" + line[1:]:         "line 2: the line has 80 cells",
		line[:9] + "\n" + line[:8]:     "line 2: the row has 8 cells, but the one on line 1 has 9",
		"\n" + line[:9]:                "line 2: the grid that starts here has 1 of its 9 rows",
		line[:5] + "?" + line[6:]:      `line 1, column 6: "?" is not a cell`,
		line[:5] + "O" + line[6:]:      "cell 6 stands for 24, in a grid of side 9",
		line + "\n" + line:             "2 puzzles",
		strings.Repeat("1", 1_000_000): "more than 625",
	} {
		_, err := puzzle.ParseSudoku(text)
		assert.ErrorContains(t, err, want)
	}
}

func FuzzReadSudokus(f *testing.F) {
	for _, seed := range []string{pattern(3, 0).Line(), "Grid 1\n" + pattern(2, 0).String(), rows(pattern(2, 1), "", ","), rows(pattern(4, 0), "0", " ")} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		puzzles, err := puzzle.ReadSudokus(textin.FromString(text))
		if err != nil {
			require.ErrorAs(t, err, new(*textin.Error))
		}
		for _, s := range puzzles {
			again, err := puzzle.ParseSudoku(s.Line())
			require.NoError(t, err)
			require.Equal(t, s, again)
		}
	})
}

func TestVerifyNamesTheBrokenRule(t *testing.T) {
	sudoku, err := puzzle.ParseSudoku("1... .... .... ....")
	require.NoError(t, err)
	schedule := puzzle.Schedule{Durations: []int{2, 2}, Apart: [][2]int{{1, 2}}, LatestStart: 3}
	marriage := puzzle.Marriage{Left: puzzle.Preferences{1: {{3}, {4}}, 2: {{3, 4}}}, Right: puzzle.Preferences{3: {{1}, {2}}, 4: {{1, 2}}}}
	domino := puzzle.Piece{Name: "D", Shape: puzzle.Rectangle(1, 2)}
	tiling := puzzle.Tiling{Board: puzzle.Rectangle(2, 2), Pieces: []puzzle.Piece{domino, domino}}
	for want, value := range map[string]interface{ Verify() error }{
		"rows 2 and 3 attack":         puzzle.Queens{1, 3, 2, 4},
		"row 1 has no queen":          puzzle.Queens{0},
		"adds up to 6, not 15":        puzzle.MagicSquare{1, 2, 3, 4, 5, 6, 7, 8, 9},
		"once each":                   puzzle.MagicSquare{5, 5, 5, 5, 5, 5, 5, 5, 5},
		"in place of the clue 1":      sudoku.With([]int{2}),
		"block 1 has 2 twice":         sudoku.With([]int{1, 2, 3, 4, 2, 3, 4, 1}),
		"column 2 has no number":      sudoku,
		"A and C are neighbours":      puzzle.NewMap("AB CB").With([]int{1, 2, 1}),
		`"NO", from row 1`:            puzzle.NewCrossword("no", "on"),
		"tasks 1 and 2 overlap":       schedule.With([]int{1, 0}),
		"1 and 3 would both rather":   marriage.With(map[int]int{1: 4, 2: 3}),
		"3 has two partners":          marriage.With(map[int]int{1: 3, 2: 3}),
		"D is not laid":               tiling.With([]puzzle.Piece{domino}),
		"taken or off the board":      tiling.With([]puzzle.Piece{domino, domino}),
		"does not have its own shape": tiling.With([]puzzle.Piece{{Name: "D", Shape: puzzle.NewShape("#. .#")}}),
	} {
		assert.ErrorContains(t, value.Verify(), want)
	}
}

func TestThePentominoesHave63Orientations(t *testing.T) {
	seen, placements := map[string]bool{}, 0
	for _, piece := range puzzle.Pentominoes() {
		for _, o := range piece.Shape.Orientations() {
			seen[o.String()] = true
		}
		placements += len(piece.Shape.Placements(puzzle.Rectangle(6, 10)))
	}
	assert.Len(t, seen, 63)
	assert.Equal(t, 2056, placements)
}

func ExampleQueens() {
	board := puzzle.Queens{1, 3, 2}
	fmt.Println(board)
	fmt.Println(board.Verify())
	// Output:
	// Q . .
	// . . Q
	// . Q .
	// the queens in rows 2 and 3 attack each other
}

func ExampleNewMap() {
	m := puzzle.NewMap("AAB ACB")
	fmt.Println(m.Names, m.Graph().NumEdges(), m.With([]int{1, 2, 3}).Verify())
	// Output: [A B C] 3 <nil>
}

func FuzzDrawings(f *testing.F) {
	f.Add("AAB .Cé\n\tB")
	f.Fuzz(func(t *testing.T, picture string) {
		m, shape, land := puzzle.NewMap(picture), puzzle.NewShape(picture), 0
		for _, row := range m.Grid {
			require.Len(t, row, len(m.Grid[0]))
			for _, region := range row {
				if region >= 0 {
					land++
				}
			}
		}
		require.Len(t, shape, land)
	})
}
