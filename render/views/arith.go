package views

import (
	"fmt"
	"strings"

	"github.com/cahier-go/cahier/lib/arith"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/render"
)

func init() {
	register(arithProblem)
	register(func(t arith.Tableau) render.Block { return arithTableau(&t, -1, -1) })
	register(arithSolution)
	register(arithSimplex)
	register(arithBranch)
	register(arithResult)
}

// arithTerm appends k·name to the TeX of a sum.
func arithTerm(sum render.TeX, k arith.Number, name render.TeX) render.TeX {
	switch {
	case k.IsZero():
		return sum
	case k.Sign() < 0 && sum == "":
		sum = "-"
	case k.Sign() < 0:
		sum += " - "
	case sum != "":
		sum += " + "
	}
	if k.Abs().Cmp(arith.Whole(1)) != 0 || name == "" {
		sum += render.Fraction(k.Abs())
	}
	return sum + name
}

func arithOrZero(sum render.TeX) render.TeX {
	if sum == "" {
		return "0"
	}
	return sum
}

func arithValue(v arith.Value) render.TeX {
	return arithOrZero(arithTerm(arithTerm("", v.Real, ""), v.Delta, `\delta`))
}

func arithLinear(l arith.Linear, name func(x int) string) (sum render.TeX) {
	const most = 30
	for _, t := range l[:min(len(l), most)] {
		sum = arithTerm(sum, t.Coefficient, render.Name(name(t.Var)))
	}
	if len(l) > most {
		sum += ` + \cdots`
	}
	return arithOrZero(sum)
}

func arithAtom(vars []arith.Variable, a arith.Atom) render.TeX {
	relation := [...]render.TeX{` < `, ` \le `, ` = `, ` \ge `, ` > `}[a.Relation-arith.Less]
	return arithLinear(a.Left, func(x int) string { return vars[x].Name }) + relation + render.Fraction(a.Right)
}

func arithProblem(p arith.Problem) render.Block {
	atoms, err := p.Atoms()
	if err != nil || len(atoms) == 0 {
		lines := strings.SplitN(p.String(), "\n", 41)
		for i, line := range lines {
			lines[i] = modelShort(strings.TrimSpace(line))
		}
		if len(lines) > 40 {
			lines[40] = "…"
		}
		return render.Code(strings.Join(lines, "\n"))
	}
	vars, table := p.Vars(), render.NewTable("position", "constraint")
	for i, a := range atoms {
		table.Add(i, arithAtom(vars, a))
	}
	var integers []string
	for _, v := range vars {
		if v.Sort == arith.Int {
			integers = append(integers, v.Name)
		}
	}
	if integers != nil {
		table.Caption = modelShort("Integers: " + strings.Join(integers, ", "))
	}
	return table
}

// arithTableau marks the pivot, if there is one, and each value that breaks a bound.
func arithTableau(t *arith.Tableau, pivotRow, pivotColumn int) render.Block {
	name := func(x int) render.TeX { return render.Name(t.Names[x]) }
	value := func(x int) any {
		if t.Direction(x) != 0 {
			return render.Mark(render.Red, arithValue(t.Values[x]))
		}
		return arithValue(t.Values[x])
	}
	bounds := func(x int) any {
		switch l, u := t.Lower[x], t.Upper[x]; {
		case l != nil && u != nil:
			return "[" + arithValue(l.Value) + `,\ ` + arithValue(u.Value) + "]"
		case l != nil:
			return `\ge ` + arithValue(l.Value)
		case u != nil:
			return `\le ` + arithValue(u.Value)
		}
		return nil
	}
	table, values, limits := render.NewTable(""), []any{render.Strong("value")}, []any{render.Strong("bounds")}
	for _, x := range t.NonBasic {
		table.Header, values, limits = append(table.Header, name(x)), append(values, value(x)), append(limits, bounds(x))
	}
	table.Header = append(table.Header, "value", "bounds")
	for i, x := range t.Basic {
		row := []any{name(x)}
		for j, a := range t.Rows[i] {
			if row = append(row, render.Fraction(a)); i == pivotRow && j == pivotColumn {
				row[j+1] = render.Mark(render.Orange, render.Fraction(a))
			}
		}
		table.Add(append(row, value(x), bounds(x))...)
	}
	table.Add(append(values, nil, nil)...)
	for _, limit := range limits[1:] {
		if limit != nil {
			table.Add(append(limits, nil, nil)...)
			break
		}
	}
	return table
}

func arithSolution(s arith.Solution) render.Block {
	across, down := render.Table{Rows: make([][]any, 1)}, render.NewTable("variable", "value")
	for i, v := range s.Vars {
		var value any = s.Values[i]
		if v.Sort == arith.Bool {
			value = !s.Values[i].IsZero()
		}
		if !v.Auxiliary {
			across.Header, across.Rows[0] = append(across.Header, render.Name(v.Name)), append(across.Rows[0], value)
			down.Add(render.Name(v.Name), value)
		}
	}
	switch n := len(across.Header); {
	case n == 0:
		return nil
	case n > 12:
		return down
	}
	return across
}

