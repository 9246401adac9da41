package grader

import (
	"context"
	"fmt"
	"os"
	"slices"
	"sync"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/chapters/ipynb"
	"github.com/cahier-go/cahier/exercises/internal/examine"
	"github.com/cahier-go/cahier/exercises/internal/locate"
	"github.com/cahier-go/cahier/exercises/internal/roster"
	"github.com/cahier-go/cahier/kernel/engine"
	"github.com/cahier-go/cahier/lib/textin"
)

// An examiner grades submissions against some chapters. It is safe for
// concurrent use.
type examiner struct {
	chapters []*chapters.Chapter // in the student edition
	seed     string
	confined bool
	scratch  string
	judges   map[*chapters.Chapter]func() (*examine.Judge, error) // each is built when first needed
}

// newExaminer returns an examiner, to be closed. With the [chapters.Solved]
// edition it uses the hidden checks too.
func newExaminer(ctx context.Context, all []*chapters.Chapter, checks chapters.Edition, seed string, confined bool) (*examiner, error) {
	scratch, err := os.MkdirTemp("", "cahier-grade-")
	x := &examiner{all, seed, confined, scratch, map[*chapters.Chapter]func() (*examine.Judge, error){}}
	for _, chapter := range all {
		x.judges[chapter] = sync.OnceValues(func() (*examine.Judge, error) { return examine.BuildJudge(ctx, chapter, checks, scratch) })
	}
	return x, err
}

func (x *examiner) close() { os.RemoveAll(x.scratch) }

// readChapters reads the student edition of the named chapters.
func readChapters(course *chapters.Course, names []string) (all []*chapters.Chapter, err error) {
	for _, name := range names {
		chapter, err := course.Chapter(name, chapters.Student)
		if err != nil {
			return nil, err
		}
		all = append(all, chapter)
	}
	return all, nil
}

// A paper is the notebook that a student handed in for one chapter.
type paper struct {
	file string
	work locate.Work
}

func (p paper) attempts() (n int) {
	for _, a := range p.work.Answers {
		if a.Text != "" {
			n++
		}
	}
	return n
}

// readPapers picks a student's notebook for each chapter, and says what else it
// came across.
func readPapers(student roster.Student, all []*chapters.Chapter) (papers map[*chapters.Chapter]paper, notes []string) {
	papers = map[*chapters.Chapter]paper{}
	for file := range student.Notebooks {
		note := func(format string, args ...any) {
			const maxNotes = 20
			if len(notes) < maxNotes {
				notes = append(notes, oneLine(file.Name)+": "+oneLine(fmt.Sprintf(format, args...)))
			}
		}
		notebook, doubt, err := parseNotebook(file)
		if notebook == nil {
			note("cannot be read: %v", err)
			continue
		} else if err != nil {
			note("the file is cut short; its first %d cells were read", len(notebook.Cells))
		}
		if doubt != nil {
			note("it was read, but its letters beyond ASCII may be wrong: %v", doubt)
		}
		chapter := locate.Chapter(all, notebook, file.Name)
		if kernel := notebook.Kernel(); kernel != "" && kernel != "cahier" {
			note("it is saved for the kernel %s, and was read as Go", textin.Quote(kernel))
		}
		if chapter == nil {
			note("it is not a notebook of this course")
			continue
		}
		p := paper{file.Name, locate.Answers(chapter, notebook)}
		if other, twice := papers[chapter]; twice {
			if p.attempts() < other.attempts() || p.attempts() == other.attempts() && !isLaterCopy(p.file, other.file) {
				p = other
			}
			note("there are two notebooks for %s; the one graded is %s", chapter.Name, p.file)
		}
		papers[chapter] = p
	}
	if len(papers) == 0 && len(notes) == 0 {
		notes = []string{"there is no notebook in the submission"}
	}
	return papers, notes
}

// isLaterCopy reports whether a is named as a later copy than b: "x-1.ipynb"
// or "x (2).ipynb" rather than "x.ipynb".
func isLaterCopy(a, b string) bool { return len(a) > len(b) || len(a) == len(b) && a > b }

// parseNotebook reads a file in an unknown code page too, since its code is intact.
func parseNotebook(file roster.File) (notebook *ipynb.Notebook, doubt, err error) {
	if file.Err != nil {
		return nil, nil, file.Err
	}
	text, err := textin.Decode("", file.Data)
	if n := len(file.Data); err != nil && n%2 == 1 { // perhaps UTF-16, cut inside a character
		if even, evenErr := textin.Decode("", file.Data[:n-1]); evenErr == nil {
			text, err = even, nil
		}
	}
	if err != nil {
		return nil, nil, err
	}
	notebook, err = ipynb.Read(text)
	return notebook, text.Doubt, err
}

func cellLabel(position int) string { return fmt.Sprint("cell ", position) }

// grade returns the outcome of each of a chapter's exercises, by id.
func (x *examiner) grade(ctx context.Context, w *examine.Worker, chapter *chapters.Chapter, work locate.Work) (map[string]outcome, error) {
	outcomes := map[string]outcome{}
	job := examine.Job{Confined: x.confined}
	for _, a := range work.Answers {
		if outcomes[a.Exercise.ID] = unexamined(a); a.Text != "" && !a.Exercise.Written {
			job.Attempts = append(job.Attempts, examine.Attempt{Exercise: a.Exercise, Name: a.Name, Cell: cellLabel(a.Cell), After: cellLabel(a.After), Seed: x.seed})
		}
	}
	if len(job.Attempts) == 0 {
		return outcomes, nil
	}
	for _, c := range work.Cells {
		job.Cells = append(job.Cells, engine.Source{Code: c.Code, Label: cellLabel(c.Position)})
		if c.MayFail {
			job.MayFail = append(job.MayFail, cellLabel(c.Position))
		}
	}
	var err error
	if job.Judge, err = x.judges[chapter](); err != nil {
		return nil, err
	}
	verdicts, err := w.Run(ctx, job)
	if err != nil {
		return nil, err
	}
	for i, attempt := range job.Attempts {
		before, o := outcomes[attempt.Exercise.ID], judged(attempt.Exercise, verdicts[i])
		o.Answer, o.Notes = before.Answer, slices.Concat(before.Notes, o.Notes)
		outcomes[attempt.Exercise.ID] = o
	}
	return outcomes, nil
}

// record grades a student on the chosen chapters; no names choose them all.
func (x *examiner) record(ctx context.Context, w *examine.Worker, student roster.Student, chosen []string) (record, error) {
	papers, notes := readPapers(student, x.chapters)
	r := record{Version: formatVersion, Student: student.Name, ID: student.ID, Notes: notes, Chapters: map[string]chapterRecord{}}
	if student.Misspelt() {
		r.Notes = append(r.Notes, "the name may be misspelt: the file's name is in an unknown code page; rename the file")
	}
	if student.Late {
		r.Notes = append(r.Notes, "handed in late")
	}
	for _, chapter := range x.chapters {
		p, ok := papers[chapter]
		if !ok {
			continue
		}
		if len(chosen) > 0 && !slices.Contains(chosen, chapter.Name) {
			if p.attempts() > 0 || len(papers) == 1 {
				r.Notes = append(r.Notes, fmt.Sprintf("%s: it is for %s, which is not being graded", oneLine(p.file), chapter.Name))
			}
			continue
		}
		outcomes, err := x.grade(ctx, w, chapter, p.work)
		if err != nil {
			return r, err
		}
		r.Chapters[chapter.Name] = chapterRecord{File: p.file, Outcomes: outcomes}
	}
	return r, nil
}
