package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/exercises"
	"github.com/cahier-go/cahier/internal/setup"
)

func init() { commands = append(commands, newInstallCommand) }

func newInstallCommand() *cobra.Command {
	var prefix string
	command := &cobra.Command{
		Use:   "install",
		Short: "Register the kernel with Jupyter",
		Long: `Install registers a copy of this program as the Jupyter kernel "cahier", and builds
what cells need, so that the first one is quick.`,
		Example: "  cahier install\n  cahier install --prefix /usr/local",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			config, err := exercises.Config(chapters.Builtin())
			if err != nil {
				return err
			}
			dir, err := setup.Install(cmd.Context(), prefix, config, cmd.ErrOrStderr())
			if err == nil {
				fmt.Fprintln(cmd.OutOrStdout(), "Installed the kernel in", dir)
			}
			return err
		},
	}
	command.Flags().StringVar(&prefix, "prefix", "", "register it under `DIR`/share/jupyter (default: for this user)")
	return command
}
