package eternity

import (
	"context"
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/lib/internal/words"
	"github.com/cahier-go/cahier/lib/model"
	"github.com/cahier-go/cahier/lib/solver"
)

// A Variant is a model with a way to search it.
type Variant int

const (
	PlacementsOnly  Variant = iota // branch on the placements alone, smallest domain first
	PlacementsFirst                // branch on the placements in reading order
	AllVariables                   // branch on any variable, smallest domain first
	NoRim                          // the same, in a model that leaves out the rim
)

var variantNames = [...]string{"placements only", "placements first", "all variables", "no rim"}

func (v Variant) String() string {
	return words.Enum(v, PlacementsOnly, variantNames[:]...)
}

// Options steer [Solve].
type Options struct {
	Variant  Variant
	MaxNodes int64 // 0 means no limit
	Trace    int   // how many nodes to record
}

// A Result is the outcome of [Solve].
type Result struct {
	Status solver.Status
	Board  Board // nil unless Status is Sat
	Stats  model.Stats
	Trace  *solver.Trace[model.Step]
}

// Solve looks for a solution of p.
func Solve(ctx context.Context, p Puzzle, opts Options) (Result, error) {
	if err := p.check(); err != nil {
		return Result{}, err
	}
	m, placements := build(p, opts.Variant != NoRim)
	search := model.Options{MaxNodes: opts.MaxNodes, Trace: opts.Trace}
	switch opts.Variant {
	case PlacementsOnly:
		search.Branch = placements
	case PlacementsFirst:
		search.Branch, search.VarOrder = placements, model.InputOrder
	case AllVariables, NoRim:
	default:
		return Result{}, fmt.Errorf("there is no %s", opts.Variant)
	}
	found, err := model.Solve(ctx, m, search)
	result := Result{Status: found.Status, Stats: found.Stats, Trace: found.Trace}
	if found.Status.Solved() {
		var tiles []Tile
		for _, code := range found.Solution.Values(placements) {
			tiles = append(tiles, p.Tiles[code/4].Turn(code%4))
		}
		result.Board = slices.Collect(slices.Chunk(tiles, p.Size))
	}
	return result, err
}

// build gives each square a placement, 4·tile + turns, and each edge a colour.
// It returns the placements in reading order.
func build(p Puzzle, withRim bool) (*model.Model, []model.Var) {
	var shows [4][]int // shows[side][placement] is a colour
	for code := range 4 * len(p.Tiles) {
		for side, colour := range p.Tiles[code/4].Turn(code % 4) {
			shows[side] = append(shows[side], colour)
		}
	}
	m, n := model.New(), p.Size
	placements := m.Ints("placement", n*n, 0, 4*n*n-1)
	tiles := m.Ints("tile", n*n, 0, n*n-1)
	m.Post(model.AllDifferent(tiles...))
	for square, placement := range placements {
		m.Post(model.Quotient(placement, 4, tiles[square]))
		join := func(side, neighbour int) {
			colour := m.Int(fmt.Sprintf("edge[%d,%d]", square, neighbour), 1, p.Colours)
			m.Post(model.Element(placement, shows[side], colour),
				model.Element(placements[neighbour], shows[(side+2)%4], colour))
		}
		row, column := square/n, square%n
		if column < n-1 {
			join(Right, square+1)
		}
		if row < n-1 {
			join(Bottom, square+n)
		}
		for side, onRim := range [4]bool{row == 0, column == n-1, row == n-1, column == 0} {
			if onRim && withRim {
				m.Post(model.Element(placement, shows[side], Grey))
			}
		}
	}
	return m, placements
}
