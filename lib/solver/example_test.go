package solver_test

import (
	"context"
	"fmt"

	"github.com/cahier-go/cahier/lib/solver"
)

// A solver of your own can keep the same rules as those of the course. This one
// looks for a divisor, stops when its context ends, and records its first steps.
func Example() {
	const n = 91
	watch := solver.NewWatch(context.Background(), nil)
	trace := solver.NewTrace[int](3)
	status := solver.Unknown
	for d := 2; status == solver.Unknown && !watch.Stopped(); d++ {
		trace.Record(func() int { return d })
		if d*d > n {
			status = solver.Unsat
		} else if n%d == 0 {
			status = solver.Sat
		}
	}
	fmt.Println(status, trace.Steps, "and", trace.Dropped, "more")
	// Output: sat [2 3 4] and 3 more
}

func ExampleCount_Unit() {
	for _, c := range []solver.Count{{Name: "tries", Value: 2}, {Name: "tries", Value: 1}, {Name: "branches", Value: 1}, {Name: "conflict sets", Value: 1}} {
		fmt.Println(c.Value, c.Unit())
	}
	// Output:
	// 2 tries
	// 1 try
	// 1 branch
	// 1 conflict set
}

func ExampleStatus_Solved() {
	for _, status := range []solver.Status{solver.Sat, solver.Feasible, solver.Infeasible, solver.Unknown} {
		fmt.Println(status, status.Solved())
	}
	// Output:
	// sat true
	// feasible true
	// infeasible false
	// unknown false
}
