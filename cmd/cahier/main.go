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

// newRoot returns the tree of commands.
func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:           "cahier",
		Short:         "A Go kernel for Jupyter, and a course on constraint and mathematical programming",
		Example:       "  cahier lab\n  cahier check 01-csp.ipynb\n  cahier help grade",
		Version:       programVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	for _, newCommand := range commands {
		root.AddCommand(newCommand())
	}
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, command := range root.Commands() {
		switch command.Name() {
		case "help":
			command.Example, command.Args = "  cahier help solve", aCommand
		case "completion":
			command.Example = "  source <(cahier completion bash)\n  cahier completion zsh --help"
			// Cobra checks the arguments only of a command that can run.
			command.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
		}
	}
	return root
}

// execute returns the exit status: 0 for an answer, 1 for a failure and 2 for
// a wrong call.
func execute(args []string) int {
	root := newRoot()
	started := false // errors before a command starts are about its flags and arguments
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }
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
