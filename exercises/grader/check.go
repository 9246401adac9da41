package grader

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/exercises/internal/examine"
	"github.com/cahier-go/cahier/exercises/internal/roster"
	"github.com/cahier-go/cahier/exercises/internal/sandbox"
	"github.com/cahier-go/cahier/exercises/internal/trial"
	"github.com/cahier-go/cahier/render"
)

// Check scores the notebook at path on the public checks, and returns the
// result as text. The checks are the course's. If that is the built-in one, any
// that the notebook carries come first.
func Check(ctx context.Context, course *chapters.Course, path string) (string, error) {
	student, err := roster.One(path)
	if err != nil {
		return "", err
	}
	for file := range student.Notebooks {
		if notebook, _, _ := parseNotebook(file); notebook != nil && course.Dir == "" {
			if carried, err := chapters.Carried(notebook); err != nil {
				return "", fmt.Errorf("%s: %w", path, err)
			} else if carried != nil {
				course = carried
			}
		}
	}
	all, err := readChapters(course, course.Names())
	if err != nil {
		return "", err
	}
	x, err := newExaminer(ctx, all, chapters.Student, trial.NotebookSeed, sandbox.Available() == nil)
	if err != nil {
		return "", err
	}
	defer x.close()
	r, err := x.one(ctx, student, nil)
	if err != nil {
		return "", err
	}
	if len(r.Chapters) == 0 {
		return "", errors.New(strings.Join(r.Notes, "\n"))
	}
	return r.text(columnsOf(slices.DeleteFunc(all, func(c *chapters.Chapter) bool { return r.Chapters[c.Name].File == "" }))), nil
}

func (x *examiner) one(ctx context.Context, student roster.Student, chosen []string) (record, error) {
	worker := &examine.Worker{Scratch: x.scratch}
	defer worker.Close()
	return x.record(ctx, worker, student, chosen)
}

func (r record) text(columns []column) string {
	var b strings.Builder
	for _, note := range r.Notes {
		fmt.Fprintf(&b, "Note: %s\n", note)
	}
	var score, checked, written float64
	for _, c := range columns {
		o := r.outcome(c)
		verdict := fmt.Sprintf("%s of %s", number(o.Score), c.Worth())
		switch o.Status {
		case toMark:
			verdict = "answered, to be marked"
		case notAttempted, missing:
			verdict = string(o.Status)
		}
		fmt.Fprintf(&b, "%s [%s]\n", render.Markdown(c.Heading()), verdict)
		if details := o.text(); details != "" && (o.Status != passed || len(o.Notes) > 0) {
			fmt.Fprintf(&b, "    %s\n\n", strings.ReplaceAll(strings.ReplaceAll(details, "\n\n", "\n"), "\n", "\n    "))
		}
		if score += o.Score; c.Written {
			written += c.Points
		} else {
			checked += c.Points
		}
	}
	fmt.Fprintf(&b, "\nScore: %s of %s on the public checks", number(score), number(checked))
	if written > 0 {
		fmt.Fprintf(&b, "; written answers are worth %s more", number(written))
	}
	// A panic's message is the student's text, and must not drive a terminal.
	return strings.Map(func(r rune) rune {
		if r < ' ' && r != '\n' && r != '\t' || r >= 0x7f && r < 0xa0 {
			return '\uFFFD'
		}
		return r
	}, b.String()+".\n")
}

// text returns the feedback and the notes.
func (o outcome) text() string {
	lines := []string{o.Feedback}
	if o.Feedback == "" {
		lines[0] = o.Reason
	}
	for _, note := range o.Notes {
		lines = append(lines, "Note: "+note)
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}
