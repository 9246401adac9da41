package sat

import (
	"context"
	"slices"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/internal/words"
	"github.com/cahier-go/cahier/lib/solver"
)

// A Rule makes a formula smaller without changing whether it has a model.
type Rule int

// The six rules.
const (
	Tidy        Rule = iota + 1 // drop a tautology, or a repeated literal
	Subsumption                 // drop a clause that contains another
	Empty                       // a formula with an empty clause is false
	Unit                        // make the literal of a one-literal clause true
	Pure                        // make a literal true if its opposite never occurs
	Resolution                  // replace the clauses of a rare variable by their resolvents
)

func (r Rule) String() string {
	return words.Enum(r, Tidy, "tidy", "subsumption", "empty clause", "unit clause", "pure literal", "resolution")
}

// A Rewrite is one use of a rule.
type Rewrite struct {
	Rule    Rule
	Lit     boolean.Lit      // made true by Unit and Pure, or resolved on
	Clauses []boolean.Clause // what Tidy, Subsumption or Resolution took away
	Left    int              // how many clauses the formula has afterwards
}

// A Simplification leads from a formula to one that is satisfiable exactly if
// the first is.
type Simplification struct {
	Original boolean.Formula
	Formula  boolean.Formula // no clause if true; the empty clause alone if false
	Rewrites []Rewrite
}

// Simplify applies the rules until none applies, or ctx ends.
func Simplify(ctx context.Context, f boolean.Formula, opts Options) (Simplification, error) {
	if err := f.Validate(); err != nil {
		return Simplification{}, err
	}
	watch := solver.NewWatch(ctx, nil)
	watch.Pace(len(f.Clauses) + f.Vars)
	return simplify(f, opts, watch), nil
}

// simplify tries resolution last. After tidy, each rewrite removes a clause or a
// variable and adds neither, so there are at most m + n of them.
func simplify(f boolean.Formula, opts Options, watch *solver.Watch) Simplification {
	s := Simplification{Original: f, Formula: f}
	for s.tidy(watch); !watch.Stopped() && !s.empty(); {
		occurs := occurrencesOf(s.Formula, watch)
		if watch.Stopped() || s.unit() || s.pure(occurs) || s.subsumption(occurs, watch) {
			continue
		}
		if opts.NoResolution || watch.Stopped() || !s.resolution(occurs) {
			break
		}
		s.tidy(watch)
	}
	return s
}

func (s *Simplification) rewrite(f boolean.Formula, rule Rule, l boolean.Lit, taken ...boolean.Clause) {
	s.Formula = f
	s.Rewrites = append(s.Rewrites, Rewrite{rule, l, taken, len(f.Clauses)})
}

// stoppedAt asks the watch once in many small steps. A watch paces itself by the
// time between two questions, and the others come a whole rewrite apart.
func stoppedAt(step int, watch *solver.Watch) bool {
	const batch = 1 << 14
	return step%batch == batch-1 && watch.Stopped()
}

// tidy also sorts each clause, as the other rules expect.
func (s *Simplification) tidy(watch *solver.Watch) {
	f := s.Formula
	f.Clauses = make([]boolean.Clause, 0, len(f.Clauses))
	var untidy []boolean.Clause
	for i, c := range s.Formula.Clauses {
		if stoppedAt(i, watch) {
			return
		}
		normal, tautology := c.Normal()
		if tautology || len(normal) < len(c) {
			untidy = append(untidy, c)
		}
		if !tautology {
			f.Clauses = append(f.Clauses, normal)
		}
	}
	if s.Formula = f; untidy != nil {
		s.rewrite(f, Tidy, 0, untidy...)
	}
}

func (s *Simplification) empty() bool {
	f := s.Formula
	if !f.HasEmptyClause() {
		return false
	}
	f.Clauses = []boolean.Clause{{}}
	s.rewrite(f, Empty, 0)
	return true
}

func (s *Simplification) unit() bool {
	for _, c := range s.Formula.Clauses {
		if len(c) == 1 {
			s.rewrite(s.Formula.Assign(c[0]), Unit, c[0])
			return true
		}
	}
	return false
}

func (s *Simplification) pure(occurs occurrences) bool {
	for i := range occurs {
		if l := boolean.LitAt(i); occurs.count(l) > 0 && occurs.count(-l) == 0 {
			s.rewrite(s.Formula.Assign(l), Pure, l)
			return true
		}
	}
	return false
}

