package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/cahier-go/cahier/cmd/cahier/solve"
)

func init() { commands = append(commands, solveCommand) }

func solveCommand() *cobra.Command {
	var call solve.Call
	command := &cobra.Command{
		Use:   "solve FILE",
		Short: "Solve a file in one of the field's formats",
		Long: `Solve a file, verify the answer against it, and print the answer.

The format goes by the extension, else by the content. FILE may be gzipped, or
"-" for standard input. At the time limit, or on Ctrl-C, the best answer so far
is printed. Each format's first algorithm is its default.

` + solve.Help(),
		Example: `  cahier solve queens.cnf
  cahier solve graph.col.gz --time-limit 10s --json
  cahier solve puzzles.txt --format sudoku --algorithm mac`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			call.Path, call.Flags = args[0], map[string]string{}
			for _, flag := range solve.Flags() {
				if given := cmd.Flags().Lookup(flag.Name); given.Changed {
					call.Flags[flag.Name] = given.Value.String()
				}
			}
			call.Stdin, call.Stdout, call.Stderr = cmd.InOrStdin(), cmd.OutOrStdout(), cmd.ErrOrStderr()
			if columns, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil {
				if call.Columns = columns; columns == 0 {
					call.Columns = 80 // a terminal that does not know its size
				}
			}
			ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
			defer stop()
			context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program
			err := solve.Run(ctx, call)
			if errors.As(err, new(solve.UsageError)) {
				return usageError{err}
			}
			return err
		},
	}
	flags := command.Flags()
	flags.StringVar(&call.Format, "format", "", "read the file as format `F`")
	flags.StringVar(&call.Algorithm, "algorithm", "", "solve with algorithm `A`")
	flags.Var((*solveTimeLimit)(&call.TimeLimit), "time-limit", "stop after this long, such as 10s or 2m")
	flags.Uint64Var(&call.Seed, "seed", 0, "seed the random choices with `N`")
	flags.BoolVar(&call.JSON, "json", false, "print the answer as one JSON object")
	for _, flag := range solve.Flags() {
		if flag.Switch {
			flags.Bool(flag.Name, false, flag.Usage)
		} else {
			flags.String(flag.Name, "", flag.Usage)
		}
	}
	// Registration fails only for a flag that does not exist.
	_ = command.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(solve.FormatNames(), cobra.ShellCompDirectiveNoFileComp))
	_ = command.RegisterFlagCompletionFunc("algorithm", func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		return solve.Algorithms(call.Format, append(args, "")[0]), cobra.ShellCompDirectiveNoFileComp
	})
	return command
}

// A solveTimeLimit is a duration flag that takes a bare number as seconds.
type solveTimeLimit time.Duration

func (l *solveTimeLimit) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d < 0 {
		return errors.New("want a time such as 500ms, 10s or 2m")
	}
	*l = solveTimeLimit(d)
	return nil
}

func (l *solveTimeLimit) String() string {
	if *l == 0 {
		return ""
	}
	return time.Duration(*l).String()
}

func (*solveTimeLimit) Type() string { return "duration" }
