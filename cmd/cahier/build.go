package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/cahier-go/cahier/chapters"
)

func init() { commands = append(commands, newBuildCommand) }

func newBuildCommand() *cobra.Command {
	var courseDir, out string
	var solved bool
	command := &cobra.Command{
		Use:   "build [CHAPTER...]",
		Short: "Make notebooks from a course's chapters",
		Long: `Build writes a notebook for each chapter, or for those that are named.
A notebook that someone has run or edited is first copied to NN-name.edited-1.ipynb.`,
		Example: "  cahier build\n  cahier build 01 --solved --out key",
		RunE: func(cmd *cobra.Command, args []string) error {
			course, err := chapters.Find(courseDir)
			if err != nil {
				return err
			}
			names, err := course.Select(args)
			if err != nil {
				return usageError{err}
			}
			edition := chapters.Student
			if solved {
				edition = chapters.Solved
			}
			if out == "" && solved {
				return usageErrorf("--solved needs --out, so that answers do not end up among the students' notebooks")
			} else if out == "" {
				out = filepath.Join(course.Dir, "notebooks")
			}
			built, err := course.Build(names, edition, out)
			for _, b := range built {
				if b.Backup != "" {
					fmt.Fprintf(cmd.ErrOrStderr(), "%s had been worked in; that copy is now %s\n", b.Path, b.Backup)
				}
				fmt.Fprintln(cmd.OutOrStdout(), b.Path)
			}
			return err
		},
	}
	command.Flags().StringVar(&courseDir, "course", "", "the course's `folder` (default: the current one if it is a course, else the built-in course)")
	command.Flags().StringVar(&out, "out", "", "the `folder` for the notebooks (default: the course's notebooks/)")
	command.Flags().BoolVar(&solved, "solved", false, "fill in the model answers")
	return command
}
