package render

import "math"

// Shape is the outline of a node.
type Shape int

// The shapes.
const (
	Round Shape = iota // a circle, stretched to hold its label
	Box
	Bare // the label alone
)

// A Node is a vertex of a [Graph] or a [Tree].
type Node struct {
	Label     string // may have several lines; a node with none is a dot
	Note      string // small, beside the node: a domain, a distance
	Colour    Colour
	Shape     Shape
	Highlight bool
	Faded     bool
	At        Point // for the Given layout, in any unit, with y upwards
	Layer     int   // for the Columns and Rows layouts
}

// half returns half the width and height of the node.
func (n Node) half() Point {
	if n.Label == "" {
		return Point{5, 5}
	}
	text := textSize(shorten(n.Label), fontSize)
	if n.Shape == Round {
		if text.X <= 22 && text.Y < 20 {
			return Point{14, 14}
		}
		return Point{text.X/2 + 8, text.Y/2 + 5}
	}
	return Point{max(text.X/2+6, 12), text.Y/2 + 4}
}

// radius is that of the node's corners.
func (n Node) radius() float64 {
	if n.Shape == Round {
		return min(n.half().Y, 14)
	}
	return 2
}

// border returns where a line from the node's centre towards target leaves it.
func (n Node) border(centre, target Point) Point {
	half, radius, direction := n.half(), n.radius(), target.minus(centre).unit()
	inside, outside := 0.0, half.length()+2
	for range 12 {
		middle := (inside + outside) / 2
		p := direction.times(middle)
		if (Point{max(math.Abs(p.X)-half.X+radius, 0), max(math.Abs(p.Y)-half.Y+radius, 0)}).length() < radius+1 {
			inside = middle
		} else {
			outside = middle
		}
	}
	return centre.plus(direction.times(outside))
}

func (n Node) draw(c *Canvas, at Point) {
	outline := Style{Fill: n.Colour.pale().or(Paper), Stroke: n.Colour.hue()}
	text := Style{Bold: n.Highlight}
	if n.Label == "" {
		outline.Fill = n.Colour.or(Muted)
		outline.Stroke = outline.Fill.hue()
	}
	if n.Highlight {
		outline.Width = 3
	}
	if n.Faded {
		outline.Fill, outline.Stroke, text.Stroke = Paper, Muted.Shade(0.5), Muted
	}
	if n.Shape != Bare {
		c.roundRect(boxAround(at, n.half()), n.radius(), outline)
	} else if !n.Faded {
		text.Stroke = n.Colour
	}
	c.Text(at, shorten(n.Label), text)
}

// An Edge joins two nodes of a [Graph], given by index.
type Edge struct {
	From, To  int
	Label     string
	Colour    Colour
	Highlight bool
	Dashed    bool
	Faded     bool
}

func (e Edge) style() Style {
	s := Style{Stroke: e.Colour.or(Muted), Dashed: e.Dashed}
	if e.Highlight {
		s.Stroke, s.Width = e.Colour.or(Blue), 3
	}
	if e.Faded {
		s.Stroke = s.Stroke.Shade(0.35)
	}
	return s
}

func (e Edge) labelStyle() Style {
	s := Style{Size: smallFont, Fill: Paper, Stroke: e.Colour}
	if e.Faded {
		s.Stroke = Muted
	}
	return s
}
