//go:build unix

package e2e_test

import (
	"debug/buildinfo"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/manual"
)

func TestAReleaseArchiveWorksWithoutTheCheckout(t *testing.T) {
	dist := t.TempDir()
	variables := []string{"CAHIER_DIST=" + dist, "CAHIER_CACHE=" + filepath.Join(work, "cache")}
	shell{repository, variables}.must(t, "scripts/release v1.0.0 linux/amd64", "linux/amd64", runtime.GOOS+"/"+runtime.GOARCH)
	t.Chdir(dist)
	run := func(command string) string { return shell{dist, variables}.must(t, command) }
	assert.Contains(t, run("sha256sum --check --ignore-missing SHA256SUMS"), ".tar.gz: OK")
	run("tar -xzf cahier-v1.0.0-*.tar.gz --strip-components=1")
	program, err := buildinfo.ReadFile("cahier")
	require.NoError(t, err)
	require.NotEmpty(t, program.Deps)
	for _, module := range program.Deps {
		assert.DirExists(t, filepath.Join("licences", module.Path))
	}
	assert.FileExists(t, "licences/codeberg.org/go-fonts/stix/SIL-LICENSE")
	for path, page := range manual.Pages(t, ".") {
		for _, link := range page.Links {
			if file, _, _ := strings.Cut(link, "#"); file != "" && !strings.Contains(link, "://") {
				assert.FileExists(t, filepath.Join(filepath.Dir(path), file), "a link of %s", path)
			}
		}
	}

	assert.Equal(t, "cahier version v1.0.0\n", run("./cahier --version"))
	assert.Contains(t, run("./cahier build 00 --out course && ./cahier check course/00-tour.ipynb"), "not attempted")
	_, err = output(variables, "./cahier", "build", "--solved", "--out", "key")
	assert.ErrorContains(t, err, "--course")
}
