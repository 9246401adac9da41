package kinds01

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/render"
)

var Largest = check.New(
	check.Cases("two lists", testLargest, []int{1, 2}, []int{7, 3, 5}),
	check.Random("random lists", testLargest, func(r *rand.Rand, size int) []int {
		list := make([]int, size)
		for i := range list {
			list[i] = r.IntN(19) - 9
		}
		return list
	}, 1, 6),
)

func testLargest(t *check.T, largest func([]int) int, list []int) {
	t.Draw(render.GridOf([][]int{list}))
	check.Equal(t, largest(list), slices.Max(list))
}

var Guess = check.New(check.Random("random secrets", func(t *check.T, guess func(int, func(int) bool) int, secret int) {
	const n = 1000
	count := t.Counter("questions", bits.Len(n))
	check.Equal(t, guess(n, func(x int) bool { count(); return x < secret }), secret)
}, func(r *rand.Rand, _ int) int { return r.IntN(1000) }, 0, 0).Times(10))

var Rooks = check.Model(
	func(ctx context.Context, rooks func(int) *csp.Problem, n int) []csp.Assignment {
		result, err := csp.Backtrack(ctx, rooks(n), csp.Options{Find: csp.All, MaxSolutions: 100})
		if err != nil {
			panic(err)
		}
		return result.Solutions
	},
	check.Cases("small boards", func(t *check.T, solutions func(int) []csp.Assignment, n int) {
		found := solutions(n)
		for _, rows := range found {
			if len(slices.Compact(slices.Sorted(slices.Values(rows)))) != n {
				t.Expected("%d different rows, but %v is a solution", n, rows)
			}
		}
		check.Equal(t, len(found), []int{1, 1, 2, 6, 24}[n])
	}, 2, 3, 4),
)

func Product() int { return 101 * (102 + check.Rand("product").IntN(1000)) }

var Factor = check.New(check.That("it divides the number", func(t *check.T, factor int) {
	if factor <= 1 || factor >= Product() || Product()%factor != 0 {
		t.Expected("a proper divisor of %d", Product())
	}
}))
