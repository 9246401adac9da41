//go:build hidden

package ch02

import (
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/model"
)

func init() {
	LetterSums.Hide(check.Cases("each first letter", testAddition,
		addition{"A", "B", "CD"}, addition{"A", "B", "B"}, addition{"A", "B", "A"}, addition{"AB", "C", "DD"}, addition{"C", "AB", "DD"}))
	LetterSums.Hide(check.That("long words", func(t *check.T, solutions func(addition) enumeration) {
		// Each has one solution, listed by letter in alphabetical order.
		check.Equal(t, distinct(solutions(addition{"SEND", "MORE", "MONEY"})), [][]int{{7, 5, 1, 6, 0, 8, 9, 2}})
		check.Equal(t, distinct(solutions(addition{"CROSS", "ROADS", "DANGER"})), [][]int{{5, 9, 1, 4, 7, 8, 2, 6, 3}})
	}))
	SelfCounting.Hide(check.Cases("targets that repeat or cannot occur", testSelfCounting,
		[]int{1}, []int{2, 2}, []int{0, 2, 2, 1}, []int{-1, 0, 7, 1}))
	OneMachine.Hide(check.Cases("equal tasks, and waiting for a short one", testMachine,
		tasks{[]int{2}, []int{30}}, tasks{[]int{3, 3, 3}, []int{1, 1, 1}}, tasks{[]int{1, 12, 1, 7}, []int{2, 0, 1, 25}}))
	KeepDistance.Hide(check.Cases("negative values, and two wide domains", testApart,
		pair{[2]model.Domain{model.Range(-9, -1), model.Values(-6, -4)}, 3},
		pair{[2]model.Domain{model.Range(-giga, giga), model.Range(-giga/4, giga/4)}, giga},
		pair{[2]model.Domain{model.Range(0, giga), model.Range(0, giga)}, giga},
		pair{[2]model.Domain{model.Range(1, giga), model.Range(1, giga)}, giga}))
}

// distinct drops repeats, which come from variables that an answer has added.
func distinct(e enumeration) [][]int { return slices.CompactFunc(e.Solutions, slices.Equal) }
