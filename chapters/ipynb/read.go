package ipynb

import (
	"cmp"
	"encoding/json"
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/cahier-go/cahier/lib/textin"
)

// MaxCells is the largest number of cells in a notebook.
const MaxCells = 10_000

// Further limits. A few bytes of JSON can stand for a hundred in memory.
const (
	maxSize    = 64 << 20
	maxEntries = 1_000_000 // objects and their members
	maxValues  = 8_000_000 // mostly lines of text
)

// ErrTruncated marks the error for a file that ends too soon. [Read] then
// also returns the cells that are whole.
var ErrTruncated = errors.New("the file is cut short")

// ReadFile reads the notebook at path, as [Read] does. It refuses one whose
// letters are in doubt.
func ReadFile(path string) (*Notebook, error) {
	text, err := textin.ReadFile(path)
	if err := cmp.Or(err, text.Doubt); err != nil {
		return nil, err
	}
	return Read(text)
}

// Read reads a notebook. Its errors are of type [*textin.Error]. The notebook
// is nil on any error but one that is [ErrTruncated].
func Read(text textin.Text) (*Notebook, error) {
	body := strings.TrimSpace(text.Body)
	if body == "" {
		return nil, text.Errorf(0, "the file is empty").WithRemedy("save the notebook in Jupyter and use that file")
	}
	if body[0] != '{' {
		return nil, text.Errorf(1, "this is not a notebook: it starts with %s", textin.Quote(body)).
			WithRemedy("use the .ipynb file itself, not an export of it")
	}
	if err := checkSize(text); err != nil {
		return nil, err.WithRemedy("clear its outputs in Jupyter and save it again")
	}
	r := reader{text: text, json: json.NewDecoder(strings.NewReader(text.Body)), version: 4}
	err := r.notebook()
	var placed *textin.Error
	switch {
	case errors.As(err, &placed):
		return nil, err
	case err != nil:
		return r.fault(err)
	case r.version != 4:
		return nil, text.Errorf(0, "the notebook is in format %d, not 4", r.version).
			WithRemedy("open it in Jupyter and save it again")
	case !r.hasCells:
		return nil, text.Errorf(0, `this is not a notebook: it has no "cells"`)
	}
	return &r.result, nil
}

func checkSize(text textin.Text) *textin.Error {
	if len(text.Body) > maxSize {
		return text.Errorf(0, "the notebook is larger than the limit of %d MiB", maxSize>>20)
	}
	entries, values, quoted := 0, 0, false
	for i := 0; i < len(text.Body); i++ {
		switch c := text.Body[i]; {
		case c == '"':
			quoted = !quoted
		case c == '\\':
			i++
		case quoted:
		case c == '{' || c == ':':
			if entries++; entries > maxEntries {
				return text.ErrorAt(i, "the notebook has more than the limit of %d entries", maxEntries)
			}
		case c == ',':
			if values++; values > maxValues {
				return text.ErrorAt(i, "the notebook has more than the limit of %d values", maxValues)
			}
		}
	}
	return nil
}

// A reader takes cells one at a time, so that those before a cut are kept.
type reader struct {
	text     textin.Text
	json     *json.Decoder
	result   Notebook
	version  int
	hasCells bool
}

func (r *reader) notebook() error {
	if _, err := r.json.Token(); err != nil {
		return err
	}
	for r.json.More() {
		key, err := r.json.Token()
		if err != nil {
			return err
		}
		switch key {
		case "cells":
			err = r.cells()
		case "metadata":
			err = r.json.Decode(&r.result.Metadata)
		case "nbformat":
			err = r.json.Decode(&r.version)
		default:
			err = r.json.Decode(new(json.RawMessage))
		}
		if err != nil {
			return err
		}
	}
	_, err := r.json.Token()
	return err
}

func (r *reader) cells() error {
	r.hasCells = true
	if open, err := r.json.Token(); err != nil {
		return err
	} else if open != json.Delim('[') {
		return r.errorf(`"cells" is not a list`)
	}
	for r.json.More() {
		if len(r.result.Cells) == MaxCells {
			return r.errorf("the notebook has more than %d cells", MaxCells)
		}
		var stored storedCell
		if err := r.json.Decode(&stored); err != nil {
			return err
		}
		r.result.Cells = append(r.result.Cells, stored.cell())
	}
	_, err := r.json.Token()
	return err
}

