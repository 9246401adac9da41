package examine

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/cahier-go/cahier/exercises/internal/sandbox"
	"github.com/cahier-go/cahier/exercises/internal/trial"
	"github.com/cahier-go/cahier/kernel/engine"
)

// A sitting is one life of the student's process, and of the judge's.
type sitting struct {
	reports   []trial.Report
	used      time.Duration
	ending    string // why the student's process ended early: "ran for more than 10s"
	outOfTime bool
	trouble   string // the last failure of a cell of the set-up
	stuckAt   int    // the cell of the set-up in which the process ended, or -1
}

func (h *hearing) sit(ctx context.Context, order trial.Order, limit time.Duration) (*sitting, error) {
	order.Exercise, order.Seed = h.Exercise.Checks, h.Seed
	dir, err := os.MkdirTemp("", "cahier-answer-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	var p pipes
	defer p.close()
	studentIn, judgeOut := p.new()
	judgeIn, studentOut := p.new()
	if p.err != nil {
		return nil, p.err
	}

	w := &warden{limits: h.Exercise.Limits, time: limit, dir: dir}
	env := append(baseEnvironment(), "HOME="+dir, "TMPDIR="+dir, "TMP="+dir, trial.TurnVariable+"="+serverLabel(h.Attempt))
	var cmd *exec.Cmd
	process, err := h.program.Start(engine.Launch{Dir: dir, Env: env, NoShell: true, MemoryLimit: uint64(h.Exercise.Limits.Memory), Prepare: func(c *exec.Cmd) {
		cmd = c
		handOver(c, studentIn, studentOut)
		if sandbox.Tether(c); h.Confined {
			sandbox.Confine(c, sandbox.Policy{Dir: dir, Time: limit, Memory: h.Exercise.Limits.Memory})
		}
	}})
	if err != nil {
		return nil, err
	}
	defer process.Close()
	closeAll(studentIn, studentOut)
	defer w.watch(ctx, cmd.Process)()

	s := &sitting{stuckAt: -1}
	for _, cell := range h.setUp {
		failure := process.Run(ctx, cell, w)
		ending := w.ending(failure)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case ending != "":
			s.trouble, s.stuckAt = fmt.Sprintf("%s %s", h.Cells[cell].Label, ending), cell
			return s, nil
		case failure != nil && !slices.Contains(h.MayFail, h.Cells[cell].Label):
			s.trouble = fmt.Sprintf("%s failed: %.200s", h.Cells[cell].Label, failure.Message)
		}
	}

	judge, err := h.Judge.start(ctx, order, &p, judgeIn, judgeOut)
	if err != nil {
		return nil, err
	}
	w.judge.Store(judge.cmd.Process)
	served := make(chan *engine.Error, 1)
	go func() {
		failure := process.Run(ctx, h.server, w)
		_ = cmd.Process.Kill() // if it is still there, the judge would wait for it
		served <- failure
	}()
	var judgeErr error
	s.reports, judgeErr = judge.wait()
	var failure *engine.Error
	select {
	case failure = <-served:
	case <-time.After(time.Second): // it ignores the end of its pipe
		w.stop("", false)
		<-served //nolint:errcheck // the crash that stop causes says nothing
	}
	s.ending = w.ending(failure)
	s.used, s.outOfTime = w.spent()
	// What an answer returns can exhaust the judge, but any other panic comes
	// from outside a test: from a generator, which is the course's fault.
	if judgeErr != nil && strings.Contains(judgeErr.Error(), "trial.Run.instance") && !strings.Contains(judgeErr.Error(), "fatal error") {
		return nil, fmt.Errorf("the checks of %s crashed: %w", h.Exercise.ID, judgeErr)
	}
	return s, ctx.Err()
}

// ending says why the student's process is gone, or returns "" if it is not.
func (w *warden) ending(failure *engine.Error) string {
	ending := ""
	if failure != nil && failure.Kind == engine.Crash {
		ending = fmt.Sprintf("ended its process (%.200s)", failure.Message)
	}
	return cmp.Or(w.reason(), ending)
}
