package lp

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cahier-go/cahier/lib/textin"
)

// ReadMPS reads a model in MPS, free or in fixed columns: it tells which by
// trying. The first N row is the objective, and a right-hand side on it is minus
// the objective's constant. An integer column without any bound is binary.
func ReadMPS(text textin.Text) (*Model, error) {
	m, freeErr := readMPS(text, false)
	if freeErr == nil {
		return m, nil
	}
	m, fixedErr := readMPS(text, true)
	switch {
	case fixedErr == nil:
		return m, nil
	case fixedErr.Line > freeErr.Line: // the reading that went further is the likelier
		return nil, fixedErr
	}
	return nil, freeErr
}

// objectiveRow and spareRow stand for the first N row and for the others.
const objectiveRow, spareRow = -1, -2

const maxMPSLine = 1 << 16

type mpsReader struct {
	*Model
	text      textin.Text
	lines     *textin.Scanner
	fixed     bool
	section   string
	rows      map[string]int
	columns   map[string]Var
	objective string // the name of the row
	relations []Relation
	ranges    map[int]float64
	vectors   map[string]string // by section, the first set's name: others are ignored
	column    Var
	integer   bool           // between markers
	bounded   map[Var]string // the kinds of bound that each column was given
	weights   [][]float64    // of the special ordered sets' members
}

func readMPS(text textin.Text, fixed bool) (*Model, *textin.Error) {
	r := &mpsReader{
		Model: new(Model), text: text, lines: text.Scan(), fixed: fixed, column: -1,
		rows: map[string]int{}, columns: map[string]Var{}, ranges: map[int]float64{},
		vectors: map[string]string{}, bounded: map[Var]string{},
	}
	var fields []string
	for r.lines.NextLine() {
		line := r.lines.Line()
		if r.lines.Peek() == '*' && (line[0] == '*' || !fixed) {
			continue
		}
		if len(line) > maxMPSLine {
			return nil, r.errorf("the line is longer than the limit of %d bytes", maxMPSLine).WithRemedy("put each record on a line of its own")
		}
		for fields = fields[:0]; r.lines.More(); {
			fields = append(fields, r.lines.Field())
		}
		if len(fields) == 0 {
			continue
		}
		header, err := r.header(line, fields)
		if !header {
			err = r.record(line, fields)
		}
		if err != nil {
			return nil, err
		}
		if r.section == "ENDATA" {
			r.finish()
			return r.Model, nil
		}
	}
	return nil, r.errorf("the file ends without ENDATA").WithRemedy("check that it is complete")
}

func (r *mpsReader) errorf(format string, args ...any) *textin.Error {
	return r.text.Errorf(r.lines.LineNumber(), format, args...)
}

// header deals with a line that opens a section.
func (r *mpsReader) header(line string, fields []string) (bool, *textin.Error) {
	flush := strings.HasPrefix(line, fields[0])
	if !flush && len(fields) > 1 && r.section != "" {
		return false, nil
	}
	word, inside := strings.ToUpper(fields[0]), len(r.rows) > 0
	switch word {
	case "NAME", "OBJSENSE", "OBJSENCE", "OBJNAME":
		if inside && len(fields) > 2 {
			return false, nil
		}
		r.section = word
		if len(fields) > 1 {
			return true, r.preamble(fields[1])
		}
	case "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "SOS", "ENDATA":
		if len(fields) > 1 && (len(fields) > 2 || r.section == word) {
			return false, nil // a record of a set that is named like its section
		}
		r.section = word
	case "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "INDICATORS":
		return true, r.errorf("the section %s is not supported", word).WithRemedy("only linear models, with integers and SOS, can be read")
	default:
		if _, isColumn := r.columns[fields[0]]; flush && len(fields) == 1 && !strings.HasPrefix(r.section, "OBJ") && (r.section != "SOS" || !isColumn) {
			return true, r.errorf("%s is not a section of MPS", textin.Quote(fields[0])).WithRemedy("expected ROWS, COLUMNS, RHS, RANGES, BOUNDS, SOS or ENDATA")
		}
		return false, nil
	}
	return true, nil
}

func (r *mpsReader) preamble(value string) *textin.Error {
	switch upper := strings.ToUpper(value); {
	case r.section == "NAME":
		r.Name = value
	case r.section == "OBJNAME":
		r.objective = value
	case strings.HasPrefix(upper, "MAX"):
		r.Sense = Maximise
	case !strings.HasPrefix(upper, "MIN"):
		return r.errorf("the objective's sense is %s", textin.Quote(value)).WithRemedy("write MIN or MAX")
	}
	return nil
}

