//go:build hidden

package lab01

import "github.com/cahier-go/cahier/exercises/check"

func init() {
	MaximalSet.Hide(check.Cases("a long cycle", testMaximalSet, cycle(101)))
}
