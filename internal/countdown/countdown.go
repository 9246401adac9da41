// Package countdown lets a test stop a solver at a chosen moment, with no clock.
package countdown

import "context"

// Context returns a context whose Err is nil for the given number of looks, and
// [context.Canceled] from then on. Its Done is the parent's.
func Context(parent context.Context, looks int) context.Context { return &countdown{parent, looks} }

type countdown struct {
	context.Context
	looks int
}

func (c *countdown) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}
