package csp

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/lib/graph"
)

// PrimalGraph has a vertex for each variable, and joins those that share a constraint.
func (p *Problem) PrimalGraph() *graph.Undirected {
	var edges []graph.Edge
	for _, c := range p.constraints {
		for i, x := range c.scope {
			for _, y := range c.scope[:i] {
				edges = append(edges, graph.Edge{U: int(x), V: int(y)})
			}
		}
	}
	return graph.NewUndirected(p.Len(), edges...)
}

// DualGraph has a vertex for each constraint, and joins those that share a variable.
func (p *Problem) DualGraph() *graph.Undirected {
	var edges []graph.Edge
	on := make([][]int, p.Len()) // the constraints seen so far on each variable
	for i, c := range p.constraints {
		for _, x := range c.scope {
			for _, j := range on[x] {
				edges = append(edges, graph.Edge{U: i, V: j})
			}
			on[x] = append(on[x], i)
		}
	}
	return graph.NewUndirected(len(p.constraints), edges...)
}

// An Encoding is a problem that stands for another, solution for solution.
type Encoding struct {
	Problem *Problem
	// Decode turns an assignment of Problem into one of the original.
	Decode func(Assignment) Assignment
}

// Dual returns the dual encoding of p, whose constraints are all binary. It has
// a variable for each constraint of p, ranging over the tuples that it allows,
// and one for each variable that is in no constraint. Listing more than 2²³
// tuples is an error, and so is the end of ctx.
func Dual(ctx context.Context, p *Problem) (Encoding, error) {
	if err := p.Err(); err != nil {
		return Encoding{}, err
	}
	p = p.Only(p.constraints...)
	for x := range Var(p.Len()) {
		if len(p.ConstraintsOn(x)) == 0 {
			p.Unary(x, func(int) bool { return true }).Named(p.Name(x))
		}
	}
	n, dual, total := newNetwork(ctx, NewDomains(p)), New(), 0
	tuples := make([][][]int, len(p.constraints))
	for i, c := range p.constraints {
		if total += n.candidates(c); total > maxTuples {
			return Encoding{}, fmt.Errorf("the dual would list more than %d tuples, on reaching %v; use smaller domains or scopes", maxTuples, c)
		}
		x := variable{name: c.name}
		n.eachTuple(c, func(tuple []int) {
			x.values, x.labels = append(x.values, len(x.values)), append(x.labels, p.tupleLabel(c, tuple))
			tuples[i] = append(tuples[i], slices.Clone(tuple))
		})
		dual.variables = append(dual.variables, x)
	}
	for e := range p.DualGraph().Edges() {
		if n.interrupted() {
			break
		}
		first, second := p.constraints[e.U].scope, p.constraints[e.V].scope
		shared := slices.DeleteFunc(slices.Clone(first), func(x Var) bool { return !slices.Contains(second, x) })
		dual.Binary(Var(e.U), Var(e.V), func(a, b int) bool {
			return !slices.ContainsFunc(shared, func(x Var) bool {
				return tuples[e.U][a][slices.Index(first, x)] != tuples[e.V][b][slices.Index(second, x)]
			})
		}).Named("same " + p.names(shared, ", "))
	}
	if n.stopped {
		return Encoding{}, ctx.Err()
	}
	decode := func(a Assignment) Assignment {
		original := p.Blank()
		for i, t := range a {
			for j, x := range p.constraints[i].scope {
				if t != Unassigned {
					original[x] = tuples[i][t][j]
				}
			}
		}
		return original
	}
	if p.draw != nil {
		dual.Draw(func(a Assignment) fmt.Stringer { return p.draw(decode(a)) })
	}
	return Encoding{dual, decode}, nil
}

func (p *Problem) tupleLabel(c *Constraint, tuple []int) string {
	labels := make([]string, len(tuple))
	for i, x := range c.scope {
		labels[i] = p.Label(x, tuple[i])
	}
	return "(" + strings.Join(labels, ",") + ")"
}

// Tree solves a problem whose primal graph has no cycle, in O(n·m²) checks and
// with no failure. It chooses the order of the variables itself.
func Tree(ctx context.Context, p *Problem, opts Options) (Result, error) {
	if err := p.Err(); err != nil {
		return Result{}, err
	}
	g := p.PrimalGraph()
	if !g.IsForest() {
		return Result{}, errors.New("the constraint graph has a cycle, or a constraint has more than two variables; Tree needs a forest, so use MAC")
	}
	return runSearch(ctx, p, opts, func(s *search) {
		s.problem = p.oneConstraintPerPair()
		for _, v := range slices.Concat(g.Components()...) {
			s.sequence = append(s.sequence, Var(v)) // parents come before their children
		}
		if s.passes(s.nodeConsistency() && s.leavesToRoot(), 0) {
			s.lookAhead(s.forwardCheck, s.domains.Undo)
		}
	})
}

// leavesToRoot revises each variable against its children, after they have
// been revised against theirs. Every value left then extends to its subtree.
func (s *search) leavesToRoot() bool {
	done := make([]bool, len(s.sequence))
	for _, child := range slices.Backward(s.sequence) {
		done[child] = true
		for _, c := range s.problem.ConstraintsOn(child) {
			for _, parent := range c.scope {
				if !done[parent] && s.revise(c, parent) && s.domains.Size(parent) == 0 {
					return false
				}
			}
		}
	}
	return true
}

// oneConstraintPerPair merges the binary constraints that have the same
// variables: a value needs one support that suits them all.
func (p *Problem) oneConstraintPerPair() *Problem {
	var merged []*Constraint
	index := map[[2]Var]int{}
	for _, c := range p.constraints {
		if len(c.scope) == 2 {
			pair := [2]Var{slices.Min(c.scope), slices.Max(c.scope)}
			if i, seen := index[pair]; seen {
				merged[i] = both(merged[i], c)
				continue
			}
			index[pair] = len(merged)
		}
		merged = append(merged, c)
	}
	return p.Only(merged...)
}

func both(first, second *Constraint) *Constraint {
	return &Constraint{name: first.name + " and " + second.name, scope: first.scope, allows: func(v []int) bool {
		if second.scope[0] == first.scope[0] {
			return first.allows(v) && second.allows(v)
		}
		return first.allows(v) && second.Allows(v[1], v[0])
	}}
}
