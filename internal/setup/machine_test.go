//go:build unix

package setup

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/kernel/engine"
)

// A machine is an empty home folder and a PATH that holds only mock programs.
type machine struct {
	*testing.T
	home, bin, log string
}

func newMachine(t *testing.T) machine {
	root := t.TempDir()
	m := machine{t, filepath.Join(root, "my $home"), filepath.Join(root, "bin"), filepath.Join(root, "log")}
	require.NoError(t, os.Mkdir(m.bin, 0o755))
	for name, value := range map[string]string{"HOME": m.home, "PATH": m.bin, "BIN": m.bin, "LOG": m.log} {
		t.Setenv(name, value)
	}
	for _, name := range []string{"XDG_DATA_HOME", "XDG_CACHE_HOME", "JUPYTER_DATA_DIR", "JUPYTER_PATH", "CC", goVariable, pathVariable, cacheVariable} {
		t.Setenv(name, "")
	}
	m.program("sudo", `exec "$@"`)
	return m
}

func (m machine) program(name, script string) string {
	path := filepath.Join(m.bin, name)
	require.NoError(m, os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o755))
	return path
}

// python mocks a Python whose pip does what the script says.
func (m machine) python(pip string) {
	m.program("lab-to-be", "echo 4.2.0")
	m.program("python3", `case "$1 $2" in
"--version ") echo Python 3.12.0 ;;
"-m venv") /bin/mkdir -p "$4/bin" && /bin/cp "$0" "$4/bin/python" ;;
"-m pip") echo pip >>"$LOG"; `+pip+` ;;
*) exit 1 ;;
esac`)
}

func (m machine) apt() {
	m.program("notebook-to-be", "echo 6.4.12")
	m.program("apt-get", `echo "apt-get $*" >>"$LOG"; [ $1 = update ] || /bin/cp "$BIN/notebook-to-be" "$BIN/jupyter-notebook"`)
}

const workingPip = `/bin/cp "$BIN/lab-to-be" "${0%/*}/jupyter-lab"`

func (m machine) calls() string {
	data, _ := os.ReadFile(m.log)
	return string(data)
}

func (m machine) obtain(typed string, yes bool) (frontEnd, error) {
	return obtainJupyter(m.Context(), Dialogue{In: strings.NewReader(typed), Out: m.Output(), Yes: yes})
}

func TestAnInstalledJupyterIsUsed(t *testing.T) {
	m := newMachine(t)
	m.python(workingPip)
	m.program("jupyter-lab", "exit 127") // a stale shim
	path := m.program("jupyter", `[ $1 = notebook ] && echo 7.1.0`)
	j, err := m.obtain("", false)
	require.NoError(t, err)
	assert.Equal(t, frontEnd{command: []string{path, "notebook"}, version: "7.1.0"}, j)
	assert.Empty(t, m.calls())
}

func TestJupyterGoesIntoAPrivateEnvironment(t *testing.T) {
	m := newMachine(t)
	m.python(workingPip)
	m.apt()
	for _, typed := range []string{"what?\nY\n", ""} { // the second time there is no question
		j, err := m.obtain(typed, false)
		require.NoError(t, err)
		assert.Equal(t, "JupyterLab 4.2.0", j.String())
		assert.True(t, strings.HasPrefix(j.command[0], m.home))
	}
	assert.Equal(t, "pip\n", m.calls())
}

func TestTheSystemsPackagesAreTheFallBack(t *testing.T) {
	m := newMachine(t)
	m.python("exit 1")
	m.apt()
	j, err := m.obtain("", true)
	require.NoError(t, err)
	assert.Equal(t, "Jupyter Notebook 6.4.12", j.String())
	assert.Equal(t, "pip\napt-get update\napt-get install -y --no-install-recommends jupyter-notebook\n", m.calls())
	environment, _ := privateEnvironment()
	assert.NoDirExists(t, environment)
}

func TestNothingIsInstalledWithoutConsent(t *testing.T) {
	m := newMachine(t)
	m.python(workingPip)
	m.apt()
	_, err := m.obtain("", false)
	assert.ErrorContains(t, err, "--yes")
	_, err = m.obtain("n\nno\n", false)
	assert.ErrorContains(t, err, "apt-get install -y --no-install-recommends jupyter-notebook")
	assert.Empty(t, m.calls())
}

