package build

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// modules is the go.mod and go.sum of a session that imports other modules.
type modules map[string][]byte

var errOffline = errors.New("only the standard library and the course's packages may be imported here")

// Require chooses the version of a module, given as path@version.
func (l *Library) Require(ctx context.Context, query string) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	module, _, _ := strings.Cut(query, "@")
	for path, found := range l.archives {
		if strings.HasPrefix(path+"/", module+"/") && !strings.Contains(filepath.ToSlash(found.Dir), query[len(module):]) {
			return fmt.Errorf("another version of %s is loaded: restart the kernel to change it", module)
		}
	}
	return l.inModule(func(dir string) error { return l.get(ctx, dir, query) })
}

func (l *Library) fetch(ctx context.Context, path string) error {
	return l.inModule(func(dir string) error {
		// A module that is already required needs no search.
		probe := l.goCommand(ctx, l.Mode, dir, "list", "-mod=readonly", "-deps", "--", path)
		if _, err := output(probe); err != nil {
			if err := l.get(ctx, dir, path); err != nil {
				return err
			}
		}
		return l.list(ctx, dir, []string{path})
	})
}

// get tries the modules on this machine first, so that a notebook that has run
// once also runs offline.
func (l *Library) get(ctx context.Context, dir, query string) error {
	if !strings.HasSuffix(query, "@latest") {
		downloads := filepath.ToSlash(filepath.Join(l.moduleDir, "cache", "download"))
		local := l.goCommand(ctx, l.Mode, dir, "get", "--", query)
		local.Env = append(local.Env, "GOPROXY=file:///"+strings.TrimPrefix(downloads, "/"), "GOSUMDB=off")
		if _, err := output(local); err == nil {
			return nil
		}
	}
	l.progress("Downloading " + query + ".")
	_, err := output(l.goCommand(ctx, l.Mode, dir, "get", "--", query))
	return err
}

// inModule runs work in a scratch copy of the session's module.
func (l *Library) inModule(work func(dir string) error) error {
	if l.Offline {
		return errOffline
	}
	dir, err := l.scratch()
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if l.modules == nil {
		l.modules = modules{"go.sum": nil, "go.mod": fmt.Appendf(nil, "module notebook\ngo %s\nrequire %s v0.0.0\nreplace %[2]s => %s\n",
			strings.TrimPrefix(minimumGo, "go"), Module, strconv.Quote(l.sourceDir()))}
	}
	for name, data := range l.modules {
		if err := writeFile(filepath.Join(dir, name), data); err != nil {
			return err
		}
	}
	if err := work(dir); err != nil {
		return err
	}
	for name := range l.modules {
		if l.modules[name], err = os.ReadFile(filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	return nil
}
