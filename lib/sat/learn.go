package sat

import (
	"context"
	"slices"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/sat/drup"
	"github.com/cahier-go/cahier/lib/solver"
)

// LearnResult is the answer of [Learn].
type LearnResult struct {
	Status  solver.Status
	Model   boolean.Assignment // if Sat
	Proof   drup.Proof         // if Unsat
	Formula boolean.Formula
	Stats   LearnStats
	Trace   *solver.Trace[Conflict]
}

// LearnStats counts the work of [Learn].
type LearnStats struct {
	Decisions, Propagations, Conflicts int64
}

// Counts lists the counts by name.
func (s LearnStats) Counts() []solver.Count {
	return []solver.Count{{Name: "decisions", Value: s.Decisions}, {Name: "propagations", Value: s.Propagations}, {Name: "conflicts", Value: s.Conflicts}}
}

// An Implication is an entry of the trail: a true literal, and why it is.
type Implication struct {
	Lit    boolean.Lit
	Level  int            // the number of decisions up to here
	Reason boolean.Clause // the clause that forced it; nil for a decision
}

// A Conflict is a dead end, and what was learned from it.
type Conflict struct {
	Trail []Implication
	// Clauses starts with the false clause. Each of the others is the resolvent
	// of the one before with a reason, and the last is the one learned.
	Clauses  []boolean.Clause
	Backjump int // the level at which the search goes on
	Names    boolean.Names
}

// Learn is conflict-driven clause learning with nothing added for speed. It
// decides the first variable without a value, and makes it true.
//
// Invariant: every clause follows from f, and the other literals of each reason
// are made false earlier on the trail. The learned clauses, in order, are a
// refutation if there is no model.
func Learn(ctx context.Context, f boolean.Formula, opts Options) (LearnResult, error) {
	if err := f.Validate(); err != nil {
		return LearnResult{}, err
	}
	s := newLearner(ctx, f, opts)
	for {
		conflict, found := s.propagate()
		switch {
		case s.watch.Stopped():
			return s.finish(solver.Unknown), nil
		case found:
			learned, level := s.analyze(conflict)
			s.clauses = append(s.clauses, learned)
			if len(learned) == 0 {
				return s.finish(solver.Unsat), nil
			}
			s.backjump(level) // there the learned clause forces a literal
		case len(s.trail) == f.Vars:
			return s.finish(solver.Sat), nil
		default:
			s.decide()
		}
	}
}

type learner struct {
	LearnResult
	clauses []boolean.Clause // those given, then those learned
	given   int
	trail   []Implication
	place   []int // by variable: 1 + its index on the trail, or 0
	level   int
	watch   *solver.Watch
}

func newLearner(ctx context.Context, f boolean.Formula, opts Options) *learner {
	s := &learner{place: make([]int, f.Vars+1)}
	s.Formula, s.Trace = f, solver.NewTrace[Conflict](opts.Trace)
	s.watch = solver.NewWatch(ctx, func() solver.Progress { return solver.Progress{Counts: s.Stats.Counts()} })
	s.clauses = f.NormalUntil(s.watch).Clauses
	s.given = len(s.clauses)
	s.watch.Pace(s.given)
	return s
}

// entry returns the trail's entry for the variable of l, which must have a value.
func (s *learner) entry(l boolean.Lit) Implication { return s.trail[s.place[l.Var()]-1] }

func (s *learner) isOpen(l boolean.Lit) bool { return s.place[l.Var()] == 0 }
func (s *learner) isTrue(l boolean.Lit) bool { return !s.isOpen(l) && s.entry(l).Lit == l }

func (s *learner) assign(l boolean.Lit, reason boolean.Clause) {
	s.trail = append(s.trail, Implication{l, s.level, reason})
	s.place[l.Var()] = len(s.trail)
}

func (s *learner) decide() {
	s.Stats.Decisions++
	s.level++
	s.assign(boolean.Lit(1+slices.Index(s.place[1:], 0)), nil)
}

// propagate sweeps the clauses until none forces a literal, or one is false.
func (s *learner) propagate() (conflict boolean.Clause, found bool) {
	for before := -1; before < len(s.trail) && !s.watch.Stopped(); {
		before = len(s.trail)
		for _, c := range s.clauses {
			if slices.ContainsFunc(c, s.isTrue) {
				continue
			}
			open := slices.IndexFunc(c, s.isOpen)
			if open < 0 {
				return c, true
			}
			if !slices.ContainsFunc(c[open+1:], s.isOpen) {
				s.Stats.Propagations++
				s.assign(c[open], c)
			}
		}
	}
	return nil, false
}

// analyze resolves a false clause with the reason of its latest literal, again
// and again, until that literal is alone on its level. It returns the clause and
// the next highest level in it. On level 0 it goes on to the empty clause.
func (s *learner) analyze(c boolean.Clause) (learned boolean.Clause, level int) {
	steps := []boolean.Clause{c}
	for len(c) > 0 {
		latest := s.entry(slices.MaxFunc(c, s.byPlace))
		level = 0
		for _, l := range c {
			if l != -latest.Lit {
				level = max(level, s.entry(l).Level)
			}
		}
		if level < latest.Level {
			break
		}
		c = resolve(c, latest.Reason, latest.Lit.Var())
		steps = append(steps, c)
	}
	s.Stats.Conflicts++
	s.Trace.Record(func() Conflict { return Conflict{slices.Clone(s.trail), steps, level, s.Formula.Names} })
	return c, level
}

func (s *learner) byPlace(a, b boolean.Lit) int { return s.place[a.Var()] - s.place[b.Var()] }

func (s *learner) backjump(level int) {
	for n := len(s.trail); n > 0 && s.trail[n-1].Level > level; n-- {
		s.place[s.trail[n-1].Lit.Var()] = 0
		s.trail = s.trail[:n-1]
	}
	s.level = level
}

func (s *learner) finish(status solver.Status) LearnResult {
	s.Status = status
	switch status {
	case solver.Sat:
		s.Model = boolean.NewAssignment(s.Formula.Vars)
		for _, entry := range s.trail {
			s.Model.Set(entry.Lit)
		}
	case solver.Unsat:
		for _, c := range s.clauses[s.given:] {
			s.Proof = append(s.Proof, drup.Step{Clause: c})
		}
	}
	return s.LearnResult
}
