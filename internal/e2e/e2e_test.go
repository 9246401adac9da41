//go:build unix

// Package e2e_test runs the built program with the real Jupyter, its client
// libraries and a browser. scripts/test installs them.
package e2e_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Debian's Jupyter is installed for the system's Python only.
const python = "/usr/bin/python3"

// work is a folder that every user can read, with a space in its name.
var work string

func TestMain(m *testing.M) {
	var err error
	if work, err = os.MkdirTemp("", "cahier e2e "); err == nil {
		err = os.Chmod(work, 0o755)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	status := m.Run()
	if missed := commandsNotRun(); status == 0 && len(missed) > 0 {
		fmt.Printf("FAIL: the manual shows commands that no test runs: %q\n", missed)
		status = 1
	}
	os.RemoveAll(work)
	os.Exit(status)
}

// output runs a command with some more variables, and returns all that it printed.
func output(variables []string, command ...string) (string, error) {
	return outputIn("", variables, command...)
}

func outputIn(dir string, variables []string, command ...string) (string, error) {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), variables...)
	printed, err := cmd.CombinedOutput()
	if err != nil {
		err = fmt.Errorf("%s: %w\n%s", strings.Join(command, " "), err, printed)
	}
	return string(printed), err
}

var built = sync.OnceValues(func() (string, error) {
	_, err := shell{repository, []string{"GOBIN=" + work}}.run("go install ./cmd/cahier")
	return filepath.Join(work, "cahier"), err
})

// installed returns the variables under which Jupyter finds the kernel.
var installed = sync.OnceValues(func() ([]string, error) {
	variables := []string{
		"JUPYTER_PATH=" + filepath.Join(work, "share", "jupyter"),
		"JUPYTER_RUNTIME_DIR=" + filepath.Join(work, "runtime"),
		"CAHIER_CACHE=" + filepath.Join(work, "cache"),
		"PYTHONDONTWRITEBYTECODE=1",
	}
	_, err := built()
	if err == nil {
		err = mock("sudo", `exec "$@"`)
	}
	if err == nil {
		_, err = shell{work, append(variables, pathWithCahier())}.run(
			`sudo env "PATH=$PATH" cahier install --prefix /usr/local`, "/usr/local", `"$PWD"`)
	}
	return variables, err
})

func unittest(t *testing.T, file string) {
	variables, err := installed()
	require.NoError(t, err)
	printed, err := output(variables, python, filepath.Join("testdata", file), "--verbose")
	require.NoError(t, err)
	t.Log(printed)
	assert.Regexp(t, `Ran [1-9]\d* tests? in .*\n\nOK\n`, printed, "nothing is skipped")
}

func TestJupytersOwnKernelTests(t *testing.T) { unittest(t, "conformance.py") }
func TestTheKernelAsAProcess(t *testing.T)    { unittest(t, "process.py") }

func TestDoctorFindsAnInstallationSound(t *testing.T) {
	variables, err := installed()
	require.NoError(t, err)
	report, err := shell{work, append(variables, "PATH="+work+":"+os.Getenv("PATH"))}.run("cahier doctor")
	require.NoError(t, err)
	assert.Equal(t, 5, strings.Count("\n"+report, "\nok "), report)
}
