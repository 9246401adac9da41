package csp

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/lib/puzzle"
)

// CrosswordByLetter has a variable for each cell of a slot, whose value is a
// letter, and a table for each slot, whose tuples are the words.
func CrosswordByLetter(w puzzle.Crossword) *Problem {
	alphabet := strings.Split(strings.Join(w.Words, ""), "")
	slices.Sort(alphabet)
	p, letters, varOf := New(), Names(slices.Compact(alphabet)...), map[puzzle.Cell]Var{}
	for _, slot := range w.Slots() {
		var scope []Var
		for _, c := range slot {
			if _, made := varOf[c]; !made {
				varOf[c] = p.Var(fmt.Sprintf("r%dc%d", c.Row+1, c.Col+1), letters)
			}
			scope = append(scope, varOf[c])
		}
		var tuples [][]int
		for _, word := range w.Fitting(slot) {
			var tuple []int
			for _, letter := range word {
				tuple = append(tuple, p.Value(string(letter)))
			}
			tuples = append(tuples, tuple)
		}
		p.Table(scope, tuples).Named(slotName(slot))
	}
	p.Draw(func(a Assignment) fmt.Stringer {
		written := map[puzzle.Cell]rune{}
		for c, x := range varOf {
			if a[x] != Unassigned {
				written[c] = []rune(p.Label(x, a[x]))[0]
			}
		}
		return w.With(written)
	})
	return p
}

// CrosswordByWord has a variable for each slot, whose value is a word, and a
// binary constraint for each crossing. It is the dual of [CrosswordByLetter].
func CrosswordByWord(w puzzle.Crossword) *Problem {
	p, slots := New(), w.Slots()
	spelling := map[int][]rune{}
	for i, slot := range slots {
		x := p.Var(slotName(slot), Names(w.Fitting(slot)...))
		for _, v := range p.Domain(x) {
			spelling[v] = []rune(p.Label(x, v))
		}
		for j, other := range slots[:i] {
			for here, c := range slot {
				if there := slices.Index(other, c); there >= 0 {
					p.Binary(Var(j), x, func(a, b int) bool { return spelling[a][there] == spelling[b][here] }).
						Named(fmt.Sprintf("r%dc%d", c.Row+1, c.Col+1))
				}
			}
		}
	}
	p.Draw(func(a Assignment) fmt.Stringer {
		written := map[puzzle.Cell]rune{}
		for i, v := range a {
			for k, letter := range spelling[v] {
				written[slots[i][k]] = letter
			}
		}
		return w.With(written)
	})
	return p
}

// slotName returns "→r1c2" or "↓r1c2".
func slotName(slot []puzzle.Cell) string {
	arrow := "→"
	if slot[1].Row > slot[0].Row {
		arrow = "↓"
	}
	return fmt.Sprintf("%sr%dc%d", arrow, slot[0].Row+1, slot[0].Col+1)
}
