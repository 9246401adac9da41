package kmedian

import (
	"encoding/csv"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cahier-go/cahier/lib/textin"
)

// A Table is the content of a CSV file of points.
type Table struct {
	Points  Points
	Names   []string // by point; nil if no column names them
	Axes    []string // the columns that gave the coordinates
	Ignored []string // the columns that gave nothing
}

// ReadCSV reads a point from each row. Fields are separated by commas,
// semicolons, tabs, bars or spaces, and numbers may have a decimal comma. Title
// rows and a header are optional.
//
// The coordinates are the given columns, by name or by number from 1. By
// default they are those headed x, y and z, or latitude and longitude, or else
// all the columns of numbers that are not headed id, name or the like.
func ReadCSV(text textin.Text, columns ...string) (Table, error) {
	rows, separator, err := splitRows(text)
	if err != nil {
		return Table{}, err
	}
	sheet, err := newSheet(text, rows)
	if err != nil {
		return Table{}, err
	}
	axes, err := sheet.axes(columns)
	if err != nil {
		return Table{}, err
	}
	table := sheet.describe(axes)
	if last := len(table.Names) - 1; last > 0 && slices.Contains([]string{"total", "totals", "grand total", "sum", "somme"}, strings.ToLower(table.Names[last])) {
		return Table{}, text.Errorf(sheet.data[last].line, "the row %s looks like a sum, not a point", textin.Quote(table.Names[last])).
			WithRemedy("remove it, or give it another name")
	}
	if table.Points, err = sheet.points(axes, separator); err != nil {
		return Table{}, err
	}
	return table, nil
}

const (
	maxColumns = 10_000  // bounds the work that a very ragged file can cause
	maxLine    = 1 << 20 // bytes
)

type row struct {
	line   int
	fields []string // trimmed; the last is not empty
}

func (r row) field(column int) string {
	if column < len(r.fields) {
		return r.fields[column]
	}
	return ""
}

// withoutComments empties the lines that begin with "#", unless that is a name
// such as "#1", or the title of a column.
func withoutComments(body string) string {
	var kept strings.Builder
	for line := range strings.Lines(body) {
		if len(line) > 1 && line[0] == '#' && !strings.ContainsAny(line[1:2], "0123456789,;|\t") {
			line = "\n"
		}
		kept.WriteString(line)
	}
	return kept.String()
}

// separatorOf returns the mark that most lines have outside quotes. A comma
// comes last, since beside another mark it is a decimal comma.
func separatorOf(body string) rune {
	const marks = "\t;|,"
	var with [len(marks)]int
	lines := 0
	for line := range strings.Lines(body) {
		if line = strings.TrimSpace(line); !strings.ContainsAny(line, "0123456789") {
			continue
		}
		lines++
		var seen [len(marks)]bool
		quoted := false
		for _, c := range line {
			quoted = quoted != (c == '"')
			if i := strings.IndexRune(marks, c); i >= 0 && !quoted && !seen[i] {
				seen[i] = true
				with[i]++
			}
		}
		if seen[3] && strings.Contains(line, ",\t") && !seen[1] {
			with[0]-- // the tab is only padding
		}
	}
	for i, mark := range marks {
		if with[i] > 0 && 2*with[i] >= lines {
			return mark
		}
	}
	return ' '
}

// withoutPadding removes the blanks between a quote and the end of its field.
// With them, package csv would take the field to go on.
func withoutPadding(body string, separator rune) string {
	var kept strings.Builder
	for {
		before, after, found := strings.Cut(body, `"`)
		if kept.WriteString(before); !found {
			return kept.String()
		}
		kept.WriteByte('"')
		body = strings.TrimLeftFunc(after, func(c rune) bool { return c != separator && c != '\n' && unicode.IsSpace(c) })
		if body != "" && body[0] != '\n' && rune(body[0]) != separator {
			body = after
		}
	}
}

