// Package rt is what translated cells call at run time: it lets a cell be
// stopped, and lets old code find its newer definition.
//
// A cell is stopped with [runtime.Goexit], which runs deferred calls but which
// recover cannot undo. Every plugin links this package, so it imports little.
//
// It is part of the program, and its names carry no promise of compatibility.
package rt

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"
)

// A Run is one execution of a cell, with every goroutine that it starts.
type Run struct {
	ctx       context.Context // the cell's ctx, which it may assign to
	cancel    context.CancelFunc
	stopped   chan struct{}
	fault     atomic.Pointer[Fault] // why it was stopped
	live      atomic.Int32          // its goroutines that have not ended
	passed    atomic.Int32          // top-level statements completed
	lastCount int32                 // the run ends once this many have passed; 0 for no limit
}

var (
	current atomic.Pointer[Run] // the run of the cell that is executing
	runs    sync.Map            // the set of runs that have goroutines
	orphan  = NewRun(context.Background(), 0)
)

// NewRun prepares a run under ctx. If statements is positive, the run ends
// after that many top-level statements.
func NewRun(ctx context.Context, statements int) *Run {
	r := &Run{stopped: make(chan struct{}), lastCount: int32(statements)}
	r.ctx, r.cancel = context.WithCancel(ctx)
	return r
}

// Start calls body on a new goroutine. The channel is closed when it has ended.
func (r *Run) Start(body func()) <-chan struct{} {
	current.Store(r)
	ended := make(chan struct{})
	main := r.wrap(body)
	go func() {
		defer close(ended)
		main()
	}()
	return ended
}

// Yield marks the run as over, and next, which may be nil, as executing. The
// run's goroutines go on, unless it was stopped.
func (r *Run) Yield(next *Run) {
	if next != nil && next.Fault() != nil {
		next = nil
	}
	current.CompareAndSwap(r, next)
}

// Stop tells the run's goroutines to end. The first fault given is kept. They
// notice only while an [Alert] is raised or when they block.
func (r *Run) Stop(fault *Fault) {
	if r.fault.CompareAndSwap(nil, fault) {
		close(r.stopped)
		r.cancel()
	}
}

// Stopped is closed once Stop was called.
func (r *Run) Stopped() <-chan struct{} { return r.stopped }

// Fault returns why the run was stopped, or nil.
func (r *Run) Fault() *Fault { return r.fault.Load() }

// Live returns how many of the run's goroutines have not ended.
func (r *Run) Live() int { return int(r.live.Load()) }

// Statements returns how many top-level statements were completed.
func (r *Run) Statements() int { return int(r.passed.Load()) }

// Current returns the run of the cell that is executing, or nil.
func Current() *Run { return current.Load() }

// Runs returns the runs that still have goroutines.
func Runs() (all []*Run) {
	runs.Range(func(run, _ any) bool {
		all = append(all, run.(*Run))
		return true
	})
	return all
}

// A task is a goroutine's link to its run. It is kept where the runtime keeps
// profiler labels: the one place that is local to a goroutine and that the
// goroutines it starts inherit, also those started inside a library.
type task struct {
	labels  [][2]string // empty, so that a profiler sees no labels; its address marks a task
	run     *Run
	leaving atomic.Int64 // when it was last told to end, in nanoseconds since epoch
	probed  atomic.Int64 // the depth that it was last asked about
}

var (
	taskMark [1][2]string
	epoch    = time.Now()
)

//go:linkname getLabels runtime/pprof.runtime_getProfLabel
func getLabels() unsafe.Pointer

//go:linkname setLabels runtime/pprof.runtime_setProfLabel
func setLabels(unsafe.Pointer)

var orphanTask = &task{run: orphan}

func self() *task {
	labels := getLabels()
	if labels == nil || unsafe.SliceData(*(*[][2]string)(labels)) != &taskMark[0] {
		return orphanTask
	}
	return (*task)(labels)
}

// wrap counts a goroutine that is about to start, and returns its body.
func (r *Run) wrap(body func()) func() {
	if r.live.Add(1) == 1 {
		runs.Store(r, nil)
	}
	return func() {
		setLabels(unsafe.Pointer(&task{labels: taskMark[:0], run: r}))
		defer r.leave()
		defer func() {
			if value := recover(); value != nil {
				r.fail(panicFault(value))
			}
		}()
		body()
	}
}

func (r *Run) leave() {
	if r.live.Add(-1) == 0 {
		runs.Delete(r)
	}
}

// fail reports a fault of one of r's goroutines. It ends the executing cell
// even if that is a later one, which may well be waiting for the goroutine.
func (r *Run) fail(fault *Fault) {
	if r.Fault() != nil {
		return
	}
	fault.Background = Current() != r
	if now := Current(); now != nil {
		now.Stop(fault)
	} else {
		Hooks.Fault(fault)
	}
}

// grace is how long a stopped goroutine's deferred calls may run undisturbed.
const grace = 100 * time.Millisecond

// check ends the calling goroutine if its run was stopped.
func (t *task) check() {
	fault := t.run.Fault()
	if fault == nil {
		return
	}
	if since := t.leaving.Load(); since == 0 || time.Since(epoch) > time.Duration(since)+grace {
		t.exit()
	}
}

func (t *task) exit() {
	if fault := t.run.Fault(); fault != nil {
		fault.locate()
	}
	t.leaving.Store(int64(time.Since(epoch)))
	runtime.Goexit()
}

// Go is the go statement.
func Go(body func()) { go self().run.wrap(body)() }

// Context returns the address of the cell's ctx.
func Context() *context.Context { return &self().run.ctx }

// Passed follows each top-level statement, with the count of those completed.
func Passed(count int32) {
	t := self()
	if t.run.Fault() != nil {
		t.exit()
	}
	t.run.passed.Store(count)
	if count == t.run.lastCount {
		t.exit()
	}
}
