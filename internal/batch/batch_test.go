package batch

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/chapters/ipynb"
	"github.com/cahier-go/cahier/internal/document"
	"github.com/cahier-go/cahier/internal/store"
)

// chapter writes a chapter in dir, with ' for each backtick, and opens it.
func chapter(t *testing.T, dir, source string) *document.Document {
	path := filepath.Join(dir, "try.md")
	require.NoError(t, os.WriteFile(path, []byte(strings.ReplaceAll(source, "'", "`")), 0o644))
	d, err := document.Open(path, chapters.Student)
	require.NoError(t, err)
	return d
}

const story = `# Try

'''go
x := 3
fmt.Print("a")
fmt.Println("b")
live := show.Live("before")
x
'''

'''go fails
y := nope
'''

'''go
fmt.Println("cleared")
show.Clear()
show.TeX("x^2")
live.Update("after")
'''

'''go
var s []int
s[x]
'''

'''go fails
x++
'''

'''go
if os.Getenv("CAHIER_SEED") == "1" {
	for {
	}
}
x
'''
`

func TestRun(t *testing.T) {
	d := chapter(t, t.TempDir(), story)
	var echo bytes.Buffer
	err := Run(t.Context(), d, Options{Stdout: &echo})
	assert.ErrorContains(t, err, "try.md:24: Panic: runtime error: index out of range [3]")
	assert.Regexp(t, `^ab\nbefore\n3\nCompile error: undefined: nope\n(?s:.*)cleared\nx\^2\nafter\n$`, echo.String())

	data, err := d.Notebook().Marshal()
	require.NoError(t, err)
	path := filepath.Join(d.Dir, "try.ipynb")
	require.NoError(t, os.WriteFile(path, data, 0o644))
	saved, err := ipynb.ReadFile(path)
	require.NoError(t, err)
	var outputs []string
	for _, cell := range saved.Cells[1:] {
		summary := ""
		for _, o := range cell.Outputs {
			summary += "<" + string(o.Type) + " " + o.Name + o.Data["text/plain"] + ">"
		}
		outputs = append(outputs, summary)
	}
	assert.Equal(t, []string{"<stream stdout><display_data after><execute_result 3>", "<error Compile error>", "<display_data x^2>", "<error Panic>", "", ""}, outputs)

	t.Run("going on after failures", func(t *testing.T) {
		err := Run(t.Context(), d, Options{KeepGoing: true, Seed: 1, TimeLimit: 2 * time.Second})
		assert.Regexp(t, `(?s)try.md:24: Panic.*try.md:27: this cell is marked "fails".*try.md:3\d: .*more than 2s`, err)
	})
	t.Run("as a notebook", func(t *testing.T) {
		notebook, err := document.Open(path, chapters.Student)
		require.NoError(t, err)
		err = Run(t.Context(), notebook, Options{KeepGoing: true})
		assert.ErrorContains(t, err, "try.ipynb: cell 5, line 2: Panic")
		assert.NotContains(t, err.Error(), "marked")
		assert.Equal(t, "4", notebook.Notebook().Cells[6].Outputs[0].Data["text/plain"])
	})
}

func TestCacheFollowsCodeSeedAndData(t *testing.T) {
	const source = "# Try\n\n'''go\ndata, _ := os.ReadFile(\"data.txt\")\nstring(data) + os.Getenv(\"CAHIER_SEED\")\n'''\n"
	dir, cache := t.TempDir(), store.Store{Dir: t.TempDir()}
	for i, step := range []struct {
		source, data string
		seed         uint64
		cached       bool
		want         string
	}{
		{source, "a", 0, false, "a0"},
		{source + "\nNew prose.\n", "", 0, true, "a0"},
		{source, "", 5, false, "a5"},
		{source, "bb", 5, false, "bb5"},
		{strings.Replace(source, " + ", ` + "-" + `, 1), "", 5, false, "bb-5"},
	} {
		if step.data != "" {
			require.NoError(t, os.WriteFile(filepath.Join(dir, "data.txt"), []byte(step.data), 0o644))
		}
		d := chapter(t, dir, step.source)
		cached, err := RunCached(t.Context(), d, cache, Options{Seed: step.seed})
		require.NoError(t, err)
		assert.Equal(t, step.cached, cached, i)
		assert.Equal(t, step.want, d.Cells()[0].Outputs[0].Data["text/plain"], i)
	}
}
