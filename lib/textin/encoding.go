package textin

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// An Encoding is the way in which a file stored its characters.
type Encoding int

// Bytes that are no form of Unicode are Windows1252, which includes Latin-1, if
// they read as a Western language. Otherwise they are in an OtherCodePage.
const (
	UTF8 Encoding = iota
	UTF16
	UTF32
	Windows1252
	OtherCodePage
)

func (e Encoding) String() string {
	switch e {
	case UTF16:
		return "UTF-16"
	case UTF32:
		return "UTF-32"
	case Windows1252:
		return "Windows-1252"
	case OtherCodePage:
		return "an unknown code page"
	}
	return "UTF-8"
}

const saveAsUTF8 = "save it as plain text in UTF-8"

func decode(name string, data []byte) (Text, error) {
	text := Text{Name: name}
	width, order := unitOf(data[:min(len(data), 4096)])
	if len(data)%width != 0 {
		return Text{}, &Error{File: name, Cause: "the file ends in the middle of a character", Remedy: saveAsUTF8}
	}
	switch {
	case width == 4:
		text.Encoding, text.Body = UTF32, fromUTF32(data, order)
	case width == 2:
		text.Encoding, text.Body = UTF16, fromUTF16(data, order)
	case utf8.Valid(data):
		text.Body = foldLineEnds(data)
	case len(data) > maxCodePageSize:
		return Text{}, &Error{File: name, Cause: "the text is not Unicode, and larger than the limit of 64 MiB for a code page", Remedy: saveAsUTF8}
	default:
		var odd int
		if text.Body, odd = fromCodePage(data); odd < 0 {
			text.Encoding = Windows1252
		} else {
			text.Encoding, text.Doubt = OtherCodePage, doubtAbout(name, data, odd)
		}
	}
	text.Body = normalise(strings.TrimRight(text.Body, "\x00"))
	if at := strings.IndexByte(text.Body, 0); at >= 0 {
		return Text{}, text.ErrorAt(at, "this is not text: it holds a zero byte").WithRemedy(saveAsUTF8)
	}
	return text, nil
}

// doubtAbout shows the word at an offset in data.
func doubtAbout(name string, data []byte, offset int) error {
	const most = 16
	word := wordAt(data[offset:])
	shown := ""
	for _, b := range word[:min(len(word), most)] {
		if b < utf8.RuneSelf {
			shown += string(rune(b))
		} else {
			shown += fmt.Sprintf(`\x%02x`, b)
		}
	}
	return &Error{
		File: name, Line: 1 + strings.Count(normalise(string(data[:offset])), "\n"),
		Cause:  `the bytes "` + shown + `" are not Unicode, and their code page cannot be told`,
		Remedy: "save the file as UTF-8",
	}
}

// unitOf returns the size of data's code units and their byte order. Without a
// byte-order mark, it goes by where the zero bytes of ASCII characters fall.
func unitOf(data []byte) (width int, order binary.ByteOrder) {
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")):
		return 4, binary.LittleEndian
	case bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return 4, binary.BigEndian
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		return 2, binary.LittleEndian
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		return 2, binary.BigEndian
	}
	for _, width := range [...]int{4, 2} {
		for _, order := range [...]binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			ascii := 0
			for i := 0; i+width <= len(data); i += width {
				unit := uint32(order.Uint16(data[i:]))
				if width == 4 {
					unit = order.Uint32(data[i:])
				}
				if '\t' <= unit && unit < utf8.RuneSelf {
					ascii++
				}
			}
			if 2*ascii > len(data)/width {
				return width, order
			}
		}
	}
	return 1, nil
}

func fromUTF32(data []byte, order binary.ByteOrder) string {
	var b strings.Builder
	for i := 0; i < len(data); i += 4 {
		b.WriteRune(rune(order.Uint32(data[i:])))
	}
	return b.String()
}

func fromUTF16(data []byte, order binary.ByteOrder) string {
	var b strings.Builder
	b.Grow(len(data) / 2)
	for i := 0; i < len(data); i += 2 {
		r := rune(order.Uint16(data[i:]))
		if utf16.IsSurrogate(r) && i+2 < len(data) {
			if pair := utf16.DecodeRune(r, rune(order.Uint16(data[i+2:]))); pair != utf8.RuneError {
				r, i = pair, i+2
			}
		}
		b.WriteRune(r)
	}
	return b.String()
}
