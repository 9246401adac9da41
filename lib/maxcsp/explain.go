package maxcsp

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/solver"
)

// An Explanation says why a problem has no solution, or else gives one.
type Explanation struct {
	Problem  *csp.Problem
	Status   solver.Status  // Unsat, Sat, or Unknown if stopped early
	Solution csp.Assignment // if Sat

	// Conflict has no solution. It is empty if some variable has no values at all.
	Conflict Set
	// Witnesses[i] satisfies all of Conflict but its i-th member, which is
	// therefore needed. There are fewer only if the search was stopped.
	Witnesses []csp.Assignment
	Stats     Stats
}

// Minimal reports whether every member of the conflict was shown to be needed.
func (e Explanation) Minimal() bool {
	return e.Status == solver.Unsat && len(e.Witnesses) == len(e.Conflict)
}

func (e Explanation) String() string {
	switch e.Status {
	case solver.Sat:
		return "there is a solution: " + e.Problem.Describe(e.Solution)
	case solver.Unknown:
		return "stopped before finding a solution or a conflict"
	}
	for x := range csp.Var(e.Problem.Len()) {
		if len(e.Problem.Domain(x)) == 0 {
			return fmt.Sprintf("no solution, because %s has no values", e.Problem.Name(x))
		}
	}
	var names []string
	for _, c := range e.Conflict {
		names = append(names, e.Problem.Constraints()[c].String())
	}
	return "no solution, because these cannot all hold: " + strings.Join(names, "; ")
}

// Explain finds constraints of p that have no solution together, and have one as
// soon as any of them is left out. Other such sets may exist, smaller ones too.
//
// It leaves out each suspect in turn and searches. A solution shows that the
// suspect is needed. A failure clears it, with all that the search never used.
func Explain(ctx context.Context, p *csp.Problem) (Explanation, error) {
	if err := Soften(p).validate(); err != nil {
		return Explanation{}, err
	}
	r := &refuter{filter: newFilter(ctx, p), failures: make([]int, len(p.Constraints()))}
	e := Explanation{Problem: p, Status: solver.Unsat}
	if _, empty := r.emptyVariable(); empty {
		return e, nil
	}
	// Propagation alone is cheap, and tends to give a short explanation.
	if e.Conflict = r.minimalConflict(r.all(), nil); e.Conflict == nil {
		e.Status, e.Solution, e.Conflict = r.decide(r.all())
	}
	for e.Status == solver.Unsat && !e.Minimal() && !r.watch.Stopped() {
		i := len(e.Witnesses)
		switch status, witness, used := r.decide(slices.Concat(e.Conflict[:i], e.Conflict[i+1:])); status {
		case solver.Sat:
			e.Witnesses = append(e.Witnesses, witness)
		case solver.Unsat:
			e.Conflict = used // which begins with the i known to be needed
		}
	}
	e.Stats = r.stats
	return e, nil
}

// A refuter maintains arc consistency, and branches where failures have been
// most frequent, which leads it to the conflict however large the rest is.
type refuter struct {
	*filter
	failures []int // by constraint
	patience int   // how many more failures before it starts again
}

// decide returns a solution of the constraints, or those of them that it used to
// show that there is none.
func (r *refuter) decide(constraints Set) (solver.Status, csp.Assignment, Set) {
	defer clear(r.active)
	for _, c := range constraints {
		r.active[c] = true
	}
	for limit := 100; !r.watch.Stopped(); limit *= 2 {
		clear(r.effective)
		r.patience = limit
		mark := r.domains.Mark()
		solved := r.propagate(constraints...) && r.dive()
		solution := r.domains.Assignment()
		r.domains.Undo(mark)
		switch {
		case r.watch.Stopped():
		case solved:
			return solver.Sat, solution, nil
		case r.patience > 0:
			return solver.Unsat, nil, slices.DeleteFunc(constraints, func(c int) bool { return !r.effective[c] })
		}
	}
	return solver.Unknown, nil, nil
}

// dive reports whether it has narrowed the domains to a solution.
func (r *refuter) dive() bool {
	x, found := r.choose()
	if !found {
		return true
	}
	for _, v := range r.domains.List(x) {
		if r.patience <= 0 || r.watch.Stopped() {
			break
		}
		r.stats.Nodes++
		mark := r.domains.Mark()
		if r.domains.Fix(x, v); !r.propagate(r.on[x]...) {
			r.failures[r.culprit]++
			r.patience--
		} else if r.dive() {
			return true
		}
		r.domains.Undo(mark)
	}
	return false
}

// choose returns the undecided variable with the most failures for its values.
func (r *refuter) choose() (best csp.Var, found bool) {
	bestScore := -1.0
	for x := range csp.Var(r.domains.Len()) {
		size, weight := r.domains.Size(x), 0
		if size == 1 {
			continue
		}
		for _, c := range r.on[x] {
			if r.active[c] {
				weight += 1 + r.failures[c]
			}
		}
		if score := float64(weight) / float64(size); score > bestScore {
			best, bestScore = x, score
		}
	}
	return best, bestScore >= 0
}
