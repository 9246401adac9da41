//go:build unix

package e2e_test

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/atomicfile"
	"github.com/cahier-go/cahier/internal/manual"
)

const repository = "../.."

// shown holds the commands of the manual that this package answers for, and
// ran those that its tests have typed.
var shown, ran []string

func TestTheManualShowsCommands(t *testing.T) {
	for _, page := range manual.Pages(t, repository) {
		shown = append(shown, page.Commands(manual.EndToEnd)...)
	}
	assert.Contains(t, shown, "go run ./cmd/cahier lab")
}

// commandsNotRun finds nothing if only some tests were chosen.
func commandsNotRun() []string {
	if flag.Lookup("test.run").Value.String() != "" || flag.Lookup("test.skip").Value.String() != "" {
		return nil
	}
	return slices.DeleteFunc(shown, func(command string) bool { return slices.Contains(ran, command) })
}

// typed counts a command of the manual as run, and returns it with each old
// string replaced by the new one that follows: a reader's own paths and names.
func typed(command string, oldNew ...string) string {
	ran = append(ran, command)
	return strings.NewReplacer(oldNew...).Replace(command)
}

// A shell is a folder and some variables with which to type commands.
type shell struct {
	dir       string
	variables []string
}

func (s shell) run(command string, oldNew ...string) (string, error) {
	return outputIn(s.dir, s.variables, "bash", "-c", typed(command, oldNew...))
}

func (s shell) must(t *testing.T, command string, oldNew ...string) string {
	t.Helper()
	printed, err := s.run(command, oldNew...)
	require.NoError(t, err)
	return printed
}

func mock(program, script string) error {
	return atomicfile.Write(filepath.Join(work, "mocks", program), []byte("#!/bin/sh\n"+script+"\n"), 0o755)
}

// pathWithCahier puts the built program and the mocks before all else.
func pathWithCahier() string {
	return "PATH=" + work + ":" + filepath.Join(work, "mocks") + ":" + os.Getenv("PATH")
}

// newHome returns a shell in an empty home folder. It shares Go's caches and
// the installed kernel's, so that nothing is built again.
func newHome(t *testing.T) shell {
	variables, err := installed()
	require.NoError(t, err)
	home := filepath.Join(t.TempDir(), "Zoë King")
	// Go's telemetry would go on writing in the folder while it is removed.
	require.NoError(t, atomicfile.Write(filepath.Join(home, ".config/go/telemetry/mode"), []byte("off"), 0o644))
	variables = append(slices.Clone(variables), pathWithCahier(), "HOME="+home, "JUPYTER_DATA_DIR=", "XDG_DATA_HOME=", "XDG_CONFIG_HOME=", "XDG_CACHE_HOME=")
	for _, name := range []string{"GOCACHE", "GOMODCACHE", "GOENV"} {
		value, err := output(nil, "go", "env", name)
		require.NoError(t, err)
		variables = append(variables, name+"="+strings.TrimSpace(value))
	}
	return shell{home, variables}
}

// The real Jupyter is started once, by TestLabFromAnEmptyHome. Here a mock says how it is called.
func TestEachWayToCallLab(t *testing.T) {
	s := newHome(t)
	require.NoError(t, mock("jupyter-lab", `[ "$1" = --version ] && echo 4.2.0 || echo "served: $* in $(pwd -P)"`))
	served := "served: --notebook-dir=" + filepath.Join(s.dir, "cahier-notebooks")

	printed := shell{repository, s.variables}.must(t, "go run ./cmd/cahier lab")
	assert.Contains(t, printed, served)
	assert.True(t, strings.HasSuffix(printed, "/cahier-notebooks\n"), "Jupyter has left the clone, which may be deleted: %s", printed)
	edited := filepath.Join(s.dir, "cahier-notebooks", "01-csp.ipynb")
	require.FileExists(t, edited)
	require.NoError(t, os.WriteFile(edited, []byte("my work"), 0o644))

	assert.Contains(t, s.must(t, "cahier lab --yes"), served)
	assert.Contains(t, s.must(t, "cahier lab --no-browser --port 9000"), "--no-browser --port=9000")
	assert.Contains(t, s.must(t, "cahier lab -- --ip=127.0.0.1"), " --ip=127.0.0.1")
	assert.Contains(t, s.must(t, "cahier lab work"), "--notebook-dir="+filepath.Join(s.dir, "work"))
	s.must(t, "cahier new mycourse")
	s.must(t, "cahier lab --course mycourse")
	assert.FileExists(t, filepath.Join(s.dir, "cahier-notebooks", "01-sample.ipynb"))
	assert.Equal(t, "my work", s.must(t, "cat cahier-notebooks/01-csp.ipynb"))

	assert.Contains(t, s.must(t, "cahier install"), filepath.Join(s.dir, ".local/share/jupyter/kernels/cahier"))
}

func TestBashCompletesCommandsAndFlags(t *testing.T) {
	s := newHome(t)
	// Package bash-completion has this function; a terminal would call the last.
	const press = `; _get_comp_words_by_ref() { words=("${COMP_WORDS[@]}") cword=$COMP_CWORD cur=${COMP_WORDS[-1]} prev=${COMP_WORDS[-2]}; }
		COMP_WORDS=(cahier $0) COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); __start_cahier 2>/dev/null; echo "${COMPREPLY[@]}"`
	for begun, want := range map[string]string{"gra": "grade", "handout --sol": "--solutions"} {
		printed, err := output(s.variables, "bash", "-c", typed("source <(cahier completion bash)")+press, begun)
		require.NoError(t, err)
		assert.Equal(t, want+"\n", printed)
	}
}

func TestCahierIsACommandInACell(t *testing.T) {
	variables, err := installed() // with no cahier on PATH
	require.NoError(t, err)
	script, err := filepath.Abs("testdata/cells.py")
	require.NoError(t, err)
	printed, err := outputIn(t.TempDir(), variables, python, script,
		typed("!cahier build --out course"), "%cd course", typed("!cahier check 00-tour.ipynb"))
	require.NoError(t, err)
	assert.Contains(t, printed, "not attempted")
}

func TestAnotherModuleImportsTheLibrary(t *testing.T) {
	clone, err := filepath.Abs(repository)
	require.NoError(t, err)
	s := shell{filepath.Join(t.TempDir(), "queens"), []string{"GOPROXY=off"}}
	require.NoError(t, os.Symlink(clone, filepath.Join(s.dir, "..", "cahier")))
	page := manual.Read(t, filepath.Join(repository, "docs/library.md"))
	require.NoError(t, atomicfile.Write(filepath.Join(s.dir, "main.go"), []byte(page.Programs[0]), 0o644))
	var printed string
	for _, command := range page.Script {
		printed = s.must(t, command)
	}
	assert.Equal(t, "sat [1 5 8 6 3 7 2 4]\n", printed)
}

func TestGoDocHasWhatTheManualPointsTo(t *testing.T) {
	for _, page := range manual.Pages(t, repository) {
		for _, command := range page.Commands(manual.EndToEnd) {
			if strings.HasPrefix(command, "go doc ./") {
				assert.Contains(t, shell{dir: repository}.must(t, command), "\nPackage ")
			}
		}
	}
}
