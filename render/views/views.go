// Package views draws the values of the library, a file for each topic.
//
// A topic's file calls register from its init function. Only the worker links
// this package; a cell reaches the views through [render.Of]. In a program of
// your own, importing it makes render.Of draw the library's values.
package views

import (
	"fmt"
	"reflect"
	"runtime"

	"github.com/cahier-go/cahier/render"
	"github.com/cahier-go/cahier/render/internal/values"
	"github.com/cahier-go/cahier/render/screen"
)

// Bundle returns the display of any value. An ordinary Go value has a text
// form only: that of fmt's %v, cut short when huge.
func Bundle(value any) (bundle screen.Bundle) {
	defer func() {
		// A half-built value must not cost the user their session. Anything
		// but a fault or a message may be the engine interrupting a Render method.
		switch cause := recover().(type) {
		case nil:
		case runtime.Error, string:
			bundle = screen.Bundle{screen.Text: fmt.Sprintf("This %T could not be drawn: %v", value, cause)}
		default:
			panic(cause)
		}
	}()
	return render.Bundle(render.Of(value))
}

// register sets the view of T and *T or, if T is an interface, of the types
// that implement it and have no view of their own. A view that returns nil
// leaves the value to be printed.
func register[T any](view func(T) render.Block) {
	values.Register(reflect.TypeFor[T](), func(v reflect.Value) any { return view(v.Interface().(T)) })
}

// registerGeneric sets the view of every instance of the generic type of which
// T is one.
func registerGeneric[T any](view func(reflect.Value) render.Block) {
	values.RegisterGeneric(reflect.TypeFor[T](), func(v reflect.Value) any { return view(v) })
}
