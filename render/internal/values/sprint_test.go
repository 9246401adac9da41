package values

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
)

type cell struct {
	next *cell
	data []any
}

func TestOrdinaryValuesPrintAsFmtDoes(t *testing.T) {
	ring := &cell{}
	ring.next = ring
	for _, value := range []any{nil, 3, true, "one", []int{1, 2}, map[string][]int{"b": nil, "a": {1}}, ring,
		errors.New("no"), time.Second, (*cell)(nil), []byte("hi"), cell{data: []any{nil, 1.5, time.Minute}}} {
		assert.Equal(t, fmt.Sprint(value), Sprint(value))
		p := printer{budget: maxParts, open: map[reference]bool{}}
		p.print(reflect.ValueOf(value), 0)
		assert.Equal(t, fmt.Sprint(value), p.String(), "the printer of huge values uses the same notation")
	}
}

func TestCyclesEnd(t *testing.T) {
	list := []any{1, nil}
	list[1] = list
	table := map[string]any{}
	table["self"] = table
	assert.Equal(t, "[1 <cycle>]", Sprint(list))
	assert.Equal(t, "map[self:<cycle>]", Sprint(table))
	assert.Equal(t, "&{<nil> [1 <cycle>]}", Sprint(&cell{data: list}))
}

func TestHugeValuesAreCut(t *testing.T) {
	table := map[int]bool{}
	for i := range 5000 {
		table[i] = true
	}
	assert.Regexp(t, `^map\[0:true 1:true 2:true .* 99:true … \(4900 more\)\]$`, Sprint(table))
	assert.Regexp(t, `^\[0 0 .* … \(9999900 more\)\]$`, Sprint(make([]byte, 10_000_000)))
	text := Sprint("a" + strings.Repeat("é", 1_000_000))
	assert.Less(t, len(text), maxBytes+100)
	assert.NotContains(t, text, string(utf8.RuneError))
}
