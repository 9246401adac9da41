//go:build corpus

package kmedian_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/kmedian"
	"github.com/cahier-go/cahier/lib/textin"
)

func TestPublishedOptima(t *testing.T) {
	data := os.Getenv("CAHIER_DATA")
	table, err := os.ReadFile(filepath.Join(data, "expected.tsv"))
	require.NoError(t, err)
	files := 0
	for line := range strings.Lines(string(table)) {
		fields := strings.Split(line, "\t")
		if !strings.HasPrefix(fields[0], "pmed/") {
			continue
		}
		files++
		t.Run(fields[0], func(t *testing.T) {
			optimum, err := strconv.ParseFloat(fields[1], 64)
			require.NoError(t, err)
			text, err := textin.ReadFile(filepath.Join(data, fields[0]))
			require.NoError(t, err)
			m, k, err := kmedian.ReadPMed(text)
			require.NoError(t, err)
			r, err := kmedian.Solve(t.Context(), m, k, kmedian.Options{})
			require.NoError(t, err)
			assert.Equal(t, optimum, kmedian.Cost(m, r.Stations))
			assert.Equal(t, r.Bound, kmedian.LowerBound(m, k, r.Prices))
			assert.LessOrEqual(t, r.Bound, optimum)
		})
	}
	assert.NotZero(t, files)
}
