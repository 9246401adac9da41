// Package grader grades notebooks: one, a class, or a course's own answers.
//
// A class goes through three stages. Its folder becomes a roster. Each student's
// answers are located and examined, in a pool of processes, and the result is
// saved as one record, which a later run reuses while nothing behind it has
// changed. The reports are then written from the records and the marks.
//
// docs/grading.md is the manual.
//
// It is part of the program, and its names carry no promise of compatibility.
package grader
