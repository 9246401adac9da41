// Package ipynb reads and writes Jupyter notebooks.
//
// It reads nbformat 4, however the file was saved, and writes nbformat 4.5 laid
// out as Jupyter does. Metadata that it does not know passes through unchanged.
//
// It is part of the program, and its names carry no promise of compatibility.
package ipynb

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
)

// A Notebook is a list of cells.
type Notebook struct {
	Metadata Metadata
	Cells    []Cell
}

// CellType is the kind of a cell.
type CellType string

// The kinds of cell.
const (
	Code     CellType = "code"
	Markdown CellType = "markdown"
	Raw      CellType = "raw"
)

// A Cell is a piece of code or of text.
type Cell struct {
	ID             string // made up on writing, if it is missing, invalid or repeated
	Type           CellType
	Source         string
	Metadata       Metadata
	Attachments    json.RawMessage // of a text cell
	ExecutionCount int             // of a code cell; 0 if it has not run
	Outputs        []Output        // of a code cell
}

// MayFail is the tag by which Jupyter knows to go on after a cell's error.
const MayFail = "raises-exception"

// HasTag reports whether the cell carries a tag.
func (c Cell) HasTag(tag string) bool {
	var tags []string
	return c.Metadata.Get("tags", &tags) && slices.Contains(tags, tag)
}

// OutputType is the kind of an output.
type OutputType string

// The kinds of output.
const (
	Stream        OutputType = "stream"
	DisplayData   OutputType = "display_data"
	ExecuteResult OutputType = "execute_result"
	Error         OutputType = "error"
)

// An Output is one thing that a code cell produced.
type Output struct {
	Type      OutputType
	Name      string            // "stdout" or "stderr"; or the error's name
	Text      string            // the stream's text; or the error's value
	Traceback []string          // of an error
	Data      map[string]string // of a display, by MIME type; a JSON type holds JSON text
	Metadata  Metadata          // of a display
}

// Metadata is a JSON object.
type Metadata map[string]json.RawMessage

// Get decodes the entry under key into the value that target points to, and
// reports whether there is one of that shape.
func (m Metadata) Get(key string, target any) bool {
	return m[key] != nil && json.Unmarshal(m[key], target) == nil
}

// Set stores value under key. It panics if value has no JSON form.
func (m *Metadata) Set(key string, value any) {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(err)
	}
	if *m == nil {
		*m = Metadata{}
	}
	(*m)[key] = bytes.TrimSpace(b.Bytes())
}

// Kernel returns the name of the notebook's kernel, or "" if it gives none.
func (n *Notebook) Kernel() string {
	var spec struct{ Name string }
	n.Metadata.Get("kernelspec", &spec)
	return spec.Name
}

func isJSON(mime string) bool {
	return mime == "application/json" || strings.HasPrefix(mime, "application/") && strings.HasSuffix(mime, "+json")
}
