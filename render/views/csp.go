package views

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/csp/colouring"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/render"
)

func init() {
	register(cspProblem)
	register(func(e csp.Encoding) render.Block { return cspProblem(e.Problem) })
	register(cspResult)
	register(func(d *csp.Domains) render.Block { return cspDomains(d, nil) })
	register(cspFiltering)
	register(cspTightening)
	register(func(v csp.Verdict) render.Block {
		if v.Problem == nil {
			return nil
		}
		return render.Text(v.String())
	})
	register(func(r colouring.Result) render.Block {
		verdict := counted(r.Colours, "colour") + ", and no fewer will do"
		if r.Bound < r.Colours {
			verdict = fmt.Sprintf("%d colours; at least %d are needed", r.Colours, r.Bound)
		}
		return render.Doc{headline(verdict, r.Stats), puzzleColouring(r.Colouring)}
	})
}

// cspMostRows is the number of variables that a table or a grid lists at most.
const cspMostRows = 30

// cspSet writes some values of x as a set.
func cspSet(p *csp.Problem, x csp.Var, values []int) string {
	const most = 6
	label := func(i int) string { return p.Label(x, values[i]) }
	if n := len(values); n > 4 && values[n-1]-values[0] == n-1 && label(0) == fmt.Sprint(values[0]) {
		return "{" + label(0) + ".." + label(n-1) + "}"
	}
	var labels []string
	for i := range min(len(values), most) {
		labels = append(labels, label(i))
	}
	if len(values) > most {
		labels = append(labels[:most-2], fmt.Sprintf("… %d in all", len(values)))
	}
	return "{" + strings.Join(labels, ", ") + "}"
}

// cspProblem draws the constraint graph. A constraint on three variables or
// more is a box that is joined to each of them.
func cspProblem(p *csp.Problem) render.Block {
	if p == nil || p.Err() != nil || p.Len() == 0 {
		return nil
	}
	constraints := p.Constraints()
	if len(constraints) > 200 || p.Len() > 100 {
		return render.Doc{render.Strong(p.String()), cspPicture(p, p.Blank()), render.Text("The constraint graph is too large to draw.")}
	}
	g := render.Graph{Alt: "The constraint graph"}
	for x := range csp.Var(p.Len()) {
		node := render.Node{Label: p.Name(x), Colour: render.Blue}
		if values := p.Domain(x); p.Len() <= 12 {
			if node.Note = cspSet(p, x, values); len([]rune(node.Note)) > 18 {
				node.Note = counted(len(values), "value")
			}
		}
		g.Add(node)
	}
	for _, c := range constraints {
		name, _, _ := strings.Cut(c.String(), "(")
		if scope := c.Scope(); len(scope) == 2 {
			edge := render.Edge{From: int(scope[0]), To: int(scope[1])}
			if len(constraints) <= 10 {
				edge.Label = name
				if sign := name[min(len(p.Name(scope[0])), len(name)):]; sign == " ≠ "+p.Name(scope[1]) {
					edge.Label = "≠"
				}
			}
			g.Edges = append(g.Edges, edge)
			continue
		}
		box := g.Add(render.Node{Label: name, Shape: render.Box, Colour: render.Orange})
		for _, x := range c.Scope() {
			g.Edges = append(g.Edges, render.Edge{From: box, To: int(x), Colour: render.Orange})
		}
	}
	return render.Doc{render.Strong(p.String()), g}
}

func cspPicture(p *csp.Problem, a csp.Assignment) render.Block {
	if picture := p.Picture(a); picture != nil {
		return render.Of(picture)
	}
	return nil
}

// cspVerdict words the outcome of a search, for constraints and exact covers alike.
func cspVerdict(status solver.Status, count int64, complete bool) string {
	switch {
	case status == solver.Unsat:
		return "No solution"
	case status != solver.Sat:
		return "Stopped before finding a solution"
	case complete:
		return counted(count, "solution")
	case count > 1:
		return "At least " + counted(count, "solution")
	}
	return "Solved"
}

// cspGallery shows the first few of n solutions side by side.
func cspGallery(n int, picture func(i int) render.Block) render.Block {
	const most = 8
	var row render.Row
	for i := range min(n, most) {
		row = append(row, picture(i))
	}
	if n > most {
		return render.Doc{row, render.Textf("The first %d are shown.", most)}
	}
	if n == 1 {
		return row[0]
	}
	return row
}

