package views

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/lp/mathprog"
	"github.com/cahier-go/cahier/render"
)

func init() {
	register(lpModel)
	register(func(p *mathprog.Program) render.Block { return render.Doc{lpModel(p.Model), lpPrinted(p.Printed)} })
	register(lpPrinted)
}

func lpSize(m *lp.Model) string {
	integers, entries := 0, 0
	for _, v := range m.Variables {
		if v.Integer {
			integers++
		}
	}
	for _, c := range m.Constraints {
		entries += len(c.Terms)
	}
	size := counted(len(m.Variables), "variable")
	if integers > 0 {
		size += fmt.Sprintf(" (%v integer)", render.Count(integers))
	}
	return fmt.Sprintf("%s, %s, %s", size, counted(len(m.Constraints), "constraint"), counted(entries, "coefficient"))
}

func lpModel(m *lp.Model) render.Block {
	if err := m.Validate(); err != nil {
		return render.Text("This model is not valid: " + err.Error())
	}
	if len(m.Variables) == 0 && len(m.Constraints) == 0 {
		return render.Text("A model with no variable in use.")
	}
	const shown = 16
	formula := render.TeX(lpFormula(m, shown))
	if len(m.Variables) <= 12 && len(m.Constraints) <= shown {
		return render.WithText(formula, m.String())
	}
	return render.Details{Summary: "A model with " + lpSize(m), Body: formula}
}

// lpFormula sets a model with at most shown constraints, and long sums cut short.
func lpFormula(m *lp.Model, shown int) string {
	var costs []lp.Term
	for j, v := range m.Variables {
		costs = append(costs, lp.Term{Var: lp.Var(j), Coefficient: v.Cost})
	}
	objective := lpSum(m, costs)
	if m.Constant != 0 {
		objective += lpSigned(m.Constant) + lpTeX(math.Abs(m.Constant))
	}
	lines := []string{fmt.Sprintf(`\text{%v} & %s &`, m.Sense, objective)}
	line := func(body, name string) {
		lead := ""
		if len(lines) == 1 {
			lead = `\text{subject to}`
		}
		if name != "" {
			name = "(" + string(render.Name(name)) + ")"
		}
		lines = append(lines, lead+" & "+body+" & "+name)
	}
	for _, c := range m.Constraints[:min(shown, len(m.Constraints))] {
		line(lpBetween(c.Lower, lpSum(m, c.Terms), c.Upper), c.Name)
	}
	if len(m.Constraints) > shown {
		line(`\vdots`, "")
	}
	for _, bound := range lpBounds(m, shown/2) {
		line(bound, "")
	}
	for _, set := range m.Sets[:min(shown/2, len(m.Sets))] {
		line(fmt.Sprintf(`\text{SOS%d}(%s)`, set.Type, lpNames(m, set.Vars)), set.Name)
	}
	return `\begin{array}{rll}` + strings.Join(lines, ` \\ `) + `\end{array}`
}

// lpBounds has a line for each group of variables with the same bounds.
func lpBounds(m *lp.Model, shown int) (lines []string) {
	var kinds []lp.Variable
	groups := map[lp.Variable][]lp.Var{}
	for j, v := range m.Variables {
		v.Name, v.Cost = "", 0
		if groups[v] = append(groups[v], lp.Var(j)); len(groups[v]) == 1 {
			kinds = append(kinds, v)
		}
	}
	for _, v := range kinds[:min(shown, len(kinds))] {
		line := lpBetween(v.Lower, lpNames(m, groups[v]), v.Upper)
		if v == (lp.Variable{Upper: 1, Integer: true}) {
			line = lpNames(m, groups[v]) + ` \in \{0, 1\}`
		} else if v.Integer {
			line += `,\ \text{integer}`
		}
		lines = append(lines, line)
	}
	if len(kinds) > shown {
		lines = append(lines, `\vdots`)
	}
	return lines
}

func lpNames(m *lp.Model, vars []lp.Var) string {
	var names []string
	for k, v := range vars {
		if len(vars) <= 6 || k < 3 || k == len(vars)-1 {
			names = append(names, string(render.Name(m.VarName(v))))
		} else if k == 3 {
			names = append(names, `\dots`)
		}
	}
	return strings.Join(names, ", ")
}

func lpSigned(v float64) string {
	if v < 0 {
		return " - "
	}
	return " + "
}

func lpSum(m *lp.Model, terms []lp.Term) string {
	terms = slices.DeleteFunc(slices.Clone(terms), func(t lp.Term) bool { return t.Coefficient == 0 })
	sum := ""
	for k, t := range terms {
		if len(terms) > 7 && k >= 4 && k < len(terms)-1 {
			if k == 4 {
				sum += ` + \cdots`
			}
			continue
		}
		if sum += lpSigned(t.Coefficient); math.Abs(t.Coefficient) != 1 {
			sum += lpTeX(math.Abs(t.Coefficient)) + `\,`
		}
		sum += string(render.Name(m.VarName(t.Var)))
	}
	if sum == "" {
		return "0"
	}
	return strings.TrimPrefix(sum, " + ")
}

func lpBetween(lower float64, middle string, upper float64) string {
	switch hasLower, hasUpper := !math.IsInf(lower, 0), !math.IsInf(upper, 0); {
	case lower == upper:
		return middle + " = " + lpTeX(lower)
	case hasLower && hasUpper:
		return lpTeX(lower) + ` \le ` + middle + ` \le ` + lpTeX(upper)
	case hasLower:
		return middle + ` \ge ` + lpTeX(lower)
	case hasUpper:
		return middle + ` \le ` + lpTeX(upper)
	}
	return middle + `\ \text{free}`
}

// lpTeX writes a number as a short decimal, or else as a simple fraction.
func lpTeX(v float64) string {
	text := strconv.FormatFloat(v+0, 'g', 9, 64)
	for q := 3.0; q < 1000 && len(text) > 9 && math.Abs(v) < 1e6; q++ {
		if p := math.Round(v * q); math.Abs(v*q-p) < 1e-13*math.Abs(p) {
			return string(render.Fraction(big.NewRat(int64(p), int64(q))))
		}
	}
	if digits, exponent, ok := strings.Cut(text, "e"); ok {
		power, _ := strconv.Atoi(exponent)
		return fmt.Sprintf(`%s \cdot 10^{%d}`, digits, power)
	}
	return strings.Replace(strings.TrimPrefix(text, "+"), "Inf", `\infty`, 1)
}

func lpPrinted(p mathprog.Printed) render.Block {
	const most = 20_000
	code := func(text string) render.Block {
		if len(text) > most {
			text = strings.ToValidUTF8(text[:most], "") + "\n… and " + counted(len(text)-most, "more byte")
		}
		return render.Code(strings.TrimRight(text, "\n"))
	}
	var doc render.Doc
	if p.Output != "" {
		doc = append(doc, code(p.Output))
	}
	if len(p.Files) > 0 {
		doc = append(doc, render.Textf("The model printed to %s, kept in `Files` and not written to disk.", counted(len(p.Files), "file")))
	}
	return doc
}
