package lp

import (
	"strings"

	"github.com/cahier-go/cahier/lib/textin"
)

// ReadLP reads a model in the CPLEX LP format.
func ReadLP(text textin.Text) (*Model, error) {
	const maxLine = 64 << 20 // a long objective may be on one line
	for s := text.Scan(); len(text.Body) > maxLine && s.NextLine(); {
		if len(s.Line()) > maxLine {
			return nil, s.Errorf("the line is longer than the limit of %d MiB", maxLine>>20).WithRemedy("break it between two terms")
		}
	}
	r := &lpReader{Model: new(Model), text: text, columns: map[string]Var{}, rows: map[string]bool{}}
	r.next()
	if section := r.section(); section != "minimize" && section != "maximize" {
		return nil, r.expected("Minimize or Maximize")
	}
	for first := true; ; first = false {
		section, at := r.section(), r.token.start
		if r.token.kind == lpEnd {
			return nil, text.ErrorAt(at, "the file ends without End").WithRemedy("check that it is complete, and finish it with a line \"End\"")
		}
		if word := strings.ToLower(r.next().text); word == "subject" || word == "such" {
			r.next()
		}
		read := map[string]func() error{
			"subject to": r.constraint, "bounds": r.bound, "sos": r.set,
			"general": func() error { return r.integer(false) },
			"binary":  func() error { return r.integer(true) },
		}[section]
		switch {
		case first:
			if err := r.objective(section); err != nil {
				return nil, err
			}
		case section == "end":
			r.orderSets(r.weights)
			return r.Model, nil
		case section == "semi-continuous":
			for r.token.text == "-" || strings.EqualFold(r.token.text, "continuous") {
				r.next()
			}
			if r.more() { // some solvers write the section even when it is empty
				return nil, text.ErrorAt(at, "semi-continuous variables are not supported").WithRemedy("model each with a binary variable")
			}
		case read == nil:
			return nil, text.ErrorAt(at, "there is a second objective")
		}
		for read != nil && r.more() {
			if err := read(); err != nil {
				return nil, err
			}
		}
	}
}

type lpReader struct {
	*Model
	text    textin.Text
	token   lpToken
	columns map[string]Var
	rows    map[string]bool
	weights [][]float64
}

// next returns the current token and moves on.
func (r *lpReader) next() lpToken {
	t := r.token
	r.token = r.after(t)
	return t
}

func (r *lpReader) after(t lpToken) lpToken { return scanLP(r.text.Body, t.end) }

func (r *lpReader) expected(what string) error {
	found := textin.Quote(r.token.text)
	if r.token.kind == lpEnd {
		found = "the end of the file"
	}
	err := r.text.ErrorAt(r.token.start, "expected %s, but found %s", what, found)
	if strings.ContainsAny(r.token.text, "*^") || r.token.text == "[" {
		return err.WithRemedy("a term is a number and a variable, as in 3 x; products and powers are not linear")
	}
	if strings.ContainsAny(r.token.text, "≤≥×·") {
		return err.WithRemedy("write <= and >= in plain characters, and a product as 3 x")
	}
	return err
}

// section returns the section that the current token opens, or "". A keyword
// that is followed by a colon or a relation is only a name.
func (r *lpReader) section() string {
	if r.token.kind != lpName || !r.token.startsLine {
		return ""
	}
	section := lpSection(r.token.text)
	if section == "" {
		return ""
	}
	next, word := r.after(r.token), strings.ToLower(r.token.text)
	if !next.startsLine && (next.kind == lpRelation || next.kind == lpColon || strings.EqualFold(next.text, "free")) ||
		word == "subject" && !strings.EqualFold(next.text, "to") || word == "such" && !strings.EqualFold(next.text, "that") {
		return ""
	}
	return section
}

func (r *lpReader) more() bool   { return r.token.kind != lpEnd && r.section() == "" }
func (r *lpReader) atName() bool { return r.token.kind == lpName && r.section() == "" }

func (r *lpReader) label() string {
	if r.token.kind != lpName && r.token.kind != lpNumber || r.after(r.token).kind != lpColon {
		return ""
	}
	name := r.next().text
	r.next()
	return name
}

func (r *lpReader) variable() (Var, error) {
	if !r.atName() {
		return 0, r.expected("a variable")
	}
	name := r.next().text
	if _, known := r.columns[name]; !known {
		r.columns[name] = r.Var(name)
	}
	return r.columns[name], nil
}

func (r *lpReader) sign() float64 {
	sign := 1.0
	for r.token.kind == lpSign {
		sign *= r.next().value
	}
	return sign
}

// number reads a signed number, which may be infinite.
func (r *lpReader) number() (float64, error) {
	sign := r.sign()
	switch {
	case r.token.infinite():
		r.next()
		return sign * inf, nil
	case r.token.kind == lpNumber:
		return infiniteIfHuge(sign*r.next().value) + 0, nil
	}
	return 0, r.expected("a number")
}

// expression reads a sum of terms, which may be empty.
func (r *lpReader) expression() (e Expr, constant float64, err error) {
	e = Expr{}
	for first := true; r.token.kind == lpSign || first && (r.token.kind == lpNumber || r.atName()); first = false {
		start := r.token.start
		coefficient := r.sign()
		hasNumber := r.token.kind == lpNumber
		if hasNumber {
			coefficient *= r.next().value
		}
		sum := constant + coefficient
		if hasNumber && !r.atName() {
			constant = sum
		} else if v, err := r.variable(); err != nil {
			return nil, 0, err
		} else {
			e[v] += coefficient
			sum = e[v]
		}
		if !finite(sum) {
			return nil, 0, r.text.ErrorAt(start, "this number is too large")
		}
	}
	return e, constant, nil
}

