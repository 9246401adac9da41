package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/internal/batch"
	"github.com/cahier-go/cahier/internal/document"
	"github.com/cahier-go/cahier/internal/store"
	"github.com/cahier-go/cahier/render/handout"
)

func init() { commands = append(commands, newHandoutCommand) }

type handoutCall struct {
	handout.Options
	courseDir, paper string
	timeLimit        time.Duration
	fresh, watch     bool
}

func newHandoutCommand() *cobra.Command {
	var call handoutCall
	command := &cobra.Command{
		Use:   "handout [CHAPTER | FILE...] --out DIR",
		Short: "Typeset chapters or notebooks as web pages, slides and PDF",
		Long: `Handout runs chapters, or notebooks, and typesets them with their results: a page
for each, and an index. With no argument it takes all the chapters of the course.
If a cell fails, nothing is written.`,
		Example: `  cahier handout --out site
  cahier handout 01 --out week1 --pdf --slides --author "A. Teacher" --date today
  cahier handout 01 --out key --exercises --solutions --seed 2 --pdf`,
		RunE: call.run,
	}
	flags := command.Flags()
	flags.StringVar(&call.Out, "out", "", "the `folder` to write to (required)")
	flags.StringVar(&call.courseDir, "course", "", "the course's `folder` (default: the current one if it is a course, else the built-in course)")
	flags.BoolVar(&call.Solutions, "solutions", false, "make the instructor's edition, with the model answers")
	flags.BoolVar(&call.Exercises, "exercises", false, "make problem sheets, of the exercises alone")
	flags.BoolVar(&call.Slides, "slides", false, "also make slides")
	flags.BoolVar(&call.PDF, "pdf", false, "also make PDF, through Chromium or Chrome")
	flags.BoolVar(&call.Book, "book", false, "also make one volume, in HTML and PDF")
	flags.StringVar(&call.paper, "paper", "a4", "the `size` of a page: a4 or letter")
	flags.StringVar(&call.Title, "title", "", "the title of a single handout, or of the index and the book")
	flags.StringVar(&call.Course, "course-title", "", "the course's name on each page (default: the one in course.json)")
	flags.StringVar(&call.Author, "author", "", "the author's name")
	flags.StringVar(&call.Date, "date", "", `the date, in any words; "today" for today's`)
	flags.Uint64Var(&call.Seed, "seed", 0, "vary the generated instances of exercises, and their answers")
	flags.DurationVar(&call.timeLimit, "time-limit", 5*time.Minute, "fail a cell that runs for longer; 0 for no limit")
	flags.BoolVar(&call.fresh, "fresh", false, "run every chapter, even if its results are in the cache")
	flags.BoolVar(&call.watch, "watch", false, "build again whenever a source is saved")
	return command
}

func (call *handoutCall) run(cmd *cobra.Command, args []string) error {
	call.Paper = map[string]handout.Paper{"a4": handout.A4, "letter": handout.Letter}[strings.ToLower(call.paper)]
	switch {
	case call.Out == "":
		return usageErrorf("say where to write, as in --out handouts")
	case call.Paper == "":
		return usageErrorf("--paper is a4 or letter, not %q", call.paper)
	case strings.EqualFold(call.Date, "today"):
		call.Date = time.Now().Format("2 January 2006")
	}
	var mu sync.Mutex
	var last string
	call.Progress = func(line string) {
		mu.Lock()
		defer mu.Unlock()
		if line != last { // chapters that run together wait for the same set-up
			fmt.Fprintln(cmd.ErrOrStderr(), line)
		}
		last = line
	}
	call.Cache = store.Open("handouts")
	call.Cache.Refresh = call.fresh
	call.Run = func(ctx context.Context, d *document.Document) (bool, error) {
		return batch.RunCached(ctx, d, call.Cache, batch.Options{Seed: call.Seed, TimeLimit: call.timeLimit, Progress: call.Progress})
	}
	course, err := chapters.Find(call.courseDir)
	if err != nil {
		return err
	}
	selection, err := document.Select(course, args)
	if err != nil {
		return usageError{err}
	}
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if !call.watch {
		_, err := call.build(ctx, cmd, selection)
		return err
	}
	handout.Watch(ctx, call.Out, func() []string {
		documents, err := call.build(ctx, cmd, selection)
		if ctx.Err() == nil && err != nil {
			call.Progress("cahier: " + err.Error())
		}
		call.Progress("Watching for changes. Press Ctrl-C to stop.")
		paths := selection.Sources()
		for _, d := range documents {
			paths = append(paths, batch.DataFiles(d)...)
		}
		return paths
	})
	return nil
}

func (call *handoutCall) build(ctx context.Context, cmd *cobra.Command, selection document.Selection) ([]*document.Document, error) {
	edition := chapters.Student
	if call.Solutions {
		edition = chapters.Solved
	}
	documents, err := selection.Open(edition)
	if err != nil {
		return nil, err
	}
	paths, err := handout.Build(ctx, documents, call.Options)
	for _, path := range paths {
		fmt.Fprintln(cmd.OutOrStdout(), path)
	}
	return documents, err
}
