// Package supervise calls a student's code so that its failure is a value.
package supervise

import (
	"context"
)

// Cause says how a call failed.
type Cause string

// The causes. Only a worker notices the last four.
const (
	Panicked    Cause = "panic"
	Interrupted Cause = "interrupt" // the context ended
	TooDeep     Cause = "recursion"
	TooBig      Cause = "memory"
	Exited      Cause = "exit"
	Outdated    Cause = "stale" // it ran code that a later cell has invalidated
)

// A Failure is why a call did not return.
type Failure struct {
	Cause    Cause
	Message  string
	Function string // the innermost function of a cell, if one is known
	Line     int    // the line of that function's cell
}

// Worker is how a worker makes the call. It is set before any cell runs.
var Worker func(ctx context.Context, body func()) *Failure

// Call runs body on another goroutine and waits until it returns, fails or ctx
// ends. In a worker, a failure stops body's goroutines, not the calling cell.
func Call(ctx context.Context, body func()) *Failure {
	if Worker != nil {
		return Worker(ctx, body)
	}
	ended := make(chan *Failure, 1)
	go func() {
		failure := &Failure{Cause: Exited, Message: "runtime.Goexit was called"}
		defer func() {
			if value := recover(); value != nil {
				failure = &Failure{Cause: Panicked, Message: describe(value)}
			}
			ended <- failure
		}()
		body()
		failure = nil
	}()
	select {
	case failure := <-ended:
		return failure
	case <-ctx.Done():
		return &Failure{Cause: Interrupted, Message: context.Cause(ctx).Error()}
	}
}

// describe does without fmt, because every cell links this package.
func describe(value any) string {
	switch value := value.(type) {
	case error:
		return value.Error()
	case string:
		return value
	}
	return "a value that is neither an error nor a string"
}
