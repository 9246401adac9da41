package maxcsp_test

import (
	"context"
	"fmt"

	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/maxcsp"
)

func morning() *csp.Problem {
	p := csp.New()
	wash, dress, eat := p.Var("wash", csp.Range(7, 9)), p.Var("dress", csp.Range(7, 9)), p.Var("eat", csp.Range(7, 9))
	p.Less(wash, dress)
	p.Fix(wash, 7)
	p.Less(dress, eat)
	p.Less(eat, dress)
	return p
}

func ExampleExplain() {
	why, _ := maxcsp.Explain(context.Background(), morning())
	fmt.Println(why)
	// Output: no solution, because these cannot all hold: dress < eat; eat < dress
}

func ExampleBranchAndBound() {
	p := maxcsp.Soften(morning(), maxcsp.Hard, 1, 5, 2)
	result, _ := maxcsp.BranchAndBound(context.Background(), p, maxcsp.Options{Family: maxcsp.SharedTwice})
	fmt.Println(result.Status, result.Cost, p.CSP.Describe(result.Solution))
	// Output: optimal 2 wash = 7, dress = 8, eat = 9
}

func ExampleEDAC() {
	result, _ := maxcsp.EDAC(context.Background(), maxcsp.Soften(morning()), maxcsp.Options{})
	fmt.Println(result.Status, result.Cost, result.Verify())
	// Output: optimal 1 <nil>
}

func ExampleMinimalConflict() {
	conflict, _ := maxcsp.MinimalConflict(context.Background(), morning(), maxcsp.Options{})
	for _, i := range conflict.Set {
		fmt.Println(conflict.Problem.Constraints()[i])
	}
	// Unordered output:
	// dress < eat
	// eat < dress
}
