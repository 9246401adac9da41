//go:build hidden

package ch01

import "github.com/cahier-go/cahier/exercises/check"

func init() {
	Revise.Hide(check.Cases("an empty domain, and negative values", testRevise,
		arc{[]int{-2, 0, 5}, []int{-1, 0}, [][2]int{{-2, 0}, {0, -1}, {5, 5}}},
		arc{[]int{1, 2}, nil, [][2]int{{1, 1}}}))
	ModelSchedule.Hide(check.Cases("both kinds of constraint on one pair", testSchedule,
		tasks{Durations: []int{1, 3, 2}, Before: [][2]int{{2, 1}}, Apart: [][2]int{{1, 2}, {3, 1}}, LatestStart: 6}))
}
