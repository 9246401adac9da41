package grader

import (
	"archive/zip"
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// shell runs a script in dir, with more variables, and returns its output.
func shell(t *testing.T, dir, script string, variables ...string) string {
	cmd := exec.Command("bash", "-euc", script)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), variables...)
	output, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s\n%s", script, output)
	return string(output)
}

func TestTheProgram(t *testing.T) {
	bin := t.TempDir()
	shell(t, "../..", `go build -ldflags=-s -o "$BIN/cahier" ./cmd/cahier`, "BIN="+bin)
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	course, err := filepath.Abs(kinds(t).Dir)
	require.NoError(t, err)
	t.Setenv("COURSE", course)

	t.Run("an instructor follows the guide, and a student has the notebook alone", func(t *testing.T) {
		dir := t.TempDir()
		guide := regexp.MustCompile("(?s)```sh\n(.*?)```").FindStringSubmatch(read(t, "../../docs/authoring.md"))[1]
		assert.Contains(t, shell(t, dir, guide), "01-sample: proved")
		assert.Contains(t, shell(t, dir, "! cahier new mycourse"), "exists already")
		output := shell(t, dir, `
			mkdir student key
			cp mycourse/notebooks/01-sample.ipynb student/
			cahier build --course mycourse --solved --out key
			rm -r mycourse
			cd student
			cahier run 01-sample.ipynb
			cahier check ../key/01-sample.ipynb`)
		assert.Regexp(t, `(?s)not attempted.*Score: 2 of 2`, output)
	})

	t.Run("grading goes on after a kill", func(t *testing.T) {
		dir := write(t, t.TempDir(), map[string]string{
			"class/a.ipynb": answering(t, "factor", "var factor = 101"), "class/b.ipynb": answering(t, "largest", rightLargest),
		})
		cmd := exec.Command("cahier", "grade", "class", "--out", "out", "--course", course, "--jobs", "1")
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "TMPDIR="+dir)
		progress, err := cmd.StderrPipe()
		require.NoError(t, err)
		require.NoError(t, cmd.Start())
		line, err := bufio.NewReader(progress).ReadString('\n')
		require.NoError(t, err)
		require.Contains(t, line, "1/2 a")
		require.NoError(t, cmd.Process.Kill())
		require.Error(t, cmd.Wait())

		assert.Contains(t, shell(t, dir, `cahier grade class --out out --course "$COURSE"`), "a (unchanged)")
		assert.Equal(t, "1", grades(t, dir+"/out")["a"]["score"])
		assert.Equal(t, "3", grades(t, dir+"/out")["b"]["score"])
	})

	t.Run("the Gradescope bundle's scripts run", func(t *testing.T) {
		root := write(t, t.TempDir(), map[string]string{"submission/mine.ipynb": answering(t, "largest", wrongLargest, "factor", "var factor = 101", "why", "So.")})
		shell(t, root, `cahier grade --gradescope --course "$COURSE" --out autograder.zip`)
		archive, err := zip.OpenReader(filepath.Join(root, "autograder.zip"))
		require.NoError(t, err)
		defer archive.Close()
		require.NoError(t, os.CopyFS(filepath.Join(root, "source"), archive))

		// A fresh image has an old Go, if any. The download is a link to this machine's.
		userCache, err := os.UserCacheDir()
		require.NoError(t, err)
		output := shell(t, root, `
			export AUTOGRADER_ROOT=$PWD GO_DOWNLOADS=file://$PWD GOCACHE=$(go env GOCACHE) CAHIER_CACHE=${CAHIER_CACHE:-$USER_CACHE/cahier}
			tarball=$(go env GOVERSION).linux-amd64.tar.gz
			ln -s "$(go env GOROOT)" go
			tar -czf "$tarball" go
			sha256sum "$tarball" | cut -c -64 > "$tarball.sha256"
			mkdir old && printf '#!/bin/sh\necho go1.9\n' > old/go && chmod +x old/go
			PATH=$PWD/old:$PATH
			bash source/setup.sh
			cp source/run_autograder . && ./run_autograder`, "USER_CACHE="+userCache)
		assert.Regexp(t, `(?s)go.tar.gz: OK.*"score": 8`, output)

		var results struct {
			Score float64
			Tests []struct {
				Number, Name, Output string
				Score                float64
				MaxScore             float64 `json:"max_score"`
			}
		}
		text := read(t, root, "results/results.json")
		require.NoError(t, json.Unmarshal([]byte(text), &results))
		assert.Equal(t, 3.0, results.Score)
		var tests []string
		for _, test := range results.Tests {
			tests = append(tests, fmt.Sprintf("%s %s %g/%g", test.Number, test.Name, test.Score, test.MaxScore))
		}
		assert.Equal(t, "1.1 Largest 2/3, 1.2 Guess 0/2, 1.3 Rooks 0/2, 1.4 Factor 1/1, 1.5 Why 0/0", strings.Join(tests, ", "))
		assert.Contains(t, results.Tests[0].Output, "[]int{-1}")
		assert.NotContains(t, text, "MARKER")
	})
}
