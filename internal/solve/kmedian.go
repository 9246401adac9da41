package solve

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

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
	case table.Names == nil || strings.Count(head.Body, "\t") >= len(table.Points):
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
		if deadline, limited := ctx.Deadline(); limited {
			opts.Patience = -1 // the time was offered, so use it
			var cancel context.CancelFunc
			ctx, cancel = context.WithDeadline(ctx, deadline.Add(-kmedianReserve(m, k)))
			defer cancel()
		}
		result, err := solve(ctx, m, k, opts)
		if err != nil {
			return answer{}, err
		}
		if !result.Status.Solved() {
			r.warn("there was no time to work out and verify the cost of %d stations", k)
		}
		return kmedianAnswer(result, k, names), nil
	}, nil
}

func kmedianAnswer(r kmedian.Result, k int, names []string) answer {
	if !r.Status.Solved() {
		return answer{status: r.Status, stats: r.Stats.Counts()}
	}
	r.K = k                                 // so that the answer is verified against what was asked
	numbers := make([]int, len(r.Stations)) // from 1, as in the file
	for i, s := range r.Stations {
		numbers[i] = s + 1
	}
	a := answer{
		status: r.Status, objective: realNumber(r.Cost), solution: numbers, stats: r.Stats.Counts(),
		more:   map[string]any{"bound": realNumber(r.Bound)},
		verify: r.Verify,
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

// kmedianReserve estimates how long an answer will take to verify, so that the
// search can leave that much of the time limit. It times a sample of distances.
func kmedianReserve(m kmedian.Metric, k int) time.Duration {
	const (
		sample     = 2000
		treeSearch = 64   // about what kmedian.Assign spends on a point in few dimensions
		priced     = 2500 // up to this many points there are prices to verify too
		negligible = 50 * time.Millisecond
	)
	n, perPoint := m.Len(), k
	if points, ok := m.(kmedian.Points); ok && len(points[0]) <= 3 {
		perPoint = min(k, treeSearch)
	}
	if n <= priced {
		perPoint += n
	}
	quickest := time.Duration(math.MaxInt64)
	for range 3 { // one round may be held up by something else
		start := time.Now()
		for j := range sample {
			m.Distance(0, j%n)
		}
		quickest = min(quickest, time.Since(start))
	}
	return max(0, time.Duration(float64(quickest)/sample*float64(n)*float64(perPoint))-negligible)
}
