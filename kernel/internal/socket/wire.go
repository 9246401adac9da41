package socket

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"net"
)

// Limits on a message that is received.
const (
	maxMessageBytes = 64 << 20
	maxFrames       = 1024
)

// The framing of ZMTP 3.
const (
	greetingBytes = 64
	flagMore      = 1
	flagLong      = 2
	flagCommand   = 4
)

var errTooLarge = errors.New("the message is too large")

// A wire is a connection that lets zmq4 read only messages that have arrived
// whole and are within the limits.
type wire struct {
	net.Conn
	in      *bufio.Reader
	out     *bufio.Writer
	ready   bytes.Buffer // checked, and not yet read by zmq4
	greeted bool
}

func (w *wire) Write(data []byte) (int, error) { return w.out.Write(data) }

func (w *wire) Read(data []byte) (int, error) {
	if w.ready.Len() == 0 {
		// Only the handshake gets here, and the peer is waiting for our part.
		if err := w.out.Flush(); err != nil {
			return 0, err
		}
		if _, err := w.fill(); err != nil {
			return 0, err
		}
	}
	return w.ready.Read(data)
}

// fill takes in the greeting or the next message, and says if that is a command.
// Memory grows with the bytes that arrive, not with those that are announced.
func (w *wire) fill() (command bool, err error) {
	w.ready = bytes.Buffer{}
	if !w.greeted {
		w.greeted = true
		_, err := w.take(greetingBytes)
		return false, err
	}
	for range maxFrames {
		header, err := w.take(2)
		if err != nil {
			return false, err
		}
		flags, size := header[0], uint64(header[1])
		if flags&flagLong != 0 {
			rest, err := w.take(7)
			if err != nil {
				return false, err
			}
			size = binary.BigEndian.Uint64(append([]byte{byte(size)}, rest...))
		}
		if size > maxMessageBytes || int(size)+w.ready.Len() > maxMessageBytes {
			break
		}
		if _, err := w.take(int(size)); err != nil {
			return false, err
		}
		command = command || flags&flagCommand != 0
		if flags&flagMore == 0 {
			return command, nil
		}
	}
	return false, errTooLarge
}

// take moves n bytes to w.ready, and returns them.
func (w *wire) take(n int) ([]byte, error) {
	if _, err := io.CopyN(&w.ready, w.in, int64(n)); err != nil {
		return nil, err
	}
	return w.ready.Bytes()[w.ready.Len()-n:], nil
}
