package sat

import (
	"context"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/solver"
)

// DavisPutnam simplifies, gives the first variable left each value in turn, and
// recurses. With m clauses it makes O(1.325^m) calls, or O(2^m) without
// resolution.
func DavisPutnam(ctx context.Context, f boolean.Formula, opts Options) (Result, error) {
	return branch(ctx, f, opts, firstVariable)
}

// MonienSpeckenmeyer is [DavisPutnam] with a choice of variable that costs both
// branches three clauses. It makes O(1.26^m) calls, unless resolution is off.
func MonienSpeckenmeyer(ctx context.Context, f boolean.Formula, opts Options) (Result, error) {
	return branch(ctx, f, opts, threeEachWay)
}

// A strategy looks at a simplified formula that has clauses, none of them empty.
// It returns either a model or the variable to branch on.
type strategy func(f boolean.Formula) (boolean.Assignment, boolean.Var)

func firstVariable(f boolean.Formula) (boolean.Assignment, boolean.Var) {
	first := boolean.Var(f.Vars)
	for _, c := range f.Clauses {
		first = min(first, c[0].Var()) // the clauses are sorted
	}
	return nil, first
}

// threeEachWay tries the majority assignment. Failing that, it takes a variable
// with three occurrences of each sign, or else one from a clause that the
// majority assignment makes false.
func threeEachWay(f boolean.Formula) (boolean.Assignment, boolean.Var) {
	majority := Majority(f)
	minority, found := f.Falsified(majority)
	if !found {
		return majority, 0
	}
	occurs := tallyOf(f)
	for x := boolean.Lit(1); int(x) <= f.Vars; x++ {
		if occurs.count(x) >= 3 && occurs.count(-x) >= 3 {
			return nil, x.Var()
		}
	}
	return nil, minority[0].Var()
}

// Majority returns the assignment that makes a variable true exactly if it occurs
// in f more often than its negation.
func Majority(f boolean.Formula) boolean.Assignment {
	occurs, majority := tallyOf(f), boolean.NewAssignment(f.Vars)
	for x := boolean.Lit(1); int(x) <= f.Vars; x++ {
		majority[x] = occurs.count(x) > occurs.count(-x)
	}
	return majority
}

type brancher struct {
	Result
	opts   Options
	choose strategy
	watch  *solver.Watch
}

func branch(ctx context.Context, f boolean.Formula, opts Options, choose strategy) (Result, error) {
	if err := f.Validate(); err != nil {
		return Result{}, err
	}
	b := &brancher{Result: Result{Formula: f, Trace: solver.NewTrace[Node](opts.Trace)}, opts: opts, choose: choose}
	b.watch = solver.NewWatch(ctx, func() solver.Progress { return solver.Progress{Counts: b.Stats.Counts()} })
	b.watch.Pace(len(f.Clauses) + f.Vars)
	if b.Model = b.search(f, Node{}); b.Model != nil {
		b.Status = solver.Sat
	} else if ctx.Err() == nil {
		b.Status = solver.Unsat
	}
	return b.Result, nil
}

// search returns a model of f, or nil.
func (b *brancher) search(f boolean.Formula, node Node) boolean.Assignment {
	s := simplify(f, b.opts, b.watch)
	if b.watch.Stopped() {
		return nil
	}
	f = s.Formula
	if f.HasEmptyClause() {
		b.note(node, s, solver.Unsat)
		return nil
	}
	model, x := boolean.NewAssignment(f.Vars), boolean.Var(0)
	if len(f.Clauses) > 0 {
		model, x = b.choose(f)
	}
	if model != nil {
		b.note(node, s, solver.Sat)
		return s.Extend(model)
	}
	b.note(node, s, solver.Unknown)
	for _, l := range []boolean.Lit{x.Lit(true), x.Lit(false)} {
		if model := b.search(f.Assign(l), Node{Depth: node.Depth + 1, Branch: []boolean.Lit{l}}); model != nil {
			model.Set(l)
			return s.Extend(model)
		}
		if b.watch.Stopped() {
			break
		}
	}
	return nil
}

func (b *brancher) note(node Node, s Simplification, status solver.Status) {
	b.Stats.Nodes++
	b.Stats.Rewrites += int64(len(s.Rewrites))
	if status == solver.Unsat {
		b.Stats.Conflicts++
	}
	node.Clauses, node.Status = len(s.Formula.Clauses), status
	b.Trace.Record(func() Node { return node })
}
