package ch12

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/arith"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/render"
)

type crate struct {
	Size  [2]int
	Boxes [][2]int
}

// PackBoxes checks a formula for packing.
var PackBoxes = check.New(
	check.Cases("small crates", testPacking,
		crate{[2]int{2, 1}, [][2]int{{1, 1}, {1, 1}}}, crate{[2]int{3, 3}, [][2]int{{2, 2}, {2, 2}}},
		crate{[2]int{3, 3}, [][2]int{{2, 1}, {1, 2}, {2, 1}}}),
	check.Random("random crates", testPacking, func(r *rand.Rand, size int) crate {
		c := crate{Size: [2]int{3 + r.IntN(2), 3 + r.IntN(2)}}
		for range size {
			c.Boxes = append(c.Boxes, [2]int{1 + r.IntN(3), 1 + r.IntN(2)})
		}
		return c
	}, 1, 3).Times(15).Worth(2),
)

const apart = "Two boxes do not overlap when one is wholly to the left of the other, or wholly below it: four cases. They may touch, and their corners need not be whole."

// testPacking asks the solver for a wrong packing that the formula allows, and
// then tries the formula on right ones.
func testPacking(t *check.T, packing func(width, height int, boxes [][2]int) string, c crate) {
	text := packing(c.Size[0], c.Size[1], c.Boxes)
	if _, err := arith.Parse(text); err != nil {
		t.Draw(render.Code(text))
		t.Expected("a text that arith.Parse can read: %v", err)
	}
	solve := func(more string) arith.Result {
		p, err := arith.Parse(text + "\n" + more)
		if err != nil {
			t.Expected("the corners to be rational variables: %v", err)
		}
		r, err := arith.Solve(t.Context(), p, arith.Options{MaxNodes: 1000})
		if err != nil {
			panic(err)
		}
		return r
	}
	for i, a := range c.Boxes {
		if r := solve(fmt.Sprintf("x%d < 0 or y%[1]d < 0 or x%[1]d > %d or y%[1]d > %[3]d", i, c.Size[0]-a[0], c.Size[1]-a[1])); r.Status.Solved() {
			t.Expected("box %d to stay in the crate, but the formula allows %s", i, r.Solution)
		}
		for j, b := range c.Boxes[:i] {
			if r := solve(fmt.Sprintf("%d < x%d - x%d < %d, %d < y%[2]d - y%[3]d < %[6]d", -a[0], i, j, b[0], -a[1], b[1])); r.Status.Solved() {
				t.Hint(apart)
				t.Expected("boxes %d and %d not to overlap, but the formula allows %s", j, i, r.Solution)
			}
		}
	}
	t.Hint(apart)
	c.tryPackings(t, solve, 1)
	if len(c.Boxes) <= 2 { // three boxes have too many packings in halves
		c.tryPackings(t, solve, 2)
	}
}

// tryPackings tries the formula on a sample of the packings whose coordinates
// are multiples of 1/parts.
func (c crate) tryPackings(t *check.T, solve func(more string) arith.Result, parts int) {
	fine := crate{Size: [2]int{parts * c.Size[0], parts * c.Size[1]}}
	for _, box := range c.Boxes {
		fine.Boxes = append(fine.Boxes, [2]int{parts * box[0], parts * box[1]})
	}
	const tried = 25
	packings := fine.packings(nil)
	for k := 0; k < len(packings); k += 1 + len(packings)/tried {
		var corners []string
		for i, corner := range packings[k] {
			corners = append(corners, fmt.Sprintf("x%d = %s, y%[1]d = %[3]s", i, arith.Frac(corner[0], parts), arith.Frac(corner[1], parts)))
		}
		if packing := strings.Join(corners, ", "); solve(packing).Status == solver.Unsat {
			t.Expected("every packing, but the formula forbids %s", packing)
		}
	}
}

// packings lists the ways to add the remaining boxes at whole coordinates.
func (c crate) packings(corners [][2]int) (all [][][2]int) {
	if len(corners) == len(c.Boxes) {
		return [][][2]int{corners}
	}
	a := c.Boxes[len(corners)]
	for x := range c.Size[0] - a[0] + 1 {
	next:
		for y := range c.Size[1] - a[1] + 1 {
			for j, at := range corners {
				if b := c.Boxes[j]; x < at[0]+b[0] && at[0] < x+a[0] && y < at[1]+b[1] && at[1] < y+a[1] {
					continue next
				}
			}
			all = append(all, c.packings(append(corners[:len(corners):len(corners)], [2]int{x, y}))...)
		}
	}
	return all
}
