package cell

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// lookalikes are what word processors, PDFs and web pages put in pasted code.
var lookalikes = map[rune]string{
	'“': `a curly quote: type " instead`, '”': `a curly quote: type " instead`, '„': `a curly quote: type " instead`,
	'«': `a guillemet: type " instead`, '»': `a guillemet: type " instead`,
	'‘': "a curly quote: type ' instead", '’': "a curly quote: type ' instead",
	'\u00a0': "a non-breaking space: type an ordinary space instead",
	'\u202f': "a narrow non-breaking space: type an ordinary space instead",
	'\u2009': "a thin space: type an ordinary space instead",
	'\u3000': "a wide space: type an ordinary space instead",
	'\u200b': "an invisible zero-width space: delete it", '\ufeff': "an invisible byte-order mark: delete it",
	'–': "a dash: type - instead", '—': "a dash: type -- instead", '−': "a typographic minus: type - instead",
	'…': "an ellipsis: type ... instead", '×': "a multiplication sign: type * instead",
	'≤': "not Go: type <= instead", '≥': "not Go: type >= instead", '≠': "not Go: type != instead",
}

// explainSyntax rewords the parser's complaint where its own words would not
// lead a student to the cause.
func explainSyntax(src *Source, at Position, message string) Diagnostic {
	line := src.Line(at.Line)
	rest := line[min(max(at.Column-1, 0), len(line)):]
	char, _ := utf8.DecodeRuneInString(rest)
	if what, ok := lookalikes[char]; ok {
		return Diagnostic{at, fmt.Sprintf("%#U is %s", char, what), "Code pasted from a document often has these."}
	}
	tokens, complaint := lex(src.Text)
	end := src.position(len(strings.TrimRight(src.Text, " \t\n")))
	atEnd := at.Line > end.Line || strings.Contains(message, "'EOF'")
	if open := unclosed(tokens); len(open) > 0 && complaint == "" {
		bracket := src.position(open[len(open)-1].offset)
		if atEnd {
			return Diagnostic{bracket, fmt.Sprintf("this %s is never closed", open[len(open)-1].token), ""}
		}
		return Diagnostic{at, "syntax error: " + message, fmt.Sprintf("The %s on line %d is never closed.", open[len(open)-1].token, bracket.Line)}
	}
	if atEnd && complaint == "" {
		return Diagnostic{end, "syntax error: the cell ends too early", ""}
	}
	fault := Diagnostic{Position: at, Message: "syntax error: " + message}
	switch trimmed := strings.TrimSpace(line); {
	case strings.HasPrefix(trimmed, "%"):
		fault.Hint = "A magic must come before the cell's Go code."
	case strings.HasPrefix(trimmed, "#"):
		fault.Hint = "A comment begins with // in Go."
	case strings.HasPrefix(trimmed, "while "):
		fault.Hint = "Go has no while: write for condition { ... }."
	case strings.HasPrefix(trimmed, "else"):
		fault.Hint = "Put else on the same line as the } before it."
	case strings.HasPrefix(trimmed, "func ") && strings.Contains(message, "expected '('"):
		fault.Hint = "Inside a function, write name := func(...) { ... }."
	}
	return fault
}

// nearest returns the candidate that name is most likely a slip for, or "".
func nearest(name string, candidates []string) (best string) {
	allowed := min(2, len(name)/3)
	for _, candidate := range candidates {
		if d := editDistance(strings.ToLower(name), strings.ToLower(candidate)); d <= allowed && candidate != name {
			best, allowed = candidate, d-1
		}
	}
	return best
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b string) int {
	var older, old, row []int
	for i := 0; i <= len(a); i++ {
		older, old, row = old, row, make([]int, len(b)+1)
		for j := range row {
			switch {
			case i == 0 || j == 0:
				row[j] = i + j
			case a[i-1] == b[j-1]:
				row[j] = old[j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				row[j] = 1 + min(older[j-2], old[j], row[j-1])
			default:
				row[j] = 1 + min(old[j-1], old[j], row[j-1])
			}
		}
	}
	return row[len(b)]
}
