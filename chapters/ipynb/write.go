package ipynb

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// An object's keys are written in order, as Jupyter writes them.
type object = map[string]any

// Marshal returns the notebook as a file. Equal notebooks give equal bytes.
func (n *Notebook) Marshal() ([]byte, error) {
	cells := make([]object, len(n.Cells))
	taken := map[string]bool{}
	for i, c := range n.Cells {
		// An id made from the text survives changes to the other cells.
		for try := 0; !validID(c.ID) || taken[c.ID]; try++ {
			sum := sha256.Sum256(fmt.Appendf(nil, "%d %s", try, c.Source))
			c.ID = fmt.Sprintf("%x", sum[:4])
		}
		taken[c.ID] = true
		cells[i] = c.object()
	}
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(object{"cells": cells, "metadata": n.Metadata.orEmpty(), "nbformat": 4, "nbformat_minor": 5})
	return b.Bytes(), err
}

func validID(id string) bool {
	const allowed = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_"
	return id != "" && len(id) <= 64 && strings.Trim(id, allowed) == ""
}

func (m Metadata) orEmpty() Metadata {
	if m == nil {
		return Metadata{}
	}
	return m
}

func lines(text string) []string {
	return slices.AppendSeq([]string{}, strings.Lines(text))
}

func (c Cell) object() object {
	o := object{"cell_type": c.Type, "id": c.ID, "metadata": c.Metadata.orEmpty(), "source": lines(c.Source)}
	if c.Type != Code {
		if len(c.Attachments) > 0 && string(c.Attachments) != "null" {
			o["attachments"] = c.Attachments
		}
		return o
	}
	var count *int
	if c.ExecutionCount > 0 {
		count = &c.ExecutionCount
	}
	outputs := make([]object, len(c.Outputs))
	for i, output := range c.Outputs {
		outputs[i] = output.object(count)
	}
	o["execution_count"], o["outputs"] = count, outputs
	return o
}

func (o Output) object(count *int) object {
	switch o.Type {
	case Stream:
		return object{"output_type": o.Type, "name": o.Name, "text": lines(o.Text)}
	case Error:
		return object{"output_type": o.Type, "ename": o.Name, "evalue": o.Text, "traceback": append([]string{}, o.Traceback...)}
	}
	data := object{}
	for mime, content := range o.Data {
		switch {
		case isJSON(mime):
			data[mime] = json.RawMessage(content)
		case strings.HasPrefix(mime, "text/") || mime == "image/svg+xml":
			data[mime] = lines(content)
		default:
			data[mime] = content
		}
	}
	if o.Type == ExecuteResult {
		return object{"output_type": o.Type, "data": data, "metadata": o.Metadata.orEmpty(), "execution_count": count}
	}
	return object{"output_type": DisplayData, "data": data, "metadata": o.Metadata.orEmpty()}
}
