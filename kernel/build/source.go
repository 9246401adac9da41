package build

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/cahier-go/cahier"
)

// Module is the import path of Cahier's own packages.
const Module = "github.com/cahier-go/cahier"

// Packages of the worker.
const (
	WorkerPackage  = Module + "/kernel/worker"
	RuntimePackage = WorkerPackage + "/rt"
	ViewsPackage   = Module + "/render/views"
	hostPackage    = WorkerPackage + "/host"
)

type embeddedSource struct {
	files    []string
	digest   string
	packages []string // those that cells use without an import
}

// embedded lists the part of the program's own source that cells can link.
var embedded = sync.OnceValue(func() (source embeddedSource) {
	var parts []string
	for _, root := range []string{"lib", "render", "exercises", "kernel/worker", "internal/supervise", "internal/lazy"} {
		_ = fs.WalkDir(cahier.Source, root, func(name string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return err
			case entry.IsDir() && (entry.Name() == "testdata" || name == "render/handout"):
				return fs.SkipDir
			case entry.IsDir() || strings.HasSuffix(name, "_test.go"):
				return nil
			}
			data, err := cahier.Source.ReadFile(name)
			source.files, parts = append(source.files, name), append(parts, name, string(data))
			if dir := path.Dir(name); path.Ext(name) == ".go" && isForCells(dir) {
				source.packages = append(source.packages, Module+"/"+dir)
			}
			return err
		})
	}
	slices.Sort(source.packages)
	source.packages, source.digest = slices.Compact(source.packages), digest(parts...)
	return source
})

func isForCells(dir string) bool {
	return strings.HasPrefix(dir, "lib/") && !strings.Contains(dir, "/internal") ||
		dir == "render" || dir == "render/show" || dir == "exercises/check"
}

// CoursePackages returns the import paths of the packages that Cahier offers to cells.
func CoursePackages() []string { return embedded().packages }

// extractSource writes the embedded source as a module that requires nothing.
func extractSource(_, dir string) error {
	for _, name := range embedded().files {
		data, err := cahier.Source.ReadFile(name)
		if err != nil {
			return err
		}
		if err := writeFile(filepath.Join(dir, name), data); err != nil {
			return err
		}
	}
	return writeFile(filepath.Join(dir, "go.mod"), []byte("module "+Module+"\n\ngo "+strings.TrimPrefix(minimumGo, "go")+"\n"))
}

// writeFile is for scratch folders, where a crash does no harm.
func writeFile(name string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		return err
	}
	return os.WriteFile(name, data, 0o644)
}
