package grader

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/exercises"
	"github.com/cahier-go/cahier/exercises/internal/examine"
	"github.com/cahier-go/cahier/exercises/internal/sandbox"
	"github.com/cahier-go/cahier/exercises/internal/trial"
	"github.com/cahier-go/cahier/kernel/engine"
	"github.com/cahier-go/cahier/render/screen"
)

// DefaultSeed is the seed of `cahier grade` when it is given none.
const DefaultSeed = 1

const minWrongAnswers = 2

// A claim is what must become of one attempt.
type claim struct {
	what string // "the model answer"
	test func(outcome) (complaint string)
}

// Prove shows that a chapter's exercises tell right answers from wrong ones,
// with the grader itself, and returns all the faults that it finds.
//
// Each model answer and each other right answer must get full marks, and each
// starter must read "not attempted". At least two wrong answers must lose marks,
// and get the feedback that the solutions say. The marks must hold for the
// instances of a notebook and for those of grading.
func Prove(ctx context.Context, course *chapters.Course, name string) error {
	chapter, err := course.Chapter(name, chapters.Student)
	if err != nil {
		return err
	}
	answers, err := chapter.Answers()
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "cahier-prove-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	p := proof{Job: examine.Job{Confined: sandbox.Available() == nil}}
	if p.Judge, err = examine.BuildJudge(ctx, chapter, chapters.Solved, scratch); err != nil {
		return err
	}
	for _, b := range chapter.Blocks {
		if b.Kind == chapters.Cell {
			p.Cells = append(p.Cells, engine.Source{Code: b.Text, Label: fmt.Sprintf("%s:%d", chapter.File, b.Line)})
			if b.Fails {
				p.MayFail = append(p.MayFail, p.Cells[len(p.Cells)-1].Label)
			}
		} else if b.Kind == chapters.Answer && !b.Exercise.Written {
			p.add(b.Exercise, answers[b.Exercise.ID])
		}
	}
	verdicts, err := examine.Run(ctx, p.Job)
	if err != nil {
		return err
	}
	for i, attempt := range p.Attempts {
		o := judged(attempt.Exercise, verdicts[i])
		if complaint := p.claims[i].test(o); complaint != "" {
			p.fault(attempt.Exercise, "%s %s\n\t%s", p.claims[i].what, complaint, strings.ReplaceAll(o.text(), "\n", "\n\t"))
		}
	}
	return errors.Join(p.faults...)
}

// A proof puts all of a chapter's answers into one program, each in the place
// of its starter, so that there is one link to pay for.
type proof struct {
	examine.Job
	claims []claim
	faults []error
}

func (p *proof) fault(e *chapters.Exercise, format string, args ...any) {
	p.faults = append(p.faults, fmt.Errorf("exercise %s (%s): %s", e.Number, e.ID, strings.TrimSpace(fmt.Sprintf(format, args...))))
}

func (p *proof) try(e *chapters.Exercise, what, code string, inNotebook, inGrading func(outcome) string) {
	label := what + " to " + e.ID
	p.Cells = append(p.Cells, engine.Source{Code: code, Label: label})
	attempt := examine.Attempt{Exercise: e, Name: e.Answer, Cell: label, After: label, Seed: trial.NotebookSeed}
	p.Attempts, p.claims = append(p.Attempts, attempt), append(p.claims, claim{what, inNotebook})
	if inGrading != nil && slices.ContainsFunc(p.Judge.Plans[e.ID].Parts, func(part trial.PartResult) bool { return part.Random }) {
		attempt.Seed, attempt.NoShrinking = gradingSeed(DefaultSeed), true
		p.Attempts, p.claims = append(p.Attempts, attempt), append(p.claims, claim{what + ", on the instances of grading,", inGrading})
	}
}

func unless(ok bool, complaint string) string {
	if ok {
		return ""
	}
	return complaint
}

