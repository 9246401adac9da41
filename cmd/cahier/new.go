package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cahier-go/cahier/internal/scaffold"
)

func init() { commands = append(commands, newNewCommand) }

func newNewCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "new DIR",
		Short:   "Start a course, with one sample chapter and exercise",
		Example: "  cahier new mycourse",
		Args:    oneArgument("a folder for the course"),
		RunE: func(cmd *cobra.Command, args []string) error {
			paths, err := scaffold.Write(args[0])
			if err != nil {
				return err
			}
			for _, path := range paths {
				fmt.Fprintln(cmd.OutOrStdout(), path)
			}
			fmt.Fprintf(cmd.ErrOrStderr(), "\nIn %s, `cahier check --prove` tests the exercises and `cahier build` makes the notebooks.\n", args[0])
			return nil
		},
	}
}