// columnsOf returns a function that cuts line between two columns, with a tab stop
// at every eighth.
func columnsOf(line string) (cut func(from, to int) string) {
	if !strings.ContainsFunc(line, func(c rune) bool { return c < ' ' || c > '~' }) {
		return func(from, to int) string { return strings.TrimSpace(line[min(from, len(line)):min(to, len(line))]) }
	}
	var runes []rune
	for _, c := range line {
		if unicode.IsSpace(c) {
			runes = append(runes, ' ')
		} else {
			runes = append(runes, c)
		}
		for c == '\t' && len(runes)%8 != 0 {
			runes = append(runes, ' ')
		}
	}
	return func(from, to int) string {
		return strings.TrimSpace(string(runes[min(from, len(runes)):min(to, len(runes))]))
	}
}

// fixedFields cuts a line at the standard columns, into the empty slice fields.
// The first field is left out if it is blank, as are blank fields at the end.
func fixedFields(fields []string, line string) (_ []string, ok bool) {
	cut := columnsOf(line)
	end := 0
	for k, span := range [...][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}} {
		field := cut(span[0], span[1])
		if cut(end, span[0]) != "" {
			return nil, false
		}
		if (k == 2 || k == 4) && strings.HasPrefix(field, "$") {
			break
		}
		if end = span[1]; k > 0 || field != "" {
			fields = append(fields, field)
		}
	}
	for len(fields) > 0 && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	return fields, end < 61 || cut(61, 62) == ""
}

func (r *mpsReader) record(line string, fields []string) *textin.Error {
	if r.section == "COLUMNS" && len(fields) >= 2 && strings.EqualFold(fields[len(fields)-2], "'MARKER'") {
		r.integer = strings.EqualFold(fields[len(fields)-1], "'INTORG'")
		if !r.integer && !strings.EqualFold(fields[len(fields)-1], "'INTEND'") {
			return r.errorf("the marker %s is not supported", textin.Quote(fields[len(fields)-1])).WithRemedy("expected 'INTORG' or 'INTEND'")
		}
		return nil
	}
	switch r.section {
	case "OBJSENSE", "OBJSENCE", "OBJNAME":
		return r.preamble(fields[0])
	case "SOS":
		return r.readSet(fields)
	case "", "NAME":
		return r.errorf("expected a section, such as ROWS, but found %s", textin.Quote(fields[0]))
	}
	if r.fixed {
		var ok bool
		if fields, ok = fixedFields(fields[:0], line); !ok {
			return r.errorf("the fields are not in the columns of fixed MPS").WithRemedy("start them in columns 2, 5, 15, 25, 40 and 50")
		}
	} else if k := slices.IndexFunc(fields, func(f string) bool { return f[0] == '$' }); k >= 2 && r.isComment(fields[k]) {
		fields = fields[:k]
	}
	switch {
	case len(fields) == 0:
		return nil
	case r.section == "ROWS":
		return r.readRow(fields)
	case r.section == "BOUNDS":
		return r.readBound(fields)
	}
	return r.readPairs(fields)
}

func (r *mpsReader) isComment(field string) bool {
	_, row := r.rows[field]
	_, column := r.columns[field]
	return !row && !column
}

func (r *mpsReader) readRow(fields []string) *textin.Error {
	kind := strings.Index("LGEN", strings.ToUpper(fields[0]))
	if len(fields) != 2 || len(fields[0]) != 1 || kind < 0 {
		return r.errorf("expected a row's type (N, L, G or E) and its name")
	}
	name := fields[1]
	if _, known := r.rows[name]; known {
		return r.errorf("the row %s is declared twice", textin.Quote(name))
	}
	switch {
	case kind <= int(Equal):
		r.rows[name] = r.Add(name, nil, Relation(kind), 0)
		r.relations = append(r.relations, Relation(kind))
	case r.objective == "" || r.objective == name:
		r.rows[name], r.objective = objectiveRow, name
	default:
		r.rows[name] = spareRow
	}
	return nil
}

