package setup

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// A Dialogue is the user's terminal.
type Dialogue struct {
	In  io.Reader
	Out io.Writer
	Yes bool // every question is answered yes
}

// A packageManager is one way to get Jupyter from the system.
type packageManager struct {
	program string
	steps   [][]string // the arguments of each call
	asRoot  bool
}

func findPackageManager() (packageManager, bool) {
	for _, m := range []packageManager{
		{"apt-get", [][]string{{"update"}, {"install", "-y", "--no-install-recommends", "jupyter-notebook"}}, true},
		{"dnf", [][]string{{"install", "-y", "python3-notebook"}}, true},
		{"pacman", [][]string{{"-S", "--needed", "--noconfirm", "jupyterlab"}}, true},
		{"brew", [][]string{{"install", "jupyterlab"}}, false},
	} {
		if _, err := exec.LookPath(m.program); err == nil {
			return m, true
		}
	}
	return packageManager{}, false
}

func (m packageManager) commands() [][]string {
	start := []string{m.program}
	if m.asRoot && os.Geteuid() != 0 {
		start = []string{"sudo", m.program}
	}
	var commands [][]string
	for _, step := range m.steps {
		commands = append(commands, slices.Concat(start, step))
	}
	return commands
}

func (m packageManager) String() string {
	var lines []string
	for _, command := range m.commands() {
		lines = append(lines, strings.Join(command, " "))
	}
	return strings.Join(lines, " && ")
}

var errNoAnswer = errors.New("nobody answered; --yes installs Jupyter without asking")

// obtainJupyter returns the Jupyter that it finds. If there is none it offers
// to install one: in a private Python environment, else from the system's packages.
func obtainJupyter(ctx context.Context, d Dialogue) (frontEnd, error) {
	if j, found := findJupyter(ctx); found {
		return j, nil
	}
	fmt.Fprintln(d.Out, "Jupyter is not installed.")
	answers := bufio.NewScanner(d.In)
	for _, way := range waysToInstall(ctx, d) {
		agreed, err := d.confirm(answers, way.question)
		if err != nil {
			return frontEnd{}, err
		}
		if !agreed {
			continue
		}
		if err = way.install(); err == nil {
			if j, found := findJupyter(ctx); found {
				return j, nil
			}
			err = errors.New("what was installed does not start")
		}
		if ctx.Err() != nil {
			return frontEnd{}, ctx.Err()
		}
		fmt.Fprintf(d.Out, "That did not work: %v\n", err)
	}
	return frontEnd{}, fmt.Errorf("there is no Jupyter to open the notebooks in. To install it: %s", jupyterRemedy())
}

func jupyterRemedy() string {
	if m, found := findPackageManager(); found {
		return m.String()
	}
	return "get Python from https://www.python.org/downloads/ and run cahier lab again"
}

type wayToInstall struct {
	question string
	install  func() error
}

func waysToInstall(ctx context.Context, d Dialogue) []wayToInstall {
	var ways []wayToInstall
	environment, err := privateEnvironment()
	if python, found := findPython(ctx); found && err == nil {
		ways = append(ways, wayToInstall{"Download JupyterLab into " + environment + "?", func() error {
			err := d.run(ctx, [][]string{
				{python, "-m", "venv", "--clear", environment},
				{inEnvironment(environment, "python"), "-m", "pip", "install", "--disable-pip-version-check", "--retries", "2", "jupyterlab"},
			})
			if err != nil {
				return errors.Join(err, os.RemoveAll(environment))
			}
			return nil
		}})
	}
	if m, found := findPackageManager(); found {
		ways = append(ways, wayToInstall{fmt.Sprintf("Install it from the system's packages (%s)?", m), func() error {
			return d.run(ctx, m.commands())
		}})
	}
	return ways
}

func (d Dialogue) confirm(answers *bufio.Scanner, question string) (bool, error) {
	for {
		fmt.Fprint(d.Out, question, " [Y/n] ")
		if d.Yes {
			fmt.Fprintln(d.Out, "yes")
			return true, nil
		}
		if !answers.Scan() {
			fmt.Fprintln(d.Out)
			return false, errNoAnswer
		}
		switch strings.ToLower(strings.TrimSpace(answers.Text())) {
		case "", "y", "yes":
			return true, nil
		case "n", "no":
			return false, nil
		}
	}
}

func (d Dialogue) run(ctx context.Context, commands [][]string) error {
	for _, command := range commands {
		cmd := exec.CommandContext(ctx, command[0], command[1:]...)
		cmd.Stdout, cmd.Stderr = d.Out, d.Out
		cmd.Env = append(os.Environ(), "DEBIAN_FRONTEND=noninteractive")
		if err := cmd.Run(); err != nil {
			return fmt.Errorf("%s: %w", strings.Join(command, " "), err)
		}
	}
	return nil
}
