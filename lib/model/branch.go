package model

import (
	"fmt"
	"math"

	"github.com/cahier-go/cahier/lib/internal/words"
)

// A VarOrder says which variable to branch on. Ties go to the first in the list.
type VarOrder int

const (
	SmallestDomain VarOrder = iota // fewest values left: fail first
	InputOrder                     // the first that is not fixed
	SmallestMin                    // least lower bound, as suits start times
	WeightedDegree                 // fewest values for the number of failures of its constraints
	RandomVar                      // any that is not fixed, from Options.Seed
)

func (o VarOrder) String() string {
	return words.Enum(o, SmallestDomain, "smallest domain", "input order", "smallest min", "weighted degree", "random")
}

// A ValueOrder says how to divide the domain of that variable in two.
type ValueOrder int

const (
	Ascending   ValueOrder = iota // x = its least value, or else not
	Descending                    // x = its greatest value, or else not
	Median                        // x = its middle value, or else not
	Bisect                        // x ≤ the middle of its range, or else above
	RandomValue                   // x = a random value, or else not
)

func (o ValueOrder) String() string {
	return words.Enum(o, Ascending, "ascending", "descending", "median", "bisect", "random")
}

// A Decision labels a branch of the search tree. The zero Decision, at the
// root, decides nothing.
type Decision struct {
	Var     Var
	Value   int
	Bisects bool // the branch is Var ≤ Value, not Var = Value
	Negated bool // it is the second branch: ≠ or >
}

func (d Decision) String() string {
	if d.Var.id == unsetID {
		return "root"
	}
	symbol := relation("=")
	if d.Bisects {
		symbol = "≤"
	}
	if d.Negated {
		symbol = symbol.opposite()
	}
	return fmt.Sprintf("%s %s %d", d.Var, symbol, d.Value)
}

func (d Decision) apply(s *Store) bool {
	switch {
	case d.Var.id == unsetID:
		return true
	case d.Bisects && d.Negated:
		return s.SetMin(d.Var, d.Value+1)
	case d.Bisects:
		return s.SetMax(d.Var, d.Value)
	case d.Negated:
		return s.Remove(d.Var, d.Value)
	}
	return s.Fix(d.Var, d.Value)
}

// choose returns the next decision, or false if every variable is fixed. The
// chosen variables come first, and then any that propagation has left open.
func (t *search) choose() (Decision, bool) {
	for phase, vars := range [...][]Var{t.opts.Branch, t.all} {
		first := t.store.count(t.fixed[phase])
		for first < len(vars) && t.store.Fixed(vars[first]) {
			first++
		}
		t.store.setCount(t.fixed[phase], first)
		if first < len(vars) {
			return t.divide(t.pick(vars[first:])), true
		}
	}
	return Decision{}, false
}

// pick chooses among vars, the first of which is not fixed.
func (t *search) pick(vars []Var) Var {
	s, best, least := t.store, vars[0], math.Inf(1)
	if t.opts.VarOrder == InputOrder {
		return best
	}
	for _, x := range vars {
		if s.Fixed(x) {
			continue
		}
		score := float64(s.Size(x))
		switch t.opts.VarOrder {
		case SmallestMin:
			score = float64(s.Min(x))
		case WeightedDegree:
			score /= float64(1 + len(s.watchers[x.id][OnFix]) + t.failures[x.id])
		case RandomVar:
			score = t.random.Float64()
		}
		if score < least {
			best, least = x, score
		}
	}
	return best
}

func (t *search) divide(x Var) Decision {
	s := t.store
	switch t.opts.ValueOrder {
	case Descending:
		return Decision{Var: x, Value: s.Max(x)}
	case Median:
		return Decision{Var: x, Value: s.nth(x, (s.Size(x)-1)/2)}
	case Bisect:
		return Decision{Var: x, Value: floorDiv(s.Min(x)+s.Max(x), 2), Bisects: true}
	case RandomValue:
		return Decision{Var: x, Value: s.nth(x, t.random.IntN(s.Size(x)))}
	}
	return Decision{Var: x, Value: s.Min(x)}
}

// nth returns the value of x that has n smaller ones.
func (s *Store) nth(x Var, n int) (value int) {
	s.eachSpan(x, func(lo, hi int) {
		if 0 <= n && n <= hi-lo {
			value = lo + n
		}
		n -= hi - lo + 1
	})
	return value
}
