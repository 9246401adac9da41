package engine

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/internal/lazy"
	"github.com/cahier-go/cahier/internal/supervise"
	"github.com/cahier-go/cahier/kernel/build"
	"github.com/cahier-go/cahier/kernel/cell"
	"github.com/cahier-go/cahier/kernel/worker/wire"
)

// A tracer words the faults of running cells.
type tracer struct {
	*shelf
	state  *cell.State
	cell   string // the one that is running
	limits wire.Limits
}

func (t tracer) fault(fault *wire.Fault) *Error {
	message := wire.Clean(fault.Message)
	var e *Error
	var advice string
	switch fault.Cause {
	case supervise.Interrupted:
		e = interrupted()
	case supervise.TooDeep:
		e = newError(Recursion, "the recursion went past the stack limit of "+formatSize(t.limits.Stack))
		advice = "Does every call come closer to a base case? If it must go this deep, raise the limit with %limit stack."
	case supervise.TooBig:
		e = newError(OutOfMemory, message+"; the memory limit is "+formatSize(t.limits.Memory))
		advice = "Is something growing without end? Set big variables to nil to free them, or raise the limit with %limit memory."
	case supervise.Exited:
		e = newError(Exit, message)
	case supervise.Outdated:
		cause, remedy, _ := strings.Cut(message, ". ")
		e, advice = newError(StaleCode, cause), remedy
	default:
		e = newError(Panic, message)
	}
	t.addFrames(e, fault.Frames)
	if fault.Background {
		e.Report = append(e.Report, "This happened in a goroutine that an earlier cell started.")
	}
	if advice != "" {
		e.Report = append(e.Report, advice)
	}
	return e
}

const maxFrames = 12

// addFrames lists the user's calls, innermost first, and each line only once.
func (t tracer) addFrames(e *Error, frames []wire.Frame) {
	type call struct {
		name string
		at   cell.Position
	}
	var calls []call
	count := map[call]int{}
	for i, frame := range frames {
		if frame.Cell() == "" {
			continue
		}
		if len(calls) == 0 && i > 0 {
			if name := libraryFunction(frames[i-1]); name != "" {
				e.Report = append(e.Report, "  in "+name)
			}
		}
		c := call{frame.Name(), t.state.Relocate(cell.Position{Cell: frame.Cell(), Line: frame.Line})}
		if count[c]++; count[c] == 1 {
			calls = append(calls, c)
		}
	}
	for i, c := range calls {
		if c.at.Cell == t.cell && e.Line == 0 {
			e.Line = c.at.Line
		}
		if i == maxFrames {
			e.Report = append(e.Report, "  …")
		}
		if i >= maxFrames && i < len(calls)-1 {
			continue
		}
		where := "  at " + t.place(c.at)
		if c.name != "" {
			where = "  in " + c.name + ", " + t.place(c.at)
		}
		if count[c] > 1 {
			where += " (again and again)"
			if e.Kind != Recursion && len(frames) < 200 {
				where = strings.Replace(where, "again and again", fmt.Sprint(count[c], " times"), 1)
			}
		}
		e.Report = append(append(e.Report, where), t.quote(c.at)...)
	}
}

var libraryName = lazy.Regexp(`^\w+\.(\(\*\w+\)\.|\w+\.)?[A-Z]\w*$`)

// libraryFunction names a frame if it is an exported function of a library.
func libraryFunction(frame wire.Frame) string {
	name := path.Base(strings.ReplaceAll(frame.Function, "[...]", ""))
	if !libraryName().MatchString(name) || strings.HasPrefix(name, "runtime.") || strings.Contains(frame.Function, "internal/") ||
		strings.HasPrefix(frame.Function, build.WorkerPackage) || strings.HasPrefix(frame.Function, wire.UnitPrefix) {
		return ""
	}
	return name
}

// outcome words the end of a run; it is nil if all went well.
func (t tracer) outcome(done *wire.Done) *Error {
	if done.LoadError != "" {
		return newError(SetupError, "the cell could not be loaded: "+wire.Clean(done.LoadError))
	}
	if done.Fault == nil {
		return nil
	}
	e := t.fault(done.Fault)
	if done.Stuck > 0 {
		e.Report = append(e.Report, "The cell is inside a library call that cannot be cut short. It is left in the background, and stops when the call returns.")
	}
	return e
}

// crash words the death of a worker.
func (t tracer) crash(w *worker) *Error {
	if w.wasKilled.Load() {
		return newError(Crash, "the cell did not answer the interrupt, so its worker process was killed")
	}
	cause := w.command.ProcessState.String()
	lines := strings.Split(w.lastWords, "\n")
	if i := slices.IndexFunc(lines, func(line string) bool {
		return strings.HasPrefix(line, "fatal error: ") || strings.HasPrefix(line, "panic: ") || strings.HasPrefix(line, "SIG")
	}); i >= 0 {
		cause = wire.Clean(strings.TrimPrefix(lines[i], "fatal error: "))
	}
	e := newError(Crash, "the worker process died: "+cause)
	for goroutine := range strings.SplitSeq(w.lastWords, "\n\n") {
		if at := findCellLine(goroutine); at.Cell != "" {
			at = t.state.Relocate(at)
			e.Report = append(append(e.Report, "  at "+t.place(at)), t.quote(at)...)
		}
		if strings.HasPrefix(goroutine, "goroutine ") {
			break // the first is the one at fault
		}
	}
	switch {
	case strings.Contains(cause, "concurrent map"):
		e.Report = append(e.Report, "Two goroutines used one map at once. Guard it with a sync.Mutex.")
	case strings.Contains(cause, "signal: killed"):
		e.Report = append(e.Report, "The system may have killed it for want of memory.")
	}
	return e
}

// reportBackground writes the fault of a goroutine that outlived its cell.
func (t tracer) reportBackground(fault *wire.Fault, out Output) {
	out.Stream(Stderr, strings.Join(t.fault(fault).Report, "\n")+"\n")
}
