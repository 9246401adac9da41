package maxcsp

import (
	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/solver"
)

// Precedences returns tasks that start from 1 to horizon, and constraints "this
// one starts before that one" between random different pairs, as many as asked
// for or as there are pairs. Each cycle among them is a conflict.
func Precedences(tasks, horizon, constraints int, seed uint64) *csp.Problem {
	p, rng := csp.New(), solver.Rand(seed)
	starts, used := p.Vars("t", tasks, csp.Range(1, horizon)), map[[2]int]bool{}
	for n := len(starts); len(used) < min(constraints, n*(n-1)/2); {
		i, j := rng.IntN(n), rng.IntN(n)
		if pair := [2]int{min(i, j), max(i, j)}; i != j && !used[pair] {
			used[pair] = true
			p.Less(starts[i], starts[j])
		}
	}
	return p
}
