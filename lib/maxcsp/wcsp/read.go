package wcsp

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/cahier-go/cahier/lib/textin"
)

// ReadWCSP reads a .wcsp file whose functions are tables, shared ones included. If
// a table lists a tuple twice, the last cost counts.
func ReadWCSP(text textin.Text) (*Network, error) {
	r := &reader{text: text, s: text.Scan()}
	if !r.s.Advance() {
		return nil, text.Errorf(0, "the file is empty").WithRemedy(`begin with "name variables largest-domain functions upper-bound"`)
	}
	r.s.Field() // the name
	variables := r.number("the number of variables", 0, maxVariables)
	r.number("the size of the largest domain", 0, maxValues)
	functions := r.number("the number of functions", 0, math.MaxInt)
	r.Top = r.cost("the upper bound", 1)
	for values := 0; r.err == nil && len(r.Sizes) < variables; {
		size := r.number("the size of a domain", 1, maxValues)
		if values += size; values > maxValues {
			r.fail(r.s.Errorf("the domains have more than %d values in all", maxValues))
		}
		r.Sizes = append(r.Sizes, size)
	}
	for r.err == nil && len(r.Functions) < functions {
		r.Functions = append(r.Functions, r.function())
	}
	if r.err == nil && r.s.Advance() {
		r.fail(r.s.Errorf("there is more after the %d functions that the first line announces", functions).WithRemedy("correct that number"))
	}
	return r.finish()
}

// A reader keeps its first error, after which it reads nothing.
type reader struct {
	Network
	text   textin.Text
	s      *textin.Scanner
	shared []Function
	reused int // tuples of shared tables, counted at each use
	err    error
}

func (r *reader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *reader) finish() (*Network, error) {
	if r.err == nil && r.Ceiling() > MaxCost {
		r.fail(r.text.Errorf(0, "the costs that are not forbidden can add up to more than 2^58").WithRemedy("scale them down"))
	}
	if r.err != nil {
		return nil, r.err
	}
	return &r.Network, nil
}

func (r *reader) advance(what string) bool {
	if r.err == nil && !r.s.Advance() {
		r.fail(r.text.Errorf(r.s.LineNumber(), "the file ends where %s should be", what).WithRemedy("see whether it was cut short"))
	}
	return r.err == nil
}

func (r *reader) number(what string, least, most int) int {
	if !r.advance(what) {
		return 0
	}
	n, err := r.s.Int(what, least, most)
	r.fail(err)
	return n
}

func (r *reader) cost(what string, least int64) int64 {
	if !r.advance(what) {
		return 0
	}
	return r.parseCost(r.s.Field(), what, least)
}

// parseCost reads a cost too large for 63 bits as the largest, which is forbidden.
func (r *reader) parseCost(field, what string, least int64) int64 {
	cost, err := strconv.ParseInt(field, 10, 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) || cost < least {
		fault := r.s.Errorf("%s must be a whole number, %d or more, not %s", what, least, textin.Quote(field))
		if cost == -1 && what == defaultCost {
			fault = fault.WithRemedy("functions given by a keyword are not supported: list their tuples")
		}
		r.fail(fault)
	}
	return cost
}

const (
	defaultCost = "a default cost"
	maxListed   = 1 << 24 // tuples in one table
)

func (r *reader) function() Function {
	var f Function
	arity := r.number("the arity of a function", -len(r.Sizes), len(r.Sizes))
	seen := map[int]bool{}
	for r.err == nil && len(f.Scope) < max(arity, -arity) {
		x := r.number("a variable", 0, len(r.Sizes)-1)
		if seen[x] {
			r.fail(r.s.Errorf("variable %d is twice in this scope", x))
		}
		f.Scope, seen[x] = append(f.Scope, x), true
	}
	f.Default = r.cost(defaultCost, 0)
	count := r.number("the number of tuples", -len(r.shared), maxListed)
	if r.err == nil && count < 0 {
		f = r.reuse(f.Scope, r.shared[-count-1])
	} else {
		f.Tuples = r.tuples(f.Scope, count)
	}
	if arity < 0 {
		r.shared = append(r.shared, f)
	}
	return f
}

// reuse puts a shared table, with its own default cost, on another scope.
func (r *reader) reuse(scope []int, table Function) Function {
	if !slices.EqualFunc(scope, table.Scope, func(x, y int) bool { return r.Sizes[x] == r.Sizes[y] }) {
		r.fail(r.s.Errorf("the shared table was made for domains of other sizes"))
	}
	if r.reused += len(table.Tuples); r.reused > maxEntries {
		r.fail(r.s.Errorf("the shared tables come to more than %d tuples", maxEntries))
	}
	table.Scope = scope
	return table
}

func (r *reader) tuples(scope []int, count int) []Tuple {
	var tuples []Tuple
	for r.err == nil && len(tuples) < count {
		values := make([]int, len(scope))
		for i, x := range scope {
			values[i] = r.number("a value", 0, r.Sizes[x]-1)
		}
		tuples = append(tuples, Tuple{values, r.cost("the cost of a tuple", 0)})
	}
	order := func(s, t Tuple) int { return slices.Compare(s.Values, t.Values) }
	slices.SortStableFunc(tuples, order)
	kept := tuples[:0]
	for i, t := range tuples {
		if i+1 == len(tuples) || order(t, tuples[i+1]) != 0 {
			kept = append(kept, t)
		}
	}
	return kept
}
