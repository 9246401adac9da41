package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/solve"
)

// An outcome is what a call printed, without the time that it took.
type outcome struct {
	status int
	output string
}

var timeTaken = regexp.MustCompile(`"seconds":[\d.e-]+|\d+\.\d\d s`)

// solveEarly starts the tests' own program, in which package early answers.
func solveEarly(t *testing.T, args ...string) outcome {
	program, err := os.Executable()
	require.NoError(t, err)
	_, plain := solve.PlainCall(args)
	require.True(t, plain, "the program would run the tests again")
	cmd := exec.CommandContext(t.Context(), program, append([]string{"solve"}, args...)...)
	output, err := cmd.CombinedOutput()
	require.NotNil(t, cmd.ProcessState, err)
	return outcome{cmd.ProcessState.ExitCode(), timeTaken.ReplaceAllString(string(output), "")}
}

func solveByCommand(t *testing.T, args ...string) outcome {
	file, err := os.Create(filepath.Join(t.TempDir(), "output"))
	require.NoError(t, err)
	defer func(stdout, stderr *os.File) { os.Stdout, os.Stderr = stdout, stderr }(os.Stdout, os.Stderr)
	os.Stdout, os.Stderr = file, file
	status := execute(append([]string{"solve"}, args...))
	require.NoError(t, file.Close())
	output, err := os.ReadFile(file.Name())
	require.NoError(t, err)
	return outcome{status, timeTaken.ReplaceAllString(string(output), "")}
}

func enterProblems(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("a.cnf", []byte("p cnf 3 2\n1 2 3 0\n-1 -2 0\n"), 0o600))
	require.NoError(t, os.WriteFile("a.dlx", []byte("a b\na\nb\na b\n"), 0o600))
}

func TestSolveAnswersAlikeEarlyAndAsACommand(t *testing.T) {
	enterProblems(t)
	for call, status := range map[string]int{
		"a.cnf": 0, "--json a.cnf": 0, "a.cnf --json=false --time-limit 600": 0, "a.cnf --algorithm=schoening --seed 7 --tries 50": 0,
		"a.dlx --count": 0, "a.dlx --count=1 --json": 0, "a.dlx --count --count=f": 0,
		"missing.cnf": 1, "a.dlx --format cnf": 1,
		"a.cnf --count": 2, "a.cnf --algorithm --json": 2, "a.cnf --format=tsp": 2,
	} {
		early := solveEarly(t, strings.Fields(call)...)
		assert.Equal(t, status, early.status, call)
		assert.Equal(t, solveByCommand(t, strings.Fields(call)...), early, call)
	}
}

func TestSolveLeavesOtherCallsToTheCommand(t *testing.T) {
	enterProblems(t)
	for call, want := range map[string]outcome{
		"":                      {2, "name a file to solve"},
		"a.cnf a.dlx":           {2, "name a file to solve"},
		"a.cnf --help":          {0, "Examples:"},
		"-h":                    {0, "Examples:"},
		"-- a.cnf":              {0, "s SATISFIABLE"},
		"a.cnf --fast":          {2, "unknown flag"},
		"a.cnf --seed":          {2, "needs an argument"},
		"a.cnf --seed -1":       {2, "want a whole number"},
		"a.cnf --json=perhaps":  {2, "want true or false"},
		"a.cnf --time-limit 1y": {2, "want a time"},
	} {
		_, plain := solve.PlainCall(strings.Fields(call))
		assert.False(t, plain, call)
		got := solveByCommand(t, strings.Fields(call)...)
		assert.Equal(t, want.status, got.status, call)
		assert.Contains(t, got.output, want.output, call)
	}
}

func TestSolveStartsBeforeTheHeavyPackages(t *testing.T) {
	enterProblems(t)
	t.Setenv("GODEBUG", "inittrace=1")
	initialised := solveEarly(t, "a.cnf").output
	require.Contains(t, initialised, "init github.com/cahier-go/cahier/internal/solve @")
	for _, heavy := range []string{"goldmark", "cobra", "html/template"} {
		assert.NotContains(t, initialised, heavy)
	}
}

func TestCtrlCPrintsTheBestSoFar(t *testing.T) {
	t.Chdir(t.TempDir())
	// This graph of Mycielski's has no triangle, so a proof that it needs 8 colours takes ages.
	n, edges := 2, [][2]int{{1, 2}}
	for range 6 {
		for _, e := range edges {
			edges = append(edges, [2]int{e[0], n + e[1]}, [2]int{e[1], n + e[0]})
		}
		for v := range n {
			edges = append(edges, [2]int{n + v + 1, 2*n + 1})
		}
		n = 2*n + 1
	}
	graph := fmt.Appendf(nil, "p edge %d %d\n", n, len(edges))
	for _, e := range edges {
		graph = fmt.Appendf(graph, "e %d %d\n", e[0], e[1])
	}
	require.NoError(t, os.WriteFile("a.col", graph, 0o600))
	program, err := os.Executable()
	require.NoError(t, err)

	var output strings.Builder
	for wait := 100 * time.Millisecond; !strings.Contains(output.String(), "feasible"); wait *= 2 { // it may not have started yet
		require.Less(t, wait, time.Minute, output.String())
		output.Reset()
		cmd := exec.CommandContext(t.Context(), program, "solve", "a.col")
		cmd.Stdout, cmd.Stderr = &output, &output
		require.NoError(t, cmd.Start())
		time.Sleep(wait)
		require.NoError(t, cmd.Process.Signal(os.Interrupt))
		err = cmd.Wait()
	}
	require.NoError(t, err)
	assert.Contains(t, output.String(), "interrupted\nstatus: feasible\nobjective: 8\n")
}
