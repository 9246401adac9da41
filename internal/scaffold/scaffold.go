// Package scaffold starts an instructor's course.
package scaffold

import (
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/cahier-go/cahier/internal/atomicfile"
)

//go:embed all:_sample
var sample embed.FS

// Write writes a course with one sample chapter to dir, and returns the paths
// of its files. If any of them exists, it writes nothing.
func Write(dir string) (paths []string, err error) {
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	title, err := json.Marshal(filepath.Base(absolute))
	if err != nil {
		return nil, err
	}
	paths = []string{filepath.Join(dir, "course.json")}
	contents := [][]byte{fmt.Appendf(nil, "{\"version\": 1, \"title\": %s}\n", title)}
	err = fs.WalkDir(sample, "_sample", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := sample.ReadFile(path)
		paths, contents = append(paths, filepath.Join(dir, filepath.FromSlash(path[len("_sample/"):]))), append(contents, data)
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		if _, err := os.Lstat(path); err == nil {
			return nil, fmt.Errorf("%s exists already; choose a new folder", path)
		} else if !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	for i, path := range paths {
		if err := atomicfile.Create(path, contents[i], 0o644); err != nil {
			return nil, err
		}
	}
	return paths, nil
}
