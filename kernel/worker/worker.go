// Package worker is the process in which cells run and their values live.
//
// It is part of the program, and its names carry no promise of compatibility.
package worker

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"time"

	"github.com/cahier-go/cahier/internal/supervise"
	"github.com/cahier-go/cahier/kernel/worker/rt"
	"github.com/cahier-go/cahier/kernel/worker/wire"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/render/screen"
)

// A Loader finds the unit with the given import path, in the given plugin if
// there is one.
type Loader func(path, plugin string) (rt.Unit, error)

// A Drawer turns a value into a display.
type Drawer func(value any) screen.Bundle

// Plain is the Drawer of a program whose output nobody looks at.
func Plain(value any) screen.Bundle { return screen.Bundle{screen.Text: fmt.Sprint(value)} }

type worker struct {
	*events
	units    *units
	stdin    *stdin
	watchdog *watchdog
}

// Serve obeys requests until standard input ends, and then ends the process:
// the worker must not outlive the engine.
func Serve(load Loader, draw Drawer) {
	requests := json.NewDecoder(os.Stdin)
	w := &worker{events: newEvents(draw), units: newUnits(load), watchdog: startWatchdog()}
	w.stdin = newStdin(w.events)
	screen.Attach(w.events)
	supervise.Worker = w.supervise
	rt.Hooks.Show = w.showResult
	rt.Hooks.Fault = func(fault *rt.Fault) { w.send(wire.Event{Fault: w.describe(fault)}) }

	var run *rt.Run
	for {
		var request wire.Request
		if requests.Decode(&request) != nil {
			exit()
		}
		switch {
		case request.Run != nil:
			w.idle.Store(false)
			progress := &progress{events: w.events}
			run = rt.NewRun(solver.WithProgress(context.Background(), progress.report), request.Run.Statements)
			go func(run *rt.Run) {
				done := w.execute(run, request.Run)
				progress.end()
				w.finish(done)
			}(run)
		case request.Interrupt && run != nil && !w.idle.Load():
			run.Stop(&rt.Fault{Cause: supervise.Interrupted})
		case request.StopAll:
			stopAll(supervise.Interrupted)
		case request.Input != nil:
			w.stdin.answer(*request.Input)
		}
	}
}

// patience is how long a stopped cell's goroutines get to end before they are
// left behind.
const patience = 400 * time.Millisecond

func (w *worker) execute(run *rt.Run, request *wire.Run) *wire.Done {
	unit, err := w.prepare(request)
	if err != nil {
		return &wire.Done{LoadError: err.Error()}
	}
	done := new(wire.Done)
	body := unit.Run
	measured := make(chan *wire.Bench, 1)
	if request.Statements == wire.NoStatements {
		body = func() {}
	} else if request.Bench {
		body = func() { measured <- w.bench(unit.Run) }
	}
	closeInput := w.stdin.open(request.Stdin)
	start := time.Now()
	select {
	case <-run.Start(body):
	case <-run.Stopped():
	}
	done.Elapsed = time.Since(start)
	run.Yield(nil)
	closeInput()
	if run.Fault() != nil {
		done.Fault, done.Stuck = w.windUp(run), run.Live()
	}
	done.Statements = run.Statements()
	if len(measured) > 0 {
		done.Bench = <-measured
	}
	return done
}

func (w *worker) prepare(request *wire.Run) (rt.Unit, error) {
	for name, value := range request.Env {
		if err := os.Setenv(name, value); err != nil {
			return rt.Unit{}, err
		}
	}
	if request.Dir != "" {
		if err := os.Chdir(request.Dir); err != nil {
			return rt.Unit{}, err
		}
	}
	w.watchdog.arm(request.Limits)
	unit, err := w.units.get(request.Unit, request.Plugin)
	if err != nil {
		return rt.Unit{}, err
	}
	return unit, w.units.setGuards(request.Guards)
}

// windUp waits for the goroutines of a stopped run to end.
func (w *worker) windUp(run *rt.Run) *wire.Fault {
	defer rt.Alert()()
	limit, fault := patience, run.Fault()
	if fault.Cause == supervise.TooDeep || fault.Cause == supervise.TooBig {
		defer w.watchdog.rearm()
		defer debug.FreeOSMemory()
		limit = 20 * time.Second // unwinding millions of frames, or copying gigabytes, is slow
	}
	for start := time.Now(); run.Live() > 0 && time.Since(start) < limit; {
		time.Sleep(time.Millisecond)
	}
	return w.describe(fault)
}

// supervise calls body as a run of its own, inside the executing cell's.
func (w *worker) supervise(ctx context.Context, body func()) *supervise.Failure {
	outer, run := rt.Current(), rt.NewRun(ctx, 0)
	defer run.Yield(outer)
	returned := false
	select {
	case <-run.Start(func() { body(); returned = true }):
		if !returned {
			run.Stop(&rt.Fault{Cause: supervise.Exited, Value: "runtime.Goexit was called"})
		}
	case <-run.Stopped():
	case <-ctx.Done():
		run.Stop(&rt.Fault{Cause: supervise.Interrupted, Value: context.Cause(ctx)})
	}
	if run.Fault() == nil {
		return nil
	}
	fault := w.windUp(run)
	failure := &supervise.Failure{Cause: fault.Cause, Message: wire.Clean(fault.Message)}
	if i := slices.IndexFunc(fault.Frames, func(frame wire.Frame) bool { return frame.Cell() != "" }); i >= 0 {
		failure.Function, failure.Line = fault.Frames[i].Name(), fault.Frames[i].Line
	}
	return failure
}

func stopAll(cause supervise.Cause) {
	for _, run := range rt.Runs() {
		run.Stop(&rt.Fault{Cause: cause})
	}
}

// bench calls body in ever larger batches until one takes long enough to trust.
func (w *worker) bench(body func()) *wire.Bench {
	const enough = 500 * time.Millisecond
	body()
	defer w.mute()()
	var before, after runtime.MemStats
	for runs := 1; ; {
		runtime.ReadMemStats(&before)
		start := time.Now()
		for range runs {
			rt.Tick()
			body()
		}
		elapsed := time.Since(start)
		runtime.ReadMemStats(&after)
		if elapsed >= enough || runs >= 1e9 {
			return &wire.Bench{Runs: runs, Elapsed: elapsed,
				Allocations: after.Mallocs - before.Mallocs, Bytes: after.TotalAlloc - before.TotalAlloc}
		}
		runs = int(float64(runs)*min(100, 1.2*float64(enough)/float64(elapsed+1))) + 1
	}
}

func (w *worker) describe(fault *rt.Fault) *wire.Fault {
	stack := fault.Stack()
	described := &wire.Fault{Cause: fault.Cause, Background: fault.Background, Cut: len(stack) == rt.MaxFrames}
	if fault.Value != nil {
		described.Message = w.plainText(fault.Value)
	}
	for frames, more := runtime.CallersFrames(stack), len(stack) > 0; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		described.Frames = append(described.Frames, wire.Frame{Function: frame.Function, File: frame.File, Line: frame.Line})
	}
	return described
}

func (w *worker) plainText(value any) string {
	switch value.(type) {
	case error, string:
		return fmt.Sprint(value)
	}
	return w.draw(value)[screen.Text]
}
