package maxcsp

import (
	"context"
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/maxcsp/wcsp"
	"github.com/cahier-go/cahier/lib/solver"
)

// EDAC finds an assignment of least cost with the tuned engine, [wcsp.Solve].
// It turns each constraint into a table first. It reads only opts.Below.
func EDAC(ctx context.Context, p Problem, opts Options) (Result, error) {
	if err := p.validate(); err != nil {
		return Result{}, err
	}
	n := &wcsp.Network{Top: opts.ceiling()}
	domains := csp.NewDomains(p.CSP).Lists()
	for _, values := range domains {
		n.Sizes = append(n.Sizes, len(values))
	}
	if slices.Contains(n.Sizes, 0) {
		return Result{Problem: p, Status: solver.Infeasible}, nil
	}
	room, watch := maxTuples, solver.NewWatch(ctx, nil)
	for i, c := range p.CSP.Constraints() {
		f, err := tabulate(c, p.Weight(i), domains, &room, watch)
		if err != nil || ctx.Err() != nil {
			return Result{Problem: p}, err
		}
		n.Functions = append(n.Functions, f)
	}
	found, err := wcsp.Solve(ctx, n, wcsp.Options{})
	r := Result{
		Problem: p, Status: found.Status, Cost: found.Cost, RootBound: found.RootBound,
		Stats: Stats{Nodes: found.Stats.Nodes, Propagations: found.Stats.Propagations},
	}
	for x, i := range found.Solution {
		r.Solution = append(r.Solution, domains[x][i])
	}
	return r, err
}

// maxTuples bounds the combinations of values in all the tables of EDAC.
const maxTuples = 1 << 24

// tabulate lists the tuples that c allows, or those that it does not if they
// are fewer. It takes the number of combinations off room. If it is stopped,
// the function is unfinished.
func tabulate(c *csp.Constraint, weight int64, domains [][]int, room *int, watch *solver.Watch) (wcsp.Function, error) {
	var f wcsp.Function
	combinations := 1
	for _, x := range c.Scope() {
		f.Scope = append(f.Scope, int(x))
		if len(domains[x]) > *room/combinations {
			return f, fmt.Errorf("with %v, the tables would have more than %d entries: use BranchAndBound", c, maxTuples)
		}
		combinations *= len(domains[x])
	}
	*room -= combinations
	indices, values := make([]int, len(f.Scope)), make([]int, len(f.Scope))
	decode := func(code int) {
		for place, x := range slices.Backward(f.Scope) {
			indices[place], code = code%len(domains[x]), code/len(domains[x])
			values[place] = domains[x][indices[place]]
		}
	}
	var allowed, violating []int
	for code := range combinations {
		if watch.Stopped() {
			return f, nil
		}
		if decode(code); c.Allows(values...) {
			allowed = append(allowed, code)
		} else {
			violating = append(violating, code)
		}
	}
	listed, cost := violating, weight
	if len(allowed) < len(violating) {
		listed, cost, f.Default = allowed, 0, weight
	}
	for _, code := range listed {
		if watch.Stopped() {
			break
		}
		decode(code)
		f.Tuples = append(f.Tuples, wcsp.Tuple{Values: slices.Clone(indices), Cost: cost})
	}
	return f, nil
}

// FromNetwork turns cost functions into weighted constraints. A function whose
// costs are 0, 2 and 5 becomes "below 2", of weight 2, and "below 5", of weight 3.
// The network's cost is the problem's, as long as that is below the network's
// Top. A network with no variables gains one.
func FromNetwork(n *wcsp.Network) (Problem, error) {
	if err := n.Validate(); err != nil {
		return Problem{}, err
	}
	const maxValues = 1 << 18
	values := 0
	for _, size := range n.Sizes {
		values += size
	}
	if values > maxValues {
		return Problem{}, fmt.Errorf("the network has %d values in all, and the textbook searches take %d: use the tuned engine", values, maxValues)
	}
	p := Problem{CSP: csp.New()}
	for x, size := range n.Sizes {
		p.CSP.Var(fmt.Sprint("x", x), csp.Range(0, size-1))
	}
	if len(n.Sizes) == 0 {
		p.CSP.Var("x0", csp.Values(0))
	}
	for i, f := range n.Functions {
		levels := []int64{0, min(f.Default, n.Top)}
		for _, t := range f.Tuples {
			levels = append(levels, min(t.Cost, n.Top))
		}
		slices.Sort(levels)
		levels = slices.Compact(levels)
		for j, level := range levels[1:] {
			weight := level - levels[j]
			if level == n.Top {
				weight = Hard
			}
			below(p.CSP, f, level).Named(fmt.Sprintf("f%d < %d", i, level))
			p.Weights = append(p.Weights, weight)
		}
	}
	return p, p.validate()
}

// below requires f to cost less than a level. If few tuples do, they are listed,
// so that supports are quick to find either way.
func below(p *csp.Problem, f wcsp.Function, level int64) *csp.Constraint {
	if len(f.Scope) == 0 {
		return p.Unary(0, func(int) bool { return f.Cost(nil) < level })
	}
	scope := make([]csp.Var, len(f.Scope))
	for i, x := range f.Scope {
		scope[i] = csp.Var(x)
	}
	if f.Default < level {
		return p.Predicate(scope, func(values []int) bool { return f.Cost(values) < level })
	}
	var allowed [][]int
	for _, t := range f.Tuples {
		if t.Cost < level {
			allowed = append(allowed, t.Values)
		}
	}
	return p.Table(scope, allowed)
}
