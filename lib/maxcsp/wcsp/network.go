// Package wcsp minimises a sum of cost functions over finite domains: a weighted
// constraint satisfaction problem, of which Max-CSP and MaxSAT are special cases.
//
// [ReadWCSP] and [ReadWCNF] read the field's two formats. [Solve] is a branch and
// bound that maintains existential directional arc consistency (EDAC).
package wcsp

import (
	"fmt"
	"slices"
)

// MaxCost bounds what the costs that are not forbidden may add up to.
const MaxCost = 1 << 58

// A Network is a weighted problem. Variables and values count from 0.
type Network struct {
	Sizes     []int // by variable: how many values it has
	Functions []Function
	Top       int64 // a total of Top or more is forbidden
}

// A Function gives a cost to each combination of values of its scope.
type Function struct {
	Scope   []int   // different variables; there may be none
	Default int64   // the cost of the combinations that are not listed
	Tuples  []Tuple // in increasing order of their values, each once
}

// A Tuple is one combination of values, with its cost.
type Tuple struct {
	Values []int
	Cost   int64
}

// Cost returns the cost of the values of f's scope.
func (f Function) Cost(values []int) int64 {
	i, listed := slices.BinarySearchFunc(f.Tuples, values, func(t Tuple, values []int) int { return slices.Compare(t.Values, values) })
	if listed {
		return f.Tuples[i].Cost
	}
	return f.Default
}

// Cost returns the total cost of a value for each variable, or Top if that is
// forbidden or is no assignment.
func (n *Network) Cost(solution []int) int64 {
	if len(solution) != len(n.Sizes) {
		return n.Top
	}
	for x, v := range solution {
		if v < 0 || v >= n.Sizes[x] {
			return n.Top
		}
	}
	var total int64
	var values []int
	for _, f := range n.Functions {
		values = values[:0]
		for _, x := range f.Scope {
			values = append(values, solution[x])
		}
		total += min(f.Cost(values), n.Top-total)
	}
	return total
}

// Ceiling returns a total that no allowed assignment reaches: Top, or less if
// the costs below Top cannot add up to that.
func (n *Network) Ceiling() int64 {
	total := min(1, n.Top)
	for _, f := range n.Functions {
		var worst int64
		if f.Default < n.Top {
			worst = f.Default
		}
		for _, t := range f.Tuples {
			if t.Cost < n.Top {
				worst = max(worst, t.Cost)
			}
		}
		total += min(worst, n.Top-total)
	}
	return total
}

// Limits on a network, well above what can be solved.
const (
	maxVariables = 1 << 22
	maxValues    = 1 << 24 // over all the variables
	maxEntries   = 1 << 27 // over all the tables on two variables
)

// Validate returns the first way in which n breaks the rules of its types.
func (n *Network) Validate() error {
	if n == nil || n.Top < 1 {
		return fmt.Errorf("a network needs a Top of 1 or more")
	}
	values := 0
	for x, size := range n.Sizes {
		if size < 1 || size > maxValues-values {
			return fmt.Errorf("variable %d has %d values: each needs one, and all together at most %d", x, size, maxValues)
		}
		values += size
	}
	for i, f := range n.Functions {
		if err := f.validate(n.Sizes); err != nil {
			return fmt.Errorf("function %d: %w", i, err)
		}
	}
	if n.Ceiling() > MaxCost {
		return fmt.Errorf("the costs below Top can add up to more than 2^58: scale them down")
	}
	return nil
}

func (f Function) validate(sizes []int) error {
	sorted := slices.Sorted(slices.Values(f.Scope))
	for i, x := range sorted {
		if x < 0 || x >= len(sizes) || i > 0 && x == sorted[i-1] {
			return fmt.Errorf("variable %d does not exist, or is repeated", x)
		}
	}
	if f.Default < 0 {
		return fmt.Errorf("the default cost %d is negative", f.Default)
	}
	for i, t := range f.Tuples {
		if len(t.Values) != len(f.Scope) || t.Cost < 0 {
			return fmt.Errorf("tuple %d needs %d values and a cost of 0 or more", i, len(f.Scope))
		}
		for j, v := range t.Values {
			if v < 0 || v >= sizes[f.Scope[j]] {
				return fmt.Errorf("variable %d has no value %d", f.Scope[j], v)
			}
		}
		if i > 0 && slices.Compare(f.Tuples[i-1].Values, t.Values) >= 0 {
			return fmt.Errorf("the tuple %v is repeated or out of order", t.Values)
		}
	}
	return nil
}
