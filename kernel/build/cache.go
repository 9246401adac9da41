package build

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/rogpeppe/go-internal/lockedfile"
)

// The cache has three folders:
//
//	base/KEY/  for one version of Go and of Cahier: its source, archives and worker
//	cells/     the archives, plugins and programs made from cells
//	work/      scratch folders
const (
	cellsLimit  = 1 << 30 // bytes
	basesKept   = 3
	recentlyFor = 10 * time.Minute // what was used this lately may be in use, and stays
)

func cacheDir() (string, error) {
	dir := os.Getenv("CAHIER_CACHE")
	if dir == "" {
		user, err := os.UserCacheDir()
		if err != nil {
			return "", fmt.Errorf("no cache folder (%w): set CAHIER_CACHE to one", err)
		}
		dir = filepath.Join(user, "cahier")
	}
	return filepath.Abs(dir)
}

func digest(parts ...string) string {
	hash := sha256.New()
	for _, part := range parts {
		fmt.Fprintf(hash, "%d:%s", len(part), part)
	}
	return hex.EncodeToString(hash.Sum(nil)[:12])
}

// touch marks a file as used, and reports whether it is there.
func touch(path string) bool {
	now := time.Now()
	return os.Chtimes(path, now, now) == nil
}

func lock(path string) (unlock func(), err error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return nil, fmt.Errorf("%w: set CAHIER_CACHE to a folder that you can write to", err)
	}
	return lockedfile.MutexAt(path + ".lock").Lock()
}

// produce makes the file or folder at path unless it is there. The function
// create writes it at out, in a scratch folder; other processes wait their turn.
func (t *Toolchain) produce(path string, create func(scratch, out string) error) error {
	if touch(path) {
		return nil
	}
	unlock, err := lock(path)
	if err != nil {
		return err
	}
	defer unlock()
	if touch(path) {
		return nil
	}
	scratch, err := t.scratch()
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	out := filepath.Join(scratch, "out"+filepath.Ext(path))
	if err := create(scratch, out); err != nil {
		return err
	}
	return os.Rename(out, path)
}

func (t *Toolchain) scratch() (string, error) {
	work := filepath.Join(t.CacheDir, "work")
	if err := os.MkdirAll(work, 0o700); err != nil {
		return "", err
	}
	return os.MkdirTemp(work, "")
}

// Trim bounds the cache, dropping what was used longest ago. Whatever is
// dropped is built again when it is needed. It looks at most once a minute, so
// it is cheap to call.
func (t *Toolchain) Trim() {
	stamp := filepath.Join(t.CacheDir, "trimmed")
	if info, err := os.Stat(stamp); err == nil && time.Since(info.ModTime()).Abs() < time.Minute {
		return
	}
	if touch(stamp) || os.WriteFile(stamp, nil, 0o600) == nil {
		t.trim()
	}
}

func (t *Toolchain) trim() {
	var total int64
	for _, file := range newestFirst(filepath.Join(t.CacheDir, "cells")) {
		total += file.Size()
		if total > cellsLimit || filepath.Ext(file.Name()) == ".lock" {
			removeIfIdle(filepath.Join(t.CacheDir, "cells"), file, recentlyFor)
		}
	}
	for i, base := range newestFirst(filepath.Join(t.CacheDir, "base")) {
		if i >= basesKept {
			removeIfIdle(filepath.Join(t.CacheDir, "base"), base, 6*recentlyFor)
		}
	}
	for _, scratch := range newestFirst(filepath.Join(t.CacheDir, "work")) {
		removeIfIdle(filepath.Join(t.CacheDir, "work"), scratch, 24*time.Hour)
	}
}

func removeIfIdle(dir string, file fs.FileInfo, idle time.Duration) {
	if time.Since(file.ModTime()) > idle {
		_ = os.RemoveAll(filepath.Join(dir, file.Name()))
	}
}

func newestFirst(dir string) (files []fs.FileInfo) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	return files
}