func (r *lpReader) objective(section string) error {
	r.label()
	e, constant, err := r.expression()
	if err != nil {
		return err
	}
	if r.Minimise(e); section == "maximize" {
		r.Sense = Maximise
	}
	if r.Constant = constant; r.more() {
		return r.expected("+, - or a line \"Subject To\"")
	}
	return nil
}

// limits are the two sides of a constraint or a variable.
type limits struct{ lower, upper *float64 }

func (l limits) apply(relation Relation, v float64) {
	if relation != AtMost {
		*l.lower = v
	}
	if relation != AtLeast {
		*l.upper = v
	}
}

// atNumber reports whether a number and a relation come next.
func (r *lpReader) atNumber() bool {
	t := r.token
	for t.kind == lpSign {
		t = r.after(t)
	}
	return (t.kind == lpNumber || t.infinite()) && r.after(t).kind == lpRelation
}

// sides reads "[number relation] middle [relation number]", with one side at least.
func (r *lpReader) sides(middle func() (limits, error)) error {
	start := r.token.start
	var left Relation
	var leftValue float64
	leading := r.atNumber()
	if leading {
		leftValue, _ = r.number()
		if left = r.next().relation(); left != Equal {
			left = AtMost + AtLeast - left // as seen from the middle
		}
	}
	l, err := middle()
	if err != nil || l.lower == nil {
		return err
	}
	if leading {
		l.apply(left, leftValue)
	}
	if r.token.kind == lpRelation {
		right := r.next().relation()
		if leading && (right == left || right == Equal || left == Equal) {
			return r.text.ErrorAt(start, "the two relations must both be <=, or both be >=")
		}
		v, err := r.number()
		if err != nil {
			return r.expected("a number (variables go on the left)")
		}
		l.apply(right, v)
	} else if !leading {
		return r.expected("+, -, <=, >= or =")
	}
	if *l.lower == inf || *l.upper == -inf {
		return r.text.ErrorAt(start, "no number satisfies this bound")
	}
	return nil
}

func (r *lpReader) constraint() error {
	start := r.token.start
	name, constant := r.label(), 0.0
	if r.rows[name] && name != "" {
		return r.text.ErrorAt(start, "there are two constraints named %s", textin.Quote(name))
	}
	r.rows[name] = true
	var c *Constraint
	err := r.sides(func() (_ limits, err error) {
		var e Expr
		if e, constant, err = r.expression(); err != nil {
			return limits{}, err
		}
		i := r.AddRange(name, -inf, e, inf)
		c = &r.Constraints[i]
		return limits{&c.Lower, &c.Upper}, nil
	})
	if err != nil {
		return err
	}
	c.Lower, c.Upper = c.Lower-constant, c.Upper-constant
	// Else "x <= 2 y + z >= 1" would pass as two constraints.
	if r.more() && !r.token.startsLine && r.after(r.token).kind != lpColon {
		return r.expected("the end of the line (variables go on the left)")
	}
	return nil
}

func (r *lpReader) bound() error {
	return r.sides(func() (limits, error) {
		j, err := r.variable()
		if err != nil {
			return limits{}, err
		}
		v := &r.Variables[j]
		if strings.EqualFold(r.token.text, "free") && !r.token.startsLine {
			r.next()
			v.Lower, v.Upper = -inf, inf
			return limits{}, nil
		}
		return limits{&v.Lower, &v.Upper}, nil
	})
}

func (r *lpReader) integer(binary bool) error {
	j, err := r.variable()
	if err != nil {
		return err
	}
	v := &r.Variables[j]
	if v.Integer = true; binary {
		v.Lower, v.Upper = max(v.Lower, 0), min(v.Upper, 1)
	}
	return nil
}

// set reads "name: S1:: x:1 y:2".
func (r *lpReader) set() error {
	set := SOS{}
	atType := func() bool { return r.after(r.token).kind == lpColon && r.after(r.after(r.token)).kind == lpColon }
	if !atType() {
		set.Name = r.label()
	}
	if set.Type = map[string]int{"S1": 1, "S2": 2}[strings.ToUpper(r.token.text)]; set.Type == 0 || !atType() {
		return r.expected("S1:: or S2::")
	}
	r.token = r.after(r.after(r.after(r.token)))
	var weights []float64
	members := map[Var]bool{}
	for r.token.kind == lpName && r.after(r.token).kind == lpColon {
		if kind := r.after(r.after(r.token)).kind; kind != lpNumber && kind != lpSign {
			break
		}
		start := r.token.start
		j, err := r.variable()
		if err != nil {
			return err
		}
		if members[j] {
			return r.text.ErrorAt(start, "the set has %s twice", textin.Quote(r.VarName(j)))
		}
		r.next()
		weight, err := r.number()
		if err != nil {
			return err
		}
		members[j], set.Vars, weights = true, append(set.Vars, j), append(weights, weight)
	}
	r.Sets, r.weights = append(r.Sets, set), append(r.weights, weights)
	return nil
}
