package solve

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/countdown"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

const (
	frameTriangle = "c a triangle\np edge 3 3\ne 1 2\ne 2 3\ne 1 3\n"
	frameCover    = "| a comment\na b c | x\na b\nb c x\nc\na x\n"
	frameSudoku   = "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79"
	frameSolved   = "534678912672195348198342567859761423426853791713924856961537284287419635345286179"
)

// withFormat adds, for one test, a format "mock" that runs the given solver.
func withFormat(t *testing.T, solve run) Call {
	saved := formats
	t.Cleanup(func() { formats = saved })
	formats = slices.Clone(formats)
	register(format{
		name: "mock", algorithms: []string{"only"},
		sniff: func(textin.Text) likelihood { return unlike },
		load:  func(request) (run, error) { return solve, nil },
	})
	return Call{Path: tempFile(t, "input", "x"), Format: "mock"}
}

func TestAnAnswerThatFailsVerificationIsWithheld(t *testing.T) {
	for _, verify := range []func() error{nil, func() error { return errors.New("a clause is false") }} {
		call := withFormat(t, func(context.Context) (answer, error) {
			return answer{status: solver.Sat, solution: 1, verify: verify}, nil
		})
		stdout, _, err := runText(t, call)
		assert.ErrorContains(t, err, "failed verification")
		assert.Empty(t, stdout)
		formats = slices.DeleteFunc(formats, func(f format) bool { return f.name == "mock" })
	}
}

func TestTheBestSoFarIsPrintedAtTheTimeLimit(t *testing.T) {
	call := withFormat(t, func(ctx context.Context) (answer, error) {
		<-ctx.Done()
		return answer{status: solver.Feasible, objective: realNumber(2.5), solution: []int{1}, verify: func() error { return nil },
			more: map[string]any{"bound": 2}, stats: []solver.Count{{Name: "big steps", Value: 7}}}, nil
	})
	call.TimeLimit, call.JSON = 300*time.Millisecond, true
	stdout, stderr, err := runText(t, call)
	require.NoError(t, err)
	assert.Regexp(t, `^\{"status":"feasible","objective":2.5,"solution":\[1\],"stats":\{"big_steps":7,"seconds":[0-9.]+\},"bound":2\}\n$`, stdout)
	assert.Equal(t, "stopped at the time limit of 300ms\n", stderr)
}

func TestASilentPipeDoesNotOutlastTheTimeLimit(t *testing.T) {
	r, w := io.Pipe()
	defer w.Close()
	assert.Equal(t, solver.Unknown, runJSON(t, Call{Path: "-", Stdin: r, TimeLimit: time.Millisecond}).Status)
}

func TestProgressShowsOnlyOnATerminalAndIsErased(t *testing.T) {
	call := withFormat(t, func(ctx context.Context) (answer, error) {
		reported := false
		watch := solver.NewWatch(ctx, func() solver.Progress {
			reported = true
			return solver.Progress{Note: "best 42, and a note too long for the line"}
		})
		for !reported && !watch.Stopped() {
			time.Sleep(time.Millisecond)
		}
		return answer{status: solver.Unsat}, nil
	})
	call.JSON, call.Columns = true, 12
	_, stderr, err := runText(t, call)
	require.NoError(t, err)
	assert.Equal(t, "\r  \rbest 42, an\r           \r", stderr)

	call.Columns, call.TimeLimit = 0, 400*time.Millisecond
	_, stderr, err = runText(t, call)
	require.NoError(t, err)
	assert.Empty(t, stderr)
}

func TestTheFormatGoesByExtensionThenContent(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte(frameTriangle))
	require.NoError(t, errors.Join(err, w.Close()))
	for _, name := range []string{"G.COL", "g.col.gz", "g.txt", "g"} {
		assert.EqualValues(t, "3", runJSON(t, Call{Path: tempFile(t, name, packed.String())}).Objective, name)
	}
	for content, want := range map[string]string{
		frameCover:                        "dlx",
		frameSudoku:                       "sudoku",
		frameSolved:                       "sudoku",
		"1..4\n....\n....\n4..1\n":        "sudoku",
		"Grid 01\n" + frameSudoku + "\n?": "sudoku",
		"5 3 0 0 7 0 0 0 0\n" + strings.Repeat("0 0 0 0 0 0 0 0 0\n", 8): "sudoku",
	} {
		f, err := formatByContent(textin.FromString(content))
		require.NoError(t, err, content)
		assert.Equal(t, want, f.name, content)
	}
}

