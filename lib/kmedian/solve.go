package kmedian

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cahier-go/cahier/lib/solver"
)

// Solve is the tuned swap search. It prices k swaps at a time in O(n+k), and
// escapes a local minimum by perturbing it. Up to 2,500 points it also computes
// a [LowerBound], which guides the search and often proves it finished. Beyond
// that its memory is O(n). Very small instances go to [Exhaustive].
func Solve(ctx context.Context, m Metric, k int, opts Options) (Result, error) {
	r, err := begin(m, k, opts)
	if err != nil {
		return r, err
	}
	const quick = 2e7 // distances
	if k == 1 || exhaustiveWork(m.Len(), k) <= quick && m.Len() <= maxTable/k {
		return Exhaustive(ctx, m, k, opts)
	}
	e := &engine{layout: newLayout(m), result: r, rng: solver.Rand(opts.Seed)}
	e.watch = solver.NewWatch(ctx, e.result.progress)
	e.candidates = e.rng.Perm(m.Len())
	// A layout takes time O(nk) to set up, so have an answer in hand before that.
	first := opts.Start
	if first == nil {
		first = e.candidates[:k]
	}
	if !e.result.place(first, e.watch) {
		return e.result, nil
	}
	if opts.Start != nil && e.set(opts.Start, e.watch) || opts.Start == nil && e.spread(k) {
		e.keepIfBest(-1, -1)
		e.descend()
	}
	if m.Len() <= smallInstance && !e.done() {
		e.price()
	}
	e.perturb(opts.Patience)
	if e.proved() {
		e.result.Status, e.result.Bound = solver.Optimal, e.result.Cost
	}
	return e.result, nil
}

type engine struct {
	*layout
	candidates []int // the points that may be stations in a choice as good as the best
	next       int   // where in candidates the last descent stopped
	result     Result
	rng        *rand.Rand
	watch      *solver.Watch
}

func (e *engine) proved() bool { return e.result.Bound >= e.result.Cost*(1-boundRounding) }

func (e *engine) done() bool { return e.proved() || e.watch.Stopped() }

// spread opens k stations, drawing each point in proportion to its distance
// from those already open, so that no cluster is likely to be left out. It
// reports false if it is stopped.
func (e *engine) spread(k int) bool {
	e.reset()
	e.add(e.candidates[0])
	for len(e.stations) < k {
		if e.watch.Stopped() {
			return false
		}
		total := 0.0
		for _, d := range e.dist1 {
			total += d
		}
		pick, left := slices.Index(e.open, false), total*e.rng.Float64()
		for j, d := range e.dist1 {
			if left -= d; left < 0 {
				pick = j
				break
			}
		}
		e.add(pick)
	}
	e.tally()
	return true
}

// descend goes round the candidates, and makes each swap that helps as soon as
// it sees it, until a whole round has brought none.
func (e *engine) descend() {
	for idle := 0; idle < len(e.candidates) && !e.done(); idle++ {
		e.next = (e.next + 1) % len(e.candidates)
		in := e.candidates[e.next]
		if e.open[in] {
			continue
		}
		e.result.Stats.Evaluations += int64(len(e.stations))
		slot, change := e.bestSlot(in)
		// The change is a difference of sums, which may dwarf the cost.
		if change < -rounding*(e.cost+e.removal[slot]) {
			out := e.stations[slot]
			e.swap(slot, in)
			e.result.Stats.Swaps++
			e.keepIfBest(out, in)
			idle = 0
		}
	}
	e.keepIfBest(-1, -1)
}

func (e *engine) keepIfBest(out, in int) {
	if e.cost < e.result.Cost*(1-rounding) {
		e.result.adopt(e.stations, e.cost, out, in)
	}
}

// price raises the lower bound, with steps that shrink whenever it stalls. The
// worthiest stations are nearly a best choice, so each stall also starts a descent.
func (e *engine) price() {
	const stall, finest = 25, 1e-3
	p := newPricer(e.layout, e.watch)
	best, stalled := math.Inf(-1), 0
	for scale, steps := 1.0, 0; scale > finest && steps < 100*stall && !e.done(); steps++ {
		bound := p.evaluate()
		if stalled++; bound > best {
			if bound > best+finest*(e.result.Cost-bound) {
				stalled = 0
			}
			best = bound
			e.result.Bound, e.result.Prices = roundBound(bound, p.whole), append(e.result.Prices[:0], p.prices...)
		}
		if stalled == stall {
			scale, stalled = scale/2, 0
			e.narrow(p, bound)
			if !e.set(p.ranking[:p.k], e.watch) {
				return
			}
			e.descend()
		}
		p.step(scale * (e.result.Cost - bound))
	}
}

// narrow drops the candidates whose opening would lift the bound above the best cost.
func (e *engine) narrow(p *pricer, bound float64) {
	last := p.worth[p.ranking[p.k-1]]
	e.candidates = slices.DeleteFunc(e.candidates, func(s int) bool {
		return bound+last-p.worth[s] > e.result.Cost*(1+boundRounding)
	})
}

// perturb moves a few stations at random and descends again. It goes on from
// the outcome if that is no worse, and so drifts along plateaux. Each failure
// makes the next perturbation larger, up to a limit.
func (e *engine) perturb(patience int) {
	if e.done() {
		return
	}
	if patience == 0 {
		const effort = 1.5e8 // distances, in passes over the candidates
		patience = min(500, int(effort/float64(len(e.candidates)*len(e.open))))
	}
	if !e.set(e.result.Stations, e.watch) {
		return
	}
	var current layout
	current.copyFrom(e.layout)
	for failures := 0; failures != patience && !e.done(); failures++ {
		e.result.Stats.Perturbations++
		for range 2 + failures%min(len(e.stations), 10) {
			if in := e.candidates[e.rng.IntN(len(e.candidates))]; !e.open[in] {
				slot, _ := e.bestSlot(in)
				if e.rng.IntN(2) == 0 {
					slot = e.rng.IntN(len(e.stations))
				}
				e.swap(slot, in)
			}
		}
		best := e.result.Cost
		if e.descend(); e.result.Cost < best {
			failures = -1
		}
		if e.cost <= current.cost {
			current.copyFrom(e.layout)
		} else {
			e.copyFrom(&current)
		}
	}
}
