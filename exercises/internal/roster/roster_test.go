package roster

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func zipped(t *testing.T, files map[string]string) string {
	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	for name, text := range files {
		w, err := archive.Create(name)
		require.NoError(t, err)
		_, err = w.Write([]byte(text))
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	return b.String()
}

func folder(t *testing.T, files map[string]string) string {
	dir := t.TempDir()
	for name, text := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o755))
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644))
	}
	return dir
}

// contents returns the letters of each student's notebooks, or their errors.
func contents(t *testing.T, dir string) map[string]string {
	class, err := Open(dir, filepath.Join(dir, "out"))
	require.NoError(t, err)
	defer class.Close()
	found := map[string]string{}
	for _, s := range class.Students {
		found[s.Name] = ""
		for file := range s.Notebooks {
			if found[s.Name] += string(file.Data); file.Err != nil {
				found[s.Name] = file.Err.Error()
			}
		}
	}
	return found
}

func TestEachLayoutOfAClass(t *testing.T) {
	files := map[string]string{
		"ada.ipynb": "a", "b.c.IPYNB.txt": "b", "cy/deep/x.ipynb": "c", "cy/notes.pdf": "-", "cy/.ipynb_checkpoints/x.ipynb": "-",
		"di.zip":    zipped(t, map[string]string{"../../x.ipynb": "d", "__MACOSX/._x.ipynb": "-"}),
		".DS_Store": "-", "twin.ipynb": "e", "twin/x.ipynb": "f", "nothing/a.pdf": "-", "nothing/b.pdf": "-",
		"Zoë O'Neil_4711_assignsubmission_file_/01.ipynb": "g", "Li Na_1_assignsubmission_file/01.ipynb": "h",
		"Li Na_2_assignsubmission_file_01_csp.ipynb": "i",
		"doejane_1234_567890_01-csp.ipynb":           "j", "doejane_1234_567891_02_b.ipynb": "j", "roe_rich_LATE_99_567892_x.ipynb": "k",
	}
	want := map[string]string{
		"ada": "a", "b.c": "b", "cy": "c", "di": "d", "twin (twin.ipynb)": "e", "twin (twin)": "f", "nothing": "",
		"Zoë O'Neil": "g", "Li Na (1)": "h", "Li Na (2)": "i", "doejane": "jj", "roe_rich": "k",
	}
	wrapped := map[string]string{}
	for name, text := range files {
		wrapped["class/"+name] = text
	}
	archives := folder(t, map[string]string{"flat.zip": zipped(t, files), "wrapped.zip": zipped(t, wrapped)})
	files["out/grades.csv"] = "-"
	for _, dir := range []string{folder(t, files), filepath.Join(archives, "flat.zip"), filepath.Join(archives, "wrapped.zip")} {
		assert.Equal(t, want, contents(t, dir))
	}
}

func TestALinkToAnotherSubmissionIsNotFollowed(t *testing.T) {
	dir := folder(t, map[string]string{"ada/x.ipynb": "a", "bob/a.txt": "", "bob/b.txt": ""})
	require.NoError(t, os.Symlink("../ada/x.ipynb", filepath.Join(dir, "bob/x.ipynb")))
	require.NoError(t, os.Symlink("../ada", filepath.Join(dir, "bob/more")))
	assert.Equal(t, map[string]string{"ada": "a", "bob": ""}, contents(t, dir))
}

func TestBadArchivesAreRefusedWithAReason(t *testing.T) {
	whole := zipped(t, map[string]string{"x.ipynb": "x"})
	var swollen bytes.Buffer
	archive := zip.NewWriter(&swollen)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "x.ipynb", Method: zip.Deflate, UncompressedSize64: 1 << 40})
	require.NoError(t, err)
	require.NoError(t, archive.Close())
	assert.Equal(t, map[string]string{
		"cut": "the zip file is damaged or cut short", "swollen": "it is larger than 64 MB", "deep": "zip files are nested more than 2 deep",
	}, contents(t, folder(t, map[string]string{
		"cut.zip": whole[:40], "swollen.zip": swollen.String(),
		"deep.zip": zipped(t, map[string]string{"a.zip": zipped(t, map[string]string{"b.zip": whole})}),
	})))
}

func TestFileNamesAreSafeAndDistinct(t *testing.T) {
	seen := map[string]bool{}
	for _, student := range []string{"ada", "Ada", "ada.", "../x", `..\x`, "x", "=1+1", "<b>x", "..", "con", "con_", strings.Repeat("é", 300)} {
		name := FileName(student)
		assert.Regexp(t, `^[\pL\d_][\pL\d_-]{0,61}(\.[0-9a-f]{8})?$`, name)
		assert.False(t, seen[strings.ToLower(name)], name)
		seen[strings.ToLower(name)] = true
	}
}

func ExampleFileName() {
	fmt.Println(FileName("ada"), FileName("../x")[:2])
	// Output: ada x.
}
