package solver

import (
	"context"
	"time"
)

// Progress is a running solver's report on itself.
type Progress struct {
	Counts []Count
	Note   string // for instance "best 42, bound 40"; may be empty
}

type progressKey struct{}

// WithProgress returns a context under which solvers call report a few times a
// second, from the goroutine that is solving.
func WithProgress(ctx context.Context, report func(Progress)) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

const (
	reportEvery = 250 * time.Millisecond
	lookEvery   = time.Millisecond // the aim for the time between two looks at the context
	maxStride   = 8                // steps may grow costly at any time, so never look away for long
	clockEvery  = 32               // looks, while steps are cheap: the clock costs more than the context
	maxItems    = 1 << 18          // that the steps between two looks may go through, see Pace
)

// A Watch lets a solver's inner loop ask, at the cost of a decrement, whether
// it should stop. It also passes progress on to whoever asked for it.
type Watch struct {
	ctx      context.Context
	progress func() Progress
	report   func(Progress)
	stride   int // calls between two looks; it adapts to the cost of a step
	longest  int // the most that stride may be
	left     int // calls until the next look
	untimed  int // looks until the next reading of the clock
	looked   time.Time
	reported time.Time
}

// NewWatch watches ctx. The function progress, which may be nil, describes the
// solver's state when a report is due.
func NewWatch(ctx context.Context, progress func() Progress) *Watch {
	report, _ := ctx.Value(progressKey{}).(func(Progress))
	now := time.Now()
	return &Watch{ctx: ctx, progress: progress, report: report, stride: 1, longest: maxStride, looked: now, reported: now}
}

// Pace tells the watch that from now on a step may go through as many as the
// given number of items, such as all the clauses of a formula. Otherwise a run of
// cheap steps could lead it to look away for many costly ones.
func (w *Watch) Pace(items int) {
	w.longest = min(max(maxItems/max(items, 1), 1), maxStride)
	w.stride, w.left, w.untimed = 1, 0, 0
}

// Stopped reports whether the context has ended. Once true, it stays true.
func (w *Watch) Stopped() bool {
	w.left--
	return w.left < 0 && w.look()
}

func (w *Watch) look() bool {
	if w.ctx.Err() != nil {
		w.left = 0
		return true
	}
	if w.untimed > 0 {
		w.left, w.untimed = w.stride-1, w.untimed-1
		return false
	}
	now := time.Now()
	if now.Sub(w.looked) < lookEvery {
		if w.stride = min(2*w.stride, w.longest); w.stride == maxStride {
			w.untimed = clockEvery
		}
	} else {
		w.stride = max(w.stride/4, 1)
	}
	w.left, w.looked = w.stride-1, now
	if w.report != nil && w.progress != nil && now.Sub(w.reported) >= reportEvery {
		w.reported = now
		w.report(w.progress())
	}
	return false
}
