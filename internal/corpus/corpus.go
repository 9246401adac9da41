// Package corpus gives tests the benchmark instances in $CAHIER_DATA, with their
// published answers.
package corpus

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// An Instance is a row of expected.tsv.
type Instance struct {
	Name   string // the path within the corpus
	Path   string // the path to open
	Answer string // a status or an optimum
}

// Instances returns those whose name starts with prefix and ends with suffix. It
// fails the test if there is none.
func Instances(t testing.TB, prefix, suffix string) (instances []Instance) {
	t.Helper()
	folder := os.Getenv("CAHIER_DATA")
	table, err := os.ReadFile(filepath.Join(folder, "expected.tsv"))
	require.NoError(t, err, "set CAHIER_DATA to the corpus's folder")
	for line := range strings.Lines(string(table)) {
		name, rest, _ := strings.Cut(strings.TrimRight(line, "\r\n"), "\t")
		if strings.HasPrefix(name, prefix) && strings.HasSuffix(name, suffix) {
			answer, _, _ := strings.Cut(rest, "\t")
			instances = append(instances, Instance{name, filepath.Join(folder, name), answer})
		}
	}
	require.NotEmpty(t, instances, "expected.tsv lists no %s*%s", prefix, suffix)
	return instances
}
