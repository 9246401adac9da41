package csp_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/cahier-go/cahier/lib/csp"
)

func Example() {
	p := csp.New()
	x, y := p.Var("x", csp.Range(1, 4)), p.Var("y", csp.Range(1, 4))
	p.Binary(x, y, func(a, b int) bool { return a == 2*b })
	fmt.Println(csp.MAC(context.Background(), p, csp.Options{Find: csp.All}))
	// Output: sat, 2 solutions; the first is x = 2, y = 1 <nil>
}

func ExampleQueens() {
	p := csp.Queens(4)
	r, _ := csp.Backtrack(context.Background(), p, csp.Options{})
	fmt.Println(p.Picture(r.Solution))
	// Output:
	// . Q . .
	// . . . Q
	// Q . . .
	// . . Q .
}

func ExampleAC3() {
	p := csp.New()
	v := p.Vars("v", 3, csp.Range(1, 4))
	p.Less(v[0], v[1])
	p.Less(v[1], v[2])
	f, _ := csp.AC3(context.Background(), p, csp.Options{})
	fmt.Println(f.Domains)
	// Output: v1 ∈ {1, 2}, v2 ∈ {2, 3}, v3 ∈ {3, 4}
}

func ExampleVarOrder() {
	middleFirst := func(s *csp.State, x csp.Var) float64 {
		offset := float64(x) - float64(s.Problem().Len())/2
		return offset * offset
	}
	r, _ := csp.ForwardCheck(context.Background(), csp.Queens(6), csp.Options{VarOrder: middleFirst, Find: csp.Count})
	fmt.Println(r.Count)
	// Output: 4
}

// BenchmarkGrowth reports how much longer each filter takes on a cycle of "<"
// with ten times the values: about 100 for AC-4, and 1000 for AC-1 and AC-3.
func BenchmarkGrowth(b *testing.B) {
	cycle := func(m int) *csp.Problem {
		p := csp.New()
		v := p.Vars("x", 3, csp.Range(1, m))
		for i := range v {
			p.Less(v[i], v[(i+1)%3])
		}
		return p
	}
	for _, name := range []string{"AC1", "AC3", "AC4"} {
		b.Run(name, func(b *testing.B) {
			var elapsed [2]time.Duration
			var checks [2]int64
			for b.Loop() {
				for i, m := range []int{100, 1000} {
					p, start := cycle(m), time.Now()
					checks[i] = must(filters[name](b.Context(), p, csp.Options{})).Stats.Checks
					elapsed[i] += time.Since(start)
				}
			}
			b.ReportMetric(float64(elapsed[1])/float64(elapsed[0]), "time-growth")
			b.ReportMetric(float64(checks[1])/float64(checks[0]), "check-growth")
		})
	}
}

func ExampleBacktrack() {
	p := csp.Queens(6)
	result, _ := csp.Backtrack(context.Background(), p, csp.Options{Find: csp.Count})
	fmt.Println(result.Count, result.Solution, p.Verify(result.Solution))
	// Output: 4 [2 4 6 1 3 5] <nil>
}

func ExampleDomains() {
	p := csp.New()
	x, y := p.Var("x", csp.Range(1, 3)), p.Var("y", csp.Range(1, 3))
	less := p.Less(x, y)
	domains := csp.NewDomains(p)
	mark := domains.Mark()
	domains.Fix(x, 2)
	domains.Revise(less, y)
	fmt.Println(domains)
	domains.Undo(mark)
	fmt.Println(domains)
	// Output:
	// x ∈ {2}, y ∈ {3}
	// x ∈ {1, 2, 3}, y ∈ {1, 2, 3}
}
