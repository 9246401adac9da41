package puzzle

import (
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/lib/graph"
)

// A Colouring gives the vertices of a graph colours, which are numbers from 1.
// No edge may join two vertices of one colour.
type Colouring struct {
	Graph   *graph.Undirected
	Colours []int // by vertex; below 1, or missing, for none
}

// Verify returns nil if every vertex has a colour that no neighbour has.
func (c Colouring) Verify() error {
	return c.verify(func(v int) string { return fmt.Sprint("vertex ", v) })
}

func (c Colouring) verify(name func(int) string) error {
	for v := range c.Graph.Len() {
		if v >= len(c.Colours) || c.Colours[v] < 1 {
			return fmt.Errorf("%s has no colour", name(v))
		}
	}
	for e := range c.Graph.Edges() {
		if c.Colours[e.U] == c.Colours[e.V] {
			return fmt.Errorf("%s and %s are neighbours, and both have colour %d", name(e.U), name(e.V), c.Colours[e.U])
		}
	}
	return nil
}

func (c Colouring) String() string {
	colours := make([]int, len(c.Colours))
	for v, colour := range c.Colours {
		colours[v] = max(colour, 0)
	}
	return fmt.Sprint("colours ", colours)
}

// A Map is a grid divided into regions. Those that share a side must get
// different colours, which are numbers from 1.
type Map struct {
	Names   []string // by region
	Grid    [][]int  // each cell's region, or -1 for the sea
	Colours []int    // by region; below 1, or missing, for none
}

// NewMap reads a drawing in which each character names a region and "." is the
// sea. Rows are separated by blanks or line ends: "AAB ACB".
func NewMap(picture string) Map {
	var m Map
	rows, width := drawing(picture)
	for _, row := range rows {
		regions := slices.Repeat([]int{-1}, width)
		for col, r := range row {
			if r == '.' {
				continue
			}
			if !slices.Contains(m.Names, string(r)) {
				m.Names = append(m.Names, string(r))
			}
			regions[col] = slices.Index(m.Names, string(r))
		}
		m.Grid = append(m.Grid, regions)
	}
	return m
}

// Australia returns a rough map of its states and its Northern Territory.
func Australia() Map {
	m := NewMap(`
		......NNN..Q....
		....WWNNN..QQ...
		...WWWNNNNQQQ...
		.WWWWWNNNNQQQQ..
		WWWWWWNNNNQQQQQ.
		WWWWWWSSSSSQQQQQ
		WWWWWWSSSSSEEEEE
		.WWWWWSSSSSEEEEE
		.WWW....SSSVVEE.
		..........SVVVV.
		................
		............TT..`)
	m.Names = []string{"NT", "Q", "WA", "SA", "NSW", "V", "T"}
	return m
}

// With returns the map with its regions coloured.
func (m Map) With(colours []int) Map {
	m.Colours = colours
	return m
}

// Graph has a vertex for each region, and joins those that share a side.
func (m Map) Graph() *graph.Undirected {
	g := graph.NewUndirected(len(m.Names))
	for row, regions := range m.Grid {
		for col, region := range regions {
			for _, other := range [...]int{m.At(Cell{row + 1, col}), m.At(Cell{row, col + 1})} {
				if region >= 0 && other >= 0 {
					g.AddEdge(region, other)
				}
			}
		}
	}
	return g
}

// At returns the region of a cell, or -1 for the sea and beyond the edge.
func (m Map) At(c Cell) int {
	if c.Row < 0 || c.Row >= len(m.Grid) || c.Col < 0 || c.Col >= len(m.Grid[c.Row]) {
		return -1
	}
	return m.Grid[c.Row][c.Col]
}

// Verify returns nil if every region has a colour that no neighbour has.
func (m Map) Verify() error {
	return Colouring{m.Graph(), m.Colours}.verify(func(region int) string { return m.Names[region] })
}

func (m Map) String() string {
	if len(m.Grid) == 0 {
		return "an empty map"
	}
	return gridText(len(m.Grid), len(m.Grid[0]), func(c Cell) string {
		switch region := m.At(c); {
		case region < 0:
			return "."
		case region < len(m.Colours) && m.Colours[region] >= 1:
			return fmt.Sprint(m.Colours[region])
		default:
			return m.Names[region]
		}
	})
}
