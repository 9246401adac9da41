package chapters

import (
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"strconv"
	"strings"
)

// Checks is the Go source of a chapter's checks.
type Checks struct {
	Package string // "ch01"
	// Files holds that package, and the course's other packages that it imports,
	// by paths such as "ch01/attacks.go". They import each other as
	// "course/name". It is empty if the chapter has no checks.
	Files map[string]string
}

// checksName returns the folder of exercises/ whose name ends in number.
func (c *Course) checksName(number int) string {
	entries, _ := fs.ReadDir(c.files, "exercises") // a course need not have any
	for _, entry := range entries {
		name := entry.Name()
		n, err := strconv.Atoi(name[len(strings.TrimRight(name, "0123456789")):])
		if err == nil && n == number && entry.IsDir() && token.IsIdentifier(name) {
			return name
		}
	}
	return fmt.Sprintf("ch%02d", number)
}

// Checks returns a chapter's public checks. In the [Solved] edition, its hidden
// checks are further files of the same package.
func (c *Course) Checks(name string, edition Edition) (Checks, error) {
	number, _ := chapterNumber(name)
	checks := Checks{Package: c.checksName(number), Files: map[string]string{}}
	seen := map[string]bool{checks.Package: true}
	err := c.addPackage(checks.Files, "exercises/"+checks.Package, checks.Package+"/", seen)
	if err == nil && edition == Solved {
		err = c.addPackage(checks.Files, "solutions/"+checks.Package, checks.Package+"/solutions-", seen)
	}
	return checks, err
}

func (c *Course) addPackage(files map[string]string, dir, prefix string, seen map[string]bool) error {
	entries, err := fs.ReadDir(c.files, dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	for _, entry := range entries {
		if !isGoSource(entry.Name()) {
			continue
		}
		file, err := c.read(dir + "/" + entry.Name())
		if err != nil {
			return err
		}
		source := strings.Replace(file.Body, "//go:build hidden\n", "\n", 1)
		parsed, err := parser.ParseFile(token.NewFileSet(), file.Name, source, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range parsed.Imports {
			other, ok := c.ownPackage(strings.Trim(spec.Path.Value, "\"`"))
			if !ok {
				continue
			}
			source = strings.Replace(source, spec.Path.Value, `"course/`+other+`"`, 1)
			if !seen[other] {
				seen[other] = true
				if err := c.addPackage(files, "exercises/"+other, other+"/", seen); err != nil {
					return err
				}
			}
		}
		files[prefix+entry.Name()] = source
	}
	return nil
}

// ownPackage reports whether an import path names a folder of the course's
// exercises/, whatever the course's module is called.
func (c *Course) ownPackage(importPath string) (name string, ok bool) {
	dir, name := path.Split(importPath)
	if name == "check" || dir != "course/" && !strings.HasSuffix(dir, "/exercises/") {
		return "", false
	}
	_, err := fs.Stat(c.files, "exercises/"+name)
	return name, err == nil
}
