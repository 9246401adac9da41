package alldiff

import (
	"context"
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/lib/internal/words"
	"github.com/cahier-go/cahier/lib/model"
	"github.com/cahier-go/cahier/lib/solver"
)

// A Consistency says which values must have a support, and of what kind. A
// support of x = v gives the other variables different values, none of them v.
// In a domain support each lies in its variable's domain; in an interval support
// it need only lie between that variable's bounds.
type Consistency int

const (
	Bounds Consistency = iota // each least and greatest value has an interval support
	Range                     // each value has an interval support
	Domain                    // each value has a domain support
)

func (c Consistency) String() string {
	return words.Enum(c, Bounds, "bounds", "range", "domain")
}

// ByDefinition removes values without a support until the domains are
// consistent, and returns what is left: all empty if there is no solution to be
// had. It tries every assignment, so it suits a dozen small domains at most. If
// ctx ends first, it returns the context's error.
func ByDefinition(ctx context.Context, domains []model.Domain, level Consistency) ([]model.Domain, error) {
	if err := checkLimits(domains); err != nil {
		return nil, err
	}
	if level < Bounds || level > Domain {
		return nil, fmt.Errorf("there is no %s", level)
	}
	domains = slices.Clone(domains)
	watch := solver.NewWatch(ctx, nil)
	for !slices.ContainsFunc(domains, model.Domain.Empty) {
		x, v, found := unsupported(watch, domains, level)
		if !found || ctx.Err() != nil {
			return domains, ctx.Err()
		}
		domains[x] = domains[x].Without(model.Values(v))
	}
	return make([]model.Domain, len(domains)), nil
}

// unsupported finds a value that should have a support and has none.
func unsupported(watch *solver.Watch, domains []model.Domain, level Consistency) (x, v int, found bool) {
	allowed := slices.Clone(domains)
	if level != Domain {
		for y, d := range domains {
			allowed[y] = model.Range(d.Min(), d.Max())
		}
	}
	for x, tested := range domains {
		if level == Bounds {
			tested = model.Values(tested.Min(), tested.Max())
		}
		others := slices.Delete(slices.Clone(allowed), x, x+1)
		for v := range tested.All() {
			if !extends(watch, []int{v}, others) {
				return x, v, true
			}
		}
	}
	return 0, 0, false
}

// extends reports whether the domains can take different values, none of them used.
func extends(watch *solver.Watch, used []int, domains []model.Domain) bool {
	if watch.Stopped() {
		return false
	}
	if len(domains) == 0 {
		return true
	}
	for v := range domains[0].All() {
		if !slices.Contains(used, v) && extends(watch, append(used, v), domains[1:]) {
			return true
		}
		if watch.Stopped() {
			break
		}
	}
	return false
}

// HallIntervals lists every interval that holds as many whole domains as it has
// values, by its greater end and then from the narrowest. It costs O(n²).
func HallIntervals(domains []model.Domain) []model.Interval {
	var hulls, found []model.Interval
	for _, d := range domains {
		if !d.Empty() {
			hulls = append(hulls, d.Hull())
		}
	}
	var s sweep
	s.load(hulls)
	for i, last := range s.byMax {
		end := hulls[last].Max
		if i+1 < len(hulls) && hulls[s.byMax[i+1]].Max == end {
			continue
		}
		count := 0
		for j, x := range slices.Backward(s.byMin) {
			if hulls[x].Max <= end {
				count++
			}
			interval := model.Interval{Min: hulls[x].Min, Max: end}
			if (j == 0 || hulls[s.byMin[j-1]].Min < interval.Min) && count > 0 && count == interval.Size() {
				found = append(found, interval)
			}
		}
	}
	return found
}
