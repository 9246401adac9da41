// Package examine compiles a student's cells and puts their answers before the
// judge.
//
// The cells that some answer needs are linked into one program. It is started
// afresh for each exercise, confined, and runs only the cells which that answer
// needs, so one exercise cannot spoil another. Points come from the judge's
// reports alone: a part that is not reported as passed has failed.
package examine

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/exercises/internal/trial"
	"github.com/cahier-go/cahier/internal/gotext"
	"github.com/cahier-go/cahier/kernel/engine"
)

// A Job is some cells, and the answers among them.
type Job struct {
	Judge    *Judge
	Cells    []engine.Source // with distinct labels
	MayFail  []string        // the labels of the chapter's cells that are meant to fail
	Attempts []Attempt
	Confined bool
}

// An Attempt is one answer to be judged.
type Attempt struct {
	Exercise *chapters.Exercise
	Name     string // of the answer
	Cell     string // the label of the cell that declares it
	After    string // the label of the cell after which to check it
	Seed     string

	NoShrinking bool // only the score is wanted
}

// A Verdict is what became of an attempt.
type Verdict struct {
	Result  trial.Result // empty if the answer was not run
	Refusal string       // why it was not run
	Report  []string     // the compiler's words, if that is why
	Notes   []string
}

// Run judges the attempts. An error is no fault of the student's.
func Run(ctx context.Context, job Job) ([]Verdict, error) {
	x := examination{Job: job, config: engine.Config{Packages: job.Judge.Public, Plain: true, Offline: true}, verdicts: make([]Verdict, len(job.Attempts))}
	x.layOut()
	analysed, err := x.analyse(ctx)
	if err != nil {
		return nil, err
	}
	needed := make([]engine.Source, len(x.Cells))
	for i, a := range x.Attempts {
		if x.refuse(i, analysed) {
			continue
		}
		for _, cell := range slices.Concat(analysed[x.server(i)].Needs, []int{x.server(i), x.index(a.Cell)}) {
			needed[cell] = x.Cells[cell]
		}
	}
	servers := x.fuse(needed, analysed)
	if !slices.ContainsFunc(x.verdicts, func(v Verdict) bool { return v.Refusal == "" }) {
		return x.verdicts, nil
	}
	program, err := engine.Compile(ctx, x.config, needed)
	if err != nil {
		return nil, err
	}
	defer program.Close()
	for i, attempt := range x.Attempts {
		// The compiler refuses a few things that the type checker allows.
		if x.verdicts[i].Refusal != "" || x.refuse(i, program.Cells) {
			continue
		}
		h := hearing{Job: x.Job, Attempt: attempt, program: program, server: servers[i], verdict: &x.verdicts[i]}
		h.setUp = slices.DeleteFunc(slices.Clone(analysed[x.server(i)].Needs), func(cell int) bool { return cell == h.server })
		if err := h.run(ctx); err != nil {
			return nil, err
		}
	}
	return x.verdicts, nil
}

type examination struct {
	Job
	config   engine.Config
	verdicts []Verdict
}

func (x *examination) index(label string) int {
	return slices.IndexFunc(x.Cells, func(c engine.Source) bool { return c.Label == label })
}

func serverLabel(a Attempt) string { return "the check of " + a.Exercise.ID + " after " + a.After }

// server returns the index of the cell that offers an attempt to the judge.
func (x *examination) server(attempt int) int { return x.index(serverLabel(x.Attempts[attempt])) }

func (x *examination) layOut() {
	// The compiler runs unconfined, and these comments would have it read other
	// files or reach symbols under another name.
	disarm := strings.NewReplacer("//go:embed", "// go:embed", "//go:linkname", "// go:linkname", "//go:cgo_", "// go:cgo_", "//line ", "// line ", "/*line ", "/* line ")
	x.Cells = slices.Clone(x.Cells)
	for i := range x.Cells {
		x.Cells[i].Code = disarm.Replace(x.Cells[i].Code)
	}
	for i, a := range x.Attempts {
		if x.server(i) >= 0 {
			continue
		}
		code := fmt.Sprintf("%s%s(%q, %s)", serversName, path.Ext(a.Exercise.Checks), serverLabel(a), a.Name)
		x.Cells = slices.Insert(x.Cells, x.index(a.After)+1, engine.Source{Code: code, Label: serverLabel(a)})
	}
}

