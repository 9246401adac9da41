// Package store keeps results that are slow to make, by what they were made from.
//
// It is only a cache: a store that cannot be read or written behaves as an
// empty one. Many processes may share its folder.
package store

import (
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/cahier-go/cahier/internal/atomicfile"
)

// maxSize is the size past which the entries least recently used are removed.
const maxSize = 256 << 20

// A Store is a folder of entries. The zero Store keeps nothing.
type Store struct {
	Dir     string
	Refresh bool // find no entry, but keep the new ones
}

// Open returns the store with a name in Cahier's cache folder.
func Open(name string) Store {
	if dir := os.Getenv("CAHIER_CACHE"); dir != "" {
		return Store{Dir: filepath.Join(dir, name)}
	}
	if dir, err := os.UserCacheDir(); err == nil {
		return Store{Dir: filepath.Join(dir, "cahier", name)}
	}
	return Store{}
}

// program identifies this build, so that an upgrade finds none of the old entries.
var program = sync.OnceValue(func() []byte {
	hash := sha256.New()
	path, _ := os.Executable()
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		_, err = io.Copy(hash, file)
	}
	if err != nil {
		fmt.Fprint(hash, time.Now())
	}
	return hash.Sum(nil)
})

func (s Store) path(key []byte) string {
	hash := sha256.New()
	hash.Write(program())
	hash.Write(key)
	return filepath.Join(s.Dir, fmt.Sprintf("%x", hash.Sum(nil)))
}

// Get returns what was put under key.
func (s Store) Get(key []byte) ([]byte, bool) {
	if s.Dir == "" || s.Refresh {
		return nil, false
	}
	path := s.path(key)
	data, err := os.ReadFile(path)
	_ = os.Chtimes(path, time.Time{}, time.Now()) // mark it as used
	return data, err == nil
}

// Put keeps data under key. Only its owner can read it: it may hold solutions.
func (s Store) Put(key, data []byte) {
	if s.Dir != "" && atomicfile.Write(s.path(key), data, 0o600) == nil {
		s.trim(maxSize)
	}
}

func (s Store) trim(room int64) {
	entries, _ := os.ReadDir(s.Dir)
	var files []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, file := range files {
		if room -= file.Size(); room < 0 {
			os.Remove(filepath.Join(s.Dir, file.Name()))
		}
	}
}
