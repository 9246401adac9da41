package dlx

import (
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/lib/puzzle"
)

// Queens has a row for each square of an n×n board. Ranks and files are primary
// columns; diagonals are secondary, since some stay empty. Its Picture is a
// [puzzle.Queens].
func Queens(n int) *Problem {
	const most = 1000
	p := New()
	if n < 1 || n > most {
		p.failf("the number of queens must be from 1 to %d, not %d", most, n)
		return p
	}
	for i := 1; i <= n; i++ {
		p.Primary(fmt.Sprint("r", i), fmt.Sprint("c", i))
	}
	for k := 1; k < 2*n; k++ {
		p.Secondary(fmt.Sprint("/", k), fmt.Sprint(`\`, k))
	}
	for i := 1; i <= n; i++ {
		for j := 1; j <= n; j++ {
			p.Row(fmt.Sprint("r", i), fmt.Sprint("c", j), fmt.Sprint("/", i+j-1), fmt.Sprint(`\`, n+i-j))
		}
	}
	p.Draw(func(rows []int) fmt.Stringer {
		board := make(puzzle.Queens, n)
		for _, r := range rows {
			if r < n*n {
				board[r/n] = r%n + 1
			}
		}
		return board
	})
	return p
}

// Tiling has a column for each piece and for each cell of the board, and a row
// for each way to lay a piece. Its Picture is a [puzzle.Tiling].
func Tiling(t puzzle.Tiling) *Problem { return tiling(t, placements(t)) }

// DistinctTiling is like [Tiling], but keeps one of each set of tilings that
// are turns or mirror images of each other. It restricts the placements of one
// piece, so it needs a piece that no symmetry of the board can leave in place.
func DistinctTiling(t puzzle.Tiling) *Problem {
	ways, symmetries := placements(t), symmetriesOf(t.Board)
	best, fewest := -1, []puzzle.Shape(nil)
	for i := range ways {
		if kept, ok := onePerOrbit(ways[i], symmetries); ok && (best < 0 || len(kept) < len(fewest)) {
			best, fewest = i, kept
		}
	}
	if best < 0 {
		p := New()
		p.failf("every piece can lie symmetrically on this board, so mirror images cannot be ruled out in advance; use Tiling")
		return p
	}
	ways[best] = fewest
	return tiling(t, ways)
}

func placements(t puzzle.Tiling) [][]puzzle.Shape {
	ways := make([][]puzzle.Shape, len(t.Pieces))
	for i, piece := range t.Pieces {
		ways[i] = piece.Shape.Placements(t.Board)
	}
	return ways
}

func tiling(t puzzle.Tiling, ways [][]puzzle.Shape) *Problem {
	p, nameOf := New(), map[puzzle.Cell]string{}
	for _, piece := range t.Pieces {
		p.Primary(piece.Name)
	}
	for _, c := range t.Board {
		nameOf[c] = fmt.Sprintf("r%dc%d", c.Row+1, c.Col+1)
		p.Primary(nameOf[c])
	}
	var laidBy []puzzle.Piece // by row
	for i, piece := range t.Pieces {
		for _, cells := range ways[i] {
			columns := []string{piece.Name}
			for _, c := range cells {
				columns = append(columns, nameOf[c])
			}
			p.Row(columns...)
			laidBy = append(laidBy, puzzle.Piece{Name: piece.Name, Shape: cells})
		}
	}
	p.Draw(func(rows []int) fmt.Stringer {
		var laid []puzzle.Piece
		for _, r := range rows {
			if r < len(laidBy) {
				laid = append(laid, laidBy[r])
			}
		}
		return t.With(laid)
	})
	return p
}

// A symmetry says where each cell of a board goes.
type symmetry map[puzzle.Cell]puzzle.Cell

// symmetriesOf returns the turns and flips that map board onto itself and move
// at least one cell.
func symmetriesOf(board puzzle.Shape) []symmetry {
	var found []symmetry
	image := slices.Clone(board)
	for turn := range 7 {
		for i, c := range image {
			if image[i] = (puzzle.Cell{Row: c.Col, Col: -c.Row}); turn == 3 {
				image[i].Col = c.Row // a flip, between two rounds of turns
			}
		}
		s, from, to := symmetry{}, cornerOf(image), cornerOf(board)
		for i, c := range image {
			s[board[i]] = puzzle.Cell{Row: c.Row - from.Row + to.Row, Col: c.Col - from.Col + to.Col}
		}
		leaves := slices.ContainsFunc(board, func(c puzzle.Cell) bool { _, inside := s[s[c]]; return !inside })
		if !leaves && slices.ContainsFunc(board, func(c puzzle.Cell) bool { return s[c] != c }) {
			found = append(found, s)
		}
	}
	return found
}

func cornerOf(s puzzle.Shape) (corner puzzle.Cell) {
	for i, c := range s {
		if i == 0 {
			corner = c
		}
		corner = puzzle.Cell{Row: min(corner.Row, c.Row), Col: min(corner.Col, c.Col)}
	}
	return corner
}

// onePerOrbit keeps the placements that come before all their images. It fails
// if one is its own image, since its tilings would then count twice.
func onePerOrbit(ways []puzzle.Shape, symmetries []symmetry) (kept []puzzle.Shape, ok bool) {
	readingOrder := func(a, b puzzle.Cell) int { return slices.Compare([]int{a.Row, a.Col}, []int{b.Row, b.Col}) }
	for _, cells := range ways {
		first := true
		for _, s := range symmetries {
			image := make(puzzle.Shape, len(cells))
			for i, c := range cells {
				image[i] = s[c]
			}
			slices.SortFunc(image, readingOrder)
			order := slices.CompareFunc(cells, image, readingOrder)
			if order == 0 {
				return nil, false
			}
			first = first && order < 0
		}
		if first {
			kept = append(kept, cells)
		}
	}
	return kept, true
}
