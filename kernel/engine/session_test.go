package engine

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func execute(t *testing.T, s *Session, code string) string {
	t.Helper()
	out := new(transcript)
	failure := s.Execute(t.Context(), Request{Code: code, Output: out})
	require.True(t, failure == nil, "%+v", failure)
	return out.String()
}

func TestTheCacheCanBeLostAndIsFilledAhead(t *testing.T) {
	cache := t.TempDir()
	t.Setenv("CAHIER_CACHE", cache)
	notebook := []string{"n := 20", "func twice() int { return 2 * n }", "twice() + 2"}
	s := Open(Config{Notebooks: func() [][]string { return [][]string{notebook} }})
	defer s.Close()
	plugins := func() int {
		files, _ := filepath.Glob(filepath.Join(cache, "cells", "*.so"))
		return len(files)
	}

	execute(t, s, notebook[0])
	require.Eventually(t, func() bool { return plugins() == 3 }, 2*time.Minute, 20*time.Millisecond)
	execute(t, s, notebook[1])
	assert.Equal(t, "42", execute(t, s, notebook[2]))
	assert.Equal(t, 3, plugins(), "the cells that were built ahead are the ones that ran")

	s.tasks.Wait()
	require.NoError(t, os.RemoveAll(cache))
	assert.Equal(t, "41", execute(t, s, "twice() + 1"))
}

func TestVariablesOutliveALongChainOfCells(t *testing.T) {
	s := open(t)
	execute(t, s, "type point struct{ x int }; v0 := 0")
	const last = 18
	for n := 1; n <= last; n++ {
		execute(t, s, fmt.Sprintf("v%d := v%d + 1", n, n-1))
	}
	execute(t, s, fmt.Sprintf("type own int; p, o, a, order := &point{v%d}, own(2), struct{ y int }{3}, binary.BigEndian", last))
	execute(t, s, "func (p point) next() int { return p.x + 1 }")
	assert.Equal(t, "19 2 3 BigEndian", execute(t, s, "fmt.Println(p.next(), o, a.y, order)"))
	assert.Equal(t, "18", execute(t, s, fmt.Sprintf("v%d := fmt.Sprint(v%[1]d); v%[1]d", last)))
}

func TestAGoroutineThatFailsBetweenCellsIsReported(t *testing.T) {
	s, out := open(t), new(transcript)
	signal := filepath.Join(t.TempDir(), "now")
	t.Setenv("SIGNAL", signal)
	require.Nil(t, s.Execute(t.Context(), Request{Label: "In[1]", Output: out, Code: `kept := 1
		go func() {
			for _, err := os.Stat(os.Getenv("SIGNAL")); err != nil; _, err = os.Stat(os.Getenv("SIGNAL")) { time.Sleep(time.Millisecond) }
			panic("too late")
		}()`}))
	require.NoError(t, os.WriteFile(signal, nil, 0o600))
	require.Eventually(t, func() bool { return out.String() != "" }, time.Minute, 10*time.Millisecond)
	assert.Contains(t, out.String(), "Panic: too late\n  in a function literal, In[1], line 4")
	assert.Equal(t, "1", execute(t, s, "kept"))
}

func TestALongSolveShowsProgressAndThenHidesIt(t *testing.T) {
	s, out := open(t), new(transcript)
	require.Nil(t, s.Execute(t.Context(), Request{Output: out, Code: `
		reports := 0
		watch := solver.NewWatch(ctx, func() solver.Progress { reports++; return solver.Progress{Note: "nearly"} })
		for reports < 6 { watch.Stopped() }`}))
	require.GreaterOrEqual(t, len(out.displays), 2)
	first, last := out.displays[0], out.displays[len(out.displays)-1]
	assert.Equal(t, Shown, first.Kind)
	assert.Contains(t, first.Data["text/plain"], "nearly")
	assert.Equal(t, Display{Kind: Updated, ID: first.ID, IsProgress: true, Data: last.Data}, last)
	assert.Empty(t, last.Data["text/plain"])
}

func TestABrokenCCompilerMeansReplay(t *testing.T) {
	t.Setenv("CAHIER_CACHE", t.TempDir())
	t.Setenv("CGO_ENABLED", "1")
	t.Setenv("CC", "false")
	notes := new(transcript)
	s := Open(Config{Progress: func(line string) { notes.Stream(Stderr, line) }})
	defer s.Close()
	assert.Equal(t, "3", execute(t, s, "1 + 2"))
	assert.Contains(t, notes.String(), "cells run by replay")
}
