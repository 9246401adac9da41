package views_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/look"
	"github.com/cahier-go/cahier/lib/alldiff"
	"github.com/cahier-go/cahier/lib/model"
	"github.com/cahier-go/cahier/lib/model/eternity"
	"github.com/cahier-go/cahier/render"
)

func TestModelViews(t *testing.T) {
	m := model.New()
	x, y, z := m.Int("x", 1, 4), m.Int("y", 1, 4), m.Int("<b>z", 1, 4)
	m.Post(model.AllDifferent(x, y, z), model.Eq(model.Sum(x, y, z), 8), model.Lt(x, y))
	fixpoint, err := model.Propagate(t.Context(), m)
	require.NoError(t, err)
	all, err := model.Solve(t.Context(), m, model.Options{Find: model.All, Trace: 20})
	require.NoError(t, err)
	best, err := model.Minimise(t.Context(), m, model.Sub(z, x), model.Options{})
	require.NoError(t, err)
	assert.Contains(t, render.Of(all).String(), "3 solutions")
	assert.Contains(t, render.Of(best).String(), "Optimum -2")

	wide := model.New()
	wide.Post(model.Ne(wide.Int("w", -1e9, 1e9), 0))
	narrowed, err := model.Propagate(t.Context(), wide)
	require.NoError(t, err)
	assert.Contains(t, render.Of(narrowed).String(), "{-1000000000..-1, 1..1000000000}")

	p, err := eternity.Random(6, 7, 1)
	require.NoError(t, err)
	solved, err := eternity.Solve(t.Context(), p, eternity.Options{})
	require.NoError(t, err)
	look.At(t, "model", m, fixpoint, all, best, narrowed, render.Row{render.Of(p), render.Of(solved)})
}

func TestAlldiffViews(t *testing.T) {
	six := []model.Domain{model.Range(3, 4), model.Range(2, 4), model.Range(3, 4), model.Range(2, 5), model.Range(3, 6), model.Range(1, 6)}
	filter := func(a alldiff.Algorithm, domains []model.Domain, trace int) alldiff.Result {
		r, err := alldiff.Filter(t.Context(), domains, alldiff.Options{Algorithm: a, Trace: trace})
		require.NoError(t, err)
		return r
	}
	crowded := []model.Domain{model.Values(1, 3), model.Values(1, 3), model.Range(1, 4), model.Values(1, 3)}
	assert.Contains(t, render.Of(filter(alldiff.Regin, crowded, 0)).String(), "x1, x2, x4 have only the values {1, 3}")
	look.At(t, "alldiff", filter(alldiff.Leconte, six, 4), filter(alldiff.LopezOrtiz, six, 4), filter(alldiff.Regin, six, 2),
		filter(alldiff.Regin, crowded, 0), filter(alldiff.Puget, []model.Domain{model.Range(0, 1e9), model.Values(0)}, 0))
}
