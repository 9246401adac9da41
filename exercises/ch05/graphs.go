package ch05

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/lp/mathprog"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

var textNetwork = lp.Network{Vertices: 5, Source: 1, Sink: 5, Arcs: []lp.Arc{
	{From: 1, To: 2, Weight: 14}, {From: 1, To: 4, Weight: 23}, {From: 2, To: 3, Weight: 10},
	{From: 2, To: 4, Weight: 9}, {From: 3, To: 5, Weight: 12}, {From: 4, To: 5, Weight: 7},
}}

// randomNetwork has a path from the source to every vertex.
func randomNetwork(r *rand.Rand, size int) lp.Network {
	order := r.Perm(size)
	g := lp.Network{Vertices: size, Source: order[0] + 1, Sink: order[size-1] + 1}
	for v := range size {
		parent := r.IntN(max(v, 1))
		for u := range size {
			if u != v && (u == parent || r.IntN(3) == 0) {
				g.Arcs = append(g.Arcs, lp.Arc{From: order[u] + 1, To: order[v] + 1, Weight: float64(1 + r.IntN(9))})
			}
		}
	}
	return g
}

// tiltedNetwork has negative arcs. Heights cancel round a cycle, so none is negative.
func tiltedNetwork(r *rand.Rand, size int) lp.Network {
	g, height := randomNetwork(r, size), numbers(r, size+1, 0, 15)
	for k, a := range g.Arcs {
		g.Arcs[k].Weight += height[a.To] - height[a.From]
	}
	return g
}

// shortest is Bellman and Ford's algorithm. The result is indexed by vertex.
func shortest(g lp.Network, length func(k int) float64) []float64 {
	d := slices.Repeat([]float64{math.Inf(1)}, g.Vertices+1)
	d[g.Source] = 0
	for range g.Vertices {
		for k, a := range g.Arcs {
			d[a.To] = min(d[a.To], d[a.From]+length(k))
		}
	}
	return d
}

// surplus returns, by vertex, what enters it less what leaves it.
func surplus(t *check.T, g lp.Network, flow []float64) []float64 {
	net := make([]float64, g.Vertices+1)
	for k, a := range g.Arcs {
		if flow[k] < -1e-6 {
			t.Expected("no negative flow, but the arc from %d to %d carries %.6g", a.From, a.To, flow[k])
		}
		net[a.To] += flow[k]
		net[a.From] -= flow[k]
	}
	return net
}

func linearOptimum(t *check.T, what string, m *lp.Model, sense lp.Sense, variables int) lp.Result {
	r := optimum(t, what, m, sense, variables)
	if !m.Continuous() {
		t.Expected("%s to be a linear program, without integer variables", what)
	}
	return r
}

type twoModels = func(lp.Network) (primal, dual *lp.Model)

// Distances checks the exercise "distances".
var Distances = check.New(
	check.Cases("the network of the text", testDistances, textNetwork),
	check.Random("positive lengths", testDistances, randomNetwork, 2, 7),
	check.Random("negative lengths", testDistances, tiltedNetwork, 2, 7),
)

func testDistances(t *check.T, distances twoModels, g lp.Network) {
	flows, potentials := distances(g)
	primal := linearOptimum(t, "flows", flows, lp.Minimise, len(g.Arcs))
	t.Hint("A distance may be negative, and `Var` is not: see `FreeVar`. The source's potential must be fixed at 0.")
	dual := linearOptimum(t, "potentials", potentials, lp.Maximise, g.Vertices)
	t.Draw(g)
	t.Hint("Every vertex but the source keeps one unit. Potentials are free variables, the source's is 0, and along an arc they rise by at most its length.")
	want, net, total := shortest(g, func(k int) float64 { return g.Arcs[k].Weight }), surplus(t, g, primal.Values), 0.0
	for v := 1; v <= g.Vertices; v++ {
		if v != g.Source && !near(net[v], 1) {
			t.Expected("vertex %d to keep one unit of flow, but it keeps %.6g", v, net[v])
		}
		if total += want[v]; !near(dual.Values[v-1], want[v]) {
			t.Expected("the potential of vertex %d to be its distance, %g, but it is %.6g", v, want[v], dual.Values[v-1])
		}
	}
	if !near(primal.Objective, total) || !near(dual.Objective, total) {
		t.Expected("both optima to be the sum of the distances, %g, but they are %.6g and %.6g", total, primal.Objective, dual.Objective)
	}
}

// FlowAndCut checks the exercise "flow-and-cut".
var FlowAndCut = check.New(
	check.Cases("the network of the text", testFlowAndCut, textNetwork),
	check.Random("random networks", testFlowAndCut, randomNetwork, 2, 8).Worth(2),
)

