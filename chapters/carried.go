package chapters

import (
	"fmt"
	"io/fs"
	"maps"
	"strings"
	"testing/fstest"

	"github.com/cahier-go/cahier/chapters/ipynb"
)

// A student has only an instructor's notebook, not the course. So a notebook
// whose exercises are not the built-in ones carries a small course in its
// metadata: the chapter cut down to its exercises, and the public checks.

// Carried returns the course that a notebook carries, or nil if it has none.
// Whoever holds the notebook can change it, so it is never used for grading.
func Carried(notebook *ipynb.Notebook) (*Course, error) {
	var m notebookMetadata
	if !notebook.Metadata.Get(metadataKey, &m) || len(m.Course) == 0 {
		return nil, nil
	}
	if m.Version != formatVersion {
		return nil, fmt.Errorf("the notebook's checks are in format %d, and this program reads format %d; upgrade Cahier", m.Version, formatVersion)
	}
	files := fstest.MapFS{}
	for path, text := range m.Course {
		if fs.ValidPath(path) {
			files[path] = &fstest.MapFile{Data: []byte(text)}
		}
	}
	return &Course{Title: m.Chapter, Abridged: true, files: files}, nil
}

// pack sets what the chapter's notebook carries.
func (c *Chapter) pack() (err error) {
	if c.Course.Dir == "" || len(c.Exercises) == 0 {
		return nil
	}
	if c.luggage, err = c.exercisesAlone(); err != nil {
		return err
	}
	if builtin, err := Builtin().parse(c.Name); err == nil {
		if files, err := builtin.exercisesAlone(); err == nil && maps.Equal(files, c.luggage) {
			c.luggage = nil
		}
	}
	return nil
}

func (c *Chapter) exercisesAlone() (map[string]string, error) {
	checks, err := c.Course.Checks(c.Name, Student)
	if err != nil {
		return nil, err
	}
	var text strings.Builder
	fmt.Fprintf(&text, "# %s\n", c.Title)
	for _, e := range c.Exercises {
		fmt.Fprintf(&text, "\n### Exercise: %s\n<!-- id=%s points=%g time=%v memory=%g output=%g",
			e.Title, e.ID, e.Points, e.Limits.Time, float64(e.Limits.Memory)/(1<<20), float64(e.Limits.Output)/(1<<10))
		if e.Written {
			text.WriteString(" -->\n")
			continue
		}
		fmt.Fprintf(&text, " answer=%s forbid=\"%s\" -->\n\n%s\n", e.Answer, strings.Join(e.Forbid, " "), fence("go starter", e.Starter))
		for _, hint := range e.Hints {
			fmt.Fprintf(&text, "\n%s\n", quote("**Hint.**"+afterOpening(hint)))
		}
	}
	files := map[string]string{"chapters/" + c.Name + ".md": text.String()}
	for path, source := range checks.Files {
		files["exercises/"+path] = source
	}
	return files, nil
}
