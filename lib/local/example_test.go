package local_test

import (
	"context"
	"fmt"

	"github.com/cahier-go/cahier/lib/local"
)

func ExampleAnneal() {
	result, _ := local.Anneal(context.Background(), local.RowQueens(8), local.Options{Seed: 1})
	fmt.Println(result.Status, result.Cost)
	// Output: optimal 0
}

func ExampleCutGrid() {
	grid := local.Grid{{12, 10, 2}, {7, 4, 6}, {8, 5, 9}, {1, 3, 11}}
	result, _ := local.CutGrid(context.Background(), grid, local.Options{})
	fmt.Println(result.Best, local.IsLocalMinimum(grid, result.Best))
	// Output: {3 0} true
}

func ExampleMinConflicts() {
	result, _ := local.MinConflicts(context.Background(), 1000, local.QueensOptions{})
	fmt.Println(result.Status, len(result.Queens))
	// Output: sat 1000
}
