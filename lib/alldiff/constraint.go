package alldiff

import (
	"slices"

	"github.com/cahier-go/cahier/lib/model"
)

// Constraint says that no two of vars are equal, with the given algorithm as its
// propagator.
//
// Bounds consistency never removes a value from the middle of a domain, not even
// that of a fixed variable. It usually pays to post [model.AllDifferent] as well.
func Constraint(algorithm Algorithm, vars ...model.Var) model.Constraint {
	if !algorithm.known() {
		return model.Custom(model.Definition{Name: "unknown alldiff." + algorithm.String()})
	}
	vars = slices.Clone(vars)
	d := model.Definition{
		Name:          "AllDifferent/" + algorithm.String(),
		Vars:          vars,
		Holds:         func(values []int) bool { return model.Values(values...).Size() == len(values) },
		Wake:          model.OnBounds,
		NewPropagator: func() model.Propagator { return intervalPropagator(algorithm, vars) },
	}
	if algorithm == Regin {
		d.Wake = model.OnChange
		d.NewPropagator = func() model.Propagator { return matchingPropagator(vars) }
	}
	return model.Custom(d)
}

// intervalPropagator does one round. If a bound moves, the store runs it again,
// and it goes to work only if the hulls are not as it left them.
func intervalPropagator(algorithm Algorithm, vars []model.Var) model.Propagator {
	f := &intervalFilter{effort: new(effort), algorithm: algorithm}
	hulls := make([]model.Interval, len(vars))
	settled := false // hulls are known to be bounds consistent
	return func(s *model.Store) bool {
		for i, x := range vars {
			hull := model.Interval{Min: s.Min(x), Max: s.Max(x)}
			settled = settled && hull == hulls[i]
			hulls[i] = hull
		}
		if settled {
			return true
		}
		ok := f.filter(hulls, func(x int, cut model.Interval) bool { return s.RemoveRange(vars[x], cut.Min, cut.Max) })
		if settled = ok && algorithm != Leconte; settled {
			copy(hulls, f.supported)
		}
		return ok
	}
}

// matchingPropagator keeps its matching from call to call. Backtracking only
// adds edges, so there is never anything to restore.
func matchingPropagator(vars []model.Var) model.Propagator {
	g := &valueGraph{effort: new(effort)}
	return func(s *model.Store) bool {
		g.load(len(vars), func(x int) int { return s.Size(vars[x]) },
			func(values []int, x int) []int { return s.AppendValues(values, vars[x]) })
		return g.match() && g.prune(func(x, value int) bool { return s.Remove(vars[x], value) })
	}
}
