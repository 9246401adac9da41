package check

import (
	"context"
	"fmt"
	"reflect"
	"sync/atomic"

	"github.com/cahier-go/cahier/exercises/internal/literal"
	"github.com/cahier-go/cahier/exercises/internal/trial"
)

// A T is a test's means of reporting on one instance.
type T trial.T

// Context returns a context that ends when the check is interrupted.
func (t *T) Context() context.Context { return (*trial.T)(t).Context() }

// Expected fails the test and stops it. The text completes the word "Expected".
// The card adds the instance and what the answer last returned, unless the test
// has drawn that very value. Under [Model] it adds the instance alone, so the
// text should also say what was found.
func (t *T) Expected(format string, args ...any) {
	(*trial.T)(t).Fail(fmt.Sprintf(format, args...), "")
}

// Draw puts any value that a cell can show on the card, if the test then fails.
func (t *T) Draw(value any) { (*trial.T)(t).Draw(value) }

// Hint sets the hint, in Markdown, for a failure from here on. The default is
// the exercise's first hint.
func (t *T) Hint(markdown string) { (*trial.T)(t).Hint(markdown) }

// Counter returns a function to call at each operation, such as each call of an
// oracle. It fails the test once there have been more than limit. The card
// calls the operations what: "calls of height".
func (t *T) Counter(what string, limit int) (count func()) {
	var n atomic.Int64
	return func() {
		if n.Add(1) > int64(limit) {
			t.Expected("at most %d %s, but there were more", limit, what)
		}
	}
}

// Equal fails the test unless got and want are deeply equal. A nil slice or map
// equals an empty one, and big numbers are compared by value. The card shows
// want, so do not use it where the value is the whole exercise.
func Equal[V any](t *T, got, want V) {
	if a, b := reflect.ValueOf(&got).Elem(), reflect.ValueOf(&want).Elem(); !literal.Equal(a, b) {
		(*trial.T)(t).Differ(a, b)
	}
}
