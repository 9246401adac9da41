package views

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/maxcsp"
	"github.com/cahier-go/cahier/lib/maxcsp/wcsp"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/render"
)

func init() {
	register(func(p maxcsp.Problem) render.Block {
		if p.CSP == nil || p.CSP.Err() != nil || len(p.Weights) > 0 && len(p.Weights) != len(p.CSP.Constraints()) {
			return nil
		}
		return render.Doc{render.Strong(p.CSP.String()), maxcspGraph(p, nil, nil)}
	})
	register(maxcspCollection)
	register(maxcspCover)
	register(maxcspMinimisation)
	register(maxcspExplanation)
	register(maxcspResult)
	register(func(h maxcsp.Hitting) render.Block {
		return render.Doc{headline(maxcspVerdict(h.Status, h.Weight), nil), render.Text(maxcspSet(h.Set))}
	})
	register(func(n *wcsp.Network) render.Block {
		return render.Textf("A network of %s and %s", counted(len(n.Sizes), "variable"), counted(len(n.Functions), "cost function"))
	})
	register(func(r wcsp.Result) render.Block {
		doc := render.Doc{headline(maxcspVerdict(r.Status, r.Cost), r.Stats)}
		if r.Status.Solved() {
			doc = append(doc, render.Of(r.Solution))
		}
		return doc
	})
}

// Constraints are numbered from 1 in pictures, as package csp numbers them.
func maxcspName(c int) string { return fmt.Sprint("C", c+1) }

func maxcspSet(set maxcsp.Set) string {
	names := make([]string, len(set))
	for i, c := range set {
		names[i] = maxcspName(c)
	}
	return "{" + strings.Join(names, ", ") + "}"
}

func maxcspWeight(weight int64) string {
	if weight >= maxcsp.Hard {
		return "∞"
	}
	return fmt.Sprint(weight)
}

// maxcspGraph draws the constraint graph with each set in its colour. A shared
// constraint is drawn once for each of its sets. If the graph is large, only the
// sets are drawn; if even they are, it returns nil.
func maxcspGraph(p maxcsp.Problem, sets []maxcsp.Set, keys []render.Key) render.Block {
	const mostConstraints, mostLabels = 60, 9
	constraints, colours := p.CSP.Constraints(), map[int][]render.Colour{}
	for i, set := range sets {
		for _, c := range set {
			colours[c] = append(colours[c], keys[i].Colour)
		}
	}
	whole := len(constraints) <= mostConstraints
	if len(constraints) == 0 || len(colours) > mostConstraints || !whole && len(colours) == 0 {
		return nil
	}
	g := render.Graph{Alt: "The constraint graph, with chosen constraints in colour", Legend: keys}
	nodes := map[csp.Var]int{}
	for i, c := range constraints {
		if !whole && colours[i] == nil {
			continue
		}
		var ends []int
		for _, x := range c.Scope() {
			if _, known := nodes[x]; !known {
				nodes[x] = g.Add(render.Node{Label: p.CSP.Name(x)})
			}
			ends = append(ends, nodes[x])
		}
		label := maxcspName(i)
		if len(p.Weights) > 0 {
			label += " (" + maxcspWeight(p.Weight(i)) + ")"
		}
		labelled := len(constraints) <= mostLabels || colours[i] != nil && len(colours) <= mostLabels
		maxcspJoin(&g, ends, label, labelled, colours[i], len(sets) > 0)
	}
	return g
}

// maxcspJoin draws a binary constraint as an edge, and any other as a box.
func maxcspJoin(g *render.Graph, ends []int, label string, labelled bool, colours []render.Colour, fade bool) {
	from, to := ends[0], ends[1:]
	if len(ends) != 2 {
		from, to, labelled = g.Add(render.Node{Label: label, Shape: render.Box, Faded: fade && colours == nil}), ends, false
	}
	for _, end := range to {
		for i := range max(1, len(colours)) {
			edge := render.Edge{From: from, To: end, Faded: fade && colours == nil}
			if colours != nil {
				edge.Colour, edge.Highlight = colours[i], !labelled // a thick line would strike its label out
			}
			if labelled && i == 0 {
				edge.Label = label
			}
			g.Edges = append(g.Edges, edge)
		}
	}
}

