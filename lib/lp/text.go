package lp

import (
	"fmt"
	"math"
	"strings"
)

// String returns the model as mathematics, one constraint to a line.
func (m *Model) String() string {
	if err := m.Validate(); err != nil {
		return "invalid model: " + err.Error()
	}
	var b strings.Builder
	var costs []Term
	for j, v := range m.Variables {
		costs = append(costs, Term{Var(j), v.Cost})
	}
	fmt.Fprintf(&b, "%v %s", m.Sense, m.sum(costs))
	if m.Constant != 0 {
		fmt.Fprintf(&b, " %s %s", map[bool]string{false: "+", true: "-"}[m.Constant < 0], formatNumber(math.Abs(m.Constant)))
	}
	for i, c := range m.Constraints {
		fmt.Fprintf(&b, "\n%s: %s", m.ConstraintName(i), between(c.Lower, m.sum(c.Terms), c.Upper))
	}
	var bounds []string
	for j, v := range m.Variables {
		bound := between(v.Lower, m.VarName(Var(j)), v.Upper)
		if v.Integer {
			bound += " integer"
		}
		bounds = append(bounds, bound)
	}
	if bounds != nil {
		b.WriteString("\n" + strings.Join(bounds, ", "))
	}
	for _, set := range m.Sets {
		fmt.Fprintf(&b, "\nSOS%d:", set.Type)
		for _, v := range set.Vars {
			b.WriteString(" " + m.VarName(v))
		}
	}
	return b.String()
}

func (m *Model) sum(terms []Term) string {
	var parts []string
	for _, t := range terms {
		if t.Coefficient != 0 {
			parts = append(parts, m.signedTerm(t))
		}
	}
	if parts == nil {
		return "0"
	}
	parts[0] = strings.TrimPrefix(parts[0][:1], "+") + parts[0][2:]
	return strings.Join(parts, " ")
}

func between(lower float64, middle string, upper float64) string {
	switch {
	case lower == upper:
		return middle + " = " + formatNumber(lower)
	case finite(lower) && finite(upper):
		return formatNumber(lower) + " ≤ " + middle + " ≤ " + formatNumber(upper)
	case finite(lower):
		return middle + " ≥ " + formatNumber(lower)
	case finite(upper):
		return middle + " ≤ " + formatNumber(upper)
	}
	return middle + " free"
}
