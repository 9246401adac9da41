package setup

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/kernel/engine"
)

// Install builds the worker and registers the kernel: under prefix, or for the
// user if prefix is empty. It returns the kernelspec's folder.
func Install(ctx context.Context, prefix string, config engine.Config, progress io.Writer) (string, error) {
	found, err := engine.Examine(ctx)
	if err != nil {
		return "", err
	}
	goProgram, err := filepath.Abs(found.Go)
	if err != nil {
		return "", err
	}
	r, err := register(prefix, goProgram)
	if err != nil {
		return "", err
	}
	if !found.Plugins {
		fmt.Fprintln(progress, "Note:", replayFinding(found))
	}
	return r.dir, prepare(ctx, config, progress)
}

// prepare builds the worker. On a terminal, a clock shows that it is not stuck.
func prepare(ctx context.Context, config engine.Config, progress io.Writer) error {
	file, isFile := progress.(interface{ Fd() uintptr })
	if !isFile || !term.IsTerminal(int(file.Fd())) {
		config.Progress = func(line string) { fmt.Fprintln(progress, line) }
		return engine.Prepare(ctx, config)
	}
	const wipe = "\r        \r"
	config.Progress = func(line string) { fmt.Fprint(progress, wipe+line+"\n") }
	done := make(chan error)
	go func() { done <- engine.Prepare(ctx, config) }()
	for start := time.Now(); ; {
		select {
		case err := <-done:
			fmt.Fprint(progress, wipe)
			return err
		case <-time.After(time.Second):
			fmt.Fprintf(progress, "\r%4.0f s", time.Since(start).Seconds())
		}
	}
}

// A Lab is a student's way from a bare machine to the notebooks in Jupyter.
type Lab struct {
	Dialogue
	Course    *chapters.Course
	Config    engine.Config
	Dir       string   // for the notebooks; empty for the default
	Arguments []string // for Jupyter
}

// Open sets up whatever is missing, and hands this process over to Jupyter.
// What may fail or ask a question comes before the long build.
func (l Lab) Open(ctx context.Context) error {
	dir, err := l.handOut()
	if err != nil {
		return err
	}
	if _, err := engine.Examine(ctx); err != nil {
		return err
	}
	jupyter, err := obtainJupyter(ctx, l.Dialogue)
	if err != nil {
		return err
	}
	if _, err := Install(ctx, "", l.Config, l.Out); err != nil {
		return err
	}
	fmt.Fprintf(l.Out, "Opening %s in %s. Press Ctrl-C here to stop it.\n", dir, jupyter)
	return become(jupyter.serve(dir, l.Arguments...))
}

// handOut puts the notebooks in their folder, and returns it.
func (l Lab) handOut() (dir string, err error) {
	if l.Dir == "" {
		dir, err = defaultNotebookDir()
	} else {
		dir, err = filepath.Abs(l.Dir)
	}
	if err != nil {
		return "", err
	}
	notebooks := map[string][]byte{}
	for _, name := range l.Course.Names() {
		chapter, err := l.Course.Chapter(name, chapters.Student)
		if err != nil {
			return "", err
		}
		if notebooks[name+".ipynb"], err = chapter.Notebook().Marshal(); err != nil {
			return "", err
		}
	}
	h, err := placeNotebooks(dir, notebooks)
	if len(h.added) > 0 {
		fmt.Fprintf(l.Out, "New in %s: %s\n", dir, strings.Join(h.added, ", "))
	}
	if len(h.updated) > 0 {
		fmt.Fprintln(l.Out, "Brought up to date, since you had not changed them:", strings.Join(h.updated, ", "))
	}
	for _, o := range h.offered {
		fmt.Fprintf(l.Out, "Your %s is untouched. The course has a new version of it: %s\n", o.edited, o.beside)
	}
	return dir, err
}
