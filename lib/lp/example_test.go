package lp_test

import (
	"context"
	"fmt"
	"os"

	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/textin"
)

func ExampleSimplex() {
	e, _ := lp.Simplex(context.Background(), lp.Laptops(), lp.Options{})
	fmt.Println(e.Status, e.Objective, e.Values, e.Duals, e.Verify())
	// Output: optimal 11200/3 [140/3 0/1] [0/1 0/1 40/3] <nil>
}

func ExampleSolve() {
	m := lp.New()
	tent, stove, rope := m.BinaryVar("tent"), m.BinaryVar("stove"), m.BinaryVar("rope")
	m.Maximise(lp.Expr{tent: 10, stove: 7, rope: 6})
	m.Add("weight", lp.Expr{tent: 5, stove: 4, rope: 3}, lp.AtMost, 7)
	r, _ := lp.Solve(context.Background(), m, lp.Options{})
	fmt.Println(r.Status, r.Objective, r.Values)
	// Output: optimal 13 [0 1 1]
}

func ExampleDual() {
	d, _ := lp.Dual(lp.Laptops())
	fmt.Println(d)
	// Output:
	// minimise 300 assembly + 100 testing + 280 storage
	// x1: 4 assembly + 2 testing + 6 storage ≥ 80
	// x2: 6 assembly + 2 testing + 4 storage ≥ 40
	// assembly ≥ 0, testing ≥ 0, storage ≥ 0
}

func ExampleWriteLP() {
	_ = lp.WriteLP(os.Stdout, lp.Laptops())
	// Output:
	// Maximize
	//  obj: + 80 x1 + 40 x2
	// Subject To
	//  assembly: + 4 x1 + 6 x2 <= 300
	//  testing: + 2 x1 + 2 x2 <= 100
	//  storage: + 6 x1 + 4 x2 <= 280
	// End
}

func ExampleBranchAndBound() {
	m := lp.New()
	x, y := m.IntVar("x", 0, 10), m.IntVar("y", 0, 10)
	m.Maximise(lp.Expr{x: 5, y: 4})
	m.Add("wood", lp.Expr{x: 6, y: 4}, lp.AtMost, 24)
	m.Add("time", lp.Expr{x: 1, y: 2}, lp.AtMost, 6)
	r, _ := lp.BranchAndBound(context.Background(), m, lp.Options{})
	fmt.Println("relaxed:", r.Root.Relaxation.Objective.RatString(), r.Root.Outcome)
	fmt.Println(r.Status, r.Objective.RatString(), r.Verify())
	// Output:
	// relaxed: 21 branched
	// optimal 20 <nil>
}

func ExampleInteriorPoint() {
	r, _ := lp.InteriorPoint(context.Background(), lp.Laptops(), lp.Options{})
	fmt.Printf("%v %.2f\n", r.Status, r.Objective)
	// Output: optimal 3733.33
}

func ExampleReadLP() {
	m, _ := lp.ReadLP(textin.FromString("Minimize\n cost: 2 x + 3 y\nSubject To\n demand: x + y >= 4\nBounds\n x <= 3\nEnd"))
	r, _ := lp.Solve(context.Background(), m, lp.Options{})
	fmt.Println(r.Objective, r.Value("x"), r.Value("y"))
	// Output: 9 3 1
}

func ExampleResult_Ranges() {
	r, _ := lp.Solve(context.Background(), lp.Laptops(), lp.Options{})
	costs, _, _ := r.Ranges(context.Background())
	fmt.Printf("the plan holds while x1 earns at least %.0f\n", costs[0].Min)
	// Output: the plan holds while x1 earns at least 60
}
