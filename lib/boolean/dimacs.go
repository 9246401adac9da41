package boolean

import (
	"math"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/lib/textin"
)

// ParseDIMACS is [ReadDIMACS] for a string, such as the body of a %%dimacs cell.
func ParseDIMACS(text string) (Formula, error) { return ReadDIMACS(textin.FromString(text)) }

// ReadDIMACS reads a formula in the DIMACS CNF format:
//
//	c a comment
//	p cnf 3 2
//	1 -2 0
//	2 3 0
//
// A clause ends at its 0, wherever the lines end, and the last 0 may be left
// out. A line that starts with % ends the formula. The header, which counts the
// variables and the clauses, may be left out too. If it is there it must be
// right, since a wrong count is the only sign of a truncated file or a lost 0.
func ReadDIMACS(text textin.Text) (Formula, error) {
	r := dimacsReader{text: text, in: text.Scan()}
	for r.in.NextLine() && r.in.Peek() != '%' {
		var err error
		switch r.in.Peek() {
		case 'c', 'C':
		case 'p', 'P':
			err = r.header()
		case 'x', 'X':
			err = r.in.Errorf("a line that starts with x is an XOR clause, which DIMACS CNF does not have").
				WithRemedy("write it as ordinary clauses")
		default:
			err = r.literals()
		}
		if err != nil {
			return Formula{}, err
		}
	}
	return r.finish()
}

type dimacsReader struct {
	text       textin.Text
	in         *textin.Scanner
	headerLine int // 0 if there is no header
	vars       int // as the header has them
	clauses    int
	highest    int   // the highest variable met
	lits       []Lit // all clauses, each with its 0
	ended      int   // the number of 0s
	start      int   // where the open clause starts in lits
}

func (r *dimacsReader) header() (err error) {
	in := r.in
	if r.headerLine > 0 || len(r.lits) > 0 {
		return in.Errorf("a header may only come once, before the clauses").WithRemedy("keep one formula in a file")
	}
	if !strings.EqualFold(in.Field(), "p") || !strings.EqualFold(in.Field(), "cnf") {
		return in.Errorf("%s is not the header of a CNF file", textin.Quote(strings.TrimSpace(in.Line()))).
			WithRemedy(`write "p cnf VARIABLES CLAUSES"`)
	}
	r.headerLine = in.LineNumber()
	if r.vars, err = in.Int("the number of variables", 0, MaxVars); err != nil {
		return err
	}
	if r.clauses, err = in.Int("the number of clauses", 0, math.MaxInt32); err != nil {
		return err
	}
	if r.atComment() {
		return nil
	}
	return in.EndLine()
}

func (r *dimacsReader) atComment() bool { return r.in.Peek() == 'c' || r.in.Peek() == 'C' }

func (r *dimacsReader) inClause() bool { return len(r.lits) > 0 && r.lits[len(r.lits)-1] != 0 }

func (r *dimacsReader) literals() error {
	for r.in.More() && (r.inClause() || !r.atComment()) {
		l, err := r.in.Int("a literal", -MaxVars, MaxVars)
		if err != nil {
			return err
		}
		r.highest = max(r.highest, l, -l)
		if r.headerLine > 0 && r.highest > r.vars {
			return r.in.Errorf("this is variable %d, but the header on line %d announces %d", r.highest, r.headerLine, r.vars).
				WithRemedy("mend the literal or the header")
		}
		if r.lits = append(r.lits, Lit(l)); l == 0 {
			r.ended, r.start = r.ended+1, len(r.lits)
		} else if len(r.lits)-r.start > MaxVars {
			return r.in.Errorf("the clause has more than the limit of %d literals", MaxVars).WithRemedy("end each clause with 0")
		}
	}
	return nil
}

func (r *dimacsReader) finish() (Formula, error) {
	if r.inClause() {
		r.lits, r.ended = append(r.lits, 0), r.ended+1
	}
	if n := len(r.lits); r.headerLine > 0 && r.ended == r.clauses+1 && n > 1 && r.lits[n-2] == 0 {
		r.lits, r.ended = r.lits[:n-1], r.clauses // some generators end the file with a lone 0
	}
	switch {
	case r.headerLine == 0 && r.ended == 0:
		return Formula{}, r.text.Errorf(0, "there is no header and no clause").WithRemedy(`start with "p cnf VARIABLES CLAUSES"`)
	case r.headerLine > 0 && r.ended != r.clauses:
		return Formula{}, r.text.Errorf(r.headerLine, "the header announces %d clauses, but the file has %d", r.clauses, r.ended).
			WithRemedy(`if the file is whole and each clause ends with 0, write "p cnf %d %d"`, r.vars, r.ended)
	}
	f := Formula{Vars: max(r.vars, r.highest), Clauses: make([]Clause, 0, r.ended)}
	start := 0
	for end, l := range r.lits {
		if l == 0 {
			f.Clauses = append(f.Clauses, r.lits[start:end:end])
			start = end + 1
		}
	}
	return f, nil
}

// DIMACS writes f in the format that [ReadDIMACS] and all SAT solvers read.
func (f Formula) DIMACS() string {
	text := []byte("p cnf " + strconv.Itoa(f.Vars) + " " + strconv.Itoa(len(f.Clauses)) + "\n")
	for _, c := range f.Clauses {
		for _, l := range c {
			text = append(strconv.AppendInt(text, int64(l), 10), ' ')
		}
		text = append(text, "0\n"...)
	}
	return string(text)
}
