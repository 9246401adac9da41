package solve

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/lib/kmedian"
	"github.com/cahier-go/cahier/lib/textin"
)

func init() {
	algorithms := []string{"tuned", "swap", "exhaustive"}
	k := Flag{Name: "k", Usage: "open `K` stations"}
	register(format{
		name: "pmed", summary: "k-median on a graph, as in the OR-Library", extensions: []string{".pmed"},
		algorithms: algorithms, flags: []Flag{k}, sniff: sniffPMed, load: loadPMed,
	})
	register(format{
		name: "csv", summary: "k-median on points, one to a row", extensions: []string{".csv", ".tsv"},
		algorithms: algorithms, sniff: sniffCSV, load: loadCSV,
		flags: []Flag{k, {Name: "columns", Usage: "take the coordinates from the columns in `LIST`, by name or number"}},
	})
}

// sniffPMed looks for a line "n m p", and then edges between vertices up to n.
func sniffPMed(head textin.Text) likelihood {
	s, n, lines := head.Scan(), math.MaxInt, 0
	for ; s.NextLine() && lines < 20; lines++ {
		first, err := s.Int("", 1, n)
		if err != nil {
			return unlike
		}
		if _, err := s.Int("", min(lines, 1), n); err != nil {
			return unlike
		}
		if _, err := s.Float(""); err != nil || s.More() {
			return unlike
		}
		if lines == 0 {
			n = first
		}
	}
	if lines == 0 {
		return unlike
	}
	return plausible
}

// sniffCSV wants two coordinates, since a lone column of numbers could be
// anything. Blanks alone between them say little.
func sniffCSV(head textin.Text) likelihood {
	table, err := kmedian.ReadCSV(head)
	switch {
	case err != nil || len(table.Axes) < 2 || len(table.Points) < 2:
		return unlike
	case strings.Count(head.Body, ",")+strings.Count(head.Body, ";") >= len(table.Points):
		return plausible
	case table.Names == nil:
		return possible
	}
	return unlike
}

func loadPMed(r request) (run, error) {
	m, k, err := kmedian.ReadPMed(r.text)
	if err != nil {
		return nil, err
	}
	return kmedianRun(r, m, k, nil)
}

func loadCSV(r request) (run, error) {
	table, err := kmedian.ReadCSV(r.text, strings.FieldsFunc(r.flags["columns"], func(c rune) bool { return c == ',' })...)
	if err != nil {
		return nil, err
	}
	if _, given := r.flags["k"]; !given {
		return nil, usageErrorf("a file of points does not say how many stations to open: give --k, such as --k 3")
	}
	if r.flags["columns"] == "" && (len(table.Ignored) > 0 || len(table.Axes) != 2) {
		r.warn("coordinates are from the columns %q; choose others with --columns", table.Axes)
	}
	if slices.ContainsFunc(table.Axes, func(axis string) bool { return strings.HasPrefix(strings.ToLower(axis), "lat") }) {
		r.warn("degrees are taken as coordinates in a plane; project them first to get true distances")
	}
	return kmedianRun(r, table.Points, 0, table.Names)
}

func kmedianRun(r request, m kmedian.Metric, k int, names []string) (run, error) {
	k, err := r.flags.integer("k", 1, k)
	if err != nil {
		return nil, err
	}
	if k > m.Len() {
		return nil, usageErrorf("--k is %d, but the file has only %d points", k, m.Len())
	}
	solve := kmedian.Solve
	switch r.algorithm {
	case "swap":
		solve = kmedian.SwapSearch
	case "exhaustive":
		solve = kmedian.Exhaustive
	}
	return func(ctx context.Context) (answer, error) {
		opts := kmedian.Options{Seed: r.seed}
		if _, limited := ctx.Deadline(); limited {
			opts.Patience = -1 // the time was offered, so use it
		}
		result, err := solve(ctx, m, k, opts)
		if err != nil {
			return answer{}, err
		}
		return kmedianAnswer(result, k, names), nil
	}, nil
}

func kmedianAnswer(r kmedian.Result, k int, names []string) answer {
	numbers := make([]int, len(r.Stations)) // from 1, as in the file
	for i, s := range r.Stations {
		numbers[i] = s + 1
	}
	a := answer{
		status: r.Status, objective: realNumber(r.Cost), solution: numbers, stats: r.Stats.Counts(),
		more:   map[string]any{"bound": realNumber(r.Bound)},
		verify: func() error { return verifyKMedian(r, k) },
	}
	var chosen []string
	if names != nil {
		for _, s := range r.Stations {
			chosen = append(chosen, names[s])
		}
		a.more["names"] = chosen
	}
	a.write = func(w io.Writer) {
		a.writeStatus(w)
		if r.Bound > 0 && r.Bound < r.Cost {
			fmt.Fprintln(w, "bound:", realNumber(r.Bound))
		}
		fmt.Fprintln(w, "stations:", strings.Trim(fmt.Sprint(numbers), "[]"))
		for i, name := range chosen {
			fmt.Fprintf(w, "  %d %s\n", numbers[i], strconv.Quote(name))
		}
	}
	return a
}

func verifyKMedian(r kmedian.Result, k int) error {
	const tolerance = 1e-8
	if distinct := len(slices.Compact(slices.Clone(r.Stations))); distinct != k || len(r.Stations) != k {
		return fmt.Errorf("there are %d different stations, not %d", distinct, k)
	}
	if cost := kmedian.Cost(r.Metric, r.Stations); math.Abs(cost-r.Cost) > tolerance*cost {
		return fmt.Errorf("the stations cost %v, not %v", cost, r.Cost)
	}
	if r.Prices != nil {
		if bound := kmedian.LowerBound(r.Metric, k, r.Prices); bound < r.Bound*(1-tolerance) {
			return fmt.Errorf("the prices prove the bound %v, not %v", bound, r.Bound)
		}
	}
	return nil
}
