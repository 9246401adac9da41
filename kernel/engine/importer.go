package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	goimporter "go/importer"
	"go/token"
	"go/types"
	"io"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/cahier-go/cahier/kernel/build"
	"github.com/cahier-go/cahier/kernel/cell"
)

// An importer tells the type checker about the library's packages.
type importer struct {
	library *build.Library
	extra   []Package
	paths   func() []string
	named   func() map[string][]string

	mu     sync.Mutex
	ctx    context.Context // of the import in progress
	reader types.Importer
	read   map[string]*types.Package
}

func newImporter(library *build.Library, extra []Package) *importer {
	i := &importer{library: library, extra: extra, read: map[string]*types.Package{"unsafe": types.Unsafe}}
	i.reader = goimporter.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return library.Export(i.ctx, path)
	})
	i.paths = sync.OnceValue(func() (paths []string) {
		for _, p := range extra {
			paths = append(paths, p.Path)
		}
		standard := slices.DeleteFunc(library.StandardPackages(), func(path string) bool { return slices.Contains(unusable, path) })
		slices.SortStableFunc(standard, func(a, b string) int { return cmp.Compare(rank(a), rank(b)) })
		return slices.Concat(paths, build.CoursePackages(), standard)
	})
	i.named = sync.OnceValue(func() map[string][]string {
		named := map[string][]string{}
		for _, path := range i.paths() {
			named[cell.PackageName(path)] = append(named[cell.PackageName(path)], path)
		}
		return named
	})
	return i
}

// unusable are the standard packages that build only with special settings.
var unusable = []string{
	"encoding/json/v2", "encoding/json/jsontext", "runtime/asan", "runtime/cgo", "runtime/msan", "runtime/race", "runtime/secret", "syscall/js",
}

// rank orders standard packages that share a name. The course's generators are
// those of math/rand/v2.
func rank(path string) int {
	if i := slices.Index([]string{"math/rand/v2", "math/rand", "text/template", "text/scanner", "runtime/pprof"}, path); i >= 0 {
		return i
	}
	return 10
}

// under returns the importer as the translator wants it, with builds and
// downloads bound to ctx.
func (i *importer) under(ctx context.Context) cell.Packages { return packages{i, ctx} }

type packages struct {
	*importer
	ctx context.Context
}

func (p packages) Paths() []string                     { return p.paths() }
func (p packages) Named(name string) []string          { return p.named()[name] }
func (p packages) Files(path string) map[string][]byte { return p.library.SourceFiles(path) }

func (p packages) Import(path string) (_ *types.Package, err error) {
	switch {
	case path == "C":
		return nil, errors.New("cells cannot use cgo")
	case path == "" || strings.ContainsAny(path[:1], "./-") || strings.Contains(path, "..."):
		return nil, errors.New("give a package's full import path")
	case strings.Contains("/"+path+"/", "/internal/"):
		return nil, errors.New("it is internal to its module")
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if pkg := p.read[path]; pkg != nil {
		return pkg, nil
	}
	defer func() {
		// The reader panics on a format that is newer than itself.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("this Cahier was built with %s and cannot read the packages of %s: install it again (%v)",
				runtime.Version(), p.library.Version, cause)
		}
	}()
	p.importer.ctx = p.ctx
	pkg, err := p.reader.Import(path)
	if err == nil {
		p.read[path] = pkg
	}
	return pkg, err
}
