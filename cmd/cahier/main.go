// Cahier is a Go kernel for Jupyter and a course on constraint and
// mathematical programming. Run "cahier help" for its commands.
package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"
)

// commands holds the constructors that each command's file adds.
var commands []func() *cobra.Command

// A usageError is a wrong call that only the command itself can notice.
type usageError struct{ error }

func usageErrorf(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

func main() { os.Exit(execute(os.Args[1:])) }

// execute returns the exit status: 0 for an answer, 1 for a failure and 2 for
// a wrong call.
func execute(args []string) int {
	root := &cobra.Command{
		Use:           "cahier",
		Short:         "A Go kernel for Jupyter, and a course on constraint and mathematical programming",
		Version:       programVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	started := false // errors before a command starts are about its flags and arguments
	for _, newCommand := range commands {
		command := newCommand()
		run := command.RunE
		command.RunE = func(cmd *cobra.Command, args []string) error {
			started = true
			return run(cmd, args)
		}
		root.AddCommand(command)
	}
	root.SetArgs(args)
	command, err := root.ExecuteC()
	if err == nil {
		return 0
	}
	fmt.Fprintln(os.Stderr, "cahier:", err)
	if !started || errors.As(err, new(usageError)) {
		fmt.Fprintf(os.Stderr, "Run '%s --help' for usage.\n", command.CommandPath())
		return 2
	}
	return 1
}
