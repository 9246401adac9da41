package examine

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/cahier-go/cahier/exercises/internal/trial"
	"github.com/cahier-go/cahier/kernel/engine"
)

const (
	maxDroppedCells = 2
	shrinkTime      = 2 * time.Second
)

// A hearing is the judging of one attempt. It takes a further sitting each time
// the student's process ends early, and one to shrink a failure.
type hearing struct {
	Job
	Attempt
	program *engine.Program
	server  int // the cell that offers the answer
	verdict *Verdict

	setUp []int // the cells to run before it
}

func (h *hearing) run(ctx context.Context) error {
	result := &h.verdict.Result
	result.Parts = slices.Clone(h.Judge.Plans[h.Exercise.ID].Parts)
	left := h.Exercise.Limits.Time
	var trouble string // the last that came before the answer was called
	for next, dropped := 0, 0; next < len(result.Parts) && left > 0 && !result.NotAttempted(); {
		s, err := h.sit(ctx, trial.Order{Task: trial.RunParts, Part: next}, left)
		if err != nil {
			return err
		}
		if s.trouble != "" && trouble != s.trouble {
			trouble = s.trouble
			h.verdict.Notes = append(h.verdict.Notes, trouble)
		}
		if s.stuckAt >= 0 {
			// The student would have interrupted that cell and gone on.
			if dropped++; dropped > maxDroppedCells {
				*result, h.verdict.Refusal = trial.Result{}, trouble
				return nil
			}
			h.setUp = slices.DeleteFunc(h.setUp, func(cell int) bool { return cell == s.stuckAt })
			continue
		}
		next = s.record(result, next)
		if left -= s.used; s.outOfTime {
			break
		}
	}
	if result.NotAttempted() && trouble != "" {
		*result, h.verdict.Refusal, h.verdict.Notes = trial.Result{}, trouble, nil
		return nil
	}
	return h.shrink(ctx)
}

// record copies a sitting's reports, and returns the next part to run.
func (s *sitting) record(result *trial.Result, next int) int {
	ended := false
	for _, report := range s.reports {
		result.Parts[report.Part], next, ended = report.Result, report.Part+1, report.Result.Ends()
	}
	if !ended && next < len(result.Parts) { // the judge was stopped in this part
		result.Parts[next].Failure = &trial.Failure{Lost: true, Mishap: "The check could not cope with what the answer returned."}
		next++
	}
	if last := result.Parts[next-1].Failure; last != nil && last.Lost && s.ending != "" {
		last.Mishap = fmt.Sprintf("The answer %s.", s.ending)
	}
	return next
}

// shrink has a sitting of its own: it costs the answer no time, and the process
// has seen no hidden instance that its feedback could leak.
func (h *hearing) shrink(ctx context.Context) error {
	result := &h.verdict.Result
	part := result.ToShrink()
	if part < 0 || h.NoShrinking || result.Shown().Failure.Lost {
		return nil
	}
	s, err := h.sit(ctx, trial.Order{Task: trial.ShrinkFailure, Part: part, Instance: result.Parts[part].Failure.Instance}, shrinkTime)
	if err == nil && len(s.reports) > 0 {
		result.Parts[part] = s.reports[len(s.reports)-1].Result
	}
	return err
}
