//go:build unix

package e2e_test

import (
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAReleaseArchiveWorksWithoutTheCheckout(t *testing.T) {
	dist := t.TempDir()
	variables := []string{"CAHIER_DIST=" + dist, "CAHIER_CACHE=" + filepath.Join(work, "cache")}
	_, err := output(variables, "../../scripts/release", "v9.8.7", runtime.GOOS+"/"+runtime.GOARCH)
	require.NoError(t, err)
	t.Chdir(dist)
	run := func(script string) string {
		printed, err := output(variables, "sh", "-c", script)
		require.NoError(t, err)
		return printed
	}
	assert.Contains(t, run("sha256sum --check SHA256SUMS"), ".tar.gz: OK")
	run("tar -xzf cahier-v9.8.7-*.tar.gz --strip-components=1")
	assert.FileExists(t, "licences/github.com/go-zeromq/zmq4/LICENSE")
	assert.FileExists(t, "docs/students.md")

	assert.Equal(t, "cahier version v9.8.7\n", run("./cahier --version"))
	assert.Contains(t, run("./cahier completion bash"), "__start_cahier")
	assert.Contains(t, run("./cahier build 00 --out course && ./cahier check course/00-tour.ipynb"), "not attempted")
	_, err = output(variables, "./cahier", "build", "--solved", "--out", "key")
	assert.ErrorContains(t, err, "--course")
}