func cspResult(r csp.Result) render.Block {
	p := r.Problem
	if p == nil {
		return nil
	}
	doc := render.Doc{headline(cspVerdict(r.Status, r.Count, r.Complete), r.Stats)}
	solutions := r.Solutions
	if solutions == nil && r.Solution != nil {
		solutions = []csp.Assignment{r.Solution}
	}
	for x := range csp.Var(p.Len()) {
		if r.Status == solver.Unsat && len(p.Domain(x)) == 0 {
			return append(doc, render.Textf("The domain of %s is empty from the start.", p.Name(x)))
		}
	}
	if r.Status == solver.Unsat && r.Trace == nil {
		return append(doc, render.Markdown("`maxcsp.Explain(ctx, problem)` finds constraints that contradict each other."))
	}
	if r.Trace != nil && len(r.Trace.Steps) > 0 {
		steps := cspSearchSteps(r)
		if doc = append(doc, cspTree(r), steps); steps != nil && r.Stats.Nodes < int64(min(len(r.Trace.Steps), render.MaxFrames)) && r.Count == 1 {
			return doc // a frame shows the solution
		}
	}
	return append(doc, cspSolutions(p, solutions))
}

func cspSolutions(p *csp.Problem, solutions []csp.Assignment) render.Block {
	if len(solutions) == 0 || p.Len() == 0 {
		return nil
	}
	if p.Picture(solutions[0]) != nil {
		return cspGallery(len(solutions), func(i int) render.Block { return cspPicture(p, solutions[i]) })
	}
	const mostColumns, mostSolutions = 16, 12
	if p.Len() > mostColumns {
		const most = 200
		shown := slices.Clone(solutions[0][:min(p.Len(), most)])
		if p.Len() > most {
			return render.Text(p.Describe(shown) + ", …")
		}
		return render.Text(p.Describe(shown))
	}
	var table render.Table
	for x := range csp.Var(p.Len()) {
		table.Header = append(table.Header, p.Name(x))
	}
	for _, a := range solutions[:min(len(solutions), mostSolutions)] {
		var row []any
		for x, v := range a {
			row = append(row, p.Label(csp.Var(x), v))
		}
		table.Add(row...)
	}
	if len(solutions) > mostSolutions {
		return render.Doc{table, render.Textf("The first %d are shown.", mostSolutions)}
	}
	return table
}

func cspTree(r csp.Result) render.Block {
	p, tree := r.Problem, render.Tree{Alt: "The search tree", Omitted: r.Trace.Dropped}
	keys := map[csp.Outcome]render.Key{
		csp.Failed:  {Colour: render.Red, Label: "fails"},
		csp.Solved:  {Colour: render.Green, Label: "solution"},
		csp.Skipped: {Colour: render.Purple, Label: "jumped over"},
	}
	// A level that always has the same variable is named once, on its first node.
	depth, varAt, uniform := make([]int, len(r.Trace.Steps)), map[int]csp.Var{}, true
	for i, step := range r.Trace.Steps[1:] {
		depth[i+1] = depth[step.Parent] + 1
		if x, seen := varAt[depth[i+1]]; seen && x != step.Var {
			uniform = false
		}
		varAt[depth[i+1]] = step.Var
	}
	named := map[int]bool{}
	for i, step := range r.Trace.Steps {
		node := render.Node{Colour: keys[step.Outcome].Colour, Highlight: step.Outcome == csp.Solved}
		if i > 0 {
			if node.Label = p.Label(step.Var, step.Value); !uniform || !named[depth[i]] {
				node.Label, named[depth[i]] = p.Name(step.Var)+"="+node.Label, true
			}
		}
		if key, ok := keys[step.Outcome]; ok && !slices.Contains(tree.Legend, key) {
			tree.Legend = append(tree.Legend, key)
		}
		tree.Add(step.Parent, "", node)
	}
	return tree
}

// cspSearchSteps replays the start of a search, unless the tree says it all.
func cspSearchSteps(r csp.Result) render.Block {
	p, filters := r.Problem, r.Stats.Removals > 0
	if p.Len() > 100 || !filters && p.Picture(p.Blank()) == nil {
		return nil
	}
	return traceSteps(r.Trace, func(i int, step csp.Step) render.Frame {
		a, d := r.At(i)
		caption := "Start"
		if i > 0 {
			caption = p.Name(step.Var) + " = " + p.Label(step.Var, step.Value)
		}
		removed := slices.DeleteFunc(slices.Clone(step.Removed), func(gone csp.Removal) bool { return i > 0 && gone.Var == step.Var })
		switch {
		case step.Outcome == csp.Solved:
			caption += ": a solution"
		case step.Outcome == csp.Failed && len(removed) > 0:
			caption += ": no value is left for " + p.Name(removed[len(removed)-1].Var)
		case step.Outcome == csp.Failed && step.Cause != nil:
			caption += " violates " + step.Cause.String()
		case len(removed) > 0:
			caption += ": " + counted(len(removed), "value") + " removed"
		}
		picture := cspPicture(p, a)
		switch {
		case picture != nil && (!filters || p.Len() > cspMostRows):
			return render.Frame{Caption: render.Text(caption), Body: picture}
		case picture == nil:
			return render.Frame{Caption: render.Text(caption), Body: cspDomains(d, removed)}
		}
		return render.Frame{Caption: render.Text(caption), Body: render.Row{picture, cspDomains(d, removed)}}
	})
}

