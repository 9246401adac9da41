// Package mathml typesets TeX formulas as MathML Core.
//
// It knows the commands of LaTeX and amsmath that notebooks use, and refuses
// any other. Spacing follows TeX's rules and is written out, as are the
// alphabets, because browsers differ on both.
package mathml

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Limits on one formula.
const (
	maxTokens = 200_000 // after expansion of macros
	maxDepth  = 100
)

// An Error says what is wrong with a formula.
type Error struct {
	Line  int // within the formula, from 0
	Cause string
}

func (e *Error) Error() string { return e.Cause }

// A Converter typesets the formulas of one document, and remembers the macros
// that they define. The zero Converter is ready for use.
type Converter struct {
	macros map[string]macro
}

// Display returns the math element of a formula on a line of its own.
func (c *Converter) Display(tex string) (string, error) {
	rows, err := c.parse(tex, style{display: true})
	if err != nil {
		return "", err
	}
	if len(rows) == 1 {
		return `<math display="block">` + row(rows[0], style{}) + "</math>", nil
	}
	var t table
	for _, atoms := range rows {
		t.rows = append(t.rows, tableRow{cells: []string{row(atoms, style{})}})
	}
	return `<math display="block">` + t.xml(environment{columns: "c", display: true}) + "</math>", nil
}

// Inline returns the math elements of a formula in a line of text. Browsers
// do not break a math element, so a long formula comes in several, cut after
// relations and operators as TeX would.
func (c *Converter) Inline(tex string) ([]string, error) {
	rows, err := c.parse(tex, style{})
	if err != nil {
		return nil, err
	}
	const shortest = 9 // atoms in a piece that ends in an operator or a comma
	var pieces []string
	for _, atoms := range rows {
		parts := spaced(atoms, style{})
		start, open := 0, 0
		for i, a := range atoms {
			switch a.class {
			case opening:
				open++
			case closing:
				open--
			}
			length := i + 1 - start
			atRelation := a.class == relation && open == 0 && len(atoms) > shortest && i+3 < len(atoms) && atoms[i+1].class != relation
			atOperator := (a.class == binary || a.class == punctuation) && length >= shortest && i+4 < len(atoms)
			if atRelation || atOperator || i == len(atoms)-1 {
				pieces = append(pieces, "<math>"+strings.Join(parts[start:i+1], "")+"</math>")
				start = i + 1
			}
		}
	}
	return pieces, nil
}

// parse returns the lines of a formula.
func (c *Converter) parse(tex string, s style) (rows [][]atom, err error) {
	if c.macros == nil {
		c.macros = map[string]macro{}
	}
	p := &parser{macros: c.macros, budget: maxTokens}
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case *Error:
			rows, err = nil, fault
		default:
			panic(fault)
		}
	}()
	if len(tex) > maxTokens {
		p.fail("the formula is longer than %d bytes", maxTokens)
	}
	p.push(tokenise(tex))
	for {
		rows = append(rows, p.list(s))
		switch end := p.next(); end {
		case "":
			return rows, nil
		case `\\`:
			p.rowGap()
		case "&":
			p.fail(`& stands outside an environment; write \& for the sign, or use \begin{aligned}`)
		default:
			p.fail("%s closes nothing", end)
		}
	}
}

// A token is a command with its backslash, or one character.
type token struct {
	text string
	line int
}

func isLetter(b byte) bool { return b|0x20 >= 'a' && b|0x20 <= 'z' }
func isDigit(text string) bool {
	return len(text) == 1 && text[0] >= '0' && text[0] <= '9'
}

func tokenise(tex string) (tokens []token) {
	line := 0
	for tex != "" {
		r, end := utf8.DecodeRuneInString(tex)
		text := string(r)
		switch {
		case r == '%':
			_, tex, _ = strings.Cut(tex, "\n")
			line++
			continue
		case r <= ' ' || r == '\u00a0':
			text = " "
		case r == '\\' && len(tex) > 1 && isLetter(tex[1]):
			for end < len(tex) && isLetter(tex[end]) {
				end++
			}
			text = tex[:end]
			end = len(tex) - len(strings.TrimLeft(tex[end:], " \t"))
		case r == '\\' && len(tex) > 1:
			next, size := utf8.DecodeRuneInString(tex[1:])
			text, end = `\`+string(max(next, ' ')), 1+size
		}
		tokens = append(tokens, token{text, line})
		line += strings.Count(tex[:end], "\n")
		tex = tex[end:]
	}
	return tokens
}

func escape(text string) string {
	if !strings.ContainsAny(text, `&<>"`) {
		return text
	}
	return strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;").Replace(text)
}

func element(name, attributes string, children ...string) string {
	return "<" + name + attributes + ">" + strings.Join(children, "") + "</" + name + ">"
}

func space(ems float64) string {
	if ems < 0 { // MathML Core has no negative widths
		return fmt.Sprintf(`<mspace style="margin-left:%.3gem"></mspace>`, ems)
	}
	return fmt.Sprintf(`<mspace width="%.3gem"></mspace>`, ems)
}
