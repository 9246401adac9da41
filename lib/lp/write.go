package lp

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

func formatNumber(v float64) string { return strconv.FormatFloat(v+0, 'g', -1, 64) }

// portable returns an equivalent of m in what every reader agrees on. The
// objective's constant becomes a variable that is fixed at 1, and constraints
// without a bound are left out. Those for which split holds become two.
func (m *Model) portable(split func(Constraint) bool) *Model {
	p := &Model{Name: m.Name, Sense: m.Sense, Variables: slices.Clone(m.Variables), Sets: m.Sets}
	for i, c := range m.Constraints {
		switch c.Name = m.ConstraintName(i); {
		case finite(c.Lower) && finite(c.Upper) && split(c):
			p.Constraints = append(p.Constraints, Constraint{c.Name + ".min", c.Terms, c.Lower, inf}, Constraint{c.Name + ".max", c.Terms, -inf, c.Upper})
		case finite(c.Lower) || finite(c.Upper):
			p.Constraints = append(p.Constraints, c)
		}
	}
	if m.Constant != 0 || len(m.Variables) == 0 {
		p.Variables = append(p.Variables, Variable{Name: "constant", Lower: 1, Upper: 1, Cost: m.Constant})
	}
	return p
}

// A namer makes names legal and distinct.
type namer struct {
	legal   func(string) string
	longest int
	taken   map[string]bool
}

func (n namer) name(wanted, prefix string, index int) string {
	name := n.legal(wanted)
	for ; name == "" || len(name) > n.longest || n.taken[name]; index++ {
		name = nameOr("", prefix, index)
	}
	n.taken[name] = true
	return name
}

// rename renames a portable model's variables and constraints, and returns the
// objective's name.
func (m *Model) rename(legal func(string) string, longest int) (objective string) {
	columns, rows := namer{legal, longest, map[string]bool{}}, namer{legal, longest, map[string]bool{}}
	for j, v := range m.Variables {
		m.Variables[j].Name = columns.name(v.Name, "x", j)
	}
	for i, c := range m.Constraints {
		m.Constraints[i].Name = rows.name(c.Name, "c", i)
	}
	return rows.name("obj", "obj", 0)
}

func legalLPName(name string) string {
	name = strings.Map(func(c rune) rune {
		switch {
		case c == '[':
			return '('
		case c == ']':
			return ')'
		case c > '~' || !inLPName(c):
			return '_'
		}
		return c
	}, name)
	t := scanLP(name, 0)
	if name != "" && (t.kind != lpName || name[0] == '.' || t.infinite() || lpSection(name) != "" || strings.EqualFold(name, "free")) {
		return "_" + name
	}
	return name
}

// WriteLP writes m in the CPLEX LP format. Names are changed where the format
// needs it, a constraint with two sides becomes two, and a constant in the
// objective becomes a fixed variable.
func WriteLP(w io.Writer, m *Model) error {
	if err := m.Validate(); err != nil {
		return err
	}
	m = m.portable(func(c Constraint) bool { return c.Lower != c.Upper })
	if len(m.Constraints) == 0 { // GLPK wants one
		m.Add("none", nil, AtLeast, 0)
	}
	objective := m.rename(legalLPName, 255)
	out := new(bytes.Buffer)
	sum := func(name string, terms []Term) {
		width, _ := fmt.Fprintf(out, " %s:", name)
		if len(terms) == 0 {
			terms = []Term{{}}
		}
		for _, t := range terms {
			text := " " + m.signedTerm(t)
			if width += len(text); width > 78 {
				text, width = "\n  "+text, 2+len(text)
			}
			out.WriteString(text)
		}
	}
	out.WriteString(map[Sense]string{Minimise: "Minimize\n", Maximise: "Maximize\n"}[m.Sense])
	var costs []Term // with the zeros, so that the variables keep their order
	for j, v := range m.Variables {
		costs = append(costs, Term{Var(j), v.Cost})
	}
	sum(objective, costs)
	out.WriteString("\nSubject To\n")
	for _, c := range m.Constraints {
		sum(c.Name, c.Terms)
		relation, rhs := c.side()
		fmt.Fprintf(out, " %s %s\n", [...]string{"<=", ">=", "="}[relation], formatNumber(rhs))
	}
	m.writeLPVariables(out)
	out.WriteString("End\n")
	_, err := out.WriteTo(w)
	return err
}

func (m *Model) signedTerm(t Term) string {
	sign, size := "+ ", t.Coefficient
	if size < 0 {
		sign, size = "- ", -size
	}
	if size == 1 {
		return sign + m.VarName(t.Var)
	}
	return sign + formatNumber(size) + " " + m.VarName(t.Var)
}

// side returns a constraint's relation and right-hand side: the lower, if it has two.
func (c Constraint) side() (Relation, float64) {
	switch {
	case c.Lower == c.Upper:
		return Equal, c.Lower
	case finite(c.Lower):
		return AtLeast, c.Lower
	}
	return AtMost, c.Upper
}

