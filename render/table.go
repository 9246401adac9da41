package render

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/cahier-go/cahier/render/internal/values"
)

// What a table shows at most; it says how much it left out.
const (
	maxRows    = 60
	maxColumns = 30
)

// A Table has a header and rows of cells. A cell is an [Inline], such as [TeX]
// or a [Mark], or any other value: a [Rational] becomes a fraction, a float
// keeps six digits, nil is empty and the rest are printed as text. Columns of
// numbers are aligned on the right.
type Table struct {
	Caption string
	Header  []any
	Rows    [][]any
}

// NewTable returns a table with the given header and no rows.
func NewTable(header ...any) *Table { return &Table{Header: header} }

// Add appends a row.
func (t *Table) Add(cells ...any) { t.Rows = append(t.Rows, cells) }

// cells returns the rectangle that is shown, header first; which of its columns
// hold numbers; and a note on what is left out.
func (t Table) cells() (rows [][]Inline, numeric []bool, note string) {
	width := len(t.Header)
	for _, row := range t.Rows {
		width = max(width, len(row))
	}
	if len(t.Rows) > maxRows {
		note = fmt.Sprintf("The first %d of %s rows. ", maxRows, Count(len(t.Rows)))
	}
	if width > maxColumns {
		note += fmt.Sprintf("The first %d of %s columns.", maxColumns, Count(width))
		width = maxColumns
	}
	balance := make([]int, width) // numbers, less other things
	for i, row := range append([][]any{t.Header}, t.Rows[:min(len(t.Rows), maxRows)]...) {
		shown := make([]Inline, width)
		for j := range shown {
			shown[j] = Text("")
			if j < len(row) {
				shown[j] = inlineOf(row[j])
			}
			if i > 0 && isNumeric(shown[j]) {
				balance[j]++
			} else if i > 0 && shown[j].String() != "" {
				balance[j]--
			}
		}
		rows = append(rows, shown)
	}
	for _, b := range balance {
		numeric = append(numeric, b > 0)
	}
	return rows, numeric, strings.TrimSpace(note)
}

func (t Table) String() string {
	rows, numeric, note := t.cells()
	if len(t.Header) == 0 {
		rows = rows[1:]
	}
	texts := make([][]string, len(rows))
	for i, row := range rows {
		for _, cell := range row {
			texts[i] = append(texts[i], strings.ReplaceAll(cell.String(), "\n", " "))
		}
	}
	return strings.Trim(t.Caption+"\n"+alignColumns(texts, numeric, "  ")+"\n"+note, "\n")
}

// alignColumns pads a rectangle of texts; right says which columns end flush.
func alignColumns(rows [][]string, right []bool, gap string) string {
	widths := make([]int, len(right))
	for _, row := range rows {
		for j, text := range row {
			widths[j] = max(widths[j], utf8.RuneCountInString(text))
		}
	}
	lines := make([]string, len(rows))
	for i, row := range rows {
		padded := make([]string, len(row))
		for j, text := range row {
			padding := strings.Repeat(" ", widths[j]-utf8.RuneCountInString(text))
			if padded[j] = text + padding; right[j] {
				padded[j] = padding + text
			}
		}
		lines[i] = strings.TrimRight(strings.Join(padded, gap), " ")
	}
	return strings.Join(lines, "\n")
}

func (t Table) markdown() string {
	rows, numeric, note := t.cells()
	var b strings.Builder
	for i, row := range rows {
		if len(row) == 0 {
			break
		}
		for _, cell := range row {
			b.WriteString("| " + withoutBars(cell.inline()) + " ")
		}
		b.WriteString("|\n")
		if i == 0 {
			for _, right := range numeric {
				if right {
					b.WriteString("|--:")
				} else {
					b.WriteString("|:--")
				}
			}
			b.WriteString("|\n")
		}
	}
	return Doc{caption(t.Caption), Markdown(strings.TrimSuffix(b.String(), "\n")), Text(note)}.markdown()
}

func caption(text string) Block {
	if text == "" {
		return nil
	}
	return Strong(text)
}

// withoutBars rewrites the bars in a cell, which would end it.
func withoutBars(markup string) string {
	if !strings.Contains(markup, "|") {
		return markup
	}
	inMaths := strings.NewReplacer(`\|`, `\Vert{}`, "|", `\vert{}`)
	parts := strings.Split(markup, "$")
	for i, part := range parts {
		if i%2 == 1 {
			parts[i] = inMaths.Replace(part)
		} else {
			parts[i] = strings.ReplaceAll(part, "|", "&#124;")
		}
	}
	return strings.Join(parts, "$")
}

// label is how a value appears in a picture.
func label(value any) string { return values.Sprint(value) }
