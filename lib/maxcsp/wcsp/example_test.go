package wcsp_test

import (
	"context"
	"fmt"

	"github.com/cahier-go/cahier/lib/maxcsp/wcsp"
	"github.com/cahier-go/cahier/lib/textin"
)

func ExampleSolve() {
	// One of two variables must be true. The first costs 5, the second 3.
	network, _ := wcsp.ReadWCNF(textin.FromString("h 1 2 0\n5 -1 0\n3 -2 0"))
	result, _ := wcsp.Solve(context.Background(), network, wcsp.Options{})
	fmt.Println(result.Status, result.Cost, result.Solution)
	// Output: optimal 3 [0 1]
}
