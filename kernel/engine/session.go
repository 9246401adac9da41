package engine

import (
	"context"
	"fmt"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cahier-go/cahier/kernel/build"
	"github.com/cahier-go/cahier/kernel/cell"
	"github.com/cahier-go/cahier/kernel/worker/wire"
)

// A Session runs cells one after another, and keeps their values.
type Session struct {
	config     Config
	ctx        context.Context // ends with the session
	cancel     context.CancelFunc
	tasks      sync.WaitGroup // what runs in the background
	toolchain  func() (*build.Toolchain, error)
	shelf      shelf
	ahead      lookahead
	outputLock sync.Mutex

	setup atomic.Pointer[setup]
	state atomic.Pointer[cell.State]
	// tracer words the faults that come in between cells.
	tracer atomic.Pointer[tracer]

	running   sync.Mutex // held while a cell executes; guards the rest
	workspace *workspace
	worker    *worker
	history   []*record
	replay    replay
}

// setup is one attempt to get the toolchain and the worker ready.
type setup struct {
	done    chan struct{}
	builder *builder
	err     error
}

// Open starts a session. It returns at once, and sets up in the background.
func Open(config Config) *Session {
	s := &Session{config: config, workspace: newWorkspace(".")}
	s.ctx, s.cancel = context.WithCancel(context.Background())
	s.toolchain = sync.OnceValues(func() (*build.Toolchain, error) { return build.Find(s.ctx) })
	s.state.Store(cell.NewState())
	s.startSetup(s.toolchain)
	return s
}

func (s *Session) startSetup(find func() (*build.Toolchain, error)) {
	attempt := &setup{done: make(chan struct{})}
	s.setup.Store(attempt)
	s.tasks.Go(func() {
		toolchain, err := find()
		if err == nil {
			attempt.builder, err = openSessionBuilder(s.ctx, toolchain, s.config)
		}
		attempt.err = err
		close(attempt.done)
		if err == nil {
			s.warmUp(attempt.builder)
		}
	})
}

