package examine

import (
	"context"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/exercises/internal/sandbox"
	"github.com/cahier-go/cahier/kernel/engine"
)

const (
	tick = 20 * time.Millisecond

	minWait      = 2 * time.Second // the least limit on doing nothing
	clockFactor  = 3               // of the time limit, where only the clock can be read
	judgeFactor  = 3               // of the time limit, for the judge
	judgeGrace   = 5 * time.Second
	judgeMemory  = 384 << 20
	maxFiles     = 256
	maxFilesSize = 4 * sandbox.MaxFileSize
)

// A warden holds a sitting to its limits. It counts the processor's time, and
// time in which nothing wants to run, so a busy machine changes no grade.
//
// It is also the [engine.Output] of the student's cells, which it only counts.
type warden struct {
	limits   chapters.Limits
	time     time.Duration // what is left of limits.Time
	dir      string
	student  *os.Process
	judge    atomic.Pointer[os.Process]
	printed  atomic.Int64
	computed time.Duration // by both processes, at the last look
	switches int64         // the judge's, when both last seemed idle

	mu        sync.Mutex
	used      time.Duration
	stopped   bool
	why       string
	outOfTime bool
}

func (w *warden) Stream(_ engine.Stream, text string) { w.count(len(text)) }
func (w *warden) Clear(bool)                          { w.count(1) }

func (w *warden) Display(d engine.Display) {
	for _, form := range d.Data {
		w.count(len(form))
	}
}

func (w *warden) count(bytes int) {
	if w.printed.Add(int64(bytes)) > w.limits.Output {
		w.stop(fmt.Sprintf("printed more than %d kB", w.limits.Output>>10), false)
	}
}

func (w *warden) stop(why string, outOfTime bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if !w.stopped {
		w.stopped, w.why, w.outOfTime = true, why, outOfTime
	}
	_ = w.student.Kill() // it may have ended already
}

func (w *warden) reason() string {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.why
}

func (w *warden) spent() (used time.Duration, outOfTime bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.used, w.outOfTime
}

// watch watches the student's process, and the judge's once there is one.
func (w *warden) watch(ctx context.Context, student *os.Process) (finish func()) {
	w.student = student
	ctx, cancel := context.WithCancel(ctx)
	var group sync.WaitGroup
	group.Go(func() {
		defer w.stop("", false)
		ticker := time.NewTicker(tick)
		defer ticker.Stop()
		for start, waited := time.Now(), time.Duration(0); ; {
			select {
			case <-ctx.Done():
				return
			case <-ticker.C:
			}
			if !w.look(start) {
				waited += tick
			}
			if limit := max(w.time, minWait); waited > limit {
				w.stop(fmt.Sprintf("slept or was blocked for more than %v", max(w.limits.Time, minWait)), true)
			}
		}
	})
	return func() { cancel(); group.Wait() }
}

// look checks the limits, and reports whether either process wants to run.
func (w *warden) look(start time.Time) (busy bool) {
	measure := func(p *os.Process) sandbox.Usage {
		if !sandbox.CanMeasure {
			return sandbox.Usage{Time: time.Since(start) / clockFactor}
		}
		return sandbox.Measure(p.Pid)
	}
	usage := measure(w.student)
	w.mu.Lock()
	w.used = max(w.used, usage.Time)
	w.mu.Unlock()
	switch {
	case usage.Time > w.time:
		w.stop(fmt.Sprintf("ran for more than %v", w.limits.Time), true)
	case usage.Resident > MaxResident(w.limits):
		w.stop(w.outOfMemory(), false)
	case isFull(w.dir):
		w.stop(fmt.Sprintf("wrote more than %d files or %d MB", maxFiles, maxFilesSize>>20), false)
	}
	judge := w.judge.Load()
	if judge == nil {
		return w.advanced(usage.Time) || sandbox.Runnable(w.student.Pid)
	}
	judged := measure(judge)
	if judged.Time > judgeFactor*w.time+judgeGrace || judged.Resident > judgeMemory {
		w.stop("returned something that its check could not finish examining", true)
		_ = judge.Kill()
	}
	if w.advanced(usage.Time+judged.Time) || sandbox.Runnable(w.student.Pid) || sandbox.Runnable(judge.Pid) {
		return true
	}
	// The two take turns, so each may have been seen while it waited for the
	// other. But if the answer really is blocked, the judge does not stir.
	before := w.switches
	w.switches = sandbox.Switches(judge.Pid)
	return w.switches != before
}

// advanced reports whether the processes have computed since the last look.
func (w *warden) advanced(computed time.Duration) bool {
	before := w.computed
	w.computed = computed
	return computed > before
}

func (w *warden) outOfMemory() string {
	return fmt.Sprintf("used more than %d MB of memory, as endless recursion or allocation does", w.limits.Memory>>20)
}

// MaxResident returns the memory at which a student's process is killed. The
// process itself stops an answer whose live values pass the limit; this leaves
// room for garbage and for the runtime.
func MaxResident(limits chapters.Limits) int64 { return limits.Memory*3/2 + 32<<20 }

func isFull(dir string) bool {
	entries, _ := os.ReadDir(dir)
	var size int64
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			size += info.Size()
		}
	}
	return len(entries) > maxFiles || size > maxFilesSize
}
