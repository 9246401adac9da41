package solver

// A Trace keeps the first steps of a run, to be drawn or replayed.
// A nil Trace is off: it records nothing and costs one comparison a step.
type Trace[Step any] struct {
	Steps   []Step
	Dropped int64 // how many steps came after the last one kept
	limit   int
}

// NewTrace returns a trace with room for limit steps, or nil if limit is not
// positive.
func NewTrace[Step any](limit int) *Trace[Step] {
	if limit <= 0 {
		return nil
	}
	return &Trace[Step]{limit: limit}
}

// Record notes one step. It calls step only if there is room for the result,
// so a costly snapshot is never taken in vain.
func (t *Trace[Step]) Record(step func() Step) {
	if t != nil {
		t.record(step)
	}
}

func (t *Trace[Step]) record(step func() Step) {
	if len(t.Steps) < t.limit {
		t.Steps = append(t.Steps, step())
	} else {
		t.Dropped++
	}
}
