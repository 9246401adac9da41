package views

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/lib/model/eternity"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/render"
)

func init() {
	register(func(t eternity.Tile) render.Block { return eternityTiles("A tile", eternity.Board{{t}}, 0) })
	register(func(b eternity.Board) render.Block { return eternityTiles("Tiles on the board", b, 0) })
	register(func(p eternity.Puzzle) render.Block {
		return eternityTiles("The loose tiles of a puzzle", slices.Collect(slices.Chunk(p.Tiles, max(p.Size, 1))), 7)
	})
	register(func(r eternity.Result) render.Block {
		switch r.Status {
		case solver.Sat:
			return render.Doc{headline("Solved", r.Stats), render.Of(r.Board), modelTree(r.Trace)}
		case solver.Unsat:
			return render.Doc{headline("No solution", r.Stats), modelTree(r.Trace)}
		}
		return render.Doc{headline("Stopped with no answer", r.Stats), modelTree(r.Trace)}
	})
}

// eternityTiles numbers the colours too, for readers who cannot tell them apart.
func eternityTiles(alt string, rows eternity.Board, gap float64) render.Block {
	canvas := render.NewCanvas(alt)
	side := min(44, 600/float64(max(len(rows), 1))-gap)
	var text strings.Builder
	for i, row := range rows {
		fmt.Fprintln(&text, row)
		for j, tile := range row {
			at := func(x, y float64) render.Point {
				return render.Pt(float64(j)*(side+gap)+x*side, float64(i)*(side+gap)+y*side)
			}
			corners := [...]render.Point{at(0, 0), at(1, 0), at(1, 1), at(0, 1), at(0, 0)}
			labels := [...]render.Point{at(0.5, 0.19), at(0.83, 0.5), at(0.5, 0.83), at(0.17, 0.5)}
			for k, colour := range tile {
				fill := render.Muted
				if colour != eternity.Grey {
					fill = render.Category((colour%11 + 10) % 11).Shade(0.55) // the twelfth is grey
				}
				canvas.Polygon([]render.Point{corners[k], corners[k+1], at(0.5, 0.5)}, render.Style{Fill: fill, Stroke: render.Paper, Width: 0.5})
				if colour != eternity.Grey && side > 30 {
					canvas.Text(labels[k], fmt.Sprint(colour), render.Style{Size: 10})
				}
			}
			canvas.Polygon(corners[:4], render.Style{Stroke: render.Ink, Width: 1})
		}
	}
	return render.WithText(canvas, strings.TrimSpace(text.String()))
}
