package csp

import (
	"context"
	"fmt"
	"slices"
)

// A Verdict says whether a problem has some level of consistency.
type Verdict struct {
	Problem  *Problem
	Level    int
	Holds    bool
	Complete bool // the test ran to its end; if not, Holds is false and there is no Witness
	// If it does not hold, Witness is a consistent assignment of Level-1
	// variables to which no value of Stuck can be added.
	Witness Assignment
	Stuck   Var
	Stats   Stats
}

func (v Verdict) String() string {
	switch {
	case !v.Complete:
		return fmt.Sprintf("stopped before %d-consistency was decided", v.Level)
	case v.Holds:
		return fmt.Sprintf("%d-consistent", v.Level)
	case v.Level == 1:
		return fmt.Sprintf("not 1-consistent: no value suits %s", v.Problem.Name(v.Stuck))
	}
	return fmt.Sprintf("not %d-consistent: %s leaves no value for %s", v.Level, v.Problem.Describe(v.Witness), v.Problem.Name(v.Stuck))
}

// Consistent tests whether p is i-consistent: whether every consistent
// assignment of i-1 variables extends to any other variable. It looks at
// O((n·m)ⁱ) assignments.
func Consistent(ctx context.Context, p *Problem, i int) (Verdict, error) {
	if err := p.Err(); err != nil {
		return Verdict{}, err
	}
	if i < 1 {
		return Verdict{}, fmt.Errorf("the level of consistency must be at least 1, not %d", i)
	}
	s := &search{network: newNetwork(ctx, NewDomains(p)), values: p.Blank()}
	verdict := Verdict{Problem: p, Level: i}
	verdict.Holds = s.allExtend(i-1, 0, &verdict) && !s.stopped
	verdict.Complete, verdict.Stats = !s.stopped, s.stats
	return verdict, nil
}

// StronglyConsistent tests the levels from 1 to i, and returns the verdict on
// the first that fails, or else on i.
func StronglyConsistent(ctx context.Context, p *Problem, i int) (Verdict, error) {
	for level := 1; level < i && p.Err() == nil && level <= p.Len(); level++ {
		if verdict, err := Consistent(ctx, p, level); err != nil || !verdict.Holds {
			return verdict, err
		}
	}
	return Consistent(ctx, p, i)
}

// allExtend tries every consistent way to assign more variables, numbered from
// on, and reports whether each extends to any other variable.
func (s *search) allExtend(more int, from Var, verdict *Verdict) bool {
	if more == 0 {
		for z := range Var(len(s.values)) {
			if s.values[z] == Unassigned && !s.someValue(z, func() bool { return true }) && !s.stopped {
				verdict.Witness, verdict.Stuck = slices.Clone(s.values), z
				return false
			}
		}
		return true
	}
	for x := from; int(x)+more <= len(s.values) && more < len(s.values); x++ {
		if s.someValue(x, func() bool { return !s.allExtend(more-1, x+1, verdict) }) {
			return false
		}
	}
	return true
}

// someValue reports whether then holds under some consistent value of x.
func (s *search) someValue(x Var, then func() bool) bool {
	for v := range s.domains.Values(x) {
		if s.interrupted() {
			break
		}
		s.assign(x, v)
		found := s.consistent(x) && then()
		s.unassign(x)
		if found {
			return true
		}
	}
	return false
}
