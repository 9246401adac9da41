package wire

import (
	"bytes"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/render/screen"
)

// interleaver prints something before each frame, as a busy goroutine might.
type interleaver struct {
	*bytes.Buffer
	noise string
}

func (w interleaver) Write(frame []byte) (int, error) {
	w.WriteString(w.noise)
	return w.Buffer.Write(frame)
}

func FuzzEventsSurviveWhatIsPrinted(f *testing.F) {
	f.Add("plain\n", 10)
	f.Add("\x00TOK\x00", 9000)
	f.Fuzz(func(t *testing.T, noise string, size int) {
		const token = "TOKEN"
		noise = strings.ReplaceAll(noise, "N", "n") + "."
		sent := Event{Display: &Display{Data: screen.Bundle{screen.Text: strings.Repeat("é\n", size&0xfff)}}}
		var stream bytes.Buffer
		require.NoError(t, WriteEvent(interleaver{&stream, noise}, token, sent))
		frames := strings.Count(stream.String(), "\x00"+token)
		for _, reader := range []io.Reader{bytes.NewReader(stream.Bytes()), iotest.OneByteReader(&stream)} {
			var text []byte
			var got []Event
			require.NoError(t, ReadEvents(reader, token, func(b []byte) { text = append(text, b...) }, func(e Event) { got = append(got, e) }))
			assert.Equal(t, strings.Repeat(noise, frames), string(text))
			assert.Equal(t, []Event{sent}, got)
		}
	})
}