func maxcspSpell(p *csp.Problem, set maxcsp.Set) string {
	names := make([]string, len(set))
	for i, c := range set {
		names[i] = p.Constraints()[c].String()
	}
	return strings.Join(names, "; ")
}

func maxcspCollection(c maxcsp.Collection) render.Block {
	if err := c.Verify(maxcsp.NoSets); err != nil {
		return render.Text(err.Error())
	}
	doc := render.Doc{render.Strong(counted(len(c.Sets), "conflict set"))}
	var keys []render.Key
	var list render.List
	for i, set := range c.Sets {
		keys = append(keys, render.Key{Colour: render.Category(i), Label: fmt.Sprint("K", i+1)})
		line := keys[i].Label + " = " + maxcspSet(set)
		if c.Problem.CSP != nil {
			line += ": " + maxcspSpell(c.Problem.CSP, set)
		}
		list = append(list, line)
	}
	if c.Problem.CSP != nil {
		doc = append(doc, maxcspGraph(c.Problem, c.Sets, keys))
	}
	return append(doc, list)
}

func maxcspCover(c maxcsp.Cover) render.Block {
	if c.Graph == nil {
		return nil
	}
	g := render.Graph{
		Alt:    "The conflict sets, joined where they share a constraint",
		Legend: []render.Key{{Colour: render.Green, Label: "matched: one violation serves both"}, {Colour: render.Orange, Label: "pays alone"}},
	}
	for i := range c.Collection.Sets {
		g.Add(render.Node{Label: fmt.Sprint("K", i+1), Colour: render.Orange})
	}
	for e := range c.Graph.Edges() {
		common := slices.DeleteFunc(slices.Clone(c.Collection.Sets[e.U]), func(i int) bool { return !slices.Contains(c.Collection.Sets[e.V], i) })
		edge := render.Edge{From: e.U, To: e.V, Label: maxcspName(common[0]), Dashed: true}
		if len(common) > 1 {
			edge.Label += "…"
		}
		if slices.Contains(c.Matching, e) {
			edge.Colour, edge.Dashed = render.Green, false
			g.Nodes[e.U].Colour, g.Nodes[e.V].Colour = render.Green, render.Green
		}
		g.Edges = append(g.Edges, edge)
	}
	return render.Doc{
		render.Textf("%s (%s, %s)", render.Strong("Lower bound "+maxcspWeight(c.Bound)), counted(len(g.Nodes), "set"), counted(len(c.Matching), "matched pair")), g,
	}
}

func maxcspMinimisation(m maxcsp.Minimisation) render.Block {
	if m.Problem == nil {
		return nil
	}
	if m.Status != solver.Unsat {
		return headline("Propagation found no conflict", m.Stats)
	}
	doc := render.Doc{headline("Conflict "+maxcspSet(m.Set), m.Stats), render.Text(maxcspSpell(m.Problem, m.Set))}
	if m.Trace == nil {
		return doc
	}
	table := render.NewTable("pass", "propagated without failure", "empties a domain", "dropped")
	list := func(set maxcsp.Set) string { return strings.Trim(maxcspSet(set), "{}") }
	for i, pass := range m.Trace.Steps {
		table.Add(i+1, list(pass.Order[:pass.Failed-1]), render.Mark(render.Red, maxcspName(pass.Order[pass.Failed-1])), list(pass.Order[pass.Failed:]))
	}
	return append(doc, table)
}