func arithAnswer(a arith.Answer) render.Doc {
	switch a.Status {
	case solver.Sat:
		return render.Doc{headline("Satisfiable", a.Stats), arithSolution(a.Solution)}
	case solver.Unsat:
		return render.Doc{headline("Unsatisfiable", a.Stats)}
	}
	return render.Doc{headline("Unknown: stopped with no answer", a.Stats)}
}

func arithSimplex(r arith.SimplexResult) render.Block {
	doc := arithAnswer(r.Answer)
	if r.Status == solver.Unsat {
		doc = append(doc, arithExplanation(r.Problem, r.Explanation))
	}
	if r.Trace == nil {
		return doc
	}
	var path []render.Point
	note := func(t *arith.Tableau) {
		if len(t.NonBasic) == 2 {
			path = append(path, render.Pt(t.Values[0].Real.Float(), t.Values[1].Real.Float()))
		}
	}
	for _, step := range r.Trace.Steps {
		note(step.Before)
	}
	if r.Trace.Dropped == 0 {
		note(r.Final)
	}
	steps := render.NewSteps(len(r.Trace.Steps)+1, func(i int) render.Frame {
		if i == len(r.Trace.Steps) {
			return render.Frame{Caption: render.Text("The last tableau"), Body: arithTableau(r.Final, -1, -1)}
		}
		p := r.Trace.Steps[i]
		t := p.Before
		caption := render.Textf("Pivot %s with %s: %s", render.Name(t.Names[t.Basic[p.Row]]), render.Name(t.Names[t.NonBasic[p.Column]]),
			`\theta = `+arithValue(p.Theta))
		return render.Frame{Caption: caption, Body: arithTableau(t, p.Row, p.Column)}
	})
	steps.Omitted += r.Trace.Dropped
	return append(doc, arithPlane(r.Problem, path, nil), steps)
}

func arithExplanation(p *arith.Problem, e arith.Explanation) render.Block {
	atoms, _ := p.Atoms()
	sum, err := e.Sum(p)
	if err != nil {
		return nil
	}
	vars, table := p.Vars(), render.NewTable("constraint", "times", "gives")
	for _, m := range e {
		product, _ := arith.Explanation{m}.Sum(p)
		table.Add(arithAtom(vars, atoms[m.Constraint]), m.Factor, arithAtom(vars, product))
		if len(table.Rows) > 60 {
			break // the table shows no more
		}
	}
	return render.Doc{table, render.Textf("These add up to %s, which is false.", arithAtom(vars, sum))}
}

func arithBranch(r arith.BranchResult) render.Block {
	doc := arithAnswer(r.Answer)
	if r.Trace == nil || len(r.Trace.Steps) == 0 {
		return doc
	}
	tree := render.Tree{Alt: "The tree of branch and bound", Omitted: r.Trace.Dropped}
	var points []render.Point
	var cuts []arith.Atom
	for i, step := range r.Trace.Steps {
		node, edge := render.Node{Shape: render.Box, Label: "none", Colour: render.Red}, ""
		if step.Point != nil {
			node.Colour, node.Label = 0, modelShort("("+strings.ReplaceAll(strings.Trim(fmt.Sprint(step.Point), "[]"), " ", ", ")+")")
		}
		if len(step.Point) == 2 {
			points = append(points, render.Pt(step.Point[0].Float(), step.Point[1].Float()))
		}
		if r.Status == solver.Sat && int64(i+1) == r.Stats.Nodes {
			node.Colour, node.Highlight = render.Green, true
		}
		if step.IsCut {
			edge, cuts = "cut ", append(cuts, step.Added)
		}
		if i > 0 {
			edge += modelShort(r.Problem.Describe(step.Added))
		}
		tree.Add(step.Parent, edge, node)
	}
	return append(doc, render.Row{tree, arithPlane(r.Problem, points, cuts)})
}

func arithResult(r arith.Result) render.Block {
	doc := arithAnswer(r.Answer)
	if r.Trace == nil || len(r.Trace.Steps) == 0 {
		return doc
	}
	vars, table := r.Problem.Vars(), render.NewTable("lemma", "these cannot all hold")
	for i, lemma := range r.Trace.Steps {
		var atoms []string
		for _, a := range lemma[:min(len(lemma), 8)] {
			atoms = append(atoms, string(arithAtom(vars, a)))
		}
		if len(lemma) > len(atoms) {
			atoms = append(atoms, `\ldots`)
		}
		table.Add(i+1, render.TeX(strings.Join(atoms, `,\quad `)))
	}
	if r.Trace.Dropped > 0 {
		table.Caption = fmt.Sprintf("The first %d lemmas of %d", len(r.Trace.Steps), r.Stats.Lemmas)
	}
	return append(doc, table)
}
