package worker

import (
	"math"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"

	"github.com/cahier-go/cahier/internal/supervise"
	"github.com/cahier-go/cahier/kernel/worker/rt"
	"github.com/cahier-go/cahier/kernel/worker/wire"
)

// The watchdog stops runaway recursion and allocation before the runtime does,
// since the runtime would end the process.
type watchdog struct {
	wake chan struct{}

	mu       sync.Mutex
	limits   wire.Limits
	ceiling  uint64 // of memory in use, for this cell
	breaches int    // of the ceiling, since the culprit last ended
	samples  []metrics.Sample
}

// maxBreaches is how often memory may outgrow its ceiling before the worker
// gives up its variables to spare the machine.
const maxBreaches = 8

func startWatchdog() *watchdog {
	debug.SetMaxStack(math.MaxInt32)
	w := &watchdog{
		wake:    make(chan struct{}, 1),
		samples: []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}},
	}
	go w.patrol()
	return w
}

func (w *watchdog) measure() (heap, stacks uint64) {
	metrics.Read(w.samples)
	return w.samples[0].Value.Uint64(), w.samples[1].Value.Uint64()
}

// arm sets the limits for a cell that is about to run.
func (w *watchdog) arm(limits wire.Limits) {
	w.mu.Lock()
	w.limits = limits
	w.mu.Unlock()
	rt.MemoryLimit.Store(limits.Memory)
	w.rearm()
	select {
	case w.wake <- struct{}{}:
	default:
	}
}

func (w *watchdog) rearm() {
	w.mu.Lock()
	defer w.mu.Unlock()
	heap, _ := w.measure()
	w.allow(heap)
	w.breaches = 0
}

// allow sets the ceiling. Variables may already hold more than the limit; the
// next cell still needs room to run, if only to free them.
func (w *watchdog) allow(inUse uint64) {
	w.ceiling = max(w.limits.Memory, inUse+w.limits.Memory/8)
	// Near this the collector runs often, which keeps the live size up to date.
	debug.SetMemoryLimit(int64(w.ceiling + w.ceiling/4))
}

func (w *watchdog) patrol() {
	var excused uint64 // stack space in which no culprit was found
	for range w.wake {
		for tick := 1; ; tick++ {
			time.Sleep(5 * time.Millisecond)
			runs := rt.Runs()
			if len(runs) == 0 && tick > 200 {
				break
			}
			if tick%10 == 0 {
				remindStopped(runs)
			}
			w.mu.Lock()
			heap, stacks := w.measure()
			// Stacks double, so one that passes its limit takes twice that.
			const ordinaryStack = 64 << 10
			ordinary := min(stacks, uint64(runtime.NumGoroutine())*ordinaryStack)
			isDeep := stacks >= 2*w.limits.Stack+excused && stacks-ordinary > w.limits.Stack
			isBig := heap+ordinary > w.ceiling
			if isBig {
				w.allow(heap + ordinary)
				if w.breaches++; w.breaches > maxBreaches {
					println("fatal error: out of memory, in library code that could not be stopped")
					exit()
				}
			}
			w.mu.Unlock()
			excused = min(excused, stacks)
			if isBig {
				stopAllocator()
			} else if isDeep {
				findRecursion()
				excused = stacks / 2
			}
		}
	}
}

// remindStopped reaches goroutines that were blocked when their run was
// stopped, and may have woken since.
func remindStopped(runs []*rt.Run) {
	for _, run := range runs {
		if run.Fault() != nil {
			defer rt.Alert()()
			time.Sleep(time.Millisecond)
			return
		}
	}
}

// stopAllocator stops the executing cell, or if there is none, every goroutine.
func stopAllocator() {
	if run := rt.Current(); run != nil {
		run.Stop(&rt.Fault{Cause: supervise.TooBig, Value: "memory in use passed the limit"})
		return
	}
	for _, run := range rt.Runs() {
		if run.Fault() == nil {
			stopAll(supervise.TooBig)
			rt.Hooks.Fault(&rt.Fault{Cause: supervise.TooBig, Value: "memory in use passed the limit", Background: true})
			return
		}
	}
}

// findRecursion has each goroutine measure its own depth. It lowers the bar
// slowly, because the culprit may be busy moving its stack for a second or so,
// and big frames fill a stack in few calls.
func findRecursion() {
	defer rt.Alert()()
	depth := int64(20_000)
	rt.SuspectDepth.Store(depth)
	for tick := 1; depth > 50; tick++ {
		time.Sleep(5 * time.Millisecond)
		next := depth
		if tick%100 == 0 {
			next = depth / 4
		}
		if !rt.SuspectDepth.CompareAndSwap(depth, next) {
			return // the culprit has owned up
		}
		depth = next
	}
	rt.SuspectDepth.Store(0)
}
