// Package wire carries Go values between a check and an answer.
//
// Both ends know the types, so none is sent. Data is copied, unexported fields
// included, and pointers that were equal stay equal. A function stays where it
// is, and the other end gets a stand-in that calls it. [Copy] does this within
// a process and a [Peer] between two, so an answer behaves alike in a notebook
// and in grading.
package wire

import (
	"context"
	"encoding"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
)

// Limits on one message.
const (
	maxSize  = 32 << 20
	maxDepth = 50_000
)

// An Error says why a value cannot cross.
type Error string

func (e Error) Error() string { return string(e) }

// The tags of an interface value. The types of dynamicTypes follow.
const (
	tagNil = iota
	tagContext
	tagError
	tagDynamic
)

func dynamicTypes() []reflect.Type {
	return []reflect.Type{
		reflect.TypeFor[bool](), reflect.TypeFor[int](), reflect.TypeFor[float64](), reflect.TypeFor[string](),
		reflect.TypeFor[*rand.PCG](),
	}
}

// Open returns an addressable value, such as an unexported field, in a form
// that can be read and set freely.
func Open(v reflect.Value) reflect.Value {
	if v.CanAddr() {
		return reflect.NewAt(v.Type(), v.Addr().UnsafePointer()).Elem()
	}
	addressable := reflect.New(v.Type()).Elem()
	addressable.Set(v)
	return addressable
}

// IsNumber reports whether t is one of math/big's numbers. They cross as text,
// so that no end can be handed a fraction that is equal to everything.
func IsNumber(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.PkgPath() == "math/big" && (t.Name() == "Int" || t.Name() == "Rat")
}

// NumberText returns the text of a value whose type [IsNumber].
func NumberText(v reflect.Value) string {
	text, _ := Open(v).Addr().Interface().(encoding.TextMarshaler).MarshalText() // cannot fail
	return string(text)
}

type pointer struct {
	address uintptr
	typ     reflect.Type
}

// An encoder panics with an Error on a value that cannot cross.
type encoder struct {
	data     []byte
	pointers map[pointer]uint64
	depth    int
	export   func(function reflect.Value) uint64
}

func (e *encoder) uint(n uint64)   { e.data = binary.AppendUvarint(e.data, n) }
func (e *encoder) float(x float64) { e.uint(math.Float64bits(x)) }

func (e *encoder) string(s string) {
	e.uint(uint64(len(s)))
	e.data = append(e.data, s...)
}

// value appends at least one byte, so that a decoder can bound any length by
// the bytes that are left.
func (e *encoder) value(v reflect.Value) {
	if e.depth++; e.depth > maxDepth {
		panic(Error("a value that is nested too deeply, or holds itself"))
	}
	switch {
	case v.CanInt():
		e.data = binary.AppendVarint(e.data, v.Int())
	case v.CanUint():
		e.uint(v.Uint())
	case v.CanFloat():
		e.float(v.Float())
	case v.CanComplex():
		e.float(real(v.Complex()))
		e.float(imag(v.Complex()))
	case v.Kind() == reflect.String:
		e.string(v.String())
	case v.Kind() == reflect.Struct || v.Kind() == reflect.Array:
		e.composite(Open(v))
	case v.IsZero():
		e.uint(0)
	case v.Kind() == reflect.Bool:
		e.uint(1)
	default:
		e.reference(v)
	}
	if len(e.data) > maxSize {
		panic(Error(fmt.Sprintf("a value of more than %d MB", maxSize>>20)))
	}
	e.depth--
}

func (e *encoder) composite(v reflect.Value) {
	e.uint(0)
	switch {
	case IsNumber(v.Type()):
		e.string(NumberText(v))
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			e.value(Open(v.Field(i)))
		}
	default:
		for i := range v.Len() {
			e.value(v.Index(i))
		}
	}
}

// reference appends a value that could have been nil.
func (e *encoder) reference(v reflect.Value) {
	switch v.Kind() {
	case reflect.Slice:
		e.uint(uint64(v.Len()) + 1)
		for i := range v.Len() {
			e.value(v.Index(i))
		}
	case reflect.Map:
		e.uint(uint64(v.Len()) + 1)
		for key, element := range v.Seq2() {
			e.value(key)
			e.value(element)
		}
	case reflect.Pointer:
		p := pointer{v.Pointer(), v.Type()}
		if index, met := e.pointers[p]; met {
			e.uint(index + 2)
			return
		}
		if e.pointers == nil {
			e.pointers = map[pointer]uint64{}
		}
		e.pointers[p] = uint64(len(e.pointers))
		e.uint(1)
		e.value(v.Elem())
	case reflect.Func:
		e.uint(e.export(v) + 1)
	case reflect.Interface:
		e.dynamic(v)
	default:
		panic(Error("a " + v.Type().String()))
	}
}

func (e *encoder) dynamic(v reflect.Value) {
	switch v.Type() {
	case reflect.TypeFor[context.Context]():
		e.uint(tagContext)
		return
	case reflect.TypeFor[error]():
		e.uint(tagError)
		e.string(v.Interface().(error).Error())
		return
	}
	for i, t := range dynamicTypes() {
		if v.Elem().Type() == t {
			e.uint(uint64(tagDynamic + i))
			e.value(v.Elem())
			return
		}
	}
	panic(Error("a value of the interface type " + v.Type().String()))
}
