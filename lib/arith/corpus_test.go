//go:build corpus

package arith_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/arith"
	"github.com/cahier-go/cahier/lib/textin"
)

func TestCorpus(t *testing.T) {
	expected, err := os.ReadFile(filepath.Join(os.Getenv("CAHIER_DATA"), "expected.tsv"))
	require.NoError(t, err)
	files := 0
	for line := range strings.Lines(string(expected)) {
		if fields := strings.Split(line, "\t"); strings.HasPrefix(line, "smt/") {
			files++
			text, err := textin.ReadFile(filepath.Join(os.Getenv("CAHIER_DATA"), fields[0]))
			require.NoError(t, err)
			p, err := arith.ReadSMTLIB(text)
			require.NoError(t, err)
			r, err := arith.Solve(t.Context(), p, arith.Options{})
			require.NoError(t, err)
			require.Equal(t, strings.ToLower(fields[1]), r.Status.String(), fields[0])
			if r.Status.Solved() {
				require.NoError(t, p.Verify(r.Solution), fields[0])
			}
		}
	}
	require.NotZero(t, files)
}