func TestServeKnowsEachServersOptions(t *testing.T) {
	newMachine(t)
	args := func(j frontEnd, given ...string) string {
		j.command = []string{"/jupyter"}
		return strings.Join(j.serve("/work", given...).Args, " ")
	}
	assert.Contains(t, args(frontEnd{version: "6.4.12"}), "--NotebookApp.iopub")
	assert.Contains(t, args(frontEnd{version: "7.0.0"}), "--ServerApp.iopub")
	assert.Contains(t, args(frontEnd{version: "4.0.0", lab: true}), "--ServerApp.iopub")
	assert.NotContains(t, args(frontEnd{}, "--notebook-dir", "/other"), "/work")
}

func TestRegisterAndUninstall(t *testing.T) {
	m := newMachine(t)
	m.program("gcc", "")
	goProgram := filepath.Join(m.home, "go", "bin", "go")
	r, err := register("", goProgram)
	require.NoError(t, err)
	spec, err := readKernelspec(r.dir)
	require.NoError(t, err)
	assert.Equal(t, []string{r.program, "kernel", "{connection_file}"}, spec.Argv)
	assert.True(t, strings.HasPrefix(r.program, m.home))
	assert.Equal(t, goProgram, spec.Env[goVariable])
	assert.Equal(t, []string{filepath.Dir(r.program), filepath.Dir(goProgram), m.bin}, filepath.SplitList(spec.Env[pathVariable]))

	prefix := t.TempDir()
	shared, err := register(prefix, goProgram)
	require.NoError(t, err)
	assert.FileExists(t, filepath.Join(prefix, "share", "jupyter", "kernels", "cahier", "kernel.json"))

	t.Setenv(cacheVariable, m.home)
	removed, err := Uninstall("")
	require.NoError(t, err)
	assert.Equal(t, []string{r.dir}, removed)
	assert.FileExists(t, shared.program)
	removed, err = Uninstall(prefix)
	require.NoError(t, err)
	assert.Equal(t, []string{shared.dir}, removed)
}

func TestASharedKernelIsReadableWhateverTheUmask(t *testing.T) {
	m := newMachine(t)
	prefix := t.TempDir()
	defer syscall.Umask(syscall.Umask(0o077))
	r, err := register(prefix, m.program("go", ""))
	require.NoError(t, err)
	for path := r.program; path != prefix; path = filepath.Dir(path) {
		info, err := os.Stat(path)
		require.NoError(t, err)
		assert.Equal(t, os.FileMode(0o755), info.Mode().Perm(), path)
	}
}

func TestDoctorSaysHowToGetTheCommand(t *testing.T) {
	m := newMachine(t)
	r, err := register("", m.program("go", ""))
	require.NoError(t, err)
	f, lacking := examineCommand()
	require.True(t, lacking)
	_, folder, _ := strings.Cut(f.remedy, "PATH: ")
	assert.Equal(t, filepath.Dir(r.program), folder)
	t.Setenv("PATH", folder)
	_, lacking = examineCommand()
	assert.False(t, lacking)
}

func TestAdoptedToolsComeAfterTheUsers(t *testing.T) {
	m := newMachine(t)
	t.Setenv(pathVariable, "/tools:"+m.bin)
	require.NoError(t, AdoptTools())
	assert.Equal(t, m.bin+":/tools", os.Getenv("PATH"))
}

func TestDoctorExplainsAnOldMachine(t *testing.T) {
	m := newMachine(t)
	m.apt()
	m.program("go", `echo '{"GOVERSION": "go1.19"}'`)
	var report strings.Builder
	err := Doctor(t.Context(), engine.Config{}, &report)
	require.ErrorContains(t, err, "Go")
	assert.ErrorContains(t, err, "Jupyter")
	assert.Contains(t, report.String(), "is go1.19")
	assert.Contains(t, report.String(), "apt-get install -y --no-install-recommends jupyter-notebook")
}

func TestDoctorExplainsABrokenKernel(t *testing.T) {
	m := newMachine(t)
	goProgram := m.program("go", "")
	r, err := register("", goProgram)
	require.NoError(t, err)
	require.Equal(t, sound, examineKernel().verdict)
	for _, step := range []struct {
		damage func() error
		want   string
	}{
		{func() error { return os.Truncate(r.program, 1) }, "another build"},
		{func() error { return os.Remove(goProgram) }, "a Go that is gone"},
		{func() error { return os.Remove(r.program) }, "is gone or cannot be run"},
		{func() error { return os.Truncate(filepath.Join(r.dir, "kernel.json"), 1) }, "cannot be read"},
	} {
		require.NoError(t, step.damage())
		assert.Contains(t, examineKernel().detail, step.want)
		assert.Equal(t, "cahier install", examineKernel().remedy)
	}
}
