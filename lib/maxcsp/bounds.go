package maxcsp

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/cahier-go/cahier/lib/graph"
	"github.com/cahier-go/cahier/lib/internal/rules"
	"github.com/cahier-go/cahier/lib/solver"
)

// A Collection is some conflict sets of a problem. Every assignment violates a
// member of each, so it costs at least as much as a lightest hitting set.
//
// To try the bounds on sets of your own, leave Problem.CSP nil.
type Collection struct {
	Problem Problem
	Sets    []Set // each in increasing order
}

// Verify returns an error unless the collection keeps the rule of the family.
// Any well-formed collection passes for NoSets.
func (c Collection) Verify(family Family) error {
	const maxIndex = 1 << 24
	limit := cmp.Or(len(c.Problem.Weights), maxIndex)
	if c.Problem.CSP != nil {
		limit = min(limit, len(c.Problem.CSP.Constraints()))
	}
	for i, set := range c.Sets {
		if len(set) == 0 || !slices.IsSorted(set) || len(slices.Compact(slices.Clone(set))) < len(set) || set[0] < 0 || set[len(set)-1] >= limit {
			return fmt.Errorf("the set %v must list constraints from 0 to %d, at least one, in increasing order", set, limit-1)
		}
		for _, other := range c.Sets[:i] {
			if family == Unary && shared(set, other) > 1 {
				return fmt.Errorf("the sets %v and %v share more than one constraint", other, set)
			}
		}
	}
	for constraint, degree := range degrees(c.Sets) {
		if family == Disjoint && degree > 1 || family == SharedTwice && degree > 2 {
			return fmt.Errorf("constraint %d is in %d sets, too many for the family %q", constraint, degree, family)
		}
	}
	return validateWeights(c.Problem.Weights)
}

// CountBound is the weight of a lightest hitting set of [Disjoint] sets: their
// number, if every weight is 1.
func (c Collection) CountBound() (int64, error) { return c.checked(Disjoint, c.count) }

// EdgeCoverBound is the weight of a lightest hitting set of sets in which a
// constraint is [SharedTwice] at most.
func (c Collection) EdgeCoverBound() (int64, error) { return c.checked(SharedTwice, c.edgeCover) }

// DegreeBound is at most the weight of a hitting set, for any collection.
func (c Collection) DegreeBound() (int64, error) { return c.checked(NoSets, c.degree) }

func (c Collection) checked(family Family, bound func() int64) (int64, error) {
	if err := c.Verify(family); err != nil {
		return 0, err
	}
	return bound(), nil
}

// lightest returns the least weight in a set.
func (c Collection) lightest(set Set) int64 {
	least := Hard
	for _, constraint := range set {
		least = min(least, c.Problem.Weight(constraint))
	}
	return least
}

func (c Collection) count() (bound int64) {
	for _, set := range c.Sets {
		bound = add(bound, c.lightest(set))
	}
	return bound
}

// edgeCover pays for the lightest member of each set, and then takes back what
// is saved by hitting two sets with one constraint. A set can be in only one
// such pair, so the best savings form a matching.
func (c Collection) edgeCover() int64 {
	var bound int64
	for _, set := range c.Sets {
		if c.lightest(set) == Hard {
			return Hard
		}
		bound += c.lightest(set)
	}
	g, saving := c.overlaps()
	for _, pair := range g.HeaviestMatching(saving) {
		bound -= saving(pair)
	}
	return bound
}

// overlaps joins the sets that share a constraint, and says what each pair saves.
func (c Collection) overlaps() (*graph.Undirected, func(graph.Edge) int64) {
	savings, owner := map[graph.Edge]int64{}, map[int]int{}
	var edges []graph.Edge
	for j, set := range c.Sets {
		for _, constraint := range set {
			if i, shared := owner[constraint]; shared {
				pair := graph.Edge{U: i, V: j}
				edges = append(edges, pair)
				savings[pair] = max(savings[pair], c.lightest(c.Sets[i])+c.lightest(set)-c.Problem.Weight(constraint))
			}
			owner[constraint] = j
		}
	}
	return graph.NewUndirected(len(c.Sets), edges...), func(pair graph.Edge) int64 { return savings[pair] }
}