func splitRows(text textin.Text) (rows []row, separator rune, err error) {
	for s := text.Scan(); s.NextLine(); {
		if len(s.Line()) > maxLine {
			return nil, 0, s.Errorf("the line is longer than the limit of %d bytes", maxLine).WithRemedy("put one point on each line")
		}
	}
	body := withoutComments(text.Body)
	separator = separatorOf(body)
	reader := csv.NewReader(strings.NewReader(withoutPadding(body, separator)))
	reader.Comma, reader.FieldsPerRecord = separator, -1
	reader.LazyQuotes, reader.TrimLeadingSpace = true, separator != '\t'
	for {
		fields, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, separator, nil
		} else if err != nil {
			return nil, 0, text.Errorf(0, "%v", err)
		}
		line, _ := reader.FieldPos(0)
		for i, field := range fields {
			if strings.Contains(strings.TrimSpace(field), "\n") && strings.ContainsAny(field, `"`+string(separator)) {
				return nil, 0, text.Errorf(line, "a quoted field runs on to the next lines").WithRemedy("close its quotation mark")
			}
			fields[i] = strings.Trim(strings.TrimSpace(field), `"`)
		}
		for len(fields) > 0 && fields[len(fields)-1] == "" {
			fields = fields[:len(fields)-1]
		}
		if len(fields) > maxColumns {
			return nil, 0, text.Errorf(line, "there are more than %d columns", maxColumns)
		}
		if len(fields) > 0 {
			rows = append(rows, row{line, fields})
		}
	}
}

// parseNumber takes either decimal mark, and a typeset minus sign.
func parseNumber(field string) (float64, bool) {
	x, err := strconv.ParseFloat(strings.Replace(strings.Replace(field, ",", ".", 1), "−", "-", 1), 64)
	return x, err == nil && math.Abs(x) <= maxMagnitude
}

// looksNumeric is true of numbers and of their misspellings, such as "1 200".
func looksNumeric(field string) bool {
	_, ok := parseNumber(field)
	return ok || strings.ContainsFunc(field, unicode.IsDigit) && field[0] != '#' && !strings.ContainsFunc(field, unicode.IsLetter)
}

// A sheet is a file's rows, with the header told from the data.
type sheet struct {
	text    textin.Text
	header  row // without fields if there is none
	data    []row
	numeric []bool // by column: at least half the rows have a number there
}

func newSheet(text textin.Text, rows []row) (*sheet, error) {
	var numbers []int // by column
	withNumbers := 0
	for _, r := range rows {
		if !slices.ContainsFunc(r.fields, looksNumeric) {
			continue
		}
		withNumbers++
		numbers = append(numbers, make([]int, max(0, len(r.fields)-len(numbers)))...)
		for c, field := range r.fields {
			if looksNumeric(field) {
				numbers[c]++
			}
		}
	}
	s := &sheet{text: text, data: rows}
	for _, count := range numbers {
		s.numeric = append(s.numeric, 2*count >= withNumbers)
	}
	if !slices.Contains(s.numeric, true) {
		return nil, text.Errorf(0, "there is no column of numbers").WithRemedy("put one point on each line, such as 3.5,12")
	}
	for s.isHeading(s.data[0]) {
		s.header, s.data = s.data[0], s.data[1:]
	}
	if len(s.header.fields) < len(s.data[0].fields) && len(s.header.fields) <= 1 {
		s.header = row{} // a title
	}
	return s, nil
}

// isHeading reports whether a row has no number where the data has them.
func (s *sheet) isHeading(r row) bool {
	for c, numeric := range s.numeric {
		if numeric && looksNumeric(r.field(c)) {
			return false
		}
	}
	return true
}

func (s *sheet) width() int {
	if s.header.fields != nil {
		return len(s.header.fields)
	}
	return len(s.data[0].fields)
}

func (s *sheet) title(column int) string {
	if title := s.header.field(column); title != "" {
		return title
	}
	return strconv.Itoa(column + 1)
}

// headed returns the columns that have one of the titles.
func (s *sheet) headed(titles ...string) (columns []int) {
	for c, title := range s.header.fields {
		if slices.ContainsFunc(titles, func(t string) bool { return strings.EqualFold(t, title) }) {
			columns = append(columns, c)
		}
	}
	return columns
}

