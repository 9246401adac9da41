package cdcl_test

import (
	"context"
	"fmt"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/sat/cdcl"
	"github.com/cahier-go/cahier/lib/sat/drup"
)

func ExampleSolve() {
	ctx, f := context.Background(), boolean.Pigeonhole(6, 5)
	r, _ := cdcl.Solve(ctx, f, cdcl.Options{Proof: true})
	fmt.Println(r.Status, drup.Verify(ctx, f, r.Proof))
	// Output: unsat <nil>
}

func ExampleSolver_Solve() {
	f := boolean.MustParse("a -> b; b -> !c; d | !d")
	s, _ := cdcl.New(f, cdcl.Options{})
	r, _ := s.Solve(context.Background(), f.Lit("d"), f.Lit("a"), f.Lit("c"))
	fmt.Println(r.Status, r.Core)
	r, _ = s.Solve(context.Background(), f.Lit("a"))
	fmt.Println(r.Status)
	// Output:
	// unsat [1 3]
	// sat
}
