package engine

import (
	"context"
	"fmt"
	"io"
	"maps"
	"os/exec"
	"slices"
	"sync"

	"github.com/cahier-go/cahier/internal/supervise"
	"github.com/cahier-go/cahier/kernel/worker/wire"
)

// Without plugins, a worker cannot take in new code. Each new cell is then
// linked with all the earlier ones into a new worker, which runs them again,
// muted, to get back their values.
type replay struct {
	units map[string]bool // those of the running worker
	dir   string          // where the first cell ran
}

func (s *Session) prepareReplay(ctx context.Context, b *builder, unit string, out Output) error {
	if s.worker != nil && s.replay.units[unit] {
		return nil
	}
	units := map[string]bool{unit: true}
	maps.Copy(units, s.replay.units)
	executable, err := b.program(ctx, slices.Sorted(maps.Keys(units)), false)
	if err != nil {
		return err
	}
	if s.replay.dir == "" {
		s.replay.dir = s.workspace.dir
	}
	command := s.workspace.prime(exec.Command(executable))
	command.Dir, s.replay.units = s.replay.dir, units
	if err := s.startWorker(command); err != nil {
		return err
	}
	s.tasks.Go(b.library.Trim)
	for _, earlier := range s.history {
		if earlier.run.Unit == "" {
			continue
		}
		run := earlier.run
		run.Bench = false
		done := s.worker.run(ctx, run, discard{}, earlier.recorded())
		tracer := s.tracerFor(earlier.script.source.ID)
		if ctx.Err() != nil {
			s.worker.close()
			s.worker = nil
			return ctx.Err()
		}
		if done == nil {
			failure := tracer.crash(s.worker)
			failure.Report = append(failure.Report, "This happened while an earlier cell was replayed. If it happens again, %reset.")
			s.worker = nil
			return failure
		}
		if failure := tracer.outcome(done); failure != nil && !earlier.fails {
			out.Stream(Stderr, fmt.Sprintf("When it was replayed, %s failed: %v\n", s.label(earlier), failure))
		}
	}
	return nil
}

func (s *Session) label(r *record) string {
	found, _ := s.shelf.get(r.script.source.ID)
	return found.label
}

// rememberPart records a cell that failed, so that it has the same effects when
// it runs again. A panic or an exit will repeat; any other fault might not, and
// the cell is cut short before the statement that had it.
func (s *Session) rememberPart(r *record, done *wire.Done) {
	if cause := done.Fault.Cause; !done.Fault.Background && (cause == supervise.Panicked || cause == supervise.Exited) {
		r.fails = true
	} else if r.run.Statements = done.Statements; done.Statements == 0 {
		r.run.Statements = wire.NoStatements
	}
	s.history = append(s.history, r)
}

// typed is what a user has typed for a cell.
type typed struct {
	sync.Mutex
	lines []string
}

// recording returns input, and keeps what it gives.
func (r *record) recording(input inputFunc) inputFunc {
	if input == nil {
		return nil
	}
	return func(ctx context.Context) (string, error) {
		line, err := input(ctx)
		if err == nil {
			r.typed.Lock()
			defer r.typed.Unlock()
			r.typed.lines = append(r.typed.lines, line)
		}
		return line, err
	}
}

// recorded returns the input that the cell had.
func (r *record) recorded() inputFunc {
	r.typed.Lock()
	defer r.typed.Unlock()
	if len(r.typed.lines) == 0 {
		return nil
	}
	lines := make(chan string, len(r.typed.lines))
	for _, line := range r.typed.lines {
		lines <- line
	}
	close(lines)
	return func(context.Context) (string, error) {
		if line, ok := <-lines; ok {
			return line, nil
		}
		return "", io.EOF
	}
}

// restore runs the session's cells again, from nothing. If it is interrupted,
// the session is as after a crash, and can be restored again.
func (s *Session) restore(ctx context.Context, out Output) error {
	b, err := s.ready(ctx)
	if err != nil || b.host == "" {
		out.Stream(Stdout, "In replay mode there is nothing to restore.\n")
		return err
	}
	history := s.history
	declarations, _ := s.state.Load().WithoutWorker()
	s.reset()
	for _, earlier := range history {
		again := *earlier.script
		again.bench, again.timed = false, false
		failure := s.run(ctx, b, &again, Request{Output: discard{}, Input: earlier.recorded()}, earlier.run.Statements)
		if ctx.Err() != nil || failure != nil && failure.Kind == Crash {
			s.reset()
			s.history = slices.DeleteFunc(history, func(r *record) bool { return r == earlier && ctx.Err() == nil })
			s.state.Store(declarations)
			return fmt.Errorf("%s did not finish, so nothing was restored: try again", s.label(earlier))
		}
		if failure != nil && !earlier.fails {
			out.Stream(Stderr, fmt.Sprintf("This time %s failed: %v\n", s.label(earlier), failure))
		}
	}
	if s.worker != nil {
		s.worker.relay.direct(out)
	}
	out.Stream(Stdout, fmt.Sprintf("Restored: %d cells ran again.\n", len(history)))
	return nil
}
