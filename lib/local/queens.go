package local

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// RowQueens is the problem of n queens with one in each row. A state gives each
// row's column, from 0 as in a [Cell]. A move slides one queen along its row, and
// the cost is the number of pairs that attack each other.
type RowQueens int

// Random implements [Problem].
func (n RowQueens) Random(rng *rand.Rand) []int {
	columns := make([]int, n)
	for row := range columns {
		columns[row] = rng.IntN(int(n))
	}
	return columns
}

// Cost implements [Problem].
func (n RowQueens) Cost(columns []int) float64 {
	b := newBoard(int(n))
	for row, col := range columns {
		b.put(Cell{Row: row, Col: col})
	}
	return float64(b.conflicts)
}

// Degree implements [Problem].
func (n RowQueens) Degree([]int) int { return int(n * (n - 1)) }

// Neighbour implements [Problem].
func (n RowQueens) Neighbour(columns []int, i int) []int {
	row, shift := i%int(n), 1+i/int(n)
	next := slices.Clone(columns)
	next[row] = (next[row] + shift) % int(n)
	return next
}

// Floor implements [Bounded].
func (RowQueens) Floor() float64 { return 0 }

// Cross implements [Crosser]: the upper rows of a, and the lower rows of b.
func (n RowQueens) Cross(a, b []int, rng *rand.Rand) []int {
	cut := rng.IntN(int(n))
	return slices.Concat(a[:cut], b[cut:])
}

func (n RowQueens) validate() error { return validateQueens(int(n)) }

func (n RowQueens) validateState(columns []int) error {
	return FreeQueens(n).validateState(cellsOf(columns))
}

func cellsOf(columns []int) []Cell {
	cells := make([]Cell, len(columns))
	for row, col := range columns {
		cells[row] = Cell{Row: row, Col: col}
	}
	return cells
}

// FreeQueens is the problem of n queens that may stand anywhere. A move takes
// one queen to any other cell. The cost counts a pair of queens once for each
// line that they share, so four times if they share a cell.
type FreeQueens int

// Random implements [Problem].
func (n FreeQueens) Random(rng *rand.Rand) []Cell {
	queens := make([]Cell, n)
	for i := range queens {
		queens[i] = Cell{Row: rng.IntN(int(n)), Col: rng.IntN(int(n))}
	}
	return queens
}

// Cost implements [Problem].
func (n FreeQueens) Cost(queens []Cell) float64 {
	b := newBoard(int(n))
	for _, c := range queens {
		b.put(c)
	}
	return float64(b.conflicts)
}

// Degree implements [Problem].
func (n FreeQueens) Degree([]Cell) int { return int(n * (n*n - 1)) }

// Neighbour implements [Problem].
func (n FreeQueens) Neighbour(queens []Cell, i int) []Cell {
	size, next := int(n), slices.Clone(queens)
	queen, shift := &next[i%size], 1+i/size
	place := (queen.Row*size + queen.Col + shift) % (size * size)
	*queen = Cell{Row: place / size, Col: place % size}
	return next
}

// Floor implements [Bounded].
func (FreeQueens) Floor() float64 { return 0 }

func (n FreeQueens) validate() error { return validateQueens(int(n)) }

func (n FreeQueens) validateState(queens []Cell) error {
	if len(queens) != int(n) {
		return fmt.Errorf("the start has %d queens, and the problem %d", len(queens), n)
	}
	for i, c := range queens {
		if min(c.Row, c.Col) < 0 || max(c.Row, c.Col) >= int(n) {
			return fmt.Errorf("queen %d is off the board: rows and columns run from 0 to %d", i, n-1)
		}
	}
	return nil
}

const maxQueens = 10_000_000

func validateQueens(n int) error {
	if n < 1 || n > maxQueens {
		return fmt.Errorf("the number of queens must be from 1 to %d, not %d", maxQueens, n)
	}
	return nil
}

// A board counts the queens on every line, so that the effect of a move is
// known in constant time.
type board struct {
	n                           int
	rows, cols, falling, rising []int32
	conflicts                   int // pairs of queens on a line, summed over the lines
}

func newBoard(n int) board {
	lines := make([]int32, 6*n)
	return board{n: n, rows: lines[:n], cols: lines[n : 2*n], falling: lines[2*n : 4*n], rising: lines[4*n:]}
}

// attackers counts the queens on the four lines through c.
func (b *board) attackers(c Cell) int {
	return int(b.rows[c.Row] + b.cols[c.Col] + b.falling[c.Row-c.Col+b.n] + b.rising[c.Row+c.Col])
}

func (b *board) put(c Cell) {
	b.conflicts += b.attackers(c)
	b.count(c, +1)
}

func (b *board) lift(c Cell) {
	b.count(c, -1)
	b.conflicts -= b.attackers(c)
}

func (b *board) count(c Cell, change int32) {
	b.rows[c.Row] += change
	b.cols[c.Col] += change
	b.falling[c.Row-c.Col+b.n] += change
	b.rising[c.Row+c.Col] += change
}
