package chapters

import (
	"fmt"
	"strings"
	"time"
)

// Edition says whom a chapter is for.
type Edition int

// The editions.
const (
	Student Edition = iota // with starters, and no trace of a solution
	Solved                 // with the model answers
)

func (e Edition) String() string {
	if e == Solved {
		return "solved"
	}
	return "student"
}

// A Chapter is one file of a course.
type Chapter struct {
	Course    *Course
	Name      string // "01-csp"
	Number    int
	Title     string // Markdown
	File      string // what messages call it
	Blocks    []Block
	Exercises []*Exercise

	labels  map[string]Block
	luggage map[string]string // the files that its notebook carries
}

// Kind is the role of a block.
type Kind int

// The kinds of block. Those of an exercise come in the order ExerciseTitle,
// its statement, Hint, Answer, Check, Solution.
const (
	Prose         Kind = iota // Text is Markdown
	Heading                   // Title and Level are set
	Listing                   // Text is code that is only shown, in Language; Title names an included symbol
	Cell                      // Text is Go; a figure has Name, Number, Label, and its caption in Title
	Statement                 // a theorem or the like; Text is its Markdown, without the opening words
	ExerciseTitle             // Title and Level are set
	Hint                      // Text is Markdown
	Answer                    // Text is the starter or the model answer: Go, or Markdown if the exercise is Written
	Check                     // Text is the Go that checks the answer
	Solution                  // Text is Markdown that explains the model answer, in the Solved edition
)

// A Block is one piece of a chapter. Links in its Markdown lead to "#label"
// or to "NN-name.md#label", and local pictures have become data URLs.
type Block struct {
	Kind     Kind
	Line     int // in the chapter's file; for code, the line of the fence
	Text     string
	Title    string // Markdown
	Name     string // "Theorem", "Proof", "Figure", "Exercise"
	Number   string // "3.2"; empty if the block has none
	Label    string // unique in the chapter; may be empty
	Level    int    // 2 for "##"
	Language string
	Fails    bool      // the cell is meant to fail
	Exercise *Exercise // the exercise that the block is part of, if any

	includes []include // what resolving replaces the block with
}

// IsCode reports whether the block is a cell to be run.
func (b Block) IsCode() bool {
	return b.Kind == Cell || b.Kind == Check || b.Kind == Answer && !b.Exercise.Written
}

// An Exercise is a question for which a student earns points.
type Exercise struct {
	ID      string // unique in the chapter: "count-attacks"
	Number  string // "1.2"
	Title   string // Markdown
	Line    int
	Points  float64
	Written bool     // answered in words, and marked by a person
	Starter string   // Go
	Answer  string   // the name that the starter declares, and the check is given
	Checks  string   // the variable that holds its checks: "ch01.CountAttacks"
	Hints   []string // Markdown without links
	Forbid  []string // patterns such as "csp.AC*"
	Limits  Limits
	Lines   int // room for the answer on paper; 0 if the author leaves it open
}

// Limits bound what an answer may use when it is graded.
type Limits struct {
	Time   time.Duration // of the processor
	Memory int64         // bytes
	Output int64         // bytes
}

// Heading returns the exercise's name in Markdown: "Exercise 1.2: Title".
func (e *Exercise) Heading() string {
	return strings.TrimSuffix("Exercise "+e.Number+": "+e.Title, ": ")
}

// Worth returns the exercise's points in words: "1 point", "2.5 points".
func (e *Exercise) Worth() string {
	if e.Points == 1 {
		return "1 point"
	}
	return fmt.Sprintf("%g points", e.Points)
}

// CheckCall returns the cell that checks the answer.
func (e *Exercise) CheckCall() string {
	return fmt.Sprintf("check.Answer(ctx, %s, %s)", e.Checks, e.Answer)
}

// goName turns "count-attacks" into "CountAttacks".
func goName(id string) string {
	var name strings.Builder
	for word := range strings.SplitSeq(id, "-") {
		name.WriteString(strings.ToUpper(word[:1]) + word[1:])
	}
	return name.String()
}
