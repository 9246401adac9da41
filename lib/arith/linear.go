package arith

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/lib/internal/words"
)

// A Term is a multiple of a variable, which is given by its position.
type Term struct {
	Var         int
	Coefficient Number
}

// A Linear is a sum of terms, in increasing order of variable, none of them zero.
type Linear []Term

func unit(x int) Linear { return Linear{{x, one}} }

// collect returns the sum of terms, which it reorders.
func collect(terms []Term) Linear {
	slices.SortFunc(terms, func(a, b Term) int { return cmp.Compare(a.Var, b.Var) })
	sum := terms[:0]
	for _, t := range terms {
		if last := len(sum) - 1; last >= 0 && sum[last].Var == t.Var {
			sum[last].Coefficient = sum[last].Coefficient.Add(t.Coefficient)
		} else {
			sum = append(sum, t)
		}
	}
	return slices.DeleteFunc(sum, func(t Term) bool { return t.Coefficient.IsZero() })
}

func (l Linear) find(x int) (position int, found bool) {
	return slices.BinarySearchFunc(l, x, func(t Term, x int) int { return t.Var - x })
}

// Coefficient returns the coefficient of variable x.
func (l Linear) Coefficient(x int) Number {
	if i, found := l.find(x); found {
		return l[i].Coefficient
	}
	return Number{}
}

// At returns the value of l when each variable x has values[x].
func (l Linear) At(values []Number) Number {
	var sum Number
	for _, t := range l {
		sum = sum.Add(t.Coefficient.Mul(values[t.Var]))
	}
	return sum
}

func (l Linear) times(k Number) Linear { return Linear(nil).plus(k, l) }

// plus returns l + k·m.
func (l Linear) plus(k Number, m Linear) Linear {
	sum := make(Linear, 0, len(l)+len(m))
	for _, t := range m {
		for len(l) > 0 && l[0].Var < t.Var {
			sum, l = append(sum, l[0]), l[1:]
		}
		t.Coefficient = t.Coefficient.Mul(k)
		if len(l) > 0 && l[0].Var == t.Var {
			t.Coefficient, l = t.Coefficient.Add(l[0].Coefficient), l[1:]
		}
		if !t.Coefficient.IsZero() {
			sum = append(sum, t)
		}
	}
	return append(sum, l...)
}

// content returns the c for which l/c has coprime whole coefficients, the first
// of them positive. Proportional sums thus have the same l/c.
func (l Linear) content() Number {
	if len(l) == 0 {
		return one
	}
	var c Number
	for _, t := range l {
		c = gcd(t.Coefficient, c)
	}
	return c.Mul(Whole(l[0].Coefficient.Sign()))
}

// key returns a text that is the same for equal sums only.
func (l Linear) key() string {
	var key strings.Builder
	for _, t := range l {
		key.WriteString(strconv.Itoa(t.Var) + "*" + t.Coefficient.String() + " ")
	}
	return key.String()
}

// A Relation compares two numbers. Its negative is the relation with the two
// sides exchanged.
type Relation int

// The relations <, ≤, =, ≥ and >.
const (
	Less Relation = iota - 2
	AtMost
	Equal
	AtLeast
	Greater
)

func (r Relation) String() string {
	return words.Enum(r, Less, "<", "≤", "=", "≥", ">")
}

// Holds reports whether a stands in the relation r to b.
func (r Relation) Holds(a, b Number) bool {
	if c := a.Cmp(b); c != 0 {
		return c*int(r) > 0
	}
	return !r.strict()
}

func (r Relation) strict() bool { return r == Less || r == Greater }

// negation returns the opposite of r, which must not be Equal.
func (r Relation) negation() Relation {
	if r < Equal {
		return r + AtLeast - Less
	}
	return r - AtLeast + Less
}

// An Atom is one linear constraint, such as 2x − y ≥ 0.
type Atom struct {
	Left     Linear
	Relation Relation
	Right    Number
}

// Holds reports whether a is true when each variable x has values[x].
func (a Atom) Holds(values []Number) bool { return a.Relation.Holds(a.Left.At(values), a.Right) }

// over returns a with both sides divided by k.
func (a Atom) over(k Number) Atom {
	return Atom{a.Left.times(one.Div(k)), a.Relation * Relation(k.Sign()), a.Right.Div(k)}
}

// limit returns the bound that a puts on its left side.
func (a Atom) limit() Value {
	if a.Relation.strict() {
		return Value{a.Right, Whole(int(a.Relation) / 2)}
	}
	return Value{Real: a.Right}
}
