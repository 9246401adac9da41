package views

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/lib/graph"
	"github.com/cahier-go/cahier/lib/puzzle"
	"github.com/cahier-go/cahier/render"
)

func init() {
	register(puzzleQueens)
	register(puzzleSudoku)
	register(puzzleMagicSquare)
	register(puzzleMap)
	register(puzzleColouring)
	register(puzzleCrossword)
	register(puzzleSchedule)
	register(puzzleMarriage)
	register(puzzleTiling)
	register(func(s puzzle.Shape) render.Block { return puzzleTiling(puzzle.Tiling{Board: s}) })
	register(puzzlePiece)
	register(func(pieces []puzzle.Piece) render.Block {
		var row render.Row
		for _, piece := range pieces[:min(len(pieces), 40)] {
			row = append(row, puzzlePiece(piece))
		}
		return row
	})
	register(func(g *graph.Undirected) render.Block { return puzzleColouring(puzzle.Colouring{Graph: g}) })
	register(func(g *graph.Directed) render.Block {
		picture := render.Graph{Directed: true}
		for v := range g.Len() {
			picture.Add(render.Node{Label: strconv.Itoa(v)})
		}
		for e := range g.Edges() {
			picture.Edges = append(picture.Edges, render.Edge{From: e.U, To: e.V})
		}
		return picture
	})
}

func puzzleQueens(q puzzle.Queens) render.Block {
	const most = 100
	n := len(q)
	if n > most {
		verdict := "No queen attacks another."
		if err := q.Verify(); err != nil {
			verdict = "Not a solution: " + err.Error() + "."
		}
		return render.Text(fmt.Sprintf("%d queens are too many to draw. %s", n, verdict))
	}
	g, placed, attacked := render.NewGrid(n, n), 0, false
	g.Chequered, g.CellSize = true, min(30, max(5, 400/float64(max(n, 1))))
	for i := range q {
		if !q.Placed(i) {
			continue
		}
		cell := render.Cell{Text: "♛"}
		for j := range q {
			if q.Attack(i, j) {
				cell.Ink, cell.Fill, attacked = render.Red, render.Red, true
			}
		}
		g.Cells[i][q[i]-1], placed = cell, placed+1
	}
	switch {
	case attacked:
		g.Alt, g.Legend = fmt.Sprintf("A board of %d queens, some under attack", placed), []render.Key{{Colour: render.Red, Label: "under attack"}}
	case placed == n:
		g.Alt = fmt.Sprintf("A solved board of %d queens", n)
	default:
		g.Alt = fmt.Sprintf("A board with %d of its %d queens", placed, n)
	}
	if slices.Contains(q, 0) && slices.Equal(slices.Sorted(slices.Values(q)), puzzleCounting(n)) && n > 1 {
		return render.Doc{render.WithText(g, q.String()), render.Text("A queen in column 0 is off the board: columns count from 1.")}
	}
	return render.WithText(g, q.String())
}

