package arith

import (
	"cmp"
	"context"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// A BranchResult is the outcome of [BranchAndBound].
type BranchResult struct {
	Answer
	Trace *solver.Trace[Node]
}

// A Node is a node of the tree of [BranchAndBound].
type Node struct {
	Parent int      // its position in the trace; −1 for the root
	Added  Atom     // what it adds to the constraints of its parent
	IsCut  bool     // that is a cut, so the node has no sibling
	Point  []Number // a rational solution, or nil if there is none
}

const (
	textbookNodes = 1000
	cutsPerPath   = 3 // cuts have ever longer coefficients, so a few are enough
)

// BranchAndBound decides a conjunction in which some variables are integers. If
// the simplex method gives one a fractional value, it adds a cut or else splits
// the problem in two on either side of that value.
//
// With unbounded variables this may go on for ever, so it answers Unknown after
// opts.MaxNodes nodes.
func BranchAndBound(ctx context.Context, p *Problem, opts Options) (BranchResult, error) {
	if _, err := GeneralForm(p); err != nil {
		return BranchResult{}, err
	}
	atoms, err := p.Atoms()
	r := BranchResult{Answer{Problem: p}, solver.NewTrace[Node](opts.Trace)}
	r.explore(solver.NewWatch(ctx, r.progress), atoms, opts)
	return r, err
}

// A subproblem is a node that is still to be solved.
type subproblem struct {
	Node
	atoms []Atom // those of its parent
	cuts  int    // among them
}

// explore keeps this invariant: every integer solution satisfies an open subproblem.
func (r *BranchResult) explore(watch *solver.Watch, atoms []Atom, opts Options) {
	p := r.Problem
	open := []subproblem{{Node: Node{Parent: -1}, atoms: atoms}}
	for id := 0; len(open) > 0; id++ {
		if int64(id) >= cmp.Or(opts.MaxNodes, textbookNodes) {
			return
		}
		s := open[0]
		open = open[1:]
		t := s.tableau(p, opts)
		status, _ := t.solve(watch, &r.Stats, nil)
		if status == solver.Unknown {
			return
		}
		if status == solver.Sat {
			s.Point = t.point(len(p.vars))
		}
		r.Stats.Nodes++
		r.Trace.Record(func() Node { return s.Node })
		if status == solver.Unsat {
			continue
		}
		x := p.fractional(s.Point)
		if x < 0 {
			r.accept(s.Point)
			return
		}
		children := []subproblem{
			{Node{Parent: id, Added: Atom{unit(x), AtMost, s.Point[x].Floor()}}, s.atoms, s.cuts},
			{Node{Parent: id, Added: Atom{unit(x), AtLeast, s.Point[x].Ceil()}}, s.atoms, s.cuts},
		}
		if cut, found := t.gomory(p); found && !opts.NoCuts && s.cuts < cutsPerPath {
			children = []subproblem{{Node{Parent: id, Added: cut, IsCut: true}, s.atoms, s.cuts + 1}}
			r.Stats.Cuts++
		}
		if opts.DepthFirst {
			open = append(children, open...)
		} else {
			open = append(open, children...)
		}
	}
	r.Status = solver.Unsat
}

// tableau takes in the atom that s adds, and returns s in general form.
func (s *subproblem) tableau(p *Problem, opts Options) *Tableau {
	if s.Parent >= 0 {
		// A branch on a variable replaces the looser one before it, so a long path stays short.
		s.atoms = slices.DeleteFunc(slices.Clone(s.atoms), func(a Atom) bool {
			return !s.IsCut && a.Relation == s.Added.Relation && a.Left.key() == s.Added.Left.key()
		})
		s.atoms = append(s.atoms, s.Added)
	}
	atoms := slices.Clone(s.atoms)
	for i := 0; i < len(atoms) && !opts.NoGCD; i++ {
		atoms[i] = p.round(atoms[i])
	}
	return generalForm(p, atoms)
}

// fractional returns the first integer variable whose value is not an integer, or −1.
func (p *Problem) fractional(point []Number) int {
	for x, v := range p.vars {
		if v.Sort == Int && !point[x].IsInt() {
			return x
		}
	}
	return -1
}

// round is the gcd test. Divided by the gcd of its coefficients, the left side
// of a constraint on integers is still an integer, so the right side can be
// rounded inwards. An equation whose right side would need it has no solution.
func (p *Problem) round(a Atom) Atom {
	divided := a.over(a.Left.content().Abs())
	if !p.whole(divided.Left) {
		return a
	}
	left, right := divided.Left, divided.Right
	switch a.Relation {
	case Less:
		return Atom{left, AtMost, right.Ceil().Sub(one)}
	case AtMost:
		return Atom{left, AtMost, right.Floor()}
	case AtLeast:
		return Atom{left, AtLeast, right.Ceil()}
	case Greater:
		return Atom{left, AtLeast, right.Floor().Add(one)}
	}
	if !right.IsInt() {
		return Atom{Relation: Less} // 0 < 0
	}
	return divided
}

// gomory looks for a cut: a constraint that every integer solution satisfies and
// the current values do not.
func (t *Tableau) gomory(p *Problem) (Atom, bool) {
	for row, x := range t.Basic {
		if v := t.Values[x]; p.whole(t.meaning[x]) && v.Delta.IsZero() && !v.Real.IsInt() {
			if cut, found := t.cut(p, row); found {
				return cut, true
			}
		}
	}
	return Atom{}, false
}

// cut derives Gomory's mixed-integer cut from a row.
//
// Write the row as x = v + Σ a·d, where each d ≥ 0 is a variable's distance from
// the bound it rests on, and let f be the fractional part of v. To make x whole,
// the sum must rise by 1−f or fall by f. Either way Σ w·d ≥ 1, where w is a/(1−f)
// for a > 0 and −a/f for a < 0. If d is an integer, a may first be changed by any
// integer, and the nearest to 0 on either side gives the least w.
func (t *Tableau) cut(p *Problem, row int) (Atom, bool) {
	v := t.Values[t.Basic[row]].Real
	f := v.Sub(v.Floor())
	weight := func(a Number) Number {
		if a.Sign() > 0 {
			return a.Div(one.Sub(f))
		}
		return a.Div(f).Neg()
	}
	cut := Atom{Relation: AtLeast, Right: one}
	for j, a := range t.Rows[row] {
		y := t.NonBasic[j]
		integral := p.whole(t.meaning[y]) && t.Values[y].isInt()
		if a.IsZero() || integral && a.IsInt() {
			continue
		}
		if t.canMove(y, 1) && t.canMove(y, -1) || !t.Values[y].Delta.IsZero() {
			return Atom{}, false // y rests on no bound
		}
		away := one // d = away·(y − its value)
		if t.canMove(y, -1) {
			away = Whole(-1)
		}
		a = a.Mul(away)
		w := weight(a)
		if integral {
			w = slices.MinFunc([]Number{weight(a.Sub(a.Floor())), weight(a.Sub(a.Ceil()))}, Number.Cmp)
		}
		cut.Left = cut.Left.plus(w.Mul(away), t.meaning[y])
		cut.Right = cut.Right.Add(w.Mul(away).Mul(t.Values[y].Real))
	}
	return cut.over(cut.Left.content()), true
}
