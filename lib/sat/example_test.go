package sat_test

import (
	"context"
	"fmt"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/sat"
)

func ExampleSimplify() {
	f := boolean.MustParse("a & (!a | b | c) & (!b | !c)")
	s, _ := sat.Simplify(context.Background(), f, sat.Options{})
	for _, rewrite := range s.Rewrites {
		fmt.Println(rewrite.Rule)
	}
	fmt.Println(s.Formula, s.Extend(boolean.NewAssignment(f.Vars)))
	// Output:
	// unit clause
	// resolution
	// tidy
	// true 110
}

func ExampleDavisPutnam() {
	r, _ := sat.DavisPutnam(context.Background(), boolean.Pigeonhole(4, 3), sat.Options{})
	fmt.Println(r.Status)
	// Output: unsat
}

func ExampleLearn() {
	f := boolean.MustParse("(a | b) & (a | !b) & (!a | b) & (!a | !b)")
	r, _ := sat.Learn(context.Background(), f, sat.Options{})
	fmt.Print(r.Status, "\n", r.Proof)
	// Output:
	// unsat
	// -1 0
	// 0
}

func ExampleRoot() {
	root, _ := sat.Root(0, 1, 1) // f(n) = f(n-2) + f(n-3)
	fmt.Printf("%.4f\n", root)
	// Output: 1.3247
}
