// Package drup checks refutations: proofs that a formula has no model.
//
// A refutation lists lemmas and ends with the empty clause. Each lemma must
// follow by reverse unit propagation (RUP): if all its literals are made false,
// unit propagation on the formula and the earlier lemmas must reach a false
// clause. A proof may also delete (D) clauses that it no longer needs, which
// makes the check faster.
//
// The checker shares no code with the solvers, so that one mistake cannot be
// made in both.
package drup

import (
	"strconv"

	"github.com/cahier-go/cahier/lib/boolean"
)

// A Step adds a lemma, or deletes a clause.
type Step struct {
	Clause boolean.Clause
	Delete bool
}

// A Proof is a refutation, step by step.
type Proof []Step

// String writes the proof in the text format that other DRUP and DRAT checkers
// read: a step a line, ended by 0, with d before a deletion.
func (p Proof) String() string {
	var text []byte
	for _, step := range p {
		if step.Delete {
			text = append(text, "d "...)
		}
		for _, l := range step.Clause {
			text = append(strconv.AppendInt(text, int64(l), 10), ' ')
		}
		text = append(text, "0\n"...)
	}
	return string(text)
}
