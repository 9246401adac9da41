//go:build hidden

package ch03

import (
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
)

func init() {
	HallIntervals.Hide(check.Cases("large values, far apart", testHallIntervals,
		hulls(1e9, 1e9, 1e9-2, 1e9-1, 1e9-2, 1e9-1, 0, 0, 0, 1e9), hulls(-1e9, -1e9+1, 5, 1e9, -1e9, -1e9+1)))
	FirstFree.Hide(check.Cases("two hundred wide or crowded hulls", testSchedule,
		append(slices.Repeat(hulls(0, 1e9), 100), slices.Repeat(hulls(0, 99), 100)...),
		append(hulls(-1e9, 1e9), slices.Repeat(hulls(1e9-197, 1e9), 199)...)))
	DomainConsistency.Hide(check.Cases("large and negative values, and crowded domains", testSupported,
		[][]int{{1e9, -1}, {0, 1e9, -1, 7}, {-1, 1e9}}, crowd(24, 23), crowd(18, 19), crowd(20, 20)))
}
