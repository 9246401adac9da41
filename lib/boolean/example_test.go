package boolean_test

import (
	"context"
	"fmt"

	"github.com/cahier-go/cahier/lib/boolean"
)

func ExampleParse() {
	f, _ := boolean.Parse("rain & outside -> umbrella; rain")
	fmt.Println(f)
	fmt.Println(f.Clauses)
	// Output:
	// (¬rain ∨ ¬outside ∨ umbrella) ∧ rain
	// [[-1 -2 3] [1]]
}

func ExampleTwoSAT() {
	f := boolean.MustParse("(a | b) & (a | !b) & (!a | b) & (!a | !b)")
	r, _ := boolean.TwoSAT(context.Background(), f, boolean.Options{})
	fmt.Println(r.Status, r.Cycle, f.VerifyCycle(r.Cycle))
	// Output: unsat [1 2 -1 2 1] <nil>
}

func ExampleHorn() {
	f := boolean.MustParse("a; a -> b; b & c -> d")
	r, _ := boolean.Horn(context.Background(), f, boolean.Options{})
	fmt.Println(r.Status, r.Model)
	// Output: sat 1100
}

func ExampleGaussJordan() {
	f := boolean.MustParseXOR("(a ^ b) & (b ^ c) & (a ^ c)")
	r, _ := boolean.GaussJordan(context.Background(), f, boolean.Options{})
	fmt.Println(r.Status, r.Contradiction)
	// Output: unsat [0 1 2]
}

func ExampleClassify() {
	classes, _ := boolean.Classify(boolean.MustParse("(a | b | c) & (!a | b)"))
	fmt.Printf("%+v\n", classes)
	// Output: {TwoSAT:false ThreeSAT:true Horn:false RenamableHorn:true XOR:false}
}

func ExampleFormula_Models() {
	for model := range boolean.MustParse("(a | b) & (!a | !b)").Models(context.Background()) {
		fmt.Println(model)
	}
	// Unordered output:
	// 01
	// 10
}

func ExampleParseDIMACS() {
	f, _ := boolean.ParseDIMACS("p cnf 3 2\n1 -2 0\n2 3 0")
	fmt.Println(f.Vars, f.Clauses)
	// Output: 3 [[1 -2] [2 3]]
}
