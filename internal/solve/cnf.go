package solve

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"

	"github.com/cahier-go/cahier/internal/atomicfile"
	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/sat/drup"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

func init() {
	var names []string
	for _, algorithm := range cnfAlgorithms {
		names = append(names, algorithm.name)
	}
	register(format{
		name:       "cnf",
		summary:    "a Boolean formula, in DIMACS CNF",
		extensions: []string{".cnf"},
		algorithms: names,
		flags: []Flag{
			{Name: "proof", Usage: "check a DRUP refutation and write it to `FILE`"},
			{Name: "tries", Usage: "give up after `N` walks or random balls"},
		},
		sniff: func(head textin.Text) likelihood {
			if dimacsKind(head) == "cnf" {
				return certain
			}
			return unlike
		},
		load: cnfLoad,
	})
}

// A cnfJob is a formula and the way to solve it.
type cnfJob struct {
	given boolean.Formula
	// f is the given formula without the variables that are in no clause, so
	// that a header cannot make a solver allocate.
	f         boolean.Formula
	used      []boolean.Var // variable v of f is used[v-1]
	seed      uint64
	tries     int
	proofPath string
}

// A cnfFinding is what an algorithm found out about the job's f.
type cnfFinding struct {
	status solver.Status
	model  boolean.Assignment
	stats  solver.Stats
	proof  drup.Proof
	cycle  []boolean.Lit
	verify func() error // checks the certificate of Unsat, if there is one
}

func cnfLoad(req request) (run, error) {
	algorithm := cnfAlgorithms[slices.IndexFunc(cnfAlgorithms, func(a cnfAlgorithm) bool { return a.name == req.algorithm })]
	job, err := cnfReadFlags(req, algorithm)
	if err != nil {
		return nil, err
	}
	if job.given, err = boolean.ReadDIMACS(req.text); err != nil {
		return nil, err
	}
	job.compact()
	return func(ctx context.Context) (answer, error) {
		found, err := algorithm.solve(ctx, job)
		if err != nil {
			return answer{}, req.text.Errorf(0, "%v", err).WithRemedy("leave out --algorithm to solve any formula")
		}
		if job.proofPath != "" {
			err = job.saveProof(ctx, found, req.warn)
		}
		return job.answer(found), err
	}, nil
}

func cnfReadFlags(req request, algorithm cnfAlgorithm) (job cnfJob, err error) {
	for flag := range req.flags {
		if flag != algorithm.flag {
			return job, usageErrorf("--%s does not apply to the algorithm %s", flag, algorithm.name)
		}
	}
	job = cnfJob{seed: req.seed, proofPath: req.flags["proof"]}
	if proof, err := os.Stat(job.proofPath); err == nil {
		if input, err := os.Stat(req.text.Name); err == nil && os.SameFile(proof, input) {
			return job, usageErrorf("--proof would overwrite the formula: give it another file")
		}
	}
	job.tries, err = req.flags.integer("tries", 1, 0)
	return job, err
}

func (j *cnfJob) compact() {
	number := make([]boolean.Var, j.given.Vars+1)
	for _, c := range j.given.Clauses {
		for _, l := range c {
			number[l.Var()] = 1
		}
	}
	for v, occurs := range number {
		if occurs != 0 {
			j.used = append(j.used, boolean.Var(v))
			number[v] = boolean.Var(len(j.used))
		}
	}
	if j.f = j.given; len(j.used) == j.given.Vars {
		return
	}
	j.f = j.given.Clone()
	j.f.Vars = len(j.used)
	for _, v := range j.used {
		j.f.Names = append(j.f.Names, j.given.Name(v)) // for messages
	}
	for _, c := range j.f.Clauses {
		for i, l := range c {
			c[i] = number[l.Var()].Lit(l > 0)
		}
	}
}

// restore returns literals of j.f as literals of the given formula.
func (j cnfJob) restore(lits []boolean.Lit) []boolean.Lit {
	restored := make([]boolean.Lit, len(lits))
	for i, l := range lits {
		restored[i] = j.used[l.Var()-1].Lit(l > 0)
	}
	return restored
}

func (j cnfJob) saveProof(ctx context.Context, found cnfFinding, warn func(string, ...any)) error {
	if found.status != solver.Unsat {
		warn("no refutation was found, so %s is not written", j.proofPath)
		return nil
	}
	for i, step := range found.proof {
		found.proof[i].Clause = j.restore(step.Clause)
	}
	if err := drup.Verify(ctx, j.given, found.proof); ctx.Err() != nil {
		warn("stopped before the refutation was checked, so %s is not written", j.proofPath)
		return nil
	} else if err != nil {
		return fmt.Errorf("the refutation failed its check, which is a fault in Cahier: %w", err)
	}
	return atomicfile.Write(j.proofPath, []byte(found.proof.String()), 0o644)
}

func (j cnfJob) answer(found cnfFinding) answer {
	a := answer{status: found.status, stats: found.stats.Counts()}
	var lits []boolean.Lit
	cycle := j.restore(found.cycle)
	switch {
	case found.status == solver.Sat:
		model := boolean.NewAssignment(j.given.Vars)
		for _, l := range j.restore(found.model.Lits()) {
			model.Set(l)
		}
		lits = model.Lits()
		a.solution, a.verify = lits, func() error { return j.given.Verify(model) }
	case len(cycle) > 0:
		a.more, a.verify = map[string]any{"cycle": cycle}, func() error { return j.given.VerifyCycle(cycle) }
	case found.status == solver.Unsat:
		a.verify = found.verify
	}
	a.write = func(w io.Writer) {
		switch found.status {
		case solver.Sat:
			fmt.Fprintln(w, "s SATISFIABLE")
			cnfWriteLits(w, "v", append(lits, 0))
		case solver.Unsat:
			cnfWriteLits(w, "c cycle", cycle)
			fmt.Fprintln(w, "s UNSATISFIABLE")
		default:
			fmt.Fprintln(w, "s UNKNOWN")
		}
	}
	return a
}

// cnfWriteLits prints literals on lines of at most 80 columns.
func cnfWriteLits(w io.Writer, prefix string, lits []boolean.Lit) {
	const full = 80 - len(" -10000000")
	line := []byte(prefix)
	for i, l := range lits {
		line = strconv.AppendInt(append(line, ' '), int64(l), 10)
		if len(line) > full || i == len(lits)-1 {
			_, _ = w.Write(append(line, '\n'))
			line = line[:len(prefix)]
		}
	}
}
