package check_test

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
)

func randomList(r *rand.Rand, size int) []int {
	list := make([]int, size)
	for i := range list {
		list[i] = r.IntN(19) - 9
	}
	return list
}

// A function, and a wrong answer whose failure is shrunk.
func ExampleNew() {
	test := func(t *check.T, largest func([]int) int, list []int) {
		check.Equal(t, largest(list), slices.Max(list))
	}
	exercise := check.New(check.Random("random lists", test, randomList, 2, 8).Times(200))

	check.Answer(context.Background(), exercise, func(list []int) (best int) {
		for _, x := range list {
			best = max(best, x)
		}
		return best
	})
	// Output:
	// Exercise [0 of 1 point]
	//
	// - [✗] random lists
	//
	// Smallest failing instance: []int{-1, -1}
	//
	// Expected -1
	//
	// Got 0
}

// A value.
func ExampleThat() {
	exercise := check.New(check.That("a factor of 91", func(t *check.T, n int) {
		if n <= 1 || n >= 91 || 91%n != 0 {
			t.Expected("a divisor of 91 other than 1 and 91")
		}
	}))
	check.Answer(context.Background(), exercise, 0)
	check.Answer(context.Background(), exercise, 13)
	// Output:
	// Exercise [not attempted]
	//
	// Write your answer in its cell, run that cell, then run the check again.
	// Exercise [1 of 1 point]
	//
	// - [✓] a factor of 91
	//
	// Answer: 13
}

// An answer that changes its argument is observed from beside it.
func ExampleModel() {
	exercise := check.Model(
		func(_ context.Context, sort func([]int), list []int) []int {
			sort(list)
			return list
		},
		check.Random("random lists", func(t *check.T, sorted func([]int) []int, list []int) {
			check.Equal(t, sorted(list), slices.Sorted(slices.Values(list)))
		}, randomList, 0, 8),
	)
	check.Answer(context.Background(), exercise, slices.Sort[[]int])
	// Output:
	// Exercise [1 of 1 point]
	//
	// - [✓] random lists (40 instances)
}

// An oracle whose calls are counted.
func ExampleT_Counter() {
	test := func(t *check.T, find func(n int, tooLow func(int) bool) int, secret int) {
		const n = 1000
		count := t.Counter("questions", bits.Len(n))
		check.Equal(t, find(n, func(guess int) bool { count(); return guess < secret }), secret)
	}
	exercise := check.New(check.Cases("three secrets", test, 0, 5, 999))

	check.Answer(context.Background(), exercise, func(n int, tooLow func(int) bool) (guess int) {
		for tooLow(guess) {
			guess++
		}
		return guess
	})
	// Output:
	// Exercise [0 of 1 point]
	//
	// - [✗] three secrets
	//
	// Smallest failing instance: 999
	//
	// Expected at most 10 questions, but there were more
}
