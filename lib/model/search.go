package model

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/cahier-go/cahier/lib/internal/rules"
	"github.com/cahier-go/cahier/lib/solver"
)

// Find says which solutions [Solve] is after.
type Find = solver.Find

// One stops at the first solution. All keeps every solution. Count goes
// through them all, but keeps only the first.
const (
	One   = solver.FindOne
	All   = solver.FindAll
	Count = solver.FindCount
)

// Options steer a search.
type Options struct {
	Find Find

	// Branch lists the variables to branch on; nil means all. Any others that
	// propagation leaves open are branched on afterwards, so a solution is
	// always complete.
	Branch     []Var
	VarOrder   VarOrder
	ValueOrder ValueOrder

	MaxSolutions int   // stop after this many solutions; 0 means no limit
	MaxNodes     int64 // stop after this many nodes; 0 means no limit
	Seed         uint64
	Trace        int // how many nodes to record
}

// A Result is the outcome of a search.
type Result struct {
	Status    solver.Status
	Solution  Solution   // the first one found, or the best when optimising
	Solutions []Solution // with Find: All, every one found
	Count     int64      // how many solutions were found
	Complete  bool       // the whole tree was searched

	Objective    int           // of Solution, when optimising
	Improvements []Improvement // the first thousand

	Stats Stats
	Trace *solver.Trace[Step]
}

// An Improvement notes a better solution, and how many nodes it took to get there.
type Improvement struct {
	Nodes     int64
	Objective int
}

const mostImprovements = 1000

// Stats measure a search.
type Stats struct {
	Nodes        int64 // of the binary search tree, root and leaves included
	Failures     int64 // nodes at which propagation failed
	Propagations int64 // runs of a propagator
}

// Counts implements [solver.Stats].
func (s Stats) Counts() []solver.Count {
	return []solver.Count{
		{Name: "nodes", Value: s.Nodes}, {Name: "failures", Value: s.Failures}, {Name: "propagations", Value: s.Propagations},
	}
}

// A Step is a node of the search tree. Steps come in depth-first order.
type Step struct {
	Depth    int
	Decision Decision      // the branch that leads here
	Status   solver.Status // Unsat at a failure, Sat at a solution, else Unknown
	Vars     []Var         // the variables branched on
	Domains  []Domain      // theirs after propagation; nil at a failure
}

// Solve looks for the solutions of m that opts.Find asks for: by default, one.
func Solve(ctx context.Context, m *Model, opts Options) (Result, error) {
	if opts.Find == One {
		opts.MaxSolutions = 1
	}
	return run(ctx, m, opts, goal{keep: opts.Find == All})
}

// Minimise looks for a solution in which cost is least. After each solution,
// the rest of the search is held to a cost strictly below that one.
func Minimise[A Operand](ctx context.Context, m *Model, cost A, opts Options) (Result, error) {
	return run(ctx, m, opts, goal{cost: exprOf(cost).collect(), sign: 1})
}

// Maximise looks for a solution in which profit is greatest.
func Maximise[A Operand](ctx context.Context, m *Model, profit A, opts Options) (Result, error) {
	return run(ctx, m, opts, goal{cost: Scale(-1, profit).collect(), sign: -1})
}

type goal struct {
	keep bool // every solution
	cost Expr // to minimise
	sign int  // the objective is sign·cost; 0 if there is none
}

type search struct {
	goal
	ctx      context.Context
	model    *Model
	opts     Options
	store    *Store
	all      []Var
	fixed    [2]counter // how many leading variables of Branch, and of all, are fixed
	failures []int      // by variable: how often its constraints have failed
	random   *rand.Rand
	excess   Expr  // cost − (best cost − 1), which must be ≤ 0
	bound    int32 // the task that sees to it
	result   Result
}

func run(ctx context.Context, m *Model, opts Options, g goal) (Result, error) {
	if err := check(m, opts, g); err != nil {
		return Result{}, err
	}
	t := &search{goal: g, ctx: ctx, model: m, opts: opts, all: m.Vars(), random: solver.Rand(opts.Seed)}
	t.store = newStore(m, solver.NewWatch(ctx, t.progress))
	t.failures = make([]int, len(t.store.watchers))
	t.fixed = [2]counter{t.store.newCounter(0), t.store.newCounter(0)}
	t.result.Trace = solver.NewTrace[Step](opts.Trace)
	if g.sign != 0 {
		t.bound = int32(len(t.store.tasks))
		t.store.install(Constraint{
			scope: g.cost.vars(), wake: OnBounds, idempotent: true, propagator: stateless(t.excess.atMostZero),
		})
	}

	r := &t.result
	r.Complete = t.explore()
	r.Stats.Propagations = t.store.propagations
	r.Status = rules.Decision(r.Count > 0, r.Complete)
	if g.sign != 0 {
		r.Status = rules.Optimisation(r.Count > 0, r.Complete)
	}
	return *r, nil
}

