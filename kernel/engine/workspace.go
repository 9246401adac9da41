package engine

import (
	"errors"
	"fmt"
	"maps"
	"math/bits"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/cahier-go/cahier/internal/atomicfile"
	"github.com/cahier-go/cahier/internal/lazy"
	"github.com/cahier-go/cahier/kernel/worker/wire"
)

// A workspace is the folder, environment and limits that magics set for cells.
type workspace struct {
	dir    string
	env    map[string]string // on top of the kernel's own
	limits wire.Limits
	// Changes that the worker has not been told of. It is not told twice, so
	// that os.Chdir and os.Setenv in a cell last.
	newDir string
	newEnv map[string]string
}

func newWorkspace(dir string) *workspace {
	dir, _ = filepath.Abs(dir)
	return &workspace{dir: dir, env: map[string]string{}, limits: defaultLimits()}
}

// prime makes a command start in the workspace.
func (w *workspace) prime(command *exec.Cmd) *exec.Cmd {
	command.Dir = w.dir
	command.Env = command.Environ()
	for name, value := range w.env {
		command.Env = append(command.Env, name+"="+value)
	}
	return command
}

// apply hands the limits and the latest changes to a run.
func (w *workspace) apply(run *wire.Run) {
	run.Limits, run.Dir, run.Env = w.limits, w.newDir, w.newEnv
	w.newDir, w.newEnv = "", nil
}

func (w *workspace) resolve(path string) string {
	path = strings.Trim(path, `"'`)
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
		return home + path[1:]
	}
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(w.dir, path)
}

func changeDir(in *invocation) error {
	if in.args != "" {
		dir := in.resolve(in.args)
		if info, err := os.Stat(dir); err != nil || !info.IsDir() {
			return fmt.Errorf("%s is not a folder", dir)
		}
		in.dir, in.newDir = dir, dir
	}
	in.println(in.dir)
	return nil
}

var (
	assignment = lazy.Regexp(`^([^\s=\x00]+)(?:\s*=\s*|\s+)([^\x00]*)$`)
	secretName = lazy.Regexp(`(?i)key|token|secret|passw`)
)

func environment(in *invocation) error {
	if match := assignment().FindStringSubmatch(in.args); match != nil {
		in.env[match[1]] = match[2]
		in.newEnv = maps.Clone(in.env)
		in.println(match[1] + "=" + match[2])
		return nil
	}
	all := map[string]string{}
	for _, pair := range os.Environ() {
		name, value, _ := strings.Cut(pair, "=")
		all[name] = value
	}
	maps.Copy(all, in.env)
	if in.args != "" {
		value, ok := all[in.args]
		if !ok {
			return fmt.Errorf("%s is not set", in.args)
		}
		in.println(value)
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if secretName().MatchString(name) { // notebooks get handed in
			all[name] = "<hidden>"
		}
		in.println(name + "=" + all[name])
	}
	return nil
}

func writeFile(in *invocation) error {
	name, appends := strings.CutPrefix(in.args, "-a ")
	if name = strings.TrimSpace(name); name == "" || name == "-a" {
		return in.usageError()
	}
	path, text := in.resolve(name), in.body
	if text != "" && !strings.HasSuffix(text, "\n") {
		text += "\n"
	}
	if strings.EqualFold(filepath.Ext(path), ".ipynb") {
		return errors.New("%%writefile does not write over notebooks")
	}
	verb := "Wrote"
	if info, err := os.Stat(path); err == nil {
		if !info.Mode().IsRegular() {
			return fmt.Errorf("%s is not an ordinary file", path)
		}
		verb = "Replaced"
		if appends {
			old, err := os.ReadFile(path)
			if err != nil {
				return err
			}
			verb, text = "Appended to", string(old)+text
		}
	}
	if err := atomicfile.Write(path, []byte(text), 0o644); err != nil {
		return err
	}
	in.println(verb, name)
	return nil
}

func shell(in *invocation) error {
	output := &relay{out: in.out}
	defer output.flush()
	command := in.prime(shellCommand(in.ctx, in.args))
	command.Stdout, command.Stderr = streamWriter{output, Stdout}, streamWriter{output, Stderr}
	command.Cancel = func() error { killGroup(command); return nil }
	command.WaitDelay = 500 * time.Millisecond // for one that it left in the background
	if err := command.Run(); err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		return fmt.Errorf("the command failed: %w", err)
	}
	return nil
}

func limit(in *invocation) error {
	if in.args != "" {
		what, text, _ := strings.Cut(in.args, " ")
		if what != "memory" && what != "stack" {
			return in.usageError()
		}
		size, err := parseSize(strings.TrimSpace(text))
		switch {
		case err != nil:
			return err
		case what == "memory":
			in.limits.Memory = size
		case size > maxStack:
			return errors.New("a stack can be no more than " + formatSize(maxStack) + ": use a loop with a stack of your own")
		default:
			in.limits.Stack = 1 << bits.Len64(size-1) // stacks come in powers of two
		}
	}
	in.println("memory", formatSize(in.limits.Memory)+", stack", formatSize(in.limits.Stack))
	return nil
}

func stopGoroutines(in *invocation) error {
	if in.worker != nil {
		in.worker.send(wire.Request{StopAll: true})
	}
	return nil
}
