package graph_test

import (
	"fmt"

	"github.com/cahier-go/cahier/lib/graph"
)

func ExampleUndirected_GoString() {
	fmt.Printf("%#v\n", graph.NewUndirected(3, graph.Edge{U: 0, V: 2}))
	// Output: graph.NewUndirected(3, []graph.Edge{{0, 2}}...)
}
