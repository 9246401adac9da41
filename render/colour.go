package render

import (
	"fmt"
	"math"
)

// A Colour is an entry of the palette. Each has a shade for light themes and
// one for dark themes. The zero Colour asks for the default.
type Colour uint16

// The palette. Blue to Grey tell categories apart.
const (
	Ink   Colour = iota + 1 // text and lines
	Muted                   // secondary text, and what is ruled out
	Faint                   // grid lines and shading
	Paper                   // the background
	Blue
	Orange
	Green
	Red
	Purple
	Teal
	Yellow
	Pink
	Brown
	Lime
	Indigo
	Grey
)

// The low byte of a Colour is its hue, and the high byte is how many hundredths
// of paper are mixed in.
const (
	hueMask   = 0xff
	tintShare = 70
)

var shades = [...]struct{ light, dark uint32 }{
	Ink: {0x1f2328, 0xe6edf3}, Muted: {0x656d76, 0x9aa4af}, Faint: {0xdfe3e8, 0x3a414a}, Paper: {0xffffff, 0x16191d},
	Blue: {0x0b62c4, 0x58a6ff}, Orange: {0xc75b00, 0xffa04d}, Green: {0x17803a, 0x4cc764}, Red: {0xcf222e, 0xff7068},
	Purple: {0x8a3fd1, 0xc792ff}, Teal: {0x008591, 0x39d0d8}, Yellow: {0xa88500, 0xf0d43a}, Pink: {0xd1368f, 0xff8fcb},
	Brown: {0x80502b, 0xc49a73}, Lime: {0x648f00, 0xb0e040}, Indigo: {0x3730a3, 0x8c8cff}, Grey: {0x6e7781, 0x8b949e},
}

// Category returns the colour of the i-th category, from 0. There are twelve,
// and then they repeat.
func Category(i int) Colour {
	const n = int(Grey-Blue) + 1
	return Blue + Colour((i%n+n)%n)
}

// Tint returns a pale form of c, on which Ink can be read.
func (c Colour) Tint() Colour { return c.Shade(1 - tintShare/100.0) }

// Shade returns a mix of Paper (at strength 0) and c (at 1), for heat maps.
func (c Colour) Shade(strength float64) Colour {
	if c == 0 || math.IsNaN(strength) {
		return 0
	}
	return c&hueMask | Colour(math.Round(100*(1-min(max(strength, 0), 1))))<<8
}

func (c Colour) or(fallback Colour) Colour {
	if c == 0 {
		return fallback
	}
	return c
}

// pale is the fill for a thing of colour c that carries text.
func (c Colour) pale() Colour {
	if c > hueMask || c == Faint || c == Paper {
		return c
	}
	return c.Tint()
}

func (c Colour) hue() Colour {
	if hue := c & hueMask; hue >= Ink && hue <= Grey {
		return hue
	}
	return Ink
}

func (c Colour) rgb(dark bool) (rgb [3]uint32) {
	hue, paper := shades[c.hue()].light, shades[Paper].light
	if dark {
		hue, paper = shades[c.hue()].dark, shades[Paper].dark
	}
	share := min(uint32(c>>8), 100)
	for i := range rgb {
		shift := 16 - 8*i
		rgb[i] = ((hue>>shift&0xff)*(100-share) + (paper>>shift&0xff)*share) / 100
	}
	return rgb
}

func (c Colour) hex(dark bool) string {
	rgb := c.rgb(dark)
	return fmt.Sprintf("#%02x%02x%02x", rgb[0], rgb[1], rgb[2])
}

// wash is a translucent form of c, for use on a page whose theme is unknown.
func (c Colour) wash() string {
	rgb := c.hue().rgb(true)
	return fmt.Sprintf("rgba(%d,%d,%d,0.35)", rgb[0], rgb[1], rgb[2])
}
