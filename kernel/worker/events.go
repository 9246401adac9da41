package worker

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cahier-go/cahier/kernel/worker/wire"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/render/screen"
)

// events sends to the engine. It is the cells' screen.
type events struct {
	draw        Drawer
	token       string
	idle, muted atomic.Bool

	mu             sync.Mutex
	stdout, stderr *os.File // copies, which a cell cannot close by accident
}

func newEvents(draw Drawer) *events {
	e := &events{draw: draw, token: os.Getenv(wire.TokenVariable), stdout: duplicate(os.Stdout), stderr: duplicate(os.Stderr)}
	_ = os.Unsetenv(wire.TokenVariable)
	return e
}

func (e *events) send(event wire.Event) { e.write(e.stdout, event) }

func (e *events) write(stream *os.File, event wire.Event) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if wire.WriteEvent(stream, e.token, event) != nil {
		exit() // nobody is listening
	}
}

func (e *events) finish(done *wire.Done) {
	e.idle.Store(true)
	e.write(e.stderr, wire.Event{Done: &wire.Done{}})
	e.send(wire.Event{Done: done})
}

// mute drops displays and standard output until the returned function is called.
func (e *events) mute() (unmute func()) {
	stdout := os.Stdout
	null, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err == nil {
		os.Stdout = null
	}
	e.muted.Store(true)
	return func() {
		e.muted.Store(false)
		os.Stdout = stdout
		null.Close()
	}
}

func (e *events) display(display wire.Display, value any) {
	if !e.muted.Load() {
		display.Data = e.draw(value)
		e.send(wire.Event{Display: &display})
	}
}

func (e *events) Show(id string, value any)   { e.display(wire.Display{ID: id}, value) }
func (e *events) Update(id string, value any) { e.display(wire.Display{ID: id, Update: true}, value) }
func (e *events) Clear(wait bool)             { e.send(wire.Event{Clear: &wire.Clear{Wait: wait}}) }

// showResult shows a cell's last expression. Of a call that can fail it shows
// the error or else the other results, since only one of them has a meaning.
func (e *events) showResult(values []any, endsInErr bool) {
	if e.muted.Load() {
		return
	}
	if last := len(values) - 1; endsInErr && values[last] == nil {
		values = values[:last]
	} else if endsInErr && last > 0 {
		values = []any{fmt.Sprint("error: ", values[last])}
	}
	var texts []string
	var bundles []screen.Bundle
	rich := false
	for _, value := range values {
		data := e.draw(value)
		texts, bundles = append(texts, data[screen.Text]), append(bundles, data)
		rich = rich || len(data) > 1
	}
	if !rich && len(values) > 1 {
		bundles = []screen.Bundle{{screen.Text: strings.Join(texts, " ")}}
	}
	for i, data := range bundles {
		e.send(wire.Event{Display: &wire.Display{Result: i == len(bundles)-1, Data: data}})
	}
}

// progress shows how a cell's solvers are getting on, once they take a while.
type progress struct {
	events *events

	mu    sync.Mutex
	first time.Time
	id    string
	ended bool
}

func (p *progress) report(state solver.Progress) {
	const delay = 700 * time.Millisecond
	p.mu.Lock()
	defer p.mu.Unlock()
	switch {
	case p.ended:
	case p.first.IsZero():
		p.first = time.Now()
	case p.id != "":
		p.events.Update(p.id, state)
	case time.Since(p.first) > delay:
		p.id = wire.ProgressPrefix + strconv.FormatInt(p.first.UnixNano(), 36)
		p.events.Show(p.id, state)
	}
}

func (p *progress) end() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.ended = true
	if p.id != "" {
		p.events.Update(p.id, "")
	}
}
