package wire

import (
	"context"
	"encoding"
	"encoding/binary"
	"errors"
	"math"
	"reflect"
	"strings"
)

const errGarbled = Error("garbled data")

// A decoder trusts nothing that it reads, and panics with errGarbled.
type decoder struct {
	data     []byte
	pointers []reflect.Value
	depth    int
	standIn  func(id uint64, t reflect.Type) reflect.Value
	context  context.Context // what any context becomes
}

func insist(ok bool) {
	if !ok {
		panic(errGarbled)
	}
}

func (d *decoder) uint() uint64 {
	n, size := binary.Uvarint(d.data)
	insist(size > 0)
	d.data = d.data[size:]
	return n
}

func (d *decoder) float() float64 { return math.Float64frombits(d.uint()) }

func (d *decoder) length(n uint64) int {
	insist(n <= uint64(len(d.data)))
	return int(n)
}

func (d *decoder) string() string {
	n := d.length(d.uint())
	s := string(d.data[:n])
	d.data = d.data[n:]
	return s
}

func (d *decoder) new(t reflect.Type) reflect.Value {
	v := reflect.New(t).Elem()
	d.value(v)
	return v
}

// all reads the rest of the data as values of n types.
func (d *decoder) all(n int, typeOf func(int) reflect.Type) []reflect.Value {
	values := make([]reflect.Value, n)
	for i := range values {
		values[i] = d.new(typeOf(i))
	}
	insist(len(d.data) == 0)
	return values
}

// value fills v, which is zero and can be set.
func (d *decoder) value(v reflect.Value) {
	d.depth++
	insist(d.depth <= maxDepth)
	switch {
	case v.CanInt():
		n := d.uint()
		v.SetInt(int64(n>>1) ^ -int64(n&1))
	case v.CanUint():
		v.SetUint(d.uint())
	case v.CanFloat():
		v.SetFloat(d.float())
	case v.CanComplex():
		v.SetComplex(complex(d.float(), d.float()))
	case v.Kind() == reflect.String:
		v.SetString(d.string())
	case v.Kind() == reflect.Bool:
		v.SetBool(d.uint() != 0)
	case v.Kind() == reflect.Struct || v.Kind() == reflect.Array:
		d.composite(v)
	default:
		if tag := d.uint(); tag != 0 {
			d.reference(v, tag)
		}
	}
	d.depth--
}

func (d *decoder) composite(v reflect.Value) {
	insist(d.uint() == 0)
	switch {
	case IsNumber(v.Type()):
		text := d.string()
		insist(strings.Trim(text, "-/0123456789") == "") // no exponent
		insist(v.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(text)) == nil)
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			d.value(Open(v.Field(i)))
		}
	default:
		for i := range v.Len() {
			d.value(v.Index(i))
		}
	}
}

func (d *decoder) reference(v reflect.Value, tag uint64) {
	t := v.Type()
	switch v.Kind() {
	case reflect.Slice:
		n := d.length(tag - 1)
		v.Set(reflect.MakeSlice(t, n, n))
		for i := range n {
			d.value(v.Index(i))
		}
	case reflect.Map:
		v.Set(reflect.MakeMap(t))
		for range d.length(tag - 1) {
			v.SetMapIndex(d.new(t.Key()), d.new(t.Elem()))
		}
	case reflect.Pointer:
		if tag > 1 {
			insist(tag-2 < uint64(len(d.pointers)) && d.pointers[tag-2].Type().Elem() == t.Elem())
			v.Set(d.pointers[tag-2])
			return
		}
		p := reflect.New(t.Elem())
		d.pointers = append(d.pointers, p)
		v.Set(p)
		d.value(p.Elem())
	case reflect.Func:
		v.Set(d.standIn(tag-1, t))
	case reflect.Interface:
		insist(tag >= tagDynamic || t.NumMethod() > 0) // no context or error is sent as an any
		dynamic := d.dynamic(tag)
		insist(dynamic.IsValid() && dynamic.Type().Implements(t))
		v.Set(dynamic)
	default:
		panic(errGarbled)
	}
}

func (d *decoder) dynamic(tag uint64) reflect.Value {
	switch tag {
	case tagContext:
		return reflect.ValueOf(d.context)
	case tagError:
		return reflect.ValueOf(errors.New(d.string()))
	}
	types := dynamicTypes()
	insist(tag-tagDynamic < uint64(len(types)))
	return d.new(types[tag-tagDynamic])
}