// number reads a number. From 10³⁰ on it is infinite, which only a bound may be.
func (r *mpsReader) number(field string, bound bool) (float64, *textin.Error) {
	v, err := strconv.ParseFloat(field, 64)
	if err != nil { // perhaps Fortran's exponent
		v, err = strconv.ParseFloat(strings.NewReplacer("D", "e", "d", "e").Replace(field), 64)
	}
	if err != nil || math.IsNaN(v) || !bound && !finite(v) {
		return 0, r.errorf("expected a number, but found %s", textin.Quote(field))
	}
	if bound {
		v = infiniteIfHuge(v)
	}
	return v, nil
}

func infiniteIfHuge(v float64) float64 {
	if math.Abs(v) >= 1e30 {
		return math.Copysign(inf, v)
	}
	return v
}

// inFirstVector reports whether a record belongs to its section's first set.
func (r *mpsReader) inFirstVector(name string) bool {
	if name != "" {
		r.vectors[r.section] = cmp.Or(r.vectors[r.section], name)
		r.vectors["last "+r.section] = name
	}
	return r.vectors["last "+r.section] == r.vectors[r.section]
}

// readPairs reads a name, and one or two rows with their numbers.
func (r *mpsReader) readPairs(fields []string) *textin.Error {
	name := ""
	if len(fields)%2 == 1 {
		name, fields = fields[0], fields[1:]
	} else if r.section == "COLUMNS" {
		fields = nil
	}
	if len(fields) != 2 && len(fields) != 4 || r.section == "COLUMNS" && name == "" && r.column < 0 {
		return r.errorf("expected a name, and then one or two pairs of a row and a number")
	}
	if r.section == "COLUMNS" {
		r.openColumn(name)
	} else if !r.inFirstVector(name) {
		return nil
	}
	for ; len(fields) > 0; fields = fields[2:] {
		i, known := r.rows[fields[0]]
		if !known {
			return r.errorf("the row %s is not declared", textin.Quote(fields[0])).WithRemedy("add it to ROWS")
		}
		v, err := r.number(fields[1], r.section != "COLUMNS" && i >= 0)
		if err == nil {
			err = r.store(i, v)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *mpsReader) openColumn(name string) {
	if name == "" || r.column >= 0 && r.Variables[r.column].Name == name {
		return
	}
	var known bool
	if r.column, known = r.columns[name]; !known {
		r.column = r.Var(name)
		r.columns[name], r.Variables[r.column].Integer = r.column, r.integer
	}
}

func (r *mpsReader) store(i int, v float64) *textin.Error {
	switch {
	case i == spareRow, i == objectiveRow && r.section == "RANGES":
	case i == objectiveRow && r.section == "RHS":
		r.Constant = 0 - v
	case i == objectiveRow:
		if r.Variables[r.column].Cost != 0 {
			return r.errorf("the column %s has two entries in the objective", textin.Quote(r.VarName(r.column)))
		}
		r.Variables[r.column].Cost = v
	case r.section == "RANGES":
		r.ranges[i] = v
	case r.section == "RHS":
		c := &r.Constraints[i]
		if c.Lower, c.Upper = r.relations[i].bounds(v); c.Lower == inf || c.Upper == -inf {
			return r.errorf("the right-hand side of %s is infinite", textin.Quote(c.Name))
		}
	case v != 0:
		c := &r.Constraints[i]
		at := len(c.Terms)
		if at > 0 && c.Terms[at-1].Var >= r.column {
			var twice bool
			if at, twice = slices.BinarySearchFunc(c.Terms, r.column, func(t Term, v Var) int { return cmp.Compare(t.Var, v) }); twice {
				return r.errorf("the column %s has two entries in the row %s", textin.Quote(r.VarName(r.column)), textin.Quote(c.Name))
			}
		}
		c.Terms = slices.Insert(c.Terms, at, Term{r.column, v})
	}
	return nil
}

func (r *mpsReader) finish() {
	for i, width := range r.ranges {
		switch c := &r.Constraints[i]; {
		case !finite(c.Lower) && !finite(c.Upper):
		case r.relations[i] == AtMost, r.relations[i] == Equal && width < 0:
			c.Lower = c.Upper - math.Abs(width)
		default:
			c.Upper = c.Lower + math.Abs(width)
		}
	}
	for j, v := range r.Variables {
		if v.Integer && r.bounded[Var(j)] == "" {
			r.Variables[j].Upper = 1
		}
	}
	r.orderSets(r.weights)
}
