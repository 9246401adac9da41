package setup

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type folder struct {
	*testing.T
	dir string
}

func (f folder) place(content string) handover {
	h, err := placeNotebooks(f.dir, map[string][]byte{"a.ipynb": []byte(content)})
	require.NoError(f, err)
	return h
}

func (f folder) write(name, content string) {
	require.NoError(f, os.WriteFile(filepath.Join(f.dir, name), []byte(content), 0o644))
}

func (f folder) notebooks() map[string]string {
	paths, _ := filepath.Glob(filepath.Join(f.dir, "*.ipynb"))
	contents := map[string]string{}
	for _, path := range paths {
		data, _ := os.ReadFile(path)
		contents[filepath.Base(path)] = string(data)
	}
	return contents
}

func TestUneditedNotebooksFollowTheCourse(t *testing.T) {
	f := folder{t, filepath.Join(t.TempDir(), "not yet made")}
	assert.Equal(t, handover{added: []string{"a.ipynb"}}, f.place("v1"))
	assert.Zero(t, f.place("v1"))
	assert.Equal(t, handover{updated: []string{"a.ipynb"}}, f.place("v2"))
	assert.Equal(t, map[string]string{"a.ipynb": "v2"}, f.notebooks())

	require.NoError(t, os.Remove(filepath.Join(f.dir, "a.ipynb")))
	assert.Equal(t, handover{added: []string{"a.ipynb"}}, f.place("v2"))
}

func TestEditsAreNeverOverwritten(t *testing.T) {
	f := folder{t, t.TempDir()}
	f.place("v1")
	f.write("a.ipynb", "mine")
	assert.Zero(t, f.place("v1"), "there is nothing new to offer")

	assert.Equal(t, []offer{{"a.ipynb", "a.new.ipynb"}}, f.place("v2").offered)
	assert.Equal(t, []offer{{"a.ipynb", "a.new.ipynb"}}, f.place("v3").offered)
	f.write("a.new.ipynb", "mine too")
	assert.Equal(t, []offer{{"a.ipynb", "a.new2.ipynb"}}, f.place("v4").offered)
	assert.Equal(t, map[string]string{"a.ipynb": "mine", "a.new.ipynb": "mine too", "a.new2.ipynb": "v4"}, f.notebooks())

	require.NoError(t, os.Remove(filepath.Join(f.dir, "a.new2.ipynb")))
	assert.Zero(t, f.place("v4"), "an offer that was declined is not made again")
}

func TestWithoutALedgerEverythingCountsAsEdited(t *testing.T) {
	for _, broken := range []string{"", "{", "null", `{"version": 1}`, `{"version": 99, "written": {}, "latest": {}}`} {
		f := folder{t, t.TempDir()}
		f.place("v1")
		f.write(ledgerName, broken)
		f.place("v2")
		assert.Equal(t, map[string]string{"a.ipynb": "v1", "a.new.ipynb": "v2"}, f.notebooks())
	}
}

func TestAFileIsNoFolder(t *testing.T) {
	f := folder{t, t.TempDir()}
	f.write("work.ipynb", "mine")
	_, err := placeNotebooks(filepath.Join(f.dir, "work.ipynb"), map[string][]byte{"a.ipynb": nil})
	assert.ErrorContains(t, err, "cannot put the notebooks in")
	assert.Equal(t, map[string]string{"work.ipynb": "mine"}, f.notebooks())
}
