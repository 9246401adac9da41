package grader

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/chapters"
)

// Unchecked reports the exercises of a chapter whose checks are yet to be
// written. The compiler would blame every exercise of the chapter for them.
func Unchecked(course *chapters.Course, name string) error {
	declared, err := course.Exercises(name)
	if err != nil {
		return err
	}
	checks, err := course.Checks(name, chapters.Student)
	if err != nil {
		return err
	}
	source := strings.Join(slices.Collect(maps.Values(checks.Files)), "\n")
	for _, e := range declared {
		if _, variable, _ := strings.Cut(e.Checks, "."); !e.Written && !strings.Contains(source, variable) {
			err = errors.Join(err, fmt.Errorf("chapters/%s.md:%d: the exercise %s has no checks; write \"var %s = check.New(...)\" in a Go file in exercises/%s",
				name, e.Line, e.ID, variable, checks.Package))
		}
	}
	return err
}
