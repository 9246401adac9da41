// Package textin turns a file, however it was saved, into plain UTF-8 text, and
// scans that text by lines and fields. Every reader of the course starts here.
//
// It unpacks gzip, reads UTF-8, UTF-16 and UTF-32 with or without a byte-order
// mark, and Western text in Windows-1252, and ends every line with "\n". A text
// in another code page is read too, but has a Doubt.
//
// A format's reader has the shape
//
//	func ReadName(text textin.Text) (Problem, error)
//
// and reports a fault as an [*Error], which gives its place, cause and remedy.
package textin

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"unsafe"
)

// MaxSize is the largest input in bytes, both before and after unpacking.
const MaxSize = 256 << 20

// maxCodePageSize is lower, since a byte may become three in UTF-8.
const maxCodePageSize = MaxSize / 4

// A Text is decoded input.
type Text struct {
	Name     string // what messages call it; may be empty
	Body     string // UTF-8, with no byte-order mark and only "\n" between lines
	Encoding Encoding
	// Doubt is nil unless the Encoding is OtherCodePage. It is then an [*Error]
	// that shows some of the bytes. Body has the right numbers and syntax, and
	// different words are still different, but their letters beyond ASCII are
	// stand-ins. So whoever shows or stores those words should report it.
	Doubt error
}

// FromString returns text that is already in memory, such as a cell's.
func FromString(body string) Text { return Text{Body: normalise(body)} }

// ReadFile reads and decodes the file at path.
func ReadFile(path string) (Text, error) {
	file, err := os.Open(path)
	if err != nil {
		return Text{}, systemError(path, err)
	}
	defer file.Close()
	info, err := file.Stat()
	switch {
	case err != nil:
		return Text{}, systemError(path, err)
	case info.IsDir():
		return Text{}, &Error{File: path, Cause: "this is a folder", Remedy: "name a file in it"}
	case info.Size() > MaxSize:
		return Text{}, tooLarge(path)
	case info.Size() == 0: // perhaps a pipe
		return Read(path, file)
	}
	data, err := readSized(file, info.Size())
	if err != nil {
		return Text{}, systemError(path, err)
	}
	return unpack(path, data)
}

// readSized reads what should be size bytes into one piece of memory.
func readSized(r io.Reader, size int64) ([]byte, error) {
	buffer := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err := buffer.ReadFrom(io.LimitReader(r, MaxSize+1))
	return buffer.Bytes(), err
}

// Read reads r to its end and decodes it. Messages call it name.
func Read(name string, r io.Reader) (Text, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxSize+1))
	if err != nil {
		return Text{}, systemError(name, err)
	}
	return unpack(name, data)
}

// Decode decodes the bytes of a file. Messages call it name.
func Decode(name string, data []byte) (Text, error) { return unpack(name, bytes.Clone(data)) }

// unpack takes data for its own, so that a large file is in memory only once.
func unpack(name string, data []byte) (Text, error) {
	if len(data) > MaxSize {
		return Text{}, tooLarge(name)
	}
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		var err error
		if data, err = gunzip(name, data); err != nil {
			return Text{}, err
		}
	}
	for _, kind := range notText {
		if bytes.HasPrefix(data, []byte(kind.magic)) {
			return Text{}, &Error{File: name, Cause: "this is " + kind.name + ", not text", Remedy: kind.remedy}
		}
	}
	return decode(name, data)
}

var notText = [...]struct{ magic, name, remedy string }{
	{"PK\x03\x04", "a zip archive or an office document", "unpack it, or save it as plain text or CSV"},
	{"\xd0\xcf\x11\xe0", "an office document", "save it as plain text or CSV"},
	{"\xfd7zXZ\x00", "an xz archive", "unpack it with unxz"},
	{"BZh91AY&SY", "a bzip2 archive", "unpack it with bunzip2"},
	{"\x28\xb5\x2f\xfd", "a zstd archive", "unpack it with unzstd"},
	{"\x1f\x8b", "a gzip archive inside another", "unpack it once with gunzip"},
	{"%PDF-", "a PDF document", "use the file that it was made from"},
	{"{\\rtf", "a rich-text document", "save it as plain text"},
}

// gunzip measures the content before it keeps any, so that an archive which
// swells past the limit costs no memory.
func gunzip(name string, packed []byte) ([]byte, error) {
	damaged := func(err error) error {
		return &Error{File: name, Cause: "the gzip archive is damaged (" + err.Error() + ")", Remedy: "fetch or pack it again"}
	}
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, damaged(err)
	}
	size, err := io.Copy(io.Discard, io.LimitReader(r, MaxSize+1))
	if err != nil {
		return nil, damaged(err)
	}
	if size > MaxSize {
		return nil, tooLarge(name)
	}
	if err := r.Reset(bytes.NewReader(packed)); err != nil {
		return nil, damaged(err)
	}
	data, err := readSized(r, size)
	if err != nil {
		return nil, damaged(err)
	}
	return data, nil
}

func tooLarge(name string) error {
	return &Error{File: name, Cause: "the text is larger than the limit of 256 MiB", Remedy: "use a smaller file"}
}

func systemError(name string, err error) error {
	e := &Error{File: name, Cause: err.Error(), wrapped: err}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		e.Cause = pathError.Err.Error()
	}
	if errors.Is(err, fs.ErrNotExist) {
		e.Cause, e.Remedy = "there is no such file", "check its name and the current folder"
	}
	return e
}

// normalise removes byte-order marks and the end-of-file mark of DOS, and
// makes every line end "\n".
func normalise(body string) string {
	body = strings.TrimRight(strings.TrimLeft(body, "\ufeff"), "\x1a")
	if strings.IndexByte(body, '\r') >= 0 {
		body = foldLineEnds([]byte(body))
	}
	return strings.ReplaceAll(body, "\n\ufeff", "\n") // left by joining files
}

// foldLineEnds turns "\r\r\n", "\r\n" and "\r" into "\n". The result is made of
// data's own memory, so the caller must not touch data again.
func foldLineEnds(data []byte) string {
	folded := data
	if first := bytes.IndexByte(data, '\r'); first >= 0 {
		folded = data[:first]
		for rest, found := data[first+1:], true; found; {
			if !bytes.HasPrefix(rest, []byte("\n")) && !bytes.HasPrefix(rest, []byte("\r\n")) {
				folded = append(folded, '\n')
			}
			var line []byte
			line, rest, found = bytes.Cut(rest, []byte("\r"))
			folded = append(folded, line...)
		}
	}
	return unsafe.String(unsafe.SliceData(folded), len(folded))
}
