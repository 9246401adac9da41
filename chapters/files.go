package chapters

import (
	"errors"
	"io/fs"
	"strings"
)

// Files returns, by path, the files that another machine needs to read the
// course and its solutions.
func (c *Course) Files() (map[string][]byte, error) {
	paths := []string{"course.json"}
	addTree := func(root string) {
		_ = fs.WalkDir(c.files, root, func(path string, entry fs.DirEntry, err error) error { // a root may be absent
			if err == nil && !entry.IsDir() && !strings.Contains(path, "/.") && !strings.HasSuffix(path, "_test.go") {
				paths = append(paths, path)
			}
			return nil
		})
	}
	for _, root := range []string{"chapters", "exercises", "solutions"} {
		addTree(root)
	}
	for _, name := range c.Names() {
		chapter, err := c.parse(name)
		if err != nil {
			return nil, err
		}
		for _, b := range chapter.Blocks {
			for _, in := range b.includes {
				addTree(in.path)
			}
			rewriteLinks(b.Text, func(l link) string {
				if file, local := picturePath(l.target); l.picture && local {
					addTree(file)
				}
				return ""
			})
		}
	}
	files := map[string][]byte{}
	for _, path := range paths {
		data, err := fs.ReadFile(c.files, path)
		if err == nil {
			files[path] = data
		} else if !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	return files, nil
}
