package chapters

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/cahier-go/cahier/chapters/ipynb"
	"github.com/cahier-go/cahier/internal/atomicfile"
	"github.com/cahier-go/cahier/lib/textin"
)

// A Built is a notebook that [Course.Build] has brought up to date.
type Built struct {
	Path   string
	Backup string // where the earlier file went, if someone had worked in it
}

// Build writes the notebooks of the named chapters to dir. If any chapter has a
// fault, it reports them all and writes nothing.
func (c *Course) Build(names []string, edition Edition, dir string) ([]Built, error) {
	if edition == Solved && !c.HasSolutions() {
		return nil, ErrNoSolutions
	}
	files := make([][]byte, len(names))
	faults := make([]error, len(names))
	for i, name := range names {
		var chapter *Chapter
		if chapter, faults[i] = c.Chapter(name, edition); faults[i] == nil {
			files[i], faults[i] = chapter.Notebook().Marshal()
		}
	}
	if err := errors.Join(faults...); err != nil {
		return nil, err
	}
	var done []Built
	for i, name := range names {
		built, err := replace(filepath.Join(dir, name+".ipynb"), files[i])
		if err != nil {
			return done, err
		}
		done = append(done, built)
	}
	return done, nil
}

func replace(path string, data []byte) (Built, error) {
	built := Built{Path: path}
	old, err := os.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return built, err
	case bytes.Equal(old, data):
		return built, nil
	case !untouched(old):
		err = fs.ErrExist
		for n := 1; errors.Is(err, fs.ErrExist); n++ {
			built.Backup = fmt.Sprintf("%s.edited-%d.ipynb", path[:len(path)-len(".ipynb")], n)
			err = atomicfile.Create(built.Backup, old, 0o644)
		}
		if err != nil {
			return built, err
		}
	}
	return built, atomicfile.Write(path, data, 0o644)
}

// untouched reports whether a file is a notebook that nobody has run or edited
// since it was built.
func untouched(data []byte) bool {
	text, err := textin.Decode("", data)
	if err != nil {
		return false
	}
	notebook, err := ipynb.Read(text)
	var m notebookMetadata
	return err == nil && notebook.Metadata.Get(metadataKey, &m) && m.Digest == digest(notebook.Cells) &&
		!slices.ContainsFunc(notebook.Cells, func(c ipynb.Cell) bool { return len(c.Outputs) > 0 })
}