func maxcspExplanation(e maxcsp.Explanation) render.Block {
	p := e.Problem
	switch {
	case p == nil:
		return nil
	case e.Status == solver.Sat:
		return render.Doc{render.Strong("There is nothing to explain: here is a solution"), cspSolutions(p, []csp.Assignment{e.Solution})}
	case len(e.Conflict) == 0:
		return render.Text(e.String())
	}
	verdict := fmt.Sprintf("No solution: these %d constraints cannot all hold", len(e.Conflict))
	if len(e.Conflict) == 1 {
		verdict = "No solution: this constraint can never hold"
	}
	var involved []csp.Var
	for _, c := range e.Conflict {
		involved = append(involved, p.Constraints()[c].Scope()...)
	}
	slices.Sort(involved)
	involved = slices.Compact(involved)

	const mostShown = 8 // variables
	table := render.NewTable("", "constraint")
	if len(involved) <= mostShown && len(e.Conflict) > 1 {
		table.Header = append(table.Header, "without it, the others allow")
	}
	for i, c := range e.Conflict {
		row := []any{maxcspName(c), p.Constraints()[c].String()}
		if len(table.Header) > 2 && i < len(e.Witnesses) {
			witness := p.Blank()
			for _, x := range involved {
				witness[x] = e.Witnesses[i][x]
			}
			row = append(row, p.Describe(witness))
		}
		table.Add(row...)
	}
	doc := render.Doc{render.Strong(verdict), maxcspGraph(maxcsp.Soften(p), []maxcsp.Set{e.Conflict}, []render.Key{{Colour: render.Red, Label: "in conflict"}}), table}
	if len(involved) <= 2*mostShown {
		var domains []string
		for i, x := range involved { // a run of equal domains is written once
			name, values := p.Name(x), cspSet(p, x, p.Domain(x))
			if next := involved[min(i+1, len(involved)-1)]; next == x || !slices.Equal(p.Domain(x), p.Domain(next)) {
				name += " ∈ " + values
			}
			domains = append(domains, name)
		}
		doc = append(doc, render.Text("Domains: "+strings.Join(domains, ", ")+"."))
	}
	if !e.Minimal() {
		doc = append(doc, render.Text("The search was stopped, so some of these may not be needed."))
	}
	return doc
}

func maxcspVerdict(status solver.Status, cost int64) string {
	switch status {
	case solver.Optimal:
		return fmt.Sprintf("Cost %d, the least possible", cost)
	case solver.Feasible:
		return fmt.Sprintf("Cost %d, the best found before stopping", cost)
	case solver.Infeasible:
		return "No assignment is allowed"
	}
	return "Stopped before finding an assignment"
}

func maxcspResult(r maxcsp.Result) render.Block {
	p := r.Problem.CSP
	if p == nil {
		return nil
	}
	doc := render.Doc{headline(maxcspVerdict(r.Status, r.Cost), r.Stats)}
	if r.Trace != nil {
		doc = append(doc, maxcspTree(r))
	}
	if !r.Status.Solved() {
		return doc
	}
	doc = append(doc, cspSolutions(p, []csp.Assignment{r.Solution}))
	if violated := r.Problem.Violated(r.Solution); len(violated) > 0 {
		const most = 30
		text := "Violated: " + maxcspSpell(p, violated[:min(len(violated), most)])
		if len(violated) > most {
			text += fmt.Sprintf("; and %d more", len(violated)-most)
		}
		doc = append(doc, render.Text(text))
	}
	return doc
}

func maxcspTree(r maxcsp.Result) render.Block {
	p := r.Problem.CSP
	tree := render.Tree{
		Alt: "The search tree, with each node's lower bound", Omitted: r.Trace.Dropped,
		Legend: []render.Key{{Colour: render.Red, Label: "cut by its bound"}, {Colour: render.Green, Label: "best so far"}},
	}
	for _, step := range r.Trace.Steps {
		node, edge := render.Node{Label: maxcspWeight(step.Bound)}, ""
		if step.Parent >= 0 {
			edge = p.Name(step.Var) + "=" + p.Label(step.Var, step.Value)
		}
		if step.Bound >= step.Best {
			node.Colour = render.Red
		} else if step.Leaf {
			node.Colour, node.Highlight = render.Green, step.Bound == r.Cost
		}
		tree.Add(step.Parent, edge, node)
	}
	return tree
}
