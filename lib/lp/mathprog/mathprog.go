// Package mathprog reads models in GNU MathProg (GMPL), the language of GLPK.
//
// It covers the language of GLPK's manual, except the table statement. A model
// is translated into an [lp.Model], which any solver of package lp accepts.
// [Program.Solve] also runs the statements that follow "solve".
//
// The parser checks types as it goes, and turns each expression into a Go
// closure. Sets and parameters are worked out when they are first used.
package mathprog

import (
	"context"
	"errors"
	"strings"
	"sync"

	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

// Limits on a model. Past one, reading stops with an error.
const (
	maxNesting   = 200        // of expressions and statements
	maxChain     = 50_000     // operators in a row
	maxRecursion = 2_000_000  // tokens in the definitions that wait for each other
	maxTokens    = 2_000_000  // in a model, apart from its data
	maxDimension = 20         // of a tuple
	maxMembers   = 10_000_000 // of a set, a parameter, the variables or the constraints
	maxTerms     = 50_000_000 // in all the constraints
	maxText      = 1 << 16    // bytes in a symbol
	maxOutput    = 64 << 20   // bytes printed
)

// Printed is the output of display and printf statements.
type Printed struct {
	Output string
	// Files has what printf sent to a file, by name. Nothing is written to disk.
	Files map[string]string
}

// A Program is a translated model.
type Program struct {
	// Model has the variables that the constraints or objectives use, in order
	// of declaration, under names such as "x[1,Paris]".
	Model   *lp.Model
	Printed // by the statements before "solve"

	mutex   sync.Mutex
	machine *machine
	after   []statement
}

// A Solution is a solver's result, with all that the program printed.
type Solution struct {
	lp.Result
	Printed
}

// Parse translates a model, with its data section if it has one.
func Parse(ctx context.Context, source string) (*Program, error) {
	return Read(ctx, textin.FromString(source))
}

// Read translates a model. If there are data files, they take the place of the
// model's own data section. A fault in the input is a [*textin.Error]; if ctx ends
// first, the error is ctx's.
func Read(ctx context.Context, model textin.Text, data ...textin.Text) (_ *Program, err error) {
	defer catch(&err)
	m := newMachine(ctx)
	p := &parser{machine: m, scanner: newScanner(&model, false), names: map[string]*entity{}}
	before, after := p.model()
	if len(before)+len(after) == 0 {
		p.failWith("a model declares its sets, parameters, variables and constraints before any data", "there is no model here")
	}
	if len(data) == 0 && p.is("data") {
		p.inData = true
		p.data()
	}
	for _, text := range data {
		p.scanner = newScanner(&text, true)
		p.data()
	}
	for _, run := range before {
		run()
	}
	m.orderColumns(p.declared)
	if err := m.model.Validate(); err != nil {
		return nil, model.Errorf(0, "%v", err)
	}
	return &Program{Model: m.model, Printed: m.printed(), machine: m, after: after}, nil
}

// Solve solves the model with [lp.Solve], and then calls [Program.Report].
func (p *Program) Solve(ctx context.Context, opts lp.Options) (Solution, error) {
	r, err := lp.Solve(ctx, p.Model, opts)
	if err != nil {
		return Solution{}, err
	}
	printed, err := p.Report(ctx, r)
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		err = nil // the best so far is still an answer
	}
	return Solution{r, printed}, err
}

// Report runs the statements that follow "solve" on a result for p.Model, and
// returns all that the program has printed, even after an error. They are not
// run if the result has no solution.
func (p *Program) Report(ctx context.Context, r lp.Result) (printed Printed, err error) {
	m := p.machine
	if m == nil || !r.Status.Solved() {
		return p.Printed, nil
	}
	if len(r.Values) < len(m.columns) || r.Duals != nil && len(r.Duals) < m.constraints {
		return p.Printed, errors.New("the result is not for this program's model")
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	m.watch, m.ctx, m.result, m.depth = solver.NewWatch(ctx, nil), ctx, &r, 0
	for _, e := range m.late {
		e.forget()
	}
	m.resetOutput(p.Printed)
	defer func() { printed = m.printed() }()
	defer catch(&err)
	for _, run := range p.after {
		run()
	}
	return printed, nil
}

// A fault unwinds the parser or the closures, up to catch.
type fault struct{ error }

func catch(err *error) {
	switch caught := recover().(type) {
	case nil:
	case fault:
		*err = caught.error
	default:
		panic(caught)
	}
}

// A machine is the state that a program's closures share.
type machine struct {
	ctx    context.Context
	watch  *solver.Watch
	depth  int // see maxRecursion
	random *subtractive
	chance bool // the model calls a random function

	model       *lp.Model
	columns     []*member // the variables in use
	rows        []*member // the constraints and objectives
	constraints int
	terms       int
	objective   *member
	sum         accumulator
	result      *lp.Result
	late        []*entity // declared after "solve", so their values depend on result

	output  *strings.Builder
	files   map[string]*strings.Builder
	written int
}

func newMachine(ctx context.Context) *machine {
	m := &machine{ctx: ctx, watch: solver.NewWatch(ctx, nil), model: new(lp.Model), random: newSubtractive(1)}
	m.resetOutput(Printed{})
	return m
}

func (m *machine) tick() {
	if m.watch.Stopped() {
		panic(fault{m.ctx.Err()})
	}
}

func (m *machine) resetOutput(to Printed) {
	start := func(text string) *strings.Builder {
		b := new(strings.Builder)
		b.WriteString(text)
		m.written += len(text)
		return b
	}
	m.written, m.files = 0, map[string]*strings.Builder{}
	m.output = start(to.Output)
	for name, text := range to.Files {
		m.files[name] = start(text)
	}
}

func (m *machine) printed() Printed {
	p := Printed{Output: m.output.String()}
	for name, b := range m.files {
		if p.Files == nil {
			p.Files = map[string]string{}
		}
		p.Files[name] = b.String()
	}
	return p
}
