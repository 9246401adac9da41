package ch01

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/solver"
)

// A listing is a small binary problem as plain data, with each constraint as a table.
type listing struct {
	Names   []string
	Domains [][]int
	Scopes  [][]csp.Var
	Tables  [][][]int
}

func list(p *csp.Problem, mostVars, mostValues int) (l listing) {
	requireBinary(p)
	if p.Len() > mostVars {
		panic(fmt.Errorf("the problem has %d variables, and may have %d", p.Len(), mostVars))
	}
	for x := range csp.Var(p.Len()) {
		l.Names = append(l.Names, p.Name(x))
		if l.Domains = append(l.Domains, p.Domain(x)); len(l.Domains[x]) < 1 || len(l.Domains[x]) > mostValues {
			panic(fmt.Errorf("%s has %d values, and must have from 1 to %d", p.Name(x), len(l.Domains[x]), mostValues))
		}
	}
	for _, c := range p.Constraints() {
		scope := c.Scope()
		var table [][]int
		for _, a := range l.Domains[scope[0]] {
			for _, b := range l.Domains[scope[len(scope)-1]] {
				if tuple := []int{a, b}[:len(scope)]; c.Allows(tuple...) {
					table = append(table, tuple)
				}
			}
		}
		l.Scopes, l.Tables = append(l.Scopes, scope), append(l.Tables, table)
	}
	return l
}

func (l listing) problem() *csp.Problem {
	p := csp.New()
	for i, values := range l.Domains {
		p.Var(l.Names[i], csp.Values(values...))
	}
	for i, scope := range l.Scopes {
		p.Table(scope, l.Tables[i])
	}
	return p
}

func (l listing) String() string { return l.problem().String() }

// FcGap checks the exercise "fc-gap".
var FcGap = gap("Backtrack", csp.Backtrack, 1, "ForwardCheck", csp.ForwardCheck)

// MacGap checks the exercise "mac-gap".
var MacGap = gap("ForwardCheck", csp.ForwardCheck, 2, "MAC", csp.MAC)

// gap asks for problems on which slow visits 2^(n-less) nodes, and fast 3n.
func gap(slowName string, slow searcher, less int, fastName string, fast searcher) *check.Exercise[func(int) *csp.Problem] {
	test := func(t *check.T, build func(n int) listing, n int) {
		p := build(n).problem()
		t.Draw(p)
		if p.Len() != n {
			t.Expected("%d variables, not %d", n, p.Len())
		}
		for _, c := range p.Constraints() {
			if len(c.Scope()) != 2 {
				t.Expected("only binary constraints, but %v is not", c)
			}
		}
		if r, _ := slow(t.Context(), p, csp.Options{}); r.Stats.Nodes < 1<<(n-less) {
			t.Expected("%s to visit at least %d nodes for n = %d, but it visits %d", slowName, 1<<(n-less), n, r.Stats.Nodes)
		}
		if r, _ := fast(t.Context(), p, csp.Options{}); r.Stats.Nodes > int64(3*n) {
			t.Expected("%s to visit at most %d nodes for n = %d, but it visits %d", fastName, 3*n, n, r.Stats.Nodes)
		}
	}
	return check.Model(
		func(_ context.Context, build func(int) *csp.Problem, n int) listing { return list(build(n), n, 3) },
		check.Cases("up to 8 variables", test, 4, 5, 8),
		check.Random("more variables", test, func(r *rand.Rand, size int) int { return size + r.IntN(2) }, 6, 10).Times(5),
	)
}

// single asks for one small problem.
func single(name string, test func(t *check.T, p *csp.Problem)) *check.Exercise[func() *csp.Problem] {
	return check.Model(
		func(_ context.Context, build func() *csp.Problem, _ struct{}) listing { return list(build(), 5, 5) },
		check.That(name, func(t *check.T, build func(struct{}) listing) {
			p := build(struct{}{}).problem()
			t.Draw(p)
			test(t, p)
		}),
	)
}

// TreeClaim checks the exercise "tree-claim".
var TreeClaim = single("a counterexample", func(t *check.T, p *csp.Problem) {
	if !p.PrimalGraph().IsForest() {
		t.Expected("a constraint graph with no cycle")
	}
	if f, _ := csp.AC3(t.Context(), p, csp.Options{}); f.Stats.Removals > 0 {
		first := f.Domains.Since(0)[0]
		t.Expected("an arc-consistent problem, but %s = %d has no support", p.Name(first.Var), first.Value)
	}
	if verdict, _ := csp.StronglyConsistent(t.Context(), p, max(p.Len(), 1)); verdict.Holds {
		t.Expected("a consistent assignment that is part of no solution, but this problem is globally consistent")
	}
})

// JumpTooFar checks the exercise "jump-too-far".
var JumpTooFar = single("a lost solution", func(t *check.T, p *csp.Problem) {
	for _, c := range p.Constraints() {
		if len(c.Scope()) != 2 {
			t.Expected("only binary constraints, but %v is not", c)
		}
	}
	if r, _ := csp.Backtrack(t.Context(), p, csp.Options{}); r.Status != solver.Sat {
		t.Expected("a problem that has a solution")
	}
	if a := p.Blank(); jump(p, a, 0) >= 0 {
		t.Expected("jump to miss every solution, but it finds %s", p.Describe(a))
	}
})

// jump is the faulty backjumping of the statement.
func jump(p *csp.Problem, a csp.Assignment, x csp.Var) csp.Var {
	if int(x) == p.Len() {
		return x
	}
	latest := csp.Var(-1)
	for _, a[x] = range p.Domain(x) {
		first := x
		for _, c := range p.ConstraintsOn(x) {
			if y := min(c.Scope()[0], c.Scope()[1]); y < first && !c.Allows(a.Of(c.Scope()...)...) {
				first = y
			}
		}
		if first < x {
			latest = max(latest, first)
		} else if back := jump(p, a, x+1); back != x {
			return back
		}
	}
	return latest
}
