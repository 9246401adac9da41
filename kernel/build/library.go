package build

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/cahier-go/cahier/internal/atomicfile"
)

// An archive is a compiled package.
type archive struct {
	File string // its name says what it holds
	Dir  string // of its source; empty for a Source
	Deps []string
	Cgo  bool
}

// A Library is the set of packages that one session can import.
type Library struct {
	*Toolchain
	Mode Mode
	// Offline refuses packages from other modules.
	Offline bool

	base     string
	progress func(string)
	slots    chan struct{} // bounds the compilers that run at once

	mu       sync.Mutex
	archives map[string]archive // built by the go command
	sources  map[string]*source // compiled directly
	modules  modules
}

// commonPackages are built with the worker, so that no cell waits for them.
var commonPackages = strings.Fields(`bufio bytes cmp container/heap container/list context encoding/csv
	encoding/json errors fmt io iter log maps math math/big math/bits math/rand math/rand/v2 os path/filepath
	reflect regexp runtime slices sort strconv strings sync sync/atomic text/tabwriter time unicode unicode/utf8`)

// Open returns the library for a mode, and builds it if this is the first time.
func (t *Toolchain) Open(ctx context.Context, mode Mode, progress func(string)) (*Library, error) {
	if progress == nil {
		progress = func(string) {}
	}
	l := &Library{
		Toolchain: t, Mode: mode, progress: progress,
		base:     filepath.Join(t.CacheDir, "base", digest(t.Version, t.Root, t.experiment, embedded().digest)),
		slots:    make(chan struct{}, runtime.GOMAXPROCS(0)),
		archives: map[string]archive{}, sources: map[string]*source{},
	}
	return l, l.Refresh(ctx)
}

func (l *Library) indexFile() string { return filepath.Join(l.base, string(l.Mode)+".json") }

// Refresh builds the library again if the cache has lost it.
func (l *Library) Refresh(ctx context.Context) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	touch(l.base)
	if len(l.archives) > 0 && touch(l.indexFile()) {
		return nil
	}
	clear(l.archives)
	wanted := slices.Concat(commonPackages, CoursePackages(), []string{WorkerPackage, ViewsPackage})
	if l.Mode == Plugin {
		wanted = append(wanted, hostPackage, "runtime/cgo")
	}
	return l.extend(ctx, wanted, l.announce)
}

func (l *Library) announce() {
	record := filepath.Join(l.CacheDir, "go-version")
	if before, err := os.ReadFile(record); err == nil && string(before) != l.Version {
		l.progress(fmt.Sprintf("Go has changed from %s to %s, so the worker is being rebuilt.", before, l.Version))
	}
	_ = atomicfile.Write(record, []byte(l.Version), 0o644)
	what := "the worker and the course library"
	if l.Mode != Plugin {
		what = "the course library for linking into programs"
	}
	l.progress("Building " + what + ". This is done once, and takes about a minute.")
}

// extend adds standard or course packages, by way of the index that all
// sessions share. It calls announce before it builds anything.
func (l *Library) extend(ctx context.Context, paths []string, announce func()) error {
	isIndexed := func() bool {
		if data, err := os.ReadFile(l.indexFile()); err == nil {
			_ = json.Unmarshal(data, &l.archives)
		}
		return !slices.ContainsFunc(paths, func(path string) bool { return l.archives[path].File == "" })
	}
	if isIndexed() {
		return nil
	}
	announce()
	unlock, err := lock(l.indexFile())
	if err != nil {
		return err
	}
	defer unlock()
	if isIndexed() {
		return nil
	}
	if err := l.produce(l.sourceDir(), extractSource); err != nil {
		return err
	}
	if err := l.list(ctx, l.sourceDir(), paths); err != nil {
		return err
	}
	shared := maps.Clone(l.archives)
	maps.DeleteFunc(shared, func(path string, _ archive) bool { return isThirdParty(path) })
	data, err := json.Marshal(shared)
	if err != nil {
		return err
	}
	return atomicfile.Write(l.indexFile(), data, 0o644)
}

func (l *Library) sourceDir() string { return filepath.Join(l.base, "src") }

func isThirdParty(path string) bool {
	first, _, _ := strings.Cut(path, "/")
	return strings.Contains(first, ".") && !strings.HasPrefix(path, Module+"/")
}

