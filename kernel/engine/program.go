package engine

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"sync"

	"github.com/cahier-go/cahier/kernel/build"
	"github.com/cahier-go/cahier/kernel/cell"
	"github.com/cahier-go/cahier/kernel/worker/wire"
)

// A Source is one cell of a notebook.
type Source struct {
	Code  string
	Label string // its name in messages
}

// A Cell is what is known of a Source before it runs.
type Cell struct {
	// Err is why it does not compile. It is then left out, and the rest go on.
	Err      *Error
	Declares []string
	// Needs lists the earlier cells without which it would not compile, or might
	// see other values.
	Needs []int
	// Calls lists the symbols of other packages that it can reach, as
	// "import/path.Name" or "import/path.Type.Method".
	Calls []string
}

// A Program is a list of cells, linked into one ordinary executable.
type Program struct {
	Executable string
	Cells      []Cell

	builder *builder
	shelf   shelf
	steps   []step
}

type step struct {
	script  *script
	label   string
	before  *cell.State
	after   *cell.State
	unit    *cell.Unit
	guards  []wire.Guard
	notices []string
}

// Analyse type-checks cells. It builds no cell and fetches nothing.
func Analyse(ctx context.Context, config Config, cells []Source) ([]Cell, error) {
	config.Offline = true
	b, err := openStaticBuilder(ctx, config)
	if err != nil {
		return nil, err
	}
	p := &Program{builder: b}
	err = p.translate(ctx, cells, nil)
	return p.Cells, err
}

// Compile builds cells into a program.
func Compile(ctx context.Context, config Config, cells []Source) (*Program, error) {
	b, err := openStaticBuilder(ctx, config)
	if err != nil {
		return nil, err
	}
	p := &Program{builder: b}
	refused := map[int]error{} // cells that passed the type checker but not the compiler
	for {
		if err := p.translate(ctx, cells, refused); err != nil {
			return nil, err
		}
		var units []string
		for _, s := range p.steps {
			if s.unit != nil && !slices.Contains(units, s.unit.Path) {
				b.add(s.unit)
				units = append(units, s.unit.Path)
			}
		}
		if p.Executable, err = b.program(ctx, units, config.Plain); err == nil {
			return p, nil
		}
		if ctx.Err() != nil || !p.findRefused(ctx, refused, config.Plain) {
			return nil, errors.Join(ctx.Err(), err)
		}
	}
}

// findRefused adds the first cell that cannot be built, and reports whether there is one.
func (p *Program) findRefused(ctx context.Context, refused map[int]error, plain bool) bool {
	for i, s := range p.steps {
		if s.unit == nil {
			continue
		}
		if _, err := p.builder.program(ctx, []string{s.unit.Path}, plain); err != nil {
			refused[i] = err
			return errors.As(err, new(*build.ToolError))
		}
	}
	return false
}

func (p *Program) translate(ctx context.Context, cells []Source, refused map[int]error) error {
	p.Cells, p.steps = make([]Cell, len(cells)), make([]step, len(cells))
	state, ledger := cell.NewState(), cell.NewLedger()
	for i, source := range cells {
		script, err := parseScript(source.Code, state.Declares)
		p.shelf.put(script.source.ID, source.Label, script.code)
		for _, c := range script.magics {
			if c.name == "%reset" {
				state, ledger = cell.NewState(), cell.NewLedger()
			} else if c.name == "%require" && err == nil {
				if failure := p.builder.library.Require(ctx, c.args); failure != nil {
					err = c.fail(failure)
				}
			}
		}
		p.steps[i] = step{script: script, label: source.Label, before: state}
		var plan *cell.Plan
		if err = errors.Join(err, refused[i]); err == nil && strings.TrimSpace(script.source.Text) != "" {
			plan, err = p.builder.plan(ctx, state, script.source)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			p.Cells[i].Err = p.shelf.failure(ctx, script.source.ID, err)
		} else if plan != nil {
			reach := ledger.Add(i, plan)
			p.Cells[i] = Cell{Declares: reach.Declares, Needs: reach.Needs, Calls: reach.Calls}
			p.steps[i].unit, p.steps[i].guards, p.steps[i].notices, state = plan.Unit, plan.Guards, plan.Notices, plan.Next
		}
		p.steps[i].after = state
	}
	return nil
}

