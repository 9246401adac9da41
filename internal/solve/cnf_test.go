package solve

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/solver"
)

// Both are in every easy class, and leave variables unused.
const (
	cnfSatisfiable   = "p cnf 5 3\n2 0\n-2 4 0\n2 -4 0\n"
	cnfUnsatisfiable = "p cnf 5 4\n2 0\n-2 4 0\n2 -4 0\n-4 0\n"
)

func TestCNFEveryAlgorithm(t *testing.T) {
	yes, no := tempFile(t, "yes.cnf", cnfSatisfiable), tempFile(t, "no", cnfUnsatisfiable)
	for _, algorithm := range cnfAlgorithms {
		stdout, _, err := runText(t, Call{Path: yes, Algorithm: algorithm.name})
		require.NoError(t, err, algorithm.name)
		assert.Equal(t, "s SATISFIABLE\nv -1 2 -3 4 -5 0\n", stdout, algorithm.name)

		want := "s UNSATISFIABLE\n"
		if algorithm.flag == "tries" {
			want = "s UNKNOWN\n"
		} else if algorithm.name == "2sat" {
			want = "c cycle 2 4 -4 -2 2\n" + want
		}
		stdout, _, err = runText(t, Call{Path: no, Algorithm: algorithm.name})
		require.NoError(t, err, algorithm.name)
		assert.Equal(t, want, stdout, algorithm.name)
	}
}

func TestCNFAgreesWithMinisat(t *testing.T) {
	seen := map[solver.Status]bool{}
	for seed := range uint64(12) {
		f := boolean.Random(80, 340, 3, seed)
		path := tempFile(t, "random.cnf", f.DIMACS())
		var exit *exec.ExitError
		require.ErrorAs(t, exec.Command("minisat", path).Run(), &exit)
		object := runJSON(t, Call{Path: path})
		require.Equal(t, map[int]solver.Status{10: solver.Sat, 20: solver.Unsat}[exit.ExitCode()], object.Status)
		if seen[object.Status] = true; object.Status == solver.Sat {
			var lits []boolean.Lit
			require.NoError(t, json.Unmarshal(object.Solution, &lits))
			assert.Len(t, lits, f.Vars)
			assert.Empty(t, f.Assign(lits...).Clauses)
		}
	}
	assert.Len(t, seen, 2)
}

func TestCNFWrapsLongModels(t *testing.T) {
	stdout, _, err := runText(t, Call{Path: tempFile(t, "f.cnf", "p cnf 500 0\n")})
	require.NoError(t, err)
	count := 0
	for _, line := range strings.Split(strings.TrimSpace(stdout), "\n")[1:] {
		assert.Regexp(t, `^v .{1,78}$`, line)
		count += len(strings.Fields(line)) - 1
	}
	assert.Equal(t, 501, count)
}

func TestCNFProof(t *testing.T) {
	path, proof := tempFile(t, "f.cnf", "p cnf 9 4\n3 9 0\n3 -9 0\n-3 9 0\n-3 -9 0\n"), filepath.Join(t.TempDir(), "f.drup")
	for _, algorithm := range []string{"cdcl", "learn"} {
		runJSON(t, Call{Path: path, Algorithm: algorithm, Flags: map[string]string{"proof": proof}})
		text, err := os.ReadFile(proof)
		require.NoError(t, err)
		assert.Regexp(t, `^-?[39] 0\n0\n$`, string(text))
		require.NoError(t, os.Remove(proof))
	}
	_, stderr, err := runText(t, Call{Path: tempFile(t, "f.cnf", cnfSatisfiable), Flags: map[string]string{"proof": proof}})
	require.NoError(t, err)
	assert.Contains(t, stderr, "no refutation")
	assert.NoFileExists(t, proof)
}

func TestCNFWrongCalls(t *testing.T) {
	path := tempFile(t, "f.cnf", "p cnf 9 2\n3 5 9 0\n-3 -5 -9 0\n")
	for message, call := range map[string]Call{
		"would overwrite the formula":         {Flags: map[string]string{"proof": path}},
		"--tries does not apply":              {Flags: map[string]string{"tries": "3"}},
		"not 2-SAT: (x3 ∨ x5 ∨ x9)":           {Algorithm: "2sat"},
		"not Horn":                            {Algorithm: "horn"},
		"no renaming":                         {Algorithm: "renamable-horn"},
		"not XOR-SAT":                         {Algorithm: "xor"},
		"--tries must be a whole number, at ": {Algorithm: "walksat", Flags: map[string]string{"tries": "0"}},
	} {
		call.Path = path
		_, _, err := runText(t, call)
		assert.ErrorContains(t, err, message)
	}
}

func TestCNFTimeLimit(t *testing.T) {
	path := tempFile(t, "f.cnf", boolean.Pigeonhole(15, 14).DIMACS())
	for _, algorithm := range append(cnfAlgorithms[:2:2], cnfAlgorithms[6:]...) {
		object := runJSON(t, Call{Path: path, Algorithm: algorithm.name, TimeLimit: 20 * time.Millisecond})
		assert.Equal(t, solver.Unknown, object.Status, algorithm.name)
	}
}
