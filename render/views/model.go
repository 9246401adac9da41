package views

import (
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/lib/model"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/render"
)

func init() {
	register(modelView)
	register(modelResult)
	register(modelSolution)
	register(modelFixpoint)
	register(func(domains []model.Domain) render.Block {
		return modelDomains(alldiffNames(len(domains)), nil, domains)
	})
}

func modelView(m model.Model) render.Block {
	if err := m.Err(); err != nil {
		return render.Textf("%s %s", render.Mark(render.Red, "This model has a mistake:"), err.Error())
	}
	vars, constraints := m.Vars(), m.Constraints()
	var list render.List
	for _, c := range constraints {
		list = append(list, modelShort(c.String()))
	}
	counts := []solver.Count{{Name: "variables", Value: int64(len(vars))}, {Name: "constraints", Value: int64(len(constraints))}}
	if len(vars) == 0 {
		return render.Strong("A model with no variables")
	}
	doc := render.Doc{render.Textf("**A model** (%s)", effort(counts)), modelDomains(modelNames(vars), nil, modelDeclared(vars))}
	if len(list) > 0 {
		doc = append(doc, list)
	}
	return doc
}

func modelShort(text string) string {
	const most = 160
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return text
}

func modelNames(vars []model.Var) []string {
	names := make([]string, len(vars))
	for i, x := range vars {
		names[i] = x.String()
	}
	return names
}

func modelDeclared(vars []model.Var) []model.Domain {
	domains := make([]model.Domain, len(vars))
	for i, x := range vars {
		domains[i] = x.Domain()
	}
	return domains
}

// modelSmall reports whether domains fit in a grid with a column for each value.
func modelSmall(domains []model.Domain) bool {
	const most = 24
	var all model.Domain
	for _, d := range domains[:min(len(domains), most)] {
		all = all.Union(d)
	}
	return len(domains) <= most && !all.Empty() && all.Min() > -1000 && all.Max() < 1000 && all.Size() <= most
}

// modelDomains shows what is left of some domains. Before may be nil.
func modelDomains(names []string, before, after []model.Domain) render.Block {
	if modelSmall(after) && before == nil || modelSmall(before) {
		values := func(domains []model.Domain) (lists [][]int) {
			for _, d := range domains {
				lists = append(lists, slices.Collect(d.All()))
			}
			return lists
		}
		return render.Domains(names, values(before), values(after))
	}
	table := render.NewTable("variable", "domain")
	if before != nil {
		table = render.NewTable("variable", "before", "after")
	}
	for i, d := range after {
		switch text := modelShort(d.String()); {
		case before == nil:
			table.Add(names[i], text)
		case d.Equal(before[i]):
			table.Add(names[i], text, text)
		default:
			table.Add(names[i], modelShort(before[i].String()), render.Strong(text))
		}
	}
	return table
}

func modelFixpoint(f model.Fixpoint) render.Block {
	if f.Status == solver.Unsat {
		return headline("Propagation fails: there is no solution", f.Stats)
	}
	verdict := "After propagation"
	if f.Status == solver.Sat {
		verdict = "Solved by propagation alone"
	}
	return render.Doc{headline(verdict, f.Stats), modelDomains(modelNames(f.Vars), modelDeclared(f.Vars), f.Domains)}
}

func modelSolution(s model.Solution) render.Block { return modelSolutions([]model.Solution{s}) }

// modelSolutions gives each solution a row, unless one has too many variables for that.
func modelSolutions(solutions []model.Solution) render.Block {
	const widest, tallest = 16, 20
	bindings := solutions[0].Bindings()
	if len(bindings) == 0 {
		return nil
	}
	if len(solutions) == 1 && len(bindings) > widest {
		var columns render.Row
		for part := range slices.Chunk(bindings, max(10, (len(bindings)+2)/3)) {
			table := render.NewTable("variable", "value")
			for _, b := range part {
				table.Add(b.Name, b.Value)
			}
			columns = append(columns, table)
		}
		return render.Details{Summary: fmt.Sprintf("The values of the %d variables", len(bindings)), Body: columns}
	}
	table := render.NewTable()
	for _, b := range bindings {
		table.Header = append(table.Header, b.Name)
	}
	for _, s := range solutions[:min(len(solutions), tallest)] {
		var row []any
		for _, b := range s.Bindings() {
			row = append(row, b.Value)
		}
		table.Add(row...)
	}
	if len(solutions) > tallest {
		table.Caption = fmt.Sprintf("The first %d solutions", tallest)
	}
	return table
}

