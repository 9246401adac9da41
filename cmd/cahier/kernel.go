package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/cahier-go/cahier/exercises"
	"github.com/cahier-go/cahier/internal/setup"
	"github.com/cahier-go/cahier/kernel"
)

func init() { commands = append(commands, newKernelCommand) }

func newKernelCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "kernel FILE",
		Short:   "Run the kernel on a connection file, as Jupyter does",
		Example: "  cahier kernel kernel-1234.json",
		Args:    cobra.MinimumNArgs(1), // some front ends append arguments of their own
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := setup.AdoptTools(); err != nil {
				return err
			}
			notebook := os.Getenv("JPY_SESSION_NAME")
			if _, err := os.Stat(notebook); err != nil {
				notebook = "."
			}
			return kernel.Run(cmd.Context(), args[0], programVersion(), exercises.ConfigFor(notebook))
		},
	}
}
