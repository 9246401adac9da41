package ch04

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/lib/dlx"
	"github.com/cahier-go/cahier/lib/puzzle"
)

// countOf counts the solutions of the model that an answer builds.
func countOf[I any](ctx context.Context, model func(I) *dlx.Problem, instance I) int {
	return count(ctx, model(instance))
}

func sameCount(t *check.T, got, want int) {
	switch {
	case got >= mostCounted:
		t.Expected("%s, but the model has at least %d", solutionCount(want), got)
	case got != want:
		t.Expected("%s, but the model has %d", solutionCount(want), got)
	}
}

func solutionCount(n int) string {
	if n == 1 {
		return "1 solution"
	}
	return fmt.Sprintf("%d solutions", n)
}

// Dominoes checks the exercise "dominoes".
var Dominoes = check.Model(countOf[puzzle.Shape],
	check.Cases("small boards", testDominoes, puzzle.Rectangle(1, 2), puzzle.Rectangle(2, 2), puzzle.NewShape(".## ### ##."), puzzle.Rectangle(4, 4)),
	check.Random("random boards", testDominoes, randomBoard, 2, 5).Worth(2),
)

// randomBoard is a rectangle with a few pairs of cells missing.
func randomBoard(r *rand.Rand, size int) puzzle.Shape {
	board := puzzle.Rectangle(size, 2+2*r.IntN(2))
	for range 2 * r.IntN(size) {
		i := r.IntN(len(board))
		board = slices.Delete(board, i, i+1)
	}
	return board
}

func testDominoes(t *check.T, solutions func(puzzle.Shape) int, board puzzle.Shape) {
	t.Draw(board)
	got, want := solutions(board), tilings(board)
	if got > want {
		t.Hint("Each tiling may be counted several times. Is a domino added from both of its ends, or has it a column of its own?")
	}
	sameCount(t, got, want)
}

// tilings pairs the first cell, in reading order, with each neighbour in turn.
func tilings(board puzzle.Shape) (count int) {
	if len(board) == 0 {
		return 1
	}
	for i, c := range board {
		if max(c.Row-board[0].Row, board[0].Row-c.Row)+max(c.Col-board[0].Col, board[0].Col-c.Col) == 1 {
			count += tilings(slices.Concat(board[1:i], board[i+1:]))
		}
	}
	return count
}

// FewRooks checks the exercise "few-rooks".
var FewRooks = check.Model(countOf[puzzle.Shape],
	check.Cases("small boards", testRooks, puzzle.Rectangle(1, 2), puzzle.Rectangle(2, 2), puzzle.NewShape("#.# ... ###"), puzzle.Rectangle(3, 5)),
	check.Random("random boards", testRooks, randomBoard, 2, 4).Worth(2),
)

func testRooks(t *check.T, solutions func(puzzle.Shape) int, board puzzle.Shape) {
	var place func(row int, used []int) int
	place = func(row int, used []int) (count int) {
		if rows, _ := board.Size(); row == rows {
			return 1
		}
		if !slices.ContainsFunc(board, func(c puzzle.Cell) bool { return c.Row == row }) {
			return place(row+1, used)
		}
		for _, c := range board {
			if c.Row == row && !slices.Contains(used, c.Col) {
				count += place(row+1, append(used, c.Col))
			}
		}
		return count
	}
	t.Draw(board)
	sameCount(t, solutions(board), place(0, nil))
}

// Langford checks the exercise "langford".
var Langford = check.Model(countOf[int],
	check.Cases("up to four pairs", testLangford, 3, 2, 4),
	check.Random("more pairs", func(t *check.T, solutions func(int) int, n int) {
		testLangford(t, solutions, n)
		testLangford(t, solutions, 7) // most sizes have no solution, which an empty guess would match
	}, func(r *rand.Rand, size int) int { return size + r.IntN(2) }, 5, 7).Times(6).Worth(2),
)

func testLangford(t *check.T, solutions func(int) int, n int) {
	var place func(k int, used uint) int
	place = func(k int, used uint) (count int) {
		if k == 0 {
			return 1
		}
		for pair := uint(1 | 1<<(k+1)); pair < 1<<(2*n); pair <<= 1 {
			if used&pair == 0 {
				count += place(k-1, used|pair)
			}
		}
		return count
	}
	if got, want := solutions(n), place(n, 0); got != want {
		t.Expected("%d solutions for n = %d, but the model has %d", want, n, got)
	}
}
