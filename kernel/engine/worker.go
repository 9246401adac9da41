package engine

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cahier-go/cahier/kernel/worker/wire"
)

// A worker is the engine's end of a worker process.
type worker struct {
	command  *exec.Cmd
	requests *os.File
	relay    relay

	done      chan *wire.Done
	flushed   chan struct{} // standard error has caught up with done
	wantInput chan struct{}
	exited    chan struct{} // closed once the process is gone and its output is read
	lastWords string        // what the runtime said as it crashed
	wasKilled atomic.Bool   // because it did not answer an interrupt
}

// startWorker starts command. onFault is told of goroutines that fail between cells.
func startWorker(command *exec.Cmd, prepare func(*exec.Cmd), onFault func(*wire.Fault, Output)) (*worker, error) {
	w := &worker{
		command: command, relay: relay{out: discard{}},
		done: make(chan *wire.Done, 1), flushed: make(chan struct{}, 1), wantInput: make(chan struct{}, 1), exited: make(chan struct{}),
	}
	var ours, theirs [3]*os.File
	var errs [3]error
	theirs[0], ours[0], errs[0] = os.Pipe()
	ours[1], theirs[1], errs[1] = os.Pipe()
	ours[2], theirs[2], errs[2] = os.Pipe()
	defer closeAll(theirs[:])
	token := rand.Text()
	command.Env = append(command.Environ(), wire.TokenVariable+"="+token)
	command.Stdin, command.Stdout, command.Stderr = theirs[0], theirs[1], theirs[2]
	detach(command)
	if prepare != nil {
		prepare(command)
	}
	err := errors.Join(errs[:]...)
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		closeAll(ours[:])
		return nil, err
	}
	w.requests = ours[0]

	var readers sync.WaitGroup
	read := func(pipe *os.File, text func([]byte), event func(wire.Event)) {
		readers.Go(func() {
			if err := wire.ReadEvents(pipe, token, text, event); err != nil && !errors.Is(err, os.ErrClosed) {
				w.relay.workerStderr([]byte("fatal error: " + err.Error() + "\n"))
				killGroup(command)
			}
		})
	}
	read(ours[1], func(data []byte) { w.relay.text(Stdout, data) }, func(event wire.Event) { w.receive(event, onFault) })
	read(ours[2], w.relay.workerStderr, func(wire.Event) { offer(w.flushed, struct{}{}) })
	go func() {
		_ = command.Wait()
		killGroup(command)
		// A process that left the group could keep the pipes open for ever.
		timer := time.AfterFunc(2*time.Second, func() { closeAll(ours[:]) })
		readers.Wait()
		timer.Stop()
		closeAll(ours[:])
		w.lastWords = w.relay.takeSuspect()
		close(w.exited)
	}()
	return w, nil
}

func closeAll(files []*os.File) {
	for _, file := range files {
		file.Close()
	}
}

func offer[T any](c chan<- T, value T) {
	select {
	case c <- value:
	default:
	}
}

func (w *worker) receive(event wire.Event, onFault func(*wire.Fault, Output)) {
	switch {
	case event.Display != nil:
		w.relay.display(event.Display)
	case event.Clear != nil:
		w.relay.use(func(out Output) { out.Clear(event.Clear.Wait) })
	case event.Fault != nil:
		w.relay.use(func(out Output) { onFault(event.Fault, out) })
	case event.WantInput:
		offer(w.wantInput, struct{}{})
	case event.Done != nil:
		offer(w.done, event.Done)
	}
}

// send ignores errors: a worker that is gone is noticed through exited.
func (w *worker) send(request wire.Request) { _ = json.NewEncoder(w.requests).Encode(request) }

func (w *worker) isAlive() bool {
	select {
	case <-w.exited:
		return false
	default:
		return true
	}
}

// killAfter is how long a worker has to answer an interrupt.
const killAfter = 4 * time.Second

// An inputFunc supplies a cell's standard input.
type inputFunc func(context.Context) (string, error)

// run runs a unit to its end. It returns nil if the worker died.
func (w *worker) run(ctx context.Context, run wire.Run, out Output, input inputFunc) *wire.Done {
	w.relay.direct(out)
	select {
	case <-w.wantInput: // left over from the last cell
	default:
	}
	run.Stdin = input != nil
	inputCtx, endInput := context.WithCancel(ctx)
	defer endInput()
	// Requests are sent in order, and apart, since a frozen worker reads none.
	outbox := make(chan wire.Request, 4)
	defer close(outbox)
	go func() {
		for request := range outbox {
			w.send(request)
		}
	}()
	outbox <- wire.Request{Run: &run}

	answers := make(chan wire.Input, 1)
	interrupt := ctx.Done()
	var deadline <-chan time.Time
	var done *wire.Done
	for isFlushed := false; done == nil || !isFlushed; {
		select {
		case done = <-w.done:
		case <-w.flushed:
			isFlushed = true
		case <-w.exited:
			return nil
		case <-w.wantInput:
			if input != nil {
				go func() { offer(answers, ask(inputCtx, input)) }()
			}
		case answer := <-answers:
			if ctx.Err() == nil {
				offer(outbox, wire.Request{Input: &answer})
			}
		case <-interrupt:
			offer(outbox, wire.Request{Interrupt: true})
			interrupt, deadline = nil, time.After(killAfter)
		case <-deadline:
			if deadline = time.After(killAfter); !w.relay.isBlocked() {
				w.wasKilled.Store(true)
				killGroup(w.command)
			}
		}
	}
	w.relay.flush()
	return done
}

func ask(ctx context.Context, input inputFunc) wire.Input {
	const endOfInput = "\x04" // what Jupyter's consoles send for Ctrl-D
	line, err := input(ctx)
	return wire.Input{Line: line, End: err != nil || line == endOfInput}
}

func (w *worker) close() {
	if w == nil {
		return
	}
	if w.isAlive() {
		killGroup(w.command)
	}
	<-w.exited
}
