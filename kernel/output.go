package kernel

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/cahier-go/cahier/kernel/engine"
)

// The caps on what one cell shows, counted from its start or its latest
// clearing. They keep the browser alive and the notebook small enough to save.
const (
	maxLines        = 100_000
	maxTextBytes    = 16 << 20
	maxDisplays     = 5_000
	maxDisplayBytes = 32 << 20
)

const (
	batchEvery = 50 * time.Millisecond
	// In a batch of more messages than crowded, which nobody could follow, only
	// the outcome counts. Jupyter drops output beyond 1,000 messages a second.
	crowded = 16
)

// An output gathers what one cell shows into batches, and publishes them in order.
type output struct {
	count   int // the cell's execution count
	publish func(messageType, any)

	mu      sync.Mutex
	pending []event
	used    usage
}

type usage struct {
	lines, textBytes, displays, displayBytes int
	textCut, displaysCut                     bool
}

// An event is one message to be: text if stream is set, else a display if there
// is one, else a clearing.
type event struct {
	stream  engine.Stream
	text    []byte
	display *engine.Display
	wait    bool
}

func (e event) isClearing() bool { return e.stream == "" && e.display == nil }
func (e event) isUpdate() bool   { return e.display != nil && e.display.Kind == engine.Updated }

func newOutput(count int, publish func(messageType, any)) *output {
	return &output{count: count, publish: publish}
}

func (o *output) Stream(name engine.Stream, text string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.used.textCut {
		return
	}
	kept := head(text, maxLines-o.used.lines, maxTextBytes-o.used.textBytes)
	o.used.lines += strings.Count(kept, "\n")
	o.used.textBytes += len(kept)
	o.write(name, kept)
	if len(kept) < len(text) {
		o.used.textCut = true
		o.notice(fmt.Sprintf("%d lines or %d MiB of text", maxLines, maxTextBytes>>20))
	}
}

// head returns as much of text as fits in the given numbers of lines and bytes.
func head(text string, lines, bytes int) string {
	if len(text) > bytes {
		for bytes > 0 && !utf8.RuneStart(text[bytes]) {
			bytes--
		}
		text = text[:bytes]
	}
	end := 0
	for line := range strings.Lines(text) {
		if lines--; lines < 0 {
			break
		}
		end += len(line)
	}
	return text[:end]
}

func (o *output) notice(limit string) {
	o.write(engine.Stderr, "\nOutput truncated: the limit for a cell is "+limit+". The rest is not shown; write it to a file to keep it.\n")
}

func (o *output) write(name engine.Stream, text string) {
	if text == "" {
		return
	}
	last := len(o.pending) - 1
	if last >= crowded && o.pending[last].stream != "" && o.pending[last].stream != name {
		last-- // the two streams are taking turns
	}
	if last >= 0 && o.pending[last].stream == name {
		o.pending[last].text = append(o.pending[last].text, text...)
	} else {
		o.add(event{stream: name, text: []byte(text)})
	}
}

func (o *output) Display(d engine.Display) {
	size := 0
	for _, form := range d.Data {
		size += len(form)
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	fits := size <= maxDisplayBytes
	if d.Kind == engine.Shown { // a result is never crowded out, and an update takes no room
		o.used.displays++
		o.used.displayBytes += size
		fits = o.used.displays <= maxDisplays && o.used.displayBytes <= maxDisplayBytes
	}
	if !fits {
		if !o.used.displaysCut {
			o.used.displaysCut = true
			o.notice(fmt.Sprintf("%d displays or %d MiB of them", maxDisplays, maxDisplayBytes>>20))
		}
		return
	}
	if d.Kind == engine.Updated && len(o.pending) > crowded {
		o.pending = slices.DeleteFunc(o.pending, func(e event) bool { return e.isUpdate() && e.display.ID == d.ID })
	}
	o.add(event{display: &d})
}

func (o *output) Clear(wait bool) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.used = usage{}
	if len(o.pending) > crowded {
		// What precedes the previous clearing would never be seen, bar updates,
		// which may be for displays under other cells.
		previous := len(o.pending) - 1
		for previous > 0 && !o.pending[previous].isClearing() {
			previous--
		}
		updates := slices.DeleteFunc(o.pending[:previous], func(e event) bool { return !e.isUpdate() })
		o.pending = append(updates, o.pending[previous:]...)
	}
	o.add(event{wait: wait})
}

func (o *output) add(e event) {
	if o.pending == nil {
		time.AfterFunc(batchEvery, o.flush)
	}
	o.pending = append(o.pending, e)
}

func (o *output) flush() {
	o.mu.Lock()
	defer o.mu.Unlock()
	for _, e := range o.pending {
		o.publish(o.message(e))
	}
	o.pending = nil
}

func (o *output) message(e event) (messageType, any) {
	switch {
	case e.stream != "":
		return "stream", streamContent{e.stream, string(e.text)}
	case e.isClearing():
		return "clear_output", clearContent{e.wait}
	}
	content := displayContent{Data: e.display.Data, Transient: transient{e.display.ID}}
	switch e.display.Kind {
	case engine.Result:
		content.Count = &o.count
		return "execute_result", content
	case engine.Updated:
		return "update_display_data", content
	default:
		return "display_data", content
	}
}
