package render

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// escapeMarkdown returns Markdown that shows text as it is.
func escapeMarkdown(text string) string {
	var b strings.Builder
	text = strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }) // leading spaces would start a code block
	digits := len(text) - len(strings.TrimLeft(text, "0123456789"))
	for i, r := range text {
		endsWord := i+1 == len(text) || text[i+1] == ' ' || startsWithControl(text[i+1:])
		switch {
		case r == '$' || r == '\\':
			// MathJax reads the page after Markdown has removed escapes, but
			// it never matches a delimiter across elements.
			fmt.Fprintf(&b, "<span>&#%d;</span>", r)
		case r == '\n':
			b.WriteString("<br>")
		case strings.ContainsRune("&<>*_`[]|~#@", r),
			i == 0 && (r == '-' || r == '+' || r == '=') && (endsWord || text[1] == text[0]),
			i == digits && i > 0 && (r == '.' || r == ')') && endsWord,
			r == ':' && strings.HasPrefix(text[i:], "://"):
			fmt.Fprintf(&b, "&#%d;", r)
		case unicode.IsControl(r):
			b.WriteByte(' ')
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// startsWithControl reports whether text starts with what is shown as a blank.
func startsWithControl(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return r != '\n' && unicode.IsControl(r)
}

// escapeXML makes text safe in SVG and in the attributes of HTML.
func escapeXML(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case strings.ContainsRune("&<>\"'$\\`@|", r):
			fmt.Fprintf(&b, "&#%d;", r)
		case unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF:
			b.WriteByte(' ')
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// escapeHTML makes text safe between HTML tags, where Markdown is not read but
// maths is.
func escapeHTML(text string) string {
	return strings.NewReplacer("&#36;", "<span>&#36;</span>", "&#92;", "<span>&#92;</span>").Replace(escapeXML(text))
}
