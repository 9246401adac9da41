package main

import (
	"errors"

	"github.com/spf13/cobra"

	_ "github.com/cahier-go/cahier/cmd/cahier/internal/early" // answers most calls before main starts
	"github.com/cahier-go/cahier/internal/solve"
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
		Args: oneArgument("a file to solve"),
		RunE: func(_ *cobra.Command, args []string) error {
			call.Path = args[0]
			err := solve.Main(call)
			if errors.As(err, new(solve.UsageError)) {
				return usageError{err}
			}
			return err
		},
	}
	for _, flag := range solve.Flags() {
		added := command.Flags().VarPF(solveFlag{flag, &call}, flag.Name, "", flag.Usage)
		if flag.Switch {
			added.NoOptDefVal = "true"
		}
	}
	// Registration fails only for a flag that does not exist.
	_ = command.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(solve.FormatNames(), cobra.ShellCompDirectiveNoFileComp))
	_ = command.RegisterFlagCompletionFunc("algorithm", func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		return solve.Algorithms(call.Format, append(args, "")[0]), cobra.ShellCompDirectiveNoFileComp
	})
	return command
}

// A solveFlag passes a flag's value on to the call.
type solveFlag struct {
	solve.Flag
	call *solve.Call
}

func (f solveFlag) Set(value string) error { return f.call.Set(f.Flag, value) }

func (solveFlag) String() string { return "" }

func (f solveFlag) Type() string {
	if f.Switch {
		return "bool"
	}
	return "string"
}
