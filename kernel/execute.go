package kernel

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/cahier-go/cahier/kernel/engine"
	"github.com/cahier-go/cahier/render/screen"
)

// An execution is an execute_request that is being served.
type execution struct {
	request *request
	output  *output // nil if the request is silent
	started time.Time
	cancel  context.CancelFunc
	ended   chan struct{}
}

func (e *execution) endsWithin(limit time.Duration) bool {
	select {
	case <-e.ended:
		return true
	case <-time.After(limit):
		return false
	}
}

func (s *server) execute(r *request, cancelled bool) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	e := &execution{request: r, started: time.Now(), cancel: cancel, ended: make(chan struct{})}
	s.mu.Lock()
	s.running = e // before busy, upon which a client may interrupt
	s.announce(r, busy)
	s.mu.Unlock()

	reply := executeReply{Status: succeeded, Payload: []page{}, Expressions: map[string]expressionReply{}}
	content := executeRequest{StoreHistory: true, StopOnError: true}
	if err := json.Unmarshal(r.content, &content); err != nil {
		reply.Status, reply.errorContent = failed, describe(malformed(r, err))
	} else if cancelled {
		reply.Status = aborted
	} else {
		s.runCell(ctx, e, content, &reply)
	}
	reply.Count = s.count

	s.mu.Lock()
	defer s.mu.Unlock()
	if e.output != nil {
		e.output.flush()
	}
	s.reply(r, reply)
	s.announce(r, idle)
	s.running = nil
	close(e.ended)
}

func (s *server) runCell(ctx context.Context, e *execution, content executeRequest, reply *executeReply) {
	cell := engine.Request{Code: content.Code, Label: "In[ ]"}
	stored := content.StoreHistory && !content.Silent
	if stored {
		s.count++
		cell.Label = fmt.Sprintf("In[%d]", s.count)
	}
	if !content.Silent {
		s.publish(e.request, "execute_input", executeInput{content.Code, s.count})
		s.openOutput(e)
	}
	if content.AllowStdin {
		cell.Input = func(ctx context.Context) (string, error) { return s.askForLine(ctx, e) }
	}

	var result screen.Bundle
	var err *engine.Error
	if help := s.longHelp(content.Code); help != nil {
		reply.Payload = []page{{Source: "page", Data: help}}
	} else if strings.TrimSpace(content.Code) != "" { // front ends probe with empty cells
		result, err = s.run(ctx, cell, e.output)
	}
	if stored {
		s.history.add(s.count, content.Code, result[screen.Text])
	}

	if err == nil {
		for _, name := range slices.Sorted(maps.Keys(content.Expressions)) {
			reply.Expressions[name] = s.evaluate(ctx, content.Expressions[name])
		}
		return
	}
	reply.Status, reply.errorContent = failed, describe(err)
	if !content.Silent {
		if content.StopOnError {
			s.agenda.cancelWaiting()
		}
		e.output.flush()
		s.publish(e.request, "error", reply.errorContent)
	}
}

// openOutput makes e the cell under which things appear.
func (s *server) openOutput(e *execution) {
	s.flush()
	s.mu.Lock()
	defer s.mu.Unlock()
	e.output = newOutput(s.count, func(kind messageType, content any) { s.publish(e.request, kind, content) })
	s.visible = e.output
	for _, line := range s.notices {
		e.output.Stream(engine.Stderr, line+"\n")
	}
	s.notices = nil
}

// run executes a cell and returns its result, if it has one. If out is nil,
// the cell is silent.
func (s *server) run(ctx context.Context, cell engine.Request, out *output) (result screen.Bundle, err *engine.Error) {
	t := &tap{next: out}
	defer func() { result = t.finish(s.visible) }()
	defer s.survive(func(bug *engine.Error) { err = bug })
	cell.Output = t
	return nil, s.backend.Execute(ctx, cell)
}

func (s *server) evaluate(ctx context.Context, expression string) expressionReply {
	value, err := s.run(ctx, engine.Request{Code: expression, Label: "expression"}, nil)
	if err != nil {
		return expressionReply{Status: failed, errorContent: describe(err)}
	}
	if value == nil {
		value = screen.Bundle{screen.Text: ""}
	}
	return expressionReply{Status: succeeded, Data: value}
}

// A tap notes a cell's result, and passes everything on unless the cell is
// silent. Goroutines go on writing to it after the cell has ended.
type tap struct {
	mu     sync.Mutex
	next   *output // may be nil
	result screen.Bundle
}

func (t *tap) finish(next *output) screen.Bundle {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.next = next
	return t.result
}

func (t *tap) pass(write func(*output)) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.next != nil {
		write(t.next)
	}
}

func (t *tap) Stream(name engine.Stream, text string) {
	t.pass(func(o *output) { o.Stream(name, text) })
}

func (t *tap) Clear(wait bool) { t.pass(func(o *output) { o.Clear(wait) }) }

func (t *tap) Display(d engine.Display) {
	if d.Kind == engine.Result {
		t.mu.Lock()
		t.result = d.Data
		t.mu.Unlock()
	}
	t.pass(func(o *output) { o.Display(d) })
}

// askForLine asks the client that sent e for a line of standard input.
func (s *server) askForLine(ctx context.Context, e *execution) (string, error) {
	select {
	case <-e.ended: // no front end answers for a finished cell
		return "", io.EOF
	case <-s.answers: // left from a question that was interrupted
	default:
	}
	s.flush() // the prompt
	s.stdin.Send(e.request.from, s.codec.encode(e.request.route, e.request, "input_request", inputRequest{}))
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case <-e.ended:
		return "", io.EOF
	case r := <-s.answers:
		var answer inputReply
		if err := json.Unmarshal(r.content, &answer); err != nil {
			return "", err
		}
		if answer.Value == "\x04" { // Ctrl-D in a console
			return "", io.EOF
		}
		return answer.Value, nil
	}
}

func (s *server) takeAnswer(r *request) {
	if r.kind == "input_reply" {
		select {
		case s.answers <- r:
		default:
		}
	}
}
