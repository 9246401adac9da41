package boolean

import (
	"context"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// Classes says to which classes a formula belongs, once tautologies and repeated
// literals are left aside. They overlap.
type Classes struct {
	TwoSAT        bool // at most two literals a clause
	ThreeSAT      bool // at most three
	Horn          bool // at most one positive literal a clause
	RenamableHorn bool // Horn once some variables are negated
	XOR           bool // parity clauses written as ordinary ones: see AsXOR
}

// Classify recognises the classes of f. It goes by the form of the clauses: a
// formula outside a class may be equivalent to one inside.
func Classify(f Formula) (Classes, error) {
	if err := f.Validate(); err != nil {
		return Classes{}, err
	}
	width, horn := 0, true
	for _, c := range f.Normal().Clauses {
		_, ok := hornHead(c)
		width, horn = max(width, len(c)), horn && ok
	}
	_, renamable, err := hornRenaming(context.Background(), f)
	_, notXOR := AsXOR(f)
	return Classes{
		TwoSAT:        width <= 2,
		ThreeSAT:      width <= 3,
		Horn:          horn,
		RenamableHorn: renamable == solver.Sat,
		XOR:           notXOR == nil,
	}, err
}

// ToThreeSAT returns a formula with at most three literals a clause whose
// models, cut down to the variables of f, are exactly those of f. A clause of
// k > 3 literals becomes a chain of k-2 clauses, linked by k-3 new variables.
func ToThreeSAT(f Formula) Formula {
	g := Formula{Vars: f.Vars, Names: slices.Clone(f.Names)}
	for _, c := range f.Clauses {
		for c = slices.Clone(c); len(c) > 3; c = c[1:] {
			link := g.NewVar("").Lit(true) // "a later literal is true"
			g.Add(c[0], c[1], link)
			c[1] = -link
		}
		g.Add(c...)
	}
	return g
}
