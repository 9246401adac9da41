// Package engine runs Go cells. It knows nothing of Jupyter.
//
// A [Session] takes cells one at a time and keeps their values in a worker
// process. A [Program] is a whole list of cells linked into one executable.
//
// It is part of the program, and its names carry no promise of compatibility.
package engine

import (
	"context"

	"github.com/cahier-go/cahier/render/screen"
)

// Stream names a text stream as Jupyter does.
type Stream string

// The two streams.
const (
	Stdout Stream = "stdout"
	Stderr Stream = "stderr"
)

// DisplayKind says how a display joins a cell's output.
type DisplayKind int

// The kinds of display.
const (
	Shown   DisplayKind = iota // a new display
	Result                     // the value of the cell's last expression
	Updated                    // replaces the display that has the same ID
)

// A Display is one rich output.
type Display struct {
	Kind DisplayKind
	ID   string // empty unless the display can be updated
	Data screen.Bundle
	// IsProgress marks a running solver's report, which a saved notebook can do without.
	IsProgress bool
}

// Output receives what a cell produces, in order and one call at a time. A
// call that blocks holds the cell back. Goroutines that outlive their cell
// write to the Output of the latest request.
type Output interface {
	Stream(name Stream, text string) // text is valid UTF-8
	Display(Display)
	Clear(wait bool)
}

// A Request asks for one cell to be run.
type Request struct {
	Code   string
	Label  string // the cell's name in messages, such as "In[3]"
	Output Output
	// Input asks the user for a line, without its line end. An error ends the
	// input. If Input is nil, standard input is empty.
	Input func(ctx context.Context) (string, error)
}

// ErrorKind says why a cell failed. Front ends show it as the error's name.
type ErrorKind string

// The ways in which a cell fails.
const (
	CompileError ErrorKind = "Compile error"
	Panic        ErrorKind = "Panic"
	Interrupted  ErrorKind = "Interrupted"
	Recursion    ErrorKind = "Runaway recursion"
	OutOfMemory  ErrorKind = "Out of memory"
	Exit         ErrorKind = "Exit"
	StaleCode    ErrorKind = "Stale code" // a value holds a function that a later cell has invalidated
	Crash        ErrorKind = "Crash"      // the worker died, and the variables with it
	MagicError   ErrorKind = "Magic error"
	SetupError   ErrorKind = "Set-up error" // not the cell's fault
)

// An Error is a cell's failure, worded for its author.
type Error struct {
	Kind    ErrorKind
	Message string   // one line
	Line    int      // the line of the failed cell, from 1; 0 if there is none
	Report  []string // the whole story, Message included, as lines of plain text
}

func (e *Error) Error() string { return string(e.Kind) + ": " + e.Message }

// A Completion offers replacements for code[Start:End], in bytes.
type Completion struct {
	Start, End int
	Matches    []Match
}

// A Match is one way to complete a name.
type Match struct {
	Text      string
	Kind      string // "function", "variable", "field", "type", "constant", "module", "keyword" or "magic"
	Signature string
}

// Completeness says whether code is ready to run, in Jupyter's words.
type Completeness string

// The answers of [IsComplete].
const (
	Complete   Completeness = "complete"
	Incomplete Completeness = "incomplete"
	Invalid    Completeness = "invalid"
)
