//go:build corpus

package wcsp

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/textin"
)

func TestPublishedOptima(t *testing.T) {
	data := os.Getenv("CAHIER_DATA")
	table, err := os.ReadFile(filepath.Join(data, "expected.tsv"))
	require.NoError(t, err)
	files := 0
	for line := range strings.Lines(string(table)) {
		fields := strings.Split(line, "\t")
		if !strings.HasPrefix(fields[0], "wcsp/") {
			continue
		}
		files++
		t.Run(fields[0], func(t *testing.T) {
			optimum, err := strconv.ParseInt(fields[1], 10, 64)
			require.NoError(t, err)
			text, err := textin.ReadFile(filepath.Join(data, fields[0]))
			require.NoError(t, err)
			read := ReadWCSP
			if filepath.Ext(fields[0]) == ".wcnf" {
				read = ReadWCNF
			}
			n, err := read(text)
			require.NoError(t, err)
			requireOptimum(t, n, optimum, "")
		})
	}
	assert.NotZero(t, files)
}
