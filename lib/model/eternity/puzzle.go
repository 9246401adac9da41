// Package eternity generates edge-matching puzzles in the style of Eternity II,
// and models them with package model in four ways of very different speeds.
//
// A puzzle has n² square tiles with a colour on each side. They must be placed
// on an n × n board, turned at will, so that touching sides have the same colour
// and the rim is grey.
package eternity

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// Grey is the colour of the rim. It appears nowhere else.
const Grey = 0

// A Tile holds the colours of its sides, clockwise from the top.
type Tile [4]int

// The sides of a [Tile].
const (
	Top = iota
	Right
	Bottom
	Left
)

// Turn returns t after some clockwise quarter turns.
func (t Tile) Turn(quarters int) Tile {
	var turned Tile
	for side, colour := range t {
		turned[(side+quarters)&3] = colour
	}
	return turned
}

// A Puzzle is a box of Size² tiles, whose colours are [Grey] and 1 to Colours.
type Puzzle struct {
	Size    int
	Colours int
	Tiles   []Tile
}

const largest = 32 // size, and number of colours

func checkShape(size, colours int) error {
	if size < 1 || size > largest || colours < 1 || colours > largest {
		return fmt.Errorf("a puzzle of size %d with %d colours: both must be from 1 to %d", size, colours, largest)
	}
	return nil
}

func (p Puzzle) check() error {
	if err := checkShape(p.Size, p.Colours); err != nil {
		return err
	}
	if len(p.Tiles) != p.Size*p.Size {
		return fmt.Errorf("a puzzle of size %d needs %d tiles, not %d", p.Size, p.Size*p.Size, len(p.Tiles))
	}
	grey := 0
	for i, tile := range p.Tiles {
		for _, colour := range tile {
			if colour < Grey || colour > p.Colours {
				return fmt.Errorf("tile %d has colour %d, outside 0 to %d", i, colour, p.Colours)
			}
			if colour == Grey {
				grey++
			}
		}
	}
	if grey != 4*p.Size {
		return fmt.Errorf("the rim needs %d grey sides, and the tiles have %d", 4*p.Size, grey)
	}
	return nil
}

// Random paints a board at random, cuts it into tiles, and shuffles and turns
// them. The puzzle therefore has a solution.
func Random(size, colours int, seed uint64) (Puzzle, error) {
	if err := checkShape(size, colours); err != nil {
		return Puzzle{}, err
	}
	random := solver.Rand(seed)
	tiles := make([]Tile, size*size)
	for i := range tiles {
		if i%size < size-1 {
			tiles[i][Right] = 1 + random.IntN(colours)
			tiles[i+1][Left] = tiles[i][Right]
		}
		if i+size < len(tiles) {
			tiles[i][Bottom] = 1 + random.IntN(colours)
			tiles[i+size][Top] = tiles[i][Bottom]
		}
	}
	random.Shuffle(len(tiles), func(i, j int) { tiles[i], tiles[j] = tiles[j], tiles[i] })
	for i := range tiles {
		tiles[i] = tiles[i].Turn(random.IntN(4))
	}
	return Puzzle{size, colours, tiles}, nil
}

// A Board holds the tiles as they are placed and turned, row by row.
type Board [][]Tile

// Verify checks that b is a solution of p.
func (p Puzzle) Verify(b Board) error {
	if len(b) != p.Size || slices.ContainsFunc(b, func(row []Tile) bool { return len(row) != p.Size }) {
		return errors.New("the board is not the size of the puzzle")
	}
	box := slices.Clone(p.Tiles)
	for i, row := range b {
		for j, tile := range row {
			k := slices.IndexFunc(box, func(t Tile) bool {
				return t == tile || t.Turn(1) == tile || t.Turn(2) == tile || t.Turn(3) == tile
			})
			if k < 0 {
				return fmt.Errorf("the box has no tile left like the one in row %d, column %d", i, j)
			}
			box = slices.Delete(box, k, k+1)
			for side, rim := range [4]bool{i == 0, j == p.Size-1, i == p.Size-1, j == 0} {
				if rim != (tile[side] == Grey) {
					return fmt.Errorf("row %d, column %d: grey belongs on the rim and only there", i, j)
				}
			}
			if i > 0 && tile[Top] != b[i-1][j][Bottom] || j > 0 && tile[Left] != row[j-1][Right] {
				return fmt.Errorf("the tile in row %d, column %d does not match a neighbour", i, j)
			}
		}
	}
	return nil
}
