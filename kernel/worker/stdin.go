package worker

import (
	"bytes"
	"os"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cahier-go/cahier/kernel/worker/wire"
)

// stdin gives each cell a pipe as os.Stdin, and asks the user for a line when
// something is blocked on reading it.
type stdin struct {
	events *events
	asked  atomic.Bool

	mu     sync.Mutex
	writer *os.File
}

func newStdin(events *events) *stdin {
	os.Stdin = new(os.File) // the real one carries requests
	s := &stdin{events: events}
	s.open(false)()
	return s
}

// open renews the pipe, and returns the function that ends it. The File keeps
// its address, so a bufio.Reader made in an earlier cell goes on working.
func (s *stdin) open(interactive bool) (end func()) {
	reader, writer, err := os.Pipe()
	if err != nil {
		return func() {}
	}
	*os.Stdin = *reader // the garbage collector closes the previous one
	s.mu.Lock()
	s.writer = writer
	s.mu.Unlock()
	s.asked.Store(false)
	if !interactive {
		writer.Close()
		return func() {}
	}
	ended := make(chan struct{})
	go s.watch(reader, ended)
	return func() {
		close(ended)
		writer.Close()
	}
}

func (s *stdin) answer(input wire.Input) {
	s.mu.Lock()
	writer := s.writer
	s.mu.Unlock()
	go func() {
		if input.End {
			writer.Close()
			return
		}
		_, _ = writer.WriteString(input.Line + "\n")
		s.asked.Store(false)
	}()
}

// watch finds blocked readers. A read of no bytes returns at once, unless it
// has to queue behind a read that is waiting for input.
func (s *stdin) watch(reader *os.File, ended <-chan struct{}) {
	ticker := time.NewTicker(20 * time.Millisecond)
	defer ticker.Stop()
	var probing atomic.Bool
	for {
		select {
		case <-ended:
			return
		case <-ticker.C:
		}
		switch {
		case probing.CompareAndSwap(false, true):
			go probeStdin(reader, &probing)
		case !s.asked.Load() && isProbeQueued() && probing.Load():
			s.asked.Store(true)
			s.events.send(wire.Event{WantInput: true})
		}
	}
}

//go:noinline
func probeStdin(reader *os.File, probing *atomic.Bool) {
	_, _ = reader.Read(nil)
	probing.Store(false)
}

// isProbeQueued tells a probe that is blocked behind a sleeping reader from
// one that a busy machine has merely not run yet.
func isProbeQueued() bool {
	dump := make([]byte, 1<<20)
	size := runtime.Stack(dump, true)
	queued, reading := false, false
	for goroutine := range bytes.SplitSeq(dump[:size], []byte("\n\n")) {
		header, _, _ := bytes.Cut(goroutine, []byte("\n"))
		if bytes.Contains(goroutine, []byte("worker.probeStdin(")) {
			queued = bytes.Contains(header, []byte("semacquire"))
		} else if bytes.Contains(goroutine, []byte("os.(*File).Read(")) && !bytes.Contains(goroutine, []byte("worker.Serve(")) {
			reading = reading || bytes.Contains(header, []byte("IO wait")) || bytes.Contains(header, []byte("syscall"))
		}
	}
	return queued && reading || size == len(dump)
}
