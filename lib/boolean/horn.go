package boolean

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// HornResult is the answer of [Horn] and of [RenamableHorn].
type HornResult struct {
	Status solver.Status
	Model  Assignment // if Sat
	// Derivation shows that its literals hold in every model. If Unsat, its
	// last clause is false.
	Derivation []Deduction
	Renamed    []Var // the variables that RenamableHorn negated
	Formula    Formula
	Stats      Stats
}

// A Deduction applies a clause whose other literals are false by earlier deductions.
type Deduction struct {
	Clause int // its index in the formula
	Lit    Lit // what it forces, or 0 if it has no literal left
}

// Horn finds the least model of a formula with at most one positive literal a
// clause, in linear time: a variable is true in it only if it is true in every
// model.
//
// A clause is a rule: its negated variables, the body, imply its positive one,
// the head. Each rule counts the variables of its body that are not yet true,
// and fires when the count reaches 0.
func Horn(ctx context.Context, f Formula, _ Options) (HornResult, error) {
	watch := solver.NewWatch(ctx, nil)
	rules, err := newRules(f, watch)
	if rules == nil {
		return HornResult{Formula: f}, err
	}
	result, model := HornResult{Formula: f}, NewAssignment(f.Vars)
	for ; len(rules.ready) > 0; rules.ready = rules.ready[1:] {
		rule := rules.ready[0]
		head := rules.head[rule]
		if watch.Stopped() {
			return result, nil
		}
		if head != 0 && model[head] {
			continue
		}
		result.Derivation = append(result.Derivation, Deduction{rule, head})
		if head == 0 {
			result.Status = solver.Unsat
			return result, nil
		}
		model[head] = true
		for _, other := range rules.needing[head] {
			result.Stats.Steps++
			if rules.missing[other]--; rules.missing[other] == 0 {
				rules.ready = append(rules.ready, other)
			}
		}
	}
	result.Status, result.Model = solver.Sat, model
	return result, nil
}

type rules struct {
	head    []Lit   // by clause; 0 if it has none
	missing []int   // by clause: the literals of its body that are not yet met
	needing [][]int // by variable: the clauses that have it in their body, once for each time
	ready   []int   // the clauses with nothing missing that have not fired
}

// newRules returns nil if f is not Horn, or if the watch stops it.
func newRules(f Formula, watch *solver.Watch) (*rules, error) {
	if err := f.Validate(); err != nil {
		return nil, err
	}
	r := &rules{head: make([]Lit, len(f.Clauses)), missing: make([]int, len(f.Clauses)), needing: make([][]int, f.Vars+1)}
	for i, c := range f.Clauses {
		if watch.Stopped() {
			return nil, nil
		}
		var ok bool
		if r.head[i], ok = hornHead(c); !ok {
			if _, tautology := c.Normal(); tautology {
				continue
			}
			return nil, fmt.Errorf("the formula is not Horn: (%s) has more than one positive literal", f.Describe(c...))
		}
		for _, l := range c {
			if l < 0 {
				r.missing[i]++
				r.needing[-l] = append(r.needing[-l], i)
			}
		}
		if r.missing[i] == 0 {
			r.ready = append(r.ready, i)
		}
	}
	return r, nil
}

// hornHead returns the positive literal of c, or 0. It fails if there are two.
func hornHead(c Clause) (head Lit, ok bool) {
	for _, l := range c {
		if l > 0 && head != 0 && l != head {
			return 0, false
		}
		head = max(head, l)
	}
	return head, true
}

// VerifyDerivation returns nil if a derivation proves that f has no model.
func (f Formula) VerifyDerivation(derivation []Deduction) error {
	known := map[Lit]bool{}
	for i, d := range derivation {
		if d.Clause < 0 || d.Clause >= len(f.Clauses) {
			return fmt.Errorf("deduction %d: there is no clause %d", i+1, d.Clause)
		}
		c := f.Clauses[d.Clause]
		if open := slices.IndexFunc(c, func(l Lit) bool { return l != d.Lit && !known[-l] }); open >= 0 {
			return fmt.Errorf("deduction %d: in (%s), %s is not known to be false", i+1, f.Describe(c...), f.Describe(c[open]))
		}
		if d.Lit == 0 {
			return nil
		}
		known[d.Lit] = true
	}
	return errors.New("the derivation reaches no false clause")
}

// Rename returns f with the given variables negated wherever they occur.
func (f Formula) Rename(vars ...Var) Formula {
	renamed := make(map[Var]bool, len(vars))
	for _, v := range vars {
		renamed[v] = true
	}
	return f.rename(context.Background(), func(v Var) bool { return renamed[v] })
}

// rename returns only part of the formula if ctx ends first.
func (f Formula) rename(ctx context.Context, renamed func(Var) bool) Formula {
	g := Formula{Vars: f.Vars, Names: slices.Clone(f.Names), Clauses: make([]Clause, 0, len(f.Clauses))}
	watch := solver.NewWatch(ctx, nil)
	for _, c := range f.Clauses {
		if watch.Stopped() {
			break
		}
		g.Add(c...)
		for i, l := range c {
			if renamed(l.Var()) {
				g.Clauses[len(g.Clauses)-1][i] = -l
			}
		}
	}
	return g
}

// hornRenaming finds variables whose renaming makes the valid formula f Horn.
//
// Read "x is true" as "x is renamed". A literal is then positive after the
// renaming exactly when it is false, so each clause may have at most one false
// literal. To say that in a linear number of 2-clauses, a new variable after
// each literal means "one of the literals so far is false".
func hornRenaming(ctx context.Context, f Formula) (renamed Assignment, status solver.Status, err error) {
	g, watch := Formula{Vars: f.Vars}, solver.NewWatch(ctx, nil)
	for _, written := range f.Clauses {
		if watch.Stopped() {
			return nil, solver.Unknown, nil
		}
		c, tautology := written.Normal()
		if tautology {
			continue
		}
		var before Lit
		for i, l := range c {
			if i == 0 {
				before = -l
				continue
			}
			g.Add(-before, l)
			if i < len(c)-1 {
				after := g.NewVar("").Lit(true)
				g.Add(-before, after)
				g.Add(l, after)
				before = after
			}
		}
	}
	result, err := TwoSAT(ctx, g, Options{})
	return result.Model, result.Status, err
}

// RenamableHorn solves, in linear time, a formula that becomes Horn when some of
// its variables are negated. The result speaks of f, not of its renaming.
func RenamableHorn(ctx context.Context, f Formula, opts Options) (HornResult, error) {
	if err := f.Validate(); err != nil {
		return HornResult{}, err
	}
	renamed, status, err := hornRenaming(ctx, f)
	if status == solver.Unsat {
		err = errors.New("no renaming of its variables makes the formula Horn")
	}
	if status != solver.Sat {
		return HornResult{Formula: f}, err
	}
	horn := f.rename(ctx, func(v Var) bool { return renamed[v] })
	if ctx.Err() != nil {
		return HornResult{Formula: f}, nil
	}
	result, err := Horn(ctx, horn, opts)
	result.Formula = f
	for v := Var(1); int(v) <= f.Vars; v++ {
		if renamed[v] {
			result.Renamed = append(result.Renamed, v)
			if result.Model != nil {
				result.Model.Flip(v)
			}
		}
	}
	for i, d := range result.Derivation {
		if renamed[d.Lit.Var()] {
			result.Derivation[i].Lit = -d.Lit
		}
	}
	return result, err
}