func (r *reader) errorf(format string, args ...any) *textin.Error {
	return r.text.ErrorAt(int(r.json.InputOffset()), format, args...)
}

type truncated struct{ error }

func (t truncated) Unwrap() []error { return []error{t.error, ErrTruncated} }

// fault places a JSON error. The decoder's own offsets count from the value
// that it was reading, so the text is scanned again from its start.
func (r *reader) fault(err error) (*Notebook, error) {
	body := strings.TrimRight(r.text.Body, " \t\n\x00")
	var syntax *json.SyntaxError
	if !errors.As(json.Unmarshal([]byte(body), new(json.RawMessage)), &syntax) {
		var mismatch *json.UnmarshalTypeError
		if errors.As(err, &mismatch) {
			return nil, r.errorf("the entry that ends here has a JSON %s as %s", mismatch.Value, cmp.Or(mismatch.Field, "its value"))
		}
		return nil, r.errorf("the notebook is damaged: %v", err)
	}
	if int(syntax.Offset) >= len(body) {
		cut := r.text.ErrorAt(len(body), "%v", ErrTruncated).WithRemedy("save or download the notebook again")
		return &r.result, truncated{cut}
	}
	at, cause := int(syntax.Offset)-1, syntax.Error()
	if c, size := utf8.DecodeRuneInString(body[at:]); size > 1 { // the decoder would show only its first byte
		cause = textin.Quote(string(c)) + " cannot stand here"
	}
	damage := r.text.ErrorAt(at, "the notebook is damaged: %s", cause)
	if strings.Contains(body, "\n<<<<<<< ") {
		return nil, damage.WithRemedy("resolve the merge conflict in it")
	}
	return nil, damage.WithRemedy("restore it from the .ipynb_checkpoints folder, or mend its JSON")
}

// multiline is text stored as one string or as a list of lines.
type multiline string

func (m *multiline) UnmarshalJSON(data []byte) error {
	if data[0] != '[' {
		return json.Unmarshal(data, (*string)(m))
	}
	var lines []string
	err := json.Unmarshal(data, &lines)
	*m = multiline(strings.Join(lines, ""))
	return err
}

type storedCell struct {
	ID          string
	Type        string `json:"cell_type"`
	Source      multiline
	Metadata    Metadata
	Attachments json.RawMessage
	Count       int `json:"execution_count"`
	Outputs     []storedOutput
}

type storedOutput struct {
	Type          OutputType `json:"output_type"`
	Name          string
	Text          multiline
	Ename, Evalue string
	Traceback     []string
	Data          map[string]json.RawMessage
	Metadata      Metadata
}

func (s storedCell) cell() Cell {
	c := Cell{
		ID: s.ID, Type: CellType(strings.ToLower(strings.TrimSpace(s.Type))), Metadata: s.Metadata,
		Source:      strings.ReplaceAll(strings.ReplaceAll(string(s.Source), "\r\n", "\n"), "\r", "\n"),
		Attachments: s.Attachments, ExecutionCount: s.Count,
	}
	if c.Type != Code && c.Type != Markdown {
		c.Type = Raw
	}
	for _, stored := range s.Outputs {
		c.Outputs = append(c.Outputs, stored.output())
	}
	return c
}

func (s storedOutput) output() Output {
	switch s.Type {
	case Stream:
		return Output{Type: Stream, Name: s.Name, Text: string(s.Text)}
	case Error:
		return Output{Type: Error, Name: s.Ename, Text: s.Evalue, Traceback: s.Traceback}
	}
	o := Output{Type: s.Type, Data: map[string]string{}, Metadata: s.Metadata}
	for mime, raw := range s.Data {
		var text multiline
		if isJSON(mime) || json.Unmarshal(raw, &text) != nil {
			text = multiline(raw)
		}
		o.Data[mime] = string(text)
	}
	return o
}
