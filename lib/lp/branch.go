package lp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/cahier-go/cahier/lib/internal/rules"
	"github.com/cahier-go/cahier/lib/internal/words"
	"github.com/cahier-go/cahier/lib/solver"
)

// A BranchResult is the answer of [BranchAndBound]. The tree itself is the certificate:
// its branches leave out no solution, and no leaf can better the objective.
type BranchResult struct {
	Model     *Model
	Status    solver.Status
	Objective *big.Rat // nil without a solution
	Values    []*big.Rat
	Ray       []*big.Rat // when Unbounded
	Root      *Node
	Stats     Stats
}

// A Node is the model with some more bounds.
type Node struct {
	Branch     string        // what it adds to its parent, such as "x ≤ 46"
	Relaxation SimplexResult // its Model has the node's bounds
	Outcome    Outcome
	Children   []*Node
}

// An Outcome says what branch and bound did with a node.
type Outcome int

// A node is a leaf unless it is Branched.
const (
	Open     Outcome = iota // the search stopped first
	Branched                // its relaxation's optimum is not a solution
	Empty                   // its relaxation is infeasible
	Pruned                  // its relaxation is no better than a known solution
	Integral                // its relaxation's optimum is a solution, the best so far
)

func (o Outcome) String() string {
	return words.Enum(o, Open, "open", "branched", "empty", "pruned", "integral")
}

// BranchAndBound solves a model with integer variables or special ordered sets,
// depth first, with [Simplex] on each relaxation. If an integer variable has an
// infinite bound the tree may be infinite too, so the search stops after
// opts.MaxNodes nodes, as Feasible or Unknown.
func BranchAndBound(ctx context.Context, m *Model, opts Options) (BranchResult, error) {
	if err := m.Validate(); err != nil {
		return BranchResult{}, err
	}
	t := BranchResult{Model: m, Root: &Node{Relaxation: SimplexResult{Model: m.Relaxation()}}}
	opts.Trace, opts.MaxNodes = 0, cmp.Or(opts.MaxNodes, 2000)
	finished, err := t.explore(ctx, t.Root, opts)
	t.Status = rules.Optimisation(t.Objective != nil, finished)
	if t.Ray != nil {
		t.Status = solver.Unbounded
	}
	return t, err
}

// explore makes t.Objective at least as good as every solution in the node, or
// returns false if it was stopped.
func (t *BranchResult) explore(ctx context.Context, node *Node, opts Options) (finished bool, err error) {
	if t.Stats.Nodes >= opts.MaxNodes {
		return false, nil
	}
	relaxed, err := Simplex(ctx, node.Relaxation.Model, opts)
	if err != nil || ctx.Err() != nil {
		return false, err
	}
	node.Relaxation = relaxed
	t.Stats.Nodes++
	t.Stats.Pivots += relaxed.Stats.Pivots
	if relaxed.Status == solver.Infeasible {
		node.Outcome = Empty
		return true, nil
	}
	if !t.bettered(relaxed) {
		node.Outcome = Pruned
		return true, nil
	}
	node.Children = t.Model.split(relaxed)
	if node.Children == nil {
		node.Outcome = Integral
		t.Objective, t.Values, t.Ray = relaxed.Objective, relaxed.Values, relaxed.Ray
		return t.Ray == nil, nil
	}
	node.Outcome = Branched
	for _, child := range node.Children {
		if finished, err := t.explore(ctx, child, opts); !finished {
			return false, err
		}
	}
	return true, nil
}

// bettered reports whether a feasible relaxation is better than the best solution.
func (t *BranchResult) bettered(relaxed SimplexResult) bool {
	return t.Objective == nil || relaxed.Status == solver.Unbounded ||
		relaxed.Objective.Cmp(t.Objective) == int(t.Model.Sense.sign())
}

// split returns two nodes that together hold all the solutions of m within a
// relaxation, but not the relaxation's own answer; or nil if that is a solution.
func (m *Model) split(relaxed SimplexResult) []*Node {
	child := func(branch string, lower, upper float64, vars ...Var) *Node {
		narrower := *relaxed.Model
		narrower.Variables = slices.Clone(narrower.Variables)
		for _, j := range vars {
			v := &narrower.Variables[j]
			v.Lower, v.Upper = max(v.Lower, lower), min(v.Upper, upper)
		}
		return &Node{Branch: branch, Relaxation: SimplexResult{Model: &narrower}}
	}
	for j, x := range relaxed.Values {
		if v := Var(j); m.Variables[j].Integer && !x.IsInt() {
			below := float(floor(x))
			return []*Node{
				child(fmt.Sprintf("%s ≤ %.0f", m.VarName(v), below), -inf, below, v),
				child(fmt.Sprintf("%s ≥ %.0f", m.VarName(v), below+1), below+1, inf, v),
			}
		}
	}
	zero := func(vars []Var) *Node {
		if len(vars) == 1 {
			return child(m.VarName(vars[0])+" = 0", 0, 0, vars...)
		}
		return child(m.VarName(vars[0])+" … "+m.VarName(vars[len(vars)-1])+" = 0", 0, 0, vars...)
	}
	for _, set := range m.Sets {
		first, last, violated := set.spread(func(v Var) bool {
			return relaxed.Values[v].Sign() != 0 || relaxed.Ray != nil && relaxed.Ray[v].Sign() != 0
		})
		if violated { // the non-zeros either end by the middle, or reach past it
			middle := (first + last + set.Type - 2) / 2
			return []*Node{zero(set.Vars[middle+1:]), zero(set.Vars[:middle+2-set.Type])}
		}
	}
	return nil
}

// Verify checks the solution, and for a finished search every node of the tree.
func (t BranchResult) Verify() error {
	if err := t.Model.Validate(); err != nil {
		return err
	}
	root := t.Model.Relaxation()
	if t.Status.Solved() || t.Status == solver.Unbounded {
		point := SimplexResult{Model: root, Status: solver.Feasible, Objective: t.Objective, Values: t.Values}
		if t.Status == solver.Unbounded {
			point.Status, point.Ray = solver.Unbounded, t.Ray
		}
		if err := point.Verify(); err != nil {
			return err
		}
		if t.Model.split(point) != nil {
			return errors.New("the solution is not integral, or violates a special ordered set")
		}
	}
	if t.Status == solver.Infeasible {
		t.Objective = nil
	} else if t.Status != solver.Optimal {
		return nil
	}
	return t.verifyNode(t.Root, root)
}

func (t BranchResult) verifyNode(node *Node, bounds *Model) error {
	if node == nil {
		return errors.New("a node is missing")
	}
	relaxed := node.Relaxation
	relaxed.Model = bounds
	if err := relaxed.Verify(); err != nil {
		return fmt.Errorf("at node %q, %w", node.Branch, err)
	}
	proved := relaxed.Status == solver.Optimal || relaxed.Status == solver.Unbounded
	if relaxed.Status == solver.Infeasible || proved && !t.bettered(relaxed) {
		return nil
	}
	wanted := t.Model.split(relaxed)
	if !proved || wanted == nil || len(node.Children) != len(wanted) {
		return fmt.Errorf("node %q may hold a better solution", node.Branch)
	}
	for k, child := range node.Children {
		if err := t.verifyNode(child, wanted[k].Relaxation.Model); err != nil {
			return err
		}
	}
	return nil
}
