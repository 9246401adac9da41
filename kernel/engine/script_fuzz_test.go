package engine

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// FuzzMagics checks that taking the magics out of a cell moves no line of Go.
func FuzzMagics(f *testing.F) {
	for _, seed := range []string{"%%time\nx := 1", "// a\n%limit memory 1.5GiB\n!ls\n!done", "sort.Ints??", "%%dimacs f\r\np cnf 1 1\r\n1 0", "%%writefile -a f\ntext"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, code string) {
		if size, err := parseSize(code); err == nil {
			require.GreaterOrEqual(t, size, uint64(minLimit))
		}
		s, err := parseScript(code, func(name string) bool { return name == "done" })
		require.NotNil(t, s.source)
		if err != nil {
			return
		}
		written, magic := strings.Split(s.code, "\n"), map[int]bool{}
		for _, c := range s.magics {
			magic[c.line] = true
			require.Contains(t, written[c.line-1], c.args)
		}
		for i, line := range strings.Split(s.source.Text, "\n") {
			require.True(t, magic[i+1] || line == written[i], "line %d", i+1)
		}
	})
}

func TestAReadersMagicNamesPastedCharacters(t *testing.T) {
	for _, code := range []string{"%%dimacs\np cnf 1 1\n“1” 0", "%%mathprog\nprintf “a”;"} {
		_, err := parseScript(code, func(string) bool { return false })
		assert.ErrorContains(t, err, "curly quote")
	}
	for _, code := range []string{"%%dimacs\u00a0f\np\u00a0cnf 1 1\n1\u00a00", "%%mathprog\u00a0p\nvar\u00a0x;"} {
		_, err := parseScript(code, func(string) bool { return false })
		assert.NoError(t, err)
	}
}
