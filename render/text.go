package render

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"unicode"

	"github.com/cahier-go/cahier/render/internal/values"
)

// An Inline is a block that also fits in a line of prose or a table's cell.
type Inline interface {
	Block
	inline() string
}

// Text is shown exactly as it is.
type Text string

func (t Text) String() string   { return string(t) }
func (t Text) markdown() string { return t.inline() }
func (t Text) inline() string   { return escapeMarkdown(string(t)) }

// Markdown is prose with markup, and maths between dollar signs.
type Markdown string

func (m Markdown) String() string   { return markdownToText(string(m)) }
func (m Markdown) markdown() string { return string(m) }
func (m Markdown) inline() string   { return strings.ReplaceAll(string(m), "\n", " ") }

// TeX is a formula, without dollar signs. It is displayed on a line of its own
// when used as a block.
type TeX string

func (t TeX) String() string { return texToText(string(t)) }

func (t TeX) markdown() string { return t.between("$$") }
func (t TeX) inline() string   { return t.between("$") }

func (t TeX) between(dollars string) string {
	source := strings.TrimSpace(string(t))
	if len(source) > 1 && source[0] == '$' && source[len(source)-1] == '$' {
		source = strings.Trim(source, "$")
	}
	// One line, so that no part of the formula is read as a list or a heading.
	var words []string
	for line := range strings.Lines(source) {
		words = append(words, strings.Fields(withoutComment(line))...)
	}
	if len(words) == 0 {
		return ""
	}
	source = strings.Join(words, " ")
	if trailing := len(source) - len(strings.TrimRight(source, `\`)); trailing%2 == 1 {
		source += " {}" // it ended in a control space, which must not escape the dollar
	}
	return dollars + source + dollars
}

func withoutComment(line string) string {
	for i := 0; i < len(line); i++ {
		switch line[i] {
		case '\\':
			i++
		case '%':
			return line[:i]
		}
	}
	return line
}

// Code is text in a fixed-width font, with its spaces and lines kept.
type Code string

func (c Code) String() string { return string(c) }

func (c Code) markdown() string {
	if c == "" {
		return ""
	}
	fence := "```"
	for strings.Contains(string(c), fence) {
		fence += "`"
	}
	return fence + "\n" + strings.TrimSuffix(string(c), "\n") + "\n" + fence
}

func (c Code) inline() string { return "<code>" + escapeMarkdown(string(c)) + "</code>" }

// A span is an Inline whose two forms are already made.
type span struct {
	text, markup string
	numeric      bool
}

func (s span) String() string   { return s.text }
func (s span) markdown() string { return s.markup }
func (s span) inline() string   { return s.markup }

// Textf is like fmt.Sprintf. The format is Markdown. An argument that is an
// [Inline] keeps its markup, and any other stays text.
func Textf(format string, args ...any) Inline {
	texts, markups := make([]any, len(args)), make([]any, len(args))
	for i, arg := range args {
		texts[i], markups[i] = argument{arg, false}, argument{arg, true}
	}
	return span{text: fmt.Sprintf(markdownToText(format), texts...), markup: fmt.Sprintf(format, markups...)}
}

type argument struct {
	value  any
	markup bool
}

func (a argument) Format(f fmt.State, verb rune) {
	inline, ok := a.value.(Inline)
	if !ok {
		text := fmt.Sprintf(fmt.FormatString(f, verb), a.value)
		inline = Text(text)
		if isNumber(a.value) {
			inline = span{text: text, markup: text} // it may stand inside a formula
		}
	}
	if a.markup {
		fmt.Fprint(f, inline.inline())
	} else {
		fmt.Fprint(f, inline.String())
	}
}

// Strong shows a value in bold.
func Strong(value any) Inline {
	in := inlineOf(value)
	return span{in.String(), "<b>" + in.inline() + "</b>", isNumeric(in)}
}

// Mark highlights a value. In plain text it stands in square brackets.
func Mark(colour Colour, value any) Inline {
	in := inlineOf(value)
	// A translucent background suits any theme, and bold is left if styles are
	// stripped. A mark element would turn the text black.
	markup := fmt.Sprintf(`<b style="background-color:%s;padding:2px 4px">%s</b>`, colour.or(Yellow).wash(), in.inline())
	return span{"[" + in.String() + "]", markup, isNumeric(in)}
}

// Count writes an integer with commas between the thousands.
func Count[N ~int | ~int32 | ~int64 | ~uint32 | ~uint64](n N) Inline {
	var digits string
	if n < 0 {
		digits = strconv.FormatInt(int64(n), 10)
	} else {
		digits = strconv.FormatUint(uint64(n), 10)
	}
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return span{digits, digits, true}
}

// A Rational is an exact fraction, such as a *big.Rat.
type Rational interface{ RatString() string }

// Fraction returns the formula of a rational number.
func Fraction(r Rational) TeX {
	text, negative := strings.CutPrefix(r.RatString(), "-")
	if above, below, ok := strings.Cut(text, "/"); ok {
		text = `\frac{` + above + `}{` + below + `}`
	}
	if negative {
		text = "-" + text
	}
	return TeX(text)
}

// Name returns the formula of a variable's name: "x12", "x_12" and "x[1,2]"
// get a subscript, a longer word is set upright, and no character is markup.
func Name(name string) TeX {
	stem, index := name, ""
	if open := strings.IndexByte(name, '['); open > 0 && strings.HasSuffix(name, "]") {
		stem, index = name[:open], name[open+1:len(name)-1]
	} else if letters := strings.TrimRight(name, "0123456789"); letters != name && strings.Trim(letters, "_") != "" {
		stem, index = strings.TrimSuffix(letters, "_"), name[len(letters):]
	}
	if index == "" {
		return TeX(texWord(name))
	}
	return TeX(texWord(stem) + "_{" + texWord(index) + "}")
}

func texWord(word string) string {
	if len(word) == 1 && word[0] <= unicode.MaxASCII && unicode.IsLetter(rune(word[0])) || word != "" && strings.Trim(word, "0123456789,") == "" {
		return word
	}
	// MathJax 2 knows no escapes inside \text, so special characters stay outside it.
	var b, run strings.Builder
	flush := func() {
		if run.Len() > 0 {
			b.WriteString(`\text{` + run.String() + `}`)
			run.Reset()
		}
	}
	for _, r := range word {
		symbol := ""
		switch r {
		case '_', '#', '%', '&', '$', '{', '}':
			symbol = `\` + string(r)
		case '\\':
			symbol = `\backslash`
		case '^':
			symbol = `\wedge`
		case '~':
			symbol = `\sim`
		case '|':
			symbol = `\vert`
		case '<':
			symbol = `\lt`
		case '>':
			symbol = `\gt`
		case '`':
			r = '‘'
		}
		if symbol != "" {
			flush()
			b.WriteString("{" + symbol + "}")
		} else if unicode.IsControl(r) {
			run.WriteByte(' ')
		} else {
			run.WriteRune(r)
		}
	}
	flush()
	if b.Len() == 0 {
		return "{}"
	}
	return b.String()
}

// inlineOf is how a value appears in a cell of a table.
func inlineOf(value any) Inline {
	if v := reflect.ValueOf(value); !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		return Text("")
	}
	switch v := value.(type) {
	case Inline:
		return v
	case Rational:
		return span{v.RatString(), Fraction(v).inline(), true}
	case float64:
		return span{formatFloat(v), formatFloat(v), true}
	case float32:
		return inlineOf(float64(v))
	}
	text := values.Sprint(value)
	return span{text, escapeMarkdown(text), isNumber(value)}
}

// formatFloat keeps six significant digits, or all of an integer's.
func formatFloat(x float64) string {
	if x == 0 {
		return "0"
	}
	if size := math.Abs(x); size >= 1e5 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 6, 64)
}

func isNumber(value any) bool {
	if _, named := value.(fmt.Stringer); named {
		return false
	}
	v := reflect.ValueOf(value)
	return v.CanInt() || v.CanUint() || v.CanFloat()
}

func isNumeric(in Inline) bool {
	if s, ok := in.(span); ok && s.numeric {
		return true
	}
	text := in.String()
	return strings.ContainsAny(text, "0123456789") && strings.Trim(text, "0123456789.,/%-+− ") == ""
}
