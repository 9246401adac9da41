//go:build unix

package atomicfile_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/atomicfile"
)

func holds(t *testing.T, path, content string, perm fs.FileMode) {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, content, string(data))
	info, err := os.Stat(path)
	require.NoError(t, err)
	assert.Equal(t, perm, info.Mode().Perm())
	entries, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	assert.Len(t, entries, 1, "no temporary file is left")
}

func TestANewFileHeedsTheUmaskAndAnOldOneKeepsItsPermissions(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o077))
	path := filepath.Join(t.TempDir(), "out", "grades.csv")
	require.NoError(t, atomicfile.Write(path, []byte("first"), 0o644))
	holds(t, path, "first", 0o600)

	require.NoError(t, os.Chmod(path, 0o660))
	require.NoError(t, atomicfile.Write(path, []byte("second"), 0o644))
	holds(t, path, "second", 0o660)

	require.ErrorIs(t, atomicfile.Create(path, []byte("third"), 0o644), fs.ErrExist)
	holds(t, path, "second", 0o660)
}

func TestWhatIsNoOrdinaryFileIsLeftAlone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	require.NoError(t, syscall.Mkfifo(path, 0o600))
	require.ErrorContains(t, atomicfile.Write(path, []byte("text"), 0o644), "not an ordinary file")
	info, err := os.Stat(path)
	require.NoError(t, err)
	assert.Equal(t, fs.ModeNamedPipe, info.Mode().Type())
}
