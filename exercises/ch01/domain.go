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
	Contains(v int) bool
	Values() []int
	Remove(v int)
	Mark() int
	Undo(mark int)
}

// An Array is a slice of integers that counts the uses of its elements.
type Array struct {
	elements []int
	accesses *int
}

// Get returns element i.
func (a Array) Get(i int) int {
	*a.accesses++
	return a.elements[i]
}

// Set changes element i to v.
func (a Array) Set(i, v int) {
	*a.accesses++
	a.elements[i] = v
}

// SparseDomain checks the exercise "sparse-domain".
var SparseDomain = check.Model(
	play,
	check.Cases("short histories", testHistory,
		history{Size: 3, Moves: []int{1}}, history{Size: 3, Moves: []int{1, 1}},
		history{Size: 3, Moves: []int{mark, 0, undo}}, history{Size: 4, Moves: []int{2, mark, 0, mark, 3, undo, 1, undo}}),
	check.Random("random histories", testHistory, randomHistory, 1, 8),
	check.Random("constant time", testAccesses, longHistory, 200, 300).Times(3).Worth(2),
)

// A call may make mostAccesses, and Values a few more for each value.
const (
	mostAccesses     = 20
	accessesPerValue = 4
)

// A move is a value to remove, or one of these.
const (
	mark = -1
	undo = -2 // back to the latest mark that has not been undone
)

// A history is some moves on a domain.
type history struct {
	Size  int
	Moves []int
	// Twins has two domains with the same arrays take turns. They act as one
	// only if nothing that changes is kept elsewhere, where it is not counted.
	Twins bool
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
	if len(calls) > 30 {
		calls = append(calls[:5], fmt.Sprintf("and %d more calls", len(calls)-5))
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

// longHistory removes nearly every value, and undoes that in one call.
func longHistory(r *rand.Rand, size int) history {
	order := r.Perm(size)
	return history{Size: size, Moves: slices.Concat([]int{mark}, order[2:], []int{undo}, order[:size-2])}
}

// An outcome is what a domain holds after a history, and what its calls cost.
type outcome struct {
	Values, Contains []int
	Accesses         map[string]int // by method, in its dearest call
}

func (o outcome) String() string { return fmt.Sprintf("a domain of size %d", len(o.Values)) }

type domainMaker = func(n int, newArray func(length int) Array) Domain

func play(_ context.Context, newDomain domainMaker, h history) outcome {
	var accesses int
	var arrays []Array
	newArray := func(length int) Array {
		accesses += length
		arrays = append(arrays, Array{make([]int, length), &accesses})
		return arrays[len(arrays)-1]
	}
	d := newDomain(h.Size, newArray)
	twin := d
	if h.Twins {
		shared := arrays
		twin = newDomain(h.Size, func(length int) Array {
			if len(shared) == 0 {
				return newArray(length)
			}
			a := shared[0]
			shared = shared[1:]
			clear(a.elements)
			return a
		})
	}

	o := outcome{Accesses: map[string]int{}}
	call := func(method string, f func()) {
		accesses = 0
		f()
		o.Accesses[method] = max(o.Accesses[method], accesses)
		d, twin = twin, d
	}
	var marks []int
	for _, move := range h.Moves {
		switch move {
		case mark:
			call("Mark", func() { marks = append(marks, d.Mark()) })
		case undo:
			call("Undo", func() { d.Undo(marks[len(marks)-1]) })
			marks = marks[:len(marks)-1]
		default:
			call("Remove", func() { d.Remove(move) })
		}
	}
	call("Values", func() { o.Values = slices.Sorted(slices.Values(d.Values())) })
	for v := range h.Size {
		call("Contains", func() {
			if d.Contains(v) {
				o.Contains = append(o.Contains, v)
			}
		})
	}
	return o
}

// left returns the values that remain after the history.
func (h history) left() (values []int) {
	var removed, marks []int
	for _, move := range h.Moves {
		switch move {
		case mark:
			marks = append(marks, len(removed))
		case undo:
			removed, marks = removed[:marks[len(marks)-1]], marks[:len(marks)-1]
		default:
			removed = append(removed, move)
		}
	}
	for v := range h.Size {
		if !slices.Contains(removed, v) {
			values = append(values, v)
		}
	}
	return values
}

func testHistory(t *check.T, play func(history) outcome, h history) {
	got, want := play(h), h.left()
	if !slices.Equal(got.Values, want) {
		t.Expected("Values to give %v, but it gives %v", want, got.Values)
	}
	if !slices.Equal(got.Contains, want) {
		t.Expected("Contains to be true of %v, but it is true of %v", want, got.Contains)
	}
}

func testAccesses(t *check.T, play func(history) outcome, h history) {
	testHistory(t, play, h)
	got, want := play(h), h.left()
	for _, method := range []string{"Contains", "Remove", "Mark", "Undo", "Values"} {
		limit := mostAccesses
		if method == "Values" {
			limit += accessesPerValue * len(want)
		}
		if got.Accesses[method] > limit {
			t.Expected("at most %d accesses in a call of %s, but one makes %d", limit, method, got.Accesses[method])
		}
	}
	h.Twins = true
	t.Hint("The check lets two domains share their arrays. A field that changes, such as a size, belongs in an array of length 1.")
	if got = play(h); !slices.Equal(got.Values, want) || !slices.Equal(got.Contains, want) {
		t.Expected("all that changes to be kept in arrays from newArray")
	}
}
