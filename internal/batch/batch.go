// Package batch runs the cells of a document from top to bottom, without Jupyter.
package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/cahier-go/cahier/exercises"
	"github.com/cahier-go/cahier/internal/document"
	"github.com/cahier-go/cahier/kernel/engine"
)

// Options say how to run a document. The zero Options stop at the first
// failure and print nothing.
type Options struct {
	Seed           uint64        // varies the instances of exercises
	TimeLimit      time.Duration // for each cell; 0 for none
	KeepGoing      bool          // run the cells after one that fails
	Stdout, Stderr io.Writer     // for the text form of outputs, as they come
	Progress       func(line string)
}

// A Failure is a cell that failed, or that was meant to and did not.
type Failure struct {
	Place string // file and line
	Err   *engine.Error
}

func (f *Failure) Error() string {
	if f.Err == nil {
		return f.Place + `: this cell is marked "fails", but it ran without an error`
	}
	return f.Place + ": " + cmp.Or(strings.Join(f.Err.Report, "\n"), f.Err.Error())
}

// Run runs the cells of d and sets their outputs, as far as it gets. If cells
// fail, the error holds a [*Failure] for each.
func Run(ctx context.Context, d *document.Document, opts Options) error {
	config, unread := configure(d)
	return explain(run(ctx, d, config, opts), unread)
}

// configure finds the checks that a document's cells may call. The error tells
// of those that could not be read, which need not concern this document.
func configure(d *document.Document) (engine.Config, error) {
	if d.Course != nil {
		return exercises.Config(d.Course)
	}
	return exercises.ConfigFor(d.File), nil
}

// explain adds to a compile error the checks that were missing.
func explain(err, unread error) error {
	var failure *Failure
	if unread != nil && errors.As(err, &failure) && failure.Err != nil && failure.Err.Kind == engine.CompileError {
		return fmt.Errorf("%w\nSome checks of the course could not be read: %w", err, unread)
	}
	return err
}

func run(ctx context.Context, d *document.Document, config engine.Config, opts Options) error {
	cells := d.Cells()
	if len(cells) == 0 {
		return nil
	}
	sources := make([]engine.Source, len(cells))
	for i, cell := range cells {
		sources[i] = engine.Source{Code: cell.Text, Label: fmt.Sprintf("In[%d]", i+1)}
	}
	config.Progress = opts.Progress
	program, err := engine.Compile(ctx, config, sources)
	if err != nil {
		return fmt.Errorf("%s: %w", d.File, err)
	}
	defer program.Close()

	dir := d.Dir
	if dir == "" {
		if dir, err = os.MkdirTemp("", "cahier-run-"); err != nil {
			return err
		}
		defer os.RemoveAll(dir)
	}
	process, err := program.Start(engine.Launch{Dir: dir, Env: append(os.Environ(), fmt.Sprint("CAHIER_SEED=", opts.Seed))})
	if err != nil {
		return fmt.Errorf("%s: %w", d.File, err)
	}
	out := &recorder{stdout: cmp.Or(opts.Stdout, io.Discard), stderr: cmp.Or(opts.Stderr, io.Discard)}
	defer out.finish() // after the process has ended, since its goroutines may still print
	defer process.Close()

	var failures []error
	for i, cell := range cells {
		cell.Count = i + 1
		out.begin(cell)
		fault := runCell(ctx, process, i, out, opts.TimeLimit)
		if fault != nil {
			out.fail(fault, cell.Fails)
		}
		switch {
		case ctx.Err() != nil:
			return fmt.Errorf("%s: interrupted: %w", d.Place(cell, 0), ctx.Err())
		case fault == nil && cell.Fails && d.Course != nil: // in a notebook, the tag only allows a failure
			failures = append(failures, &Failure{d.Place(cell, -1), nil})
		case fault != nil && (!cell.Fails || fault.Kind == engine.SetupError):
			failures = append(failures, &Failure{d.Place(cell, fault.Line-1), fault})
		}
		if len(failures) > 0 && !opts.KeepGoing {
			break
		}
	}
	return errors.Join(failures...)
}

func runCell(ctx context.Context, process *engine.Process, cell int, out engine.Output, limit time.Duration) *engine.Error {
	if limit <= 0 {
		return process.Run(ctx, cell, out)
	}
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	fault := process.Run(limited, cell, out)
	if limited.Err() == nil || ctx.Err() != nil {
		return fault
	}
	// A solver that is stopped returns what it has, which is not the cell's result.
	late := engine.Error{Kind: engine.Interrupted, Message: fmt.Sprintf("the cell ran for more than %v; raise --time-limit if it needs longer", limit)}
	if fault != nil {
		late.Line = fault.Line
	}
	late.Report = []string{late.Error()}
	return &late
}
