package lp

import "fmt"

// An Arc leads from one vertex to another. Its weight is a length or a capacity.
type Arc struct {
	From, To int
	Weight   float64
}

// A Network is a directed graph on the vertices 1 to Vertices, as in MathProg.
type Network struct {
	Vertices     int
	Arcs         []Arc
	Source, Sink int
}

func (g Network) validate() error {
	const maxVertices = 10_000_000
	outside := func(v int) bool { return v < 1 || v > g.Vertices }
	if g.Vertices > maxVertices {
		return fmt.Errorf("a network may have %d vertices, not %d", maxVertices, g.Vertices)
	}
	if outside(g.Source) || outside(g.Sink) || g.Source == g.Sink {
		return fmt.Errorf("the source %d and the sink %d must be different vertices from 1 to %d", g.Source, g.Sink, g.Vertices)
	}
	for _, a := range g.Arcs {
		if outside(a.From) || outside(a.To) {
			return fmt.Errorf("the arc from %d to %d leaves the vertices 1 to %d", a.From, a.To, g.Vertices)
		}
	}
	return nil
}

// flows adds a variable for each arc, and returns for each vertex what enters
// it less what leaves it.
func (g Network) flows(m *Model) (surplus []Expr) {
	for range g.Vertices + 1 {
		surplus = append(surplus, Expr{})
	}
	for _, a := range g.Arcs {
		f := m.Var(fmt.Sprintf("f[%d,%d]", a.From, a.To))
		surplus[a.To][f]++
		surplus[a.From][f]--
	}
	return surplus
}

// ShortestPath returns the program that sends one unit from the source to the
// sink as cheaply as possible. Variable k is the flow on arc k. In the dual,
// d[v] is a potential, and on the path it is the distance from the source.
// A cycle of negative length makes the program unbounded.
func ShortestPath(g Network) (*Model, error) {
	if err := g.validate(); err != nil {
		return nil, err
	}
	m := &Model{Name: "shortest path", Sense: Minimise}
	surplus := g.flows(m)
	for k, a := range g.Arcs {
		m.Variables[k].Cost = a.Weight
	}
	for v := 1; v <= g.Vertices; v++ {
		if name := fmt.Sprintf("d[%d]", v); v == g.Sink {
			m.Add(name, surplus[v], Equal, 1)
		} else if v != g.Source {
			m.Add(name, surplus[v], Equal, 0)
		}
	}
	return m, nil
}

// MaxFlow returns the program that sends as much as possible from the source to
// the sink. Variable k is the flow on arc k, and constraint k its capacity. In
// the dual, cut[u,v] is 1 on the arcs of a minimum cut.
func MaxFlow(g Network) (*Model, error) {
	if err := g.validate(); err != nil {
		return nil, err
	}
	m := &Model{Name: "maximum flow"}
	surplus := g.flows(m)
	m.Maximise(surplus[g.Sink])
	for k, a := range g.Arcs {
		m.Add(fmt.Sprintf("cut[%d,%d]", a.From, a.To), Expr{Var(k): 1}, AtMost, a.Weight)
	}
	for v := 1; v <= g.Vertices; v++ {
		if v != g.Source && v != g.Sink {
			m.Add(fmt.Sprintf("side[%d]", v), surplus[v], Equal, 0)
		}
	}
	return m, nil
}
