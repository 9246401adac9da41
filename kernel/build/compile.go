package build

import (
	"bytes"
	"context"
	"fmt"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"
)

// A Source is a package that goes straight to the compiler.
type Source struct {
	Path  string
	Files map[string][]byte
	// Cell marks a translated cell. Its guards make small functions look big,
	// so it is compiled with more eager inlining.
	Cell bool
}

type source struct {
	Source

	mu       sync.Mutex
	compiled archive
}

// Add makes a package available to import. It is compiled when first needed.
func (l *Library) Add(s Source) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.sources[s.Path] == nil {
		l.sources[s.Path] = &source{Source: s}
	}
}

func (s *source) imports() ([]string, error) {
	var paths []string
	for name, data := range s.Files {
		file, err := parser.ParseFile(token.NewFileSet(), name, data, parser.ImportsOnly)
		if err != nil {
			return nil, err
		}
		for _, spec := range file.Imports {
			if path, _ := strconv.Unquote(spec.Path.Value); path != "unsafe" {
				paths = append(paths, path)
			}
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths), nil
}

// importChain is the context key of the sources being compiled, outermost first.
type importChain struct{}

func (l *Library) compile(ctx context.Context, s *source) (archive, error) {
	chain, _ := ctx.Value(importChain{}).([]string)
	if chain = append(slices.Clip(chain), s.Path); slices.Index(chain, s.Path) < len(chain)-1 {
		return archive{}, fmt.Errorf("import cycle: %s", strings.Join(chain, " → "))
	}
	s.mu.Lock()
	compiled := s.compiled
	s.mu.Unlock()
	if compiled.File != "" && touch(compiled.File) {
		return compiled, nil
	}
	paths, err := s.imports()
	if err != nil {
		return archive{}, err
	}
	imported, err := l.archivesOf(context.WithValue(ctx, importChain{}, chain), paths)
	if err != nil {
		return archive{}, err
	}
	names := slices.Sorted(maps.Keys(s.Files))
	flags := l.compileFlags(s)
	key := append([]string{l.Version, l.experiment}, flags...)
	for _, name := range names {
		key = append(key, name, string(s.Files[name]))
	}
	deps := slices.Clone(paths)
	for _, found := range imported {
		key, deps = append(key, filepath.Base(found.File)), append(deps, found.Deps...)
	}
	slices.Sort(deps)
	compiled = archive{File: l.product(digest(key...) + ".a"), Deps: slices.Compact(deps)}
	err = l.produce(compiled.File, func(scratch, out string) error {
		l.slots <- struct{}{}
		defer func() { <-l.slots }()
		args := append(flags, "-o", out, "-importcfg", "importcfg", "-trimpath", scratch+"=>"+s.Path)
		for _, name := range names {
			args = append(args, "./"+filepath.Base(name))
			if err := writeFile(filepath.Join(scratch, filepath.Base(name)), s.Files[name]); err != nil {
				return err
			}
		}
		if err := writeImportConfig(scratch, paths, imported); err != nil {
			return err
		}
		if err := l.tool(ctx, scratch, "compile", args...); err != nil || !s.Cell || l.Mode != Plugin {
			return err
		}
		return hidePluginTables(out, digest(s.Path))
	})
	if err != nil {
		return archive{}, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.compiled = compiled
	return compiled, nil
}

func (l *Library) compileFlags(s *source) []string {
	flags := []string{"-p", s.Path, "-pack", "-complete", "-dwarf=false", "-nolocalimports"}
	if l.Mode == Plugin {
		flags = append(flags, "-dynlink", "-installsuffix", "dynlink")
	}
	if s.Cell {
		flags = append(flags, "-l=4")
	}
	return flags
}

func (l *Library) product(name string) string { return filepath.Join(l.CacheDir, "cells", name) }

// archivesOf builds packages side by side.
func (l *Library) archivesOf(ctx context.Context, paths []string) ([]archive, error) {
	found := make([]archive, len(paths))
	var group errgroup.Group
	for i, path := range paths {
		group.Go(func() (err error) {
			found[i], err = l.archive(ctx, path)
			return err
		})
	}
	return found, group.Wait()
}

func writeImportConfig(dir string, paths []string, archives []archive) error {
	var config []byte
	for i, path := range paths {
		config = fmt.Appendf(config, "packagefile %s=%s\n", path, archives[i].File)
	}
	return writeFile(filepath.Join(dir, "importcfg"), config)
}

// hidePluginTables renames two symbols in a cell's archive. Cells are packages
// named main, so that %T prints what it would in a program. The compiler gives
// each such package a plugin's export tables, and a plugin can have only one set.
func hidePluginTables(file, unique string) error {
	data, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	// The object follows the export data, and begins with its symbols' names.
	object := data[max(bytes.Index(data, []byte("_go_.o ")), 0):]
	for _, name := range []string{"plugin.tabs", "plugin.exports"} {
		if i := bytes.Index(object, []byte("go:"+name)); i >= 0 {
			copy(object[i+len("go:"):][:len(name)], unique)
		}
	}
	return os.WriteFile(file, data, 0o644)
}
