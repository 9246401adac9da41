package arith

import (
	"context"
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/sat/cdcl"
	"github.com/cahier-go/cahier/lib/solver"
)

// Solve decides any problem. It is [Lazy] with the turns made fine: the simplex
// method runs inside the SAT solver, checks each partial assignment, and starts
// from its last tableau. That design is known as DPLL(T).
//
// Given time, it always answers when the numeric variables are all rational or
// all integers. With both kinds it may answer Unknown: see [Options.MaxNodes].
func Solve(ctx context.Context, p *Problem, opts Options) (Result, error) {
	if err := p.check(); err != nil {
		return Result{}, err
	}
	ctx, giveUp := context.WithCancel(ctx)
	defer giveUp()
	t := &theory{skeleton: newSkeleton(p), maxNodes: opts.MaxNodes, giveUp: giveUp}
	t.result = Result{Answer{Problem: p}, solver.NewTrace[Lemma](opts.Trace)}
	t.chain()
	t.engine = newEngine(len(p.vars), t.sides[len(p.vars):], solver.NewWatch(ctx, t.result.progress), &t.result.Stats)
	t.prepare()

	silent := solver.WithProgress(ctx, nil) // the theory reports for both
	found, err := cdcl.Solve(silent, t.cnf, cdcl.Options{Theory: t, Seed: opts.Seed})
	r := t.result
	r.Status, r.Stats.Decisions = found.Status, found.Stats.Decisions
	if r.Status == solver.Sat {
		r.accept(t.withFlags(t.point, found.Model))
	}
	return r, err
}

// A theory answers the SAT solver's questions. The engine has a variable for each
// side of the skeleton, and a literal is a bound on one.
type theory struct {
	*skeleton
	engine   *engine
	floors   []Value // by Boolean variable: the lower bound that its negation sets
	integers []int
	maxNodes int64
	giveUp   func()

	asserted []boolean.Lit
	marks    []int    // for each literal given to the engine: the length of its trail before
	point    []Number // after a complete check
	result   Result
}

func (t *theory) prepare() {
	t.floors = make([]Value, len(t.conditions))
	for v := range t.floors {
		if l := -boolean.Lit(v); t.matters(l) {
			t.floors[v] = t.meaning(l).limit()
		}
	}
	for x, v := range t.vars {
		if v.Sort == Int {
			t.integers = append(t.integers, x)
		}
	}
}

// Assert implements [cdcl.Theory].
func (t *theory) Assert(l boolean.Lit) { t.asserted = append(t.asserted, l) }

// Backtrack implements [cdcl.Theory].
func (t *theory) Backtrack(n int) {
	t.asserted = t.asserted[:n]
	if n < len(t.marks) {
		t.engine.undo(t.marks[n])
		t.marks = t.marks[:n]
	}
}

// Check implements [cdcl.Theory]. Integrality is costly, so it waits for a
// complete assignment.
func (t *theory) Check(complete bool) []boolean.Clause {
	status, conflict := solver.Unsat, t.catchUp()
	if conflict == nil {
		status, conflict = t.engine.check()
	}
	if status == solver.Sat && complete {
		status, conflict = t.checkIntegers()
	}
	switch status {
	case solver.Unsat:
		return []boolean.Clause{t.result.learn(t.skeleton, conflict)}
	case solver.Unknown:
		t.giveUp()
	}
	return nil
}

// catchUp gives the engine the bounds of the new literals.
func (t *theory) catchUp() (conflict []reason) {
	for _, l := range t.asserted[len(t.marks):] {
		mark := len(t.engine.trail)
		if c := &t.conditions[l.Var()]; l > 0 && t.matters(l) {
			conflict = t.engine.tighten(c.side, upper, bound{c.limit, l})
		} else if t.matters(l) {
			conflict = t.engine.tighten(c.side, lower, bound{t.floors[l.Var()], l})
		}
		if conflict != nil {
			return conflict
		}
		t.marks = append(t.marks, mark)
	}
	return nil
}

const (
	firstBudget = 32      // nodes: most checks need no more
	mixedNodes  = 100_000 // the default limit when rationals and integers mix
)

// checkIntegers looks for an integer point within the current bounds. Plain branch
// and bound is often quick, but may never end; the search of a lattice always
// ends, but may be slow. They take turns, with growing budgets.
func (t *theory) checkIntegers() (solver.Status, []reason) {
	stats, watch := t.engine.stats, t.engine.watch
	start, limit := stats.Nodes, t.maxNodes
	if limit <= 0 {
		limit = math.MaxInt64
	}
	var grid *lattice
	for budget := int64(firstBudget); stats.Nodes-start < limit && !watch.Stopped(); budget = min(4*budget, 1<<50) {
		plain := brancher{engine: t.engine, integers: t.integers, budget: min(budget, limit-(stats.Nodes-start))}
		plain.finish = func() bool {
			t.point = t.engine.point(len(t.vars))
			return true
		}
		if status, conflict := plain.search(0); status != solver.Unknown {
			return status, conflict
		}
		if budget == firstBudget {
			if grid = t.newLattice(); grid == nil && t.maxNodes <= 0 {
				limit = mixedNodes
			}
		}
		if grid != nil {
			if status, conflict := grid.search(min(budget, limit-(stats.Nodes-start))); status != solver.Unknown {
				t.point = grid.point
				return status, conflict
			}
		}
	}
	return solver.Unknown, nil
}

// A brancher is a depth-first branch and bound on an engine, which it leaves with
// the bounds that it found there.
type brancher struct {
	*engine
	integers []int       // the variables to make whole, in order of preference
	budget   int64       // nodes
	finish   func() bool // called once they are; false means "try elsewhere"
}

const (
	firstBranch reason = 1 << 30
	deepest            = 100_000
)

// search explains Unsat by the reasons of all its leaves, less its own branches.
func (b *brancher) search(depth int) (solver.Status, []reason) {
	if status, conflict := b.check(); status != solver.Sat {
		return status, conflict
	}
	i := slices.IndexFunc(b.integers, func(x int) bool { return !b.vars[x].value.isInt() })
	if i < 0 && b.finish() {
		return solver.Sat, nil
	}
	if i < 0 || depth == deepest {
		return solver.Unknown, nil
	}
	x, branch := b.integers[i], firstBranch+reason(depth)
	below := b.vars[x].value.floor()
	limits := [2]Number{lower: below.Add(one), upper: below}
	sides := [2]side{upper, lower}
	if below.Sign() < 0 { // towards 0 first, so as not to wander off without bound
		sides = [2]side{lower, upper}
	}

	outcome, reasons := solver.Unsat, []reason(nil)
	for _, s := range sides {
		if b.budget <= 0 || b.watch.Stopped() {
			return solver.Unknown, nil
		}
		b.budget--
		b.stats.Nodes++
		mark := len(b.trail)
		status, conflict := solver.Unsat, b.tighten(x, s, bound{Value{Real: limits[s]}, branch})
		if conflict == nil {
			status, conflict = b.search(depth + 1)
		}
		b.undo(mark)
		if status == solver.Sat || status == solver.Unsat && !slices.Contains(conflict, branch) {
			return status, conflict // in the second case the branch was not to blame
		}
		if status == solver.Unknown {
			outcome = status
		}
		reasons = append(reasons, conflict...)
	}
	slices.Sort(reasons)
	return outcome, slices.DeleteFunc(slices.Compact(reasons), func(r reason) bool { return r == branch })
}
