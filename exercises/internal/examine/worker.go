package examine

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"time"

	"github.com/cahier-go/cahier/exercises/internal/sandbox"
	"github.com/cahier-go/cahier/internal/gotext"
)

// A few lines of Go can keep a compiler busy for ever, so jobs are done by a
// copy of the running program, within these limits.
const (
	workerName   = "cahier-examiner"
	workerMemory = 2 << 30
	workerTime   = 30 * time.Second // of the processor, for one job, without its children
	jobTime      = 10 * time.Minute // on the clock, beyond what the answers may take
)

type reply struct {
	Verdicts []Verdict
	Err      string
}

func init() {
	if len(os.Args) > 0 && os.Args[0] == workerName {
		serve()
	}
}

func serve() {
	sandbox.LimitOwnMemory(workerMemory)
	for jobs, replies := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout); ; {
		var job Job
		if jobs.Decode(&job) != nil {
			os.Exit(0)
		}
		var r reply
		var err error
		if r.Verdicts, err = Run(context.Background(), job); err != nil {
			r.Err = err.Error()
		}
		if replies.Encode(r) != nil {
			os.Exit(1)
		}
	}
}

// A Worker does jobs one at a time, in a process that it starts when it needs one.
type Worker struct {
	Scratch  string        // the folder for its temporary files
	Patience time.Duration // processor time for type-checking one job; 0 for the default

	cmd     *exec.Cmd
	jobs    io.WriteCloser
	replies *json.Decoder
	stderr  bytes.Buffer
}

var errOverwhelmed = errors.New("the examiner's process ended")

// Run is like the function [Run], and also survives cells that overwhelm the
// compiler.
func (w *Worker) Run(ctx context.Context, job Job) ([]Verdict, error) {
	verdicts, err := w.send(ctx, job)
	if !errors.Is(err, errOverwhelmed) {
		return verdicts, err
	}
	// Make sure that the student's cells are to blame.
	if _, err := w.send(ctx, Job{Judge: job.Judge}); err != nil {
		return nil, err
	}
	verdicts = nil
	for _, attempt := range job.Attempts {
		alone, err := w.send(ctx, job.alone(attempt))
		if errors.Is(err, errOverwhelmed) {
			alone = []Verdict{{Refusal: "compiling the answer takes too much time or memory"}}
		} else if err != nil {
			return nil, err
		}
		verdicts = append(verdicts, alone...)
	}
	return verdicts, nil
}

// alone returns a job with one attempt, and only the cells that its names lead to.
func (job Job) alone(attempt Attempt) Job {
	job.Attempts, job.Cells = []Attempt{attempt}, slices.Clone(job.Cells)
	wanted := map[string]bool{}
	for i, cell := range slices.Backward(job.Cells) {
		declared := gotext.Declared(cell.Code)
		if cell.Label == attempt.Cell || !slices.Contains(declared, attempt.Name) && slices.ContainsFunc(declared, func(name string) bool { return wanted[name] }) {
			for _, t := range gotext.Tokens(cell.Code) {
				wanted[t.Text] = true
			}
		} else if len(declared) > 0 { // a cell of imports or methods declares no name, and stays
			job.Cells[i].Code = ""
		}
	}
	return job
}

func (w *Worker) send(ctx context.Context, job Job) ([]Verdict, error) {
	if w.cmd == nil {
		if err := w.start(); err != nil {
			return nil, err
		}
	}
	limit := jobTime
	for _, a := range job.Attempts {
		limit += 20 * a.Exercise.Limits.Time
	}
	watching, stop := context.WithTimeout(ctx, limit)
	defer stop()
	var r reply
	done := make(chan error, 1)
	go func() {
		err := json.NewEncoder(w.jobs).Encode(job)
		done <- errors.Join(err, w.replies.Decode(&r))
	}()
	for before := sandbox.Measure(w.cmd.Process.Pid).Time; ; {
		select {
		case err := <-done:
			if err != nil {
				w.Close()
				return nil, cmp.Or(ctx.Err(), fmt.Errorf("%w: %.500s", errOverwhelmed, w.stderr.Bytes()))
			} else if r.Err != "" {
				return nil, errors.New(r.Err)
			}
			return r.Verdicts, nil
		case <-time.After(100 * time.Millisecond):
			if watching.Err() != nil || sandbox.Measure(w.cmd.Process.Pid).Time-before > cmp.Or(w.Patience, workerTime) {
				_ = w.cmd.Process.Kill() // which ends the wait for a reply
			}
		}
	}
}

func (w *Worker) start() error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	cmd := exec.Command(self)
	w.stderr.Reset()
	cmd.Args[0], cmd.Stderr, cmd.WaitDelay = workerName, &w.stderr, time.Second
	cmd.Env = append(os.Environ(), "TMPDIR="+w.Scratch, "TMP="+w.Scratch)
	cmd.Env = append(cmd.Env, "GOMAXPROCS=1") // there is a worker for each processor
	sandbox.Tether(cmd)
	jobs, inErr := cmd.StdinPipe()
	replies, outErr := cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr, cmd.Start()); err != nil {
		return err
	}
	w.cmd, w.jobs, w.replies = cmd, jobs, json.NewDecoder(replies)
	return nil
}

// Close ends the worker's process.
func (w *Worker) Close() {
	if w.cmd != nil {
		_ = w.cmd.Process.Kill() // it may have ended already
		_ = w.cmd.Wait()         // and its status is of no use
		w.cmd = nil
	}
}
