package main

import (
	"github.com/spf13/cobra"

	"github.com/cahier-go/cahier/exercises"
	"github.com/cahier-go/cahier/internal/setup"
)

func init() { commands = append(commands, newDoctorCommand) }

func newDoctorCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "doctor",
		Short:   "Say what is missing, and how to mend it",
		Long:    "Doctor checks Go, the C compiler, the kernel and Jupyter, and runs a cell. It fails if\nanything stands between you and a working notebook.",
		Example: "  cahier doctor",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return setup.Doctor(cmd.Context(), exercises.ConfigFor("."), cmd.OutOrStdout())
		},
	}
}
