package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/spf13/cobra"
)

// oneArgument accepts a single argument, which what describes.
func oneArgument(what string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) == 0:
			return fmt.Errorf("name %s", what)
		case len(args) > 1:
			return fmt.Errorf("name %s, and only one; put quotes round a name that has spaces", what)
		}
		return nil
	}
}

// aCommand accepts the name of a command, or nothing.
func aCommand(cmd *cobra.Command, args []string) error {
	_, _, err := cmd.Root().Find(args)
	return err
}

// mustExist reports the first path that names nothing.
func mustExist(paths ...string) error {
	for _, path := range paths {
		if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%s: there is no such file or folder; check its name and the current folder", path)
		}
	}
	return nil
}
