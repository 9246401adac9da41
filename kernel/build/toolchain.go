// Package build compiles and links cells with the user's Go toolchain.
//
// The go command builds the packages that cells import, once. Cells themselves
// go straight to the compiler and linker, which halves the time that they take.
// All products are named by content and kept in a cache that many processes
// share.
//
// It is part of the program, and its names carry no promise of compatibility.
package build

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
)

// minimumGo is the oldest toolchain that builds the library.
const minimumGo = "go1.26"

// A Toolchain is an installation of Go.
type Toolchain struct {
	Go         string // the go command
	Version    string
	Root       string
	CacheDir   string
	NoPlugins  string // why plugins cannot be had; empty if they can
	toolDir    string
	cc         string
	moduleDir  string
	experiment string // settings that change the code produced
}

// Find locates Go: at $CAHIER_GO, else on PATH, else where it is usually put.
func Find(ctx context.Context) (*Toolchain, error) {
	t := new(Toolchain)
	for _, name := range []string{os.Getenv("CAHIER_GO"), "go", "/usr/local/go/bin/go", "/opt/homebrew/bin/go"} {
		if path, err := exec.LookPath(name); err == nil {
			t.Go = path
			break
		}
	}
	if t.Go == "" {
		return nil, errors.New("the go command was not found: install Go from https://go.dev/dl, or set CAHIER_GO to its path")
	}
	key := digest(append(os.Environ(), t.Go)...)
	if info, err := os.Stat(t.Go); err == nil {
		key += info.ModTime().String()
	}
	if known, ok := toolchains.Load(key); ok {
		return known.(*Toolchain), nil
	}
	if err := t.examine(ctx); err != nil {
		return nil, err
	}
	toolchains.Store(key, t)
	return t, nil
}

// toolchains spares a grader, who opens a library for each submission, from asking
// the same go command again.
var toolchains sync.Map

func (t *Toolchain) examine(ctx context.Context) error {
	command := exec.CommandContext(ctx, t.Go, "env", "-json",
		"GOVERSION", "GOROOT", "GOTOOLDIR", "CGO_ENABLED", "CC", "GOMODCACHE", "GOEXPERIMENT", "GOAMD64", "GOARM64")
	command.Dir, command.Env = os.TempDir(), append(os.Environ(), "GOWORK=off", "GOFLAGS=", "GOOS=", "GOARCH=")
	out, err := output(command)
	if err != nil {
		return err
	}
	var env map[string]string
	if err := json.Unmarshal(out, &env); err != nil {
		return fmt.Errorf("reading the output of %s env: %w", t.Go, err)
	}
	t.Version, _, _ = strings.Cut(env["GOVERSION"], " ")
	t.Root, t.toolDir, t.cc, t.moduleDir = env["GOROOT"], env["GOTOOLDIR"], env["CC"], env["GOMODCACHE"]
	t.experiment = env["GOEXPERIMENT"] + env["GOAMD64"] + env["GOARM64"]
	if version.IsValid(t.Version) && version.Compare(t.Version, minimumGo) < 0 {
		return fmt.Errorf("%s is %s, and Cahier needs %s or later: install it from https://go.dev/dl", t.Go, t.Version, minimumGo)
	}
	t.NoPlugins = whyNoPlugins(env["CGO_ENABLED"] == "1", t.cc)
	t.CacheDir, err = cacheDir()
	return err
}

func whyNoPlugins(cgo bool, cc string) string {
	if !slices.Contains([]string{"linux", "darwin", "freebsd"}, runtime.GOOS) {
		return "Go has no plugins on " + runtime.GOOS
	}
	name, _, _ := strings.Cut(cc, " ")
	if _, err := exec.LookPath(name); err != nil {
		return "no C compiler (" + name + ") was found"
	}
	if !cgo {
		return "cgo is turned off (CGO_ENABLED=0)"
	}
	return ""
}

// Mode says how code is to be linked.
type Mode string

// The modes.
const (
	Static Mode = "static" // one ordinary program, without cgo
	Plugin Mode = "plugin"
)

// goCommand prepares the go command, free of the user's build flags: packages
// built with other flags could not be loaded beside ours.
func (t *Toolchain) goCommand(ctx context.Context, mode Mode, dir string, args ...string) *exec.Cmd {
	cgo := "0"
	if mode == Plugin {
		cgo = "1"
	}
	command := exec.CommandContext(ctx, t.Go, args...)
	command.Dir = dir
	command.Env = append(os.Environ(), "PWD="+dir, "GOWORK=off", "GO111MODULE=on", "GOFLAGS=-mod=mod -buildvcs=false",
		"GOOS=", "GOARCH=", "CGO_ENABLED="+cgo)
	return command
}

// tool runs the compiler or the linker. Both are short-lived, so collecting
// their garbage and starting more threads would be wasted time.
func (t *Toolchain) tool(ctx context.Context, dir, name string, args ...string) error {
	command := exec.CommandContext(ctx, filepath.Join(t.toolDir, name), args...)
	command.Dir = dir
	command.Env = append(os.Environ(), "PWD="+dir, "GOROOT=", "GOOS=", "GOARCH=", "GOGC=off", "GOMAXPROCS=1", "GOMEMLIMIT=512MiB")
	_, err := output(command)
	return err
}

// A ToolError is a command's refusal, in its own words.
type ToolError struct{ Tool, Output string }

func (e *ToolError) Error() string { return e.Tool + ": " + e.Output }

func output(command *exec.Cmd) ([]byte, error) {
	var stdout, stderr bytes.Buffer
	command.Stdout, command.Stderr = &stdout, &stderr
	err := command.Run()
	if err == nil {
		return stdout.Bytes(), nil
	}
	said := strings.TrimSpace(stderr.String())
	if said == "" {
		said = strings.TrimSpace(stdout.String())
	}
	if said == "" {
		return nil, fmt.Errorf("%s: %w", filepath.Base(command.Path), err)
	}
	return nil, &ToolError{Tool: filepath.Base(command.Path), Output: said}
}
