package solve

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/dlx"
	"github.com/cahier-go/cahier/lib/puzzle"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

func init() {
	register(format{
		name:       "sudoku",
		summary:    "Sudoku puzzles, one a line or as grids",
		extensions: []string{".sudoku", ".sdk", ".sdm", ".ss"},
		algorithms: []string{"tuned", "links", "mac", "fc", "backtrack"},
		flags:      []Flag{countFlag},
		sniff:      sniffSudoku,
		load:       loadSudoku,
	})
}

// sniffSudoku is sure of a first puzzle of side 9 or more, which no table of
// numbers resembles by chance once it has empty cells and no clash in a row.
func sniffSudoku(head textin.Text) likelihood {
	const enough = 1 << 13
	lines := strings.SplitAfterN(head.Body[:min(len(head.Body), enough)], "\n", 40)
	for _, n := range [...]int{len(lines), 1, 2, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 25, 29, 31} {
		puzzles, err := puzzle.ReadSudokus(textin.FromString(strings.Join(lines[:min(n, len(lines))], "")))
		switch {
		case err != nil:
		case puzzles[0].Side() >= 9 && slices.Contains(puzzles[0].Clues, 0) && !sudokuRowRepeats(puzzles[0]):
			return certain
		case n == len(lines) || puzzles[0].Side() >= 9:
			return plausible
		}
	}
	return unlike
}

func sudokuRowRepeats(s puzzle.Sudoku) bool {
	for row := range slices.Chunk(s.Clues, s.Side()) {
		for i, clue := range row {
			if clue != 0 && slices.Contains(row[:i], clue) {
				return true
			}
		}
	}
	return false
}

// A sudokuOutcome is the answer to one puzzle.
type sudokuOutcome struct {
	status   solver.Status
	grid     puzzle.Sudoku
	count    int64
	complete bool
	nodes    int64
}

func loadSudoku(req request) (run, error) {
	puzzles, err := puzzle.ReadSudokus(req.text)
	if err != nil {
		return nil, err
	}
	counting := req.flags.on("count")
	return func(ctx context.Context) (answer, error) {
		outcomes, done, nodes := make([]sudokuOutcome, len(puzzles)), 0, int64(0)
		watch := solver.NewWatch(ctx, func() solver.Progress {
			return solver.Progress{Counts: []solver.Count{{Name: "nodes", Value: nodes}}, Note: fmt.Sprintf("puzzle %d of %d", done+1, len(puzzles))}
		})
		watch.Pace(math.MaxInt) // one puzzle may take any time
		for ; done < len(puzzles) && !watch.Stopped(); done++ {
			if outcomes[done], err = solveSudoku(ctx, puzzles[done], req.algorithm, counting); err != nil {
				return answer{}, err
			}
			nodes += outcomes[done].nodes
		}
		a := sudokuAnswer(puzzles, outcomes, counting)
		a.stats = []solver.Count{{Name: "puzzles", Value: int64(done)}, {Name: "nodes", Value: nodes}}
		return a, nil
	}, nil
}

func solveSudoku(ctx context.Context, s puzzle.Sudoku, algorithm string, counting bool) (sudokuOutcome, error) {
	if algorithm == "tuned" || algorithm == "links" {
		search, opts := dlx.Solve, dlx.Options{}
		if algorithm == "links" {
			search = dlx.Dance
		}
		if counting {
			opts.Find = dlx.Count
		}
		r, err := search(ctx, dlx.Sudoku(s), opts)
		if err != nil {
			return sudokuOutcome{}, err
		}
		return sudokuOutcome{r.Status, r.Problem.Picture(r.Solution).(puzzle.Sudoku), r.Count, r.Complete, r.Stats.Nodes}, nil
	}
	search, opts := csp.MAC, csp.Options{VarOrder: csp.SmallestDomain}
	switch algorithm {
	case "fc":
		search = csp.ForwardCheck
	case "backtrack":
		search = csp.Backtrack
	}
	if counting {
		opts.Find = csp.Count
	}
	r, err := search(ctx, csp.Sudoku(s), opts)
	return sudokuOutcome{r.Status, s.With(r.Solution), r.Count, r.Complete, r.Stats.Nodes}, err
}

// sudokuAnswer has an entry for each puzzle. Its status is unknown if any is,
// else unsat if any is.
func sudokuAnswer(puzzles []puzzle.Sudoku, outcomes []sudokuOutcome, counting bool) answer {
	a := answer{status: solver.Sat, partial: true}
	lines, counts, complete := make([]string, len(outcomes)), make([]int64, len(outcomes)), true
	for i, o := range outcomes {
		lines[i], counts[i], complete = o.status.String(), o.count, complete && o.complete
		if o.status == solver.Sat {
			lines[i] = o.grid.Line()
		} else if a.status != solver.Unknown {
			a.status = o.status
		}
	}
	if a.solution = lines; counting {
		a.more = map[string]any{"counts": counts, "complete": complete}
	}
	a.verify = func() error {
		for i, o := range outcomes {
			if o.status != solver.Sat {
				continue
			}
			if err := puzzles[i].With(o.grid.Values).Verify(); err != nil {
				return fmt.Errorf("puzzle %d: %w", i+1, err)
			}
		}
		return nil
	}
	a.write = func(w io.Writer) {
		for i, line := range lines {
			if counting {
				line += " " + countText(counts[i], outcomes[i].complete)
			}
			io.WriteString(w, line+"\n") //nolint:errcheck // the frame sees the error when it flushes
		}
	}
	return a
}
