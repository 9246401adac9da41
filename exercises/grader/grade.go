package grader

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/exercises/internal/examine"
	"github.com/cahier-go/cahier/exercises/internal/roster"
	"github.com/cahier-go/cahier/exercises/internal/sandbox"
)

// Options say how to grade. Only Course is required.
type Options struct {
	Course    *chapters.Course
	Chapters  []string // by default, those in which some student attempted an exercise
	Seed      uint64
	NoSandbox bool // run students' code with all the rights of the user
	Jobs      int  // students at a time; by default, one for each processor
	Shard     Shard
	Progress  func(Progress) // called by one goroutine at a time
}

// Progress says that one more student is done.
type Progress struct {
	Student     string
	Done, Total int
	Reused      bool // an earlier run's result still holds
}

// A Summary describes the reports that were written.
type Summary struct {
	Dir      string
	Chapters []string
	Students int
	Mean     float64
	MaxScore float64
	ToMark   int // written answers that have no mark yet
	Warnings []string
}

// prepare checks that grading can go ahead, and reads the whole course.
func (o Options) prepare() ([]*chapters.Chapter, error) {
	if !o.Course.HasSolutions() {
		return nil, chapters.ErrNoSolutions
	}
	return readChapters(o.Course, o.Course.Names())
}

var sandboxAvailable = sandbox.Available // tests replace it

func (o Options) examiner(ctx context.Context, all []*chapters.Chapter) (*examiner, error) {
	if !o.NoSandbox {
		if err := sandboxAvailable(); err != nil {
			return nil, fmt.Errorf("students' code cannot be confined: %w; grade on another machine, or pass --no-sandbox to run their code with all your rights", err)
		}
	}
	return newExaminer(ctx, all, chapters.Solved, gradingSeed(o.Seed), !o.NoSandbox)
}

// gradingSeed is never the notebook's seed, whose instances students can list.
func gradingSeed(seed uint64) string { return fmt.Sprint("grading ", seed) }

// Grade grades the class in dir, a folder or a zip file, and writes the reports
// to the folder out. It takes over whatever still holds of an earlier run there.
func Grade(ctx context.Context, dir, out string, o Options) (Summary, error) {
	all, err := o.prepare()
	if err != nil {
		return Summary{}, err
	}
	dirInfo, _ := os.Stat(dir) // Open reports its absence
	if outInfo, _ := os.Stat(out); os.SameFile(dirInfo, outInfo) {
		return Summary{}, errors.New("the reports need a folder apart from the submissions; choose another --out")
	}
	class, err := roster.Open(dir, out)
	if err != nil {
		return Summary{}, err
	}
	defer class.Close()
	if len(class.Students) == 0 {
		return Summary{}, fmt.Errorf("there is no submission in %s", dir)
	}
	out = filepath.Join(out, o.Shard.folder())
	// A slip in the marks is better found now than after the wait.
	if _, err := readMarks(out, all); err != nil {
		return Summary{}, err
	}

	m := manifest{Version: formatVersion, Seed: o.Seed, Chapters: o.Chapters, Shard: o.Shard}
	if m.Course, err = courseDigest(o.Course, all); err != nil {
		return Summary{}, err
	}
	names := sha256.New()
	var students []roster.Student
	for i, student := range class.Students {
		if fmt.Fprintln(names, student.Name); o.Shard.holds(i) {
			students, m.Students = append(students, student), append(m.Students, student.Name)
		}
	}
	m.Class = fmt.Sprintf("%.16x", names.Sum(nil))

	x, err := o.examiner(ctx, all)
	if err != nil {
		return Summary{}, err
	}
	defer x.close()
	if err := os.Remove(manifestPath(out)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return Summary{}, err
	}
	if err := o.gradeAll(ctx, x, m, students, out); err != nil {
		return Summary{}, err
	}
	return report(o.Course, all, m, out)
}

func (o Options) gradeAll(ctx context.Context, x *examiner, m manifest, students []roster.Student, out string) error {
	waiting := make(chan roster.Student, len(students))
	for _, student := range students {
		waiting <- student
	}
	close(waiting)
	var mu sync.Mutex
	done := 0
	group, ctx := errgroup.WithContext(ctx)
	for range cmp.Or(o.Jobs, runtime.GOMAXPROCS(0)) {
		group.Go(func() error {
			worker := &examine.Worker{Scratch: x.scratch}
			defer worker.Close()
			for student := range waiting {
				reused, err := x.update(ctx, worker, m, student, recordPath(out, student.Name))
				if err := cmp.Or(ctx.Err(), err); err != nil {
					return fmt.Errorf("stopped at %s; the same command goes on from there: %w", student.Name, err)
				}
				mu.Lock()
				if done++; o.Progress != nil {
					o.Progress(Progress{student.Name, done, len(students), reused})
				}
				mu.Unlock()
			}
			return nil
		})
	}
	return group.Wait()
}

// update brings a student's record up to date.
func (x *examiner) update(ctx context.Context, w *examine.Worker, m manifest, student roster.Student, path string) (reused bool, err error) {
	digest := m.digestOf(student, x.confined)
	if old, err := load[record](path); err == nil && old.Digest == digest {
		return true, nil
	}
	r, err := x.record(ctx, w, student, m.Chapters)
	// An interrupt reaches the student's process too, and is not their fault.
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return false, err
	}
	r.Digest = digest
	return false, save(path, r)
}
