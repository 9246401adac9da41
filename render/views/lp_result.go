package views

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/lp/mathprog"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/render"
)

func init() {
	register(lpExact)
	register(lpResult)
	register(lpTree)
	register(func(t *lp.Tableau) render.Block { return lpTableau(lp.Step{Tableau: t, Row: -1, Column: -1}) })
	register(lpTableau)
	register(func(s mathprog.Solution) render.Block {
		if s.Output == "" || !s.Status.Solved() {
			return render.Doc{lpResult(s.Result), lpPrinted(s.Printed)}
		}
		return render.Doc{lpVerdict(s.Result, lpNumber(s.Objective)), lpPrinted(s.Printed), render.Details{Summary: "The solution in full", Body: lpTables(s.Result)}}
	})
	register(func(e lp.OracleResult) render.Block {
		r := lp.Result{Model: &lp.Model{Variables: make([]lp.Variable, len(e.Values))}, Status: e.Status, Values: e.Values, Bound: math.Inf(1), Stats: e.Stats}
		return render.Doc{lpVerdict(r, lpNumber(e.Objective)), lpTables(r)}
	})
}

// lpNumber hides the rounding errors of the methods that only approach a value.
func lpNumber(v float64) string {
	if math.Abs(v) < 1e-8 {
		return "0"
	}
	return strings.NewReplacer("+Inf", "∞", "Inf", "∞").Replace(strconv.FormatFloat(v, 'g', 8, 64))
}

func lpVerdict(r lp.Result, objective any) render.Block {
	if r.Status.Solved() {
		name := map[solver.Status]string{solver.Optimal: "Optimal", solver.Feasible: "Feasible, not proved best"}[r.Status]
		line := render.Textf("%s, with objective %s", render.Strong(name), objective)
		if r.Status == solver.Feasible && !math.IsInf(r.Bound, 0) {
			line = render.Textf("%s, bound %s and gap %s", line, lpNumber(r.Bound), fmt.Sprintf("%.3g%%", 100*r.Gap()))
		}
		if counts := effort(r.Stats.Counts()); counts != "" {
			return render.Textf("%s (%s)", line, counts)
		}
		return line
	}
	return headline(map[solver.Status]string{solver.Infeasible: "Infeasible", solver.Unbounded: "Unbounded", solver.Unknown: "Stopped without an answer"}[r.Status], r.Stats)
}

// An lpColumn is one column of a table of variables or constraints.
type lpColumn struct {
	title string
	cells []any
}

func lpColumnOf[T any](title string, values []T, cell func(T) any) lpColumn {
	column := lpColumn{title: title}
	for _, v := range values {
		column.cells = append(column.cells, cell(v))
	}
	return column
}

// lpTable sets side by side the columns that have n cells. A long table keeps only
// the rows whose weight is not zero.
func lpTable(kind string, n int, name func(int) string, weights []float64, columns ...lpColumn) render.Block {
	columns = slices.DeleteFunc(columns, func(c lpColumn) bool { return len(c.cells) != n })
	if n == 0 || len(columns) == 0 {
		return nil
	}
	t := render.NewTable(kind)
	for _, c := range columns {
		t.Header = append(t.Header, c.title)
	}
	for i := range n {
		if n > 12 && len(weights) == n && math.Abs(weights[i]) < 1e-8 {
			continue
		}
		row := []any{name(i)}
		for _, c := range columns {
			row = append(row, c.cells[i])
		}
		t.Add(row...)
	}
	if left := n - len(t.Rows); left > 0 {
		t.Caption = counted(left, kind) + " at zero left out"
	}
	return t
}

// An lpAnswer is the numbers of an exact or an approximate result, as cells.
type lpAnswer struct{ values, reduced, costs, ray, slacks, duals, rhs, farkas lpColumn }

func (a lpAnswer) tables(r lp.Result) render.Block {
	m := r.Model
	variable := func(j int) string { return m.VarName(lp.Var(j)) }
	switch r.Status {
	case solver.Infeasible:
		return lpContradiction(r, a.farkas)
	case solver.Unbounded:
		return render.Doc{
			render.Text("From this point, one can go along the ray for ever, and the objective keeps improving."),
			lpTable("variable", len(m.Variables), variable, nil, a.values, a.ray),
		}
	}
	constraints := lpTable("constraint", len(m.Constraints), m.ConstraintName, r.Duals, a.slacks, a.duals, a.rhs)
	if len(m.Constraints) > 12 && constraints != nil {
		constraints = render.Details{Summary: "Constraints", Body: constraints}
	}
	return render.Doc{lpTable("variable", len(m.Variables), variable, r.Values, a.values, a.reduced, a.costs), constraints}
}

