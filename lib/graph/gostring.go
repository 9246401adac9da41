package graph

import (
	"fmt"
	"strings"
)

// GoString returns Go code that builds the graph. The verb %#v prints it.
func (g *Undirected) GoString() string {
	var edges []string
	for e := range g.Edges() {
		edges = append(edges, fmt.Sprintf("{%d, %d}", e.U, e.V))
	}
	return fmt.Sprintf("graph.NewUndirected(%d, []graph.Edge{%s}...)", g.Len(), strings.Join(edges, ", "))
}
