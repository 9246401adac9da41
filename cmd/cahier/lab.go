package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/exercises"
	"github.com/cahier-go/cahier/internal/setup"
)

func init() { commands = append(commands, newLabCommand) }

func newLabCommand() *cobra.Command {
	var (
		lab       setup.Lab
		courseDir string
		noBrowser bool
		port      uint16
	)
	command := &cobra.Command{
		Use:   "lab [DIR] [-- JUPYTER ARGUMENTS]",
		Short: "Set everything up, and open the course in Jupyter",
		Long: `Lab registers the kernel, offers to install Jupyter if there is none, puts the course's
notebooks in DIR (~/cahier-notebooks by default) and opens Jupyter there. It never writes
over a notebook that you have changed: a new version goes beside it.`,
		Example: "  cahier lab\n  cahier lab work --no-browser --port 9000",
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if dash := cmd.ArgsLenAtDash(); dash >= 0 {
				args, lab.Arguments = args[:dash], args[dash:]
			}
			if len(args) > 1 {
				return usageErrorf("lab takes one folder; put quotes round a name that has spaces")
			} else if len(args) == 1 {
				lab.Dir = args[0]
			}
			if noBrowser {
				lab.Arguments = append(lab.Arguments, "--no-browser")
			}
			if cmd.Flags().Changed("port") {
				lab.Arguments = append(lab.Arguments, fmt.Sprint("--port=", port))
			}
			if lab.Course, err = chapters.Find(courseDir); err != nil {
				return err
			}
			if lab.Config, err = exercises.Config(lab.Course); err != nil {
				return err
			}
			lab.In, lab.Out = cmd.InOrStdin(), cmd.ErrOrStderr()
			return lab.Open(cmd.Context())
		},
	}
	flags := command.Flags()
	flags.StringVar(&courseDir, "course", "", "the course's `folder` (default: the current one if it is a course, else the built-in course)")
	flags.BoolVarP(&lab.Yes, "yes", "y", false, "install Jupyter, if there is none, without asking")
	flags.BoolVar(&noBrowser, "no-browser", false, "print Jupyter's address instead of opening it")
	flags.Uint16Var(&port, "port", 0, "the `port` of Jupyter (default: its own choice)")
	return command
}