// lpContradiction shows the Farkas multipliers and the inequality that they add up to.
func lpContradiction(r lp.Result, multipliers lpColumn) render.Block {
	m := r.Model
	for j, v := range m.Variables {
		if v.Lower > v.Upper {
			return render.Textf("The lower bound of %s is above its upper bound.", m.VarName(lp.Var(j)))
		}
	}
	if i := slices.IndexFunc(m.Constraints, func(c lp.Constraint) bool { return c.Lower > c.Upper }); i >= 0 {
		return render.Textf("The lower side of %s is above its upper side.", m.ConstraintName(i))
	}
	if len(r.Farkas) != len(m.Constraints) || r.Farkas == nil {
		return nil
	}
	terms, limit := make([]lp.Term, len(m.Variables)), 0.0
	for i, c := range m.Constraints {
		if y := r.Farkas[i]; math.Abs(y) > 1e-9 {
			limit += max(y*c.Lower, y*c.Upper)
			for _, t := range c.Terms {
				terms[t.Var] = lp.Term{Var: t.Var, Coefficient: terms[t.Var].Coefficient + y*t.Coefficient}
			}
		}
	}
	for j, t := range terms {
		if math.Abs(t.Coefficient) < 1e-8 {
			terms[j].Coefficient = 0
		}
	}
	return render.Doc{
		render.Textf("Multiplied by these numbers, the constraints add up to %s, which no point within the variables' bounds satisfies.",
			render.TeX(lpBetween(math.Inf(-1), lpSum(m, terms), limit))),
		lpTable("constraint", len(m.Constraints), m.ConstraintName, r.Farkas, multipliers),
	}
}

func lpTables(r lp.Result) render.Block {
	var costs, rhs []lp.Range
	if len(r.Model.Variables)+len(r.Model.Constraints) <= 2000 {
		costs, rhs, _ = r.Ranges(context.Background()) // nil unless the result has a basis
	}
	number := func(v float64) any { return lpNumber(v) }
	span := func(r lp.Range) any { return lpNumber(r.Min) + " to " + lpNumber(r.Max) }
	return lpAnswer{
		lpColumnOf("value", r.Values, number), lpColumnOf("reduced cost", r.Reduced, number), lpColumnOf("cost range", costs, span), lpColumnOf("ray", r.Ray, number),
		lpColumnOf("slack", r.Slacks, number), lpColumnOf("shadow price", r.Duals, number), lpColumnOf("right-hand side range", rhs, span), lpColumnOf("multiplier", r.Farkas, number),
	}.tables(r)
}

func lpResult(r lp.Result) render.Block {
	if r.Model == nil {
		return nil
	}
	doc := render.Doc{lpVerdict(r, lpNumber(r.Objective))}
	if r.Trace != nil && len(r.Trace.Steps) > 0 {
		return append(doc, lpIterates(r), render.Details{Summary: "The answer in full", Body: lpTables(r)})
	}
	return append(doc, lpTables(r))
}

func lpExactTables(e lp.SimplexResult) render.Block {
	fraction := func(v *big.Rat) any {
		if v == nil {
			return nil
		}
		return v
	}
	span := func(in lp.ExactRange) any {
		low, high := render.TeX(`-\infty`), render.TeX(`\infty`)
		if in.Min != nil {
			low = render.Fraction(in.Min)
		}
		if in.Max != nil {
			high = render.Fraction(in.Max)
		}
		return render.Textf("%s to %s", low, high)
	}
	return lpAnswer{
		lpColumnOf("value", e.Values, fraction), lpColumnOf("reduced cost", e.Reduced, fraction), lpColumnOf("cost range", e.CostRanges, span), lpColumnOf("ray", e.Ray, fraction),
		lpColumnOf("slack", e.Slacks, fraction), lpColumnOf("shadow price", e.Duals, fraction), lpColumnOf("right-hand side range", e.RHSRanges, span), lpColumnOf("multiplier", e.Farkas, fraction),
	}.tables(e.Approximate())
}

func lpExactVerdict(e lp.SimplexResult) render.Block {
	if e.Objective == nil {
		return lpVerdict(e.Approximate(), nil)
	}
	return lpVerdict(e.Approximate(), render.Fraction(e.Objective))
}

func lpExact(e lp.SimplexResult) render.Block {
	if e.Model == nil {
		return nil
	}
	doc := render.Doc{lpExactVerdict(e)}
	if e.CycledAt > 0 {
		doc = append(doc, render.Textf("Pivot %d came back to an earlier basis, so Bland's rule took over.", e.CycledAt))
	}
	if e.Trace == nil {
		return append(doc, lpExactTables(e))
	}
	path := e.Path()
	plane := lpPlaneOf(e.Model, path)
	steps := traceSteps(e.Trace, func(i int, step lp.Step) render.Frame {
		frame := render.Frame{Caption: lpPivotCaption(step), Body: lpTableau(step)}
		if plane != nil {
			p := plane.plot(190, false)
			p.Alt = "The feasible region, with the simplex method's path so far"
			p.Series = append(p.Series,
				render.Series{Kind: render.Arrows, Points: lpPoints(path[:i+1]), Colour: render.Blue, Bold: true},
				render.Series{Kind: render.Scatter, Points: lpPoints(path[i : i+1]), Colour: render.Orange, Bold: true})
			frame.Body = render.Row{frame.Body, lpDescribed(p, "The point is %.6g.", path[i])}
		}
		return frame
	})
	return append(doc, steps, render.Details{Summary: "The answer in full", Body: lpExactTables(e)})
}

