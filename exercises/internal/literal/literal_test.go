package literal

import (
	"errors"
	"math/big"
	"reflect"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

type point struct{ x, y int }

type loop struct{ next *loop }

func TestOfReadsAsGo(t *testing.T) {
	for want, value := range map[string]any{
		"[][]int{{1}, nil, {}}":             [][]int{{1}, nil, {}},
		`map[int]string{2: "b", 10: "a\n"}`: map[int]string{10: "a\n", 2: "b"},
		"[]*literal.point{{x: 1, y: 2}}":    []*point{{1, 2}},
		"[]*big.Rat{1/3, 2, nil}":           []*big.Rat{big.NewRat(2, 6), big.NewRat(2, 1), nil},
		"1s":                                time.Second,
		`error("no")`:                       errors.New("no"),
	} {
		assert.Equal(t, want, Of(reflect.ValueOf(value)))
	}
	assert.Equal(t, "x = 1\ny = 2", Fields(reflect.ValueOf(point{1, 2})))
	endless := &loop{}
	endless.next = endless
	assert.Contains(t, Of(reflect.ValueOf(endless)), "…")
	assert.Less(t, len(Of(reflect.ValueOf(make([]int, 1e6)))), maxLength+10)
}

func TestEqual(t *testing.T) {
	equal := func(a, b any) bool { return Equal(reflect.ValueOf(a), reflect.ValueOf(b)) }
	a, b := &loop{}, &loop{}
	a.next, b.next = a, b
	assert.True(t, equal(a, b))
	assert.True(t, equal([][]int{nil}, [][]int{{}}))
	assert.True(t, equal(new(big.Rat), big.NewRat(0, 5)))
	assert.True(t, equal(map[int]point{1: {1, 2}}, map[int]point{1: {1, 2}}))
	assert.False(t, equal(map[int]point{1: {1, 2}}, map[int]point{1: {1, 3}}))
	assert.False(t, equal(map[int]int{}, map[int]int{1: 0}))
	assert.False(t, equal(map[int]int{2: 0}, map[int]int{1: 0}))
	assert.False(t, equal(big.NewRat(1, 2), big.NewRat(1, 3)))
	assert.False(t, equal(&point{}, (*point)(nil)))
	assert.False(t, equal([]int{1}, []int{1, 1}))
}

func TestSizeCountsPartsBeforeMagnitude(t *testing.T) {
	size := func(v any) Size { return SizeOf(reflect.ValueOf(v)) }
	assert.Equal(t, Size{Parts: 3, Magnitude: 7}, size([][]point{{{1, -2}, {0, 4}}}))
	assert.Negative(t, size([]int{99}).Compare(size([]int{0, 0})))
}
