// Package cell translates notebook cells into ordinary Go packages.
//
// A [State] holds the declarations that are in force. [State.Plan] takes a new
// cell through four phases:
//
//   - Parse (split.go, parse.go): cut the cell into declarations of one name
//     each, and statements.
//   - Check (check.go, resolve.go): type-check it together with the earlier
//     declarations that it reaches or affects, and with nothing else, so that a
//     long session is no slower than a short one.
//   - Select (plan.go): a declaration is compiled again if its text has changed
//     or if something that it uses is compiled again. The others stay in the
//     packages of earlier cells, so types keep their identity and variables
//     their values.
//   - Emit (emit*.go): write one package, the unit, with those declarations and
//     the cell's statements. The user's text is kept, line for line, and edited
//     where it crosses into an earlier unit or could block or loop for ever.
//
// Values can hold old code: closures, and methods behind an interface. Each
// function therefore begins with a guard (guards.go), which forwards the call
// to the newest definition, or fails if there is none that fits.
//
// It is part of the program, and its names carry no promise of compatibility.
package cell
