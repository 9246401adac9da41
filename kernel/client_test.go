package kernel

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"io"
	"log"
	"net"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/kernel/engine"
	"github.com/cahier-go/cahier/render/screen"
)

const (
	testKey   = "a key for the tests"
	testLimit = time.Minute // for anything to arrive
)

// A script stands in for the engine: it knows a few cells by their code.
type script struct {
	cells map[string]cell

	mu     sync.Mutex
	ran    []string
	closed bool
}

type cell func(context.Context, engine.Request) *engine.Error

func (s *script) Execute(ctx context.Context, r engine.Request) *engine.Error {
	s.mu.Lock()
	s.ran = append(s.ran, r.Code)
	s.mu.Unlock()
	verb, text, _ := strings.Cut(r.Code, " ")
	switch verb {
	case "print":
		r.Output.Stream(engine.Stdout, text)
	case "value":
		r.Output.Display(engine.Display{Kind: engine.Result, Data: plain(text)})
	case "fail":
		return &engine.Error{Kind: engine.CompileError, Message: text, Report: []string{r.Label, text}}
	case "loop":
		r.Output.Stream(engine.Stdout, "looping")
		<-ctx.Done()
		return &engine.Error{Kind: engine.Interrupted, Message: "stopped"}
	default:
		return s.cells[r.Code](ctx, r) // an unknown cell is a bug in the engine
	}
	return nil
}

// Complete offers the word before the cursor, with "!" after it.
func (s *script) Complete(code string, cursor int) engine.Completion {
	start := strings.LastIndex(code[:cursor], " ") + 1
	return engine.Completion{Start: start, End: cursor, Matches: []engine.Match{{Text: code[start:cursor] + "!", Kind: "function", Signature: "func()"}}}
}

func (s *script) Inspect(code string, cursor, detail int) screen.Bundle {
	if code == "nothing" {
		return nil
	}
	return plain(strings.Repeat("more ", detail) + "about " + code[:cursor])
}

func (s *script) IsComplete(code string) (engine.Completeness, string) {
	if strings.HasSuffix(code, "{") {
		return engine.Incomplete, "\t"
	}
	return engine.Complete, ""
}

func (s *script) Banner() string { return "a banner" }

func (s *script) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
	return nil
}

func (s *script) cellsRun() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.ran)
}

func plain(text string) screen.Bundle { return screen.Bundle{screen.Text: text} }

type testKernel struct {
	*server
	script *script
	ended  chan struct{}
}

// start runs a kernel on free loopback ports until the end of the test.
func start(t *testing.T, cells map[string]cell) *testKernel {
	return startOn(t, connection{Transport: "tcp", IP: "127.0.0.1", Key: testKey}, cells)
}

func startOn(t *testing.T, c connection, cells map[string]cell) *testKernel {
	s, err := newServer(t.Context(), c, "v1.2.3", log.New(io.Discard, "", 0))
	require.NoError(t, err)
	k := &testKernel{s, &script{cells: cells}, make(chan struct{})}
	go func() {
		defer close(k.ended)
		if err := s.serve(k.script); err != nil {
			t.Error(err)
		}
	}()
	t.Cleanup(func() { <-k.ended })
	return k
}

// A line is a client's end of one channel. It shares no code with the kernel's.
type line struct {
	t *testing.T
	*zmq4.Conn
}

func dialRaw(t *testing.T, address net.Addr) net.Conn {
	conn, err := net.Dial(address.Network(), address.String())
	require.NoError(t, err)
	require.NoError(t, conn.SetDeadline(time.Now().Add(testLimit)))
	t.Cleanup(func() { conn.Close() })
	return conn
}

func dial(t *testing.T, address net.Addr, kind zmq4.SocketType, identity string) line {
	conn, err := zmq4.Open(dialRaw(t, address), null.Security(), kind, zmq4.SocketIdentity(identity), false, nil)
	require.NoError(t, err)
	if kind == zmq4.Sub {
		require.NoError(t, conn.SendMsg(zmq4.NewMsg([]byte{1})))
	}
	return line{t, conn}
}

