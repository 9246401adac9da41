// Package solver holds what all the solvers of the course have in common, and
// states the convention that they keep.
//
// # Solvers
//
// A solver has the shape
//
//	func Name(ctx context.Context, problem P, opts Options) (Result, error)
//
// One with nothing to tune may leave out the options. Where a package has
// several kinds of result, they are called SimplexResult, BranchResult and so on.
// Solve is a package's tuned engine; a textbook method bears its own name.
//
//   - The zero Options are a good default. Seed is the only source of
//     randomness, and Trace is the number of steps to record. MaxNodes,
//     MaxSolutions, MaxTries and MaxMoves each cap the count of that name.
//   - A result has a [Status], the solution or certificate, Stats that do not
//     depend on the machine, and the [Trace] that was asked for. A solution is
//     called what its field calls it: a Model in logic, Values in linear
//     programming. Its worth is a Cost if that is always minimised, and
//     otherwise an Objective.
//   - A solver leaves its problem unchanged, keeps no global state and prints
//     nothing. The same call gives the same result.
//
// # Stopping
//
// When ctx ends, a solver soon returns the best that it has, as [Unknown] or
// [Feasible] unless that is proved already, with a nil error. A function whose
// answer is of no use until it is whole, such as a check of a proof, returns the
// context's error.
//
// # Mistakes
//
// An error means bad input, and names the cause, with no package name in front.
// Having no solution is an answer, not an error. A fault in a file is a
// *textin.Error, which has its line.
//
// Naming a variable or a vertex that does not exist, in a function that returns
// no error, is a mistake in the program, like an index out of range. It panics,
// unless the problem has an Err method to keep the mistake for the solver.
//
// # Names
//
// The same job has the same name in every package:
//
//	New       returns a problem to be built call by call
//	Err       returns the first mistake made in those calls
//	Validate  checks that a value filled in field by field is well formed
//	Random    draws a problem from a seed
//	ReadXxx   reads a file format from a textin.Text
//	Parse     reads a string; MustParse panics in place of an error
//	Describe  writes a part of a problem with the problem's own names
//	Verify    checks without trusting the solver: a problem's method checks a
//	          solution, and a result's checks its cost and certificate too
//
// # Compatibility
//
// Later versions keep every exported name of the packages under lib, and of
// render, render/show, render/screen, render/views and exercises/check, with its
// type and meaning. They may add names and fields, so write a struct literal with
// its field names. The wording of messages, the look of pictures, the values of
// limits, and the effort and chosen solution of a tuned engine may change. The
// other packages, and the few names whose comment says so, carry no promise.
package solver
