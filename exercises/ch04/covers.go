// Package ch04 holds the public checks of chapter 4, dancing links.
package ch04

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/dlx"
)

type matrix struct {
	columns int
	rows    [][]int
}

func (m matrix) String() string {
	if len(m.rows) > 30 {
		return fmt.Sprintf("%d columns and %d rows", m.columns, len(m.rows))
	}
	return fmt.Sprintf("columns = %d, rows = %v", m.columns, m.rows)
}

func (m matrix) problem() *dlx.Problem {
	p := dlx.New()
	for c := range m.columns {
		p.Primary(fmt.Sprint(c))
	}
	for _, row := range m.rows {
		p.Row(strings.Fields(strings.Trim(fmt.Sprint(row), "[]"))...)
	}
	return p
}

// partition cuts the columns into rows at random.
func partition(r *rand.Rand, columns int) (rows [][]int) {
	for order := r.Perm(columns); len(order) > 0; {
		size := 1 + r.IntN(min(3, len(order)))
		rows, order = append(rows, slices.Sorted(slices.Values(order[:size]))), order[size:]
	}
	return rows
}

// VerifyCover checks the exercise "verify-cover". Each test has a cover and a
// near miss, so neither "true" nor "false" passes any.
var VerifyCover = check.New(
	check.Cases("a gap, and an overlap", testVerify,
		choices{matrix{3, [][]int{{0, 1}, {1, 2}, {2}}}, [][]int{{0, 2}, {0}}},
		choices{matrix{3, [][]int{{0, 1}, {1, 2}, {2}}}, [][]int{{0, 2}, {0, 1}}}),
	check.Random("random matrices", testVerify, randomChoices, 2, 8).Worth(2),
)

type choices struct {
	matrix
	tries [][]int
}

func randomChoices(r *rand.Rand, size int) choices {
	first := partition(r, size)
	c := choices{matrix: matrix{size, append(first, partition(r, size)...)}}
	cover := r.Perm(len(first))
	swapped := append(slices.Clone(cover[1:]), r.IntN(len(c.rows)))
	c.tries = [][]int{cover, cover[1:], append(slices.Clone(cover), len(first)), swapped}
	return c
}

func testVerify(t *check.T, isExactCover func(columns int, rows [][]int, chosen []int) bool, c choices) {
	p := c.problem()
	t.Draw(p)
	for _, chosen := range c.tries {
		switch err, got := p.Verify(chosen), isExactCover(c.columns, c.rows, chosen); {
		case err == nil && !got:
			t.Expected("true for chosen = %v", chosen)
		case err != nil && got:
			t.Expected("false for chosen = %v, since %v", chosen, err)
		}
	}
}

// CoverByHand checks the exercise "cover-by-hand".
var CoverByHand = check.New(check.That("the four sizes", func(t *check.T, sizes map[string]int) {
	rows := []string{"ab", "ace", "bd", "cd", "bef", "df", "f"}
	for _, column := range []string{"a", "b", "c", "f"} {
		got, given := sizes[column]
		if !given {
			t.Expected("a size for each of a, b, c and f")
		}
		left := slices.DeleteFunc(slices.Clone(rows), func(row string) bool { return strings.ContainsAny(row, "de") || !strings.Contains(row, column) })
		if got != len(left) {
			t.Expected("another size than %d for %s", got, column)
		}
	}
}))

// CountCovers checks the exercise "count-covers".
var CountCovers = check.New(
	check.Cases("small matrices", testCount,
		matrix{2, [][]int{{0}, {1}, {0, 1}}},
		matrix{3, [][]int{{0, 1}, {1, 2}}},
		matrix{6, [][]int{{0, 1}, {0, 2, 4}, {1, 3}, {2, 3}, {1, 4, 5}, {3, 5}, {5}}}),
	check.Random("random matrices", testCount, randomMatrix, 2, 10).Worth(2),
	check.Random("the smallest column", testSearchTree, randomMatrix, 2, 10).Worth(2),
)

func randomMatrix(r *rand.Rand, size int) matrix {
	rows := slices.Concat(partition(r, size), partition(r, size), partition(r, size))
	return matrix{size, rows[r.IntN(3):]}
}

type coverCounter = func(columns int, rows [][]int, tried func(row int)) int

func testCount(t *check.T, countCovers coverCounter, m matrix) {
	p := m.problem()
	t.Draw(p)
	check.Equal(t, countCovers(m.columns, m.rows, func(int) {}), count(t.Context(), p))
}

// mostCounted is more than any instance here has, and bounds the work on a wrong model.
const mostCounted = 20_000

func count(ctx context.Context, p *dlx.Problem) int {
	r, err := dlx.Solve(ctx, p, dlx.Options{Find: dlx.Count, MaxSolutions: mostCounted})
	if err != nil {
		panic(err)
	}
	return int(r.Count)
}
