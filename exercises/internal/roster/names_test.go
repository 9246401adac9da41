package roster

import (
	"archive/zip"
	"encoding/binary"
	"hash/crc32"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestNamesInACodePage(t *testing.T) {
	files := map[string]string{
		"Ren\x82 M\x81ller.ipynb": "dos", "Tom\xa0s.ipynb": "dos", "Jos\xe9.ipynb": "windows", "Zoe\u0308.ipynb": "mac", "Łukasz.ipynb": "utf-8",
		"\x88\xa2\xa0\xad.ipynb": "russian", "\x8e\xab\xa5\xa3.ipynb": "russian", "\x8a\xdb\x8e\x52\x94\x5c.ipynb": "japanese",
	}
	archive := filepath.Join(folder(t, map[string]string{"class.zip": zipped(t, files)}), "class.zip")
	class, err := Open(archive, "")
	require.NoError(t, err)
	defer class.Close()
	require.Len(t, class.Students, len(files))
	var sure []string
	for _, s := range class.Students {
		if !s.Misspelt() {
			sure = append(sure, s.Name)
		}
	}
	assert.Equal(t, []string{"José", "René Müller", "Tomás", "Zoë", "Łukasz"}, sure)
	for _, content := range contents(t, archive) {
		assert.Contains(t, []string{"dos", "windows", "mac", "utf-8", "russian", "japanese"}, content)
	}
}

func TestTheUnicodeCopyOfANameIsPreferred(t *testing.T) {
	const raw, name = "\x88\xa2\xa0\xad", "Иван"
	extra := binary.LittleEndian.AppendUint32([]byte{0x75, 0x70, byte(5 + len(name)), 0, 1}, crc32.ChecksumIEEE([]byte(raw)))
	f := &zip.File{FileHeader: zip.FileHeader{Name: raw, Extra: append(extra, name...)}}
	assert.Equal(t, name, storedName(f))
	f.Name = "renamed"
	assert.Equal(t, "renamed", storedName(f))
}

// FuzzNames checks that any two downloads come to students who can be told
// apart, and that no file is lost.
func FuzzNames(f *testing.F) {
	f.Add("Zoë_4711_assignsubmission_file_/01.ipynb", "roe_rich_LATE_99_567892_x.ipynb", []byte("up\x06\x00\x01abcde"))
	f.Add("Ren\x82.ipynb", "René/a.ipynb", []byte{})
	f.Fuzz(func(t *testing.T, one, other string, extra []byte) {
		entries, listed := map[string][]file{}, 0
		archive := zip.Reader{File: []*zip.File{{FileHeader: zip.FileHeader{Name: one, Extra: extra}}, {FileHeader: zip.FileHeader{Name: other}}}}
		for _, f := range unwrapped(zipFiles(&archive, "")) {
			entries[topOf(f.name)] = append(entries[topOf(f.name)], f)
			listed++
		}
		taken := map[string]bool{}
		for _, s := range studentsOf(entries) {
			name := FileName(s.Name)
			require.True(t, s.Name != "" && utf8.ValidString(s.Name) && filepath.IsLocal(name) && !strings.ContainsAny(name, `/\`), s.Name)
			require.False(t, taken[strings.ToLower(name)])
			taken[strings.ToLower(name)], listed = true, listed-len(s.files)
		}
		require.Zero(t, listed)
	})
}
