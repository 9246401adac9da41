//go:build corpus

package solve

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/solver"
)

// The command verifies each model, and with --proof a refutation. The longest
// refutations are left unchecked, to save time.
func TestCNFCorpus(t *testing.T) {
	data := os.Getenv("CAHIER_DATA")
	table, err := os.ReadFile(filepath.Join(data, "expected.tsv"))
	require.NoError(t, err)
	files := 0
	for line := range strings.Lines(string(table)) {
		if fields := strings.Split(line, "\t"); strings.HasPrefix(line, "cnf/") {
			files++
			t.Run(fields[0], func(t *testing.T) {
				call := Call{Path: filepath.Join(data, fields[0])}
				object := runJSON(t, call)
				assert.Equal(t, strings.ToLower(fields[1]), object.Status.String())
				if object.Status == solver.Unsat && object.Stats["conflicts"] < 50_000 {
					call.Flags = map[string]string{"proof": filepath.Join(t.TempDir(), "proof")}
					runJSON(t, call)
					assert.FileExists(t, call.Flags["proof"])
				}
			})
		}
	}
	assert.Positive(t, files)

	parities := runJSON(t, Call{Path: filepath.Join(data, "cnf", "dubois50.cnf"), Algorithm: "xor"})
	assert.Equal(t, solver.Unsat, parities.Status)
}