func check(m *Model, opts Options, g goal) error {
	if err := m.Err(); err != nil {
		return err
	}
	if err := m.owns(opts.Branch); err != nil {
		return fmt.Errorf("the option Branch: %w", err)
	}
	for _, err := range []error{m.owns(g.cost.vars()), g.cost.check()} {
		if err != nil {
			return fmt.Errorf("the objective: %w", err)
		}
	}
	if err := rules.ValidateFind(opts.Find, opts.MaxSolutions); err != nil {
		return err
	}
	if opts.VarOrder < SmallestDomain || opts.VarOrder > RandomVar || opts.ValueOrder < Ascending || opts.ValueOrder > RandomValue {
		return fmt.Errorf("there is no variable order %d with value order %d", opts.VarOrder, opts.ValueOrder)
	}
	return nil
}

// explore searches depth first, and reports whether it saw the whole tree.
// Each inner node has two children, a decision and its negation. The stack
// holds the negations that are still to be tried, one for each level of the trail.
func (t *search) explore() bool {
	type node struct {
		Decision
		depth int
	}
	var stack []node
	var at node
	for !t.exhausted() {
		if t.visit(at.Decision, at.depth) {
			if d, open := t.choose(); open {
				t.store.push()
				at = node{d, at.depth + 1}
				d.Negated = true
				stack = append(stack, node{d, at.depth})
				continue
			}
			t.accept()
		} else if t.ctx.Err() != nil {
			return false // propagation was cut short: this is no proof of failure
		}
		if len(stack) == 0 {
			return true
		}
		t.store.pop()
		at, stack = stack[len(stack)-1], stack[:len(stack)-1]
	}
	return false
}

func (t *search) exhausted() bool {
	return t.opts.MaxSolutions > 0 && t.result.Count >= int64(t.opts.MaxSolutions) ||
		t.opts.MaxNodes > 0 && t.result.Stats.Nodes >= t.opts.MaxNodes ||
		t.store.watch.Stopped()
}

// visit takes a decision and propagates it.
func (t *search) visit(d Decision, depth int) bool {
	s := t.store
	t.result.Stats.Nodes++
	if t.bound != 0 && d.Negated {
		s.enqueue(t.bound) // the best cost may have fallen since this level was left
	}
	ok := d.apply(s) && s.propagate() // apply cannot fail: the variable has two values
	if !ok {
		t.result.Stats.Failures++
		if t.opts.VarOrder == WeightedDegree {
			for _, x := range s.tasks[s.failed].scope {
				t.failures[x.id]++
			}
		}
	}
	t.result.Trace.Record(func() Step { return t.step(d, depth, ok) })
	return ok
}

func (t *search) step(d Decision, depth int, ok bool) Step {
	step := Step{Depth: depth, Decision: d, Status: solver.Unsat, Vars: t.opts.Branch}
	if len(step.Vars) == 0 {
		step.Vars = t.all
	}
	if ok {
		step.Status, step.Domains = solver.Unknown, t.store.domains(step.Vars)
		if t.store.allFixed(t.all) {
			step.Status = solver.Sat
		}
	}
	return step
}

// accept notes the solution that the store holds.
func (t *search) accept() {
	r := &t.result
	r.Count++
	if r.Count > 1 && !t.keep && t.sign == 0 {
		return
	}
	solution := Solution{t.model, make([]int, len(t.failures))}
	for id := range solution.values {
		solution.values[id] = t.store.cells[id].min
	}
	if t.keep {
		r.Solutions = append(r.Solutions, solution)
	}
	if r.Count == 1 || t.sign != 0 {
		r.Solution = solution
	}
	if t.sign != 0 {
		cost := t.cost.value(solution.Value)
		t.excess = Expr{terms: t.cost.terms, constant: t.cost.constant - cost + 1}
		r.Objective = t.sign * cost
		if len(r.Improvements) < mostImprovements {
			r.Improvements = append(r.Improvements, Improvement{r.Stats.Nodes, r.Objective})
		}
	}
}

func (t *search) progress() solver.Progress {
	stats := t.result.Stats
	stats.Propagations = t.store.propagations
	p := solver.Progress{Counts: stats.Counts()}
	if t.result.Count > 0 && t.sign != 0 {
		p.Note = fmt.Sprint("best ", t.result.Objective)
	} else if t.result.Count > 0 {
		p.Note = fmt.Sprint(t.result.Count, " solutions")
	}
	return p
}
