package render

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Anchor says which part of a text is at its point.
type Anchor int

// The anchors.
const (
	Middle Anchor = iota
	Start
	End
)

// A Style says how to draw. The zero Style is a thin line, or centred text, in Ink.
type Style struct {
	Stroke Colour  // lines and text; a filled shape has an outline only if this is set
	Fill   Colour  // the inside of a shape; for text, a halo that hides the lines behind it
	Width  float64 // of lines; 1.25 by default
	Dashed bool
	Arrow  bool    // a head at the end of a line, curve or polyline
	Size   float64 // of text; 13 by default
	Bold   bool
	Anchor Anchor
}

const (
	fontSize   = 13
	smallFont  = 11
	lineHeight = 1.25
	maxShapes  = 50_000
)

// A Canvas is a free drawing, in pixels, with y downwards. It grows to hold
// what is drawn, so nothing is clipped. About 640 pixels fit across a page.
type Canvas struct {
	Alt     string // what the picture shows, for a reader who cannot see it
	body    []byte
	bounds  box
	colours []Colour
	shapes  int
}

// NewCanvas returns an empty canvas with a text alternative.
func NewCanvas(alt string) *Canvas { return &Canvas{Alt: alt} }

// Reserve makes the picture hold a rectangle, so that frames keep one size.
func (c *Canvas) Reserve(corner Point, width, height float64) {
	c.admit(0, corner, corner.plus(Point{width, height}))
}

// admit makes room for a shape, unless it cannot be drawn.
func (c *Canvas) admit(margin float64, points ...Point) bool {
	if len(points) == 0 || slices.ContainsFunc(points, func(p Point) bool { return !p.plus(Point{margin, 0}).finite() }) {
		return false
	}
	if c.shapes++; c.shapes > maxShapes {
		return false
	}
	for _, p := range points {
		c.bounds.add(p.minus(Point{margin, margin}), p.plus(Point{margin, margin}))
	}
	return true
}

func (c *Canvas) printf(format string, args ...any) { c.body = fmt.Appendf(c.body, format, args...) }

// px writes a length to a tenth of a pixel.
func px(x float64) string { return strconv.FormatFloat(math.Round(x*10)/10+0, 'f', -1, 64) }

func coordinates(points ...Point) string {
	parts := make([]string, len(points))
	for i, p := range points {
		parts[i] = px(p.X) + "," + px(p.Y)
	}
	return strings.Join(parts, " ")
}

func (c *Canvas) paint(colour Colour) string {
	if colour == 0 {
		return "none"
	}
	if !slices.Contains(c.colours, colour) {
		c.colours = append(c.colours, colour)
	}
	return colour.hex(false)
}

func (s Style) width() float64 { return positiveOr(s.Width, 1.25) }

func positiveOr(x, fallback float64) float64 {
	if x > 0 && !math.IsInf(x, 1) {
		return x
	}
	return fallback
}

func (c *Canvas) attributes(s Style) string {
	if s.Fill == 0 {
		s.Stroke = s.Stroke.or(Ink)
	}
	text := ` fill="` + c.paint(s.Fill) + `"`
	if s.Stroke != 0 {
		text += ` stroke="` + c.paint(s.Stroke) + `" stroke-width="` + px(s.width()) + `"`
	}
	if s.Dashed {
		text += ` stroke-dasharray="5 4"`
	}
	return text
}

// Line draws a segment.
func (c *Canvas) Line(from, to Point, s Style) { c.Polyline([]Point{from, to}, s) }

// Polyline draws segments through the points.
func (c *Canvas) Polyline(points []Point, s Style) {
	n := len(points)
	if n < 2 || !c.admit(s.width()/2, points...) {
		return
	}
	s.Fill = 0
	if s.Arrow {
		points = slices.Clone(points)
		points[n-1] = c.arrowHead(points[n-2], points[n-1], s)
	}
	c.printf(`<polyline points="%s"%s/>`, coordinates(points...), c.attributes(s))
}

// Curve draws an arc whose middle lies bend pixels to the left of the segment.
func (c *Canvas) Curve(from, to Point, bend float64, s Style) {
	c.quadratic(from, controlPoint(from, to, bend), to, s)
}

