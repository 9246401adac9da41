package grader

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/cahier-go/cahier"
	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/exercises/internal/roster"
	"github.com/cahier-go/cahier/internal/atomicfile"
)

// formatVersion is the version of the records, the manifest and grades.json.
const formatVersion = 1

// A record is all that grading found out about one student, before any marking.
type record struct {
	Version  int                      `json:"version"`
	Digest   string                   `json:"digest"` // of all that the result depends on
	Student  string                   `json:"student"`
	ID       string                   `json:"id,omitempty"`
	Notes    []string                 `json:"notes,omitempty"`
	Chapters map[string]chapterRecord `json:"chapters"`
}

type chapterRecord struct {
	File     string             `json:"file"`
	Outcomes map[string]outcome `json:"outcomes"`
}

func (c chapterRecord) attempted() bool {
	for _, o := range c.Outcomes {
		if o.Status != notAttempted && o.Status != missing {
			return true
		}
	}
	return false
}

// A manifest describes a finished run. It is written last.
type manifest struct {
	Version  int      `json:"version"`
	Course   string   `json:"course"` // a digest of it, and of the program's source
	Class    string   `json:"class"`  // a digest of all the students' names
	Seed     uint64   `json:"seed"`
	Chapters []string `json:"chapters"` // those that were asked for
	Shard    Shard    `json:"shard"`
	Students []string `json:"students"` // of this shard
}

func recordPath(out, student string) string {
	return filepath.Join(out, "records", roster.FileName(student)+".json")
}

func manifestPath(out string) string { return filepath.Join(out, "run.json") }

func save(path string, value any) error {
	data, err := json.MarshalIndent(value, "", " ")
	if err != nil {
		return err
	}
	return atomicfile.Write(path, append(data, '\n'), 0o644)
}

func load[T any](path string) (value T, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return value, err
	}
	var head struct{ Version int }
	if err := json.Unmarshal(data, &head); err != nil {
		return value, fmt.Errorf("%s is damaged: %w", path, err)
	}
	if head.Version != formatVersion {
		return value, fmt.Errorf("%s is in format %d, and this program reads format %d", path, head.Version, formatVersion)
	}
	return value, json.Unmarshal(data, &value)
}

// courseDigest changes whenever a grade could: with a chapter, a check, the
// library or the grader. It is the same on all machines.
func courseDigest(course *chapters.Course, all []*chapters.Chapter) (string, error) {
	hash := sha256.New()
	for _, chapter := range all {
		checks, err := course.Checks(chapter.Name, chapters.Solved)
		if err != nil {
			return "", err
		}
		if err := json.NewEncoder(hash).Encode([]any{chapter.Name, chapter.Blocks, checks}); err != nil {
			return "", err
		}
	}
	err := fs.WalkDir(cahier.Source, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := cahier.Source.ReadFile(path)
		hash.Write(data)
		return err
	})
	return fmt.Sprintf("%.16x", hash.Sum(nil)), err
}

func (m manifest) digestOf(student roster.Student, confined bool) string {
	hash := sha256.New()
	fmt.Fprintln(hash, m.Course, m.Seed, m.Chapters, confined, student.Name, student.ID, student.Late)
	for file := range student.Notebooks {
		fmt.Fprintf(hash, "%q %v %d\n", file.Name, file.Err, len(file.Data))
		hash.Write(file.Data)
	}
	return fmt.Sprintf("%.16x", hash.Sum(nil))
}
