package setup

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A frontEnd is a Jupyter that is installed and works.
type frontEnd struct {
	command []string // its first word is a full path
	lab     bool     // JupyterLab, not Notebook
	version string
}

func (j frontEnd) String() string {
	if j.lab {
		return "JupyterLab " + j.version
	}
	return "Jupyter Notebook " + j.version
}

// findJupyter looks on PATH, in the private environment, and where pip puts a
// user's programs. It prefers JupyterLab to Notebook.
func findJupyter(ctx context.Context) (frontEnd, bool) {
	candidates := []frontEnd{
		{command: []string{"jupyter-lab"}, lab: true},
		{command: []string{"jupyter-notebook"}},
		{command: []string{"jupyter", "lab"}, lab: true},
		{command: []string{"jupyter", "notebook"}},
	}
	if environment, err := privateEnvironment(); err == nil {
		candidates = append(candidates, frontEnd{command: []string{inEnvironment(environment, "jupyter-lab")}, lab: true})
	}
	if python, found := findPython(ctx); found {
		candidates = append(candidates,
			frontEnd{command: []string{python, "-m", "jupyterlab"}, lab: true},
			frontEnd{command: []string{python, "-m", "notebook"}})
	}
	for _, j := range candidates {
		// Being on PATH proves little: shims outlive what they stood for.
		if path, version, ok := probe(ctx, j.command...); ok {
			j.command[0], j.version = path, version
			return j, true
		}
	}
	return frontEnd{}, false
}

func findPython(ctx context.Context) (string, bool) {
	for _, name := range []string{"python3", "python", "py"} {
		if path, version, ok := probe(ctx, name); ok && strings.HasPrefix(version, "Python 3") {
			return path, true
		}
	}
	return "", false
}

// probe runs a command with --version.
func probe(ctx context.Context, command ...string) (path, version string, ok bool) {
	path, err := exec.LookPath(command[0])
	if err != nil {
		return "", "", false
	}
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, path, slices.Concat(command[1:], []string{"--version"})...)
	cmd.Dir = filepath.Dir(path) // "python -m notebook" would run a notebook.py of the current folder
	cmd.WaitDelay = time.Second
	output, err := cmd.Output()
	return path, strings.TrimSpace(string(output)), err == nil
}

// serve returns the command that serves the notebooks in dir, an absolute path.
// The arguments are passed on to Jupyter.
func (j frontEnd) serve(dir string, arguments ...string) *exec.Cmd {
	server := "ServerApp"
	major, _, _ := strings.Cut(j.version, ".")
	if n, err := strconv.Atoi(major); err == nil && (j.lab && n < 3 || !j.lab && n < 7) {
		server = "NotebookApp"
	}
	args := slices.Clone(j.command[1:])
	byDefault := func(flag string) { // Jupyter refuses an option that is given twice
		name, _, _ := strings.Cut(flag, "=")
		if !slices.ContainsFunc(arguments, func(given string) bool { return given == name || strings.HasPrefix(given, name+"=") }) {
			args = append(args, flag)
		}
	}
	byDefault("--notebook-dir=" + dir)
	// Jupyter would drop output that is well within the kernel's own cap.
	byDefault("--" + server + ".iopub_data_rate_limit=100000000")
	if os.Geteuid() == 0 {
		byDefault("--allow-root")
	}
	cmd := exec.Command(j.command[0], append(args, arguments...)...)
	// Jupyter fails if its working folder is deleted, as a clone or a download may be.
	cmd.Dir = dir
	cmd.Env = cmd.Environ()
	if data, err := jupyterData(""); err == nil {
		// The kernel that was just registered goes before any older one.
		path := append([]string{data}, filepath.SplitList(os.Getenv("JUPYTER_PATH"))...)
		cmd.Env = append(cmd.Env, "JUPYTER_PATH="+strings.Join(path, string(filepath.ListSeparator)))
	}
	return cmd
}