func TestWrongCallsAreToldFromWrongFiles(t *testing.T) {
	graph := tempFile(t, "g.col", frameTriangle)
	for want, call := range map[string]Call{
		"no format":           {Path: "missing", Format: "xyz"},
		"choose from hybrid":  {Path: graph, Algorithm: "cdcl"},
		"--count does not":    {Path: graph, Flags: map[string]string{"count": "true"}},
		"--k must be a whole": {Path: graph, Flags: map[string]string{"k": "0"}},
	} {
		_, _, err := runText(t, call)
		assert.ErrorContains(t, err, want)
		assert.ErrorAs(t, err, new(UsageError))
	}
	for want, path := range map[string]string{
		"no such file":      "missing.col",
		"is empty":          tempFile(t, "empty", "\n"),
		"give --format":     tempFile(t, "letter", "Dear colleague,\nhere it is.\n"),
		"g.col:2:5: a vert": tempFile(t, "g.col", "p edge 2 1\ne 1 3\n"),
		"try --format col":  tempFile(t, "g.dlx", frameTriangle),
	} {
		_, _, err := runText(t, Call{Path: path})
		assert.ErrorContains(t, err, want)
		assert.NotErrorAs(t, err, new(UsageError))
	}
}

func TestFormatsAreWellFormed(t *testing.T) {
	owner, isSwitch := map[string]string{}, map[string]bool{}
	for _, f := range formats {
		assert.True(t, f.summary != "" && len(f.algorithms) > 0 && f.sniff != nil && f.load != nil, f.name)
		for _, extension := range f.extensions {
			assert.Empty(t, owner[extension], extension)
			owner[extension] = f.name
		}
		for _, flag := range f.flags {
			if was, seen := isSwitch[flag.Name]; seen {
				assert.Equal(t, was, flag.Switch, flag.Name)
			}
			isSwitch[flag.Name] = flag.Switch
		}
	}
}

func TestCol(t *testing.T) {
	path := tempFile(t, "g.col", frameTriangle+"e 2 2\n")
	stdout, stderr, err := runText(t, Call{Path: path})
	require.NoError(t, err)
	assert.Equal(t, "status: optimal\nobjective: 3\nbound: 3\nclique: 1 2 3\ncolours: 1 2 3\n", stdout)
	assert.Contains(t, stderr, "to itself are ignored")
	assert.Equal(t, solver.Unsat, runJSON(t, Call{Path: path, Flags: map[string]string{"k": "2"}}).Status)
	assert.Equal(t, solver.Sat, runJSON(t, Call{Path: path, Algorithm: "DSatur", Flags: map[string]string{"k": "3"}}).Status)
}

func TestDLX(t *testing.T) {
	path := tempFile(t, "m.dlx", frameCover+"a\n")
	for _, algorithm := range Algorithms("", path) {
		assert.JSONEq(t, `[["a","b"],["c"]]`, string(runJSON(t, Call{Path: path, Algorithm: algorithm}).Solution))
		stdout, _, err := runText(t, Call{Path: path, Algorithm: algorithm, Flags: map[string]string{"all": "true"}})
		require.NoError(t, err)
		assert.Equal(t, "status: sat\nsolutions: 2\n\na b\nc\n\nb c x\na\n", stdout)
	}
}

func TestSudoku(t *testing.T) {
	path := tempFile(t, "list.txt", frameSudoku+"\n55"+frameSudoku[2:]+"\n")
	for _, algorithm := range Algorithms("sudoku", "") {
		object := runJSON(t, Call{Path: path, Algorithm: algorithm})
		assert.Equal(t, solver.Unsat, object.Status)
		assert.JSONEq(t, `["`+frameSolved+`","unsat"]`, string(object.Solution))

		stdout, _, err := runText(t, Call{Path: tempFile(t, "blank.sudoku", strings.Repeat(".", 16)), Algorithm: algorithm, Flags: map[string]string{"count": "true"}})
		require.NoError(t, err)
		assert.Regexp(t, `^[1-4]{16} 288\n$`, stdout)
	}
}

func TestAStoppedSearchListsOnlyWhatItCanPrintAtOnce(t *testing.T) {
	const columns = 50 // each with two rows of its own
	var names []string
	for c := range columns {
		names = append(names, "c"+strconv.Itoa(c))
	}
	text := strings.Join(names, " ") + strings.Repeat("\n"+strings.Join(names, "\n"), 2)
	var warning string
	solve, err := loadDLX(request{
		text: textin.FromString(text), flags: flagValues{"all": "true"},
		warn: func(format string, args ...any) { warning = fmt.Sprintf(format, args...) },
	})
	require.NoError(t, err)
	found, err := solve(countdown.Context(t.Context(), 20_000))
	require.NoError(t, err)
	require.NoError(t, found.check())
	assert.Len(t, found.more["solutions"], dlxRowsOnStop/columns)
	assert.Equal(t, fmt.Sprintf("the search was stopped, so only the first 1000 of its %d solutions are listed", found.more["count"]), warning)
}
