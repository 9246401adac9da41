package solve

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/solver"
)

// tempFile writes a file for one test and returns its path.
func tempFile(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// runText runs a call and returns what it printed.
func runText(t testing.TB, call Call) (stdout, stderr string, err error) {
	t.Helper()
	var out, messages strings.Builder
	call.Stdout, call.Stderr = &out, &messages
	err = Run(t.Context(), call)
	return out.String(), messages.String(), err
}

// printed is the object that --json prints.
type printed struct {
	Status    solver.Status
	Objective json.Number
	Solution  json.RawMessage
	Stats     map[string]float64
}

// runJSON runs a call that must succeed, with --json.
func runJSON(t testing.TB, call Call) (object printed) {
	t.Helper()
	call.JSON = true
	stdout, _, err := runText(t, call)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal([]byte(stdout), &object))
	return object
}
