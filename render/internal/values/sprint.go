package values

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	maxParts = 2000   // values inside a value that is printed whole
	maxDepth = 24     // nesting of such a value
	maxBytes = 20_000 // text of any value
	maxItems = 100    // items shown of each list or map, once a value is cut
)

// Sprint is fmt.Sprint for one value, except that it cuts a huge value short
// and returns on a map or slice that contains itself.
func Sprint(value any) string {
	v := reflect.ValueOf(value)
	if budget := maxParts; fits(v, 0, &budget) {
		return clip(fmt.Sprint(value))
	}
	p := printer{budget: maxParts, open: map[reference]bool{}}
	p.print(v, 0)
	return clip(p.String())
}

func clip(text string) string {
	if len(text) > maxBytes {
		end := maxBytes
		for end > maxBytes-utf8.UTFMax && !utf8.RuneStart(text[end]) {
			end--
		}
		text = fmt.Sprintf("%s… (%d more bytes)", text[:end], len(text)-end)
	}
	return strings.ToValidUTF8(text, "\uFFFD")
}

// printsItself reports whether fmt would call a method of v and not look inside.
func printsItself(v reflect.Value) bool {
	if !v.CanInterface() {
		return false
	}
	switch v.Interface().(type) {
	case fmt.Formatter, fmt.Stringer, error:
		return true
	}
	return false
}

// followed reports whether fmt prints what the pointer v points to.
func followed(v reflect.Value, depth int) bool {
	kind := v.Elem().Kind()
	return depth == 0 && (kind == reflect.Array || kind == reflect.Slice || kind == reflect.Struct || kind == reflect.Map)
}

// fits walks v as fmt would, and gives up when the budget is spent.
func fits(v reflect.Value, depth int, budget *int) bool {
	if *budget--; *budget < 0 || depth > maxDepth {
		return false
	}
	if !v.IsValid() || printsItself(v) {
		return true
	}
	switch v.Kind() {
	case reflect.Interface:
		return fits(v.Elem(), depth+1, budget)
	case reflect.Pointer:
		return !followed(v, depth) || fits(v.Elem(), depth+1, budget)
	case reflect.Struct:
		for i := range v.NumField() {
			if !fits(v.Field(i), depth+1, budget) {
				return false
			}
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			if !fits(v.Index(i), depth+1, budget) {
				return false
			}
		}
	case reflect.Map:
		for entry := v.MapRange(); entry.Next(); {
			if !fits(entry.Key(), depth+1, budget) || !fits(entry.Value(), depth+1, budget) {
				return false
			}
		}
	}
	return true
}

type reference struct {
	address uintptr
	length  int
}

// A printer writes the start of a value in fmt's notation.
type printer struct {
	strings.Builder
	budget int
	open   map[reference]bool // the maps and slices being printed
}

func (p *printer) print(v reflect.Value, depth int) {
	p.budget--
	switch {
	case !v.IsValid():
		p.WriteString("<nil>")
		return
	case printsItself(v):
		p.WriteString(clip(fmt.Sprint(v.Interface())))
		return
	case depth > maxDepth:
		p.WriteString("…")
		return
	case v.Kind() == reflect.Map || v.Kind() == reflect.Slice:
		self := reference{v.Pointer(), v.Len()}
		if p.open[self] {
			p.WriteString("<cycle>")
			return
		}
		p.open[self] = true
		defer delete(p.open, self)
	}
	switch v.Kind() {
	case reflect.Interface:
		p.print(v.Elem(), depth+1)
	case reflect.Pointer:
		if v.IsNil() {
			p.WriteString("<nil>")
		} else if followed(v, depth) {
			p.WriteString("&")
			p.print(v.Elem(), depth+1)
		} else {
			fmt.Fprintf(p, "%#x", v.Pointer())
		}
	case reflect.Struct:
		p.list("{", "}", v.NumField(), func(i int) { p.print(v.Field(i), depth+1) })
	case reflect.Slice, reflect.Array:
		p.list("[", "]", v.Len(), func(i int) { p.print(v.Index(i), depth+1) })
	case reflect.Map:
		entries := firstEntries(v)
		p.list("map[", "]", v.Len(), func(i int) {
			p.print(entries[i].key, depth+1)
			p.WriteString(":")
			p.print(entries[i].value, depth+1)
		})
	default:
		p.WriteString(clip(fmt.Sprint(v)))
	}
}

func (p *printer) list(left, right string, n int, item func(int)) {
	p.WriteString(left)
	for i := range n {
		if i > 0 {
			p.WriteString(" ")
		}
		if i == maxItems || p.budget <= 0 || p.Len() > maxBytes {
			fmt.Fprintf(p, "… (%d more)", n-i)
			break
		}
		item(i)
	}
	p.WriteString(right)
}

type entry struct{ key, value reflect.Value }

// firstEntries returns the entries of a map that have the least keys, in order.
func firstEntries(m reflect.Value) []entry {
	var least []entry
	for it := m.MapRange(); it.Next(); {
		key := it.Key()
		if len(least) == maxItems && compareKeys(key, least[maxItems-1].key) >= 0 {
			continue
		}
		at, _ := slices.BinarySearchFunc(least, key, func(e entry, k reflect.Value) int { return compareKeys(e.key, k) })
		least = slices.Insert(least, at, entry{key, it.Value()})
		least = least[:min(len(least), maxItems)]
	}
	return least
}

func compareKeys(a, b reflect.Value) int {
	switch {
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	case a.Kind() == reflect.String:
		return cmp.Compare(a.String(), b.String())
	}
	return cmp.Compare(fmt.Sprint(a), fmt.Sprint(b))
}
