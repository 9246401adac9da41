package wire

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
)

// An event is written as one or more frames: NUL, the token, '+' or '.' (more
// follows, or last), a piece of JSON, and a line end. A frame is small enough
// for a pipe to take it whole, so what other writers print cannot split it.
const (
	pieceSize = 4000
	maxEvent  = 256 << 20
)

// WriteEvent writes one event. Calls on the same stream must not overlap.
func WriteEvent(w io.Writer, token string, event Event) error {
	rest, err := json.Marshal(event)
	for err == nil && len(rest) > 0 {
		n, sign := len(rest), byte('.')
		if n > pieceSize {
			n, sign = pieceSize, '+'
		}
		frame := append([]byte("\x00"+token), sign)
		_, err = w.Write(append(append(frame, rest[:n]...), '\n'))
		rest = rest[n:]
	}
	return err
}

// ReadEvents splits a stream into text and events until it ends. The text is
// only valid during the call.
func ReadEvents(r io.Reader, token string, text func([]byte), event func(Event)) error {
	mark := []byte("\x00" + token)
	var pending, payload []byte
	chunk := make([]byte, 64<<10)
	for {
		n, readErr := r.Read(chunk)
		pending = append(pending, chunk[:n]...)
		rest := pending
		for {
			start := frameStart(rest, mark)
			if start > 0 {
				text(rest[:start])
			}
			rest = rest[start:]
			frame, after, whole := bytes.Cut(rest, []byte{'\n'})
			if !whole {
				break
			}
			rest, frame = after, frame[len(mark):]
			if len(frame) == 0 {
				continue
			}
			if payload = append(payload, frame[1:]...); frame[0] == '.' {
				var e Event
				if err := json.Unmarshal(payload, &e); err != nil {
					return err
				}
				event(e)
				payload = nil
			}
		}
		pending = append(pending[:0], rest...)
		if len(payload)+len(pending) > maxEvent {
			return errors.New("a display is larger than 256 MiB")
		}
		if errors.Is(readErr, io.EOF) {
			return nil
		} else if readErr != nil {
			return readErr
		}
	}
}

// frameStart returns where a frame starts in data, or may start once more has
// been read; len(data) if nowhere.
func frameStart(data, mark []byte) int {
	if i := bytes.Index(data, mark); i >= 0 {
		return i
	}
	if i := bytes.LastIndexByte(data, 0); i >= 0 && bytes.HasPrefix(mark, data[i:]) {
		return i
	}
	return len(data)
}