// list has the go command build packages, and keeps their archives: the go
// command's own cache may be cleaned at any time.
func (l *Library) list(ctx context.Context, dir string, paths []string) error {
	args := []string{"list", "-export", "-deps", "-trimpath", "-json=ImportPath,Export,Dir,Deps,CgoFiles"}
	if l.Mode == Plugin {
		// -buildmode=plugin would rename main packages, the host among them.
		args = append(args, "-installsuffix=dynlink", "-gcflags=all=-dynlink", "-asmflags=all=-dynlink -D=GOBUILDMODE_plugin=1")
	}
	out, err := output(l.goCommand(ctx, l.Mode, dir, append(append(args, "--"), paths...)...))
	if err != nil {
		return err
	}
	for decoder := json.NewDecoder(bytes.NewReader(out)); ; {
		var listed struct {
			ImportPath, Export, Dir string
			Deps, CgoFiles          []string
		}
		if err := decoder.Decode(&listed); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if listed.Export == "" || l.archives[listed.ImportPath].File != "" {
			continue
		}
		file := filepath.Join(l.base, "pkg", filepath.Base(listed.Export))
		if err := keep(listed.Export, file); err != nil {
			return err
		}
		l.archives[listed.ImportPath] = archive{File: file, Dir: listed.Dir, Deps: listed.Deps, Cgo: len(listed.CgoFiles) > 0}
	}
}

func keep(from, to string) error {
	if err := os.MkdirAll(filepath.Dir(to), 0o755); err != nil {
		return err
	}
	if err := os.Link(from, to); err == nil || errors.Is(err, fs.ErrExist) {
		return nil
	}
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return atomicfile.Write(to, data, 0o644)
}

// archive returns a compiled package, and builds it if need be.
func (l *Library) archive(ctx context.Context, path string) (archive, error) {
	l.mu.Lock()
	if source := l.sources[path]; source != nil {
		l.mu.Unlock()
		return l.compile(ctx, source)
	}
	defer l.mu.Unlock()
	if found, ok := l.archives[path]; ok {
		return found, nil
	}
	var err error
	switch {
	case isThirdParty(path):
		err = l.fetch(ctx, path)
	case !strings.HasPrefix(path, Module+"/") && !slices.Contains(l.StandardPackages(), path):
		err = errors.New("there is no such standard package")
	default:
		err = l.extend(ctx, []string{path}, func() {})
	}
	if err == nil && l.archives[path].File == "" {
		err = errors.New("it has no Go files")
	}
	return l.archives[path], err
}

// Export opens the file from which a type checker learns about a package.
func (l *Library) Export(ctx context.Context, path string) (io.ReadCloser, error) {
	found, err := l.archive(ctx, path)
	if err != nil {
		return nil, err
	}
	return os.Open(found.File)
}

// SourceFiles returns the Go files of a package that has been imported, by name.
func (l *Library) SourceFiles(path string) map[string][]byte {
	l.mu.Lock()
	source, dir := l.sources[path], l.archives[path].Dir
	l.mu.Unlock()
	if source != nil {
		return source.Files
	}
	if dir == "" {
		dir = filepath.Join(l.Root, "src", filepath.FromSlash(path))
	}
	files := map[string][]byte{}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if name := entry.Name(); strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
			files[name], _ = os.ReadFile(filepath.Join(dir, name))
		}
	}
	return files
}

// StandardPackages returns the import paths of the standard library.
func (l *Library) StandardPackages() []string {
	file := filepath.Join(l.base, "std.txt")
	if data, err := os.ReadFile(file); err == nil {
		return strings.Fields(string(data))
	}
	var paths []string
	_ = fs.WalkDir(os.DirFS(filepath.Join(l.Root, "src")), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		base := entry.Name()
		if entry.IsDir() && (base[0] == '_' || slices.Contains([]string{"cmd", "internal", "vendor", "testdata", "builtin"}, base)) {
			return fs.SkipDir
		}
		if dir := filepath.ToSlash(filepath.Dir(name)); strings.HasSuffix(base, ".go") && dir != "." {
			paths = append(paths, dir)
		}
		return nil
	})
	slices.Sort(paths)
	paths = slices.Compact(paths)
	_ = atomicfile.Write(file, []byte(strings.Join(paths, "\n")), 0o644)
	return paths
}
