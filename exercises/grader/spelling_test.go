package grader

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/cahier-go/cahier/chapters/ipynb"
	"github.com/cahier-go/cahier/exercises/internal/roster"
	"github.com/cahier-go/cahier/lib/textin"
)

func TestNoMarkIsLostOverACodePage(t *testing.T) {
	saved := func(page encoding.Encoding, answer string) string {
		data, err := encoding.ReplaceUnsupported(page.NewEncoder()).String(answering(t, "largest", answer))
		require.NoError(t, err)
		return data
	}
	class, out := t.TempDir(), t.TempDir()
	write(t, class, map[string]string{
		"plain.ipynb":    answering(t, "largest", rightLargest),
		"polish.ipynb":   saved(charmap.Windows1250, "// największy\nfunc largest(ciąg []int) int { return slices.Sorted(slices.Values(ciąg))[len(ciąg)-1] }"),
		"japanese.ipynb": saved(japanese.ShiftJIS, "// ソートした表\n"+rightLargest), // the last byte of 表 is a backslash
	})
	grade(t, class, out, Options{})
	rows := grades(t, out)
	require.NotEqual(t, "0", rows["plain"]["score"])
	for _, student := range []string{"polish", "japanese"} {
		assert.Equal(t, rows["plain"]["score"], rows[student]["score"], student)
		assert.Contains(t, rows[student]["notes"], "letters beyond ASCII may be wrong")
	}
}

func TestANotebookCutInsideACharacterKeepsItsCells(t *testing.T) {
	whole := strings.TrimSpace(answering(t, "largest", rightLargest))
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes([]byte(whole))
	require.NoError(t, err)
	notebook, _, err := parseNotebook(roster.File{Data: wide[:len(wide)-1]})
	require.ErrorIs(t, err, ipynb.ErrTruncated)
	assert.NotEmpty(t, notebook.Cells)
}

func TestMarksFindARespeltName(t *testing.T) {
	class := []string{"Dvořák", "René", "Łukasz", "李娜", "王伟"}
	marks, err := parseMarks(textin.FromString("student,exercise,mark\nDvorák,e,1\n?ukasz,e,2\n??,e,3\nRene\u0301,e,4\n"), nil)
	require.NoError(t, err)
	found := map[string]float64{}
	for _, student := range class {
		if m := marks.find(markKey{student, "e"}, class); m != nil {
			found[student] = m.points
		}
	}
	assert.Equal(t, map[string]float64{"Dvořák": 1, "Łukasz": 2, "René": 4}, found)
}

func TestMarksInAnUnknownCodePageAreNotGuessedAt(t *testing.T) {
	out := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(out, marksFile), []byte("student;exercise;mark\r\nMicha\xb3;e;1\r\n"), 0o644))
	_, err := readMarks(out, nil)
	assert.ErrorContains(t, err, `marks.csv:2: the bytes "Micha\xb3"`)
}

func FuzzParseShard(f *testing.F) {
	f.Add("2/8")
	f.Fuzz(func(t *testing.T, text string) {
		if shard, err := ParseShard(text); err == nil {
			require.True(t, shard.holds(shard.Index-1))
			again, err := ParseShard(fmt.Sprint(shard.Index, "/", shard.Count))
			require.NoError(t, err)
			require.Equal(t, shard, again)
		}
	})
}
