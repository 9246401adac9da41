package chapters

import (
	"cmp"
	"fmt"
	"go/token"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/cahier-go/cahier/internal/gotext"
	"github.com/cahier-go/cahier/lib/textin"
)

// Unanswered is the text of a written answer's cell in a fresh notebook.
const Unanswered = "*Double-click here and write your answer.*"

// An openExercise is one whose end the parser has not reached.
type openExercise struct {
	*Exercise
	level int // of its heading
}

// declareExercise reads the comment that follows an exercise's heading.
func (p *chapterParser) declareExercise(comment string, found bool) error {
	e := p.open.Exercise
	if !found {
		return p.file.Errorf(e.Line, "the exercise has no settings").WithRemedy("put <!-- id=some-name points=1 --> on the next line")
	}
	set, err := parseSettings(comment, "id", "points", "answer", "forbid", "time", "memory", "output", "lines")
	if err == nil {
		err = e.apply(set)
	}
	if err != nil {
		return p.file.Errorf(e.Line+1, "%v", err)
	}
	p.Exercises = append(p.Exercises, e)
	e.Number = p.number(len(p.Exercises))
	e.Checks = p.checks + "." + goName(e.ID)
	return p.add(Block{Kind: ExerciseTitle, Line: e.Line, Level: p.open.level, Name: "Exercise", Number: e.Number, Title: e.Title, Label: e.ID})
}

func (e *Exercise) apply(set settings) (err error) {
	e.ID, e.Answer = set["id"], set["answer"]
	if !isLabel(e.ID) || e.ID[0] < 'a' || len(e.ID) > 48 {
		return fmt.Errorf("%s is not an id; write id=some-name, in up to 48 lower-case letters, digits and hyphens", textin.Quote(e.ID))
	}
	if e.Answer != "" && !token.IsIdentifier(e.Answer) {
		return fmt.Errorf("answer=%s is not a Go name", e.Answer)
	}
	number := func(name, fallback string, least, most float64) float64 {
		text := cmp.Or(set[name], fallback)
		x, fault := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		if err == nil && (fault != nil || math.IsNaN(x) || x < least || x > most) {
			err = fmt.Errorf("%s must be a number from %g to %g, not %s", name, least, most, textin.Quote(text))
		}
		return x
	}
	e.Points = number("points", "", 0.01, 1000)
	e.Lines = int(number("lines", "0", 0, 200))
	e.Limits.Memory = int64(number("memory", "256", 32, 65536) * (1 << 20))
	e.Limits.Output = int64(number("output", "1024", 1, 65536) * (1 << 10))
	if err != nil {
		return err
	}
	e.Limits.Time, err = time.ParseDuration(cmp.Or(set["time"], "10s"))
	if err != nil || e.Limits.Time < 100*time.Millisecond || e.Limits.Time > time.Hour {
		return fmt.Errorf("time must be from 100ms to 1h, as in time=10s, not %s", textin.Quote(set["time"]))
	}
	e.Forbid = strings.FieldsFunc(set["forbid"], func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
	for _, pattern := range e.Forbid {
		if _, err := path.Match(pattern, ""); err != nil || !strings.Contains(pattern, ".") || strings.Contains(pattern, "/") {
			return fmt.Errorf("cannot forbid %s; write package.Name, package.Type.Method or package.*", textin.Quote(pattern))
		}
	}
	return nil
}

func (p *chapterParser) starter(b Block) error {
	if p.open == nil {
		return p.file.Errorf(b.Line, "this starter is in no exercise").WithRemedy(`put "### Exercise: Title" above it`)
	}
	e := p.open.Exercise
	if e.Starter != "" {
		return p.file.Errorf(b.Line, "the exercise has a starter already").WithRemedy("join the two")
	}
	names := gotext.Declared(b.Text)
	if e.Answer == "" && len(names) > 0 {
		e.Answer = names[len(names)-1]
	}
	if !slices.Contains(names, e.Answer) {
		return p.file.Errorf(b.Line, "the starter does not declare %s", cmp.Or(e.Answer, "anything")).
			WithRemedy("declare the function or variable that is checked")
	}
	e.Starter, b.Kind = b.Text, Answer
	if err := p.add(b); err != nil {
		return err
	}
	return p.add(Block{Kind: Check, Line: b.Line, Language: "go", Text: e.CheckCall()})
}

func (p *chapterParser) endExercise() error {
	if p.open == nil {
		return nil
	}
	e := p.open.Exercise
	if e.ID == "" {
		return p.declareExercise("", false)
	}
	p.open = nil
	if e.Starter == "" {
		if e.Answer != "" || len(e.Forbid) > 0 {
			return p.file.Errorf(e.Line, "the exercise has no starter").WithRemedy("add a ```go starter block")
		}
		e.Written, e.Checks = true, ""
		p.Blocks = append(p.Blocks, Block{Kind: Answer, Line: e.Line, Exercise: e})
	}
	// The hints, written last, are shown before the answer.
	own := p.Blocks[slices.IndexFunc(p.Blocks, func(b Block) bool { return b.Exercise == e }):]
	rest := own[slices.IndexFunc(own, func(b Block) bool { return b.Kind == Answer }):]
	slices.SortStableFunc(rest, func(a, b Block) int {
		if (a.Kind == Hint) == (b.Kind == Hint) {
			return 0
		} else if a.Kind == Hint {
			return -1
		}
		return 1
	})
	return nil
}

// gatherHints copies the hints to their exercises, for cards, where a link has
// nowhere to lead.
func (p *chapterParser) gatherHints() {
	for _, b := range p.Blocks {
		if b.Kind == Hint {
			b.Exercise.Hints = append(b.Exercise.Hints, rewriteLinks(b.Text, func(l link) string {
				if label, local := strings.CutPrefix(l.target, "#"); local {
					return referenceText(l.text, p.labels[label])
				}
				return l.text
			}))
		}
	}
}
