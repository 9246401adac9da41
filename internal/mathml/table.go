package mathml

import (
	"fmt"
	"strings"
)

// An environment says how a table of formulas is set.
type environment struct {
	columns     string // l, c or r for each, over and over; | for a rule
	left, right string
	display     bool
	small       bool
	paired      bool // columns go in pairs that meet at a relation
	spec        bool // an argument gives the columns
}

var environments = map[string]environment{
	"array": {spec: true}, "darray": {spec: true, display: true}, "subarray": {spec: true, small: true},
	"matrix": {columns: "c"}, "smallmatrix": {columns: "c", small: true},
	"pmatrix": {columns: "c", left: "(", right: ")"}, "bmatrix": {columns: "c", left: "[", right: "]"},
	"Bmatrix": {columns: "c", left: "{", right: "}"}, "vmatrix": {columns: "c", left: "|", right: "|"},
	"Vmatrix": {columns: "c", left: "‖", right: "‖"},
	"cases":   {columns: "l", left: "{"}, "dcases": {columns: "l", left: "{", display: true}, "rcases": {columns: "l", right: "}"},
	"aligned": {columns: "rl", display: true, paired: true}, "align": {columns: "rl", display: true, paired: true},
	"split": {columns: "rl", display: true, paired: true}, "alignat": {columns: "rl", display: true, paired: true},
	"alignedat": {columns: "rl", display: true, paired: true}, "eqnarray": {columns: "rcl", display: true},
	"gathered": {columns: "c", display: true}, "gather": {columns: "c", display: true},
	"equation": {columns: "c", display: true}, "multline": {columns: "c", display: true},
}

type table struct {
	rows      []tableRow
	ruleBelow bool
	tight     bool // no space between pairs of columns
}

type tableRow struct {
	cells     []string
	ruleAbove bool
	gap       float64 // further space below, in ems
}

// environment reads from after \begin to the name after \end.
func (p *parser) environment(s style) atom {
	name := p.word(`\begin`)
	env, ok := environments[strings.TrimSuffix(name, "*")]
	if !ok {
		p.fail("the TeX environment %s is unknown", name)
	}
	t := table{tight: strings.Contains(name, "at") && env.paired}
	if t.tight {
		p.word(name) // the number of pairs
	}
	if env.spec {
		env.columns = strings.NewReplacer(" ", "", ":", "|").Replace(p.word(name))
		if strings.Trim(env.columns, "lcr|") != "" || strings.Trim(env.columns, "|") == "" {
			p.fail("the columns of an array are l, c, r and |, not %q", env.columns)
		}
	}
	s.display, s.script = env.display, env.small
	for {
		var r tableRow
		for p.accept(`\hline`) || p.accept(`\hdashline`) {
			r.ruleAbove = true
		}
		if p.accept(`\end`) {
			t.ruleBelow = r.ruleAbove
			break
		}
		end := "&"
		for ; end == "&"; end = p.next() {
			atoms := p.list(s)
			if env.paired && len(r.cells)%2 == 1 { // so that a leading relation has its space
				atoms = append([]atom{{xml: "<mrow></mrow>"}}, atoms...)
			}
			r.cells = append(r.cells, row(atoms, s))
		}
		if end == `\\` {
			r.gap = p.rowGap()
		} else if end != `\end` {
			p.fail(`\begin{%s} has no \end`, name)
		}
		if t.rows = append(t.rows, r); end == `\end` {
			break
		}
	}
	if closed := p.word(`\end`); closed != name {
		p.fail(`\begin{%s} ends with \end{%s}`, name, closed)
	}
	if env.left == "" && env.right == "" {
		return atom{xml: t.xml(env)}
	}
	return atom{xml: element("mrow", "", fence(env.left, ""), t.xml(env), fence(env.right, "")), class: inner}
}

// rowGap reads the length that may follow \\ at once.
func (p *parser) rowGap() float64 {
	if p.peekRaw() != "[" {
		return 0
	}
	return p.ems(joinTokens(p.optional()))
}

func (t table) xml(env environment) string {
	const rule = "0.06em solid;"
	aligns := strings.ReplaceAll(env.columns, "|", "")
	ruleBefore := map[int]bool{}
	for i := range env.columns {
		if env.columns[i] == '|' {
			ruleBefore[i-strings.Count(env.columns[:i], "|")] = true
		}
	}
	width := 0
	for _, r := range t.rows {
		width = max(width, len(r.cells))
	}
	var b strings.Builder
	for i, r := range t.rows {
		b.WriteString("<mtr>")
		// Only rules need the cells that a short row leaves out.
		for j := 0; j < len(r.cells) || j < min(width, 50) && (r.ruleAbove || len(ruleBefore) > 0); j++ {
			left, right, vertical := 0.45, 0.45, 0.2
			switch {
			case env.small:
				left, right, vertical = 0.15, 0.15, 0.05
			case env.paired && (j%2 == 1 || j == 0 || t.tight):
				left, right = 0, 0
			case env.paired:
				left, right = 1.5, 0
			case !env.spec && j == 0:
				left = 0.1
			}
			if !env.spec && !env.paired && j == width-1 {
				right = 0.1
			}
			// Chromium aligns by the prefixed property, the others by the attribute.
			align := map[byte]string{'l': "left", 'c': "center", 'r': "right"}[aligns[j%len(aligns)]]
			css := fmt.Sprintf("text-align:-webkit-%s;padding:%gem %gem %.3gem %gem;", align, vertical, right, max(vertical+r.gap, 0), left)
			for _, side := range []struct {
				name  string
				ruled bool
			}{{"left", ruleBefore[j]}, {"right", j == width-1 && ruleBefore[width]}, {"top", r.ruleAbove}, {"bottom", t.ruleBelow && i == len(t.rows)-1}} {
				if side.ruled {
					css += "border-" + side.name + ":" + rule
				}
			}
			cell := ""
			if j < len(r.cells) {
				cell = r.cells[j]
			}
			b.WriteString(element("mtd", ` columnalign="`+align+`" style="`+css+`"`, cell))
		}
		b.WriteString("</mtr>")
	}
	attributes := fmt.Sprintf(` displaystyle="%t"`, env.display)
	if env.small {
		attributes += ` scriptlevel="1"`
	}
	return element("mtable", attributes, b.String())
}
