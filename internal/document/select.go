package document

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/cahier-go/cahier/chapters"
)

// A Selection is what a user has named: chapters of a course, and files.
type Selection struct {
	course       *chapters.Course
	all          bool
	names, files []string
}

// Select sorts words into files and chapters of the course. No words select all
// its chapters.
func Select(course *chapters.Course, words []string) (s Selection, err error) {
	s = Selection{course: course, all: len(words) == 0}
	var names []string
	for _, word := range words {
		if info, err := os.Stat(word); IsNotebook(word) || err == nil && !info.IsDir() && strings.Contains(filepath.Base(word), ".") {
			s.files = append(s.files, word)
		} else {
			names = append(names, word)
		}
	}
	if len(names) > 0 {
		s.names, err = course.Select(names)
	}
	return s, err
}

// Open reads the selected documents as they are now.
func (s Selection) Open(edition chapters.Edition) (documents []*Document, err error) {
	if s.course.Dir != "" { // its title may have changed
		if s.course, err = chapters.Find(s.course.Dir); err != nil {
			return nil, err
		}
	}
	if s.all {
		s.names = s.course.Names()
	}
	for _, name := range s.names {
		chapter, err := s.course.Chapter(name, edition)
		if err != nil {
			return nil, err
		}
		documents = append(documents, FromChapter(chapter, edition))
	}
	for _, path := range s.files {
		d, err := Open(path, edition)
		if err != nil {
			return nil, err
		}
		documents = append(documents, d)
	}
	if len(documents) == 0 {
		return nil, errors.New("the course has no chapters")
	}
	return documents, nil
}

// Sources returns the files and folders that the documents are made from.
func (s Selection) Sources() (paths []string) {
	var courses []string
	if s.course.Dir != "" && (s.all || len(s.names) > 0) {
		courses = append(courses, s.course.Dir)
	}
	for _, path := range s.files {
		paths = append(paths, path)
		if dir := filepath.Join(filepath.Dir(path), ".."); !IsNotebook(path) && chapters.IsCourse(dir) {
			courses = append(courses, dir)
		}
	}
	for _, dir := range courses {
		for _, name := range []string{"course.json", "chapters", "exercises", "solutions", "lib"} {
			paths = append(paths, filepath.Join(dir, name))
		}
	}
	return paths
}
