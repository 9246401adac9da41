package rt

import (
	"runtime"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/cahier-go/cahier/internal/supervise"
)

// A Unit is the package made from one cell.
type Unit struct {
	Run     func()
	Guards  []Guard
	Entries []Entry // for the guards of functions that a newer definition can replace
}

// An Entry describes a function whose calls can be forwarded.
type Entry struct {
	Guard int
	Func  any
	Next  unsafe.Pointer // the func variable that it calls when its guard says so
}

// A Guard is tested on entry to a function. It is zero unless there is an
// alert, or the function has been replaced or has gone stale.
type Guard struct {
	state  atomic.Uint32
	reason atomic.Value // a string; each cell would compile a generic Pointer's methods again
}

const (
	alerted uint32 = 1 << iota
	forwarded
	stale
)

// Raised reports whether Enter must be called.
func (g *Guard) Raised() bool { return g.state.Load() != 0 }

// Enter deals with a raised guard, and reports whether to forward the call.
//
//go:noinline
func (g *Guard) Enter() bool {
	state := g.state.Load()
	if state&alerted != 0 {
		poll()
	}
	if state&stale != 0 {
		raise(supervise.Outdated, g.reason.Load().(string))
	}
	return state&forwarded != 0
}

// Clear lets the function run as written.
func (g *Guard) Clear() { g.state.And(alerted) }

// Forbid makes calls fail with the given reason.
func (g *Guard) Forbid(reason string) {
	g.reason.Store(reason)
	g.state.Or(stale)
}

// Forward sends calls of from to the function of to, whose parameters and
// results must be laid out alike.
func (g *Guard) Forward(from, to Entry) {
	// A func is stored in an interface as it is in a variable: one pointer.
	code := (*[2]unsafe.Pointer)(unsafe.Pointer(&to.Func))[1]
	atomic.StorePointer((*unsafe.Pointer)(from.Next), code)
	g.state.Or(forwarded)
	g.state.And(^stale)
}

var alert struct {
	raised atomic.Bool // what loops test
	sync.Mutex
	holders int
	guards  [][]Guard
}

// Watch puts a unit's guards under the alert.
func Watch(unit Unit) {
	alert.Lock()
	defer alert.Unlock()
	alert.guards = append(alert.guards, unit.Guards)
	mark(unit.Guards, alert.holders > 0)
}

// Alert makes all cell code ask whether it should stop, at each loop and call,
// until the returned function is called.
func Alert() (lower func()) {
	hold(+1)
	return func() { hold(-1) }
}

func hold(change int) {
	alert.Lock()
	defer alert.Unlock()
	alert.holders += change
	alert.raised.Store(alert.holders > 0)
	for _, guards := range alert.guards {
		mark(guards, alert.holders > 0)
	}
}

func mark(guards []Guard, raised bool) {
	for i := range guards {
		if raised {
			guards[i].state.Or(alerted)
		} else {
			guards[i].state.And(^alerted)
		}
	}
}

// Tick begins each turn of a loop.
func Tick() {
	if alert.raised.Load() {
		poll()
	}
}

// SuspectDepth, if positive, is a number of frames: during an alert, a
// goroutine that is deeper fails for runaway recursion.
var SuspectDepth atomic.Int64

//go:noinline
func poll() {
	t := self()
	t.check()
	if depth := SuspectDepth.Load(); depth > 0 && t.leaving.Load() == 0 && t.probed.Swap(depth) != depth {
		var frame [1]uintptr
		if runtime.Callers(int(depth), frame[:]) > 0 {
			SuspectDepth.Store(0)
			raise(supervise.TooDeep, "the recursion is too deep")
		}
	}
}

// A Renewal says what becomes of the values of a type that was compiled again.
type Renewal struct {
	From, To any    // a value of each type; they are laid out alike
	Reason   string // why there is no To
}

// Renew returns an interface value with the newest version of its type.
func Renew[I any](value I, renewals []Renewal) I {
	boxed := any(value)
	words := (*[2]unsafe.Pointer)(unsafe.Pointer(&boxed)) // its type, and its data
	for i := range renewals {
		if r := &renewals[i]; words[0] == *(*unsafe.Pointer)(unsafe.Pointer(&r.From)) {
			if r.To == nil {
				raise(supervise.Outdated, r.Reason)
			}
			words[0] = *(*unsafe.Pointer)(unsafe.Pointer(&r.To))
			if renewed, ok := boxed.(I); ok {
				return renewed
			}
			break
		}
	}
	return value
}
