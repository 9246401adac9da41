package views

import (
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/graph"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/render"
)

const booleanMaxDrawn = 20 // variables of an implication graph

func init() {
	register(func(r boolean.TwoSATResult) render.Block {
		var cycle render.Block
		if r.Cycle != nil {
			cycle = render.Textf("A cycle through a literal and its opposite: %s", booleanLits(r.Formula.Names, booleanImplies, r.Cycle...))
		}
		return booleanAnswer(r.Status, r.Stats, r.Formula.Names, r.Model, cycle, booleanImplications(r))
	})
	register(booleanHorn)
	register(booleanGauss)
}

// booleanImplications draws the implication graph by component.
func booleanImplications(r boolean.TwoSATResult) render.Block {
	f := r.Formula
	if f.Vars == 0 || f.Vars > booleanMaxDrawn || r.Component == nil {
		return nil
	}
	arcs, err := boolean.Implications(f)
	if err != nil {
		return nil
	}
	g := render.Graph{Directed: true, Layout: render.Layered, Alt: "The implication graph, with a band round each strongly connected component of several literals"}
	members := make([][]int, slices.Max(r.Component)+1)
	for vertex, component := range r.Component {
		l := boolean.LitAt(vertex)
		node := render.Node{Label: f.Describe(l), Note: fmt.Sprint(component)}
		if r.Model != nil && r.Model.Holds(l) {
			node.Colour = render.Green
		} else if r.Cycle != nil && l.Var() == r.Cycle[0].Var() {
			node.Colour = render.Red
		}
		members[component] = append(members[component], g.Add(node))
	}
	bands := []render.Colour{render.Blue, render.Orange, render.Purple, render.Teal, render.Yellow, render.Pink}
	for component, nodes := range members {
		if len(nodes) > 1 {
			g.Groups = append(g.Groups, render.Group{Nodes: nodes, Label: fmt.Sprint("component ", component), Colour: bands[len(g.Groups)%len(bands)]})
		}
	}
	onCycle, drawn := map[graph.Edge]bool{}, map[graph.Edge]bool{}
	for i := 1; i < len(r.Cycle); i++ {
		onCycle[graph.Edge{U: r.Cycle[i-1].Index(), V: r.Cycle[i].Index()}] = true
	}
	for arc := range arcs.Edges() {
		edge := render.Edge{From: arc.U, To: arc.V}
		if onCycle[arc] {
			edge.Colour, edge.Highlight = render.Red, true
		}
		if !drawn[arc] {
			g.Edges, drawn[arc] = append(g.Edges, edge), true
		}
	}
	if len(g.Groups) > 0 {
		g.Layout = render.Force // in layers, cycles fold back over their own nodes
	}
	if r.Cycle != nil {
		g.Legend = []render.Key{{Colour: render.Red, Label: "the cycle"}}
	} else if r.Model != nil {
		g.Legend = []render.Key{{Colour: render.Green, Label: "true"}}
	}
	return g
}

func booleanHorn(r boolean.HornResult) render.Block {
	f := r.Formula
	var renamed, derivation render.Block
	if len(r.Renamed) > 0 {
		var lits []boolean.Lit
		for _, v := range r.Renamed {
			lits = append(lits, v.Lit(true))
		}
		renamed = render.Textf("Renamed: %s", booleanLits(f.Names, booleanComma, lits...))
	}
	table := render.NewTable("step", "the clause", "forces")
	for i, d := range r.Derivation {
		var forced render.Inline = booleanLits(f.Names, booleanOr, d.Lit)
		if d.Lit == 0 {
			forced = render.Mark(render.Red, "a contradiction")
		}
		table.Add(i+1, booleanLits(f.Names, booleanOr, f.Clauses[d.Clause]...), forced)
		derivation = table
	}
	return booleanAnswer(r.Status, r.Stats, f.Names, r.Model, renamed, derivation)
}

func booleanGauss(r boolean.XORResult) render.Block {
	f := r.Formula
	var note render.Block
	if len(r.Free) > 0 {
		var free []boolean.Lit
		for _, v := range r.Free {
			free = append(free, v.Lit(true))
		}
		note = render.Textf("Free: %s, so there are %s models.", booleanLits(f.Names, booleanComma, free...), render.TeX(fmt.Sprintf("2^{%d}", len(free))))
	}
	if r.Status == solver.Unsat {
		sum := boolean.XORFormula{Vars: f.Vars, Names: f.Names}
		for _, i := range r.Contradiction {
			sum.Clauses = append(sum.Clauses, f.Clauses[i])
		}
		note = render.Doc{render.Markdown("As equations, these clauses add up to $0 = 1$:"), render.Of(sum)}
	}
	steps := traceSteps(r.Trace, func(i int, step boolean.Elimination) render.Frame {
		caption := render.Textf("The system")
		if step.Pivot != 0 {
			caption = render.Textf("%s is left in row %d only", render.Name(f.Name(step.Pivot)), step.Row+1)
		}
		return render.Frame{Caption: caption, Body: booleanMatrix(f, r.Trace.Steps[:i+1])}
	})
	return booleanAnswer(r.Status, r.Stats, f.Names, r.Model, note, steps)
}

// booleanMatrix draws the last of the steps, with the pivots of all.
func booleanMatrix(f boolean.XORFormula, steps []boolean.Elimination) render.Block {
	last := steps[len(steps)-1]
	g := render.NewGrid(len(last.Rows), f.Vars+1)
	g.Alt = "The equations modulo 2, a row each, with the right-hand sides in the last column"
	for v := range f.Vars {
		g.ColLabels = append(g.ColLabels, f.Name(boolean.Var(v+1)))
	}
	g.ColLabels = append(g.ColLabels, "=")
	for i, row := range last.Rows {
		g.RowLabels = append(g.RowLabels, fmt.Sprint(i+1))
		for j, bit := range slices.Concat(row[1:], row[:1]) {
			if g.Cells[i][j] = (render.Cell{Text: "0", Ink: render.Muted}); bit {
				g.Cells[i][j] = render.Cell{Text: "1", Bold: true}
			}
		}
		right := &g.Cells[i][f.Vars]
		if right.Region = 1; row[0] && !slices.Contains(row[1:], true) {
			right.Fill = render.Red
		}
	}
	for _, step := range steps[1:] {
		g.Cells[step.Row][step.Pivot-1].Fill = render.Blue
	}
	if last.Pivot != 0 {
		g.Cells[last.Row][last.Pivot-1].Fill = render.Orange
	}
	return g
}
