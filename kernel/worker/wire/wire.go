// Package wire is what the engine and its worker say to each other.
//
// Requests go to the worker's standard input, a JSON value each. Events come
// back inside its standard output, so that they keep their place among what the
// cell prints, on any system and even if the worker then dies.
//
// It is part of the program, and its names carry no promise of compatibility.
package wire

import (
	"time"

	"github.com/cahier-go/cahier/internal/supervise"
	"github.com/cahier-go/cahier/render/screen"
)

// TokenVariable names the environment variable that holds the frames' token.
const TokenVariable = "CAHIER_WORKER_TOKEN"

// ProgressPrefix begins the ID of a display of a solver's progress.
const ProgressPrefix = "progress-"

// A Request has one field set.
type Request struct {
	Run       *Run   `json:",omitempty"`
	Interrupt bool   `json:",omitempty"`
	StopAll   bool   `json:",omitempty"` // end the goroutines of all earlier cells
	Input     *Input `json:",omitempty"`
}

// Input answers an event that wants input.
type Input struct {
	Line string
	End  bool
}

// NoStatements, as a Run's Statements, only loads the unit.
const NoStatements = -1

// Run asks for a unit's statements to be run.
type Run struct {
	Unit       string // its import path
	Plugin     string // the file to load it from, unless it is linked in
	Guards     []Guard
	Statements int // if positive, stop after so many
	Stdin      bool
	Bench      bool
	Dir        string            // if not empty, the new working folder
	Env        map[string]string // variables to set
	Limits     Limits
}

// Limits are in bytes.
type Limits struct{ Memory, Stack uint64 }

// A GuardID names the guard of one function.
type GuardID struct {
	Unit  string
	Index int
}

// A Guard diverts calls of an old function: to a newer one, else to an error.
// Guards that a Run does not list are clear.
type Guard struct {
	ID     GuardID
	To     GuardID `json:",omitzero"`
	Reason string  `json:",omitempty"`
}

// An Event has one field set.
type Event struct {
	Display   *Display `json:",omitempty"`
	Clear     *Clear   `json:",omitempty"`
	WantInput bool     `json:",omitempty"`
	Fault     *Fault   `json:",omitempty"` // between cells
	Done      *Done    `json:",omitempty"` // sent on both output streams
}

// Display carries a rich output.
type Display struct {
	ID             string
	Result, Update bool
	Data           screen.Bundle
}

// Clear removes a cell's output.
type Clear struct{ Wait bool }

// Done ends a Run.
type Done struct {
	LoadError  string // the unit could not be loaded, so nothing ran
	Fault      *Fault
	Statements int // completed
	Stuck      int // goroutines that were told to stop and have not
	Elapsed    time.Duration
	Bench      *Bench
}

// Bench is the measure of statements that were run many times.
type Bench struct {
	Runs               int
	Elapsed            time.Duration
	Allocations, Bytes uint64
}

// A Fault is what stopped a cell.
type Fault struct {
	Cause      supervise.Cause
	Message    string
	Background bool    // in a goroutine of an earlier cell
	Frames     []Frame // innermost first
	Cut        bool    // there were more frames
}

// A Frame is one call on a stack.
type Frame struct {
	Function, File string
	Line           int
}
