// Package roster turns a folder of submissions into students and their notebooks.
//
// Archives are read in memory and never unpacked, so no name in a submission
// is ever used as a path.
package roster

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A Student is one row of the grades.
type Student struct {
	Name  string // unique in the roster
	ID    string // in Moodle or Canvas, if the file names give one
	Late  bool   // as Canvas marks it
	files []file
}

// Misspelt reports whether the name has letters from an unknown code page.
func (s Student) Misspelt() bool {
	return strings.ContainsFunc(s.Name, func(r rune) bool { return r > unicode.MaxASCII }) &&
		!slices.ContainsFunc(s.files, func(f file) bool { return !f.doubtful }) && len(s.files) > 0
}

// A Roster is a class.
type Roster struct {
	Students []Student // by name
	close    func() error
}

// Close closes the class's archive, if it is one.
func (r *Roster) Close() error { return r.close() }

// Open lists a class: a folder or a zip file, in which each file or folder is
// one student. The folder skip, which may be inside it, is not a student.
func Open(dir, skip string) (*Roster, error) {
	entries, closeClass, err := listClass(dir, skip)
	if err != nil {
		return nil, err
	}
	return &Roster{Students: studentsOf(entries), close: closeClass}, nil
}

// studentsOf reads the names of a class's entries, as Moodle, Canvas or a person gave them.
func studentsOf(entries map[string][]file) []Student {
	moodle := regexp.MustCompile(`^(.+)_(\d+)_assignsubmission_(?:file|onlinetext)(?:_.*)?$`)
	canvas := regexp.MustCompile(`^([^_]+?(?:_[^_\d]+?)*?)(_LATE|_late)?_(\d+)_\d{3,}_.+$`)
	byKey := map[string]*Student{}
	for _, entry := range slices.Sorted(maps.Keys(entries)) {
		s, key := Student{Name: entry}, entry
		if m := moodle.FindStringSubmatch(entry); m != nil {
			s, key = Student{Name: m[1], ID: m[2]}, m[1]+"/"+m[2]
		} else if m := canvas.FindStringSubmatch(entry); m != nil {
			s, key = Student{Name: m[1], ID: m[3], Late: m[2] != ""}, m[1]+"/"+m[3]
		} else if files := entries[entry]; len(files) == 1 && files[0].name == entry {
			s.Name = cmp.Or(stem(entry), entry)
		}
		if byKey[key] == nil {
			s.Name = printable(s.Name)
			byKey[key] = &s
		}
		byKey[key].Late = byKey[key].Late || s.Late
		byKey[key].files = append(byKey[key].files, entries[entry]...)
	}
	return distinct(byKey)
}

// One returns a student whose submission is a file or a folder.
func One(filePath string) (Student, error) {
	files, err := listEntry(filePath)
	return Student{Name: "submission", files: files}, err
}

func stem(name string) string {
	for _, ext := range []string{".txt", ".json", ".gz", ".ipynb", ".zip", ".pdf", ".html"} {
		if strings.EqualFold(path.Ext(name), ext) {
			name = name[:len(name)-len(ext)]
		}
	}
	return name
}

func printable(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, norm.NFC.String(name))
	return cmp.Or(strings.TrimSpace(name), "(no name)")
}

// distinct tells namesakes apart by their ids or their files.
func distinct(byKey map[string]*Student) []Student {
	count := map[string]int{}
	for _, s := range byKey {
		count[s.Name]++
	}
	var students []Student
	for _, key := range slices.Sorted(maps.Keys(byKey)) {
		s := *byKey[key]
		if count[s.Name] > 1 {
			name := fmt.Sprintf("%s (%s)", s.Name, cmp.Or(s.ID, printable(key)))
			for count[name] > 0 {
				name += "+"
			}
			s.Name, count[name] = name, 1
		}
		students = append(students, s)
	}
	slices.SortFunc(students, func(a, b Student) int { return strings.Compare(a.Name, b.Name) })
	return students
}

// FileName returns a name for a student's files that is safe on any system, and
// that no other name gives, even where case is ignored.
func FileName(student string) string {
	var safe strings.Builder
	for _, r := range student {
		switch {
		case safe.Len() >= 60:
		case unicode.IsLetter(r) || unicode.IsDigit(r) || safe.Len() > 0 && (r == '-' || r == '_'):
			safe.WriteRune(unicode.ToLower(r))
		case safe.Len() > 0:
			safe.WriteByte('-')
		}
	}
	name := safe.String()
	devices := []string{"con", "prn", "aux", "nul", "com", "lpt"} // on Windows
	if name == "" || slices.Contains(devices, strings.TrimRight(name, "0123456789")) {
		name += "_"
	}
	if name == student {
		return name
	}
	sum := sha256.Sum256([]byte(student))
	return fmt.Sprintf("%s.%x", name, sum[:4])
}
