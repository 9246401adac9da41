package main

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/internal/atomicfile"
	"github.com/cahier-go/cahier/internal/batch"
	"github.com/cahier-go/cahier/internal/document"
)

func init() { commands = append(commands, newRunCommand) }

func newRunCommand() *cobra.Command {
	var opts batch.Options
	var out string
	var solved, quiet bool
	command := &cobra.Command{
		Use:   "run FILE",
		Short: "Run a notebook or a chapter without Jupyter",
		Long: `Run runs the cells of a notebook (.ipynb) or a chapter (.md) from top to bottom, in the
file's folder, and prints their output as text. It stops at the first cell that fails.`,
		Example: "  cahier run 01-csp.ipynb\n  cahier run chapters/01-csp.md --solved -o key.ipynb",
		Args:    oneArgument("a notebook or a chapter"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if out != "" && !document.IsNotebook(out) {
				return usageErrorf("the output is a notebook, so its name must end in .ipynb, unlike %s", out)
			}
			edition := chapters.Student
			if solved {
				edition = chapters.Solved
			}
			d, err := document.Open(args[0], edition)
			if err != nil {
				return err
			}
			opts.Progress = func(line string) { fmt.Fprintln(cmd.ErrOrStderr(), line) }
			if !quiet {
				opts.Stdout, opts.Stderr = cmd.OutOrStdout(), cmd.ErrOrStderr()
			}
			ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
			defer stop()
			err = batch.Run(ctx, d, opts)
			if out == "" || err != nil && !errors.As(err, new(*batch.Failure)) {
				return err
			}
			data, marshalErr := d.Notebook().Marshal()
			if marshalErr != nil {
				return marshalErr
			}
			return errors.Join(err, atomicfile.Write(out, data, 0o644))
		},
	}
	flags := command.Flags()
	flags.StringVarP(&out, "output", "o", "", "write the notebook with its outputs to this `file`, even if a cell fails")
	flags.BoolVar(&solved, "solved", false, "run a chapter with its model answers")
	flags.BoolVarP(&opts.KeepGoing, "keep-going", "k", false, "run the cells after one that fails")
	flags.BoolVarP(&quiet, "quiet", "q", false, "print only failures")
	flags.Uint64Var(&opts.Seed, "seed", 0, "vary the generated instances of exercises")
	flags.DurationVar(&opts.TimeLimit, "time-limit", 0, "fail a cell that runs for longer, as in 30s")
	return command
}