// A Cover is the graph behind [Collection.EdgeCoverBound]. Its vertices are the sets.
type Cover struct {
	Collection Collection
	Graph      *graph.Undirected // joins the sets that share a constraint
	Matching   []graph.Edge      // the pairs that one constraint hits
	Bound      int64
}

// Cover returns the graph of a [SharedTwice] collection, with a best matching.
func (c Collection) Cover() (Cover, error) {
	bound, err := c.EdgeCoverBound()
	if err != nil {
		return Cover{}, err
	}
	g, saving := c.overlaps()
	return Cover{c, g, g.HeaviestMatching(saving), bound}, nil
}

// degree supposes that no two constraints hit the same set. It takes the
// constraints with the most sets for their weight, until the degrees add up to
// the number of sets, and pays for only the needed part of the last.
func (c Collection) degree() (bound int64) {
	degree := degrees(c.Sets)
	members := slices.Compact(slices.Sorted(slices.Values(slices.Concat(c.Sets...))))
	slices.SortFunc(members, func(a, b int) int {
		return compareRatios(c.Problem.Weight(a), degree[a], c.Problem.Weight(b), degree[b])
	})
	for unhit := int64(len(c.Sets)); unhit > 0; members = members[1:] {
		weight, d := c.Problem.Weight(members[0]), int64(degree[members[0]])
		hit := min(d, unhit)
		bound = add(bound, weight/d*hit+(weight%d*hit+d-1)/d) // weight·hit/d, rounded up
		unhit -= hit
	}
	return bound
}

// compareRatios compares a/b with c/d exactly.
func compareRatios(a int64, b int, c int64, d int) int {
	leftHigh, leftLow := bits.Mul64(uint64(a), uint64(d))
	rightHigh, rightLow := bits.Mul64(uint64(c), uint64(b))
	return cmp.Or(cmp.Compare(leftHigh, rightHigh), cmp.Compare(leftLow, rightLow))
}

// disjointPart returns the sets that meet none taken before them.
func (c Collection) disjointPart() Collection {
	part := Collection{Problem: c.Problem}
	for _, set := range c.Sets {
		if !slices.ContainsFunc(part.Sets, func(taken Set) bool { return shared(set, taken) > 0 }) {
			part.Sets = append(part.Sets, set)
		}
	}
	return part
}

// A Hitting is a set of constraints that meets every set of a collection.
type Hitting struct {
	Status solver.Status // Optimal, or Infeasible if it needs a Hard one; if stopped, Feasible or Unknown
	Set    Set
	Weight int64
}

// HittingSet finds a lightest hitting set, in time that may be exponential.
func (c Collection) HittingSet(ctx context.Context) (Hitting, error) {
	if err := c.Verify(NoSets); err != nil {
		return Hitting{}, err
	}
	best := c.hit(solver.NewWatch(ctx, nil))
	best.Status = rules.Optimisation(best.Weight < Hard, ctx.Err() == nil)
	return best, nil
}

// hit branches on the members of the smallest set that is not yet hit.
func (c Collection) hit(watch *solver.Watch) Hitting {
	best := Hitting{Weight: Hard}
	var branch func(unhit []Set, chosen Set, weight int64)
	branch = func(unhit []Set, chosen Set, weight int64) {
		if weight+(Collection{c.Problem, unhit}).disjointPart().count() >= best.Weight {
			return
		}
		if len(unhit) == 0 {
			best = Hitting{Set: slices.Sorted(slices.Values(chosen)), Weight: weight}
			return
		}
		for _, member := range slices.MinFunc(unhit, func(s, t Set) int { return len(s) - len(t) }) {
			if watch.Stopped() {
				return
			}
			rest := slices.DeleteFunc(slices.Clone(unhit), func(set Set) bool { return set.has(member) })
			branch(rest, append(chosen, member), add(weight, c.Problem.Weight(member)))
		}
	}
	branch(c.Sets, nil, 0)
	return best
}
