package local_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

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

// A nearRoot asks which number from 0 to 99 has the square nearest to it.
type nearRoot float64

func (nearRoot) Random(rng *rand.Rand) int { return rng.IntN(100) }
func (n nearRoot) Cost(x int) float64      { return math.Abs(float64(x*x) - float64(n)) }
func (nearRoot) Degree(int) int            { return 2 }
func (nearRoot) Neighbour(x, i int) int    { return min(max(x+2*i-1, 0), 99) }

func ExampleProblem() {
	result, _ := local.Descend(context.Background(), nearRoot(2000), local.Options{})
	fmt.Println(result.Best, result.Cost)
	// Output: 45 25
}

func ExampleDescendFrom() {
	valleys := local.Grid{{3, 2, 5, 1}}
	result, _ := local.DescendFrom(context.Background(), valleys, local.Cell{}, local.Options{})
	fmt.Println(result.Best, result.Cost, local.IsLocalMinimum(valleys, result.Best))
	// Output: {0 1} 2 true
}
