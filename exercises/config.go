package exercises

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/chapters/ipynb"
	"github.com/cahier-go/cahier/kernel/engine"
	"github.com/cahier-go/cahier/lib/textin"
)

// Config returns the engine's configuration for the cells of a course. If some
// chapters cannot be read, it says so, and the configuration serves the others.
func Config(course *chapters.Course) (engine.Config, error) {
	config := engine.Config{Notebooks: func() [][]string { return codeCells(course) }}
	err := add(&config, course)
	return config, err
}

// add adds the checks of a course, but for packages whose name is taken.
func add(config *engine.Config, course *chapters.Course) error {
	var faults []error
	var own, imported []engine.Package
	for _, name := range course.Names() {
		packages, err := Packages(course, name, chapters.Student)
		faults = append(faults, err)
		for _, p := range packages {
			if p.Files[declarationsFile] != nil {
				own = append(own, p)
			} else {
				imported = append(imported, p)
			}
		}
	}
	for _, p := range slices.Concat(own, imported) {
		if !slices.ContainsFunc(config.Packages, func(other engine.Package) bool { return other.Path == p.Path }) {
			config.Packages = append(config.Packages, p)
		}
	}
	return errors.Join(faults...)
}

func codeCells(course *chapters.Course) (notebooks [][]string) {
	for _, name := range course.Names() {
		chapter, err := course.Chapter(name, chapters.Student)
		if err != nil {
			continue // these cells are only for building ahead
		}
		var cells []string
		for _, b := range chapter.Blocks {
			if b.IsCode() {
				cells = append(cells, b.Text)
			}
		}
		notebooks = append(notebooks, cells)
	}
	return notebooks
}

// ConfigFor returns the engine's configuration for a notebook or, where it is
// not known which notebook will run, for a folder of them.
//
// Checks come from the first of these that has a package of their name: the
// course in that folder or the one above, what the notebook carries (or the
// folder's notebooks, if path is a folder), and the built-in course. A source
// that cannot be read is passed over, since most cells need no checks.
func ConfigFor(path string) engine.Config {
	config := engine.Config{Notebooks: func() [][]string { return codeCells(chapters.Builtin()) }}
	dir, notebooks := filepath.Dir(path), []string{path}
	if entries, err := os.ReadDir(path); err == nil {
		dir, notebooks = path, nil
		for _, entry := range entries {
			if filepath.Ext(entry.Name()) == ".ipynb" {
				notebooks = append(notebooks, filepath.Join(dir, entry.Name()))
			}
		}
	}
	var courses []*chapters.Course
	for _, dir := range []string{dir, filepath.Join(dir, "..")} {
		if course, err := chapters.Find(dir); err == nil {
			courses = append(courses, course)
		}
	}
	for _, notebook := range notebooks {
		if course := carriedBy(notebook); course != nil {
			courses = append(courses, course)
		}
	}
	for _, course := range append(courses, chapters.Builtin()) {
		_ = add(&config, course)
	}
	return config
}

func carriedBy(path string) *chapters.Course {
	text, err := textin.ReadFile(path)
	// Most notebooks carry nothing, and a search is far quicker than a parse.
	if err != nil || !strings.Contains(text.Body, `"course"`) {
		return nil
	}
	notebook, err := ipynb.Read(text)
	if err != nil {
		return nil
	}
	course, _ := chapters.Carried(notebook)
	return course
}