func controlPoint(from, to Point, bend float64) Point {
	return from.towards(to, 0.5).plus(to.minus(from).unit().left().times(2 * bend))
}

func along(from, control, to Point, t float64) Point {
	return from.towards(control, t).towards(control.towards(to, t), t)
}

func (c *Canvas) quadratic(from, control, to Point, s Style) {
	if !c.admit(s.width(), from, along(from, control, to, 0.25), along(from, control, to, 0.5), along(from, control, to, 0.75), to) {
		return
	}
	if s.Fill = 0; s.Arrow {
		to = c.arrowHead(control, to, s)
	}
	c.printf(`<path d="M%sQ%s"%s/>`, coordinates(from), coordinates(control, to), c.attributes(s))
}

// arrowHead draws a head at tip, and returns where its line should stop.
func (c *Canvas) arrowHead(from, tip Point, s Style) Point {
	size := 6 + 1.6*s.width()
	back := from.minus(tip).unit().times(size)
	base, wing := tip.plus(back), back.left().times(0.4)
	c.Polygon([]Point{tip, base.plus(wing), base.minus(wing)}, Style{Fill: s.Stroke.or(Ink)})
	return tip.plus(back.times(0.8))
}

// Polygon draws a closed shape.
func (c *Canvas) Polygon(points []Point, s Style) {
	if c.admit(s.width()/2, points...) {
		c.printf(`<polygon points="%s"%s/>`, coordinates(points...), c.attributes(s))
	}
}

// Rect draws a rectangle from its top left corner.
func (c *Canvas) Rect(corner Point, width, height float64, s Style) {
	c.roundRect(boxOf([]Point{corner, corner.plus(Point{width, height})}), 0, s)
}

func (c *Canvas) roundRect(b box, radius float64, s Style) {
	if !c.admit(s.width()/2, b.lo, b.hi) {
		return
	}
	c.printf(`<rect x="%s" y="%s" width="%s" height="%s"`, px(b.lo.X), px(b.lo.Y), px(b.size().X), px(b.size().Y))
	if radius > 0 {
		c.printf(` rx="%s"`, px(radius))
	}
	c.printf("%s/>", c.attributes(s))
}

// Circle draws a circle.
func (c *Canvas) Circle(centre Point, radius float64, s Style) {
	if radius > 0 && c.admit(radius+s.width()/2, centre) {
		c.printf(`<circle cx="%s" cy="%s" r="%s"%s/>`, px(centre.X), px(centre.Y), px(radius), c.attributes(s))
	}
}

// Text writes lines of text, centred vertically on a point.
func (c *Canvas) Text(at Point, text string, s Style) {
	size := positiveOr(s.Size, fontSize)
	half := textSize(text, size).times(0.5)
	if s.Bold {
		half.X *= 1.08
	}
	centre, attributes := at, ""
	switch s.Anchor {
	case Start:
		centre.X += half.X
	case End:
		centre.X -= half.X
		attributes = ` text-anchor="end"`
	default:
		attributes = ` text-anchor="middle"`
	}
	if text == "" || !c.admit(0, centre.minus(half), centre.plus(half)) {
		return
	}
	attributes += ` font-size="` + px(size) + `" fill="` + c.paint(s.Stroke.or(Ink)) + `"`
	if s.Bold {
		attributes += ` font-weight="bold"`
	}
	if s.Fill != 0 {
		attributes += ` stroke="` + c.paint(s.Fill) + `" stroke-width="4" paint-order="stroke"`
	}
	for i, line := range strings.Split(text, "\n") {
		baseline := at.Y - half.Y + (float64(i)+0.5)*lineHeight*size + 0.35*size
		c.printf(`<text x="%s" y="%s"%s>%s</text>`, px(at.X), px(baseline), attributes, escapeXML(line))
	}
}

// TextWidth estimates the width of text at a font size, in pixels.
func TextWidth(text string, size float64) float64 { return textSize(text, size).X }

