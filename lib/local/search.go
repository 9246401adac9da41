package local

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"

	"github.com/cahier-go/cahier/lib/solver"
)

// A point is a state with its cost, so that nothing is evaluated twice.
type point[S any] struct {
	state S
	cost  float64
}

// A search does the book-keeping that all the methods share: it counts
// evaluations, remembers the best state and knows when to stop.
type search[S any] struct {
	Problem[S]
	opts   Options
	rng    *rand.Rand
	watch  *solver.Watch
	floor  float64
	result Result[S]
	seen   []S // evaluated since the last step, if there is a trace
	err    error
}

// run checks the input, lets body search, and returns what it found.
func run[S any](ctx context.Context, method string, p Problem[S], opts Options, body func(*search[S])) (Result[S], error) {
	if err := errors.Join(opts.validate(), validate(p)); err != nil {
		return Result[S]{}, err
	}
	s := &search[S]{Problem: p, opts: opts, rng: solver.Rand(opts.Seed), floor: math.Inf(-1)}
	if bounded, ok := p.(Bounded); ok {
		s.floor = bounded.Floor()
	}
	s.result.Problem, s.result.Method, s.result.Status = p, method, solver.Feasible
	s.result.Trace = solver.NewTrace[Step[S]](opts.Trace)
	s.watch = solver.NewWatch(ctx, func() solver.Progress {
		return solver.Progress{Counts: s.result.Stats.Counts(), Note: fmt.Sprint("best ", s.result.Cost)}
	})
	body(s)
	if s.err != nil {
		return Result[S]{}, s.err
	}
	if t := s.result.Trace; t != nil && t.Dropped == 0 && len(t.Steps) > 0 {
		last := &t.Steps[len(t.Steps)-1]
		last.Seen = append(last.Seen, s.seen...)
	}
	if s.result.Cost == s.floor {
		s.result.Status = solver.Optimal
	}
	return s.result, nil
}

func (o Options) validate() error {
	if min(o.Budget, o.Sideways, o.Tenure, o.Population) < 0 {
		return errors.New("the options Budget, Sideways, Tenure and Population cannot be negative")
	}
	return nil
}

// validate tries p out, to name the usual slips before they spoil a search.
func validate[S any](p Problem[S]) error {
	if p == nil {
		return errors.New("the problem is nil")
	}
	if own, ok := p.(interface{ validate() error }); ok {
		return own.validate()
	}
	x, twin := p.Random(solver.Rand(0)), p.Random(solver.Rand(0))
	if !reflect.DeepEqual(x, twin) {
		return errors.New("the problem's Random gave two different states for one seed: draw from its rng only, and not in the order of a map")
	}
	const tried = 8
	for i := range min(p.Degree(x), tried) {
		if p.Neighbour(x, i); !reflect.DeepEqual(x, twin) {
			return errors.New("the problem's Neighbour changed the state that it was given: change a copy (slices.Clone) and return that")
		}
	}
	return nil
}

const maxSeen = 1000

// evaluate is the only place where the cost is computed.
func (s *search[S]) evaluate(x S) point[S] {
	r, cost := &s.result, s.Cost(x)
	r.Stats.Evaluations++
	if r.Trace != nil && len(s.seen) < maxSeen {
		s.seen = append(s.seen, x)
	}
	switch {
	case math.IsNaN(cost):
		s.err = fmt.Errorf("the cost of %v is NaN", x)
	case cost < s.floor:
		s.err = fmt.Errorf("the cost of %v is %v, below the problem's Floor of %v", x, cost, s.floor)
	case cost < r.Cost || len(r.Improvements) == 0:
		r.Best, r.Cost = x, cost
		r.Improvements = append(r.Improvements, Improvement{r.Stats.Evaluations, cost})
	}
	return point[S]{x, cost}
}

// done reports whether the search must stop. It is false until there is a
// state to return.
func (s *search[S]) done() bool {
	spent := s.result.Stats.Evaluations
	return s.err != nil || spent > 0 &&
		(s.result.Cost == s.floor || s.opts.Budget > 0 && spent >= int64(s.opts.Budget) || s.watch.Stopped())
}

// jumpTo begins a round at x.
func (s *search[S]) jumpTo(x point[S]) point[S] {
	s.result.Stats.Rounds++
	return s.stand(x, true)
}

// moveTo steps to the neighbour x.
func (s *search[S]) moveTo(x point[S]) point[S] {
	s.result.Stats.Moves++
	return s.stand(x, false)
}

func (s *search[S]) stand(x point[S], jump bool) point[S] {
	if x.cost == s.result.Cost {
		s.result.Best = x.state // of equal states, the latest is the one known to be a minimum
	}
	s.result.Trace.Record(func() Step[S] { return Step[S]{x.state, x.cost, jump, s.seen} })
	s.seen = nil
	return x
}

func (s *search[S]) randomPoint() point[S] { return s.evaluate(s.Random(s.rng)) }

// randomNeighbour returns x itself if it has no neighbour.
func (s *search[S]) randomNeighbour(x S) S {
	if degree := s.Degree(x); degree > 0 {
		return s.Neighbour(x, s.rng.IntN(degree))
	}
	return x
}

// bestNeighbour returns the cheapest neighbour of x that is not forbidden, if
// there is one. It breaks ties at random. A nil function forbids nothing.
func (s *search[S]) bestNeighbour(x point[S], forbidden func(point[S]) bool) (best point[S], ok bool) {
	ties := 0
	for i, degree := 0, s.Degree(x.state); i < degree && !s.done(); i++ {
		y := s.evaluate(s.Neighbour(x.state, i))
		switch {
		case ties > 0 && y.cost > best.cost, forbidden != nil && forbidden(y):
		case ties == 0 || y.cost < best.cost:
			best, ties = y, 1
		default:
			if ties++; s.rng.IntN(ties) == 0 {
				best = y
			}
		}
	}
	return best, ties > 0
}

// same reports whether x and y are one state. Costs are compared first
// because that is cheap.
func same[S any](x, y point[S]) bool {
	return x.cost == y.cost && reflect.DeepEqual(x.state, y.state)
}
