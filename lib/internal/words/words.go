// Package words writes the small pieces of text that the library's messages share.
package words

import (
	"fmt"
	"reflect"
)

// Count returns "1 value" or "3 values", for a noun whose plural adds an s.
func Count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// Enum names the constant v of an enumeration, whose names are listed from the
// constant first onwards. A value that has no name reads "Rule(7)".
func Enum[E ~int](v, first E, names ...string) string {
	if v < first || v >= first+E(len(names)) {
		return fmt.Sprintf("%s(%d)", reflect.TypeFor[E]().Name(), int(v))
	}
	return names[v-first]
}
