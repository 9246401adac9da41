package cdcl

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/sat/drup"
	"github.com/cahier-go/cahier/lib/solver"
)

// A Solver answers a series of questions about a formula that may grow. It is
// for one goroutine at a time.
type Solver struct {
	formula boolean.Formula // as given, with the clauses added since
	loaded  int             // how many of its clauses the arena has had
	refuted bool            // the empty clause has been derived

	arena   arena
	learned []ref
	watches [][]watch // by literal: the clauses to visit when it becomes false

	value      []truth  // by literal
	origin     []origin // by variable; meaningful while it has a value
	trail      []lit    // the true literals, oldest first
	levels     []int    // where each decision level starts on the trail
	propagated int      // how much of the trail has been propagated
	assumed    []lit    // the first decisions
	core       []boolean.Lit

	order    order
	phases   phases
	pace     pace
	analysis analysis
	theory   theoryLink

	mayEliminate bool
	eliminated   []bool  // by variable
	removed      []lit   // see extend
	bump         float32 // what a clause gains in activity by taking part in a conflict
	ticks        int64   // clauses visited: a measure of time that is the same on every machine
	due          schedule

	random  *rand.Rand
	watch   *solver.Watch
	logging bool
	proof   drup.Proof
	stats   Stats
	trace   *solver.Trace[Step]
}

// An origin says when and why a variable got its value.
type origin struct {
	level  int32
	reason ref // the clause that forced it, or none for a decision
}

// New returns a solver for f.
func New(f boolean.Formula, opts Options) (*Solver, error) {
	if err := f.Validate(); err != nil {
		return nil, err
	}
	if opts.Proof && opts.Theory != nil {
		return nil, errors.New("Options.Proof cannot go with Options.Theory: a theory's lemmas do not follow by unit propagation")
	}
	f.Clauses = slices.Clip(f.Clauses) // so that Add never writes to the caller's slice
	return &Solver{
		formula: f,
		arena:   make(arena, 1), // no clause is at the ref none
		order:   order{gain: 1},
		pace:    newPace(),
		theory:  theoryLink{Theory: opts.Theory},
		bump:    1,
		due:     newSchedule(),
		random:  solver.Rand(opts.Seed),
		logging: opts.Proof,
		trace:   solver.NewTrace[Step](opts.Trace),
	}, nil
}

// Add adds a clause, which may have new variables.
func (s *Solver) Add(lits ...boolean.Lit) error {
	if err := checkLits(lits, boolean.MaxVars); err != nil {
		return err
	}
	s.formula.Add(lits...)
	return nil
}

func checkLits(lits []boolean.Lit, vars int) error {
	for _, l := range lits {
		if l == 0 || int(l) > vars || int(l) < -vars {
			return fmt.Errorf("%d is not a literal: the variables are 1 to %d", l, vars)
		}
	}
	return nil
}

// Solve looks for a model in which the assumptions are true. They hold for this
// call only.
func (s *Solver) Solve(ctx context.Context, assumptions ...boolean.Lit) (Result, error) {
	if err := checkLits(assumptions, s.formula.Vars); err != nil {
		return Result{}, fmt.Errorf("assumption %w", err)
	}
	s.watch = solver.NewWatch(ctx, func() solver.Progress { return solver.Progress{Counts: s.stats.Counts()[:4]} })
	s.backtrack(0)
	s.assumed, s.core = appendLits(s.assumed[:0], assumptions), nil

	var result Result
	if s.load() {
		result.Status = s.search(ctx)
	}
	if s.theory.err != nil {
		return Result{}, s.theory.err
	}
	if result.Status == solver.Sat {
		result.Model = s.model()
	}
	if s.refuted {
		result.Proof = slices.Clip(s.proof)
	}
	if s.trace != nil {
		result.Trace = new(*s.trace)
	}
	result.Core, result.Formula, result.Stats = s.core, s.formula, s.stats
	result.Formula.Clauses = slices.Clip(result.Formula.Clauses)
	return result, nil
}

// load takes in the variables and clauses that are new since the last call. It
// returns false if it was stopped.
func (s *Solver) load() bool {
	s.grow(s.formula.Vars)
	words := 0
	for _, c := range s.formula.Clauses[s.loaded:] {
		words += header + len(c)
	}
	s.arena = slices.Grow(s.arena, words)
	var lits []lit
	for ; s.loaded < len(s.formula.Clauses) && !s.refuted; s.loaded++ {
		if s.watch.Stopped() {
			return false
		}
		var tautology bool
		if lits, tautology = normalise(appendLits(lits[:0], s.formula.Clauses[s.loaded])); !tautology {
			if c := s.addAtRoot(lits, false); c != none {
				s.attach(c)
			}
		}
	}
	return true
}

func (s *Solver) grow(vars int) {
	old := len(s.origin)
	s.watches = lengthen(s.watches, 2*vars)
	s.value = lengthen(s.value, 2*vars)
	s.origin = lengthen(s.origin, vars)
	s.eliminated = lengthen(s.eliminated, vars)
	s.trail = slices.Grow(s.trail, vars-len(s.trail))
	s.analysis.marks = lengthen(s.analysis.marks, vars)
	s.analysis.levelStamp = lengthen(s.analysis.levelStamp, vars+len(s.assumed)+1)
	s.phases.grow(vars)
	s.order.grow(vars)
	for v := old; v < vars; v++ {
		s.order.push(variable(v))
	}
}

// lengthen pads a slice with zeros up to length n.
func lengthen[T any](slice []T, n int) []T {
	return append(slice, make([]T, max(n-len(slice), 0))...)
}

// addAtRoot adds a clause at level 0, less its false literals. The clause must
// be in the formula or the proof already. It returns none if nothing needed
// storing; otherwise the caller attaches the result. It overwrites lits.
func (s *Solver) addAtRoot(lits []lit, learned bool) ref {
	if slices.ContainsFunc(lits, s.isTrue) {
		return none
	}
	size := len(lits)
	if lits = slices.DeleteFunc(lits, s.isFalse); 0 < len(lits) && len(lits) < size {
		s.logLemma(lits)
	}
	switch len(lits) {
	case 0:
		s.refute()
	case 1:
		s.assign(lits[0], none)
	default:
		return s.store(lits, learned)
	}
	return none
}

func (s *Solver) refute() {
	if !s.refuted {
		s.refuted = true
		s.logLemma(nil)
	}
}

func (s *Solver) logLemma(lits []lit) {
	if s.logging {
		s.proof = append(s.proof, drup.Step{Clause: external(lits)})
	}
}

func (s *Solver) model() boolean.Assignment {
	model := boolean.NewAssignment(s.formula.Vars)
	for _, l := range s.trail {
		model.Set(l.external())
	}
	s.extend(model)
	return model
}