func (p *proof) add(e *chapters.Exercise, answers chapters.Answers) {
	if len(answers.Wrong) < minWrongAnswers {
		p.fault(e, "the solutions have %d wrong answers to it; write at least %d", len(answers.Wrong), minWrongAnswers)
	}
	for _, pattern := range e.Forbid {
		if forbidsNothing(pattern) {
			p.fault(e, "it forbids %s, which the library does not have", pattern)
		}
	}
	p.try(e, "the starter", e.Starter, func(o outcome) string {
		return unless(o.Status == notAttempted, `does not read "not attempted"`)
	}, nil)
	for _, wrong := range answers.Wrong {
		loses := func(o outcome) string { return unless(o.Status != passed, "gets full marks") }
		p.try(e, "the wrong answer at "+wrong.Place, wrong.Code, func(o outcome) string {
			squeeze := func(s string) string { return strings.ToLower(strings.Join(strings.Fields(s), " ")) }
			if o.Status == passed {
				return loses(o)
			}
			return unless(strings.Contains(squeeze(o.Feedback), squeeze(wrong.Feedback)), fmt.Sprintf("is not told %q, but (%s)", wrong.Feedback, o.Status))
		}, loses)
	}
	wins := func(o outcome) string {
		return unless(o.Status == passed, fmt.Sprintf("gets %g of %s (%s)", o.Score, e.Worth(), o.Status))
	}
	for _, right := range answers.Right {
		p.try(e, "the right answer at "+right.Place, right.Code, wins, wins)
	}
	// The model answer comes last, since later cells may build on it.
	p.try(e, "the model answer", answers.Model, wins, wins)
}

// RunThrough runs an edition of a chapter as Run All would, and returns all the
// faults that it finds. Only the cells marked "fails" may fail, and they must.
// Each check must read "not attempted" in the student edition, and give full
// marks in the solved one.
func RunThrough(ctx context.Context, course *chapters.Course, name string, edition chapters.Edition) error {
	chapter, err := course.Chapter(name, edition)
	if err != nil {
		return err
	}
	config, _ := exercises.Config(course) // another chapter's fault is not this one's
	blocks := slices.DeleteFunc(slices.Clone(chapter.Blocks), func(b chapters.Block) bool { return !b.IsCode() })
	cells := make([]engine.Source, len(blocks))
	for i, b := range blocks {
		cells[i] = engine.Source{Code: b.Text, Label: fmt.Sprintf("%s:%d", chapter.File, b.Line)}
	}
	program, err := engine.Compile(ctx, config, cells)
	if err != nil {
		return err
	}
	defer program.Close()
	dir, err := os.MkdirTemp("", "cahier-run-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	process, err := program.Start(engine.Launch{Dir: dir})
	if err != nil {
		return err
	}
	defer process.Close()
	var faults []error
	for i, b := range blocks {
		var shown transcript
		failure := program.Cells[i].Err
		if failure == nil {
			failure = process.Run(ctx, i, &shown)
		}
		if complaint := complaintAbout(b, edition, failure, shown.String()); complaint != "" {
			faults = append(faults, fmt.Errorf("%s: in the %v edition, %s", cells[i].Label, edition, complaint))
		}
		if ctx.Err() != nil || failure != nil && failure.Kind == engine.Crash {
			break
		}
	}
	return errors.Join(append(faults, ctx.Err())...)
}

func complaintAbout(b chapters.Block, edition chapters.Edition, failure *engine.Error, shown string) string {
	switch {
	case failure != nil && !b.Fails:
		return "the cell fails\n\t" + strings.Join(failure.Report, "\n\t")
	case b.Fails:
		return unless(failure != nil, `the cell is marked "fails", but does not`)
	case b.Kind == chapters.Check:
		want := "[not attempted]"
		if edition == chapters.Solved {
			want = fmt.Sprintf("[%g of %s]", b.Exercise.Points, b.Exercise.Worth())
		}
		return unless(strings.Contains(shown, want), "the check does not read "+want+"\n\t"+strings.ReplaceAll(shown, "\n", "\n\t"))
	case b.Name == "Figure":
		return unless(shown != "", "the figure shows nothing")
	}
	return ""
}

// A transcript is the text of a cell's output.
type transcript struct{ strings.Builder }

func (t *transcript) Stream(_ engine.Stream, text string) { t.WriteString(text) }
func (t *transcript) Display(d engine.Display)            { t.WriteString(d.Data[screen.Text] + "\n") }
func (t *transcript) Clear(bool)                          {}
