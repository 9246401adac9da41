package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cahier-go/cahier/internal/setup"
)

func init() { commands = append(commands, newUninstallCommand) }

func newUninstallCommand() *cobra.Command {
	var prefix string
	command := &cobra.Command{
		Use:   "uninstall",
		Short: "Remove the kernel and its cache",
		Long: `Uninstall removes the kernel, its cache, and the Jupyter that "cahier lab" downloaded,
if it did. Notebooks are left alone.`,
		Example: "  cahier uninstall\n  cahier uninstall --prefix /usr/local",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			removed, err := setup.Uninstall(prefix)
			for _, dir := range removed {
				fmt.Fprintln(cmd.OutOrStdout(), "Removed", dir)
			}
			if len(removed) == 0 && err == nil {
				fmt.Fprintln(cmd.OutOrStdout(), "There was nothing to remove.")
			}
			return err
		},
	}
	command.Flags().StringVar(&prefix, "prefix", "", "remove only the kernel under `DIR`/share/jupyter")
	return command
}
