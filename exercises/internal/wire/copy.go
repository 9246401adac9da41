package wire

import (
	"context"
	"fmt"
	"reflect"

	"github.com/cahier-go/cahier/internal/supervise"
)

// A Panic is what a stand-in panics with when the real function did not return.
type Panic supervise.Failure

func (p Panic) Error() string { return p.Message }

// A Side is one of the two ends.
type Side bool

// The sides. An answer's functions run under supervision, which also stops
// endless loops, recursion and allocation.
const (
	Check  Side = false
	Answer Side = true
)

// Copy returns a value of the answer's as the check's process would receive it.
// It panics with an [Error] if v cannot cross, and so may the functions in the
// result. Those are stopped when ctx ends.
func Copy(ctx context.Context, v reflect.Value) reflect.Value {
	return Answer.copy(ctx, []reflect.Value{v})[0]
}

func (from Side) copy(ctx context.Context, values []reflect.Value) []reflect.Value {
	var functions []reflect.Value
	e := encoder{export: func(f reflect.Value) uint64 {
		functions = append(functions, snapshot(f))
		return uint64(len(functions) - 1)
	}}
	for _, v := range values {
		e.value(v)
	}
	d := decoder{data: e.data, context: ctx, standIn: func(id uint64, t reflect.Type) reflect.Value {
		return reflect.MakeFunc(t, func(args []reflect.Value) []reflect.Value {
			return from.copy(ctx, from.invoke(ctx, functions[id], (!from).copy(ctx, args)))
		})
	}}
	return d.all(len(values), func(i int) reflect.Type { return values[i].Type() })
}

// snapshot detaches a function from the variable that holds it.
func snapshot(f reflect.Value) reflect.Value { return reflect.ValueOf(f.Interface()) }

// invoke calls a function of this side, and turns its failure into a Panic.
func (s Side) invoke(ctx context.Context, f reflect.Value, args []reflect.Value) []reflect.Value {
	call := f.Call
	if f.Type().IsVariadic() {
		call = f.CallSlice
	}
	if s == Answer {
		var results []reflect.Value
		if failure := supervise.Call(ctx, func() { results = call(args) }); failure != nil {
			panic(Panic(*failure))
		}
		return results
	}
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case Panic, Error, Lost:
			panic(cause)
		default:
			panic(Panic{Cause: supervise.Panicked, Message: fmt.Sprint(cause)})
		}
	}()
	return call(args)
}
