package threesat_test

import (
	"context"
	"fmt"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/puzzle"
	"github.com/cahier-go/cahier/lib/threesat"
)

func ExampleBall() {
	f, zeros := threesat.Needle(4), boolean.NewAssignment(4)
	for _, radius := range []int{3, 4} {
		r, _ := threesat.Ball(context.Background(), f, zeros, radius, threesat.Options{})
		fmt.Println(radius, r.Status)
	}
	// Output:
	// 3 unknown
	// 4 sat
}

func ExampleGreedyCode() {
	code, _ := threesat.GreedyCode(3, 1)
	fmt.Printf("%03b %v\n", code.Words, code.Verify())
	// Output: [000 111] <nil>
}

func ExampleSchoening() {
	r, _ := threesat.Schoening(context.Background(), threesat.Needle(10), threesat.Options{Seed: 1})
	fmt.Println(r.Status, r.Model)
	// Output: sat 1111111111
}

func ExampleWalkSAT() {
	f, _ := boolean.Planted(200, 800, 3, 1)
	r, _ := threesat.WalkSAT(context.Background(), f, threesat.Options{Seed: 1})
	fmt.Println(r.Status, f.Verify(r.Model))
	// Output: sat <nil>
}

func ExampleColouring() {
	g := puzzle.Australia().Graph()
	r, _ := threesat.MonienSpeckenmeyer(context.Background(), threesat.Colouring(g), threesat.Options{})
	fmt.Println(r.Status, puzzle.Colouring{Graph: g, Colours: threesat.Colours(r.Model)}.Verify())
	// Output: sat <nil>
}
