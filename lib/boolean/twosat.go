package boolean

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/lib/graph"
	"github.com/cahier-go/cahier/lib/solver"
)

// TwoSATResult is the answer of [TwoSAT].
type TwoSATResult struct {
	Status solver.Status
	Model  Assignment // if Sat
	// Cycle leads from a literal to its opposite and back, each literal
	// implying the next. It is set if Unsat, unless f has an empty clause.
	Cycle []Lit
	// Component numbers the strongly connected components, by Lit.Index. No
	// implication leads to a higher number.
	Component []int
	Formula   Formula
	Stats     Stats
}

// Implications returns the implication graph of a formula with at most two
// literals a clause. Its vertices are the literals, by [Lit.Index]. A clause
// a ∨ b gives the arcs ¬a → b and ¬b → a, and a clause a gives ¬a → a.
func Implications(f Formula) (*graph.Directed, error) {
	return implications(context.Background(), f)
}

// implications returns no graph if ctx ends first.
func implications(ctx context.Context, f Formula) (*graph.Directed, error) {
	if err := f.Validate(); err != nil {
		return nil, err
	}
	g, watch := graph.NewDirected(2*f.Vars), solver.NewWatch(ctx, nil)
	for _, written := range f.Clauses {
		if watch.Stopped() {
			return nil, nil
		}
		c, tautology := written, false
		if len(c) > 2 || len(c) == 2 && c[0].Var() == c[1].Var() {
			c, tautology = c.Normal()
		}
		switch {
		case tautology:
		case len(c) > 2:
			return nil, fmt.Errorf("the formula is not 2-SAT: (%s) has more than two literals", f.Describe(written...))
		case len(c) == 2:
			g.AddEdge((-c[0]).Index(), c[1].Index())
			g.AddEdge((-c[1]).Index(), c[0].Index())
		case len(c) == 1:
			g.AddEdge((-c[0]).Index(), c[0].Index())
		}
	}
	return g, nil
}

// TwoSAT solves a formula with at most two literals a clause, in linear time.
//
// There is no model if a variable shares a component with its negation.
// Otherwise, of x and ¬x, the one further down the implications is made true.
func TwoSAT(ctx context.Context, f Formula, _ Options) (TwoSATResult, error) {
	g, err := implications(ctx, f)
	if g == nil {
		return TwoSATResult{Formula: f}, err
	}
	component, _ := g.StrongComponents(ctx)
	if ctx.Err() != nil {
		return TwoSATResult{Formula: f}, nil
	}
	result := TwoSATResult{Status: solver.Unsat, Component: component, Formula: f, Stats: Stats{int64(g.NumEdges())}}
	if f.HasEmptyClause() {
		return result, nil
	}
	model := NewAssignment(f.Vars)
	for x := Lit(1); int(x) <= f.Vars; x++ {
		yes, no := x.Index(), (-x).Index()
		if component[yes] == component[no] {
			if result.Cycle = cycleThrough(ctx, g, x); result.Cycle == nil {
				result.Status = solver.Unknown // stopped before it had the certificate
			}
			return result, nil
		}
		model[x] = component[yes] < component[no]
	}
	result.Status, result.Model = solver.Sat, model
	return result, nil
}

// cycleThrough leads from x to ¬x and back. It returns nil if ctx ends first.
func cycleThrough(ctx context.Context, g *graph.Directed, x Lit) []Lit {
	there, back := g.Path(ctx, x.Index(), (-x).Index()), g.Path(ctx, (-x).Index(), x.Index())
	if there == nil || back == nil {
		return nil
	}
	cycle := make([]Lit, 0, len(there)+len(back)-1)
	for _, vertex := range slices.Concat(there, back[1:]) {
		cycle = append(cycle, LitAt(vertex))
	}
	return cycle
}

// VerifyCycle returns nil if cycle proves that f has no model: it starts and
// ends with one literal, passes through its opposite, and each of its steps
// a → b is a clause ¬a ∨ b of f.
func (f Formula) VerifyCycle(cycle []Lit) error {
	if len(cycle) == 0 || cycle[0] != cycle[len(cycle)-1] {
		return errors.New("the cycle does not end where it starts")
	}
	if !slices.Contains(cycle, -cycle[0]) || cycle[0] == 0 {
		return fmt.Errorf("the cycle does not pass through %s", f.Describe(-cycle[0]))
	}
	implies := map[[2]Lit]bool{}
	for _, c := range f.Normal().Clauses {
		if len(c) == 1 || len(c) == 2 {
			a, b := c[0], c[len(c)-1]
			implies[[2]Lit{-a, b}], implies[[2]Lit{-b, a}] = true, true
		}
	}
	for i, to := range cycle[1:] {
		if !implies[[2]Lit{cycle[i], to}] {
			return fmt.Errorf("no clause says %s → %s", f.Describe(cycle[i]), f.Describe(to))
		}
	}
	return nil
}
