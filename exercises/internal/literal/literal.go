// Package literal writes, compares and measures the instances of checks.
package literal

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/exercises/internal/wire"
)

const (
	maxLength = 1200
	maxDepth  = 12
)

// Of writes a value much as Go source would, so that a student can paste it
// into a cell. A type with a String method speaks for itself.
func Of(v reflect.Value) string {
	var w writer
	w.value(v, true, 0)
	if w.Len() > maxLength {
		return strings.ToValidUTF8(w.String()[:maxLength], "") + " …"
	}
	return strings.TrimRight(w.String(), "\n")
}

// Fields is like [Of], but gives each field of a plain struct a line.
func Fields(v reflect.Value) string {
	if _, speaks := speak(v); speaks || v.Kind() != reflect.Struct {
		return Of(v)
	}
	var lines []string
	for field, value := range wire.Open(v).Fields() {
		if value.Kind() == reflect.Func {
			continue
		}
		text, gap := Of(value), " = "
		if strings.Contains(text, "\n") {
			gap = " =\n"
		}
		lines = append(lines, field.Name+gap+text)
	}
	return strings.Join(lines, "\n")
}

// speak calls v's Error, String or GoString method, if it has one that works.
func speak(v reflect.Value) (text string, ok bool) {
	if !v.IsValid() {
		return "nil", true
	}
	if wire.IsNumber(v.Type()) {
		return wire.NumberText(v), true
	}
	if v.Kind() == reflect.Pointer && (v.IsNil() || wire.IsNumber(v.Type().Elem())) {
		return speak(v.Elem())
	}
	defer func() { _ = recover() }() // a wrong answer may be a value that its own method cannot print
	switch value := wire.Open(v).Interface().(type) {
	case error:
		return fmt.Sprintf("error(%q)", value.Error()), true
	case fmt.Stringer:
		return value.String(), true
	case fmt.GoStringer:
		return value.GoString(), true
	}
	return "", false
}

type writer struct{ strings.Builder }

// value writes v; typed says whether Go would need the name of its type here.
func (w *writer) value(v reflect.Value, typed bool, depth int) {
	if w.Len() > maxLength || depth > maxDepth {
		w.WriteString("…")
		return
	}
	if text, ok := speak(v); ok {
		w.WriteString(text)
		return
	}
	v = wire.Open(v)
	switch v.Kind() {
	case reflect.String:
		w.WriteString(strconv.Quote(v.String()))
	case reflect.Pointer, reflect.Interface:
		w.value(v.Elem(), typed, depth+1)
	case reflect.Func, reflect.Chan, reflect.UnsafePointer:
		if v.IsNil() {
			w.WriteString("nil")
		} else {
			w.WriteString(v.Kind().String())
		}
	case reflect.Slice, reflect.Map, reflect.Array, reflect.Struct:
		w.composite(v, typed, depth+1)
	default:
		fmt.Fprint(w, v)
	}
}

func (w *writer) composite(v reflect.Value, typed bool, depth int) {
	if (v.Kind() == reflect.Slice || v.Kind() == reflect.Map) && v.IsNil() {
		w.WriteString("nil")
		return
	}
	if typed {
		w.WriteString(v.Type().String())
	}
	w.WriteByte('{')
	defer w.WriteByte('}')
	next := func(i int) bool {
		if i > 0 {
			w.WriteString(", ")
		}
		return w.Len() <= maxLength
	}
	switch v.Kind() {
	case reflect.Struct:
		for i := 0; i < v.NumField() && next(i); i++ {
			w.WriteString(v.Type().Field(i).Name + ": ")
			w.value(v.Field(i), true, depth)
		}
	case reflect.Map:
		keys := v.MapKeys()
		slices.SortFunc(keys, compareKeys)
		for i := 0; i < len(keys) && next(i); i++ {
			w.value(keys[i], false, depth)
			w.WriteString(": ")
			w.value(v.MapIndex(keys[i]), false, depth)
		}
	default:
		for i := 0; i < v.Len() && next(i); i++ {
			w.value(v.Index(i), false, depth)
		}
	}
}

func compareKeys(a, b reflect.Value) int {
	if a.CanInt() {
		return cmp.Compare(a.Int(), b.Int())
	}
	return cmp.Compare(fmt.Sprint(a), fmt.Sprint(b))
}
