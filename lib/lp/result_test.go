package lp_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cahier-go/cahier/lib/lp"
)

func TestValueSaysWhyItHasNone(t *testing.T) {
	var m lp.Model
	m.Maximise(lp.Expr{m.BoundedVar("x", 0, 3): 1})
	r := tuned(t, &m)
	assert.InDelta(t, 3, r.Value("x"), 1e-9)
	assert.PanicsWithValue(t, `lp: the model that was solved has no variable named "X"`, func() { r.Value("X") })
	assert.PanicsWithValue(t, "lp: there is no solution to read: check the result's Status first", func() { lp.Result{}.Value("x") })
}
