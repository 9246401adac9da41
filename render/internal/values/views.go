// Package values finds the view of a Go value, and prints those that have none.
//
// Package views fills its table and package render reads it, so a cell can
// place a solver's result inside a display without linking any view.
package values

import (
	"reflect"
	"strings"
)

// A View returns a render.Block for a value.
type View func(reflect.Value) any

type interfaceView struct {
	typ  reflect.Type
	view View
}

// The tables are written during initialisation only.
var (
	byType      = map[reflect.Type]View{}
	byFamily    = map[string]View{}
	byInterface []interfaceView
)

// Register sets the view of a type, or of all that implement an interface.
func Register(t reflect.Type, view View) {
	if t.Kind() == reflect.Interface {
		byInterface = append(byInterface, interfaceView{t, view})
	} else {
		byType[t] = view
	}
}

// RegisterGeneric sets the view of every instance of the generic type of which
// t is one.
func RegisterGeneric(t reflect.Type, view View) { byFamily[family(t)] = view }

func family(t reflect.Type) string {
	name, _, _ := strings.Cut(t.Name(), "[")
	return t.PkgPath() + "." + name
}

// Draw applies a value's view. It returns nil if there is none. A view of T
// serves *T too, and the other way round.
func Draw(value any) any {
	v := reflect.ValueOf(value)
	if !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		return nil
	}
	var other reflect.Value
	if v.Kind() == reflect.Pointer {
		other = v.Elem()
	} else if byType[reflect.PointerTo(v.Type())] != nil {
		other = reflect.New(v.Type())
		other.Elem().Set(v)
	}
	for _, form := range []reflect.Value{v, other} {
		if !form.IsValid() {
			continue
		}
		if view := byType[form.Type()]; view != nil {
			return view(form)
		}
		if view := byFamily[family(form.Type())]; view != nil {
			return view(form)
		}
	}
	for _, entry := range byInterface {
		if v.Type().Implements(entry.typ) {
			return entry.view(v)
		}
	}
	return nil
}
