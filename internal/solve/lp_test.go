package solve

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/countdown"
	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

const (
	lpLaptops = "Maximize\n profit: 80 x1 + 40 x2\nSubject To\n assembly: 4 x1 + 6 x2 <= 300\n testing: 2 x1 + 2 x2 <= 100\n storage: 6 x1 + 4 x2 <= 280\n"
	modShop   = "set P;\nparam price{P};\nvar x{P} >= 0, <= 2;\nmaximize z: sum{p in P} price[p] * x[p];\nsolve;\nprintf \"takings %d\\n\", z;\n"
)

func TestLinearAlgorithmsAgree(t *testing.T) {
	path := tempFile(t, "laptops.lp", lpLaptops+"End\n")
	for _, algorithm := range lpAlgorithms {
		got := runJSON(t, Call{Path: path, Algorithm: algorithm})
		var values map[string]float64
		require.NoError(t, json.Unmarshal(got.Solution, &values))
		assert.Equal(t, solver.Optimal, got.Status, algorithm)
		assert.InDelta(t, 140.0/3, values["x1"], 1e-6, algorithm)
	}
}

func TestLinearText(t *testing.T) {
	integer := lpLaptops + "General\n x1 x2\nEnd\n"
	for _, c := range []struct {
		file, algorithm, flag, want string
	}{
		{lpLaptops + "End", "simplex", "", "objective: 11200/3\nvalues (zeros left out):\n  x1 = 140/3\n"},
		{lpLaptops + "End", "simplex", "ranges", "storage     0      40/3"},
		{lpLaptops + "End", "revised", "ranges", "13.3333333333"},
		{integer, "revised", "", "objective: 3720\n"},
		{integer, "simplex", "", "x1 = 46\n  x2 = 1\n"},
		{integer, "revised", "relax", "objective: 3733.33333333\n"},
		{"min x\nst\n a: x >= 2\n b: x <= 1\nend", "revised", "", "infeasible\nFarkas multipliers (zeros left out):\n  a = -1\n  b = 1\n"},
		{"max x\nst\n a: x >= 2\nend", "revised", "", "ray (zeros left out):\n  x = 1\n"},
		{"max x\nbounds\n 3 <= x <= 2\nend", "revised", "", "x has the lower bound 3, above"},
	} {
		call := Call{Path: tempFile(t, "model.lp", c.file), Algorithm: c.algorithm}
		if c.flag != "" {
			call.Flags = map[string]string{c.flag: "true"}
		}
		stdout, _, err := runText(t, call)
		require.NoError(t, err)
		assert.Contains(t, stdout, c.want)
		runJSON(t, call)
	}
	_, _, err := runText(t, Call{Path: tempFile(t, "model.lp", integer), Algorithm: "interior"})
	require.ErrorAs(t, err, new(UsageError))
}

func TestLinearFormatsAreWrittenAndKnownByContent(t *testing.T) {
	source := tempFile(t, "model.lp", strings.Replace(lpLaptops, "Maximize\n profit: 80 x1 + 40", "Minimize\n loss: -80 x1 - 40", 1)+"End")
	for _, name := range []string{"a.lp", "a.mps", "a.fixed.mps"} {
		call := Call{Path: source, Flags: map[string]string{"write": filepath.Join(t.TempDir(), name)}}
		want := runJSON(t, call)
		content, err := os.ReadFile(call.Flags["write"])
		require.NoError(t, err)
		assert.Equal(t, want.Objective, runJSON(t, Call{Path: tempFile(t, "nameless", string(content))}).Objective)
		_, _, err = runText(t, call)
		assert.ErrorContains(t, err, "exists already")
	}
}

func TestMathProgDataAndReport(t *testing.T) {
	model := tempFile(t, "shop", modShop+"data;\nparam : P : price := tea 1;\nend;\n")
	assert.Equal(t, json.Number("2"), runJSON(t, Call{Path: model}).Objective)
	data := tempFile(t, "shop.dat", "param : P : price := tea 3 cake 4;")
	stdout, _, err := runText(t, Call{Path: model, Flags: map[string]string{"data": data}})
	require.NoError(t, err)
	assert.Contains(t, stdout, "x[cake] = 2\n\ntakings 14\n")

	_, _, err = runText(t, Call{Path: model, Flags: map[string]string{"data": tempFile(t, "bad.dat", "set P := tea;\nparam price := tea x;")}})
	assert.ErrorContains(t, err, "bad.dat:2:20: expected a number for price[tea]")
}

func TestMathProgWritesFilesOnlyWhenAsked(t *testing.T) {
	model := tempFile(t, "a.mod", `printf "new" > "out.txt"; printf "new" > "kept.txt"; printf "new" > "../above.txt";`)
	folder := filepath.Join(t.TempDir(), "work")
	require.NoError(t, os.Mkdir(folder, 0o700))
	t.Chdir(folder)
	require.NoError(t, os.WriteFile("kept.txt", []byte("old"), 0o600))
	_, stderr, err := runText(t, Call{Path: model})
	require.NoError(t, err)
	assert.Contains(t, stderr, "--printf-files")
	assert.NoFileExists(t, "out.txt")

	runJSON(t, Call{Path: model, Flags: map[string]string{"printf-files": "true"}})
	for name, want := range map[string]string{"out.txt": "new", "kept.txt": "old"} {
		content, err := os.ReadFile(name)
		require.NoError(t, err)
		assert.Equal(t, want, string(content))
	}
	assert.NoFileExists(t, "../above.txt")
}

func TestUnfinishedSearchReportsItsGap(t *testing.T) {
	// A market split problem: its bound stays at 0 for a very long time.
	const model = `param a{1..6, 1..50} := floor(Uniform(0, 100)); var x{1..50} binary; var off{1..6} >= 0;
		minimize z: sum{i in 1..6} off[i];
		s.t. c{i in 1..6}: sum{j in 1..50} a[i,j] * x[j] + off[i] = floor(sum{j in 1..50} a[i,j] / 2);`
	stdout, _, err := runText(t, Call{Path: tempFile(t, "split.mod", model), TimeLimit: time.Second})
	require.NoError(t, err)
	var objective float64
	_, err = fmt.Sscanf(stdout, "status: feasible\nobjective: %g\nbound: 0\ngap: 100%%", &objective)
	assert.NoError(t, err, stdout)
}

// Wherever the search is stopped, an optimum comes with its ranges or a warning.
func TestRangesThatAreCutShortAreLeftOutWithAWarning(t *testing.T) {
	var warnings []string
	solve, err := lpLoader(lp.ReadLP)(request{
		text: textin.FromString("Maximize\n x + y\nSubject To\n x + 2 y <= 4\n 3 x + y <= 6\nEnd\n"), flags: flagValues{"ranges": "true"},
		warn: func(format string, _ ...any) { warnings = append(warnings, format) },
	})
	require.NoError(t, err)
	seen := map[bool]bool{}
	for looks := range 40 {
		warnings = nil
		found, err := solve(countdown.Context(t.Context(), looks))
		require.NoError(t, err)
		require.NoError(t, found.check())
		if _, ranged := found.more["cost_ranges"]; found.status == solver.Optimal {
			seen[ranged] = true
			assert.Equal(t, !ranged, slices.Contains(warnings, "the search was stopped before the ranges were worked out"))
		}
	}
	assert.Len(t, seen, 2)
}
