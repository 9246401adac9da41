package views

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/render"
	"github.com/cahier-go/cahier/render/screen"
)

func TestOrdinaryValuesAreTextOnly(t *testing.T) {
	for want, value := range map[string]any{"3": 3, "true": true, "one": "one", "[1 2]": []int{1, 2}, "<nil>": (*render.Graph)(nil)} {
		assert.Equal(t, screen.Bundle{screen.Text: want}, Bundle(value))
	}
}

type (
	viewedByValue        struct{}
	viewedByPointer      struct{}
	viewedGeneric[T any] struct{ Best T }
	brokenRenderer       struct{ rows []int }
)

func (b brokenRenderer) Render() render.Block { return render.Count(b.rows[3]) }

func TestRegistry(t *testing.T) {
	register(func(viewedByValue) render.Block { return render.Text("value") })
	register(func(*viewedByPointer) render.Block { return render.Text("pointer") })
	registerGeneric[viewedGeneric[int]](func(v reflect.Value) render.Block { return render.Textf("best %v", v.Field(0)) })
	for want, values := range map[string][]any{
		"value":   {viewedByValue{}, &viewedByValue{}, render.Doc{render.Of(viewedByValue{})}},
		"pointer": {viewedByPointer{}, &viewedByPointer{}},
		"best a":  {viewedGeneric[string]{"a"}, &viewedGeneric[any]{"a"}},
	} {
		for _, value := range values {
			assert.Equal(t, want, Bundle(value)[screen.Markdown], "%T", value)
		}
	}
}

func TestAFaultInAViewIsAMessage(t *testing.T) {
	assert.Contains(t, Bundle(brokenRenderer{})[screen.Text], "could not be drawn: runtime error: index out of range")
}

func TestProgressIsOneLine(t *testing.T) {
	progress := solver.Progress{Counts: []solver.Count{{Name: "nodes", Value: 12000}, {Name: "restarts", Value: 1}, {Name: "cuts"}}, Note: "best 42"}
	assert.Equal(t, "Solving… 12,000 nodes, 1 restart; best 42", Bundle(progress)[screen.Text])
}
