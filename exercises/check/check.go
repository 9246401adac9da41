// Package check checks the answers to exercises.
//
// A student needs only [Answer], which each notebook calls below each exercise.
// The rest is for those who write exercises: see docs/exercises.md.
package check

import (
	"context"
	"fmt"
	"os"
	"reflect"

	"github.com/cahier-go/cahier/exercises/internal/trial"
	"github.com/cahier-go/cahier/exercises/internal/wire"
	"github.com/cahier-go/cahier/render/screen"
)

// Todo marks what is left to write: an answer that calls panic(check.Todo)
// reads "not attempted".
var Todo = trial.ErrTodo

// patience turns an exercise's limit on processor time into one on the clock,
// for a student's machine that may be slow or busy.
const patience = 3

// Answer runs an exercise's public checks on an answer, and shows the points,
// what passed and the smallest instance that failed.
//
// An answer that runs for three times its time limit is stopped, and the card
// shows the instance that it was working on.
func Answer[A any](ctx context.Context, exercise *Exercise[A], answer A) {
	showCard(ctx, (*trial.Handle)(exercise), &answer)
}

// Each cell that checks an answer compiles Answer and the methods of Exercise
// again, so they only pass their arguments on. See [trial.Handle].
//
//go:noinline
func showCard(ctx context.Context, exercise *trial.Handle, pointerToAnswer any) {
	if os.Getenv(trial.GradingVariable) != "" {
		return // the grader has checks of its own
	}
	e := trial.HeldBy(exercise)
	limited := ctx
	if limit := patience * e.Declaration().Time; limit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeoutCause(ctx, limit, fmt.Errorf("it has run for %v", limit))
		defer cancel()
	}
	subject := wire.Copy(limited, e.Subject(limited, reflect.ValueOf(pointerToAnswer).Elem()))
	result := trial.Run{Exercise: e, Context: limited, Seed: trial.NotebookSeed, Subject: subject}.All()
	screen.Current().Show("", trial.Card(e.Declaration(), result))
}
