package wcsp

import (
	"maps"
	"slices"
)

// A few bytes can declare millions of variables or values that no function
// mentions. Such variables cost nothing, and such values of a variable are all
// alike, so the search needs only one of them.

// An origin says what a variable of a smaller network stands for.
type origin struct {
	variable int
	values   []int // in increasing order
}

// isMostlyPadding reports whether over half of n's many values are unmentioned.
func (n *Network) isMostlyPadding() bool {
	const few = 1 << 12
	values, mentions := 0, 0
	for _, size := range n.Sizes {
		values += size
	}
	for _, f := range n.Functions {
		mentions += len(f.Scope) * (len(f.Tuples) + 1)
	}
	return values > few+2*mentions
}

// withoutPadding returns a network with the same costs as n, and the origin of
// each of its variables.
func (n *Network) withoutPadding() (*Network, []origin) {
	mentioned := map[int][]int{}
	for _, f := range n.Functions {
		for i, x := range f.Scope {
			values := mentioned[x]
			for _, t := range f.Tuples {
				values = append(values, t.Values[i])
			}
			mentioned[x] = values
		}
	}
	small, renamed := &Network{Top: n.Top}, map[int]int{}
	var origins []origin
	for _, x := range slices.Sorted(maps.Keys(mentioned)) {
		values := slices.Compact(slices.Sorted(slices.Values(mentioned[x])))
		spare := 0
		for spare < len(values) && values[spare] == spare {
			spare++
		}
		if spare < n.Sizes[x] {
			values = slices.Insert(values, spare, spare)
		}
		renamed[x] = len(origins)
		origins, small.Sizes = append(origins, origin{x, values}), append(small.Sizes, len(values))
	}
	for _, f := range n.Functions {
		g := Function{Default: f.Default}
		for _, x := range f.Scope {
			g.Scope = append(g.Scope, renamed[x])
		}
		for _, t := range f.Tuples {
			values := make([]int, len(t.Values))
			for i, v := range t.Values {
				values[i], _ = slices.BinarySearch(origins[g.Scope[i]].values, v)
			}
			g.Tuples = append(g.Tuples, Tuple{values, t.Cost})
		}
		small.Functions = append(small.Functions, g)
	}
	return small, origins
}

// padded turns a solution of the smaller network into one of n.
func (n *Network) padded(solution []int, origins []origin) []int {
	whole := make([]int, len(n.Sizes))
	for x, v := range solution {
		whole[origins[x].variable] = origins[x].values[v]
	}
	return whole
}
