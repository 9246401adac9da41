package puzzle

import (
	"fmt"
	"slices"
	"strings"
)

// A Schedule asks for a start time for each task, from 0 to LatestStart.
// Tasks are numbered from 1.
type Schedule struct {
	Durations   []int    // that of task t is Durations[t-1]
	Before      [][2]int // the first task must end by the time that the second starts
	Apart       [][2]int // the two tasks may not overlap
	LatestStart int
	Starts      []int // parallel to Durations; negative, or missing, for none
}

// With returns the schedule with its start times.
func (s Schedule) With(starts []int) Schedule {
	s.Starts = starts
	return s
}

// Validate returns an error for a negative duration or a task that does not exist.
func (s Schedule) Validate() error {
	if i := slices.IndexFunc(s.Durations, func(d int) bool { return d < 0 }); i >= 0 {
		return fmt.Errorf("task %d has a negative duration", i+1)
	}
	for _, pair := range slices.Concat(s.Before, s.Apart) {
		if min(pair[0], pair[1]) < 1 || max(pair[0], pair[1]) > len(s.Durations) {
			return fmt.Errorf("the pair %v names a task that does not exist; they run from 1 to %d", pair, len(s.Durations))
		}
	}
	return nil
}

// Verify returns nil if every task starts in time and keeps its constraints.
func (s Schedule) Verify() error {
	if err := s.Validate(); err != nil {
		return err
	}
	for i := range s.Durations {
		if i >= len(s.Starts) || s.Starts[i] < 0 || s.Starts[i] > s.LatestStart {
			return fmt.Errorf("task %d has no start from 0 to %d", i+1, s.LatestStart)
		}
	}
	precedes := func(t, u int) bool { return s.Durations[t-1] <= s.Starts[u-1]-s.Starts[t-1] }
	for _, pair := range s.Before {
		if !precedes(pair[0], pair[1]) {
			return fmt.Errorf("task %d starts before task %d ends", pair[1], pair[0])
		}
	}
	for _, pair := range s.Apart {
		if !precedes(pair[0], pair[1]) && !precedes(pair[1], pair[0]) {
			return fmt.Errorf("tasks %d and %d overlap", pair[0], pair[1])
		}
	}
	return nil
}

func (s Schedule) String() string {
	lines := make([]string, len(s.Durations))
	for i, duration := range s.Durations {
		lines[i] = fmt.Sprintf("task %d: lasts %d", i+1, duration)
		if i < len(s.Starts) && s.Starts[i] >= 0 {
			lines[i] = fmt.Sprintf("task %d: from %d to %d", i+1, s.Starts[i], s.Starts[i]+duration)
		}
	}
	return strings.Join(lines, "\n")
}
