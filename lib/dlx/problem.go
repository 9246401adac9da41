// Package dlx solves exact cover problems: from a matrix of 0s and 1s, choose
// rows so that each primary column has exactly one 1 among them, and each
// secondary column at most one.
//
//	p := dlx.New("a", "b", "c")
//	p.Row("a", "b")
//	p.Row("b", "c")
//	p.Row("c")
//	result, err := dlx.Dance(ctx, p, dlx.Options{}) // chooses rows 0 and 2
//
// [Dance] is Knuth's algorithm on dancing links, as in the textbook, and
// [Solve] is the tuned engine. Both keep the rules of package solver.
package dlx

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Limits on a problem. They keep every index and count well within an int32.
const (
	maxColumns = 1 << 22
	maxOnes    = 1 << 25
)

// A Problem is a sparse matrix with named columns. Rows and columns are
// numbered from 0. Its first mistake, such as a row that names an unknown
// column, is kept and returned by [Problem.Err] and by every solver.
type Problem struct {
	secondary []bool  // by column
	ones      []int32 // the columns of row 0, then those of row 1, and so on
	ends      []int32 // where each row's columns end

	// A model that must be quick to build sets nameOf and leaves names empty.
	names    []string
	nameOf   func(column int) string
	numberOf map[string]int32
	lastRow  []int32 // by column: one more than the latest row that named it

	draw func(rows []int) fmt.Stringer
	err  error
}

// New returns a problem with the given primary columns, and no rows.
func New(primary ...string) *Problem {
	p := &Problem{}
	p.Primary(primary...)
	return p
}

// Err returns the first mistake made in stating the problem.
func (p *Problem) Err() error {
	if p == nil {
		return errors.New("the problem is nil; make one with dlx.New()")
	}
	return p.err
}

func (p *Problem) failf(format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf(format, args...)
	}
}

// Primary adds columns that must be covered exactly once.
func (p *Problem) Primary(names ...string) { p.addColumns(names, false) }

// Secondary adds columns that may be covered at most once.
func (p *Problem) Secondary(names ...string) { p.addColumns(names, true) }

func (p *Problem) addColumns(names []string, secondary bool) {
	p.indexNames()
	for _, name := range names {
		if _, known := p.numberOf[name]; known {
			p.failf("there are two columns %q", name)
		} else if p.NumColumns() == maxColumns {
			p.failf("there are more than %d columns", maxColumns)
		} else {
			p.numberOf[name] = int32(p.NumColumns())
			p.names, p.secondary, p.lastRow = append(p.names, name), append(p.secondary, secondary), append(p.lastRow, 0)
		}
	}
}

func (p *Problem) indexNames() {
	if p.numberOf != nil {
		return
	}
	p.numberOf, p.lastRow = map[string]int32{}, make([]int32, p.NumColumns())
	for c := range p.NumColumns() {
		p.names = append(p.names, p.nameOf(c))
		p.numberOf[p.names[c]] = int32(c)
	}
}

// Row adds a row with a 1 in each of the named columns, and returns its number.
// A row with only secondary columns is never chosen.
func (p *Problem) Row(columns ...string) int {
	p.indexNames()
	row := p.NumRows()
	if len(columns) == 0 {
		p.failf("row %d has no columns", row)
	}
	for _, name := range columns {
		switch c, known := p.numberOf[name]; {
		case !known:
			p.failf("row %d names the column %q, which has not been added", row, name)
		case int(p.lastRow[c]) == row+1:
			p.failf("row %d names the column %q twice", row, name)
		case len(p.ones) == maxOnes:
			p.failf("the matrix has more than %d ones", maxOnes)
		default:
			p.ones, p.lastRow[c] = append(p.ones, c), int32(row+1)
		}
	}
	p.ends = append(p.ends, int32(len(p.ones)))
	return row
}

// addRow trusts its caller to give columns that exist, each once.
func (p *Problem) addRow(columns ...int32) {
	p.ones = append(p.ones, columns...)
	p.ends = append(p.ends, int32(len(p.ones)))
}

func (p *Problem) row(r int32) []int32 {
	if r == 0 {
		return p.ones[:p.ends[0]]
	}
	return p.ones[p.ends[r-1]:p.ends[r]]
}

// NumRows returns the number of rows.
func (p *Problem) NumRows() int { return len(p.ends) }

// NumColumns returns the number of columns, primary and secondary.
func (p *Problem) NumColumns() int { return len(p.secondary) }

// Name returns the name of a column.
func (p *Problem) Name(column int) string {
	if p.numberOf == nil {
		return p.nameOf(column)
	}
	return p.names[column]
}

// IsPrimary reports whether a column must be covered.
func (p *Problem) IsPrimary(column int) bool { return !p.secondary[column] }

// Columns returns the columns in which a row has a 1.
func (p *Problem) Columns(row int) []int {
	var columns []int
	for _, c := range p.row(int32(row)) {
		columns = append(columns, int(c))
	}
	return columns
}

// Names returns the names of the columns in which a row has a 1.
func (p *Problem) Names(row int) []string {
	var names []string
	for _, c := range p.row(int32(row)) {
		names = append(names, p.Name(int(c)))
	}
	return names
}

// Draw says how to show a choice of rows, which need not be a solution. The
// types of package puzzle are shown as pictures.
func (p *Problem) Draw(picture func(rows []int) fmt.Stringer) { p.draw = picture }

// Picture returns what [Problem.Draw] makes of rows, or nil if it was not called.
func (p *Problem) Picture(rows []int) fmt.Stringer {
	if p.draw == nil {
		return nil
	}
	return p.draw(rows)
}

// Verify returns nil if rows are an exact cover, and otherwise says why not.
func (p *Problem) Verify(rows []int) error {
	if err := p.Err(); err != nil {
		return err
	}
	coveredBy := slices.Repeat([]int{-1}, p.NumColumns())
	for _, r := range rows {
		if r < 0 || r >= p.NumRows() {
			return fmt.Errorf("there is no row %d", r)
		}
		for _, c := range p.row(int32(r)) {
			if coveredBy[c] >= 0 {
				return fmt.Errorf("rows %d and %d both cover the column %s", coveredBy[c], r, p.Name(int(c)))
			}
			coveredBy[c] = r
		}
	}
	for c, r := range coveredBy {
		if r < 0 && p.IsPrimary(c) {
			return fmt.Errorf("no row covers the column %s", p.Name(c))
		}
	}
	return nil
}

// Describe returns some rows as text: "{a b} {c}".
func (p *Problem) Describe(rows ...int) string {
	parts := make([]string, len(rows))
	for i, r := range rows {
		parts[i] = "{" + strings.Join(p.Names(r), " ") + "}"
	}
	return strings.Join(parts, " ")
}

func (p *Problem) String() string {
	if err := p.Err(); err != nil {
		return err.Error()
	}
	return fmt.Sprintf("%d rows × %d columns, with %d ones", p.NumRows(), p.NumColumns(), len(p.ones))
}
