package dlx

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/lib/internal/rules"
	"github.com/cahier-go/cahier/lib/solver"
)

// Find says which solutions a search is after.
type Find = solver.Find

// One stops at the first solution. All keeps every solution. Count goes
// through them all, but keeps only the first.
const (
	One   = solver.FindOne
	All   = solver.FindAll
	Count = solver.FindCount
)

// Options steer a search.
type Options struct {
	Find         Find
	MaxSolutions int // with All or Count, stop at this many solutions; 0 for no limit
	// FirstColumn branches on the first column that is not yet covered, and not
	// on the one with fewest rows.
	FirstColumn bool
	Trace       int // the number of steps to record
}

// A Result is what a search found. [Problem.Verify] checks a solution.
type Result struct {
	Problem   *Problem
	Status    solver.Status // Sat, Unsat or Unknown
	Solution  []int         // the rows of the first one found, in increasing order
	Solutions [][]int       // with Find: All, every one found
	Count     int64         // the number found
	Complete  bool          // the search ran to its end, so there are no others
	Stats     Stats
	Trace     *solver.Trace[Step]
}

func (r Result) String() string {
	switch {
	case r.Status != solver.Sat:
		return r.Status.String()
	case r.Count > 1 && r.Complete:
		return fmt.Sprintf("sat, %d solutions; the first is %s", r.Count, r.Problem.Describe(r.Solution...))
	case r.Count > 1:
		return fmt.Sprintf("sat, at least %d solutions; the first is %s", r.Count, r.Problem.Describe(r.Solution...))
	}
	return "sat: " + r.Problem.Describe(r.Solution...)
}

// Stats measure the effort of a search.
type Stats struct {
	Nodes   int64 // rows tried
	Updates int64 // cells taken out of a list; only Dance has lists
}

// Counts lists the measures. Updates appear only if they apply.
func (s Stats) Counts() []solver.Count {
	counts := []solver.Count{{Name: "nodes", Value: s.Nodes}}
	if s.Updates > 0 {
		counts = append(counts, solver.Count{Name: "updates", Value: s.Updates})
	}
	return counts
}

// A Step is a node of the search tree. The first step is the root, whose
// Parent and Row are -1.
type Step struct {
	Parent int // an index in the trace
	Row    int // the row that was chosen
	Column int // the column to be covered next; -1 at a solution
	Size   int // the number of rows left in it; 0 at a dead end
}

// At returns the rows that are chosen at the trace's step with the given index.
func (r Result) At(step int) []int {
	var rows []int
	for ; step > 0; step = r.Trace.Steps[step].Parent {
		rows = append(rows, r.Trace.Steps[step].Row)
	}
	slices.Reverse(rows)
	return rows
}

// A search is what the engines share: the chosen rows, and the keeping of
// counts and solutions.
type search struct {
	problem *Problem
	opts    Options
	watch   *solver.Watch
	chosen  []int32
	ended   bool // it was interrupted, or has the solutions that were asked for
	result  Result
}

func newSearch(ctx context.Context, p *Problem, opts Options) (*search, error) {
	if err := cmp.Or(p.Err(), rules.ValidateFind(opts.Find, opts.MaxSolutions)); err != nil {
		return nil, err
	}
	s := &search{problem: p, opts: opts, chosen: make([]int32, 0, min(p.NumColumns(), 128))}
	s.result = Result{Problem: p, Trace: solver.NewTrace[Step](opts.Trace)}
	s.watch = solver.NewWatch(ctx, func() solver.Progress {
		return solver.Progress{Counts: append(s.result.Stats.Counts(), solver.Count{Name: "solutions", Value: s.result.Count})}
	})
	return s, nil
}

// over reports whether the search should end now.
func (s *search) over() bool {
	if s.watch.Stopped() {
		s.ended = true
	}
	return s.ended
}

func (s *search) push(row int32) {
	s.result.Stats.Nodes++
	s.chosen = append(s.chosen, row)
}

func (s *search) pop() { s.chosen = s.chosen[:len(s.chosen)-1] }

// found notes that the chosen rows are a solution.
func (s *search) found() {
	r := &s.result
	if r.Count++; r.Count == 1 || s.opts.Find == All {
		rows := make([]int, len(s.chosen))
		for i, row := range s.chosen {
			rows[i] = int(row)
		}
		slices.Sort(rows)
		if r.Count == 1 {
			r.Solution = rows
		}
		if s.opts.Find == All {
			r.Solutions = append(r.Solutions, rows)
		}
	}
	s.ended = s.opts.Find == One || r.Count == int64(s.opts.MaxSolutions)
}

func (s *search) conclude() Result {
	r := s.result
	if r.Complete = !s.ended; r.Count > 0 {
		r.Status = solver.Sat
	} else if r.Complete {
		r.Status = solver.Unsat
	}
	return r
}
