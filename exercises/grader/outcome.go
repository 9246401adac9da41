package grader

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/exercises/internal/examine"
	"github.com/cahier-go/cahier/exercises/internal/locate"
	"github.com/cahier-go/cahier/exercises/internal/trial"
	"github.com/cahier-go/cahier/render"
	"github.com/cahier-go/cahier/render/screen"
)

// A status sums up what became of an answer.
type status string

const (
	passed       status = "passed"
	partial      status = "partial"
	failed       status = "failed"
	notAttempted status = "not attempted"
	missing      status = "missing" // neither an answer nor the starter was found
	toMark       status = "to mark"
	marked       status = "marked"
)

// An outcome is one student's result on one exercise. It holds nothing that the
// student may not see.
type outcome struct {
	Status   status   `json:"status"`
	Score    float64  `json:"score"`
	Reason   string   `json:"reason,omitempty"` // one line, where points were lost
	Notes    []string `json:"notes,omitempty"`
	Comment  string   `json:"comment,omitempty"` // the marker's
	Answer   string   `json:"answer,omitempty"`
	Feedback string   `json:"feedback,omitempty"` // as text
	Card     string   `json:"card,omitempty"`     // the same in Markdown
}

// unexamined returns the outcome of an answer that there is no need to run.
func unexamined(a locate.Answer) outcome {
	o := outcome{Status: toMark, Notes: a.Notes, Answer: a.Text}
	switch {
	case !a.Found && a.Exercise.Written:
		o.Status, o.Reason = missing, "the exercise is not in the notebook"
	case !a.Found:
		o.Status, o.Reason = missing, "no cell declares "+a.Exercise.Answer
	case a.Text == "":
		o.Status = notAttempted
	}
	return o
}

func judged(e *chapters.Exercise, v examine.Verdict) outcome {
	o := outcome{Status: failed, Score: v.Result.Score(e.Points), Notes: v.Notes}
	var card render.Block
	switch {
	case v.Refusal != "":
		o.Reason = oneLine(v.Refusal)
		doc := render.Doc{render.Text("Not run: " + v.Refusal + ".")}
		if len(v.Report) > 0 {
			doc = append(doc, render.Code(strings.Join(v.Report[:min(len(v.Report), 40)], "\n")))
		}
		card = doc
	case v.Result.NotAttempted():
		o.Status = notAttempted
		return o
	default:
		if o.Score == e.Points {
			o.Status = passed
		} else if o.Reason = oneLine(reason(v.Result)); o.Score > 0 {
			o.Status = partial
		}
		card = trial.Body(trial.Declaration{Hints: e.Hints}, v.Result)
	}
	forms := render.Bundle(card)
	o.Feedback, o.Card = forms[screen.Text], forms[screen.Markdown]
	return o
}

func reason(r trial.Result) string {
	shown := r.Shown()
	text := "fails a hidden check"
	if f := shown.Failure; f != nil {
		text = fmt.Sprintf("fails “%s”: %s", shown.Name, cmp.Or(f.Mishap, "expected "+f.Expected))
	} else if !slices.ContainsFunc(r.Parts, func(p trial.PartResult) bool { return p.Failure != nil }) {
		text = "used up its time before the last check"
	}
	if r.OnlyPublished() {
		text = "passes only the published cases, and " + text
	}
	return strings.TrimSuffix(text, ".")
}

func oneLine(text string) string {
	const most = 200
	text = strings.Join(strings.Fields(text), " ")
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return text
}