type object = map[string]any

type message struct {
	Header, Parent struct {
		ID   string `json:"msg_id"`
		Type string `json:"msg_type"`
	}
	Content object
}

func signature(key string, parts []string) string {
	mac := hmac.New(sha256.New, []byte(key))
	mac.Write([]byte(strings.Join(parts, "")))
	return hex.EncodeToString(mac.Sum(nil))
}

func compose(key, kind string, content any) (id string, frames zmq4.Msg) {
	id = rand.Text()
	header, _ := json.Marshal(object{"msg_id": id, "msg_type": kind, "version": "5.3"})
	body, _ := json.Marshal(content)
	parts := []string{string(header), "{}", "{}", string(body)}
	return id, zmq4.NewMsgFromString(append([]string{"<IDS|MSG>", signature(key, parts)}, parts...))
}

func (l line) send(kind string, content any) (id string) {
	id, frames := compose(testKey, kind, content)
	require.NoError(l.t, l.SendMsg(frames))
	return id
}

func (l line) next() message {
	l.t.Helper()
	received, err := l.RecvMsg()
	require.NoError(l.t, err)
	var frames []string
	for _, frame := range received.Frames {
		frames = append(frames, string(frame))
	}
	frames = frames[slices.Index(frames, "<IDS|MSG>")+1:]
	require.Equal(l.t, signature(testKey, frames[1:]), frames[0])
	var m message
	require.NoError(l.t, json.Unmarshal([]byte(frames[1]), &m.Header))
	require.NoError(l.t, json.Unmarshal([]byte(frames[2]), &m.Parent))
	require.NoError(l.t, json.Unmarshal([]byte(frames[4]), &m.Content))
	return m
}

// until returns the next message of the given type.
func (l line) until(kind string) message {
	for {
		if m := l.next(); m.Header.Type == kind {
			return m
		}
	}
}

// outputs returns what request id published between busy and idle.
func (l line) outputs(id string) []message {
	l.t.Helper()
	var all []message
	for {
		m := l.next()
		if m.Parent.ID != id {
			continue
		}
		if m.Content["execution_state"] == "idle" {
			require.NotEmpty(l.t, all, "idle came without busy")
			require.Equal(l.t, "busy", all[0].Content["execution_state"])
			return all[1:]
		}
		all = append(all, m)
	}
}

type client struct{ shell, control, stdin, iopub line }

func (k *testKernel) connect(t *testing.T) client {
	identity := rand.Text()
	return client{
		shell:   dial(t, k.shell.Addr(), zmq4.Dealer, identity),
		control: dial(t, k.control.Addr(), zmq4.Dealer, identity),
		stdin:   dial(t, k.stdin.Addr(), zmq4.Dealer, identity),
		iopub:   dial(t, k.iopub.Addr(), zmq4.Sub, ""),
	}
}

// ask sends a shell request, and returns its reply's content and what it published.
func (c client) ask(kind string, content any) (object, []message) {
	c.shell.t.Helper()
	id := c.shell.send(kind, content)
	reply := c.shell.next()
	require.Equal(c.shell.t, id, reply.Parent.ID)
	require.Equal(c.shell.t, strings.Replace(kind, "_request", "_reply", 1), reply.Header.Type)
	return reply.Content, c.iopub.outputs(id)
}

func (c client) run(code string) (object, []message) {
	c.shell.t.Helper()
	return c.ask("execute_request", object{"code": code})
}

func types(messages []message) []string {
	var kinds []string
	for _, m := range messages {
		kinds = append(kinds, m.Header.Type)
	}
	return kinds
}

func text(messages []message, stream string) string {
	var all strings.Builder
	for _, m := range messages {
		if m.Header.Type == "stream" && m.Content["name"] == stream {
			all.WriteString(m.Content["text"].(string))
		}
	}
	return all.String()
}
