//go:build hidden

package ch04

import (
	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/puzzle"
)

func init() {
	VerifyCover.Hide(check.Cases("as many 1s as columns", testVerify,
		choices{matrix{4, [][]int{{0, 1}, {1, 2}, {2, 3}}}, [][]int{{2, 0}, {0, 1}, {0, 0}}}))
	Dominoes.Hide(check.Cases("coordinates of two digits", testDominoes, puzzle.Rectangle(2, 12), puzzle.Rectangle(12, 2)))
}
