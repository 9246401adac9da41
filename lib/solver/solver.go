// Package solver holds what all the solvers of the course have in common.
//
// Every solver has the shape
//
//	func Name(ctx context.Context, problem P, opts Options) (Result, error)
//
// and keeps these rules:
//
//   - The zero Options are a good default. Options.Seed is the only source of
//     randomness, and Options.Trace is the number of steps to record.
//   - A Result has a [Status], a certificate that a few lines can verify, Stats
//     that do not depend on the machine, and the [Trace] that was asked for.
//   - An error means bad input, and names the cause. Having no solution is an
//     answer, not an error. Its text has no package name in front.
//   - Reading from a result a variable that it does not have is a mistake in
//     the program, like an index out of range: it panics, and says why.
//   - When ctx ends, the solver soon returns the best that it has, as [Unknown]
//     or [Feasible], with a nil error.
//   - A solver leaves its problem unchanged, keeps no global state and prints
//     nothing.
//
// The same job has the same name in every package:
//
//	Verify    checks a solution or a certificate against its problem
//	Validate  checks that a value filled in field by field is well formed
//	Err       returns the first mistake made in building a problem call by call
//	ReadXxx   reads a file format from a textin.Text
//	Parse     reads a string
package solver

import (
	"math/rand/v2"
	"strings"
)

// A Count is one measure of effort, such as the nodes of a search tree.
type Count struct {
	Name  string // plural, in lower case: "nodes", "pivots"
	Value int64
}

// Unit returns the name as it follows the value: 2 "tries", but 1 "try".
func (c Count) Unit() string {
	if c.Value != 1 {
		return c.Name
	}
	if stem, ok := strings.CutSuffix(c.Name, "ies"); ok {
		return stem + "y"
	}
	for _, ending := range []string{"ches", "shes", "sses", "xes"} {
		if strings.HasSuffix(c.Name, ending) {
			return strings.TrimSuffix(c.Name, "es")
		}
	}
	return strings.TrimSuffix(c.Name, "s")
}

// Stats is what each package's own Stats type offers to tables and reports.
type Stats interface {
	Counts() []Count
}

// Rand returns a generator whose sequence depends on seed alone.
func Rand(seed uint64) *rand.Rand {
	const stream = 0x9e3779b97f4a7c15 // any fixed value will do
	return rand.New(rand.NewPCG(seed, stream))
}
