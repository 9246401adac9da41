package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/exercises/grader"
)

func init() { commands = append(commands, newGradeCommand) }

type gradeFlags struct {
	grader.Options
	course, out, shard, program  string
	chapters                     []string
	merge, gradescope, autograde bool
}

func newGradeCommand() *cobra.Command {
	var f gradeFlags
	command := &cobra.Command{
		Use:   "grade DIR --out OUT",
		Short: "Grade a class",
		Long: `Grade takes a folder, or a zip file of one, in which each file or folder is one student.
It writes grades.csv, grades.json, summary.html and a feedback page for each student.
Run it again to go on after a stop, or to count the marks that you enter in marks.csv.
It needs the course's solutions: run it in the course's folder, or name that with --course.`,
		Example: `  cahier grade submissions --out grades --course mycourse --seed 4711
  cahier grade submissions --out grades --shard 2/8
  cahier grade --merge grades --out grades
  cahier grade --gradescope --chapter 01 --out autograder.zip`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := f.complete(args); err != nil {
				return err
			}
			if !f.Course.HasSolutions() {
				return chapters.ErrNoSolutions
			}
			if err := mustExist(args...); err != nil {
				return err
			}
			ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
			defer stop()
			return f.run(ctx, args, cmd.OutOrStdout(), cmd.ErrOrStderr())
		},
	}
	flags := command.Flags()
	flags.StringVar(&f.out, "out", "", "the `folder` for the reports (required)")
	flags.StringVar(&f.course, "course", "", "the course's `folder`, with its solutions (default: the current one)")
	flags.StringSliceVar(&f.chapters, "chapter", nil, "the `chapters` that count (default: those that someone attempted)")
	flags.Uint64Var(&f.Seed, "seed", grader.DefaultSeed, "the seed of the random instances; keep it from the students")
	flags.IntVar(&f.Jobs, "jobs", 0, "students at a time (default: one for each processor)")
	flags.BoolVar(&f.NoSandbox, "no-sandbox", false, "run students' code unconfined, with all your rights")
	flags.StringVar(&f.shard, "shard", "", "grade only part `i/n` of the class, into OUT/shard-i-of-n")
	flags.BoolVar(&f.merge, "merge", false, "join the shards in the folders given")
	flags.BoolVar(&f.gradescope, "gradescope", false, "write a Gradescope autograder to the zip file OUT")
	flags.StringVar(&f.program, "program", "", "the Linux `executable` of cahier to put in the autograder (default: this one)")
	flags.BoolVar(&f.autograde, "autograde", false, "take DIR as one student, and write Gradescope's results to the file OUT")
	return command
}

func (f *gradeFlags) complete(args []string) (err error) {
	modes := 0
	for _, on := range []bool{f.shard != "", f.merge, f.gradescope, f.autograde} {
		if on {
			modes++
		}
	}
	switch {
	case modes > 1:
		return usageErrorf("choose one of --shard, --merge, --gradescope and --autograde")
	case f.out == "":
		return usageErrorf("say where the result goes, with --out")
	case f.gradescope && len(args) > 0:
		return usageErrorf("--gradescope takes no submissions")
	case f.merge && len(args) == 0:
		return usageErrorf("name the folders that hold the shards")
	case !f.gradescope && !f.merge && len(args) != 1:
		return usageError{oneArgument("a folder of submissions")(nil, args)}
	case f.Jobs < 0:
		return usageErrorf("--jobs cannot be negative")
	}
	if f.shard != "" {
		if f.Shard, err = grader.ParseShard(f.shard); err != nil {
			return usageError{err}
		}
	}
	if f.Course, err = chapters.Find(f.course); err != nil || len(f.chapters) == 0 {
		return err
	}
	if f.Chapters, err = f.Course.Select(f.chapters); err != nil {
		return usageError{err}
	}
	return nil
}

func (f *gradeFlags) run(ctx context.Context, args []string, stdout, stderr io.Writer) (err error) {
	var summary grader.Summary
	switch {
	case f.autograde:
		return grader.Autograde(ctx, args[0], f.out, f.Options)
	case f.gradescope:
		self, _ := os.Executable() // Bundle reports a program that it cannot read
		if summary.Warnings, err = grader.Bundle(f.out, cmp.Or(f.program, self), f.Options); err == nil {
			fmt.Fprintf(stdout, "Wrote %s. It holds the solutions: upload it to Gradescope only.\n", f.out)
		}
	case f.merge:
		summary, err = grader.Merge(f.Course, args, f.out)
	default:
		f.Progress = gradeProgress(stderr)
		summary, err = grader.Grade(ctx, args[0], f.out, f.Options)
	}
	for _, warning := range summary.Warnings {
		fmt.Fprintln(stderr, "Warning:", warning)
	}
	if summary.Dir != "" {
		fmt.Fprintf(stdout, "Students: %d. Chapters: %s. Mean: %.1f of %g.\n", summary.Students, cmp.Or(strings.Join(summary.Chapters, ", "), "none"), summary.Mean, summary.MaxScore)
		fmt.Fprintf(stdout, "See %s and %s.\n", filepath.Join(summary.Dir, "grades.csv"), filepath.Join(summary.Dir, "summary.html"))
	}
	if summary.ToMark > 0 {
		fmt.Fprintf(stdout, "Written answers to mark: %d. Read marking.html, fill in marks.csv, and run this command again.\n", summary.ToMark)
	}
	return err
}

// gradeProgress keeps one line up to date on a terminal, and else writes a line
// for each student.
func gradeProgress(w io.Writer) func(grader.Progress) {
	file, ok := w.(*os.File)
	onTerminal := ok && term.IsTerminal(int(file.Fd()))
	if onTerminal {
		fmt.Fprintln(w, "Grading. The first run on a machine starts by building the checks, which takes a minute or so.")
	}
	var first time.Time // when the first student was done, who also waited for the checks to be built
	graded := 0
	return func(p grader.Progress) {
		note := "unchanged"
		if !p.Reused {
			note = "graded"
			if graded++; graded == 1 {
				first = time.Now()
			} else if p.Done < p.Total {
				note = fmt.Sprintf("%v to go", (time.Since(first) / time.Duration(graded-1) * time.Duration(p.Total-p.Done)).Round(time.Second))
			}
		}
		line := fmt.Sprintf("%d/%d %.40s (%s)", p.Done, p.Total, p.Student, note)
		switch {
		case !onTerminal:
			fmt.Fprintln(w, line)
		case p.Done == p.Total:
			fmt.Fprint(w, "\r\x1b[K")
		default:
			fmt.Fprint(w, "\r\x1b[K", line)
		}
	}
}
