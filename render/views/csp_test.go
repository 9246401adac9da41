package views

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/look"
	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/csp/colouring"
	"github.com/cahier-go/cahier/lib/dlx"
	"github.com/cahier-go/cahier/lib/puzzle"
	"github.com/cahier-go/cahier/render"
	"github.com/cahier-go/cahier/render/screen"
)

func cspMust[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func cspThreeColours() *csp.Problem {
	p := csp.New()
	p.AllDifferent(p.Var("A", csp.Names("red", "blue", "green")), p.Var("B", csp.Names("red", "green")), p.Var("C", csp.Names("green")))
	return p
}

func dlxExample() *dlx.Problem {
	p := dlx.New("a", "b", "c", "d", "e", "f")
	for _, row := range []string{"a b", "a c e", "b d", "c d", "b e f", "d f", "f"} {
		p.Row(strings.Fields(row)...)
	}
	return p
}

func TestCSPResultsSayWhatWasFound(t *testing.T) {
	ctx := t.Context()
	stopped, cancel := context.WithCancel(ctx)
	cancel()
	empty := csp.New()
	empty.Var("x", csp.Range(5, 1))
	for want, value := range map[string]any{
		". Q . .\n. . . Q\nQ . . .\n. . Q .": cspMust(csp.Backtrack(ctx, csp.Queens(4), csp.Options{})),
		"The first 8 are shown":              cspMust(csp.MAC(ctx, csp.Queens(8), csp.Options{Find: csp.All})),
		"At least 3 solutions":               cspMust(csp.MAC(ctx, csp.Queens(8), csp.Options{Find: csp.Count, MaxSolutions: 3})),
		"Stopped before":                     cspMust(csp.MAC(stopped, csp.Queens(8), csp.Options{})),
		"q2 = 1 violates C1(q1, q2)":         cspMust(csp.Backtrack(ctx, csp.Queens(3), csp.Options{Trace: 99})),
		"q2 = 3: no value is left for q3":    cspMust(csp.ForwardCheck(ctx, csp.Queens(3), csp.Options{Trace: 99})),
		"domain of x is empty":               cspMust(csp.Backtrack(ctx, empty, csp.Options{})),
		"Revise B against B ≠ C: remove {gr": cspMust(csp.AC3(ctx, cspThreeColours(), csp.Options{Trace: 99})),
		"No row is left for":                 cspMust(dlx.Dance(ctx, dlxExample(), dlx.Options{Trace: 99, Find: dlx.All})),
		"columns count from 1":               puzzle.Queens{1, 3, 0, 2},
	} {
		assert.Contains(t, Bundle(value)[screen.Text], want)
	}
}

func TestCSPLargeThingsAreSummarised(t *testing.T) {
	ctx := t.Context()
	for name, value := range map[string]any{
		"tree":    cspMust(csp.Backtrack(ctx, csp.Queens(8), csp.Options{Find: csp.All, Trace: 1 << 20})),
		"graph":   csp.Queens(200),
		"domains": cspMust(csp.AC3(ctx, csp.Random(100, 30, 0.1, 0.5, 1), csp.Options{Trace: 1000})),
		"matrix":  dlx.Tiling(puzzle.Tiling{Board: puzzle.Rectangle(6, 10), Pieces: puzzle.Pentominoes()}),
	} {
		for _, form := range Bundle(value) {
			assert.Less(t, len(form), 1_000_000, name)
			assert.NotContains(t, form, "could not be drawn", name)
		}
	}
}

func TestCSPNamesStayText(t *testing.T) {
	const name = "<script>x</script>"
	p, m := csp.New(), dlx.New(name)
	p.NotEqual(p.Var(name, csp.Names(name, "b")), p.Var("y", csp.Names(name))).Named(name)
	m.Row(name)
	for _, value := range []any{
		p, m, dlx.NewLinks(m),
		cspMust(csp.Backtrack(t.Context(), p, csp.Options{Trace: 9, Find: csp.All})),
		cspMust(csp.AC3(t.Context(), p, csp.Options{Trace: 9})),
		cspMust(dlx.Dance(t.Context(), m, dlx.Options{Trace: 9})),
	} {
		markdown := Bundle(value)[screen.Markdown]
		require.NotEmpty(t, markdown)
		assert.NotContains(t, markdown, "<script>")
	}
}

func TestCSPGallery(t *testing.T) {
	ctx := t.Context()
	of := func(values ...any) (row render.Row) {
		for _, value := range values {
			row = append(row, render.Of(value))
		}
		return row
	}
	sudoku := cspMust(puzzle.ParseSudoku("4.....8.5.3..........7......2.....6.....8.4......1.......6.3.7.5..2.....1.4......"))
	crossword := csp.CrosswordByLetter(puzzle.NewCrossword("... .#. ...", "cat cow tea wet tot"))
	schedule := puzzle.Schedule{Durations: []int{5, 1, 3, 4}, Before: [][2]int{{3, 4}}, Apart: [][2]int{{2, 3}}, LatestStart: 4}
	marriage := puzzle.Marriage{Left: puzzle.Preferences{1: {{3, 4}}, 2: {{3}}}, Right: puzzle.Preferences{3: {{1, 2}}, 4: {{1}}}}
	solved := func(p *csp.Problem) any { return p.Picture(cspMust(csp.MAC(ctx, p, csp.Options{})).Solution) }
	look.At(t, "csp-puzzles",
		of(solved(csp.Queens(8)), puzzle.Queens{1, 3, 2, 0}, solved(csp.MapColouring(puzzle.Australia(), 3))),
		of(sudoku.Pencil(cspMust(csp.AC3(ctx, csp.Sudoku(sudoku), csp.Options{})).Domains.Lists()), solved(csp.MagicSquare(3)), solved(crossword)),
		of(solved(csp.Schedule(schedule)), solved(csp.Marriage(marriage)), cspMust(colouring.Solve(ctx, puzzle.Australia().Graph(), colouring.Options{}))))
	look.At(t, "csp-search",
		of(cspThreeColours(), csp.MapColouring(puzzle.Australia(), 3)), of(crossword, cspMust(csp.Dual(ctx, crossword))),
		cspMust(csp.Backtrack(ctx, csp.Queens(4), csp.Options{Trace: 99})),
		cspMust(csp.ForwardCheck(ctx, csp.Queens(4), csp.Options{Trace: 99})),
		cspMust(csp.AC3(ctx, cspThreeColours(), csp.Options{})))
	before, after := dlx.NewLinks(dlxExample()), dlx.NewLinks(dlxExample())
	require.NoError(t, after.Cover("a"))
	look.At(t, "dlx", of(before, after), cspMust(dlx.Dance(ctx, dlxExample(), dlx.Options{Trace: 99})), puzzle.Pentominoes(),
		of(dlx.SudokuWithClueRow(sudoku), cspMust(dlx.Solve(ctx, dlx.Tiling(puzzle.Tiling{Board: puzzle.Rectangle(6, 10), Pieces: puzzle.Pentominoes()}), dlx.Options{}))))
}
