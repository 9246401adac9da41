package engine

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/cahier-go/cahier/kernel/build"
	"github.com/cahier-go/cahier/kernel/cell"
	"github.com/cahier-go/cahier/kernel/worker/wire"
	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/lp/mathprog"
	"github.com/cahier-go/cahier/render"
	"github.com/cahier-go/cahier/render/screen"
)

// A magic is a command to the kernel, at the top of a cell.
type magic struct {
	name, params, help string
	takesBody          bool // the rest of the cell is not Go
	usesSystem         bool // it reaches outside the worker, so a sandbox must refuse it
	reader             *reader
	run                func(*invocation) error
}

func (m *magic) usage() string {
	if len(m.name) == 1 {
		return m.name + m.params
	}
	return strings.TrimSpace(m.name + " " + m.params)
}

func magics() []*magic {
	return []*magic{
		{name: "%help", help: "Lists the magics.", run: showHelp},
		{name: "?", params: "name", help: "Shows a name's signature and doc comment.", run: showDoc},
		{name: "%source", params: "name", help: "Shows a declaration in full: yours, the course's or Go's.", run: showSource},
		{name: "%who", help: "Lists your variables, constants, types and functions.", run: showNames},
		{name: "%reset", help: "Forgets everything that cells have declared.", run: reset},
		{name: "%restore", help: "Brings the variables back after a crash, by running the cells again in silence.", run: restore},
		{name: "%stop", help: "Ends the goroutines that earlier cells left running.", run: stopGoroutines},
		{name: "%limit", params: "[memory|stack SIZE]", help: "Shows or sets the limits on memory and recursion.", usesSystem: true, run: limit},
		{name: "%require", params: "module@version", help: "Chooses the version of another module, before you import it.", run: requireModule},
		{name: "%%time", help: "Says how long the cell ran, compiling aside."},
		{name: "%%bench", help: "Runs the cell's statements many times, and gives their time and allocations."},
		{name: "%env", params: "[NAME[=value]]", help: "Shows or sets environment variables.", usesSystem: true, run: environment},
		{name: "%cd", params: "[folder]", help: "Shows or changes the working folder.", usesSystem: true, run: changeDir},
		{name: "%%writefile", params: "[-a] file", help: "Saves the rest of the cell as a file; -a appends.", takesBody: true, usesSystem: true, run: writeFile},
		{name: "!", params: "command", help: "Runs a shell command.", usesSystem: true, run: shell},
		{name: "%%dimacs", params: "[name]", help: "Reads the rest of the cell as a DIMACS formula, into a variable (formula by default).", takesBody: true,
			reader: &reader{build.Module + "/lib/boolean", "ParseDIMACS(%s)", "formula", checkDIMACS}},
		{name: "%%mathprog", params: "[name]", help: "Reads the rest of the cell as a MathProg model, into a variable (program by default).", takesBody: true,
			reader: &reader{build.Module + "/lib/lp/mathprog", "Parse(*" + wire.Hidden + "rt.Context(), %s)", "program", checkMathProg}},
	}
}

func checkDIMACS(text string) error {
	_, err := boolean.ParseDIMACS(text)
	return err
}

// checkMathProg leaves a model that takes long to the worker, which has limits
// and can be interrupted.
func checkMathProg(text string) error {
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	if _, err := mathprog.Parse(ctx, text); ctx.Err() == nil {
		return err
	}
	return nil
}

func findMagic(name string) *magic {
	for _, m := range magics() {
		if m.name == name {
			return m
		}
	}
	return nil
}

func unknownMagic(name string) error {
	bare := strings.TrimLeft(name, "%")
	for _, other := range []string{"%" + bare, "%%" + bare} {
		if findMagic(other) != nil {
			return fmt.Errorf("there is no magic %s: did you mean %s?", name, other)
		}
	}
	return fmt.Errorf("there is no magic %s: %%help lists them", name)
}

// An invocation is what a magic works with.
type invocation struct {
	call
	*workspace
	ctx     context.Context
	out     Output
	builder *builder
	shelf   *shelf
	state   *cell.State
	worker  *worker  // nil if none is running
	session *Session // nil in a Program, which has dealt with %reset and %require while compiling
}

func (in *invocation) invoke(c call) *Error {
	in.call = c
	if c.run == nil {
		return nil
	}
	var err error
	if c.params == "" && c.args != "" || c.params != "" && c.params[0] != '[' && c.args == "" {
		err = in.usageError()
	} else {
		err = c.run(in)
	}
	var worded *Error
	switch {
	case err == nil:
		return nil
	case errors.As(err, &worded):
		return worded
	case in.ctx.Err() != nil:
		return interrupted()
	}
	return c.fail(err)
}

func (in *invocation) usageError() error { return errors.New("write " + in.usage()) }

func (in *invocation) println(args ...any) { in.out.Stream(Stdout, fmt.Sprintln(args...)) }

func (in *invocation) show(data screen.Bundle) { in.out.Display(Display{Data: data}) }

func showHelp(in *invocation) error {
	table := render.NewTable("Magic", "What it does")
	for _, m := range magics() {
		table.Add(m.usage(), m.help)
	}
	in.show(render.Bundle(render.Doc{
		render.Text("A cell holds imports, declarations and statements, in any order. Its last expression is shown. " +
			"Standard and course packages need no import, and ctx is the cell's context. Magics go at the top of a cell."),
		table,
	}))
	return nil
}

func (in *invocation) explain(detail int) error {
	data := explain(in.state, in.builder.importer.under(in.ctx), in.args, len(in.args), detail)
	if data == nil {
		return fmt.Errorf("nothing is known about %s: %%who lists your names", in.args)
	}
	in.show(data)
	return nil
}

func showDoc(in *invocation) error    { return in.explain(0) }
func showSource(in *invocation) error { return in.explain(1) }

func showNames(in *invocation) error {
	names := in.state.Names()
	if len(names) == 0 {
		in.println("Nothing is declared yet.")
		return nil
	}
	table := render.NewTable("Name", "Kind", "Declaration", "Where")
	for _, name := range names {
		kind := string(name.Kind)
		if name.Broken {
			kind += " (does not compile)"
		}
		table.Add(name.Name, kind, name.Detail, in.shelf.place(name.At))
	}
	in.show(render.Bundle(table))
	return nil
}

func reset(in *invocation) error {
	if in.session != nil {
		in.session.reset()
	}
	return nil
}

func restore(in *invocation) error {
	if in.session == nil {
		return nil
	}
	return in.session.restore(in.ctx, in.out)
}

func requireModule(in *invocation) error {
	if in.session == nil {
		return nil
	}
	return in.builder.library.Require(in.ctx, in.args)
}
