package render

import (
	"fmt"
	"slices"
	"strings"
)

// maxGridSide is the number of rows and of columns that a grid draws at most.
const maxGridSide = 100

// A Cell is one square of a [Grid].
type Cell struct {
	Text      string
	Note      string // small, in the top left corner: a clue's number
	Fill      Colour // made pale, unless it is already a Tint or a Shade
	Ink       Colour // of the text
	Bold      bool
	Small     bool // small text, which may have several lines: candidates
	Solid     bool // filled at full strength, in Ink by default: a black square
	Crossed   bool // struck out: a value that was removed
	Highlight bool // framed
	Absent    bool // not part of the board
	Region    int  // a thick line parts neighbours of different regions
}

// A Grid is a board, a matrix or a table of domains.
type Grid struct {
	Title, Alt           string
	Cells                [][]Cell // by row, from the top
	RowLabels, ColLabels []string
	Chequered            bool
	BoxRows, BoxCols     int     // thick lines this many cells apart, as in Sudoku
	CellSize             float64 // in pixels; by default it suits the grid
	Legend               []Key
	// Draw, if set, draws on top. The function centre locates a cell.
	Draw func(c *Canvas, centre func(row, col int) Point)
}

// NewGrid returns a grid of empty cells.
func NewGrid(rows, cols int) *Grid {
	g := &Grid{Cells: make([][]Cell, max(rows, 0))}
	for i := range g.Cells {
		g.Cells[i] = make([]Cell, max(cols, 0))
	}
	return g
}

// GridOf returns a grid that shows the values of a matrix.
func GridOf[T any](matrix [][]T) *Grid {
	g := &Grid{Cells: make([][]Cell, len(matrix))}
	for i, row := range matrix {
		g.Cells[i] = make([]Cell, len(row))
		for j, value := range row {
			if i < maxGridSide && j < maxGridSide {
				g.Cells[i][j].Text = label(value)
			}
		}
	}
	return g
}

// Domains returns a grid with a row for each variable and a column for each
// value. The values of before that after lacks are crossed out, and a domain
// of one value is coloured. Before may be nil.
func Domains(names []string, before, after [][]int) *Grid {
	all := slices.Concat(slices.Concat(before...), slices.Concat(after...))
	slices.Sort(all)
	all = slices.Compact(all)
	g := NewGrid(len(after), len(all))
	g.RowLabels, g.CellSize, g.Alt = names, 26, "The domain of each variable"
	put := func(row, value int, cell Cell) {
		col, _ := slices.BinarySearch(all, value)
		cell.Text = label(value)
		g.Cells[row][col] = cell
	}
	for row, domain := range after {
		if row < len(before) {
			for _, value := range before[row] {
				put(row, value, Cell{Crossed: true, Ink: Red})
			}
		}
		for _, value := range domain {
			if len(domain) == 1 {
				put(row, value, Cell{Fill: Green, Bold: true})
			} else {
				put(row, value, Cell{Fill: Blue})
			}
		}
	}
	return g
}

// extent returns how many rows and columns are shown, and a note if that is not all.
func (g Grid) extent() (rows, cols int, note string) {
	for _, row := range g.Cells {
		cols = max(cols, len(row))
	}
	if rows = len(g.Cells); max(rows, cols) > maxGridSide {
		note = fmt.Sprintf("The top left corner of %s × %s cells.", Count(rows), Count(cols))
	}
	return min(rows, maxGridSide), min(cols, maxGridSide), note
}

func (g Grid) cell(row, col int) Cell {
	if row < 0 || row >= min(len(g.Cells), maxGridSide) || col < 0 || col >= min(len(g.Cells[row]), maxGridSide) {
		return Cell{Absent: true}
	}
	return g.Cells[row][col]
}

func labelAt(labels []string, i int) string {
	if i < len(labels) {
		return shorten(labels[i])
	}
	return ""
}

func (g Grid) String() string {
	rows, cols, note := g.extent()
	var lines [][]string
	for row := -1; row < rows; row++ {
		if row < 0 && g.ColLabels == nil {
			continue
		}
		var line []string
		if g.RowLabels != nil {
			line = append(line, "")
			if row >= 0 {
				line[0] = labelAt(g.RowLabels, row) + ":"
			}
		}
		for col := range cols {
			if row < 0 {
				line = append(line, labelAt(g.ColLabels, col))
			} else {
				line = append(line, g.cell(row, col).plain())
			}
		}
		lines = append(lines, line)
	}
	right := slices.Repeat([]bool{true}, cols+1)
	return strings.Trim(g.Title+"\n"+alignColumns(lines, right, " ")+"\n"+note, "\n")
}

func (c Cell) plain() string {
	switch {
	case c.Absent:
		return ""
	case c.Crossed:
		return "×"
	case c.Text != "":
		return strings.Join(strings.Fields(shorten(c.Text)), "")
	case c.Solid:
		return "#"
	case c.Region > 0:
		return string(rune('A' + (c.Region-1)%26))
	case c.Fill != 0:
		return "+"
	}
	return "."
}

func (g Grid) markdown() string { return g.Canvas().markdown() }

