// Package screen joins the code of a cell to whatever displays its values.
//
// It imports no view, so a cell that shows something stays quick to link: the
// cell hands over a value, and the worker, which has all the views, draws it.
package screen

import (
	"fmt"
	"sync/atomic"
)

// MIME names one form of a display.
type MIME string

// The forms that Cahier produces.
const (
	Text     MIME = "text/plain"
	Markdown MIME = "text/markdown"
	HTML     MIME = "text/html"
	SVG      MIME = "image/svg+xml"
	TeX      MIME = "text/latex"
	PNG      MIME = "image/png" // in base 64
)

// A Bundle holds one display in several forms, of which a front end picks the
// richest that it knows. Text is always there.
type Bundle map[MIME]string

// A Screen displays values.
type Screen interface {
	// Show adds a display. If id is not empty, Update can replace it later.
	Show(id string, value any)
	// Update replaces the display that was shown under id.
	Update(id string, value any)
	// Clear removes the cell's output: at once, or if wait is set, when the
	// next output comes.
	Clear(wait bool)
}

var attached atomic.Pointer[Screen]

// Attach makes s the screen of this process.
func Attach(s Screen) { attached.Store(&s) }

// Current returns the attached screen. Outside a notebook it is one that
// prints to standard output.
func Current() Screen {
	if s := attached.Load(); s != nil {
		return *s
	}
	return terminal{}
}

type terminal struct{}

func (terminal) Show(_ string, value any)   { fmt.Println(value) }
func (terminal) Update(_ string, value any) { fmt.Println(value) }
func (terminal) Clear(bool)                 {}
