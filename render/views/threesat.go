package views

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/cahier-go/cahier/lib/threesat"
	"github.com/cahier-go/cahier/render"
)

func init() {
	register(func(r threesat.Result) render.Block {
		return booleanAnswer(r.Status, r.Stats, r.Formula.Names, r.Model, satTree(r.Formula.Names, r.Trace))
	})
	register(func(r threesat.WalkResult) render.Block {
		return booleanAnswer(r.Status, r.Stats, r.Formula.Names, r.Model, threesatWalk(r))
	})
	register(threesatCode)
	register(func(c threesat.Covering) render.Block {
		table := render.NewTable("block", "bits", "radius", "words")
		for i, block := range c {
			table.Add(i+1, block.Length, block.Radius, render.Count(len(block.Words)))
		}
		return table
	})
}

// threesatWalk plots the distance to the model, a line for each try. Without a
// model it plots the false clauses.
func threesatWalk(r threesat.WalkResult) render.Block {
	if r.Trace == nil || len(r.Trace.Steps) == 0 {
		return nil
	}
	plot := render.Plot{X: render.Axis{Label: "flips"}, Y: render.Axis{Label: "false clauses"}}
	if r.Model != nil {
		plot.Y = render.Axis{Label: "Hamming distance to the model", Max: float64(r.Formula.Vars)}
	}
	plot.Alt = plot.Y.Label + " along each walk"
	for _, step := range r.Trace.Steps {
		if step.Flipped == 0 {
			plot.Series = append(plot.Series, render.Series{Kind: render.Curve, Colour: render.Grey})
		}
		y, walk := step.Clauses, &plot.Series[len(plot.Series)-1]
		if r.Model != nil {
			y = step.Assignment.Distance(r.Model)
		}
		walk.Points = append(walk.Points, render.Pt(len(walk.Points), y))
	}
	first, last := &plot.Series[0], &plot.Series[len(plot.Series)-1]
	if r.Trace.Dropped > 0 {
		plot.Title = fmt.Sprintf("The first %d steps", len(r.Trace.Steps))
		return plot
	}
	if first.Name = "failed tries"; r.Model != nil {
		*last = render.Series{Name: "the try that succeeds", Kind: render.Line, Colour: render.Green, Bold: true, Points: last.Points}
	}
	return plot
}

// threesatCode draws the cube as a table whose rows and columns are in Gray's
// order, so that cells side by side differ in one bit.
func threesatCode(c threesat.Code) render.Block {
	const maxDrawn = 8
	verdict := "Covers"
	if err := c.Verify(); err != nil {
		verdict = "Does not cover: " + err.Error()
	}
	summary := render.Textf("%s (%s words of %d bits, radius %d)", render.Strong(verdict), render.Count(len(c.Words)), c.Length, c.Radius)
	if c.Length < 2 || c.Length > maxDrawn {
		return summary
	}
	high, low := c.Length/2, c.Length-c.Length/2
	gray := func(i int) uint { return uint(i ^ i>>1) }
	g := render.NewGrid(1<<high, 1<<low)
	g.Alt = "All words, first bits by row and last bits by column, each with the number of a word of the code that covers it"
	for col := range 1 << low {
		g.ColLabels = append(g.ColLabels, fmt.Sprintf("%0*b", low, gray(col)))
	}
	g.CellSize = 36
	for row, cells := range g.Cells {
		g.RowLabels = append(g.RowLabels, fmt.Sprintf("%0*b", high, gray(row)))
		for col := range cells {
			word := gray(row)<<low | gray(col)
			if i := slices.Index(c.Words, word); i >= 0 {
				cells[col] = render.Cell{Text: fmt.Sprint(i + 1), Fill: render.Category(i), Bold: true, Highlight: true}
			} else if i = slices.IndexFunc(c.Words, func(centre uint) bool { return bits.OnesCount(centre^word) <= c.Radius }); i >= 0 {
				cells[col] = render.Cell{Text: fmt.Sprint(i + 1), Fill: render.Category(i)}
			}
		}
	}
	return render.Doc{summary, g}
}
