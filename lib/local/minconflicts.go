package local

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// QueensOptions tunes [MinConflicts].
type QueensOptions struct {
	Seed  uint64
	Trace int // how many boards to record

	Free        bool // a queen may move anywhere, as in FreeQueens, and not only along its row
	RandomStart bool // start from a random board, and not from a greedy one
	MaxMoves    int  // when to give up; zero means 100,000 + 100n
}

// A QueensResult is the best board that [MinConflicts] met.
type QueensResult struct {
	Status    solver.Status // Sat or Unknown: local search cannot show that there is no solution
	Queens    []Cell
	Conflicts int
	Stats     Stats // an evaluation is one cell weighed, in constant time
	Trace     *solver.Trace[Step[[]Cell]]
}

// MinConflicts places n queens. It lifts a random queen that is attacked and
// puts it down where it has the fewest attackers. A move takes time O(n), or
// O(n²) in the free model. After 50 + 2n moves without a new best, it starts again.
func MinConflicts(ctx context.Context, n int, opts QueensOptions) (QueensResult, error) {
	if err := validateQueens(n); err != nil {
		return QueensResult{}, err
	}
	if opts.MaxMoves < 0 {
		return QueensResult{}, fmt.Errorf("the option MaxMoves cannot be negative, and is %d", opts.MaxMoves)
	}
	if opts.MaxMoves == 0 {
		opts.MaxMoves = 100_000 + 100*n
	}
	r := &repairer{opts: opts, rng: solver.Rand(opts.Seed)}
	r.result = QueensResult{Conflicts: math.MaxInt, Trace: solver.NewTrace[Step[[]Cell]](opts.Trace)}
	r.watch = solver.NewWatch(ctx, func() solver.Progress {
		return solver.Progress{Counts: r.result.Stats.Counts(), Note: fmt.Sprint(r.conflicts, " conflicts")}
	})
	for r.start(n); !r.done(); {
		if r.stalled > 50+2*n {
			r.start(n)
		} else {
			r.repair()
		}
	}
	if r.result.Conflicts == 0 {
		r.result.Status = solver.Sat
	}
	return r.result, nil
}

type repairer struct {
	board
	queens  []Cell
	fewest  int // conflicts, since the last start
	stalled int // moves since that was reached
	opts    QueensOptions
	rng     *rand.Rand
	watch   *solver.Watch
	result  QueensResult
}

func (r *repairer) done() bool {
	return r.conflicts == 0 || r.result.Stats.Moves >= int64(r.opts.MaxMoves) || r.watch.Stopped()
}

// repair makes one move. The queen may go back where it was, so the number of
// conflicts never rises.
func (r *repairer) repair() {
	queen := &r.queens[r.attackedQueen()]
	r.lift(*queen)
	first, last := queen.Row, queen.Row
	if r.opts.Free {
		first, last = 0, r.n-1
	}
	fewest, ties := r.attackers(*queen), 0
	for row := first; row <= last && !r.watch.Stopped(); row++ {
		for col := range r.n {
			attackers := r.attackers(Cell{Row: row, Col: col})
			if attackers < fewest {
				fewest, ties = attackers, 0
			}
			if attackers == fewest {
				if ties++; r.rng.IntN(ties) == 0 { // each tie is kept with equal probability
					*queen = Cell{Row: row, Col: col}
				}
			}
		}
		r.result.Stats.Evaluations += int64(r.n)
	}
	r.put(*queen)
	r.result.Stats.Moves++
	r.note(false)
}

// attackedQueen draws queens until one is attacked. There must be a conflict.
func (r *repairer) attackedQueen() int {
	const itself = 4 // a queen stands on each of its own lines
	for {
		if i := r.rng.IntN(r.n); r.attackers(r.queens[i]) > itself {
			return i
		}
	}
}

func (r *repairer) start(n int) {
	r.board, r.fewest = newBoard(n), math.MaxInt
	switch {
	case !r.opts.RandomStart:
		r.placeGreedily()
	case r.opts.Free:
		r.place(FreeQueens(n).Random(r.rng))
	default:
		r.place(cellsOf(RowQueens(n).Random(r.rng)))
	}
	r.result.Stats.Rounds++
	r.note(true)
}

func (r *repairer) place(queens []Cell) {
	r.queens = queens
	for _, c := range queens {
		r.put(c)
	}
}

// placeGreedily gives each row an unused column, drawing a few until one is
// safe. Only the last rows find none, so few conflicts are left for any n.
func (r *repairer) placeGreedily() {
	const draws = 100
	columns := r.rng.Perm(r.n) // those from columns[row] on are unused
	for row := range columns {
		for i := 0; i < min(draws, 2*(r.n-row)) && !r.watch.Stopped(); i++ {
			other := row + r.rng.IntN(r.n-row)
			columns[row], columns[other] = columns[other], columns[row]
			r.result.Stats.Evaluations++
			if r.attackers(Cell{Row: row, Col: columns[row]}) == 0 {
				break
			}
		}
		r.put(Cell{Row: row, Col: columns[row]})
	}
	r.queens = cellsOf(columns)
}

// note records the board as it now stands.
func (r *repairer) note(jump bool) {
	r.stalled++
	if r.conflicts < r.fewest {
		r.fewest, r.stalled = r.conflicts, 0
	}
	if r.conflicts < r.result.Conflicts {
		r.result.Queens, r.result.Conflicts = append(r.result.Queens[:0], r.queens...), r.conflicts
	}
	r.result.Trace.Record(func() Step[[]Cell] {
		return Step[[]Cell]{State: slices.Clone(r.queens), Cost: float64(r.conflicts), Jump: jump}
	})
}
