package arith

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// A SimplexResult is the outcome of [Simplex].
type SimplexResult struct {
	Answer
	Explanation Explanation // if Unsat
	Final       *Tableau
	Trace       *solver.Trace[Pivot]
}

// A Pivot is one step of [Simplex].
type Pivot struct {
	Before      *Tableau
	Row, Column int
	Theta       Value // what is added to the variable of the column
}

// Simplex decides a conjunction over the rationals by the general simplex method.
// A problem with integer variables is an error: see [BranchAndBound].
func Simplex(ctx context.Context, p *Problem, opts Options) (SimplexResult, error) {
	t, err := GeneralForm(p)
	if err != nil {
		return SimplexResult{}, err
	}
	if i := slices.IndexFunc(p.vars, func(v Variable) bool { return v.Sort == Int }); i >= 0 {
		return SimplexResult{}, fmt.Errorf("%s is an integer, and the simplex method works over the rationals: use arith.BranchAndBound", p.vars[i].Name)
	}
	r := SimplexResult{Answer: Answer{Problem: p}, Final: t, Trace: solver.NewTrace[Pivot](opts.Trace)}
	r.Status, r.Explanation = t.solve(solver.NewWatch(ctx, r.progress), &r.Stats, r.Trace)
	if r.Status == solver.Sat {
		r.accept(t.point(len(p.vars)))
	}
	return r, nil
}

func (a *Answer) progress() solver.Progress { return solver.Progress{Counts: a.Stats.Counts()} }

// solve pivots until every variable is within its bounds, or a row shows that
// one cannot be.
//
// Invariants: the values satisfy the equations, and each variable that is not
// basic is within its bounds. Always taking the first candidate (Bland's rule)
// means that no state comes twice, so the loop ends.
func (t *Tableau) solve(watch *solver.Watch, stats *Stats, trace *solver.Trace[Pivot]) (solver.Status, Explanation) {
	for x := range t.Names {
		if l, u := t.Lower[x], t.Upper[x]; l != nil && u != nil && l.Cmp(u.Value) > 0 {
			return solver.Unsat, Explanation{l.times(Whole(-1)), u.times(one)}.sorted()
		}
	}
	for !watch.Stopped() {
		row := first(t.Basic, func(i int) bool { return t.Direction(t.Basic[i]) != 0 })
		if row < 0 {
			return solver.Sat, nil
		}
		bound, direction := t.broken(t.Basic[row])
		column := first(t.NonBasic, func(j int) bool { return t.canMove(t.NonBasic[j], direction*t.Rows[row][j].Sign()) })
		if column < 0 {
			return solver.Unsat, t.explain(row)
		}
		theta := bound.minus(t.Values[t.Basic[row]]).over(t.Rows[row][column])
		trace.Record(func() Pivot { return Pivot{t.snapshot(), row, column, theta} })
		t.shift(column, theta)
		t.pivot(row, column)
		stats.Pivots++
	}
	return solver.Unknown, nil
}

// first returns the position of the least variable whose position is wanted, or −1.
func first(vars []int, wanted func(position int) bool) int {
	best := -1
	for i, x := range vars {
		if (best < 0 || x < vars[best]) && wanted(i) {
			best = i
		}
	}
	return best
}

// canMove reports whether x has room in a direction, which may be 0 for none.
func (t *Tableau) canMove(x, direction int) bool {
	bound := t.ahead(x, direction)
	return direction != 0 && (bound == nil || bound.Cmp(t.Values[x]) != 0)
}

// explain reads the contradiction off a row that cannot be mended. Each of its
// variables is pressed against a bound, and the row says how to add those up.
func (t *Tableau) explain(row int) Explanation {
	bound, direction := t.broken(t.Basic[row])
	e := Explanation{bound.times(Whole(-direction))}
	for j, a := range t.Rows[row] {
		if a = a.Mul(Whole(direction)); !a.IsZero() {
			e = append(e, t.ahead(t.NonBasic[j], a.Sign()).times(a))
		}
	}
	return e.sorted()
}

// An Explanation proves that a conjunction has no rational solution: these
// multiples of its constraints add up to something false, such as 0 ≤ −1.
type Explanation []Multiple

// A Multiple is Factor times a constraint. The factor is positive for ≤ and <,
// negative for ≥ and >, and either for =, so that the product reads "≤" or "<".
type Multiple struct {
	Constraint int // its position in [Problem.Atoms]
	Factor     Number
}

func (b *Bound) times(k Number) Multiple { return Multiple{b.Constraint, k.Div(b.scale)} }

func (e Explanation) sorted() Explanation {
	slices.SortFunc(e, func(a, b Multiple) int { return a.Constraint - b.Constraint })
	return e
}

// Sum adds up the multiples of the constraints of p.
func (e Explanation) Sum(p *Problem) (Atom, error) {
	atoms, err := p.Atoms()
	if err != nil {
		return Atom{}, err
	}
	sum := Atom{Relation: AtMost}
	for _, m := range e {
		if m.Constraint < 0 || m.Constraint >= len(atoms) {
			return Atom{}, fmt.Errorf("there is no constraint %d", m.Constraint)
		}
		a := atoms[m.Constraint]
		relation := a.Relation * Relation(m.Factor.Sign())
		if relation > Equal {
			return Atom{}, fmt.Errorf("the factor %s turns %s the wrong way", m.Factor, p.Describe(a))
		}
		sum = Atom{sum.Left.plus(m.Factor, a.Left), min(sum.Relation, relation), sum.Right.Add(m.Factor.Mul(a.Right))}
	}
	return sum, nil
}

// Verify checks that e refutes p.
func (e Explanation) Verify(p *Problem) error {
	sum, err := e.Sum(p)
	if err == nil && (len(sum.Left) > 0 || sum.Holds(nil)) {
		return errors.New("the multiples add up to " + p.Describe(sum) + ", which is no contradiction")
	}
	return err
}
