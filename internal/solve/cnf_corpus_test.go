//go:build corpus

package solve

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cahier-go/cahier/internal/corpus"
	"github.com/cahier-go/cahier/lib/solver"
)

// The command verifies each model, and with --proof a refutation. The longest
// refutations are left unchecked, to save time.
func TestCNFCorpus(t *testing.T) {
	for _, instance := range corpus.Instances(t, "cnf/", "") {
		t.Run(instance.Name, func(t *testing.T) {
			call := Call{Path: instance.Path}
			object := runJSON(t, call)
			assert.Equal(t, strings.ToLower(instance.Answer), object.Status.String())
			if object.Status == solver.Unsat && object.Stats["conflicts"] < 50_000 {
				call.Flags = map[string]string{"proof": filepath.Join(t.TempDir(), "proof")}
				runJSON(t, call)
				assert.FileExists(t, call.Flags["proof"])
			}
		})
	}

	parities := runJSON(t, Call{Path: filepath.Join(os.Getenv("CAHIER_DATA"), "cnf", "dubois50.cnf"), Algorithm: "xor"})
	assert.Equal(t, solver.Unsat, parities.Status)
}