// ready waits for the set-up.
func (s *Session) ready(ctx context.Context) (*builder, error) {
	attempt := s.setup.Load()
	select {
	case <-attempt.done:
		return attempt.builder, attempt.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// Banner describes the session to its user.
func (s *Session) Banner() string {
	toolchain, err := s.toolchain()
	if err != nil {
		return "Cahier cannot run cells: " + err.Error()
	}
	banner := "Cahier, on " + toolchain.Version + ". Type %help for help."
	if toolchain.NoPlugins != "" {
		banner += "\nReplay mode, because " + toolchain.NoPlugins + ": each new cell first runs the earlier ones again, in silence."
	}
	return banner
}

// Execute runs a cell. Cancelling ctx interrupts it.
func (s *Session) Execute(ctx context.Context, request Request) *Error {
	s.running.Lock()
	defer s.running.Unlock()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(s.ctx, cancel)()
	request.Output = lockedOutput{&s.outputLock, request.Output}
	if s.worker != nil {
		s.worker.relay.direct(request.Output)
	}

	script, err := parseScript(request.Code, s.state.Load().Declares)
	id := script.source.ID
	s.shelf.put(id, request.Label, script.code)
	if err != nil {
		return s.shelf.failure(ctx, id, err)
	}
	b, err := s.ready(ctx)
	if err != nil {
		if ctx.Err() == nil { // the user may mend it, so the next cell tries again
			s.startSetup(func() (*build.Toolchain, error) { return build.Find(s.ctx) })
		}
		return s.shelf.failure(ctx, id, err)
	}
	if s.worker != nil && !s.worker.isAlive() {
		request.Output.Stream(Stderr, strings.Join(s.mourn(b, s.tracerFor("")).Report, "\n")+"\n")
	}
	for _, c := range script.magics {
		in := invocation{workspace: s.workspace, ctx: ctx, out: request.Output, builder: b, shelf: &s.shelf,
			state: s.state.Load(), worker: s.worker, session: s}
		if failure := in.invoke(c); failure != nil {
			return failure
		}
	}
	if strings.TrimSpace(script.source.Text) == "" {
		return nil
	}
	return s.run(ctx, b, script, request, 0)
}

// A record is a cell that ran, kept so that it can run again.
type record struct {
	script *script
	run    wire.Run
	typed  typed
	fails  bool // it is expected to fail again
}

// run runs a script's Go code; statements is as in [wire.Run].
func (s *Session) run(ctx context.Context, b *builder, script *script, request Request, statements int) *Error {
	id := script.source.ID
	if err := b.library.Refresh(ctx); err != nil {
		return s.shelf.failure(ctx, id, err)
	}
	plan, err := b.plan(ctx, s.state.Load(), script.source)
	if err != nil {
		return s.shelf.failure(ctx, id, err)
	}
	this := &record{script: script}
	if plan.Unit == nil {
		s.accept(plan, request.Output)
		s.history = append(s.history, this)
		return nil
	}
	b.add(plan.Unit)
	this.run = wire.Run{Unit: plan.Unit.Path, Guards: plan.Guards, Bench: script.bench, Statements: statements}
	if b.host != "" {
		s.lookAhead(b, script.code, plan.Next)
		err = s.preparePlugin(ctx, b, &this.run)
	} else {
		err = s.prepareReplay(ctx, b, plan.Unit.Path, request.Output)
	}
	if err != nil || ctx.Err() != nil {
		return s.shelf.failure(ctx, id, err)
	}

	before := s.state.Load()
	s.accept(plan, request.Output)
	s.workspace.apply(&this.run)
	tracer := s.tracerFor(id)
	done := s.worker.run(ctx, this.run, request.Output, this.recording(request.Input))
	switch {
	case done == nil && b.host == "":
		s.state.Store(before)
		return s.mourn(b, tracer)
	case done == nil:
		this.run.Statements = wire.NoStatements // %restore needs its declarations
		s.history = append(s.history, this)
		return s.mourn(b, tracer)
	case done.LoadError != "":
		s.state.Store(before)
	case done.Fault != nil:
		s.state.Store(plan.After(done.Statements))
		s.rememberPart(this, done)
	default:
		if statements != 0 {
			s.state.Store(plan.After(done.Statements))
		}
		s.history = append(s.history, this)
	}
	reportTimes(script, done, s.worker)
	return tracer.outcome(done)
}

func (s *Session) accept(plan *cell.Plan, out Output) {
	s.state.Store(plan.Next)
	reportNotices(plan.Notices, out)
}

func reportNotices(notices []string, out Output) {
	for _, notice := range notices {
		out.Stream(Stderr, notice+"\n")
	}
}

func reportTimes(script *script, done *wire.Done, w *worker) {
	if m := done.Bench; m != nil {
		runs := uint64(m.Runs)
		w.relay.text(Stdout, fmt.Appendf(nil, "%s per run, %d allocations, %d bytes (mean of %d runs)\n",
			formatDuration(float64(m.Elapsed)/float64(runs)), m.Allocations/runs, m.Bytes/runs, m.Runs))
	} else if script.timed {
		w.relay.text(Stdout, []byte("Time: "+formatDuration(float64(done.Elapsed))+"\n"))
	}
}

func formatDuration(nanoseconds float64) string {
	for _, unit := range []string{"ns", "µs", "ms"} {
		if nanoseconds < 999.5 {
			return fmt.Sprintf("%.3g %s", nanoseconds, unit)
		}
		nanoseconds /= 1000
	}
	return time.Duration(nanoseconds * 1e9).Round(10 * time.Millisecond).String()
}

func (s *Session) tracerFor(id string) tracer {
	t := tracer{shelf: &s.shelf, state: s.state.Load(), cell: id, limits: s.workspace.limits}
	s.tracer.Store(&t)
	return t
}

func (s *Session) preparePlugin(ctx context.Context, b *builder, run *wire.Run) (err error) {
	if s.worker == nil {
		if _, err := b.library.Host(ctx); err != nil { // the cache may have lost it
			return err
		}
		if err := s.startWorker(s.workspace.prime(exec.Command(b.host))); err != nil {
			return err
		}
	}
	s.tasks.Go(b.library.Trim)
	run.Plugin, err = b.library.Plugin(ctx, run.Unit, cell.EntryFunction)
	return err
}

func (s *Session) startWorker(command *exec.Cmd) (err error) {
	s.worker.close()
	s.tracerFor("")
	s.worker, err = startWorker(command, nil, func(fault *wire.Fault, out Output) { s.tracer.Load().reportBackground(fault, out) })
	return err
}

// mourn lets go of a dead worker, and says what was lost with it.
func (s *Session) mourn(b *builder, t tracer) *Error {
	e := t.crash(s.worker)
	s.worker = nil
	if b.host == "" {
		e.Report = append(e.Report, "The earlier cells will be replayed, so their variables are safe.")
		return e
	}
	state, lost := s.state.Load().WithoutWorker()
	s.state.Store(state)
	if len(lost) > 0 {
		e.Report = append(e.Report, "These variables are gone: "+strings.Join(lost, ", ")+".",
			"Functions, types and constants remain. %restore runs the earlier cells again to bring the variables back.")
	} else {
		e.Report = append(e.Report, "Functions, types and constants remain.")
	}
	return e
}

func (s *Session) reset() {
	s.worker.close()
	s.worker, s.history, s.replay = nil, nil, replay{}
	s.state.Store(cell.NewState())
}

// Close ends the session and its worker.
func (s *Session) Close() error {
	s.cancel()
	s.running.Lock()
	defer s.running.Unlock()
	s.worker.close()
	s.worker = nil
	s.tasks.Wait()
	return nil
}