// cspDomains draws a row for each variable, with the removed values crossed out.
func cspDomains(d *csp.Domains, removed []csp.Removal) render.Block {
	if d == nil || d.Len() == 0 {
		return nil
	}
	p, rows := d.Problem(), min(d.Len(), cspMostRows)
	var note render.Block
	if rows < d.Len() {
		note = render.Textf("The first %d of %s variables are shown.", rows, render.Count(d.Len()))
	}
	var values []int
	for x := range csp.Var(rows) {
		values = append(values, p.Domain(x)...)
	}
	slices.Sort(values)
	if values = slices.Compact(values); len(values) > 20 || len(values) == 0 {
		table := render.NewTable("variable", "values left", "removed")
		for x := range csp.Var(rows) {
			table.Add(p.Name(x), cspSet(p, x, d.List(x)), len(p.Domain(x))-d.Size(x))
		}
		return render.Doc{table, note}
	}
	g := render.NewGrid(rows, len(values))
	g.CellSize, g.Alt = 26, "The domain of each variable"
	for x := range csp.Var(rows) {
		g.RowLabels = append(g.RowLabels, p.Name(x))
		for col, v := range values {
			switch cell := &g.Cells[x][col]; {
			case d.Contains(x, v) && d.Size(x) == 1:
				*cell = render.Cell{Text: p.Label(x, v), Fill: render.Green, Bold: true}
			case d.Contains(x, v):
				*cell = render.Cell{Text: p.Label(x, v), Fill: render.Blue}
			case slices.Contains(removed, csp.Removal{Var: x, Value: v}):
				*cell = render.Cell{Text: p.Label(x, v), Crossed: true, Ink: render.Red}
			}
		}
	}
	return render.Doc{g, note}
}

func cspFilterVerdict(status solver.Status, complete bool, removed string) string {
	switch {
	case status == solver.Unsat:
		return "No solution: a domain is empty"
	case status == solver.Sat:
		return "Solved: one value is left for each variable"
	case !complete:
		return "Stopped early"
	}
	return removed + " removed"
}

func cspFiltering(f csp.Filtering) render.Block {
	if f.Domains == nil {
		return nil
	}
	p := f.Domains.Problem()
	doc := render.Doc{headline(cspFilterVerdict(f.Status, f.Complete, counted(f.Stats.Removals, "value")), csp.Stats{Checks: f.Stats.Checks})}
	if f.Trace == nil || p.Len() > cspMostRows || len(f.Trace.Steps) == 0 {
		if picture := cspPicture(p, f.Domains.Assignment()); picture != nil && p.Len() > cspMostRows {
			return append(doc, picture)
		}
		return append(doc, cspDomains(f.Domains, f.Domains.Since(0)))
	}
	replay := csp.NewDomains(p)
	doc = append(doc, traceSteps(f.Trace, func(_ int, step csp.Revision) render.Frame {
		var values []int
		for _, gone := range step.Removed {
			replay.Remove(gone.Var, gone.Value)
			values = append(values, gone.Value)
		}
		outcome := "no change"
		if len(values) > 0 {
			outcome = "remove " + cspSet(p, step.Var, values)
		}
		caption := fmt.Sprintf("Revise %s against %v: %s", p.Name(step.Var), step.Constraint, outcome)
		return render.Frame{Caption: render.Text(caption), Body: cspDomains(replay, step.Removed)}
	}))
	if f.Trace.Dropped > 0 || len(f.Trace.Steps) > render.MaxFrames {
		doc = append(doc, render.Text("In the end:"), cspDomains(f.Domains, f.Domains.Since(0)))
	}
	return doc
}

func cspTightening(t csp.Tightening) render.Block {
	p := t.Problem
	if p == nil {
		return nil
	}
	doc := render.Doc{headline(cspFilterVerdict(t.Status, t.Complete, counted(t.Stats.Removals, "pair")), csp.Stats{Checks: t.Stats.Checks})}
	if t.Trace != nil && len(t.Trace.Steps) > 0 {
		table := render.NewTable("forbidden", "for want of a value of")
		for _, step := range t.Trace.Steps[:min(len(t.Trace.Steps), cspMostRows)] {
			a := p.Blank()
			a[step.X], a[step.Y] = step.A, step.B
			table.Add(p.Describe(a), p.Name(step.Via))
		}
		doc = append(doc, table)
		if later := t.Stats.Removals - int64(len(table.Rows)); later > 0 {
			doc = append(doc, render.Textf("Later steps, not shown: %s.", render.Count(later)))
		}
	}
	if t.Status == solver.Unsat {
		return doc
	}
	return append(doc, cspProblem(p))
}
