package views

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/sat"
	"github.com/cahier-go/cahier/lib/sat/cdcl"
	"github.com/cahier-go/cahier/lib/sat/drup"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/render"
)

func init() {
	register(satSimplification)
	register(func(r sat.Result) render.Block {
		return booleanAnswer(r.Status, r.Stats, r.Formula.Names, r.Model, satTree(r.Formula.Names, r.Trace))
	})
	register(func(c sat.Conflict) render.Block { return render.Doc{satLearned(c), satConflictGraph(c)} })
	register(func(r sat.LearnResult) render.Block {
		return booleanAnswer(r.Status, r.Stats, r.Formula.Names, r.Model, traceSteps(r.Trace, func(_ int, c sat.Conflict) render.Frame {
			return render.Frame{Caption: satLearned(c), Body: satConflictGraph(c)}
		}))
	})
	register(satTuned)
	register(func(proof drup.Proof) render.Block {
		table := render.NewTable("step", "", "clause")
		for i, step := range proof {
			table.Add(i+1, map[bool]string{false: "add", true: "delete"}[step.Delete], booleanLits(nil, booleanOr, step.Clause...))
		}
		return table
	})
}

func satSimplification(s sat.Simplification) render.Block {
	if len(s.Rewrites) == 0 {
		return render.Doc{render.Text("No rule applies."), render.Of(s.Formula)}
	}
	names := s.Original.Names
	table := render.NewTable("rule", "does", "clauses left")
	for _, r := range s.Rewrites {
		var does render.Inline
		switch r.Rule {
		case sat.Unit, sat.Pure:
			does = render.Textf("makes %s true", booleanLits(names, booleanOr, r.Lit))
		case sat.Resolution:
			does = render.Textf("eliminates %s", booleanLits(names, booleanOr, r.Lit))
		case sat.Empty:
			does = render.Text("makes the formula false")
		default:
			format := map[sat.Rule]string{sat.Tidy: "tidies %s", sat.Subsumption: "drops %s"}[r.Rule]
			if len(r.Clauses) > 1 {
				format += fmt.Sprintf(" and %d more", len(r.Clauses)-1)
			}
			does = render.Textf(format, booleanLits(names, booleanOr, r.Clauses[0]...))
		}
		table.Add(fmt.Sprintf("%d, %v", int(r.Rule), r.Rule), does, r.Left)
	}
	return render.Doc{table, render.Of(s.Formula)}
}

// satTree draws a recursion tree, or several under one root. It returns nil if
// there is no trace.
func satTree(names boolean.Names, trace *solver.Trace[sat.Node]) render.Block {
	if trace == nil || len(trace.Steps) == 0 {
		return nil
	}
	tree := render.Tree{Omitted: trace.Dropped, Alt: "The recursion tree. Edges give the literals made true, and nodes the clauses left to satisfy."}
	path := []int{render.NoParent} // the parent of a node, by its depth
	if slices.ContainsFunc(trace.Steps[1:], func(n sat.Node) bool { return n.Depth == 0 }) {
		path[0] = tree.Add(render.NoParent, "", render.Node{})
	}
	for _, step := range trace.Steps {
		node := render.Node{Label: fmt.Sprint(step.Clauses)}
		switch step.Status {
		case solver.Sat:
			node = render.Node{Label: "✓", Colour: render.Green, Highlight: true}
		case solver.Unsat:
			node = render.Node{Label: "✗", Colour: render.Red}
		}
		var branch []string
		for _, l := range step.Branch {
			branch = append(branch, names.Describe(l))
		}
		path = append(path[:step.Depth+1], tree.Add(path[step.Depth], strings.Join(branch, " "), node))
	}
	return tree
}

func satLearned(c sat.Conflict) render.Inline {
	learned := c.Clauses[len(c.Clauses)-1]
	if len(learned) == 0 {
		return render.Text("A conflict with no decision: there is no model")
	}
	return render.Textf("Learn %s, and go back to level %d", booleanLits(c.Names, booleanOr, learned...), c.Backjump)
}

// satConflictGraph draws the part of the trail that leads to the conflict.
func satConflictGraph(c sat.Conflict) render.Block {
	g := render.Graph{Directed: true, Layout: render.Layered, Alt: "The conflict graph: arrows lead to each forced literal from those that forced it"}
	learned, resolved := c.Clauses[len(c.Clauses)-1], slices.Concat(c.Clauses...)
	effects := map[boolean.Lit][]int{} // the nodes that a literal helped to force
	explain := func(node int, l boolean.Lit, reason boolean.Clause) {
		for _, other := range reason {
			if other != l {
				effects[-other] = append(effects[-other], node)
			}
		}
	}
	explain(g.Add(render.Node{Label: "⊥", Colour: render.Red}), 0, c.Clauses[0])
	for _, entry := range slices.Backward(c.Trail) {
		if effects[entry.Lit] == nil && entry.Reason != nil {
			continue
		}
		node := render.Node{Label: c.Names.Describe(entry.Lit), Note: fmt.Sprint("@", entry.Level), Faded: effects[entry.Lit] == nil}
		if entry.Reason == nil {
			node.Shape = render.Box
		}
		if slices.Contains(learned, -entry.Lit) {
			node.Colour = render.Blue
		} else if slices.Contains(resolved, -entry.Lit) {
			node.Colour = render.Orange
		}
		from := g.Add(node)
		for _, to := range effects[entry.Lit] {
			g.Edges = append(g.Edges, render.Edge{From: from, To: to})
		}
		explain(from, entry.Lit, entry.Reason)
	}
	g.Legend = []render.Key{{Colour: render.Blue, Label: "negated in the learned clause"}, {Colour: render.Orange, Label: "resolved away"}}
	return g
}

func satTuned(r cdcl.Result) render.Block {
	names := r.Formula.Names
	var core, proof, conflicts render.Block
	if len(r.Core) > 0 {
		core = render.Textf("These assumptions cannot all hold: %s", booleanLits(names, booleanComma, r.Core...))
	}
	if r.Proof != nil {
		proof = render.Textf("Steps in the refutation: %s", render.Count(len(r.Proof)))
	}
	if r.Trace != nil && len(r.Trace.Steps) > 0 {
		table := render.NewTable("conflict", "level", "learned", "glue", "back to level")
		for i, step := range r.Trace.Steps {
			table.Add(i+1, step.Level, booleanLits(names, booleanOr, step.Learned...), step.Glue, step.Backjump)
		}
		conflicts = table
	}
	return booleanAnswer(r.Status, r.Stats, names, r.Model, core, proof, conflicts)
}
