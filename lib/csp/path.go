package csp

import (
	"context"
	"fmt"

	"github.com/cahier-go/cahier/lib/solver"
)

// A Tightening is what path consistency made of a problem.
type Tightening struct {
	// Problem has the same solutions as the original. It has one table for each
	// pair of variables that is now constrained, and smaller domains.
	Problem  *Problem
	Status   solver.Status // as for a [Filtering]
	Complete bool
	Stats    Stats // Removals counts pairs of values
	Trace    *solver.Trace[PairRemoval]
}

// A PairRemoval says that X = A and Y = B cannot go together, because no value
// of Via suits both. If X and Y are one variable, it loses the value.
type PairRemoval struct {
	X, Y, Via Var
	A, B      int
}

// maxPathValues bounds the sum of the domains' sizes; its square is the memory.
const maxPathValues = 1 << 12

// PathConsistency makes a problem with unary and binary constraints node-, arc-
// and path-consistent. It keeps a relation for every pair of variables, which
// takes O(n²·m²) memory, and costs O(n³·m³) checks a round.
func PathConsistency(ctx context.Context, p *Problem, opts Options) (Tightening, error) {
	if err := p.Err(); err != nil {
		return Tightening{}, err
	}
	r, err := newRelations(newNetwork(ctx, NewDomains(p)))
	if err != nil {
		return Tightening{}, err
	}
	r.trace = solver.NewTrace[PairRemoval](opts.Trace)
	r.pathConsistency()
	t := Tightening{Problem: p, Complete: !r.stopped, Stats: r.stats, Trace: r.trace}
	if t.Complete {
		t.Problem = r.tightened()
		t.Status = newNetwork(ctx, NewDomains(t.Problem)).status()
	}
	return t, nil
}

// relations numbers all the values of all the variables, and says which pairs
// are allowed. A value is paired with itself for as long as it is in its domain.
type relations struct {
	*network
	values  []Removal // by number: the variable and the value
	first   []int     // x's values are numbered from first[x] up to first[x+1]
	allowed [][]bool
	trace   *solver.Trace[PairRemoval]
}

func newRelations(n *network) (*relations, error) {
	r := &relations{network: n, first: []int{0}}
	for x := range Var(n.domains.Len()) {
		if len(r.values)+n.domains.Size(x) > maxPathValues {
			return nil, fmt.Errorf("path consistency takes at most %d values in all; use arc consistency", maxPathValues)
		}
		for v := range n.domains.Values(x) {
			r.values = append(r.values, Removal{x, v})
		}
		r.first = append(r.first, len(r.values))
	}
	for a := range r.values {
		row := make([]bool, len(r.values))
		for b := range row {
			row[b] = a == b || r.values[a].Var != r.values[b].Var
		}
		r.allowed = append(r.allowed, row)
	}
	for _, c := range n.problem.constraints {
		if len(c.scope) > 2 {
			return nil, fmt.Errorf("%v has %d variables, and path consistency takes at most two; use the Dual", c, len(c.scope))
		}
		x, y := c.scope[0], c.scope[len(c.scope)-1]
		for a := r.first[x]; a < r.first[x+1] && !n.interrupted(); a++ {
			for b := r.first[y]; b < r.first[y+1]; b++ {
				if r.allowed[a][b] && !n.check(c, []int{r.values[a].Value, r.values[b].Value}[:len(c.scope)]) {
					r.allowed[a][b], r.allowed[b][a] = false, false
				}
			}
		}
	}
	return r, nil
}

// pathConsistency forbids each pair of values that some variable cannot
// complete, until there is no such pair.
func (r *relations) pathConsistency() {
	for changed := true; changed; {
		changed = false
		for a := range r.values {
			for b := a; b < len(r.values) && !r.interrupted(); b++ {
				for z := Var(0); int(z) < r.domains.Len() && r.allowed[a][b]; z++ {
					if !r.completes(z, a, b) {
						r.forbid(a, b, z)
						changed = true
					}
				}
			}
		}
	}
}

// completes reports whether z has a value that is allowed with both a and b.
func (r *relations) completes(z Var, a, b int) bool {
	for c := r.first[z]; c < r.first[z+1]; c++ {
		r.stats.Checks++
		if r.allowed[a][c] && r.allowed[b][c] {
			return true
		}
	}
	return false
}

func (r *relations) forbid(a, b int, via Var) {
	r.allowed[a][b], r.allowed[b][a] = false, false
	r.stats.Removals++
	r.trace.Record(func() PairRemoval {
		return PairRemoval{X: r.values[a].Var, A: r.values[a].Value, Y: r.values[b].Var, B: r.values[b].Value, Via: via}
	})
}

// tightened returns the relations as a problem.
func (r *relations) tightened() *Problem {
	p := r.problem.Only()
	kept := make([][]int, p.Len())
	for x := range p.variables {
		old, next := p.variables[x], variable{name: p.variables[x].name}
		for i, v := range old.values {
			if a := r.first[x] + i; r.allowed[a][a] {
				kept[x], next.values = append(kept[x], a), append(next.values, v)
				if old.labels != nil {
					next.labels = append(next.labels, old.labels[i])
				}
			}
		}
		p.variables[x] = next
	}
	for x := range kept {
		for y := x + 1; y < len(kept); y++ {
			var pairs [][]int
			for _, a := range kept[x] {
				for _, b := range kept[y] {
					if r.allowed[a][b] {
						pairs = append(pairs, []int{r.values[a].Value, r.values[b].Value})
					}
				}
			}
			if len(pairs) < len(kept[x])*len(kept[y]) {
				p.Table([]Var{Var(x), Var(y)}, pairs)
			}
		}
	}
	return p
}
