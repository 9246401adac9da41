package render

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestHeadlinesInARowWrapToTheirBodies(t *testing.T) {
	result := Doc{Strong("Solved"), GridOf([][]int{{1}})}
	headlines := func(r Row) int { return strings.Count(r.markdown(), "cahier-headline") }
	assert.Equal(t, 2, headlines(Row{result, Doc{result}, nil, Doc{nil}}))
	assert.Zero(t, headlines(Row{Text("alone"), Doc{Text("no body"), nil}, Doc{TeX("x"), Text("a formula cannot wrap")}}))
}

func TestNamedScattersDifferWithoutColour(t *testing.T) {
	markers := map[string]bool{}
	for index := range 8 {
		d := plotDrawing{c: NewCanvas("")}
		d.marker(Series{Name: "a", Kind: Scatter, Colour: Blue}, index, Point{})
		markers[d.c.markdown()] = true
	}
	assert.Len(t, markers, 8)
}
