package rt

import (
	"runtime"
	"strconv"
	"sync/atomic"

	"github.com/cahier-go/cahier/internal/supervise"
)

// A Fault is what stopped a run, and where.
type Fault struct {
	Cause      supervise.Cause
	Value      any // what was passed to panic, or a message
	Background bool
	stack      atomic.Pointer[[]uintptr]
}

// MaxFrames bounds the stack that a fault keeps.
const MaxFrames = 256

// Stack returns the program counters of the goroutine at fault, or of the first
// one that noticed.
func (f *Fault) Stack() []uintptr {
	if stack := f.stack.Load(); stack != nil {
		return *stack
	}
	return nil
}

func (f *Fault) locate() {
	if f.stack.Load() == nil {
		stack := make([]uintptr, MaxFrames)
		stack = stack[:runtime.Callers(0, stack)]
		f.stack.CompareAndSwap(nil, &stack)
	}
}

func panicFault(value any) *Fault {
	fault := &Fault{Cause: supervise.Panicked, Value: value}
	fault.locate()
	return fault
}

// raise ends the calling goroutine and fails the executing cell.
func raise(cause supervise.Cause, message string) {
	fault := &Fault{Cause: cause, Value: message}
	fault.locate()
	t := self()
	t.run.fail(fault)
	t.exit()
}

// Hooks are set by the worker before any cell runs.
var Hooks struct {
	Fault func(*Fault)                       // a goroutine failed while no cell was executing
	Show  func(values []any, endsInErr bool) // a cell's last expression has these values
}

// Show displays the values of a cell's last expression.
func Show(values ...any) { show(values, false) }

// ShowCall is Show for a call whose last result is an error.
func ShowCall(values ...any) { show(values, true) }

func show(values []any, endsInErr bool) {
	if self().run.Fault() == nil {
		Hooks.Show(values, endsInErr)
	}
}

// Exit stands in for os.Exit.
func Exit(code int) { raise(supervise.Exited, "the cell called os.Exit("+strconv.Itoa(code)+")") }

// Fatal turns a logger's Print or Println into its Fatal or Fatalln.
func Fatal(print func(...any)) func(...any) {
	return func(args ...any) {
		print(args...)
		raise(supervise.Exited, "the cell called log.Fatal, which exits")
	}
}

// Fatalf turns a logger's Printf into its Fatalf.
func Fatalf(printf func(string, ...any)) func(string, ...any) {
	return func(format string, args ...any) {
		printf(format, args...)
		raise(supervise.Exited, "the cell called log.Fatalf, which exits")
	}
}

// MemoryLimit is the most that one call of make may ask for, in bytes.
var MemoryLimit atomic.Uint64

type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// Room returns count, the length given to make, unless so many items of the
// given size cannot be had: the runtime would then end the process.
func Room[N integer](count N, size uint64) N {
	if count > 0 && uint64(count) > (1<<20)/size {
		reserve(uint64(count), size)
	}
	return count
}

func reserve(count, size uint64) {
	if count > MemoryLimit.Load()/size {
		raise(supervise.TooBig, "make asked for "+strconv.FormatUint(count, 10)+" items of "+strconv.FormatUint(size, 10)+" bytes")
	}
}

// Zero resets a variable that is declared again.
func Zero[T any](variable *T) {
	var zero T
	*variable = zero
}

// Addr makes a value addressable.
func Addr[T any](value T) *T { return &value }

// Must returns what a magic has read from its cell.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
