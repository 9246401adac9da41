package batch

import (
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/cahier-go/cahier/chapters/ipynb"
	"github.com/cahier-go/cahier/internal/document"
	"github.com/cahier-go/cahier/kernel/engine"
	"github.com/cahier-go/cahier/render/screen"
)

// maxKept is how many bytes of one cell's output are kept for its notebook.
const maxKept = 32 << 20

// A recorder keeps outputs as Jupyter would leave them, and echoes their text.
type recorder struct {
	stdout, stderr io.Writer

	mu      sync.Mutex
	cells   []*recording
	midLine bool // the echo on stdout has not ended its line
}

type recording struct {
	block        *document.Block
	outputs      []*output
	size         int
	pendingClear bool
}

type output struct {
	ipynb.Output
	id     string
	stream strings.Builder
}

func (r *recorder) begin(block *document.Block) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.endLine()
	r.cells = append(r.cells, &recording{block: block})
}

func (r *recorder) endLine() {
	if r.midLine {
		fmt.Fprintln(r.stdout)
		r.midLine = false
	}
}

// room returns the current cell if it can take size more bytes, or else nil.
func (r *recorder) room(size int) *recording {
	cell := r.cells[len(r.cells)-1]
	if cell.pendingClear {
		*cell = recording{block: cell.block}
	}
	wasFull := cell.size > maxKept
	if cell.size += size; cell.size <= maxKept {
		return cell
	}
	if !wasFull {
		cell.write(engine.Stderr, fmt.Sprintf("Output past %d MB is not kept.\n", maxKept>>20))
	}
	return nil
}

func (cell *recording) write(name engine.Stream, text string) {
	if n := len(cell.outputs); n == 0 || cell.outputs[n-1].Type != ipynb.Stream || cell.outputs[n-1].Name != string(name) {
		cell.outputs = append(cell.outputs, &output{Output: ipynb.Output{Type: ipynb.Stream, Name: string(name)}})
	}
	cell.outputs[len(cell.outputs)-1].stream.WriteString(text)
}

func (r *recorder) Stream(name engine.Stream, text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if name == engine.Stderr {
		fmt.Fprint(r.stderr, text)
	} else if text != "" {
		fmt.Fprint(r.stdout, text)
		r.midLine = !strings.HasSuffix(text, "\n")
	}
	if cell := r.room(len(text)); cell != nil {
		cell.write(name, text)
	}
}

func (r *recorder) Display(d engine.Display) {
	if d.IsProgress {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	data, size := map[string]string{}, 0
	for mime, content := range d.Data {
		data[string(mime)] = content
		size += len(content)
	}
	if text := d.Data[screen.Text]; text != "" {
		r.endLine()
		fmt.Fprintln(r.stdout, strings.TrimSuffix(text, "\n"))
	}
	if d.Kind == engine.Updated {
		for _, cell := range r.cells {
			for _, o := range cell.outputs {
				if o.id == d.ID && d.ID != "" {
					o.Data = data
				}
			}
		}
		return
	}
	o := &output{Output: ipynb.Output{Type: ipynb.DisplayData, Data: data}, id: d.ID}
	if d.Kind == engine.Result {
		o.Type = ipynb.ExecuteResult
	}
	if cell := r.room(size); cell != nil {
		cell.outputs = append(cell.outputs, o)
	}
}

func (r *recorder) Clear(wait bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.cells[len(r.cells)-1].pendingClear = true; !wait {
		r.room(0)
	}
}

// fail records the current cell's error. One that was expected is part of the
// output, so it is echoed; any other is the caller's to report.
func (r *recorder) fail(fault *engine.Error, expected bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.endLine(); expected {
		fmt.Fprintln(r.stdout, strings.Join(fault.Report, "\n"))
	}
	r.room(0)
	cell := r.cells[len(r.cells)-1]
	cell.outputs = append(cell.outputs, &output{Output: ipynb.Output{Type: ipynb.Error, Name: string(fault.Kind), Text: fault.Message, Traceback: fault.Report}})
}

// finish hands each cell its outputs.
func (r *recorder) finish() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.endLine()
	for _, cell := range r.cells {
		cell.block.Outputs = nil
		for _, o := range cell.outputs {
			if o.Type == ipynb.Stream {
				o.Text = o.stream.String()
			}
			cell.block.Outputs = append(cell.block.Outputs, o.Output)
		}
	}
}