func modelVerdict(r model.Result) string {
	switch {
	case r.Status == solver.Optimal:
		return fmt.Sprint("Optimum ", r.Objective)
	case r.Status == solver.Feasible:
		return fmt.Sprintf("Best found %d, not proved optimal", r.Objective)
	case r.Status == solver.Unknown:
		return "Stopped with no answer"
	case r.Count == 0:
		return "No solution"
	case r.Complete && r.Count == 1:
		return "Exactly one solution"
	case r.Complete:
		return render.Count(r.Count).String() + " solutions"
	case r.Count == 1:
		return "A solution"
	}
	return "At least " + render.Count(r.Count).String() + " solutions"
}

func modelResult(r model.Result) render.Block {
	doc := render.Doc{headline(modelVerdict(r), r.Stats)}
	if len(r.Solutions) > 0 {
		doc = append(doc, modelSolutions(r.Solutions))
	} else if r.Status.Solved() {
		doc = append(doc, modelSolution(r.Solution))
	}
	if len(r.Improvements) > 2 {
		doc = append(doc, modelImprovements(r))
	}
	return append(doc, modelTree(r.Trace), modelSteps(r.Trace))
}

func modelImprovements(r model.Result) render.Block {
	var points []render.Point
	for _, better := range r.Improvements {
		points = append(points, render.Pt(better.Nodes, better.Objective))
	}
	plot := render.Plot{Alt: "The best objective so far against the nodes searched", Height: 180,
		X: render.Axis{Label: "nodes"}, Y: render.Axis{Label: "best so far"}}
	plot.Series = []render.Series{
		{Kind: render.Stairs, Colour: render.Blue, Points: append(slices.Clone(points), render.Pt(r.Stats.Nodes, r.Objective))},
		{Kind: render.Scatter, Colour: render.Green, Points: points},
	}
	return plot
}

func modelTree(trace *solver.Trace[model.Step]) render.Block {
	if trace == nil || len(trace.Steps) < 2 {
		return nil
	}
	tree := render.Tree{Alt: "The search tree", Omitted: trace.Dropped,
		Legend: []render.Key{{Colour: render.Green, Label: "solution"}, {Colour: render.Red, Label: "failure"}}}
	const mostLabelled = 31
	path := []int{render.NoParent}
	for _, step := range trace.Steps {
		node, label := render.Node{Highlight: step.Status == solver.Sat}, ""
		node.Colour = map[solver.Status]render.Colour{solver.Sat: render.Green, solver.Unsat: render.Red}[step.Status]
		if step.Depth > 0 && len(trace.Steps) <= mostLabelled {
			label = step.Decision.String()
		}
		path = append(path[:step.Depth+1], tree.Add(path[step.Depth], label, node))
	}
	return tree
}

// modelSteps crosses out, at each node, what its parent still had.
func modelSteps(trace *solver.Trace[model.Step]) render.Block {
	return traceSteps(trace, func(i int, step model.Step) render.Frame {
		before := modelDeclared(step.Vars)
		for _, earlier := range trace.Steps[:i] {
			if earlier.Depth == step.Depth-1 {
				before = earlier.Domains
			}
		}
		outcome, body := "", modelDomains(modelNames(step.Vars), nil, before)
		if step.Status == solver.Unsat {
			outcome = ": fails from these domains"
		} else {
			body = modelDomains(modelNames(step.Vars), before, step.Domains)
		}
		if step.Status == solver.Sat {
			outcome = ": a solution"
		}
		return render.Frame{Caption: render.Textf("%s%s", step.Decision.String(), outcome), Body: body}
	})
}