// program links a worker that holds the given units.
func (b *builder) program(ctx context.Context, units []string, plain bool) (string, error) {
	imports, table, draw := fmt.Sprintf("%q; %q;", build.WorkerPackage, build.RuntimePackage), "", "worker.Plain"
	if !plain {
		imports, draw = imports+fmt.Sprintf("%q;", build.ViewsPackage), "views.Bundle"
	}
	for i, path := range units {
		imports += fmt.Sprintf("u%d %q;", i, path)
		table += fmt.Sprintf("%q: u%d.%s,", path, i, cell.EntryFunction)
	}
	main := fmt.Sprintf("package main\nimport (%s)\nfunc main() { worker.Serve(worker.Linked(map[string]func() rt.Unit{%s}), %s) }\n", imports, table, draw)
	return b.library.Program(ctx, map[string][]byte{"main.go": []byte(main)})
}

// Close lets go of the program, whose files stay in the cache while there is room.
func (p *Program) Close() error {
	p.builder.library.Trim()
	return nil
}

// Launch says how to start a Program.
type Launch struct {
	Dir string
	Env []string // nil for this process's own
	// Prepare may change the command before it starts, to put it in a sandbox.
	Prepare func(*exec.Cmd)
	// NoShell refuses shell commands and the magics that touch the system.
	NoShell bool
	// MemoryLimit is in bytes; 0 for the default.
	MemoryLimit uint64
}

// A Process is a running Program.
type Process struct {
	program    *Program
	launch     Launch
	workspace  *workspace
	worker     *worker
	outputLock sync.Mutex
}

// Start starts the program. No cell has run yet.
func (p *Program) Start(launch Launch) (_ *Process, err error) {
	process := &Process{program: p, launch: launch, workspace: newWorkspace(launch.Dir)}
	if launch.MemoryLimit > 0 {
		process.workspace.limits = withStackFor(launch.MemoryLimit)
	}
	command := exec.Command(p.Executable)
	command.Dir, command.Env = launch.Dir, launch.Env
	background := tracer{shelf: &p.shelf, state: cell.NewState(), limits: process.workspace.limits}
	if process.worker, err = startWorker(command, launch.Prepare, background.reportBackground); err != nil {
		return nil, err
	}
	return process, nil
}

// Run runs one cell. Cells may be left out, but should run in order.
// Cancelling ctx interrupts it.
func (p *Process) Run(ctx context.Context, index int, out Output) *Error {
	if failure := p.program.Cells[index].Err; failure != nil {
		return failure
	}
	s := p.program.steps[index]
	out = lockedOutput{&p.outputLock, out}
	p.program.shelf.put(s.script.source.ID, s.label, s.script.code) // two cells may have the same text
	for _, c := range s.script.magics {
		if c.usesSystem && p.launch.NoShell {
			return c.fail(fmt.Errorf("%s is not allowed here", c.usage()))
		}
		in := invocation{workspace: p.workspace, ctx: ctx, out: out, builder: p.program.builder, shelf: &p.program.shelf, state: s.before, worker: p.worker}
		if failure := in.invoke(c); failure != nil {
			return failure
		}
	}
	reportNotices(s.notices, out)
	if s.unit == nil {
		return nil
	}
	run := wire.Run{Unit: s.unit.Path, Guards: s.guards, Bench: s.script.bench}
	p.workspace.apply(&run)
	t := tracer{shelf: &p.program.shelf, state: s.after, cell: s.script.source.ID, limits: run.Limits}
	done := p.worker.run(ctx, run, out, nil)
	if done == nil {
		return t.crash(p.worker)
	}
	reportTimes(s.script, done, p.worker)
	return t.outcome(done)
}

// Close ends the process.
func (p *Process) Close() error {
	p.worker.close()
	return nil
}
