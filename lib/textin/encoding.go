package textin

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// An Encoding is the way in which a file stored its characters.
type Encoding int

// Windows1252 is assumed for bytes that are no form of Unicode. It includes
// Latin-1; the letters of other code pages come out as other letters.
const (
	UTF8 Encoding = iota
	UTF16
	UTF32
	Windows1252
)

func (e Encoding) String() string {
	switch e {
	case UTF16:
		return "UTF-16"
	case UTF32:
		return "UTF-32"
	case Windows1252:
		return "Windows-1252"
	}
	return "UTF-8"
}

const saveAsUTF8 = "save it as plain text in UTF-8"

func decode(name string, data []byte) (Text, error) {
	text := Text{Name: name}
	width, order := unitOf(data)
	if len(data)%width != 0 {
		return Text{}, &Error{File: name, Cause: "the file ends in the middle of a character", Remedy: saveAsUTF8}
	}
	switch {
	case width == 4:
		text.Encoding, text.Body = UTF32, fromUTF32(data, order)
	case width == 2:
		text.Encoding, text.Body = UTF16, fromUTF16(data, order)
	case utf8.Valid(data):
		text.Body = string(data)
	case bytes.HasPrefix(data, []byte("\ufeff")): // marked as UTF-8, so only the stray bytes are not
		text.Body = fromWindows1252(data, true)
	default:
		text.Encoding, text.Body = Windows1252, fromWindows1252(data, false)
	}
	text.Body = normalise(strings.TrimRight(text.Body, "\x00"))
	if at := strings.IndexByte(text.Body, 0); at >= 0 {
		return Text{}, text.ErrorAt(at, "this is not text: it holds a zero byte").WithRemedy(saveAsUTF8)
	}
	return text, nil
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
	sample := data[:min(len(data), 4096)]
	for _, width := range [...]int{4, 2} {
		for _, order := range [...]binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			ascii := 0
			for i := 0; i+width <= len(sample); i += width {
				unit := uint32(order.Uint16(sample[i:]))
				if width == 4 {
					unit = order.Uint32(sample[i:])
				}
				if '\t' <= unit && unit < utf8.RuneSelf {
					ascii++
				}
			}
			if 2*ascii > len(sample)/width {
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

func fromWindows1252(data []byte, keepUTF8 bool) string {
	high := []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ") // 0x80 to 0x9f; the rest is Latin-1
	var b strings.Builder
	b.Grow(len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 || !keepUTF8 {
			if r, size = rune(data[0]), 1; 0x80 <= r && r < 0xa0 {
				r = high[r-0x80]
			}
		}
		b.WriteRune(r)
		data = data[size:]
	}
	return b.String()
}
