package arith

import (
	"fmt"
	"slices"
)

// A Tableau is a conjunction in general form: equations that give each basic
// variable in terms of the others, and bounds on single variables. It also holds
// the current value of every variable.
//
// Variables go by their position in Names: the problem's come first, and then
// the additional ones. That is also the order of Bland's rule.
type Tableau struct {
	Names    []string
	Basic    []int      // by row
	NonBasic []int      // by column
	Rows     [][]Number // Basic[i] = Σ Rows[i][j]·NonBasic[j]

	Values       []Value  // by variable, as are the next three
	Lower, Upper []*Bound // nil where there is none
	meaning      []Linear // what it stands for, in the problem's variables
}

// A Bound is a limit on a variable, with the constraint that set it.
type Bound struct {
	Value
	Constraint int    // its position in [Problem.Atoms]
	scale      Number // the constraint's left side is scale times the variable
}

// GeneralForm returns the first tableau of a conjunction. A constraint on one
// variable becomes a bound on it. Any other gets an additional variable for its
// left side, unless an earlier left side is proportional to it.
func GeneralForm(p *Problem) (*Tableau, error) {
	if err := p.checkSize(); err != nil {
		return nil, err
	}
	atoms, err := p.Atoms()
	if err != nil {
		return nil, err
	}
	return generalForm(p, atoms), nil
}

// checkSize refuses a problem whose dense tableau would fill the memory.
func (p *Problem) checkSize() error {
	const mostEntries = 4_000_000
	if err := p.check(); err != nil {
		return err
	}
	if len(p.gates)*len(p.vars) > mostEntries {
		return fmt.Errorf("a formula of %d parts on %d variables is too large for the textbook methods: use arith.Solve", len(p.gates), len(p.vars))
	}
	return nil
}

func generalForm(p *Problem, atoms []Atom) *Tableau {
	t := new(Tableau)
	known, taken := map[string]int{}, map[string]bool{}
	for x, v := range p.vars {
		known[unit(x).key()], taken[v.Name] = t.addVariable(v.Name, unit(x)), true
		t.NonBasic = append(t.NonBasic, x)
	}
	for i, a := range atoms {
		key := a.over(a.Left.content()).Left.key()
		if _, shared := known[key]; !shared {
			name := fmt.Sprint("s", len(t.Rows)+1)
			for taken[name] {
				name = "s" + name
			}
			known[key] = t.addVariable(name, a.Left)
			row := make([]Number, len(p.vars))
			for _, term := range a.Left {
				row[term.Var] = term.Coefficient
			}
			t.Basic, t.Rows = append(t.Basic, known[key]), append(t.Rows, row)
		}
		t.restrict(known[key], a, i)
	}
	// A variable that is not basic must start within its bounds, so not always at 0.
	for j, x := range t.NonBasic {
		if bound, _ := t.broken(x); bound != nil {
			t.shift(j, bound.Value)
		}
	}
	return t
}

func (t *Tableau) addVariable(name string, meaning Linear) int {
	t.Names, t.meaning = append(t.Names, name), append(t.meaning, meaning)
	t.Values, t.Lower, t.Upper = append(t.Values, Value{}), append(t.Lower, nil), append(t.Upper, nil)
	return len(t.Names) - 1
}

// restrict turns a constraint into bounds on x, where they are tighter than the old.
func (t *Tableau) restrict(x int, a Atom, constraint int) {
	scale := a.Left.content().Div(t.meaning[x].content())
	a = a.over(scale)
	bound := &Bound{a.limit(), constraint, scale}
	if a.Relation >= Equal && (t.Lower[x] == nil || bound.Cmp(t.Lower[x].Value) > 0) {
		t.Lower[x] = bound
	}
	if a.Relation <= Equal && (t.Upper[x] == nil || bound.Cmp(t.Upper[x].Value) < 0) {
		t.Upper[x] = bound
	}
}

// Direction returns 1 if x is below its lower bound, −1 if it is above its upper
// bound, and 0 if it is within both.
func (t *Tableau) Direction(x int) int {
	_, direction := t.broken(x)
	return direction
}

// broken returns the bound that x breaks, if any, and the way x must go to meet it.
func (t *Tableau) broken(x int) (*Bound, int) {
	if l := t.Lower[x]; l != nil && t.Values[x].Cmp(l.Value) < 0 {
		return l, 1
	}
	if u := t.Upper[x]; u != nil && t.Values[x].Cmp(u.Value) > 0 {
		return u, -1
	}
	return nil, 0
}

// ahead returns the bound that x meets when it moves in a direction, 1 or −1.
func (t *Tableau) ahead(x, direction int) *Bound {
	if direction > 0 {
		return t.Upper[x]
	}
	return t.Lower[x]
}

// shift adds theta to the variable of a column, and keeps the equations true.
func (t *Tableau) shift(column int, theta Value) {
	x := t.NonBasic[column]
	t.Values[x] = t.Values[x].plus(one, theta)
	for i, basic := range t.Basic {
		t.Values[basic] = t.Values[basic].plus(t.Rows[i][column], theta)
	}
}

// pivot exchanges the variables of a row and a column. It solves the row for the
// column's variable, and substitutes that into the other rows: O(rows × columns).
func (t *Tableau) pivot(row, column int) {
	solved, a := t.Rows[row], t.Rows[row][column]
	for j := range solved {
		solved[j] = solved[j].Div(a).Neg()
	}
	solved[column] = one.Div(a)
	for i, other := range t.Rows {
		if factor := other[column]; i != row && !factor.IsZero() {
			other[column] = Number{}
			for j := range other {
				other[j] = other[j].Add(factor.Mul(solved[j]))
			}
		}
	}
	t.Basic[row], t.NonBasic[column] = t.NonBasic[column], t.Basic[row]
}

// point returns the values of the first n variables, with δ replaced by a number
// small enough for every bound.
func (t *Tableau) point(n int) []Number {
	delta := one
	for x, v := range t.Values {
		if t.Lower[x] != nil {
			delta = keepOrder(delta, t.Lower[x].Value, v)
		}
		if t.Upper[x] != nil {
			delta = keepOrder(delta, v, t.Upper[x].Value)
		}
	}
	point := make([]Number, n)
	for x := range point {
		point[x] = t.Values[x].at(delta)
	}
	return point
}

// snapshot copies what a pivot changes.
func (t *Tableau) snapshot() *Tableau {
	c := *t
	c.Basic, c.NonBasic, c.Values, c.Rows = slices.Clone(t.Basic), slices.Clone(t.NonBasic), slices.Clone(t.Values), nil
	for _, row := range t.Rows {
		c.Rows = append(c.Rows, slices.Clone(row))
	}
	return &c
}
