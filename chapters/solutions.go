package chapters

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"unicode"

	"github.com/yuin/goldmark/ast"

	"github.com/cahier-go/cahier/lib/textin"
)

// ErrNoSolutions is the error for asking a course for solutions that it lacks.
var ErrNoSolutions = errors.New("this needs a course with its solutions; name the course's folder with --course")

// Answers are what the instructor has written for one exercise.
type Answers struct {
	Model string // Go; empty for a written exercise
	Prose string // Markdown: an explanation, or the written model answer
	Right []RightAnswer
	Wrong []WrongAnswer
}

// A RightAnswer deserves full marks, but takes another way than the model answer.
type RightAnswer struct {
	Code  string
	Place string // its file and line
}

// A WrongAnswer is a plausible mistake.
type WrongAnswer struct {
	Code     string
	Feedback string // words that the feedback on it must contain
	Place    string // its file and line
}

// Answers returns the answers to all of the chapter's exercises, by id.
func (c *Chapter) Answers() (map[string]Answers, error) {
	answers := map[string]Answers{}
	if !c.Course.HasSolutions() {
		return nil, ErrNoSolutions
	}
	file, err := c.Course.read("solutions/" + c.Name + ".md")
	if errors.Is(err, fs.ErrNotExist) && len(c.Exercises) == 0 {
		return answers, nil
	} else if err != nil {
		return nil, err
	}
	pieces, references, err := cut(file)
	if err != nil {
		return nil, err
	}
	var e *Exercise
	for _, piece := range pieces {
		if heading, ok := piece.node.(*ast.Heading); ok && heading.Level == 2 {
			id := strings.ToLower(strings.Trim(piece.title, "`"))
			i := slices.IndexFunc(c.Exercises, func(e *Exercise) bool { return e.ID == id })
			if i < 0 {
				return nil, file.Errorf(piece.line, "%s has no exercise %s", c.File, textin.Quote(id)).WithRemedy("head each section with an exercise's id")
			}
			if _, seen := answers[id]; seen {
				return nil, file.Errorf(piece.line, "%s is answered twice", id)
			}
			e, answers[id] = c.Exercises[i], Answers{}
		} else if e != nil {
			a := answers[e.ID]
			if err := c.addAnswer(&a, e, file, piece); err != nil {
				return nil, err
			}
			answers[e.ID] = a
		}
	}
	for _, e := range c.Exercises {
		a := answers[e.ID]
		a.Prose = withDefinitions(strings.TrimSpace(a.Prose), references)
		if e.Written && a.Prose == "" || !e.Written && a.Model == "" {
			return nil, file.Errorf(0, "the exercise %s has no model answer", e.ID).WithRemedy(`write one under "## %s"`, e.ID)
		}
		answers[e.ID] = a
	}
	return answers, nil
}

func (c *Chapter) addAnswer(a *Answers, e *Exercise, file textin.Text, piece piece) error {
	language, rest := cutBefore(piece.info, unicode.IsSpace)
	if !strings.EqualFold(language, "go") {
		prose, err := c.resolveLinks(piece.source, file.Name, piece.line)
		a.Prose += prose
		return err
	}
	set, err := parseSettings(rest, "right", "wrong", "listing")
	switch {
	case err != nil:
		return file.Errorf(piece.line, "%v", err)
	case set.has("listing") || e.Written:
		a.Prose += fence("go", piece.code) + "\n\n"
	case set.has("wrong") && set["wrong"] == "":
		return file.Errorf(piece.line, "the wrong answer does not say what feedback it gets").WithRemedy(`write wrong="some of its words"`)
	case set.has("wrong"):
		a.Wrong = append(a.Wrong, WrongAnswer{piece.code, set["wrong"], fmt.Sprintf("%s:%d", file.Name, piece.line)})
	case set.has("right"):
		a.Right = append(a.Right, RightAnswer{piece.code, fmt.Sprintf("%s:%d", file.Name, piece.line)})
	case a.Model != "":
		return file.Errorf(piece.line, "%s has a model answer already", e.ID).WithRemedy(`join the two, or mark this one right, wrong="..." or listing`)
	default:
		a.Model = piece.code
	}
	return nil
}

// solve puts the model answers in place of the starters.
func (c *Chapter) solve() error {
	answers, err := c.Answers()
	if err != nil {
		return err
	}
	var blocks []Block
	for _, b := range c.Blocks {
		switch {
		case b.Kind == Answer && b.Exercise.Written:
			b.Text = answers[b.Exercise.ID].Prose
		case b.Kind == Answer:
			b.Text = answers[b.Exercise.ID].Model
		case b.Kind == Check && answers[b.Exercise.ID].Prose != "":
			blocks = append(blocks, b)
			b = Block{Kind: Solution, Line: b.Line, Exercise: b.Exercise, Text: answers[b.Exercise.ID].Prose}
		}
		blocks = append(blocks, b)
	}
	c.Blocks = blocks
	return nil
}
