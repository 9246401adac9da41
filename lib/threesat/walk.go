package threesat

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/solver"
)

// WalkResult is the answer of [Schoening] and of [WalkSAT].
type WalkResult struct {
	Status  solver.Status      // Sat or Unknown
	Model   boolean.Assignment // if Sat
	Formula boolean.Formula
	Stats   Stats
	Trace   *solver.Trace[Step]
}

// A Step is a point on a walk.
type Step struct {
	Flipped    boolean.Var // 0 at the start of a try
	Assignment boolean.Assignment
	Clauses    int // how many are false
}

type walker struct {
	WalkResult
	f      boolean.Formula // without tautologies and repeated literals
	random *rand.Rand
	watch  *solver.Watch
}

// repeat calls try from random starts until it turns one into a model.
func repeat(ctx context.Context, f boolean.Formula, opts Options, tries int64, try func(*walker, boolean.Assignment) bool) WalkResult {
	w := &walker{random: solver.Rand(opts.Seed)}
	w.Formula, w.Trace, w.watch = f, solver.NewTrace[Step](opts.Trace), w.Stats.watch(ctx)
	w.f = f.NormalUntil(w.watch)
	if f.HasEmptyClause() {
		return w.WalkResult // it has no literal to flip
	}
	for w.Model == nil && w.Stats.Tries < tries && !w.watch.Stopped() {
		w.Stats.Tries++
		a := boolean.RandomAssignment(f.Vars, w.random)
		w.note(a, 0)
		if try(w, a) {
			w.Status, w.Model = solver.Sat, a
		}
	}
	return w.WalkResult
}

func (w *walker) flip(a boolean.Assignment, v boolean.Var) {
	w.Stats.Flips++
	a.Flip(v)
	w.note(a, v)
}

func (w *walker) note(a boolean.Assignment, flipped boolean.Var) {
	w.Trace.Record(func() Step { return Step{flipped, slices.Clone(a), countFalse(w.f, a)} })
}

// Schoening repeats a short random walk, each time from a uniformly random
// assignment. If a 3-SAT formula has a model, each try finds one with a
// probability of about (3/4)^n or more.
func Schoening(ctx context.Context, f boolean.Formula, opts Options) (WalkResult, error) {
	if err := f.Validate(); err != nil {
		return WalkResult{}, err
	}
	return repeat(ctx, f, opts, opts.tries(provenChance(f.Vars)), func(w *walker, a boolean.Assignment) bool {
		w.watch.Pace(len(f.Clauses)) // each flip may read them all
		return w.schoening(a)
	}), nil
}

// schoening makes up to 3n flips, each of a random variable of the first false
// clause. It reports whether a has become a model.
func (w *walker) schoening(a boolean.Assignment) bool {
	for flips := 0; ; flips++ {
		c, found := w.f.Falsified(a)
		if !found {
			return true
		}
		if flips == 3*w.f.Vars || w.watch.Stopped() {
			return false
		}
		w.flip(a, c[w.random.IntN(len(c))].Var())
	}
}

// provenChance is a lower bound on the probability that one try succeeds.
func provenChance(vars int) float64 {
	return math.Pow(0.75, float64(vars)) / math.Sqrt(float64(5*vars+1))
}

// Needle returns the formula on which Schoening does worst: all the clauses of
// three different variables that hold when every variable is true. That is its
// only model, from three variables up. The clauses with one positive literal come
// first, so the first false clause is as misleading as can be.
func Needle(vars int) boolean.Formula {
	f := boolean.Formula{Vars: vars}
	for _, signs := range [][3]boolean.Lit{{1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}, {1, 1, -1}, {1, -1, 1}, {-1, 1, 1}, {1, 1, 1}} {
		for z := boolean.Lit(3); int(z) <= vars; z++ {
			for y := boolean.Lit(2); y < z; y++ {
				for x := boolean.Lit(1); x < y; x++ {
					f.Add(signs[0]*x, signs[1]*y, signs[2]*z)
				}
			}
		}
	}
	return f
}

// NeedleChance returns the exact probability that one try of [Schoening] solves
// Needle(vars), for vars ≥ 3: from a random start, and from a start at each
// distance from the model.
func NeedleChance(vars int) (random float64, from []float64) {
	from = make([]float64, vars+1)
	from[0] = 1
	for range 3 * vars { // from holds the chances with one flip more each time
		before := slices.Clone(from)
		for d := 1; d <= vars; d++ {
			wrong := max(1, 3-(vars-d)) // variables of the clause: few others may be left
			from[d] = before[d-1] * float64(wrong) / 3
			if wrong < 3 {
				from[d] += before[d+1] * float64(3-wrong) / 3
			}
		}
	}
	for d, chance := range from {
		random += sphereShare(vars, d) * chance
	}
	return random, from
}
