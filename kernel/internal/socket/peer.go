package socket

import (
	"bufio"
	"bytes"
	"fmt"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

const handshakeLimit = 30 * time.Second

// A peer is one connection that has shaken hands.
type peer struct {
	wire    *wire
	conn    *zmq4.Conn
	writing sync.Mutex
	posted  chan struct{} // wakes the writer
	drained chan struct{} // closed when the writer has ended

	// The socket's mutex guards the rest.
	identity Identity
	unnamed  bool // it gave no identity, so it cannot come back
	topics   []string
	outbox   queue
	leaving  bool // the writer ends once the outbox is empty
}

func greet(conn net.Conn, kind zmq4.SocketType) (p *peer, err error) {
	defer func() {
		// zmq4 panics on a truncated property or an unknown socket type.
		if r := recover(); r != nil {
			p, err = nil, fmt.Errorf("malformed handshake: %v", r)
		}
	}()
	if err := conn.SetDeadline(time.Now().Add(handshakeLimit)); err != nil {
		return nil, err
	}
	w := &wire{Conn: conn, in: bufio.NewReader(conn), out: bufio.NewWriter(conn)}
	z, err := zmq4.Open(w, null.Security(), kind, nil, true, nil)
	if err != nil {
		return nil, err
	}
	return &peer{
		wire:     w,
		conn:     z,
		posted:   make(chan struct{}, 1),
		drained:  make(chan struct{}),
		identity: Identity(z.Peer.Meta["Identity"]),
	}, conn.SetDeadline(time.Time{})
}

// receive returns the next message that is not a command. It has a frame at least.
func (p *peer) receive() (Frames, error) {
	for {
		command, err := p.wire.fill()
		if err != nil {
			return nil, err
		}
		if !command {
			message, err := p.conn.RecvMsg()
			return message.Frames, err
		}
		// zmq4 answers a ping at once, which must not split another message.
		if err := p.writeWith(func() error { _, err := p.conn.RecvMsg(); return err }); err != nil {
			return nil, err
		}
	}
}

func (p *peer) send(frames Frames) error {
	return p.writeWith(func() error { return p.conn.SendMsg(zmq4.NewMsgFrom(frames...)) })
}

func (p *peer) writeWith(write func() error) error {
	p.writing.Lock()
	defer p.writing.Unlock()
	if err := write(); err != nil {
		return err
	}
	return p.wire.out.Flush()
}

func (p *peer) wants(topic []byte) bool {
	return slices.ContainsFunc(p.topics, func(prefix string) bool { return bytes.HasPrefix(topic, []byte(prefix)) })
}

func (p *peer) post(message parcel) {
	p.outbox.push(message)
	p.wake()
}

func (p *peer) wake() {
	select {
	case p.posted <- struct{}{}:
	default:
	}
}
