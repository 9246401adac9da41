package colouring

import (
	"fmt"
	"strings"

	"github.com/cahier-go/cahier/lib/graph"
	"github.com/cahier-go/cahier/lib/textin"
)

// Limits on a file.
const (
	maxVertices = 1 << 20
	maxEdges    = 1 << 24
)

// ReadDIMACS reads a graph: "c" comments, a header "p edge n m", and a line
// "e u v" for each edge. The file's vertex 1 is vertex 0. An edge may be listed
// in both directions. Loops, and the weights of "n" lines, are left out. The
// warnings tell of those, and of a count of edges that does not add up.
func ReadDIMACS(text textin.Text) (g *graph.Undirected, warnings []string, err error) {
	var (
		edges          []graph.Edge
		n, m           = -1, 0
		loops, weights int
	)
	for s := text.Scan(); s.NextLine(); {
		if c := s.Peek(); c == 'c' || c == 'C' || c == '%' || c == '#' {
			continue
		}
		switch kind := s.Field(); {
		case strings.EqualFold(kind, "p") && n >= 0:
			return nil, nil, s.Errorf("this is a second header").WithRemedy("put each graph in a file of its own")
		case strings.EqualFold(kind, "p"):
			n, m, err = readHeader(s)
		case n < 0:
			return nil, nil, s.Errorf("expected the header, found %s", textin.Quote(kind)).WithRemedy(headerRemedy)
		case strings.EqualFold(kind, "n"):
			weights++
		case !strings.EqualFold(kind, "e"):
			return nil, nil, s.Errorf("a line cannot start with %s", textin.Quote(kind)).WithRemedy(`write an edge as "e 1 2", and start a comment with "c"`)
		case len(edges) == maxEdges:
			return nil, nil, s.Errorf("there are more than the limit of %d edges", maxEdges)
		default:
			var e graph.Edge
			if e, err = readEdge(s, n); e.U == e.V {
				loops++
			}
			edges = append(edges, e)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	if n < 0 {
		return nil, nil, text.Errorf(0, "there is no header").WithRemedy(headerRemedy)
	}
	g = graph.NewUndirected(n, edges...)
	if m != len(edges) && m != g.NumEdges() && m != 2*g.NumEdges() {
		warnings = append(warnings, fmt.Sprintf("the header announces %d edges, but %d are listed; check that the file is complete", m, len(edges)))
	}
	if loops > 0 {
		warnings = append(warnings, fmt.Sprintf("edges from a vertex to itself are ignored (%d listed)", loops))
	}
	if weights > 0 {
		warnings = append(warnings, `the vertex weights of "n" lines are ignored`)
	}
	return g, warnings, nil
}

const headerRemedy = `begin with "p edge VERTICES EDGES"`

func readHeader(s *textin.Scanner) (n, m int, err error) {
	if kind := strings.ToLower(s.Field()); kind != "edge" && kind != "edges" && kind != "col" {
		return 0, 0, s.Errorf(`expected "edge", found %s`, textin.Quote(kind)).WithRemedy(headerRemedy)
	}
	if n, err = s.Int("the number of vertices", 0, maxVertices); err != nil {
		return 0, 0, err
	}
	if m, err = s.Int("the number of edges", 0, maxEdges); err != nil {
		return 0, 0, err
	}
	return n, m, s.EndLine()
}

func readEdge(s *textin.Scanner, n int) (graph.Edge, error) {
	u, err := s.Int("a vertex", 1, n)
	if err != nil {
		return graph.Edge{}, err
	}
	v, err := s.Int("a vertex", 1, n)
	if err != nil {
		return graph.Edge{}, err
	}
	return graph.Edge{U: u - 1, V: v - 1}, s.EndLine()
}
