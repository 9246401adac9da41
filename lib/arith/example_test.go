package arith_test

import (
	"context"
	"fmt"

	"github.com/cahier-go/cahier/lib/arith"
	"github.com/cahier-go/cahier/lib/textin"
)

func ExampleSimplex() {
	p := arith.MustParse("x + y >= 2, 2x - y >= 0, -x + 2y >= 1")
	r, _ := arith.Simplex(context.Background(), p, arith.Options{})
	fmt.Println(r.Solution, "after", r.Stats.Pivots, "pivots")
	// Output: x = 1, y = 1 after 2 pivots
}

func ExampleExplanation() {
	p := arith.MustParse("x + y > 2, x <= 1, 2y <= 2")
	r, _ := arith.Simplex(context.Background(), p, arith.Options{})
	sum, _ := r.Explanation.Sum(p)
	fmt.Println(r.Status, r.Explanation, p.Describe(sum))
	// Output: unsat [{0 -1} {1 1} {2 1/2}] 0 < 0
}

func ExampleSolve() {
	p := arith.MustParse(`
		int x, y
		3x + 5y = 22
		0 < x < y or 0 < y < x`)
	r, _ := arith.Solve(context.Background(), p, arith.Options{})
	fmt.Println(r.Status, r.Solution)
	// Output: sat x = 4, y = 2
}

func ExampleBranchAndBound() {
	p := arith.MustParse("int x, y; 3x + 2y = 7, x >= 0, y >= 0")
	r, _ := arith.BranchAndBound(context.Background(), p, arith.Options{})
	fmt.Println(r.Solution, p.Verify(r.Solution))
	// Output: x = 1, y = 2 <nil>
}

func ExampleReadSMTLIB() {
	p, _ := arith.ReadSMTLIB(textin.FromString("(declare-const x Int) (assert (< 0 (* 2 x) 2)) (check-sat)"))
	r, _ := arith.Solve(context.Background(), p, arith.Options{})
	fmt.Println(r.Status)
	// Output: unsat
}
