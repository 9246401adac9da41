package ch01

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/exercises/check"
)

// A Domain is what the exercise "sparse-domain" asks for.
type Domain interface {
	Has(v int) bool
	Values() []int
	Remove(v int)
	Mark() int
	Undo(mark int)
}

// SparseDomain checks the exercise "sparse-domain". Constant time is not
// measured; but an answer that copies or scans the domain at each step needs
// minutes for the large part, and so runs out of time.
var SparseDomain = check.Model(
	play,
	check.Cases("short histories", testHistory,
		history{Size: 3, Moves: []int{1}}, history{Size: 3, Moves: []int{1, 1}},
		history{Size: 3, Moves: []int{mark, 0, undo}}, history{Size: 4, Moves: []int{2, mark, 0, mark, 3, undo, 1, undo}}),
	check.Random("random histories", testHistory, randomHistory, 1, 8).Worth(2),
	check.Cases("a large domain", testHistory, history{Size: 300_000, Moves: []int{mark, 7, undo}, Rounds: 300_000}),
)

// A move is a value to remove, or one of these.
const (
	mark = -1
	undo = -2 // back to the latest mark that has not been undone
)

// A history is some moves on a domain, repeated Rounds times more.
type history struct {
	Size   int
	Moves  []int
	Rounds int
}

func (h history) String() string {
	calls := []string{fmt.Sprintf("newDomain(%d)", h.Size)}
	for _, move := range h.Moves {
		switch move {
		case mark:
			calls = append(calls, "Mark")
		case undo:
			calls = append(calls, "Undo")
		default:
			calls = append(calls, fmt.Sprintf("Remove(%d)", move))
		}
	}
	if h.Rounds > 0 {
		calls = append(calls, fmt.Sprintf("and the same %d times more", h.Rounds))
	}
	return strings.Join(calls, ", ")
}

func randomHistory(r *rand.Rand, size int) history {
	h, marks := history{Size: size}, 0
	for range 3 * size {
		switch draw := r.IntN(5); {
		case draw == 3:
			h.Moves, marks = append(h.Moves, mark), marks+1
		case draw == 4 && marks > 0:
			h.Moves, marks = append(h.Moves, undo), marks-1
		default:
			h.Moves = append(h.Moves, r.IntN(size))
		}
	}
	return h
}

// A state is what a domain says of its values below shownValues.
type state struct {
	Values, Has []int
	Size        int
}

const shownValues = 10

func play(ctx context.Context, newDomain func(n int) Domain, h history) (s state) {
	d := newDomain(h.Size)
	var marks []int
	for round := 0; round <= h.Rounds && ctx.Err() == nil; round++ {
		for _, move := range h.Moves {
			switch move {
			case mark:
				marks = append(marks, d.Mark())
			case undo:
				d.Undo(marks[len(marks)-1])
				marks = marks[:len(marks)-1]
			default:
				d.Remove(move)
			}
		}
	}
	values := slices.Sorted(slices.Values(d.Values()))
	s.Size, s.Values = len(values), slices.DeleteFunc(values, func(v int) bool { return v >= shownValues })
	for v := range min(h.Size, shownValues) {
		if d.Has(v) {
			s.Has = append(s.Has, v)
		}
	}
	return s
}

func testHistory(t *check.T, play func(history) state, h history) {
	var removed, marks []int
	for _, move := range h.Moves {
		switch {
		case move == mark:
			marks = append(marks, len(removed))
		case move == undo:
			removed, marks = removed[:marks[len(marks)-1]], marks[:len(marks)-1]
		case !slices.Contains(removed, move):
			removed = append(removed, move)
		}
	}
	var want []int
	for v := range min(h.Size, shownValues) {
		if !slices.Contains(removed, v) {
			want = append(want, v)
		}
	}
	got := play(h)
	if !slices.Equal(got.Values, want) || got.Size != h.Size-len(removed) {
		t.Expected("Values to give %v, but it gives %v", want, got.Values)
	}
	if !slices.Equal(got.Has, want) {
		t.Expected("Has to be true of %v, but it is true of %v", want, got.Has)
	}
}
