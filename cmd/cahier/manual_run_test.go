package main

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/atomicfile"
	"github.com/cahier-go/cahier/internal/manual"
	"github.com/cahier-go/cahier/internal/scaffold"
)

// problems holds a small problem for each extension that the manual's calls name.
var problems = map[string]string{
	".col":  "p edge 2 1\ne 1 2\n",
	".cnf":  "p cnf 1 2\n1 0\n-1 0\n",
	".csv":  "x,y\n0,0\n1,0\n2,5\n3,1\n4,9\n7,7\n",
	".mps":  "NAME plan\nROWS\n N cost\n G need\nCOLUMNS\n x cost 1 need 1\nRHS\n rhs need 2\nENDATA\n",
	".lp":   "Maximize\n x\nSubject To\n x <= 2\nEnd\n",
	".mod":  "param most;\nvar x >= 0;\nmaximize gain: x;\ns.t. room: x <= most;\nend;\n",
	".wcsp": "small 1 2 1 9\n2\n1 0 0 1\n0 3\n",
	".wcnf": "p wcnf 1 2 9\n2 1 0\n3 -1 0\n",

	"puzzles.txt": "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79\n",
	"pmed1.txt":   "3 2 1\n1 2 4\n2 3 5\n",
}

func put(t *testing.T, path, content string) {
	data := []byte(content)
	if strings.HasSuffix(path, ".gz") {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, err := w.Write(data)
		require.NoError(t, err)
		require.NoError(t, w.Close())
		data = packed.Bytes()
	}
	require.NoError(t, atomicfile.Write(path, data, 0o644))
}

// enterSampleCourse enters a new course, which holds the files that the manual names.
func enterSampleCourse(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "course")
	for _, course := range []string{dir, filepath.Join(dir, "mycourse")} {
		_, err := scaffold.Write(course)
		require.NoError(t, err)
	}
	t.Chdir(dir)
	require.Zero(t, execute([]string{"build"}))
	notebook, err := os.ReadFile("notebooks/01-sample.ipynb")
	require.NoError(t, err)
	for _, name := range []string{"00-tour.ipynb", "my-notebook.ipynb", "submissions/ada.ipynb"} {
		put(t, name, string(notebook))
	}
}

// runCall runs a call of the manual: once, or for each shard that it stands for.
func runCall(t *testing.T, line string) {
	const task = "$SLURM_ARRAY_TASK_ID"
	if _, rest, ok := strings.Cut(line, task+"/"); ok {
		shards, err := strconv.Atoi(strings.Trim(strings.Fields(rest)[0], `"`))
		require.NoError(t, err)
		for i := range shards {
			runCall(t, strings.Replace(line, task, strconv.Itoa(i+1), 1))
		}
		return
	}
	args := manual.Arguments(line)
	if args[0] == "solve" && args[1] != "--help" {
		t.Chdir(t.TempDir())
		problem, named := problems[args[1]]
		if !named {
			problem = problems[filepath.Ext(strings.TrimSuffix(args[1], ".gz"))]
		}
		put(t, args[1], problem)
		put(t, "week12.dat", "param most := 2;\n")
	}
	require.Zero(t, execute(args), line)
	checkOutputs(t, args)
}

// promised lists what the manual says that an option writes, in the folder of --out.
var promised = map[string][]string{
	"--pdf":    {"*.pdf"},
	"--slides": {"*.slides.html"},
	"--book":   {"book.html", "book.pdf"},
	"--merge":  {"grades.csv", "summary.html", "feedback/ada.html"},
}

func checkOutputs(t *testing.T, args []string) {
	i := slices.Index(args, "--out")
	if i < 0 {
		return
	}
	_, err := os.Stat(args[i+1])
	require.NoError(t, err)
	for _, arg := range args {
		for _, pattern := range promised[arg] {
			found, _ := filepath.Glob(filepath.Join(args[i+1], pattern))
			assert.NotEmpty(t, found, "%v writes %s", args, pattern)
		}
	}
}

func TestTheManualsCommandsRun(t *testing.T) {
	t.Setenv("CAHIER_BROWSER_FLAGS", "--no-sandbox") // which a container may not allow
	for path, p := range manual.Pages(t, repository) {
		script := p.Commands(manual.InProcess)
		if len(script) == 0 {
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			if strings.HasPrefix(script[0], "cahier new ") {
				t.Chdir(t.TempDir())
			} else {
				enterSampleCourse(t)
			}
			for _, line := range script {
				if dir, ok := strings.CutPrefix(line, "cd "); ok {
					t.Chdir(dir)
				} else {
					runCall(t, line)
				}
			}
		})
	}
}
