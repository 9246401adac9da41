package wcsp

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/lib/textin"
)

// ReadWCNF reads a weighted MaxSAT file. In the old form, a header
// "p wcnf variables clauses [top]" comes first, and a weight of top or more
// makes a clause hard. In the new form there is no header, and a hard clause
// begins with "h". Under a header "p cnf", every clause has the weight 1.
//
// Variable i of the file is variable i−1 of the network, and 1 is true.
func ReadWCNF(text textin.Text) (*Network, error) {
	r := &wcnfReader{reader: reader{text: text, s: text.Scan()}, limit: maxVariables, declared: -1, hard: math.MaxInt64}
	r.Top = math.MaxInt64
	for r.err == nil && r.skipComments() && r.s.Peek() != '%' {
		if c := r.s.Peek(); c == 'p' || c == 'P' {
			r.header()
		} else {
			r.clause()
		}
	}
	if r.declared < 0 && r.clauses == 0 && strings.TrimSpace(text.Body) == "" {
		r.fail(text.Errorf(0, "the file is empty"))
	}
	if r.declared >= 0 && r.clauses != r.declared {
		r.fail(text.Errorf(r.s.LineNumber(), "the file has %d clauses, and its header announces %d", r.clauses, r.declared).
			WithRemedy("see whether it was cut short, or correct the header"))
	}
	if r.err == nil {
		r.Sizes = slices.Repeat([]int{2}, r.variables)
	}
	return r.finish()
}

type wcnfReader struct {
	reader
	variables, limit  int
	clauses, declared int // declared is −1 without a header
	hard              int64
	unweighted        bool
}

func (r *wcnfReader) skipComments() bool {
	for r.s.Advance() {
		if c := r.s.Peek(); c != 'c' && c != 'C' {
			return true
		}
		r.s.Rest()
	}
	return false
}

func (r *wcnfReader) header() {
	mark, kind := r.s.Field(), strings.ToLower(r.s.Field())
	if len(mark) > 1 || kind != "wcnf" && kind != "cnf" || r.declared >= 0 || r.clauses > 0 {
		r.fail(r.s.Errorf("this is no header, or comes too late").WithRemedy(`write "p wcnf variables clauses top", once, before the clauses`))
	}
	r.variables = r.number("the number of variables", 0, maxVariables)
	r.declared = r.number("the number of clauses", 0, math.MaxInt)
	r.limit, r.unweighted = r.variables, kind == "cnf"
	if r.s.More() && !r.unweighted {
		r.hard = r.cost("the weight of hard clauses", 1)
	}
	r.fail(r.s.EndLine())
}

func (r *wcnfReader) weight() int64 {
	if r.unweighted {
		return 1
	}
	field := r.s.Field()
	if strings.EqualFold(field, "h") {
		return r.Top
	}
	weight := r.parseCost(field, "the weight of a clause", 0)
	if weight > MaxCost && r.declared < 0 {
		r.fail(r.s.Errorf("this weight is above 2^58").WithRemedy(`scale the weights down, or write "h" for a hard clause`))
	}
	if weight >= r.hard {
		return r.Top
	}
	return weight
}

// clause reads a clause as a function with one tuple: the one that falsifies it.
func (r *wcnfReader) clause() {
	weight := r.weight()
	var literals []int
	for r.err == nil {
		r.skipComments()
		literal := r.number("a literal or the closing 0", -r.limit, r.limit)
		if literal == 0 {
			break
		}
		if len(literals) == maxVariables {
			r.fail(r.s.Errorf("the clause has more than the limit of %d literals", maxVariables).WithRemedy("end each clause with 0"))
		}
		literals, r.variables = append(literals, literal), max(r.variables, literal, -literal)
	}
	r.clauses++
	slices.SortFunc(literals, func(a, b int) int { return cmp.Or(max(a, -a)-max(b, -b), a-b) })
	literals = slices.Compact(literals)
	scope, falsifying := make([]int, len(literals)), make([]int, len(literals))
	for i, literal := range literals {
		if i > 0 && literal == -literals[i-1] {
			return // always true
		}
		if scope[i] = literal - 1; literal < 0 {
			scope[i], falsifying[i] = -literal-1, 1
		}
	}
	r.Functions = append(r.Functions, Function{Scope: scope, Tuples: []Tuple{{falsifying, weight}}})
}