// subsumption drops all subsumed clauses at once. Of equal clauses it keeps the first.
func (s *Simplification) subsumption(occurs occurrences, watch *solver.Watch) bool {
	f := s.Formula
	subsumed, compared := make([]bool, len(f.Clauses)), 0
	for i, c := range f.Clauses {
		if subsumed[i] {
			continue
		}
		for _, j := range occurs[c[0].Index()] {
			if compared++; stoppedAt(compared, watch) {
				return false
			}
			subsumed[j] = subsumed[j] || j != i && contains(f.Clauses[j], c)
		}
	}
	if !slices.Contains(subsumed, true) {
		return false
	}
	var kept, taken []boolean.Clause
	for i, c := range f.Clauses {
		if subsumed[i] {
			taken = append(taken, c)
		} else {
			kept = append(kept, c)
		}
	}
	f.Clauses = kept
	s.rewrite(f, Subsumption, 0, taken...)
	return true
}

// contains reports whether the sorted clause c is part of the sorted clause d.
func contains(d, c boolean.Clause) bool {
	for _, l := range d {
		if len(c) > 0 && c[0] == l {
			c = c[1:]
		}
	}
	return len(c) == 0
}

// resolution eliminates a variable that occurs p times positively and q times
// negatively, with pq ≤ p + q. A variable with p = 1 or q = 1 saves a clause,
// and goes before one with p = q = 2, which does not. The bound of
// MonienSpeckenmeyer depends on this order.
func (s *Simplification) resolution(occurs occurrences) bool {
	var best boolean.Lit
	bestSaving := -1
	for x := boolean.Lit(1); int(x) <= s.Formula.Vars; x++ {
		p, q := occurs.count(x), occurs.count(-x)
		if saving := p + q - p*q; p > 0 && q > 0 && saving > bestSaving {
			best, bestSaving = x, saving
		}
	}
	if best == 0 {
		return false
	}
	var taken []boolean.Clause
	for _, i := range slices.Concat(occurs[best.Index()], occurs[(-best).Index()]) {
		taken = append(taken, s.Formula.Clauses[i])
	}
	s.rewrite(Eliminate(s.Formula, best.Var()), Resolution, best, taken...)
	return true
}

// Eliminate returns f with the clauses that mention v replaced by all their
// resolvents on v. The result is satisfiable exactly if f is.
func Eliminate(f boolean.Formula, v boolean.Var) boolean.Formula {
	x := v.Lit(true)
	var positive, negative []boolean.Clause
	clauses := make([]boolean.Clause, 0, len(f.Clauses))
	for _, c := range f.Clauses {
		switch yes, no := slices.Contains(c, x), slices.Contains(c, -x); {
		case yes && no: // a tautology
		case yes:
			positive = append(positive, c)
		case no:
			negative = append(negative, c)
		default:
			clauses = append(clauses, c)
		}
	}
	for _, c := range positive {
		for _, d := range negative {
			clauses = append(clauses, resolve(c, d, v))
		}
	}
	f.Clauses = clauses
	return f
}

// resolve returns the literals of c and d, each once, other than those of v.
func resolve(c, d boolean.Clause, v boolean.Var) boolean.Clause {
	resolvent, _ := slices.DeleteFunc(slices.Concat(c, d), func(l boolean.Lit) bool { return l.Var() == v }).Normal()
	return resolvent
}

// Extend turns a model of s.Formula into a model of s.Original, by going through
// the rewrites backwards. It leaves its argument unchanged.
func (s Simplification) Extend(model boolean.Assignment) boolean.Assignment {
	model = slices.Clone(model)
	for _, r := range slices.Backward(s.Rewrites) {
		switch r.Rule {
		case Unit, Pure:
			model.Set(r.Lit)
		case Resolution:
			// If one value of the variable fails a clause, the other fails none.
			if slices.ContainsFunc(r.Clauses, func(c boolean.Clause) bool { return !model.Satisfies(c) }) {
				model.Flip(r.Lit.Var())
			}
		}
	}
	return model
}

// occurrences holds, by Lit.Index, the indices of the clauses that have the literal.
type occurrences [][]int

// occurrencesOf returns nil if the watch stops it.
func occurrencesOf(f boolean.Formula, watch *solver.Watch) occurrences {
	// Counting first lets all the lists share one array.
	counts, total := tallyOf(f), 0
	for _, count := range counts {
		total += int(count)
	}
	occurs, room := make(occurrences, 2*f.Vars), make([]int, total)
	for i, count := range counts {
		occurs[i], room = room[:0:count], room[count:]
	}
	for i, c := range f.Clauses {
		if stoppedAt(i, watch) {
			return nil
		}
		for _, l := range c {
			occurs[l.Index()] = append(occurs[l.Index()], i)
		}
	}
	return occurs
}

func (o occurrences) count(l boolean.Lit) int { return len(o[l.Index()]) }

// A tally holds, by Lit.Index, the number of clauses that have the literal.
type tally []int32

func tallyOf(f boolean.Formula) tally {
	counts := make(tally, 2*f.Vars)
	for _, c := range f.Clauses {
		for _, l := range c {
			counts[l.Index()]++
		}
	}
	return counts
}

func (t tally) count(l boolean.Lit) int { return int(t[l.Index()]) }
