package socket

import (
	"bufio"
	"bytes"
	"io"
	"net"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func open(t *testing.T, kind zmq4.SocketType) *Socket {
	s, err := Listen(kind, "tcp", "127.0.0.1:0")
	require.NoError(t, err)
	t.Cleanup(func() { s.Close(t.Context()) })
	return s
}

func dial(t *testing.T, s *Socket, kind zmq4.SocketType, identity string) *zmq4.Conn {
	conn, err := net.Dial("tcp", s.Addr().String())
	require.NoError(t, err)
	require.NoError(t, conn.SetDeadline(time.Now().Add(time.Minute)))
	t.Cleanup(func() { conn.Close() })
	z, err := zmq4.Open(conn, null.Security(), kind, zmq4.SocketIdentity(identity), false, nil)
	require.NoError(t, err)
	return z
}

func receive(t *testing.T, conn *zmq4.Conn) string {
	m, err := conn.RecvMsg()
	require.NoError(t, err)
	return string(m.Bytes())
}

func TestAMessageWaitsForItsPeer(t *testing.T) {
	s := open(t, zmq4.Router)
	s.Send("a", Frames{[]byte("for a")})
	s.Send("b", Frames{[]byte("for b")})
	assert.Equal(t, "for b", receive(t, dial(t, s, zmq4.Dealer, "b")))
	assert.Equal(t, "for a", receive(t, dial(t, s, zmq4.Dealer, "a")))
}

func TestTwinsEachGetTheirOwnReply(t *testing.T) {
	s := open(t, zmq4.Router)
	twins := []*zmq4.Conn{dial(t, s, zmq4.Dealer, "twin"), dial(t, s, zmq4.Dealer, "twin")}
	for _, i := range []int{1, 0, 1} {
		require.NoError(t, twins[i].SendMsg(zmq4.NewMsgString("hello")))
		delivery := <-s.Received()
		s.Send(delivery.From, delivery.Frames)
		assert.Equal(t, "hello", receive(t, twins[i]))
	}
}

func TestSubscribersGetTheirTopics(t *testing.T) {
	s := open(t, zmq4.Pub)
	s.Publish(Frames{[]byte("status")})
	s.Publish(Frames{[]byte("stream")})
	sub := dial(t, s, zmq4.Sub, "")
	require.NoError(t, sub.SendMsg(zmq4.NewMsgString("\x01str")))
	assert.Equal(t, "stream", receive(t, sub))
}

func TestAFullQueueKeepsTheNewest(t *testing.T) {
	var q queue
	large := make([]byte, maxQueueBytes/4)
	for i := range byte(10) {
		q.push(parcel{frames: Frames{{i}, large}})
	}
	var kept []byte
	for _, p := range q.takeAll() {
		kept = append(kept, p.frames[0]...)
	}
	assert.Equal(t, []byte{7, 8, 9}, kept)
}

// FuzzWire holds that a wire passes on a prefix of its input, unchanged.
func FuzzWire(f *testing.F) {
	f.Add([]byte("\x01\x01a\x00\x02bc"))
	f.Add([]byte("\x06\x00\x00\x00\x00\x00\x00\x00\x01a"))
	f.Add([]byte("\x02\xff\xff\xff\xff\xff\xff\xff\xff"))
	f.Fuzz(func(t *testing.T, input []byte) {
		w := &wire{in: bufio.NewReader(bytes.NewReader(input)), out: bufio.NewWriter(io.Discard), greeted: true}
		passed, _ := io.ReadAll(w)
		assert.True(t, bytes.HasPrefix(input, passed))
	})
}
