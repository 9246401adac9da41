// Package solutions holds the course's model answers and hidden checks, and the
// tests that prove its exercises. The program never embeds it.
package solutions
