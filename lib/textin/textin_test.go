package textin_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/cahier-go/cahier/lib/textin"
)

func packed(t testing.TB, data []byte) []byte {
	var b bytes.Buffer
	w, _ := gzip.NewWriterLevel(&b, gzip.BestSpeed)
	_, err := w.Write(data)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return b.Bytes()
}

func TestEveryWayOfSavingGivesTheSameText(t *testing.T) {
	encodings := map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8, "UTF-8 marked": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16 LE marked": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16 LE": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16 BE marked": unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16 BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32 LE marked": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32 BE": utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	}
	for name, e := range encodings {
		want := "c Dürr’s œuvre, 5 €\n\np edge 2 1\n"
		if name != "Windows-1252" {
			want += "♛ 𝄞\n"
		}
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			data, err := e.NewEncoder().Bytes([]byte(strings.ReplaceAll(want, "\n", end)))
			require.NoError(t, err)
			for _, data := range [][]byte{data, packed(t, data), append(packed(t, data[:8]), packed(t, data[8:])...)} {
				text, err := textin.Decode("f", data)
				require.NoError(t, err, name)
				assert.Equal(t, want, text.Body, "%s with %q", name, end)
				assert.Equal(t, strings.Fields(name)[0], text.Encoding.String())
			}
		}
	}
}

func TestDecodeLeavesItsArgumentAlone(t *testing.T) {
	data := []byte("a\r\n\rb\r\r\nc\r")
	text, err := textin.Decode("f", data)
	require.NoError(t, err)
	assert.Equal(t, "a\r\n\rb\r\r\nc\r", string(data))
	clear(data)
	assert.Equal(t, "a\n\nb\nc\n", text.Body)
}

func TestLeftoversAreRemoved(t *testing.T) {
	for data, want := range map[string]string{"a\n\x1a": "a\n", "\ufeffa\n\ufeffb": "a\nb", "\ufeffé \xe9": "é é", "": "", "\xff\xfe": ""} {
		text, err := textin.Decode("f", []byte(data))
		require.NoError(t, err)
		assert.Equal(t, want, text.Body)
	}
}

func TestWhatIsNotTextIsNamed(t *testing.T) {
	whole := packed(t, []byte(strings.Repeat("some text\n", 100)))
	for data, want := range map[string]string{
		"PK\x03\x04…":                    "zip archive",
		"\xfd7zXZ\x00…":                  "unxz",
		"some text\nand\x00 more text\n": "f:2:4: this is not text",
		"\xff\xfea\x00b":                 "middle of a character",
		string(whole[:len(whole)/2]):     "damaged",
		string(packed(t, whole)):         "inside another",
	} {
		_, err := textin.Decode("f", []byte(data))
		assert.ErrorContains(t, err, want)
	}
}

func TestAnArchiveThatSwellsIsRefused(t *testing.T) {
	member := packed(t, make([]byte, 1<<20))
	bomb := bytes.Repeat(member, textin.MaxSize>>20+1) // its last size field tells of one member only
	_, err := textin.Decode("f", bomb)
	assert.ErrorContains(t, err, "256 MiB")
}

func TestReadFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a.txt")
	_, err := textin.ReadFile(path)
	assert.ErrorIs(t, err, fs.ErrNotExist)
	_, err = textin.ReadFile(dir)
	assert.ErrorContains(t, err, "folder")

	require.NoError(t, os.WriteFile(path, []byte("a\r\n"), 0o600))
	text, err := textin.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, textin.Text{Name: path, Body: "a\n"}, text)

	require.NoError(t, os.Truncate(path, textin.MaxSize+1))
	_, err = textin.ReadFile(path)
	assert.ErrorContains(t, err, "256 MiB")
}

func TestScannerErrorsGiveThePlace(t *testing.T) {
	for body, want := range map[string]string{
		"\n\né x":                "line 3, column 3: expected a size (a whole number), found \"x\"",
		"é 12":                   "line 1, column 3: a size must be from -9 to 9, not 12",
		"é 99999999999999999999": "line 1, column 3: a size must be from -9 to 9, not 99999999999999999999",
		"é\n1":                   "line 1, column 2: expected a size, found the end of the line",
		"é\n\n":                  "line 1, column 2: expected a size, found the end of the file; check that the file is complete",
		"é −1 2,5":               "line 1, column 6: expected a cost (a finite number), found \"2,5\"; write decimals with a point, and separate numbers with spaces",
		"é 1 NaN":                "line 1, column 5: expected a cost (a finite number), found \"NaN\"",
		"é\u00a01\t2.5 more":     "line 1, column 9: expected the end of the line, found \"more\"; remove it, or start a new line",
	} {
		s := textin.FromString(body).Scan()
		require.True(t, s.NextLine())
		assert.Equal(t, "é", s.Field())
		_, err := s.Int("a size", -9, 9)
		if err == nil {
			_, err = s.Float("a cost")
		}
		if err == nil {
			err = s.EndLine()
		}
		assert.EqualError(t, err, want)
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a b\r\n\n c\u00a0d", "\xff\xfea\x00\n\x00", "\xe9", "\x97\\\x92\xe8\x95\\", "Wroc\xb3aw é", string(packed(f, []byte("1 2\n")))} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, err := textin.Decode("f", data)
		if err != nil {
			require.ErrorAs(t, err, new(*textin.Error))
			return
		}
		require.True(t, utf8.ValidString(text.Body))
		require.NotContains(t, text.Body, "\r")
		require.Equal(t, text.Encoding == textin.OtherCodePage, text.Doubt != nil)
		if text.Encoding >= textin.Windows1252 && data[0] != 0x1f { // no guess may touch a digit
			digits := func(s string) []string { return strings.FieldsFunc(s, func(r rune) bool { return r < '0' || r > '9' }) }
			require.Equal(t, digits(string(data)), digits(text.Body))
		}
		fields, lines := []string{}, strings.Split(text.Body, "\n")
		for s := text.Scan(); s.Advance(); {
			require.Equal(t, lines[s.LineNumber()-1], s.Line())
			fields = append(fields, s.Field())
		}
		require.Equal(t, strings.Fields(strings.NewReplacer("\u200b", " ", "\ufeff", " ").Replace(text.Body)), fields)
	})
}

func Example() {
	text := textin.FromString("size 3\r\n\r\nsize three\r\n")
	for s := text.Scan(); s.NextLine(); {
		word := s.Field()
		n, err := s.Int("the size", 0, math.MaxInt)
		fmt.Println(word, n, err)
	}
	// Output:
	// size 3 <nil>
	// size 0 line 3, column 6: expected the size (a whole number), found "three"
}
