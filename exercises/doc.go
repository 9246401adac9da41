// Package exercises makes a course's checks available to cells.
//
// The folders chNN below it hold the public checks of the built-in course.
// They, like an instructor's, reach the engine as source: each becomes the
// package "course/chNN", with one generated file that passes on what the
// chapter declares.
//
// It is part of the program, and its names carry no promise of compatibility.
package exercises
