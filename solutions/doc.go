// Package solutions holds the course's model answers and hidden checks, and the
// tests that prove its exercises. The program never embeds it.
//
// It is part of the course, and its names carry no promise of compatibility.
package solutions
