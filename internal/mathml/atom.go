package mathml

import "strings"

// A class is what TeX spaces an atom by.
type class int

const (
	ordinary class = iota
	operator
	binary
	relation
	opening
	closing
	punctuation
	inner
	glue // explicit space, which its neighbours do not see
)

// An atom is one item of a formula, as a single MathML element.
type atom struct {
	xml    string
	class  class
	limits bool // scripts go under and over
}

// A style is the setting in which a part of a formula is typeset.
type style struct {
	display  bool
	script   bool
	alphabet alphabet
}

func (s style) scripted() style { return style{script: true, alphabet: s.alphabet} }

// mo returns an operator that brings no space of its own.
func mo(text, attributes string) string {
	return element("mo", ` lspace="0" rspace="0"`+attributes, escape(text))
}

const (
	rigid   = ` stretchy="false"`
	elastic = ` stretchy="true"`
)

// gaps gives the space between two classes in eighteenths of an em. A letter
// stands for a space that is left out in scripts: a for 3, b for 4, c for 5.
var gaps = [...]string{
	ordinary:    "03bc000a",
	operator:    "330c000a",
	binary:      "bb00b00b",
	relation:    "cc00c00c",
	opening:     "00000000",
	closing:     "03bc000a",
	punctuation: "aa0aaaaa",
	inner:       "a3bca0aa",
}

// spaced returns the element of each atom, followed by the space after it. It
// first makes ordinary each binary operator that lacks an operand.
func spaced(atoms []atom, s style) []string {
	var visible []int
	for i, a := range atoms {
		if a.class != glue {
			visible = append(visible, i)
		}
	}
	for k, i := range visible {
		before, after := opening, closing
		if k > 0 {
			before = atoms[visible[k-1]].class
		}
		if k+1 < len(visible) {
			after = atoms[visible[k+1]].class
		}
		hasLeft := before == ordinary || before == closing || before == inner
		hasRight := after != relation && after != closing && after != punctuation
		if atoms[i].class == binary && (!hasLeft || !hasRight) {
			atoms[i].class = ordinary
		}
	}
	parts := make([]string, len(atoms))
	for i, a := range atoms {
		parts[i] = a.xml
	}
	for k := 1; k < len(visible); k++ {
		switch gap := gaps[atoms[visible[k-1]].class][atoms[visible[k]].class]; {
		case gap == '3':
			parts[visible[k-1]] += space(3.0 / 18)
		case gap != '0' && !s.script:
			parts[visible[k-1]] += space(float64(gap-'a'+3) / 18)
		}
	}
	return parts
}

// row joins atoms into one element.
func row(atoms []atom, s style) string {
	if len(atoms) == 1 {
		return atoms[0].xml
	}
	return element("mrow", "", spaced(atoms, s)...)
}

// An alphabet is a set of letters of Unicode's mathematical block.
type alphabet int

const (
	usual alphabet = iota // italic letters, upright digits and capital Greek
	upright
	italic
	bold
	boldItalic
	script
	fraktur
	doubleStruck
	sansSerif
	monospace
)

// alphabets holds where each alphabet has its A and its 0, and the letters
// that Unicode had placed elsewhere before, each followed by its form.
var alphabets = [...]struct {
	a, zero    rune
	exceptions string
}{
	italic:       {0x1D434, 0, "hℎ"},
	bold:         {0x1D400, 0x1D7CE, ""},
	boldItalic:   {0x1D468, 0x1D7CE, ""},
	script:       {0x1D49C, 0, "BℬEℰFℱHℋIℐLℒMℳRℛeℯgℊoℴ"},
	fraktur:      {0x1D504, 0, "CℭHℌIℑRℜZℨ"},
	doubleStruck: {0x1D538, 0x1D7D8, "CℂHℍNℕPℙQℚRℝZℤ"},
	sansSerif:    {0x1D5A0, 0x1D7E2, ""},
	monospace:    {0x1D670, 0x1D7F6, ""},
}

func (a alphabet) spell(text string) string {
	set := alphabets[a]
	if set.a == 0 {
		return text
	}
	return strings.Map(func(r rune) rune {
		if _, rest, ok := strings.Cut(set.exceptions, string(r)); ok && r < 0x80 {
			return []rune(rest)[0]
		}
		switch {
		case r >= 'A' && r <= 'Z':
			return set.a + r - 'A'
		case r >= 'a' && r <= 'z':
			return set.a + 26 + r - 'a'
		case r >= '0' && r <= '9' && set.zero != 0:
			return set.zero + r - '0'
		case r >= 'Α' && r <= 'Ω' && (a == bold || a == boldItalic):
			return 0x1D6A8 + r - 'Α'
		case r >= 'α' && r <= 'ω' && a == boldItalic:
			return 0x1D736 + r - 'α'
		}
		return r
	}, text)
}

// identifier returns the element of a letter.
func identifier(letter string, a alphabet) string {
	if r := []rune(letter)[0]; a == upright || a == usual && r >= 'Α' && r <= 'Ω' {
		// Firefox pads an upright identifier unless it is in a row.
		return element("mrow", "", element("mi", ` mathvariant="normal"`, escape(letter)))
	}
	return element("mi", "", escape(a.spell(letter)))
}
