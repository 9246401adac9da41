package solve

import (
	"context"
	"fmt"
	"io"

	"github.com/cahier-go/cahier/lib/csp/colouring"
	"github.com/cahier-go/cahier/lib/textin"
)

func init() {
	register(format{
		name:       "col",
		summary:    "a DIMACS graph; finds its chromatic number",
		extensions: []string{".col"},
		algorithms: []string{"hybrid", "dsatur"},
		flags:      []Flag{{Name: "k", Usage: "ask only whether `N` colours will do"}},
		sniff: func(head textin.Text) likelihood {
			if kind := dimacsKind(head); kind == "edge" || kind == "edges" || kind == "col" {
				return certain
			}
			return unlike
		},
		load: loadCol,
	})
}

func loadCol(req request) (run, error) {
	k, err := req.flags.integer("k", 1, 0)
	if err != nil {
		return nil, err
	}
	g, warnings, err := colouring.ReadDIMACS(req.text)
	if err != nil {
		return nil, err
	}
	for _, warning := range warnings {
		req.warn("%s: %s", req.text.Name, warning)
	}
	return func(ctx context.Context) (answer, error) {
		r, err := colouring.Solve(ctx, g, colouring.Options{Enough: k, NoTabu: req.algorithm == "dsatur", Seed: req.seed})
		if err != nil {
			return answer{}, err
		}
		clique := make([]int, len(r.Clique))
		for i, v := range r.Clique {
			clique[i] = v + 1
		}
		a := answer{status: r.Status, solution: r.Colouring.Colours, stats: r.Stats.Counts(), more: map[string]any{"bound": r.Bound, "clique": clique}}
		if k == 0 {
			a.objective = wholeNumber(r.Colours)
		}
		a.verify = r.Verify
		a.write = func(w io.Writer) {
			a.writeStatus(w)
			fmt.Fprintf(w, "bound: %d\nclique:%s\n", r.Bound, colNumbers(clique))
			if r.Status.Solved() {
				fmt.Fprintf(w, "colours:%s\n", colNumbers(r.Colouring.Colours))
			}
		}
		return a, nil
	}, nil
}

func colNumbers(numbers []int) (text []byte) {
	for _, n := range numbers {
		text = fmt.Append(text, " ", n)
	}
	return text
}
