package build

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

func executableName(name string) string {
	if runtime.GOOS == "windows" {
		return name + ".exe"
	}
	return name
}

// Host returns the worker that loads plugins.
func (l *Library) Host(ctx context.Context) (string, error) {
	file := filepath.Join(l.base, "worker")
	return file, l.produce(file, func(scratch, out string) error {
		root, err := l.archive(ctx, hostPackage)
		if err != nil {
			return err
		}
		// Sharing the plugins' archives saves building everything twice; they
		// work in an executable if it is position-independent.
		return l.link(ctx, root, scratch, "-o", out, "-buildmode=pie", "-linkmode=external", "-extld", l.cc)
	})
}

// Plugin returns a plugin whose function Unit calls the function entry of the
// package at path.
func (l *Library) Plugin(ctx context.Context, path, entry string) (string, error) {
	stub := &source{Source: Source{Path: path + "/plugin", Files: map[string][]byte{"plugin.go": fmt.Appendf(nil,
		"package main\nimport (cell %q; %q)\nfunc Unit() rt.Unit { return cell.%s() }\n", path, RuntimePackage, entry)}}}
	root, err := l.compile(ctx, stub)
	if err != nil {
		return "", err
	}
	file := strings.TrimSuffix(root.File, ".a") + ".so"
	return file, l.produce(file, func(scratch, out string) error {
		flags := []string{"-o", out, "-buildmode=plugin", "-pluginpath", stub.Path, "-installsuffix", "dynlink"}
		if l.canLinkDirectly(root) && l.linkDirectly(ctx, root, scratch, out, flags) == nil {
			return nil
		}
		return l.link(ctx, root, scratch, append(flags, "-extld", l.cc)...)
	})
}

func (l *Library) canLinkDirectly(root archive) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return runtime.GOOS == "linux" &&
		!slices.ContainsFunc(root.Deps, func(path string) bool { return l.archives[path].Cgo && path != "runtime/cgo" })
}

// linkDirectly takes Go's object file to the system's linker. Going through the
// C compiler, which Go first probes with several trial links, takes twice as
// long. The C part of the runtime is left out: the worker already has it.
func (l *Library) linkDirectly(ctx context.Context, root archive, scratch, out string, flags []string) error {
	ld, err := exec.LookPath("ld")
	if err != nil {
		return err
	}
	if err := l.link(ctx, root, scratch, append(slices.Clip(flags), "-tmpdir", scratch, "-extld", "true")...); err != nil {
		return err
	}
	_, err = output(exec.CommandContext(ctx, ld, "-s", "-shared", "-z", "relro", "-z", "now", "-z", "noexecstack",
		"--hash-style=gnu", "-o", out, filepath.Join(scratch, "go.o")))
	return err
}

// Program returns an ordinary executable made from the files of a main package.
func (l *Library) Program(ctx context.Context, files map[string][]byte) (string, error) {
	root, err := l.compile(ctx, &source{Source: Source{Path: "main", Files: files}})
	if err != nil {
		return "", err
	}
	file := executableName(strings.TrimSuffix(root.File, ".a"))
	return file, l.produce(file, func(scratch, out string) error {
		return l.link(ctx, root, scratch, "-o", out, "-buildmode=exe")
	})
}

func (l *Library) link(ctx context.Context, root archive, scratch string, flags ...string) error {
	paths := append(slices.Clip(root.Deps), "runtime")
	if l.Mode == Plugin {
		paths = append(paths, "runtime/cgo")
	}
	l.mu.Lock()
	for _, implied := range paths[len(root.Deps):] {
		paths = append(paths, l.archives[implied].Deps...)
	}
	l.mu.Unlock()
	paths = slices.DeleteFunc(paths, func(path string) bool { return path == "unsafe" })
	archives, err := l.archivesOf(ctx, paths)
	if err != nil {
		return err
	}
	if err := writeImportConfig(scratch, paths, archives); err != nil {
		return err
	}
	return l.tool(ctx, scratch, "link", append(flags, "-s", "-w", "-importcfg", "importcfg", root.File)...)
}
