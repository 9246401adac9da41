package local

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/cahier-go/cahier/lib/puzzle"
	"github.com/cahier-go/cahier/lib/solver"
)

// A Cell is a place in a grid or on a chess board, counted from 0.
type Cell = puzzle.Cell

// A Grid gives the cost of each cell, row by row. As a [Problem], it joins each
// cell to those above, below, left and right of it.
type Grid [][]float64

// Random implements [Problem].
func (g Grid) Random(rng *rand.Rand) Cell {
	return Cell{Row: rng.IntN(len(g)), Col: rng.IntN(len(g[0]))}
}

// Cost implements [Problem].
func (g Grid) Cost(c Cell) float64 { return g[c.Row][c.Col] }

// Degree implements [Problem].
func (g Grid) Degree(c Cell) int {
	_, degree := g.around(c)
	return degree
}

// Neighbour implements [Problem].
func (g Grid) Neighbour(c Cell, i int) Cell {
	cells, _ := g.around(c)
	return cells[i]
}

func (g Grid) around(c Cell) (cells [4]Cell, n int) {
	for _, next := range [...]Cell{{Row: c.Row - 1, Col: c.Col}, {Row: c.Row + 1, Col: c.Col}, {Row: c.Row, Col: c.Col - 1}, {Row: c.Row, Col: c.Col + 1}} {
		if g.has(next) {
			cells[n] = next
			n++
		}
	}
	return cells, n
}

func (g Grid) has(c Cell) bool {
	return 0 <= c.Row && c.Row < len(g) && 0 <= c.Col && c.Col < len(g[c.Row])
}

func (g Grid) validate() error {
	if len(g) == 0 || len(g[0]) == 0 {
		return errors.New("the grid has no cells")
	}
	for r, row := range g {
		if len(row) != len(g[0]) {
			return fmt.Errorf("row %d of the grid has %d cells, and row 0 has %d", r, len(row), len(g[0]))
		}
	}
	return nil
}

func (g Grid) validateState(c Cell) error {
	if !g.has(c) {
		return fmt.Errorf("the grid has no cell in row %d, column %d (both count from 0)", c.Row, c.Col)
	}
	return nil
}

func newGrid(rows, cols int, cost func(Cell) float64) Grid {
	g := make(Grid, max(rows, 0))
	for r := range g {
		for c := range cols {
			g[r] = append(g[r], cost(Cell{Row: r, Col: c}))
		}
	}
	return g
}

// Snake returns the worst case of descent: one corridor, between high walls,
// that winds through half the grid and down to the top left corner.
func Snake(rows, cols int) Grid {
	wall := float64(max(100, 2*rows*cols))
	return newGrid(rows, cols, func(c Cell) float64 {
		lap, along := c.Row/2, c.Col
		if lap%2 == 1 {
			along = cols - 1 - c.Col
		}
		if c.Row%2 == 1 && along < cols-1 {
			return wall
		}
		return float64(lap*(cols+1) + along + c.Row%2 + 1)
	})
}

// Hills returns a smooth random landscape with several valleys.
func Hills(rows, cols int, seed uint64) Grid {
	type wave struct{ down, across, phase float64 }
	rng, waves := solver.Rand(seed), make([]wave, 8)
	for i := range waves {
		sin, cos := math.Sincos(2 * math.Pi * rng.Float64())
		frequency := 4 + 2*float64(i)
		waves[i] = wave{frequency * sin / float64(rows), frequency * cos / float64(cols), 2 * math.Pi * rng.Float64()}
	}
	return newGrid(rows, cols, func(c Cell) float64 {
		height := 500.0
		for _, w := range waves {
			height += 60 * math.Sin(w.down*float64(c.Row)+w.across*float64(c.Col)+w.phase)
		}
		return math.Round(height)
	})
}

// A window is the part of a grid that is still searched, corners included.
type window struct{ top, bottom, left, right int }

// cut returns the middle column of w, or its middle row.
func (w window) cut(column bool) window {
	if column {
		w.left = (w.left + w.right) / 2
		w.right = w.left
	} else {
		w.top = (w.top + w.bottom) / 2
		w.bottom = w.top
	}
	return w
}

func (w window) has(c Cell) bool {
	return w.top <= c.Row && c.Row <= w.bottom && w.left <= c.Col && c.Col <= w.right
}

// side returns the part of w that lies on the same side of the cut as c.
func (w window) side(cut window, c Cell) window {
	switch {
	case c.Col < cut.left:
		w.right = cut.left - 1
	case c.Col > cut.right:
		w.left = cut.right + 1
	case c.Row < cut.top:
		w.bottom = cut.top - 1
	default:
		w.top = cut.bottom + 1
	}
	return w
}

// lowestOn evaluates every cell of a cut and returns the cheapest.
func lowestOn(s *search[Cell], cut window) point[Cell] {
	best := s.evaluate(Cell{Row: cut.top, Col: cut.left})
	for r := cut.top; r <= cut.bottom; r++ {
		for c := cut.left; c <= cut.right && !s.done(); c++ {
			if r > cut.top || c > cut.left {
				best = lower(best, s.evaluate(Cell{Row: r, Col: c}))
			}
		}
	}
	return s.jumpTo(best)
}

// CutColumns finds a local minimum of an m×m grid in O(m log m) evaluations. It
// takes the cheapest cell of the middle column, and goes on in the half where
// that cell has a cheaper neighbour.
func CutColumns(ctx context.Context, g Grid, opts Options) (Result[Cell], error) {
	return run(ctx, "column cuts", g, opts, func(s *search[Cell]) {
		w := window{0, len(g) - 1, 0, len(g[0]) - 1}
		for !s.done() {
			cut := w.cut(true)
			x := lowestOn(s, cut)
			y, ok := s.bestNeighbour(x, nil)
			if !ok || y.cost >= x.cost {
				s.settle(x)
				return
			}
			w = w.side(cut, s.moveTo(y).state)
		}
	})
}

// CutGrid finds a local minimum of an m×m grid in O(m) evaluations, by cutting
// along a column and a row in turn.
//
// Invariant: best is the cheapest cell seen, and lies in the window. Every cell
// that borders the window has been seen, so a descent from best would stay inside.
func CutGrid(ctx context.Context, g Grid, opts Options) (Result[Cell], error) {
	return run(ctx, "alternating cuts", g, opts, func(s *search[Cell]) {
		w := window{0, len(g) - 1, 0, len(g[0]) - 1}
		best := point[Cell]{cost: math.Inf(1)}
		for column := true; !s.done(); column = !column {
			cut := w.cut(column)
			best = lower(lowestOn(s, cut), best)
			if cut.has(best.state) {
				y, ok := s.bestNeighbour(best, nil)
				if !ok || y.cost >= best.cost {
					s.settle(best)
					return
				}
				best = s.moveTo(y)
			}
			w = w.side(cut, best.state)
		}
	})
}
