package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"

	"github.com/spf13/cobra"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/exercises/grader"
)

func init() { commands = append(commands, newCheckCommand) }

func newCheckCommand() *cobra.Command {
	var courseDir string
	var prove bool
	command := &cobra.Command{
		Use:   "check {NOTEBOOK | --prove [CHAPTER...]}",
		Short: "Score a notebook on the public checks",
		Long: `Check scores a saved notebook as the grader would, but on the public checks alone.
With --prove, it tests a course's exercises instead: each model answer must get full
marks, each starter none, and the wrong answers the feedback that the solutions expect.`,
		Example: "  cahier check 01-csp.ipynb\n  cahier check --prove 01",
		RunE: func(cmd *cobra.Command, args []string) error {
			if !prove {
				if err := oneArgument("a notebook")(cmd, args); err != nil {
					return usageError{err}
				}
				if err := mustExist(args[0]); err != nil {
					return err
				}
			}
			course, err := chapters.Find(courseDir)
			if err != nil {
				return err
			}
			ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt)
			defer stop()
			if prove {
				return proveChapters(ctx, course, args, cmd.OutOrStdout())
			}
			text, err := grader.Check(ctx, course, args[0])
			fmt.Fprint(cmd.OutOrStdout(), text)
			return err
		},
	}
	command.Flags().StringVar(&courseDir, "course", "", "the course's `folder` (default: the current one if it is a course, else the notebook's own checks)")
	command.Flags().BoolVar(&prove, "prove", false, "test the exercises of the chapters named, or of all")
	return command
}

func proveChapters(ctx context.Context, course *chapters.Course, words []string, w io.Writer) error {
	names, err := course.Select(words)
	if err != nil {
		return usageError{err}
	}
	if !course.HasSolutions() {
		return chapters.ErrNoSolutions
	}
	failed := 0
	for _, name := range names {
		err := grader.Unchecked(course, name)
		if err == nil {
			err = errors.Join(grader.Prove(ctx, course, name), grader.RunThrough(ctx, course, name, chapters.Student))
		}
		if err == nil {
			err = grader.RunThrough(ctx, course, name, chapters.Solved)
		}
		if err != nil {
			failed++
			fmt.Fprintf(w, "%s: FAILED\n%v\n", name, err)
		} else {
			fmt.Fprintf(w, "%s: proved\n", name)
		}
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d chapters failed", failed, len(names))
	}
	return nil
}
