package engine

import (
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/cahier-go/cahier/internal/lazy"
	"github.com/cahier-go/cahier/kernel/worker/wire"
	"github.com/cahier-go/cahier/render/screen"
)

// A relay passes a worker's output on to the latest request, one call at a time.
type relay struct {
	mu      sync.Mutex
	out     Output
	partial map[Stream][]byte // a character whose last bytes have not come yet
	// suspect is standard error from where it began to look like the runtime's
	// report of a crash. It is shown only if the worker turns out to be alive.
	suspect []byte
}

var crashStart = lazy.Regexp(`(?m)^(fatal error: |panic: |runtime: |runtime/cgo: |SIG[A-Z]+: |unexpected fault address)`)

const (
	suspectFor = 2 * time.Second
	maxSuspect = 1 << 20
)

func (r *relay) direct(out Output) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.out = out
}

// use calls f with the current Output.
func (r *relay) use(f func(Output)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	f(r.out)
}

// isBlocked reports whether the Output is holding the worker back.
func (r *relay) isBlocked() bool {
	if r.mu.TryLock() {
		r.mu.Unlock()
		return false
	}
	return true
}

func (r *relay) text(name Stream, data []byte) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.write(name, data)
}

// workerStderr is text for a worker's standard error.
func (r *relay) workerStderr(data []byte) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.suspect == nil {
		at := crashStart().FindIndex(data)
		if at == nil {
			r.write(Stderr, data)
			return
		}
		r.write(Stderr, data[:at[0]])
		data = data[at[0]:]
		time.AfterFunc(suspectFor, r.acquit)
	}
	if r.suspect = append(r.suspect, data...); len(r.suspect) > maxSuspect && !isTraceback(r.suspect) {
		r.write(Stderr, r.suspect)
		r.suspect = nil
	}
}

func isTraceback(text []byte) bool { return strings.Contains(string(text[:4096]), "\ngoroutine ") }

func (r *relay) acquit() { r.text(Stderr, []byte(r.takeSuspect())) }

func (r *relay) takeSuspect() string {
	r.mu.Lock()
	defer r.mu.Unlock()
	suspect := r.suspect
	r.suspect = nil
	return string(suspect)
}

func (r *relay) write(name Stream, data []byte) {
	if r.partial == nil {
		r.partial = map[Stream][]byte{}
	}
	data = append(r.partial[name], data...)
	whole := len(data)
	for i := max(whole-utf8.UTFMax+1, 0); i < whole; i++ {
		if utf8.RuneStart(data[i]) && !utf8.FullRune(data[i:]) {
			whole = i
		}
	}
	r.partial[name] = append([]byte(nil), data[whole:]...)
	if whole > 0 {
		r.out.Stream(name, wire.Clean(strings.ToValidUTF8(string(data[:whole]), "\uFFFD")))
	}
}

// flush ends a cell's text.
func (r *relay) flush() {
	r.acquit()
	r.mu.Lock()
	defer r.mu.Unlock()
	for name, rest := range r.partial {
		if len(rest) > 0 {
			r.out.Stream(name, "\uFFFD")
		}
	}
	r.partial = nil
}

func (r *relay) display(d *wire.Display) {
	kind := Shown
	if d.Result {
		kind = Result
	} else if d.Update {
		kind = Updated
	}
	data := screen.Bundle{}
	for mime, text := range d.Data {
		data[mime] = wire.Clean(text)
	}
	r.use(func(out Output) {
		out.Display(Display{Kind: kind, ID: d.ID, Data: data, IsProgress: strings.HasPrefix(d.ID, wire.ProgressPrefix)})
	})
}

// streamWriter lets a command write to a relay.
type streamWriter struct {
	relay *relay
	name  Stream
}

func (w streamWriter) Write(data []byte) (int, error) {
	w.relay.text(w.name, data)
	return len(data), nil
}

// discard is the Output of cells that are replayed.
type discard struct{}

func (discard) Stream(Stream, string) {}
func (discard) Display(Display)       {}
func (discard) Clear(bool)            {}

// lockedOutput keeps the engine's own messages from overlapping with those of a
// worker's goroutines.
type lockedOutput struct {
	mu  *sync.Mutex
	out Output
}

func (l lockedOutput) Stream(name Stream, text string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.out.Stream(name, text)
}

func (l lockedOutput) Display(d Display) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.out.Display(d)
}

func (l lockedOutput) Clear(wait bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.out.Clear(wait)
}
