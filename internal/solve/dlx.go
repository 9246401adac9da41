package solve

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/cahier-go/cahier/lib/dlx"
	"github.com/cahier-go/cahier/lib/textin"
)

var countFlag = Flag{Name: "count", Usage: "count the solutions", Switch: true}

func init() {
	register(format{
		name:       "dlx",
		summary:    "an exact cover problem, in Knuth's format",
		extensions: []string{".dlx"},
		algorithms: []string{"tuned", "links"},
		flags:      []Flag{countFlag, {Name: "all", Usage: "print every solution", Switch: true}},
		sniff: func(head textin.Text) likelihood {
			if p, err := dlx.ReadDLX(head); err == nil && p.NumRows() > 0 {
				return possible
			}
			return unlike
		},
		load: loadDLX,
	})
}

const (
	dlxMostListed = 1_000_000 // solutions: this bounds the memory of --all
	dlxRowsOnStop = 50_000    // about as many as can be verified and printed at once
)

func loadDLX(req request) (run, error) {
	p, err := dlx.ReadDLX(req.text)
	if err != nil {
		return nil, err
	}
	search, opts := dlx.Solve, dlx.Options{}
	if req.algorithm == "links" {
		search = dlx.Dance
	}
	if req.flags.on("all") {
		opts = dlx.Options{Find: dlx.All, MaxSolutions: dlxMostListed}
	} else if req.flags.on("count") {
		opts.Find = dlx.Count
	}
	return func(ctx context.Context) (answer, error) {
		r, err := search(ctx, p, opts)
		if err != nil {
			return answer{}, err
		}
		if opts.Find != dlx.All && r.Status.Solved() {
			r.Solutions = [][]int{r.Solution}
		}
		if room := max(dlxRowsOnStop/max(len(r.Solution), 1), 1); ctx.Err() != nil && len(r.Solutions) > room {
			req.warn("the search was stopped, so only the first %d of its %d solutions are listed", room, len(r.Solutions))
			r.Solutions = r.Solutions[:room]
		}
		return dlxAnswer(r, opts.Find), nil
	}, nil
}

// dlxAnswer prints r.Solutions, each as the list of its rows' names.
func dlxAnswer(r dlx.Result, find dlx.Find) answer {
	namesOf, named := make([][]string, r.Problem.NumRows()), make([][][]string, len(r.Solutions))
	for i, rows := range r.Solutions {
		named[i] = make([][]string, len(rows))
		for j, row := range rows {
			if namesOf[row] == nil {
				namesOf[row] = r.Problem.Names(row)
			}
			named[i][j] = namesOf[row]
		}
	}
	a := answer{status: r.Status, stats: r.Stats.Counts()}
	if len(named) > 0 {
		a.solution = named[0]
	}
	if find != dlx.One {
		a.more = map[string]any{"count": r.Count, "complete": r.Complete}
	}
	if find == dlx.All {
		a.more["solutions"] = named
	}
	a.verify = func() error {
		for _, rows := range r.Solutions {
			if err := r.Problem.Verify(rows); err != nil {
				return err
			}
		}
		return nil
	}
	a.write = func(w io.Writer) {
		a.writeStatus(w)
		if find != dlx.One {
			fmt.Fprintln(w, "solutions:", countText(r.Count, r.Complete))
		}
		for _, rows := range named {
			fmt.Fprintln(w)
			for _, names := range rows {
				fmt.Fprintln(w, strings.Join(names, " "))
			}
		}
	}
	return a
}

// countText returns "92", or "at least 40" for a count that was cut short.
func countText(count int64, complete bool) string {
	if complete {
		return fmt.Sprint(count)
	}
	return fmt.Sprint("at least ", count)
}
