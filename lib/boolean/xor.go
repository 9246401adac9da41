package boolean

import (
	"errors"
	"fmt"
	"slices"
)

// An XORFormula is a conjunction of parity clauses, l1 ⊕ l2 ⊕ ...: each is true
// when an odd number of its literals are.
type XORFormula struct {
	Vars    int
	Clauses []Clause
	Names   // optional
}

// String writes the formula in a form that [ParseXOR] reads.
func (f XORFormula) String() string { return f.conjunction(f.Clauses, " ⊕ ") }

// ParseXOR reads a formula such as "(a ^ b ^ c) & (a ^ !c)". The syntax is that
// of [Parse], but the clauses may use only ⊕, ↔ and ¬.
func ParseXOR(text string) (XORFormula, error) {
	p, root, err := parse(text)
	if err != nil {
		return XORFormula{}, err
	}
	f := XORFormula{Vars: p.vars, Names: p.names}
	if err := p.addParities(&f, root); err != nil {
		return XORFormula{}, err
	}
	return f, nil
}

// MustParseXOR is [ParseXOR] for a formula written in a program. It panics on an error.
func MustParseXOR(text string) XORFormula { return must(ParseXOR(text)) }

func (p *parser) addParities(f *XORFormula, t *term) error {
	if t.symbol == symAnd {
		for _, operand := range t.operands {
			if err := p.addParities(f, operand); err != nil {
				return err
			}
		}
		return nil
	}
	c := Clause{}
	negated, err := p.sum(&c, t)
	if negated && len(c) == 0 {
		return err // the clause is true
	}
	if negated {
		c[0] = -c[0]
	}
	f.Clauses = append(f.Clauses, c)
	return err
}

// sum appends the literals of t to c, and says whether t is their ⊕ or its negation.
func (p *parser) sum(c *Clause, t *term) (negated bool, err error) {
	switch {
	case t.symbol == symName:
		*c = append(*c, t.variable.Lit(true))
		return false, nil
	case t.symbol == symNot && t.operands[0].symbol == symName:
		*c = append(*c, t.operands[0].variable.Lit(false))
		return false, nil
	case (t.symbol == symAnd || t.symbol == symOr) && len(t.operands) > 0:
		return false, p.text.ErrorAt(t.offset, "%v cannot be part of an XOR clause", t.token).
			WithRemedy("put each clause in parentheses, as in (a ^ b) & (b ^ !c), or use Parse")
	}
	negated = t.symbol == symNot || t.symbol == symAnd
	for _, operand := range t.operands {
		flip, err := p.sum(c, operand)
		if err != nil {
			return false, err
		}
		negated = negated != flip
	}
	return negated, nil
}

// Verify returns nil if a is a model of f, and otherwise says why it is not.
func (f XORFormula) Verify(a Assignment) error {
	if err := Formula(f).covered(a); err != nil {
		return err
	}
	for _, c := range f.Clauses {
		odd := false
		for _, l := range c {
			odd = odd != a.Holds(l)
		}
		if !odd {
			return fmt.Errorf("the clause (%s) is false", f.join(c, " ⊕ "))
		}
	}
	return nil
}

// VerifyContradiction returns nil if the clauses with the given indices, read as
// equations modulo 2, add up to 0 = 1.
func (f XORFormula) VerifyContradiction(clauses []int) error {
	left, right := map[Var]bool{}, false
	for _, i := range clauses {
		if i < 0 || i >= len(f.Clauses) {
			return fmt.Errorf("there is no clause %d", i)
		}
		right = !right
		for _, l := range f.Clauses[i] {
			left[l.Var()] = !left[l.Var()]
			right = right != (l < 0)
		}
	}
	for v := Var(1); int(v) <= f.Vars; v++ {
		if left[v] {
			return fmt.Errorf("%s does not cancel", f.Name(v))
		}
	}
	if !right {
		return errors.New("the clauses add up to 0 = 0")
	}
	return nil
}

// AsXOR recognises parity clauses that were written as ordinary ones. A parity
// of k variables takes 2^(k-1) clauses, one against each wrong assignment: those
// with an even number of negations for x1 ⊕ ... ⊕ xk, and those with an odd
// number for its opposite. It is an error if a clause is in no such group.
func AsXOR(f Formula) (XORFormula, error) {
	if err := f.Validate(); err != nil {
		return XORFormula{}, err
	}
	x := XORFormula{Vars: f.Vars, Names: f.Names}
	clauses := f.Normal().Clauses
	slices.SortFunc(clauses, slices.Compare)
	clauses = slices.CompactFunc(clauses, slices.Equal)
	slices.SortStableFunc(clauses, func(c, d Clause) int { return slices.Compare(parityOf(c), parityOf(d)) })
	for len(clauses) > 0 {
		parity, size := parityOf(clauses[0]), 1
		for size < len(clauses) && slices.Equal(parityOf(clauses[size]), parity) {
			size++
		}
		if len(parity) > 0 && size != 1<<(len(parity)-1) {
			return XORFormula{}, fmt.Errorf("the formula is not XOR-SAT: it has (%s), but not all the other clauses of (%s)",
				f.Describe(clauses[0]...), f.join(parity, " ⊕ "))
		}
		x.Clauses, clauses = append(x.Clauses, parity), clauses[size:]
	}
	return x, nil
}

// parityOf returns the parity clause that implies c, with any negation on its
// first literal.
func parityOf(c Clause) Clause {
	parity := slices.Clone(c)
	for i := 1; i < len(parity); i++ {
		if parity[i] < 0 {
			parity[0], parity[i] = -parity[0], -parity[i]
		}
	}
	return parity
}
