// Package socket provides the listening ZeroMQ sockets of a kernel.
//
// zmq4 speaks the wire protocol on each connection. Accepting, queueing and
// routing are done here, because in zmq4's own sockets one peer can stall the
// rest: they shake hands inside the accept loop, allocate whatever length a
// frame announces, and publish from one unbounded queue.
package socket

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
)

// Frames is one ZeroMQ message.
type Frames = [][]byte

// A Delivery is a message that a router has received.
type Delivery struct {
	From   Identity
	Frames Frames
}

// An Identity names a peer of a router, across its connections.
type Identity string

// A Socket accepts any number of peers. Sending never blocks.
type Socket struct {
	kind     zmq4.SocketType
	listener net.Listener
	received chan Delivery
	life     context.Context
	end      context.CancelFunc

	mu      sync.Mutex
	peers   []*peer // the one last heard from comes last
	parked  queue   // messages whose peer has yet to connect
	unnamed int     // how many peers have been given an identity
}

// Listen opens a socket of kind zmq4.Router, zmq4.Pub or zmq4.Rep, which
// echoes. The network is "tcp" or "unix".
func Listen(kind zmq4.SocketType, network, address string) (*Socket, error) {
	if network == "unix" {
		removeStale(address)
	}
	listener, err := net.Listen(network, address)
	if err != nil {
		return nil, err
	}
	s := &Socket{kind: kind, listener: listener, received: make(chan Delivery)}
	s.life, s.end = context.WithCancel(context.Background())
	go s.accept()
	return s, nil
}

// removeStale removes the socket file that a killed process has left at path.
func removeStale(path string) {
	if info, err := os.Lstat(path); err != nil || info.Mode().Type() != fs.ModeSocket {
		return
	}
	if conn, err := net.DialTimeout("unix", path, time.Second); err == nil {
		conn.Close()
		return
	}
	os.Remove(path)
}

// Addr returns the address that the socket listens on.
func (s *Socket) Addr() net.Addr { return s.listener.Addr() }

// Received carries a router's incoming messages.
func (s *Socket) Received() <-chan Delivery { return s.received }

// Send queues a message for one peer of a router. If that peer is not
// connected, the message waits for it.
func (s *Socket) Send(to Identity, frames Frames) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.route(parcel{to, frames})
}

func (s *Socket) route(message parcel) {
	for _, p := range slices.Backward(s.peers) {
		if p.identity == message.to {
			p.post(message)
			return
		}
	}
	s.parked.push(message)
}

// Publish queues a message, whose first frame is its topic, for every
// subscriber. If there is none yet, the message waits for the first: a
// client's request often overtakes its subscription.
func (s *Socket) Publish(frames Frames) {
	s.mu.Lock()
	defer s.mu.Unlock()
	heard := false
	for _, p := range s.peers {
		heard = heard || len(p.topics) > 0
		if p.wants(frames[0]) {
			p.post(parcel{frames: frames})
		}
	}
	if !heard {
		s.parked.push(parcel{frames: frames})
	}
}

// Close sends what is queued, for as long as ctx lasts, and disconnects.
func (s *Socket) Close(ctx context.Context) error {
	err := s.listener.Close()
	s.mu.Lock()
	peers := slices.Clone(s.peers)
	for _, p := range peers {
		p.leaving = true
		p.wake()
	}
	s.mu.Unlock()
	for _, p := range peers {
		select {
		case <-p.drained:
		case <-ctx.Done():
		}
	}
	s.end()
	return err
}

func (s *Socket) accept() {
	for {
		conn, err := s.listener.Accept()
		switch {
		case errors.Is(err, net.ErrClosed):
			return
		case err != nil: // out of descriptors, until a handshake times out
			time.Sleep(50 * time.Millisecond)
		default:
			go s.serve(conn)
		}
	}
}

func (s *Socket) serve(conn net.Conn) {
	defer conn.Close()
	defer context.AfterFunc(s.life, func() { conn.Close() })()
	p, err := greet(conn, s.kind)
	if err != nil {
		return
	}
	s.join(p)
	defer s.leave(p)
	go s.write(p)
	for {
		frames, err := p.receive()
		if err != nil {
			return
		}
		switch s.kind {
		case zmq4.Pub:
			s.subscribe(p, frames[0])
		case zmq4.Rep:
			s.Send(p.identity, frames)
		default:
			s.prefer(p)
			select {
			case s.received <- Delivery{p.identity, frames}:
			case <-s.life.Done():
			}
		}
	}
}

func (s *Socket) join(p *peer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if p.identity == "" || s.kind != zmq4.Router {
		s.unnamed++
		p.identity = Identity(fmt.Sprint("\x00", s.unnamed)) // ZeroMQ reserves a leading zero
		p.unnamed = true
	}
	s.peers = append(s.peers, p)
	if !p.unnamed {
		for _, message := range s.parked.takeAll() {
			s.route(message)
		}
	}
}

func (s *Socket) leave(p *peer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.peers = slices.DeleteFunc(s.peers, func(q *peer) bool { return q == p })
	unsent := p.outbox.takeAll()
	if !p.unnamed {
		for _, message := range unsent {
			s.route(message)
		}
	}
	p.leaving = true
	p.wake()
}

// prefer makes p the connection that gets its identity's messages. An older
// one may be dead without our knowing, or belong to a twin that is still in use.
func (s *Socket) prefer(p *peer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.peers = append(slices.DeleteFunc(s.peers, func(q *peer) bool { return q == p }), p)
}

// subscribe obeys a subscriber's message: 1 or 0, then a topic to add or drop.
func (s *Socket) subscribe(p *peer, order []byte) {
	const maxTopics, maxTopicBytes = 256, 256
	if len(order) == 0 || len(order) > maxTopicBytes {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	topic := string(order[1:])
	p.topics = slices.DeleteFunc(p.topics, func(t string) bool { return t == topic })
	if order[0] != 1 || len(p.topics) == maxTopics {
		return
	}
	p.topics = append(p.topics, topic)
	for _, message := range s.parked.takeAll() {
		if p.wants(message.frames[0]) {
			p.post(message)
		}
	}
}

// write sends p's messages, so that a peer that does not read holds up only itself.
func (s *Socket) write(p *peer) {
	defer close(p.drained)
	for {
		s.mu.Lock()
		message, ok := p.outbox.pop()
		leaving := p.leaving
		s.mu.Unlock()
		switch {
		case ok:
			if p.send(message.frames) != nil {
				p.wire.Close()
				return
			}
		case leaving:
			return
		default:
			<-p.posted
		}
	}
}