// testFlowAndCut needs no solver of its own: a flow and a cut of one value prove
// each other best.
func testFlowAndCut(t *check.T, flowAndCut twoModels, g lp.Network) {
	flow, cut := flowAndCut(g)
	primal := linearOptimum(t, "flow", flow, lp.Maximise, len(g.Arcs))
	dual := linearOptimum(t, "cut", cut, lp.Minimise, len(g.Arcs))
	t.Draw(lp.Flow{Network: g, Amounts: primal.Values, Cut: dual.Values})
	net, paid := surplus(t, g, primal.Values), 0.0
	for k, a := range g.Arcs {
		if primal.Values[k] > a.Weight+1e-6 || dual.Values[k] < -1e-6 {
			t.Expected("a flow of at most %g and a price of at least 0 from %d to %d, but they are %.6g and %.6g", a.Weight, a.From, a.To, primal.Values[k], dual.Values[k])
		}
		paid += a.Weight * dual.Values[k]
	}
	for v := 1; v <= g.Vertices; v++ {
		if v != g.Source && v != g.Sink && !near(net[v], 0) {
			t.Expected("as much to leave vertex %d as enters it, but it keeps %.6g", v, net[v])
		}
	}
	if !near(primal.Objective, net[g.Sink]) {
		t.Expected("the objective to be what the sink keeps, %.6g, but it is %.6g", net[g.Sink], primal.Objective)
	}
	t.Hint("In the dual, give each vertex a potential, 0 at the source and 1 at the sink. An arc pays at least the rise of the potential along it.")
	if toll := shortest(g, func(k int) float64 { return dual.Values[k] })[g.Sink]; toll < 1-1e-6 {
		t.Expected("every path to the sink to pay at least 1, but one pays %.6g", toll)
	}
	if !near(dual.Objective, paid) || !near(paid, primal.Objective) {
		t.Expected("the flow and the cut to have one value, but the flow is %.6g, the prices come to %.6g and the dual's objective is %.6g", primal.Objective, paid, dual.Objective)
	}
}

// A site has the vertices 1 to len(Costs).
type site struct {
	Costs []float64
	Edges [][2]int
}

// String is the site's data section.
func (s site) String() string {
	text := "param : V : cost :="
	for v, cost := range s.Costs {
		text += fmt.Sprintf("  %d %g", v+1, cost)
	}
	text += ";\nset E :="
	for _, e := range s.Edges {
		text += fmt.Sprintf(" (%d,%d)", e[0], e[1])
	}
	return text + ";"
}

// survey returns the cost of a set of guards, and a vertex that they leave
// unwatched, or 0.
func (s site) survey(guarded func(v int) bool) (cost float64, unwatched int) {
	for v := 1; v <= len(s.Costs); v++ {
		if guarded(v) {
			cost += s.Costs[v-1]
		} else if !slices.ContainsFunc(s.Edges, func(e [2]int) bool { return e[0] == v && guarded(e[1]) || e[1] == v && guarded(e[0]) }) {
			unwatched = v
		}
	}
	return cost, unwatched
}

type posting struct {
	Fault     string // why the model could not be read
	Status    solver.Status
	Objective float64
	X         []float64
}

func post(ctx context.Context, guards func() string, s site) posting {
	program, err := mathprog.Read(ctx, textin.Text{Name: "model", Body: guards()}, textin.Text{Name: "data", Body: s.String()})
	if err != nil {
		return posting{Fault: err.Error()}
	}
	r, _ := solve(ctx, program.Model)
	p := posting{Status: r.Status, Objective: r.Objective}
	for v := range s.Costs {
		name, x := fmt.Sprintf("x[%d]", v+1), math.NaN() // the model may lack the variable
		if _, declared := program.Model.Lookup(name); declared && r.Values != nil {
			x = r.Value(name)
		}
		p.X = append(p.X, x)
	}
	return p
}

// Guards checks the exercise "guards".
var Guards = check.Model(post,
	check.Cases("a path and a square", testGuards,
		site{[]float64{2, 3, 2}, [][2]int{{1, 2}, {2, 3}}}, site{[]float64{1, 1, 1, 1}, [][2]int{{1, 2}, {2, 3}, {3, 4}, {1, 4}}}),
	check.Random("random graphs", testGuards, func(r *rand.Rand, size int) site {
		s := site{Costs: numbers(r, size, 2, 6)}
		for v := range size {
			for u := range v {
				if r.IntN(3) == 0 {
					s.Edges = append(s.Edges, [2]int{u + 1, v + 1})
				}
			}
		}
		return s
	}, 2, 9).Worth(2),
)

func testGuards(t *check.T, solved func(site) posting, s site) {
	got := solved(s)
	if got.Fault != "" {
		t.Hint("Declare `V`, `E` and `cost` without values, write `*` in every product, and end each statement with `;`.")
		t.Expected("a MathProg model that fits these data, but %s", got.Fault)
	}
	if got.Status != solver.Optimal || len(got.X) != len(s.Costs) {
		t.Expected("the model to have an optimum, but it is %v", got.Status)
	}
	for v, x := range got.X {
		if math.IsNaN(x) {
			t.Expected("the model to use a variable x[%d]", v+1)
		}
		if !near(x, 0) && !near(x, 1) {
			t.Expected("x[%d] to be 0 or 1, but it is %.6g", v+1, x)
		}
	}
	t.Hint("A vertex is watched by its own guard, and by those at the other end of its edges, whichever way round `E` lists them.")
	cost, unwatched := s.survey(func(v int) bool { return got.X[v-1] > 0.5 })
	if unwatched > 0 {
		t.Expected("every vertex to be watched, but %d is not", unwatched)
	}
	least := math.Inf(1)
	for set := range 1 << len(s.Costs) {
		if cost, unwatched := s.survey(func(v int) bool { return set>>(v-1)&1 == 1 }); unwatched == 0 {
			least = min(least, cost)
		}
	}
	if cost != least || !near(got.Objective, least) {
		t.Expected("a least cost of %g, but these guards cost %g and the objective is %.6g", least, cost, got.Objective)
	}
}