func lpPivotCaption(step lp.Step) render.Inline {
	format, rhs := "%s enters and %s leaves.", len(step.Names)
	if step.Phase == 1 {
		format = "Phase 1: " + format
	}
	switch {
	case step.Column < 0 && step.Phase == 1 && step.Cost[rhs].Sign() != 0:
		return render.Textf("Phase 1: $x_0$ cannot fall to 0, so the program is infeasible.")
	case step.Column < 0 && step.Phase == 1:
		return render.Textf("Phase 1: $x_0$ is 0, so this vertex is feasible.")
	case step.Column < 0:
		return render.Text("No reduced cost is positive: this vertex is optimal.")
	case step.Row < 0:
		return render.Textf("No row limits %s: the program is unbounded.", render.Name(step.Names[step.Column]))
	}
	if v := step.Rows[step.Row][rhs]; v.Sign() == 0 {
		format += " The point does not move."
	} else if v.Sign() < 0 {
		format += " Its row is the most violated."
	}
	return render.Textf(format, render.Name(step.Names[step.Column]), render.Name(step.Names[step.Basis[step.Row]]))
}

func lpTableau(step lp.Step) render.Block {
	if step.Tableau == nil {
		return nil
	}
	t, rhs := render.NewTable("basis"), len(step.Names)
	for _, name := range step.Names {
		t.Header = append(t.Header, render.Name(name))
	}
	ratios := step.Row >= 0 && step.Rows[step.Row][step.Column].Sign() > 0
	if t.Header = append(t.Header, "value"); ratios {
		t.Header = append(t.Header, "ratio")
	}
	for i, entries := range append(slices.Clone(step.Rows), step.Cost) {
		row := []any{render.TeX("-z")}
		if i < len(step.Rows) {
			row[0] = render.Name(step.Names[step.Basis[i]])
		}
		for j, entry := range entries {
			switch {
			case j == step.Column && i == step.Row:
				row = append(row, render.Mark(render.Orange, entry))
			case j == step.Column && i == len(step.Rows):
				row = append(row, render.Mark(render.Blue, entry))
			default:
				row = append(row, entry)
			}
		}
		if ratios && i < len(step.Rows) && entries[step.Column].Sign() > 0 {
			row = append(row, new(big.Rat).Quo(entries[rhs], entries[step.Column]))
		} else if ratios {
			row = append(row, nil)
		}
		t.Add(row...)
	}
	return t
}

func lpTree(t lp.BranchResult) render.Block {
	if t.Model == nil || t.Root == nil {
		return nil
	}
	picture := render.Tree{Alt: "The tree of branch and bound, with each relaxation's optimum"}
	keys := map[lp.Outcome]render.Key{
		lp.Open: {Colour: render.Grey, Label: "not explored"}, lp.Empty: {Colour: render.Red, Label: "infeasible"},
		lp.Pruned: {Colour: render.Orange, Label: "no better than a known solution"}, lp.Integral: {Colour: render.Green, Label: "a solution"},
	}
	var add func(parent int, node *lp.Node)
	add = func(parent int, node *lp.Node) {
		relaxed, key := node.Relaxation, keys[node.Outcome]
		drawn := render.Node{Label: lpNodeLabel(node), Shape: render.Box, Colour: key.Colour}
		drawn.Highlight = node.Outcome == lp.Integral && relaxed.Objective.Cmp(t.Objective) == 0
		if key.Colour != 0 && !slices.Contains(picture.Legend, key) {
			picture.Legend = append(picture.Legend, key)
		}
		index := picture.Add(parent, node.Branch, drawn)
		for _, child := range node.Children {
			add(index, child)
		}
	}
	add(render.NoParent, t.Root)
	e := lp.SimplexResult{Model: t.Model, Status: t.Status, Objective: t.Objective, Values: t.Values, Ray: t.Ray, Stats: t.Stats}
	if t.Values == nil {
		return render.Doc{lpExactVerdict(e), picture}
	}
	return render.Doc{lpExactVerdict(e), picture, render.Details{Summary: "The solution in full", Body: lpExactTables(e)}}
}

func lpNodeLabel(node *lp.Node) string {
	relaxed := node.Relaxation
	if relaxed.Status != solver.Optimal {
		return map[solver.Status]string{solver.Infeasible: "∅", solver.Unbounded: "unbounded", solver.Unknown: "?"}[relaxed.Status]
	}
	v, _ := relaxed.Objective.Float64()
	label := strconv.FormatFloat(v, 'g', 6, 64)
	if len(relaxed.Values) <= 3 {
		var parts []string
		for _, x := range relaxed.Values {
			parts = append(parts, x.RatString())
		}
		label += "\n(" + strings.Join(parts, ", ") + ")"
	}
	return label
}