func textSize(text string, size float64) (extent Point) {
	for line := range strings.SplitSeq(text, "\n") {
		ems := 0.0
		for _, r := range line {
			switch {
			case strings.ContainsRune(" .,:;'!|ijlftrI()[]{}-/", r):
				ems += 0.33
			case r >= 0x2e80 || strings.ContainsRune("mwMW@%…→←⇒", r):
				ems += 0.98
			case r >= 'A' && r <= 'Z' || r >= 0x2190:
				ems += 0.74
			default:
				ems += 0.58
			}
		}
		extent = Point{max(extent.X, ems*size), extent.Y + lineHeight*size}
	}
	return extent
}

// A Key is one entry of a legend.
type Key struct {
	Colour Colour
	Label  string
}

// Legend writes keys under all that has been drawn so far.
func (c *Canvas) Legend(keys ...Key) {
	c.legend(len(keys), func(i int) string { return keys[i].Label }, func(i int, at Point) {
		c.roundRect(boxAround(at, Point{7, 6}), 2, Style{Fill: keys[i].Colour.pale(), Stroke: keys[i].Colour.hue()})
	})
}

func (c *Canvas) legend(n int, name func(int) string, symbol func(int, Point)) {
	left, width := c.bounds.lo.X, max(c.bounds.size().X, 260)
	at := Point{left, c.bounds.hi.Y + 16}
	for i := range n {
		if name(i) == "" {
			continue
		}
		need := 26 + TextWidth(name(i), 12)
		if at.X > left && at.X+need > left+width {
			at = Point{left, at.Y + 19}
		}
		symbol(i, at.plus(Point{10, 0}))
		c.Text(at.plus(Point{25, 0}), name(i), Style{Size: 12, Anchor: Start})
		at.X += need + 14
	}
}

// note writes a remark under all that has been drawn so far.
func (c *Canvas) note(text string) {
	c.Text(Point{c.bounds.lo.X, c.bounds.hi.Y + 14}, text, Style{Size: 12, Stroke: Muted, Anchor: Start})
}

// title writes a heading above all that has been drawn so far.
func (c *Canvas) title(text string) {
	c.Text(Point{(c.bounds.lo.X + c.bounds.hi.X) / 2, c.bounds.lo.Y - 14}, text, Style{Bold: true})
}

// SVG returns the picture as a file. It lies on a background of its own, so it
// can be read on any page, and turns dark when the reader's theme does.
func (c Canvas) SVG() SVG {
	const margin = 8
	if c.shapes > maxShapes {
		left := c.shapes - maxShapes
		c.body, c.shapes = slices.Clone(c.body), 0
		c.note(fmt.Sprintf("Shapes not drawn: %s.", Count(left)))
	}
	c.colours = slices.Clone(c.colours)
	paper := c.paint(Paper)
	x, y := px(math.Floor(c.bounds.lo.X-margin)), px(math.Floor(c.bounds.lo.Y-margin))
	w, h := px(math.Ceil(c.bounds.size().X+2*margin)), px(math.Ceil(c.bounds.size().Y+2*margin))
	var b strings.Builder
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" class="cahier" role="img" width="%s" height="%s" viewBox="%s %s %[1]s %[2]s"`, w, h, x, y)
	b.WriteString(` font-family="Helvetica,Arial,'Liberation Sans',sans-serif" stroke-linejoin="round">`)
	b.WriteString("<title>" + escapeXML(c.Alt) + "</title><style>@media screen and (prefers-color-scheme:dark){")
	for _, colour := range c.colours {
		fmt.Fprintf(&b, `.cahier [fill="%s"]{fill:%s}.cahier [stroke="%[1]s"]{stroke:%[2]s}`, colour.hex(false), colour.hex(true))
	}
	fmt.Fprintf(&b, `}</style><rect x="%s" y="%s" width="%s" height="%s" rx="6" fill="%s"/>%s</svg>`, x, y, w, h, paper, c.body)
	return SVG(b.String())
}

func (c Canvas) String() string   { return describe(c.Alt) }
func (c Canvas) markdown() string { return image(c.SVG().standalone(), c.Alt) }
