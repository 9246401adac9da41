package kernel

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"runtime/debug"
	"strings"
	"sync"
	"time"

	"github.com/cahier-go/cahier/kernel/engine"
	"github.com/cahier-go/cahier/kernel/internal/socket"
	"github.com/cahier-go/cahier/render/screen"
)

// A shutdown waits for the running cell to end, then for it to be interrupted,
// then for clients to read. Jupyter loses patience after 2.5 seconds.
const (
	finishLimit    = 300 * time.Millisecond
	interruptLimit = time.Second
	lingerLimit    = time.Second
)

// A backend runs cells. Outside the tests it is an [engine.Session].
type backend interface {
	Execute(context.Context, engine.Request) *engine.Error
	Complete(code string, cursor int) engine.Completion
	Inspect(code string, cursor, detail int) screen.Bundle
	IsComplete(code string) (engine.Completeness, string)
	Banner() string
	Close() error
}

// A server is one running kernel.
type server struct {
	channels
	codec   *codec
	backend backend
	version string
	log     *log.Logger

	agenda  *agenda       // shell requests that wait their turn
	answers chan *request // the latest input_reply
	history history
	count   int // the execution count; only the shell loop touches it

	life context.Context // ends when the kernel should
	stop context.CancelFunc

	mu      sync.Mutex
	running *execution // nil between cells
	visible *output    // of the latest cell that was not silent
	notices []string   // from the set-up, waiting for a cell to show them
}

func newServer(ctx context.Context, c connection, version string, logger *log.Logger) (*server, error) {
	codec, err := newCodec(c.Scheme, c.Key)
	if err != nil {
		return nil, err
	}
	channels, err := c.listen()
	if err != nil {
		return nil, err
	}
	s := &server{
		channels: channels,
		codec:    codec,
		version:  version,
		log:      logger,
		agenda:   newAgenda(),
		answers:  make(chan *request, 1),
	}
	s.life, s.stop = context.WithCancel(ctx)
	return s, nil
}

// serve answers requests until it is asked to shut down or its context ends.
func (s *server) serve(b backend) error {
	s.backend = b
	s.announce(nil, starting)
	go s.receive(s.shell, s.agenda.add)
	go s.receive(s.stdin, s.takeAnswer)
	go s.receive(s.control, s.handleControl)
	go s.helpOutOfTurn()
	go func() {
		for {
			r, cancelled := s.agenda.next(s.life)
			if r == nil {
				return
			}
			s.handleShell(r, cancelled)
		}
	}()
	<-s.life.Done()
	s.settle()
	err := b.Close()
	s.flush()
	s.close()
	return err
}

func (s *server) receive(channel *socket.Socket, handle func(*request)) {
	for {
		select {
		case <-s.life.Done():
			return
		case delivery := <-channel.Received():
			r, err := s.codec.decode(delivery.Frames)
			if err != nil {
				s.log.Printf("ignored a message: %v", err)
				continue
			}
			r.from, r.channel = delivery.From, channel
			handle(r)
		}
	}
}

func (s *server) handleShell(r *request, cancelled bool) {
	if r.kind == "execute_request" {
		s.execute(r, cancelled)
	} else {
		s.handle(r)
	}
}

func (s *server) handleControl(r *request) {
	s.handle(r)
	if r.kind == "kernel_info_request" { // a page has been reloaded
		s.stillBusy()
	}
}

// handle deals with any request that runs no code. Front ends wait for busy
// and idle even around a request that gets no reply.
func (s *server) handle(r *request) {
	s.announce(r, busy)
	if content := s.answer(r); content != nil {
		s.reply(r, content)
	}
	s.announce(r, idle)
	if r.kind == "shutdown_request" {
		s.stop()
	}
}

// answer returns the content of r's reply, or nil if it has none.
func (s *server) answer(r *request) (content any) {
	defer s.survive(func(err *engine.Error) { content = errorReply{failed, *describe(err)} })
	switch r.kind {
	case "kernel_info_request":
		return s.kernelInfo()
	case "complete_request":
		return with(r, s.complete)
	case "inspect_request":
		return with(r, s.inspect)
	case "is_complete_request":
		return with(r, s.isComplete)
	case "history_request":
		return with(r, s.history.answer)
	case "comm_info_request":
		return commInfoReply{Status: succeeded}
	case "comm_open": // there are no comm targets, and the protocol wants that said
		var comm commContent
		if json.Unmarshal(r.content, &comm) == nil {
			s.publish(r, "comm_close", comm)
		}
	case "comm_msg", "comm_close":
	case "interrupt_request":
		s.interrupt()
		return plainReply{succeeded}
	case "shutdown_request":
		return with(r, func(content shutdownContent) shutdownContent {
			s.settle()
			content.Status = succeeded
			s.publish(r, "shutdown_reply", content) // for the other clients
			return content
		})
	default:
		s.log.Printf("ignored a message of type %q", r.kind)
	}
	return nil
}

// with calls answer on r's content, or returns an error reply if that is malformed.
func with[Content, Reply any](r *request, answer func(Content) Reply) any {
	var content Content
	if err := json.Unmarshal(r.content, &content); err != nil {
		return errorReply{failed, *describe(malformed(r, err))}
	}
	return answer(content)
}

func malformed(r *request, err error) *engine.Error {
	return &engine.Error{Kind: "Bad request", Message: fmt.Sprintf("the %s is malformed: %v", r.kind, err)}
}

// survive, when deferred, turns a bug in the kernel into an error, so that the
// user's variables outlive it.
func (s *server) survive(report func(*engine.Error)) {
	if cause := recover(); cause != nil {
		s.log.Printf("panic: %v\n%s", cause, debug.Stack())
		report(&engine.Error{Kind: "Internal error", Message: fmt.Sprintf("this is a bug in Cahier, and Jupyter's log has the details: %v", cause)})
	}
}

func describe(err *engine.Error) *errorContent {
	if err == nil {
		return nil
	}
	report := err.Report
	if len(report) == 0 { // front ends show the traceback alone
		report = []string{err.Error()}
	}
	return &errorContent{string(err.Kind), err.Message, report}
}

func (s *server) reply(r *request, content any) {
	kind := messageType(strings.TrimSuffix(string(r.kind), "_request") + "_reply")
	r.channel.Send(r.from, s.codec.encode(r.route, r, kind, content))
}

func (s *server) publish(parent *request, kind messageType, content any) {
	s.iopub.Publish(s.codec.encode(socket.Frames{[]byte(kind)}, parent, kind, content))
}

func (s *server) announce(parent *request, state executionState) {
	s.publish(parent, "status", statusContent{state})
}

// stillBusy corrects the front end's indicator after a request was answered
// during a cell.
func (s *server) stillBusy() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.running != nil {
		s.announce(s.running.request, busy)
	}
}

// interrupt stops the running cell, if there is one.
func (s *server) interrupt() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.running != nil {
		s.running.cancel()
	}
}

// settle brings the running cell to its end and lets no other start.
func (s *server) settle() {
	s.agenda.close()
	s.mu.Lock()
	running := s.running
	s.mu.Unlock()
	if running != nil && !running.endsWithin(finishLimit) {
		running.cancel()
		running.endsWithin(interruptLimit)
	}
	s.flush()
}

func (s *server) flush() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.visible != nil {
		s.visible.flush()
	}
}

// notify shows a line about the set-up under the running cell, or the next.
func (s *server) notify(line string) {
	s.log.Print(line)
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.running != nil && s.running.output != nil {
		s.running.output.Stream(engine.Stderr, line+"\n")
	} else {
		s.notices = append(s.notices, line)
	}
}
