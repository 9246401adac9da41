package views

import (
	"strings"

	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/render"
)

func init() {
	register(func(p solver.Progress) render.Block {
		parts := []string{effort(p.Counts), p.Note}
		return render.Text(strings.TrimSuffix("Solving… "+strings.Trim(strings.Join(parts, "; "), "; "), " "))
	})
	register(func(stats solver.Stats) render.Block {
		header, row := []any{}, []any{}
		for _, count := range stats.Counts() {
			header, row = append(header, count.Name), append(row, render.Count(count.Value))
		}
		return render.Table{Header: header, Rows: [][]any{row}}
	})
}

// effort lists the counts that are not zero: "1,204 nodes, 77 failures".
func effort(counts []solver.Count) string {
	var parts []string
	for _, count := range counts {
		if count.Value != 0 {
			parts = append(parts, render.Count(count.Value).String()+" "+count.Unit())
		}
	}
	return strings.Join(parts, ", ")
}

// counted returns "1 value" or "1,204 values", for a noun whose plural adds an s.
func counted[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return render.Count(n).String() + " " + noun
}

// headline is the line with which the view of a result starts: its verdict in
// bold, then its effort. Stats may be nil.
func headline(verdict string, stats solver.Stats) render.Block {
	if stats == nil || effort(stats.Counts()) == "" {
		return render.Strong(verdict)
	}
	return render.Textf("%s (%s)", render.Strong(verdict), effort(stats.Counts()))
}

// traceSteps shows a trace a frame at a time. It returns nil if there is none.
func traceSteps[Step any](trace *solver.Trace[Step], frame func(i int, step Step) render.Frame) render.Block {
	if trace == nil || len(trace.Steps) == 0 {
		return nil
	}
	steps := render.NewSteps(len(trace.Steps), func(i int) render.Frame { return frame(i, trace.Steps[i]) })
	steps.Omitted += trace.Dropped
	return steps
}