// puzzleCounting returns 0, 1, …, n-1.
func puzzleCounting(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

func puzzleSudoku(s puzzle.Sudoku) render.Block {
	if err := s.Validate(); err != nil {
		return render.Text(err.Error())
	}
	n, b := s.Side(), s.BlockSide()
	g := render.NewGrid(n, n)
	g.BoxRows, g.BoxCols, g.CellSize, g.Alt = b, b, min(30, 420/float64(n)), fmt.Sprintf("A Sudoku of side %d", n)
	for i, clue := range s.Clues {
		switch cell := &g.Cells[i/n][i%n]; {
		case s.At(i) == clue && clue > 0:
			*cell = render.Cell{Text: strconv.Itoa(clue), Bold: true}
		case s.At(i) > 0:
			*cell = render.Cell{Text: strconv.Itoa(s.At(i)), Ink: render.Blue}
		case i < len(s.Candidates) && len(s.Candidates[i]) == 0:
			cell.Fill = render.Red
		case i < len(s.Candidates):
			*cell = render.Cell{Text: puzzleCandidates(s.Candidates[i]), Small: true, Ink: render.Blue}
		}
	}
	for _, unit := range s.Units() {
		for k, i := range unit {
			for _, j := range unit[:k] {
				if s.At(i) > 0 && s.At(i) == s.At(j) {
					g.Cells[i/n][i%n].Fill, g.Cells[j/n][j%n].Fill = render.Red, render.Red
				}
			}
		}
	}
	return render.WithText(g, s.String())
}

func puzzleCandidates(values []int) string {
	if len(values) > 9 {
		return fmt.Sprintf("(%d)", len(values))
	}
	var lines []string
	for line := range slices.Chunk(values, 3) {
		lines = append(lines, strings.Trim(fmt.Sprint(line), "[]"))
	}
	return strings.Join(lines, "\n")
}

func puzzleMagicSquare(m puzzle.MagicSquare) render.Block {
	n := m.Side()
	g := render.NewGrid(n, n)
	g.Alt = fmt.Sprintf("A square of numbers, of side %d", n)
	for i, v := range m[:n*n] {
		if v >= 1 {
			g.Cells[i/n][i%n].Text = strconv.Itoa(v)
		}
	}
	return render.WithText(g, m.String())
}

// puzzleColour returns the colour of a vertex, or 0 if it has none.
func puzzleColour(colours []int, v int) render.Colour {
	if v >= len(colours) || colours[v] < 1 {
		return 0
	}
	return render.Category(colours[v] - 1)
}

func puzzleMap(m puzzle.Map) render.Block {
	cells, extent := make([][]puzzle.Cell, len(m.Names)), 1
	for row, regions := range m.Grid {
		extent = max(extent, row+1, len(regions))
		for col, region := range regions {
			if region >= 0 {
				cells[region] = append(cells[region], puzzle.Cell{Row: row, Col: col})
			}
		}
	}
	c := render.NewCanvas(fmt.Sprintf("A map of %d regions", len(m.Names)))
	var areas []puzzleArea
	for region, name := range m.Names {
		if region < len(m.Colours) && m.Colours[region] >= 1 {
			name += fmt.Sprint(":", m.Colours[region])
		}
		areas = append(areas, puzzleArea{cells[region], name, puzzleColour(m.Colours, region)})
	}
	puzzleAreas(c, areas, min(24, 560/float64(extent)))
	return render.WithText(c, m.String())
}

// A puzzleArea is a set of cells that is drawn as one outlined patch.
type puzzleArea struct {
	cells  []puzzle.Cell
	label  string
	colour render.Colour
}

func puzzleAreas(c *render.Canvas, areas []puzzleArea, side float64) {
	at := func(row, col int) render.Point { return render.Pt(float64(col)*side, float64(row)*side) }
	for _, area := range areas {
		fill := render.Faint
		if area.colour != 0 {
			fill = area.colour.Shade(0.42)
		}
		for _, cell := range area.cells {
			c.Rect(at(cell.Row, cell.Col), side, side, render.Style{Fill: fill, Stroke: fill, Width: 0.6})
		}
	}
	for _, area := range areas {
		inside, sum := map[puzzle.Cell]bool{}, render.Point{}
		for _, cell := range area.cells {
			inside[cell] = true
			sum = render.Pt(sum.X+float64(cell.Col), sum.Y+float64(cell.Row))
		}
		middle, nearest := render.Point{}, -1.0
		for _, cell := range area.cells {
			row, col := cell.Row, cell.Col
			for d := range 2 {
				if !inside[puzzle.Cell{Row: row + 2*d - 1, Col: col}] {
					c.Line(at(row+d, col), at(row+d, col+1), render.Style{Width: 1.5})
				}
				if !inside[puzzle.Cell{Row: row, Col: col + 2*d - 1}] {
					c.Line(at(row, col+d), at(row+1, col+d), render.Style{Width: 1.5})
				}
			}
			dx, dy := float64(col)-sum.X/float64(len(area.cells)), float64(row)-sum.Y/float64(len(area.cells))
			if distance := dx*dx + dy*dy; nearest < 0 || distance < nearest {
				middle, nearest = render.Pt((float64(col)+0.5)*side, (float64(row)+0.5)*side), distance
			}
		}
		c.Text(middle, area.label, render.Style{Size: min(12, side*0.6)})
	}
}

func puzzleColouring(c puzzle.Colouring) render.Block {
	if c.Graph == nil {
		return nil
	}
	g := render.Graph{Alt: fmt.Sprintf("A graph of %d vertices and %d edges", c.Graph.Len(), c.Graph.NumEdges())}
	for v := range c.Graph.Len() {
		node := render.Node{Label: strconv.Itoa(v), Colour: puzzleColour(c.Colours, v)}
		if node.Colour != 0 && c.Graph.Len() <= 30 {
			node.Note = fmt.Sprint("colour ", c.Colours[v])
		}
		g.Add(node)
	}
	for e := range c.Graph.Edges() {
		edge := render.Edge{From: e.U, To: e.V}
		if g.Nodes[e.U].Colour != 0 && g.Nodes[e.V].Colour != 0 && c.Colours[e.U] == c.Colours[e.V] {
			edge.Colour, edge.Highlight, g.Legend = render.Red, true, []render.Key{{Colour: render.Red, Label: "ends of one colour"}}
		}
		g.Edges = append(g.Edges, edge)
	}
	return g
}

func puzzleCrossword(w puzzle.Crossword) render.Block {
	g := &render.Grid{CellSize: 30, Alt: "A crossword"}
	for _, letters := range w.Grid {
		row := make([]render.Cell, len(letters))
		for col, letter := range letters {
			if letter == '#' {
				row[col] = render.Cell{Solid: true, Fill: render.Muted}
			} else if letter != '.' {
				row[col].Text = string(letter)
			}
		}
		g.Cells = append(g.Cells, row)
	}
	return render.WithText(g, w.String())
}

func puzzleSchedule(s puzzle.Schedule) render.Block {
	const rowHeight, mostTasks = 26, 60
	if len(s.Durations) == 0 || len(s.Durations) > mostTasks || s.Validate() != nil {
		return nil
	}
	horizon := max(float64(s.LatestStart)+float64(slices.Max(s.Durations)), 1)
	unit, height := min(30, 480/horizon), float64(len(s.Durations)*rowHeight)
	c := render.NewCanvas("The tasks of a schedule, along time")
	for t, step := 0.0, float64(int(horizon/17)+1); t <= horizon; t += step {
		c.Line(render.Pt(t*unit, 0), render.Pt(t*unit, height), render.Style{Stroke: render.Faint})
		c.Text(render.Pt(t*unit, height+10), strconv.Itoa(int(t)), render.Style{Stroke: render.Muted, Size: 11})
	}
	for i, duration := range s.Durations {
		top := float64(i * rowHeight)
		c.Text(render.Pt(-8, top+rowHeight/2), fmt.Sprint("task ", i+1), render.Style{Anchor: render.End})
		start, style := 0.0, render.Style{Stroke: render.Muted, Dashed: true}
		if i < len(s.Starts) && s.Starts[i] >= 0 {
			start, style = float64(s.Starts[i]), render.Style{Fill: render.Category(i).Tint(), Stroke: render.Category(i)}
		}
		c.Rect(render.Pt(start*unit, top+4), float64(duration)*unit, rowHeight-8, style)
	}
	return render.WithText(c, s.String())
}

func puzzleMarriage(m puzzle.Marriage) render.Block {
	g := render.Graph{Layout: render.Rows, Alt: "Two sides, with their acceptable pairs and their couples"}
	lefts, rights := m.Left.People(), m.Right.People()
	for _, person := range lefts {
		g.Add(render.Node{Label: strconv.Itoa(person)})
	}
	for j, right := range rights {
		g.Add(render.Node{Label: strconv.Itoa(right), Layer: 1, Shape: render.Box})
		for i, left := range lefts {
			if together := m.Partners[left] == right; together || m.Acceptable(left, right) {
				g.Edges = append(g.Edges, render.Edge{From: i, To: len(lefts) + j, Highlight: together, Faded: !together && m.Partners != nil})
			}
		}
	}
	return render.WithText(g, m.String())
}

func puzzlePiece(piece puzzle.Piece) render.Block {
	c := render.NewCanvas("The piece " + piece.Name)
	colour := render.Category(max(strings.Index("FILNPTUVWXYZ", piece.Name), 0))
	puzzleAreas(c, []puzzleArea{{piece.Shape, piece.Name, colour}}, 16)
	return render.WithText(c, piece.Name+"\n"+piece.Shape.String())
}

func puzzleTiling(t puzzle.Tiling) render.Block {
	const mostCells = 5000
	rows, cols := t.Board.Size()
	if len(t.Board) > mostCells {
		return render.Text(fmt.Sprintf("A board of %d cells is too large to draw.", len(t.Board)))
	}
	c := render.NewCanvas(fmt.Sprintf("A board of %d cells, with %d pieces laid", len(t.Board), len(t.Laid)))
	side := min(22, 560/float64(max(rows, cols, 1)))
	for _, cell := range t.Board {
		c.Rect(render.Pt(float64(cell.Col)*side, float64(cell.Row)*side), side, side, render.Style{Stroke: render.Muted, Width: 0.6})
	}
	var areas []puzzleArea
	for _, laid := range t.Laid {
		i := slices.IndexFunc(t.Pieces, func(p puzzle.Piece) bool { return p.Name == laid.Name })
		areas = append(areas, puzzleArea{laid.Shape, laid.Name, render.Category(i)})
	}
	puzzleAreas(c, areas, side)
	return render.WithText(c, t.String())
}