func (m *Model) writeLPVariables(out *bytes.Buffer) {
	var bounds, integers, sets strings.Builder
	for _, v := range m.Variables {
		switch lower, upper := formatNumber(v.Lower), formatNumber(v.Upper); {
		case v.Lower == v.Upper:
			fmt.Fprintf(&bounds, " %s = %s\n", v.Name, lower)
		case finite(v.Upper):
			fmt.Fprintf(&bounds, " %s <= %s <= %s\n", lower, v.Name, upper)
		case !finite(v.Lower):
			fmt.Fprintf(&bounds, " %s free\n", v.Name)
		case v.Lower != 0:
			fmt.Fprintf(&bounds, " %s >= %s\n", v.Name, lower)
		}
		if v.Integer {
			fmt.Fprintf(&integers, " %s\n", v.Name)
		}
	}
	for k, set := range m.Sets {
		fmt.Fprintf(&sets, " set%d: S%d::", k+1, set.Type)
		for i, v := range set.Vars {
			fmt.Fprintf(&sets, " %s:%d", m.VarName(v), i+1)
		}
		sets.WriteString("\n")
	}
	for _, section := range [...][2]string{{"Bounds", bounds.String()}, {"General", integers.String()}, {"SOS", sets.String()}} {
		if section[1] != "" {
			fmt.Fprintf(out, "%s\n%s", section[0], section[1])
		}
	}
}

// WriteMPS writes m in free MPS. The format only minimises, so an objective to
// maximise is negated, and a comment says so. A constant in the objective
// becomes a fixed variable.
func WriteMPS(w io.Writer, m *Model) error { return writeMPS(w, m, false) }

// WriteFixedMPS is like [WriteMPS], in fixed columns: names longer than 8
// characters are replaced, and numbers are rounded to fit in 12.
func WriteFixedMPS(w io.Writer, m *Model) error { return writeMPS(w, m, true) }

func legalMPSName(name string) string {
	return strings.Map(func(c rune) rune {
		if c <= ' ' || c > '~' || strings.ContainsRune("$*':", c) {
			return '_'
		}
		return c
	}, name)
}

type mpsWriter struct {
	*bytes.Buffer
	fixed bool
}

func (w mpsWriter) line(kind, first, second string, value ...float64) {
	text := ""
	for _, v := range value {
		text = formatNumber(v)
		for digits := 12; w.fixed && len(text) > 12; digits-- {
			text = strings.NewReplacer("e+0", "e", "e-0", "e-", "e+", "e").Replace(strconv.FormatFloat(v, 'g', digits, 64))
		}
	}
	w.WriteString(strings.TrimRight(fmt.Sprintf(" %-2s %-8s  %-8s  %12s", kind, first, second, text), " ") + "\n")
}

func writeMPS(out io.Writer, m *Model, fixed bool) error {
	if err := m.Validate(); err != nil {
		return err
	}
	w, longest := mpsWriter{new(bytes.Buffer), fixed}, 255
	if fixed {
		longest = 8
	}
	m = m.portable(func(c Constraint) bool { return c.Lower > c.Upper })
	objective := m.rename(legalMPSName, longest)
	if m.Sense == Maximise {
		w.WriteString("* The objective is negated: the model maximises it.\n")
	}
	fmt.Fprintf(w, "NAME          %.*s\nROWS\n", longest, nameOr(legalMPSName(m.Name), "model", 0))
	w.line("N", objective, "")
	for _, c := range m.Constraints {
		relation, _ := c.side()
		w.line("LGE"[relation:relation+1], c.Name, "")
	}
	w.columns(m, objective)
	w.WriteString("RHS\n")
	for _, c := range m.Constraints {
		if _, rhs := c.side(); rhs != 0 {
			w.line("", "RHS", c.Name, rhs)
		}
	}
	header := "RANGES\n"
	for _, c := range m.Constraints {
		if width := c.Upper - c.Lower; width > 0 && finite(width) {
			w.WriteString(header)
			w.line("", "RNG", c.Name, width)
			header = ""
		}
	}
	w.bounds(m)
	header = "SOS\n"
	for k, set := range m.Sets {
		w.WriteString(header)
		w.line(fmt.Sprint("S", set.Type), "SOS", nameOr("", "set", k), float64(k+1))
		for i, v := range set.Vars {
			w.line("", m.VarName(v), "", float64(i+1))
		}
		header = ""
	}
	w.WriteString("ENDATA\n")
	_, err := w.WriteTo(out)
	return err
}

func (w mpsWriter) columns(m *Model, objective string) {
	columns := make([][]Term, len(m.Variables)) // with a constraint's index for the Var
	for i, c := range m.Constraints {
		for _, t := range c.Terms {
			columns[t.Var] = append(columns[t.Var], Term{Var(i), t.Coefficient})
		}
	}
	w.WriteString("COLUMNS\n")
	const marker = "    MARKER    'MARKER'                 '%s'\n"
	for j, v := range m.Variables {
		if v.Integer && (j == 0 || !m.Variables[j-1].Integer) {
			fmt.Fprintf(w, marker, "INTORG")
		}
		if v.Cost != 0 || len(columns[j]) == 0 {
			w.line("", v.Name, objective, -m.Sense.sign()*v.Cost)
		}
		for _, t := range columns[j] {
			w.line("", v.Name, m.Constraints[t.Var].Name, t.Coefficient)
		}
		if v.Integer && (j+1 == len(m.Variables) || !m.Variables[j+1].Integer) {
			fmt.Fprintf(w, marker, "INTEND")
		}
	}
}

// bounds spells out whatever readers have different defaults for.
func (w mpsWriter) bounds(m *Model) {
	w.WriteString("BOUNDS\n")
	for _, v := range m.Variables {
		switch {
		case v.Lower == v.Upper:
			w.line("FX", "BND", v.Name, v.Lower)
			continue
		case !finite(v.Lower) && !finite(v.Upper):
			w.line("FR", "BND", v.Name)
			continue
		case !finite(v.Lower):
			w.line("MI", "BND", v.Name)
		case v.Lower != 0 || v.Upper < 0:
			w.line("LO", "BND", v.Name, v.Lower)
		}
		if finite(v.Upper) {
			w.line("UP", "BND", v.Name, v.Upper)
		} else if v.Integer {
			w.line("PL", "BND", v.Name)
		}
	}
}
