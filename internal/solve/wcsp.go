package solve

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/cahier-go/cahier/lib/maxcsp"
	"github.com/cahier-go/cahier/lib/maxcsp/wcsp"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

func init() {
	algorithms := []string{"edac", "disjoint", "shared", "unary", "pfc-mrdac", "combined"}
	register(format{
		name: "wcsp", summary: "weighted CSP, as for toulbar2", extensions: []string{".wcsp"},
		algorithms: algorithms, sniff: sniffWCSP, load: wcspLoader(wcsp.ReadWCSP, wcspAnswer),
	})
	register(format{
		name: "wcnf", summary: "weighted MaxSAT, with or without a header", extensions: []string{".wcnf"},
		algorithms: algorithms, sniff: sniffWCNF, load: wcspLoader(wcsp.ReadWCNF, wcnfAnswer),
	})
}

// sniffWCSP looks for a name and four numbers, and then as many domain sizes as
// those announce, none above the largest.
func sniffWCSP(head textin.Text) likelihood {
	s := head.Scan()
	if !s.NextLine() || len(strings.Fields(s.Line())) != 5 {
		return unlike
	}
	s.Field()
	var header [3]int
	for i := range header {
		var err error
		if header[i], err = s.Int("", 0, 1<<30); err != nil {
			return unlike
		}
	}
	if strings.Trim(s.Field(), "0123456789") != "" {
		return unlike
	}
	for i := 0; i < header[0] && s.Advance(); i++ {
		if _, err := s.Int("", 1, header[1]); err != nil {
			return unlike
		}
	}
	return plausible
}

// sniffWCNF knows the form without a header by its lines: a weight or "h",
// literals, and a 0.
func sniffWCNF(head textin.Text) likelihood {
	if kind := dimacsKind(head); kind == "wcnf" {
		return certain
	} else if kind != "" {
		return unlike
	}
	fit := unlike
	for s := head.Scan(); s.NextLine(); {
		if c := s.Peek(); c == 'c' || c == 'C' {
			continue
		}
		weight, last := s.Field(), ""
		hard := strings.EqualFold(weight, "h")
		for s.More() && strings.Trim(last, "0123456789-") == "" {
			last = s.Field()
		}
		if !hard && strings.Trim(weight, "0123456789") != "" || last != "0" {
			return unlike
		}
		if fit = max(fit, plausible); hard {
			fit = certain
		}
	}
	return fit
}

func wcspLoader(read func(textin.Text) (*wcsp.Network, error), present func(*answer, []int)) func(request) (run, error) {
	return func(r request) (run, error) {
		network, err := read(r.text)
		if err != nil {
			return nil, err
		}
		solve, err := wcspSolver(network, r)
		if err != nil {
			return nil, err
		}
		return func(ctx context.Context) (answer, error) {
			result, err := solve(ctx)
			a := answer{status: result.Status, stats: result.Stats.Counts()}
			if result.Status.Solved() {
				result.Network = network // the textbook methods solve a translation
				a.objective, a.verify = wholeNumber(result.Cost), result.Verify
			}
			present(&a, result.Solution)
			return a, err
		}, nil
	}
}

func wcspSolver(network *wcsp.Network, r request) (func(context.Context) (wcsp.Result, error), error) {
	opts, textbook := map[string]maxcsp.Options{
		"disjoint":  {Family: maxcsp.Disjoint},
		"shared":    {Family: maxcsp.SharedTwice},
		"unary":     {Family: maxcsp.Unary},
		"pfc-mrdac": {Family: maxcsp.NoSets, DAC: true},
		"combined":  {Family: maxcsp.Disjoint, DAC: true},
	}[r.algorithm]
	if !textbook {
		return func(ctx context.Context) (wcsp.Result, error) {
			return wcsp.Solve(ctx, network, wcsp.Options{Seed: r.seed})
		}, nil
	}
	problem, err := maxcsp.FromNetwork(network)
	opts.Below = network.Ceiling()
	return func(ctx context.Context) (wcsp.Result, error) {
		found, err := maxcsp.BranchAndBound(ctx, problem, opts)
		return wcsp.Result{
			Status: found.Status, Cost: found.Cost, Solution: found.Solution[:min(len(found.Solution), len(network.Sizes))],
			Stats: wcsp.Stats{Nodes: found.Stats.Nodes, Propagations: found.Stats.Propagations},
		}, err
	}, err
}

func wcspAnswer(a *answer, values []int) {
	a.solution = values
	a.write = func(w io.Writer) {
		if a.writeStatus(w); a.status.Solved() {
			fmt.Fprintln(w, "values:", strings.Trim(fmt.Sprint(values), "[]"))
		}
	}
}

// wcnfAnswer prints what the MaxSAT Evaluations ask for.
func wcnfAnswer(a *answer, values []int) {
	literals, bits := make([]int, len(values)), make([]byte, len(values))
	for x, v := range values {
		literals[x], bits[x] = (x+1)*(2*v-1), '0'+byte(v)
	}
	a.solution = literals
	a.write = func(w io.Writer) {
		verdicts := map[solver.Status]string{
			solver.Optimal: "OPTIMUM FOUND", solver.Feasible: "SATISFIABLE", solver.Infeasible: "UNSATISFIABLE", solver.Unknown: "UNKNOWN",
		}
		if a.status.Solved() {
			fmt.Fprintf(w, "o %s\ns %s\nv %s\n", a.objective, verdicts[a.status], bits)
		} else {
			fmt.Fprintln(w, "s", verdicts[a.status])
		}
	}
}