func (s *sheet) labels() []int {
	return s.headed("", "id", "index", "no", "number", "name", "label", "point", "nom", "#")
}

func (s *sheet) axes(wanted []string) (axes []int, err error) {
	for _, name := range wanted {
		name = strings.TrimSpace(name)
		if columns := s.headed(name); len(columns) > 0 {
			axes = append(axes, columns[0])
		} else if c, err := strconv.Atoi(name); err == nil && 1 <= c && c <= s.width() {
			axes = append(axes, c-1)
		} else {
			return nil, s.text.Errorf(s.header.line, "there is no column %s", textin.Quote(name)).
				WithRemedy("give a name from the header, or a number from 1 to %d", s.width())
		}
	}
	for _, usual := range [][]int{axes, s.headed("x", "y", "z"), s.headed("lat", "latitude", "lon", "long", "lng", "longitude")} {
		if len(usual) >= 2 || len(wanted) > 0 {
			return usual, nil
		}
	}
	labels := s.labels()
	for c, numeric := range s.numeric {
		if numeric && !slices.Contains(labels, c) {
			axes = append(axes, c)
		}
	}
	if len(axes) == 0 {
		return nil, s.text.Errorf(s.header.line, "no column holds coordinates").WithRemedy("head them x and y")
	}
	return axes, nil
}

// describe says what becomes of each column. The names come from the first
// column of words, or else from one of identifiers.
func (s *sheet) describe(axes []int) (table Table) {
	var others []int
	for c := range s.width() {
		if !slices.Contains(axes, c) {
			others = append(others, c)
		}
	}
	names := slices.IndexFunc(others, func(c int) bool { return c >= len(s.numeric) || !s.numeric[c] })
	if labels := s.labels(); names < 0 && len(labels) > 0 {
		names = slices.Index(others, labels[0])
	}
	for i, c := range others {
		if i != names {
			table.Ignored = append(table.Ignored, s.title(c))
			continue
		}
		for _, r := range s.data {
			table.Names = append(table.Names, r.field(c))
		}
	}
	for _, c := range axes {
		table.Axes = append(table.Axes, s.title(c))
	}
	return table
}

func (s *sheet) points(axes []int, separator rune) (Points, error) {
	var points Points
	var dot, comma, doubtful string // examples met; a doubtful comma may mark thousands
	doubtfulLine := 0
	for _, r := range s.data {
		if len(r.fields) > s.width() && slices.ContainsFunc(r.fields[s.width():], looksNumeric) {
			return nil, s.text.Errorf(r.line, "this row has %d fields, and the first has %d", len(r.fields), s.width()).
				WithRemedy("numbers with decimal commas need semicolons between them")
		}
		point := make([]float64, len(axes))
		for i, c := range axes {
			field, ok := r.field(c), false
			if point[i], ok = parseNumber(field); !ok {
				return nil, s.text.Errorf(r.line, "column %s should hold a number, not %s", s.title(c), textin.Quote(field)).
					WithRemedy("write it like -1234.5, or remove the row")
			}
			if whole, fraction, has := strings.Cut(strings.TrimLeft(field, "+-−"), ","); strings.Contains(field, ".") {
				dot = field
			} else if has && separator != ';' && len(fraction) == 3 && 1 <= len(whole) && len(whole) <= 3 && whole[0] != '0' {
				doubtful, doubtfulLine = field, r.line
			} else if has {
				comma = field
			}
			if dot != "" && comma != "" {
				return nil, s.text.Errorf(r.line, "%s and %s have different decimal marks", textin.Quote(dot), textin.Quote(comma)).
					WithRemedy("use one mark, and none between thousands")
			}
		}
		points = append(points, point)
	}
	if doubtful != "" && comma == "" {
		return nil, s.text.Errorf(doubtfulLine, "the comma in %s could mark decimals or thousands", textin.Quote(doubtful)).
			WithRemedy("use a decimal point, and no mark between thousands")
	}
	return points, nil
}
