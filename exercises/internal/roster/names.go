package roster

import (
	"archive/zip"
	"encoding/binary"
	"hash/crc32"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/cahier-go/cahier/lib/textin"
)

// decodeName reads a file's name, which is in a code page if it comes from a zip
// file that Windows made. It is doubtful if its letters beyond ASCII are unknown.
func decodeName(raw string) (name string, doubtful bool) {
	if utf8.ValidString(raw) {
		return raw, false
	}
	// Zip files mostly use the code page of DOS, so that reading comes first.
	dos, _ := charmap.CodePage850.NewDecoder().String(raw) // every byte has a meaning
	if western, err := charmap.Windows1252.NewEncoder().String(dos); err == nil {
		if text, err := textin.Decode("", []byte(western)); err == nil && text.Encoding == textin.Windows1252 && text.Doubt == nil {
			return dos, false
		}
	}
	text, err := textin.Decode("", []byte(raw))
	if err != nil {
		return dos, true
	}
	return text.Body, text.Doubt != nil
}

// storedName prefers the UTF-8 copy of a name that some programs add to an entry.
func storedName(f *zip.File) string {
	const unicodePath, headSize = 0x7075, 5 // a version, and the checksum of the name that it replaces
	for extra := f.Extra; len(extra) >= 4; {
		tag, size := binary.LittleEndian.Uint16(extra), int(binary.LittleEndian.Uint16(extra[2:]))
		if extra = extra[4:]; size > len(extra) {
			break
		}
		if tag == unicodePath && size > headSize && binary.LittleEndian.Uint32(extra[1:]) == crc32.ChecksumIEEE([]byte(f.Name)) {
			return string(extra[headSize:size])
		}
		extra = extra[size:]
	}
	return f.Name
}
