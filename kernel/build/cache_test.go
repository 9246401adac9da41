package build

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestProduceMakesAFileOnceAndNeverHalf(t *testing.T) {
	toolchain := &Toolchain{CacheDir: t.TempDir()}
	path := filepath.Join(toolchain.CacheDir, "cells", "x.a")
	require.Error(t, toolchain.produce(path, func(_, out string) error {
		return errors.Join(writeFile(out, []byte("half")), errors.New("failed"))
	}))
	assert.NoFileExists(t, path)

	var made atomic.Int32
	var all sync.WaitGroup
	for range 30 {
		all.Go(func() {
			assert.NoError(t, toolchain.produce(path, func(_, out string) error {
				made.Add(1)
				return writeFile(out, []byte("whole"))
			}))
		})
	}
	all.Wait()
	assert.EqualValues(t, 1, made.Load())
	assert.Empty(t, newestFirst(filepath.Join(toolchain.CacheDir, "work")))
}

func TestTrimDropsTheOldestAndSparesWhatIsInUse(t *testing.T) {
	toolchain := &Toolchain{CacheDir: t.TempDir()}
	place := func(name string, size int64, age time.Duration) string {
		path := filepath.Join(toolchain.CacheDir, name)
		require.NoError(t, writeFile(path, nil))
		require.NoError(t, os.Truncate(path, size)) // sparse
		require.NoError(t, os.Chtimes(path, time.Time{}, time.Now().Add(-age)))
		return path
	}
	fits, old := place("cells/a", cellsLimit/2, time.Hour), place("cells/b", cellsLimit/2+1, 2*time.Hour)
	var bases []string
	for i := range basesKept + 1 {
		bases = append(bases, place("base/"+strconv.Itoa(i), 1, time.Duration(i+2)*time.Hour))
	}
	toolchain.Trim()
	assert.FileExists(t, fits)
	assert.NoFileExists(t, old)
	assert.FileExists(t, bases[basesKept-1])
	assert.NoFileExists(t, bases[basesKept])

	inUse := place("cells/c", 2*cellsLimit, time.Minute)
	toolchain.trim()
	assert.FileExists(t, inUse)
}
