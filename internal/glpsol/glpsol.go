// Package glpsol runs GLPK's solver, as the peer of package lp in tests.
package glpsol

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// An Answer is what glpsol found.
type Answer struct {
	Optimal   bool
	Objective float64
	Output    string // of a model's display and printf statements
}

// Run runs glpsol in a scratch folder. It fails the test if glpsol refuses its input.
func Run(t testing.TB, arguments ...string) Answer {
	t.Helper()
	command := exec.CommandContext(t.Context(), "glpsol", append(arguments, "--write", "solution", "--display", "output")...)
	command.Dir = t.TempDir()
	log, err := command.CombinedOutput()
	require.NoError(t, err, "glpsol %v (Debian's glpk-utils):\n%s", arguments, log)
	solution, err := os.ReadFile(filepath.Join(command.Dir, "solution"))
	require.NoError(t, err)
	output, _ := os.ReadFile(filepath.Join(command.Dir, "output")) // only a MathProg model makes it
	answer := Answer{Output: string(output)}
	for line := range strings.Lines(string(solution)) {
		if fields := strings.Fields(line); len(fields) > 5 && fields[0] == "s" {
			status := strings.Join(fields[4:len(fields)-1], "")
			answer.Optimal = status == "ff" || status == "o"
			answer.Objective, err = strconv.ParseFloat(fields[len(fields)-1], 64)
			require.NoError(t, err)
		}
	}
	return answer
}
