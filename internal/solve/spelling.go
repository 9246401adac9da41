package solve

import (
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/cahier-go/cahier/lib/textin"
)

// spelt readies the names in a text of some format. An accent may be stored with
// its letter or after it, and both must make the same name. An unknown code page
// cannot change a number, so it earns only a warning, and only if names are shown.
func spelt(text textin.Text, format string, warn func(string, ...any)) textin.Text {
	if slices.Contains([]string{"cnf", "col", "pmed", "sudoku", "wcnf", "wcsp"}, format) {
		return text
	}
	if text.Doubt != nil {
		warn("%v, or names may be misspelt in the answer", text.Doubt)
	}
	text.Body = norm.NFC.String(text.Body)
	return text
}
