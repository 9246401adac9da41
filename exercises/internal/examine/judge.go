package examine

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/exercises"
	"github.com/cahier-go/cahier/exercises/internal/sandbox"
	"github.com/cahier-go/cahier/exercises/internal/trial"
	"github.com/cahier-go/cahier/kernel/engine"
)

const (
	module     = "github.com/cahier-go/cahier"
	remotePath = module + "/exercises/remote"

	// serversName is a generated package, with a function for each exercise. A
	// cell that calls one needs no import, and so depends on its answer alone.
	serversName = "cahiergrading"
)

// A Judge is the program that runs one chapter's checks.
type Judge struct {
	Executable string
	Public     []engine.Package        // what a student's program may link
	Plans      map[string]trial.Result // the parts of each exercise, by its id
}

// BuildJudge builds a chapter's judge in dir. In the [chapters.Solved] edition
// it has the hidden checks too.
func BuildJudge(ctx context.Context, chapter *chapters.Chapter, edition chapters.Edition, dir string) (*Judge, error) {
	j := &Judge{Executable: filepath.Join(dir, "judge-"+chapter.Name+".exe"), Plans: map[string]trial.Result{}}
	checked := slices.DeleteFunc(slices.Clone(chapter.Exercises), func(e *chapters.Exercise) bool { return e.Written })
	if len(checked) == 0 {
		return j, nil
	}
	checks, err := chapter.Course.Checks(chapter.Name, edition)
	if err != nil {
		return nil, err
	}
	if j.Public, err = exercises.Packages(chapter.Course, chapter.Name, chapters.Student); err != nil {
		return nil, err
	}
	servers := fmt.Sprintf("package %s\n\nimport (\n\t%q\n\t%q\n)\n", serversName, "course/"+checks.Package, remotePath)
	for _, e := range checked {
		servers += fmt.Sprintf("\nvar %s = remote.Server(%s)\n", path.Ext(e.Checks)[1:], e.Checks)
	}
	j.Public = append(j.Public, engine.Package{Path: "course/" + serversName, Files: map[string][]byte{"servers.go": []byte(servers)}})
	all, err := exercises.Packages(chapter.Course, chapter.Name, edition)
	if err != nil {
		return nil, err
	}
	main := fmt.Sprintf("package main\n\nimport (\n\t_ %q\n\t_ %q\n\t%q\n)\n\nfunc main() { remote.Judge() }\n", "course/"+checks.Package, module+"/render/views", remotePath)
	program := engine.Package{Path: "course/judge", Files: map[string][]byte{"main.go": []byte(main)}}
	if err := engine.BuildMain(ctx, engine.Config{Packages: all}, program, j.Executable); err != nil {
		return nil, fmt.Errorf("cannot build the checks of %s: %w", chapter.Name, err)
	}
	for _, e := range checked {
		if j.Plans[e.ID], err = j.plan(ctx, e); err != nil {
			return nil, fmt.Errorf("the checks of %s do not start: %w", chapter.Name, err)
		}
	}
	return j, nil
}

func (j *Judge) plan(ctx context.Context, e *chapters.Exercise) (plan trial.Result, err error) {
	var p pipes
	defer p.close()
	in, _ := p.new()
	_, out := p.new()
	judge, err := j.start(ctx, trial.Order{Task: trial.ListParts, Exercise: e.Checks}, &p, in, out)
	if err != nil {
		return plan, err
	}
	reports, err := judge.wait()
	for _, report := range reports {
		plan.Parts = append(plan.Parts, report.Result)
	}
	return plan, err
}

type judgeProcess struct {
	cmd     *exec.Cmd
	reports io.Reader
	stderr  bytes.Buffer
}

// start starts the judge, and closes this process's copies of in and out.
func (j *Judge) start(ctx context.Context, order trial.Order, p *pipes, in, out *os.File) (*judgeProcess, error) {
	text, err := json.Marshal(order)
	reports, reportsEnd := p.new()
	if err := errors.Join(err, p.err); err != nil {
		return nil, err
	}
	defer closeAll(in, out, reportsEnd)
	process := &judgeProcess{cmd: exec.CommandContext(ctx, j.Executable, string(text)), reports: reports}
	process.cmd.Env, process.cmd.Stderr = baseEnvironment(), &process.stderr
	sandbox.Tether(process.cmd)
	handOver(process.cmd, in, out, reportsEnd)
	return process, process.cmd.Start()
}

// wait returns the judge's reports, and an error if it ended badly.
func (p *judgeProcess) wait() (reports []trial.Report, err error) {
	for decoder := json.NewDecoder(p.reports); ; {
		var report trial.Report
		if decoder.Decode(&report) != nil {
			break
		}
		reports = append(reports, report)
	}
	if err := p.cmd.Wait(); err != nil {
		return reports, fmt.Errorf("%w\n%.2000s", err, p.stderr.Bytes())
	}
	return reports, nil
}

// baseEnvironment has nothing of the grader's, which may hold secrets. One
// thread keeps an idle processor's spinning out of the time that is counted.
func baseEnvironment() []string { return []string{"GOMAXPROCS=1"} }

// pipes makes pipes that are closed together.
type pipes struct {
	files []*os.File
	err   error
}

func (p *pipes) new() (r, w *os.File) {
	r, w, err := os.Pipe()
	p.files, p.err = append(p.files, r, w), errors.Join(p.err, err)
	return r, w
}

func (p *pipes) close() { closeAll(p.files...) }

func closeAll(files ...*os.File) {
	for _, f := range files {
		f.Close()
	}
}