// fuse moves the offer of an answer into the answer's own cell where that
// changes nothing, which halves the packages to compile. It returns the cell
// that offers each attempt.
func (x *examination) fuse(needed []engine.Source, analysed []engine.Cell) (servers []int) {
	for i, a := range x.Attempts {
		answer, server := x.index(a.Cell), x.server(i)
		if x.verdicts[i].Refusal == "" && slices.Max(append(slices.Clone(analysed[server].Needs), answer)) == answer && gotext.Inert(x.Cells[answer].Code) {
			if needed[server].Code != "" { // two attempts may share it
				needed[answer].Code += "\n" + needed[server].Code
			}
			needed[server], server = engine.Source{}, answer
		}
		servers = append(servers, server)
	}
	return servers
}

// analyse type-checks the cells. In a notebook a helper can stand below its use
// and be run first, so such helpers are moved up.
func (x *examination) analyse(ctx context.Context) ([]engine.Cell, error) {
	const maxMoves = 8
	for moves := 0; ; moves++ {
		analysed, err := engine.Analyse(ctx, x.config, x.Cells)
		if err != nil || moves == maxMoves || !x.moveHelper(analysed) {
			return analysed, err
		}
	}
}

func (x *examination) moveHelper(analysed []engine.Cell) bool {
	for i, a := range x.Attempts {
		chain := x.blame(x.index(a.Cell), analysed)
		if len(chain) == 0 {
			continue
		}
		user := chain[len(chain)-1]
		for helper := user + 1; helper < len(x.Cells); helper++ {
			if cell := x.Cells[helper]; x.supplies(helper, analysed[user].Err) {
				x.verdicts[i].Notes = append(x.verdicts[i].Notes, fmt.Sprintf("%s was run before %s, which uses it", cell.Label, x.Cells[user].Label))
				x.Cells = slices.Insert(slices.Delete(x.Cells, helper, helper+1), user, cell)
				return true
			}
		}
	}
	return false
}

// supplies reports whether a cell declares a name whose absence is an error's cause.
func (x *examination) supplies(cell int, err *engine.Error) bool {
	words := strings.Fields(strings.Join(err.Report, "\n"))
	declared := gotext.Declared(x.Cells[cell].Code)
	for i := 1; i < len(words); i++ {
		if words[i-1] == "undefined:" && slices.Contains(declared, strings.TrimRight(words[i], ",;.")) {
			return true
		}
	}
	return false
}

// blame returns a cell if it does not compile, followed by the earlier ones
// whose failure it suffers from.
func (x *examination) blame(cell int, analysed []engine.Cell) (chain []int) {
	for earlier := cell; earlier >= 0; earlier-- {
		if analysed[earlier].Err != nil && (earlier == cell || len(chain) > 0 && x.supplies(earlier, analysed[chain[len(chain)-1]].Err)) {
			chain = append(chain, earlier)
		}
	}
	return chain
}

// refuse reports whether an attempt cannot be run, and if so records why.
func (x *examination) refuse(attempt int, analysed []engine.Cell) bool {
	a, v, server := x.Attempts[attempt], &x.verdicts[attempt], analysed[x.server(attempt)]
	if chain := x.blame(x.index(a.Cell), analysed); len(chain) > 0 {
		cause := chain[len(chain)-1]
		v.Refusal = fmt.Sprintf("%s does not compile: %s", x.Cells[cause].Label, analysed[cause].Err.Message)
		v.Report = analysed[cause].Err.Report
	} else if server.Err != nil {
		v.Refusal = fmt.Sprintf("%s does not have the type that the starter gave it", a.Name)
		v.Report = append([]string{"The starter was:", ""}, strings.Split(a.Exercise.Starter, "\n")...)
	} else if symbol := Forbidden(a.Exercise, server.Calls); symbol != "" {
		v.Refusal = fmt.Sprintf("the answer uses %s, which this exercise does not allow", symbol)
	}
	return v.Refusal != ""
}

// Forbidden returns the first of the symbols, written "import/path.Name", that
// an exercise does not allow, or "".
func Forbidden(e *chapters.Exercise, symbols []string) string {
	for _, symbol := range slices.Sorted(slices.Values(symbols)) {
		for _, pattern := range e.Forbid {
			if matched, _ := path.Match(pattern, path.Base(symbol)); matched { // the chapter's parser has tried the pattern
				return path.Base(symbol)
			}
		}
	}
	return ""
}
