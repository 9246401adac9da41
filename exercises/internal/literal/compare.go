package literal

import (
	"cmp"
	"math"
	"reflect"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/exercises/internal/wire"
)

// Equal is like [reflect.DeepEqual], except that a nil slice or map equals an
// empty one, big numbers are compared by value and errors by their text.
func Equal(a, b reflect.Value) bool { return comparison{}.equal(a, b) }

// A comparison holds the pairs of pointers that it has begun to compare.
type comparison map[[2]uintptr]reflect.Type

func (c comparison) equal(a, b reflect.Value) bool {
	if !a.IsValid() || !b.IsValid() || a.Type() != b.Type() {
		return !a.IsValid() && !b.IsValid()
	}
	if wire.IsNumber(a.Type()) || a.Type() == reflect.TypeFor[error]() {
		x, _ := speak(a)
		y, _ := speak(b)
		return x == y
	}
	a, b = wire.Open(a), wire.Open(b)
	all := func(n int, part func(reflect.Value, int) reflect.Value) bool {
		for i := range n {
			if !c.equal(part(a, i), part(b, i)) {
				return false
			}
		}
		return true
	}
	switch a.Kind() {
	case reflect.Pointer:
		pair := [2]uintptr{a.Pointer(), b.Pointer()}
		if c[pair] == a.Type() {
			return true
		}
		c[pair] = a.Type()
		return c.equal(a.Elem(), b.Elem())
	case reflect.Interface:
		return c.equal(a.Elem(), b.Elem())
	case reflect.Struct:
		return all(a.NumField(), reflect.Value.Field)
	case reflect.Slice, reflect.Array:
		return a.Len() == b.Len() && all(a.Len(), reflect.Value.Index)
	case reflect.Map:
		for key, element := range a.Seq2() {
			if !c.equal(element, b.MapIndex(key)) {
				return false
			}
		}
		return a.Len() == b.Len()
	case reflect.Func:
		return a.IsNil() && b.IsNil()
	}
	return a.Equal(b)
}

// A Size measures how hard an instance is to read.
type Size struct {
	Parts     int     // elements of its slices and maps
	Magnitude float64 // sum of its numbers' absolute values
}

// Compare orders sizes, by their parts first.
func (s Size) Compare(other Size) int {
	return cmp.Or(cmp.Compare(s.Parts, other.Parts), cmp.Compare(s.Magnitude, other.Magnitude))
}

// SizeOf measures a value.
func SizeOf(v reflect.Value) Size {
	var s Size
	s.add(v, map[uintptr]bool{})
	return s
}

func (s *Size) add(v reflect.Value, seen map[uintptr]bool) {
	const largest = 1e18 // keeps the sum finite, whatever the instance holds
	switch {
	case !v.IsValid():
	case v.CanInt():
		s.Magnitude += math.Abs(float64(v.Int()))
	case v.CanUint():
		s.Magnitude += float64(v.Uint())
	case v.CanFloat() && !math.IsNaN(v.Float()):
		s.Magnitude += min(math.Abs(v.Float()), largest)
	case v.Kind() == reflect.Bool && v.Bool():
		s.Magnitude++
	case v.Kind() == reflect.String:
		s.Parts += v.Len()
	case wire.IsNumber(v.Type()):
		for digits := range strings.SplitSeq(wire.NumberText(v), "/") {
			x, _ := strconv.ParseFloat(digits, 64) // infinite if out of range
			s.Magnitude += min(math.Abs(x), largest)
		}
	case v.Kind() == reflect.Struct:
		for _, field := range wire.Open(v).Fields() {
			s.add(wire.Open(field), seen)
		}
	case v.Kind() == reflect.Slice || v.Kind() == reflect.Array || v.Kind() == reflect.Map:
		s.Parts += v.Len()
		for _, element := range v.Seq2() {
			s.add(element, seen)
		}
	case v.Kind() == reflect.Interface:
		s.add(v.Elem(), seen)
	case v.Kind() == reflect.Pointer && !seen[v.Pointer()]:
		seen[v.Pointer()] = true
		s.add(v.Elem(), seen)
	}
}
