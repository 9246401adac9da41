package trial

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/cahier-go/cahier/exercises/internal/literal"
	"github.com/cahier-go/cahier/exercises/internal/wire"
	"github.com/cahier-go/cahier/internal/supervise"
)

// A T is one run of a test on one instance.
type T struct {
	context  context.Context
	mu       sync.Mutex // an answer may call an oracle from several goroutines
	failure  *Failure
	hint     string
	pictures []any
	returned []reflect.Value // by the answer's last call
	observed bool            // the test calls an observer of the answer, whose results the student never wrote
}

var errStop = errors.New("the check has failed")

// Context returns the context of the check.
func (t *T) Context() context.Context { return t.context }

// Draw adds a picture to a later failure.
func (t *T) Draw(value any) { t.locked(func() { t.pictures = append(t.pictures, value) }) }

// Hint sets the hint of a later failure.
func (t *T) Hint(markdown string) { t.locked(func() { t.hint = markdown }) }

func (t *T) locked(f func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	f()
}

// Fail stops the test. An empty got stands for what the answer last returned.
// The failure holds even if the answer, in a callback, recovers the panic.
func (t *T) Fail(expected, got string) {
	t.record(expected, got, false)
	panic(errStop)
}

// Differ stops the test because two values are not equal.
func (t *T) Differ(got, want reflect.Value) {
	t.record(literal.Fields(want), literal.Fields(got), true)
	panic(errStop)
}

func (t *T) record(expected, got string, isLiteral bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.failure != nil {
		return
	}
	if got == "" {
		got = t.results()
	}
	t.failure = &Failure{Expected: expected, Got: got, Literal: isLiteral, Hint: t.hint}
}

// results writes what the answer last returned, less what the card draws anyway.
func (t *T) results() string {
	if t.observed {
		return ""
	}
	var texts, numbered []string
	for i, v := range t.returned {
		if t.draws(v) {
			continue
		}
		text, gap := literal.Fields(v), " "
		if strings.Contains(text, "\n") {
			gap = "\n"
		}
		texts, numbered = append(texts, text), append(numbered, fmt.Sprintf("Result %d:%s%s", i+1, gap, text))
	}
	line := strings.Join(texts, ", ")
	if len(t.returned) == 1 || len(texts) == len(t.returned) && !strings.Contains(line, "\n") {
		return line
	}
	return strings.Join(numbered, "\n\n")
}

// draws reports whether v itself is among the pictures. An equal value does not
// count: it may be the instance, returned unchanged.
func (t *T) draws(v reflect.Value) bool {
	return v.Kind() == reflect.Pointer && !v.IsNil() && slices.Contains(t.pictures, v.Interface())
}

// watch returns subject, noting in t what it is or what it returns.
func (t *T) watch(subject reflect.Value) reflect.Value {
	if subject.Kind() != reflect.Func {
		t.returned = []reflect.Value{subject}
		return subject
	}
	call := subject.Call
	if subject.Type().IsVariadic() {
		call = subject.CallSlice
	}
	return reflect.MakeFunc(subject.Type(), func(args []reflect.Value) []reflect.Value {
		t.locked(func() { t.returned = nil })
		results := call(args)
		t.locked(func() { t.returned = results })
		return results
	})
}

// recovered turns whatever stopped the test into its failure.
func (t *T) recovered(cause any) {
	if cause == nil || t.failure != nil {
		return
	}
	switch cause := cause.(type) {
	case wire.Panic:
		t.failure = &Failure{Mishap: mishap(cause), Hint: t.hint, todo: strings.Contains(cause.Message, ErrTodo.Error())}
	case wire.Lost:
		t.failure = &Failure{Mishap: "The answer's process ended before it answered.", Lost: true}
		if cause.Garbled {
			t.failure.Mishap = "The answer wrote to a descriptor that is not its own."
		}
	case wire.Error:
		t.failure = &Failure{Mishap: fmt.Sprintf("The check and the answer cannot exchange %v.", cause)}
	default:
		// A result of the wrong shape makes an unwary test index out of range.
		t.record(fmt.Sprintf("a well-formed result, but examining this one failed: %v", cause), "", false)
	}
}

func mishap(p wire.Panic) string {
	place := ""
	if p.Function != "" {
		place = fmt.Sprintf(" in %.80s", p.Function)
	}
	if p.Line > 0 {
		place += fmt.Sprintf(" at line %d", p.Line)
	}
	switch p.Cause {
	case supervise.Panicked:
		return fmt.Sprintf("The answer panicked%s: %.500s", place, p.Message)
	case supervise.TooDeep:
		return fmt.Sprintf("The answer recursed without end%s.", place)
	case supervise.TooBig:
		return fmt.Sprintf("The answer ran out of memory%s.", place)
	case supervise.Exited:
		return fmt.Sprintf("The answer called exit%s, instead of returning.", place)
	}
	return fmt.Sprintf("The answer was stopped%s: %.500s.", place, p.Message)
}
