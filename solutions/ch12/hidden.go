//go:build hidden

package ch12

import (
	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/arith"
)

func init() {
	one, third := arith.Whole(1), arith.Frac(1, 3)
	PivotTableau.Hide(check.Cases("a pivot of -1, zeros in its column, and numbers beyond 64 bits", testPivot,
		exchange{[][]arith.Number{wholes(-1)}, 0, 0},
		exchange{[][]arith.Number{wholes(4, 0, 1), wholes(2, -1, 0), wholes(0, 0, 5)}, 1, 1},
		exchange{[][]arith.Number{{third, tiny(30)}, {one.Div(tiny(25)), one.Add(tiny(20))}}, 1, 1}))
	ChooseDelta.Hide(check.Cases("no limit at all, fractional slopes, and gaps too small for a float", testDelta,
		comparisons{{value(one, -1), value(one, 2)}},
		comparisons{{{Delta: third}, {Real: arith.Frac(1, 10), Delta: third.Neg()}}},
		comparisons{{value(one, 1), value(one.Add(tiny(400)), 0)}, {value(one, 2), value(one.Add(tiny(400)), -1)}}))
	CheckCertificate.Hide(check.Cases("four variables, fractions, and sums that are nearly 0", testCertificate,
		certificate{"w - x <= 0, x - y <= 0, y - z <= 0, z - w < 0", wholes(1, 1, 1, 1)},
		certificate{"w - x <= 0, x - y <= 0, y - z <= 0, -w < 0", wholes(1, 1, 1, 1)},
		certificate{"3x <= 1, -2x <= -1", []arith.Number{third, arith.Frac(1, 2)}},
		certificate{"x < 0, -x < 0", wholes(0, 0)},
		certificate{"x <= 0, -x <= -1", []arith.Number{tiny(20), tiny(20)}},
		certificate{"x <= 0, -x <= -1", []arith.Number{one, one.Add(tiny(20))}}))
	PackBoxes.Hide(check.Cases("a tall box, one that cannot fit, and four boxes", testPacking,
		crate{[2]int{2, 5}, [][2]int{{1, 4}, {2, 1}}},
		crate{[2]int{5, 2}, [][2]int{{1, 3}}},
		crate{[2]int{2, 2}, [][2]int{{1, 1}, {1, 1}, {1, 1}, {1, 1}}}))
}

// tiny returns 10 to the power -digits.
func tiny(digits int) arith.Number {
	n := arith.Whole(1)
	for range digits {
		n = n.Div(arith.Whole(10))
	}
	return n
}
