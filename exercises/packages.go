package exercises

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/kernel/engine"
)

const declarationsFile = "declared-in-chapter.go"

// Packages returns the source of a chapter's checks, and of the course's other
// packages that they import. The [chapters.Solved] edition has the hidden
// checks too.
func Packages(course *chapters.Course, chapter string, edition chapters.Edition) ([]engine.Package, error) {
	checks, err := course.Checks(chapter, edition)
	if err != nil || len(checks.Files) == 0 {
		return nil, err
	}
	declared, err := course.Exercises(chapter)
	if err != nil {
		return nil, err
	}
	checks.Files[checks.Package+"/"+declarationsFile] = declarations(checks.Package, declared)
	var packages []engine.Package
	for _, file := range slices.Sorted(maps.Keys(checks.Files)) {
		importPath := "course/" + path.Dir(file)
		if len(packages) == 0 || packages[len(packages)-1].Path != importPath {
			packages = append(packages, engine.Package{Path: importPath, Files: map[string][]byte{}})
		}
		packages[len(packages)-1].Files[path.Base(file)] = []byte(checks.Files[file])
	}
	return packages, nil
}

func declarations(packageName string, declared []*chapters.Exercise) string {
	var source strings.Builder
	fmt.Fprintf(&source, "package %s\n\nfunc init() {\n", packageName)
	for _, e := range declared {
		if !e.Written {
			fmt.Fprintf(&source, "\t%s.Declare(%q, %q, %v, %d, %#v, %#v)\n", strings.TrimPrefix(e.Checks, packageName+"."),
				e.Checks, e.Heading(), e.Points, e.Limits.Time, e.Hints, e.Forbid)
		}
	}
	return source.String() + "}\n"
}
