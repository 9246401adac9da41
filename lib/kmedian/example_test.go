package kmedian_test

import (
	"context"
	"fmt"

	"github.com/cahier-go/cahier/lib/kmedian"
)

func ExampleSwapSearch() {
	houses := kmedian.Line(0, 1, 2, 10, 11, 15)
	result, _ := kmedian.SwapSearch(context.Background(), houses, 2, kmedian.Options{})
	fmt.Println(result.Stations, result.Cost)
	// Output: [1 4] 7
}

func ExampleAnalyse() {
	m, s, o, _ := kmedian.Tight(10)
	proof, _ := kmedian.Analyse(m, s, o)
	fmt.Println(proof.Holds(), proof.Claims[len(proof.Claims)-1])
	// Output: true {cost(S) ≤ 5·cost(O) 512 760}
}

func ExampleSolve() {
	towns := kmedian.Towns(200, 5, 1)
	result, _ := kmedian.Solve(context.Background(), towns, 5, kmedian.Options{})
	fmt.Println(result.Status, result.Verify())
	// Output: optimal <nil>
}
