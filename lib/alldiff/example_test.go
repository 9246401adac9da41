package alldiff_test

import (
	"context"
	"fmt"

	"github.com/cahier-go/cahier/lib/alldiff"
	"github.com/cahier-go/cahier/lib/model"
)

func ExampleFilter() {
	domains := []model.Domain{model.Values(1, 3), model.Values(1, 3), model.Range(1, 3)}
	for _, algorithm := range []alldiff.Algorithm{alldiff.LopezOrtiz, alldiff.Regin} {
		r, _ := alldiff.Filter(context.Background(), domains, alldiff.Options{Algorithm: algorithm})
		fmt.Println(algorithm.Consistency(), r.Domains)
	}
	// Output:
	// bounds [{1, 3} {1, 3} {1..3}]
	// domain [{1, 3} {1, 3} {2}]
}

// Thirty pigeons do not fit in twenty-nine holes, and it takes no search to see it.
func ExampleConstraint() {
	m := model.New()
	m.Post(alldiff.Constraint(alldiff.LopezOrtiz, m.Ints("hole", 30, 1, 29)...))
	r, _ := model.Solve(context.Background(), m, model.Options{})
	fmt.Println(r.Status, r.Stats.Nodes)
	// Output: unsat 1
}

func ExampleHallIntervals() {
	fmt.Println(alldiff.HallIntervals([]model.Domain{model.Range(2, 3), model.Range(2, 3), model.Range(1, 4)}))
	// Output: [[2, 3]]
}