// cellSize returns the width and height of every cell, and the size of its text.
func (g Grid) cellSize(rows, cols int) (size Point, font float64) {
	side := positiveOr(g.CellSize, min(36, max(5, float64(480/max(rows, cols, 1)))))
	size, font = Point{side, side}, min(side*0.54, 22)
	if side < 12 {
		return size, side * 0.9
	}
	for row := range rows {
		for col := range cols {
			cell := g.cell(row, col)
			if text := shorten(cell.Text); cell.Small {
				need := textSize(text, 9)
				size = Point{max(size.X, need.X+2), max(size.Y, need.Y+2)}
			} else if len([]rune(text)) > 1 {
				font = min(font, 15)
				need := textSize(text, font)
				size = Point{max(size.X, need.X+6), max(size.Y, need.Y+2)}
			}
		}
	}
	for col := range cols {
		size.X = max(size.X, TextWidth(labelAt(g.ColLabels, col), smallFont)+9)
	}
	return size, font
}

// Canvas draws the grid.
func (g Grid) Canvas() *Canvas {
	rows, cols, note := g.extent()
	c := NewCanvas(firstOf(g.Alt, g.Title, fmt.Sprintf("A grid of %d rows and %d columns", rows, cols)))
	size, font := g.cellSize(rows, cols)
	corner := func(row, col int) Point { return Point{float64(col) * size.X, float64(row) * size.Y} }
	centre := func(row, col int) Point { return corner(row, col).plus(size.times(0.5)) }
	for row := range rows {
		c.Text(Point{-7, centre(row, 0).Y}, labelAt(g.RowLabels, row), Style{Anchor: End, Size: 12})
		for col := range cols {
			cell := g.cell(row, col)
			fill := cell.Fill.pale()
			if cell.Solid {
				fill = cell.Fill.or(Ink)
			} else if g.Chequered && (row+col)%2 == 1 {
				fill = fill.or(Faint)
			}
			if fill != 0 && !cell.Absent {
				c.Rect(corner(row, col), size.X, size.Y, Style{Fill: fill})
			}
		}
	}
	for col := range cols {
		c.Text(Point{centre(0, col).X, -10}, labelAt(g.ColLabels, col), Style{Size: smallFont, Stroke: Muted})
	}
	g.rules(c, rows, cols, corner)
	for row := range rows {
		for col := range cols {
			g.cell(row, col).draw(c, boxAround(centre(row, col), size.times(0.5)), font)
		}
	}
	if g.Draw != nil {
		g.Draw(c, centre)
	}
	c.finish(g.Title, g.Legend, note)
	return c
}

func (c *Canvas) finish(title string, legend []Key, note string) {
	c.title(title)
	c.Legend(legend...)
	c.note(note)
}

func (cell Cell) draw(c *Canvas, b box, font float64) {
	if cell.Absent {
		return
	}
	ink := cell.Ink
	if cell.Solid {
		ink = ink.or(Paper)
	}
	if cell.Small {
		font = 9
	} else if r := []rune(cell.Text); len(r) == 1 && r[0] >= '♔' && r[0] <= '♟' {
		font = b.size().Y * 0.78 // chess pieces are small for their size
	}
	c.Text(b.lo.towards(b.hi, 0.5), shorten(cell.Text), Style{Size: font, Stroke: ink, Bold: cell.Bold})
	c.Text(b.lo.plus(Point{2, 6}), shorten(cell.Note), Style{Size: 8.5, Stroke: ink.or(Muted), Anchor: Start})
	if cell.Crossed {
		c.Line(Point{b.lo.X + 4, b.hi.Y - 4}, Point{b.hi.X - 4, b.lo.Y + 4}, Style{Stroke: Red})
	}
	if cell.Highlight {
		c.Rect(b.lo.plus(Point{1.5, 1.5}), b.size().X-3, b.size().Y-3, Style{Stroke: Orange, Width: 3})
	}
}

type rule int

const (
	noRule rule = iota
	thinRule
	thickRule
)

// ruleBetween returns the line between two neighbours, the second of which is
// at index i along an axis with boxes of the given size.
func ruleBetween(a, b Cell, i, boxSize int) rule {
	switch {
	case a.Absent && b.Absent:
		return noRule
	case a.Absent != b.Absent, a.Region != b.Region, boxSize > 0 && i%boxSize == 0:
		return thickRule
	}
	return thinRule
}

// rules draws the lines between cells, joining those that continue each other.
func (g Grid) rules(c *Canvas, rows, cols int, corner func(row, col int) Point) {
	styles := [...]Style{thinRule: {Stroke: Muted.Shade(0.45), Width: 0.7}, thickRule: {Width: 1.7}}
	for _, kind := range []rule{thinRule, thickRule} {
		runs := func(n int, at func(int) rule, point func(int) Point) {
			for start, i := 0, 0; i <= n; i++ {
				if i == n || at(i) != kind {
					if i > start {
						c.Line(point(start), point(i), styles[kind])
					}
					start = i + 1
				}
			}
		}
		for row := range rows + 1 {
			runs(cols, func(col int) rule { return ruleBetween(g.cell(row-1, col), g.cell(row, col), row, g.BoxRows) },
				func(col int) Point { return corner(row, col) })
		}
		for col := range cols + 1 {
			runs(rows, func(row int) rule { return ruleBetween(g.cell(row, col-1), g.cell(row, col), col, g.BoxCols) },
				func(row int) Point { return corner(row, col) })
		}
	}
}
