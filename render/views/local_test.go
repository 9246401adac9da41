package views

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cahier-go/cahier/internal/look"
	"github.com/cahier-go/cahier/lib/csp"
	"github.com/cahier-go/cahier/lib/kmedian"
	"github.com/cahier-go/cahier/lib/local"
	"github.com/cahier-go/cahier/lib/maxcsp"
	"github.com/cahier-go/cahier/render"
	"github.com/cahier-go/cahier/render/screen"
)

func TestLocalSearchViews(t *testing.T) {
	ctx, traced := t.Context(), local.Options{Trace: 3000, Budget: 3000}
	snake := cspMust(local.DescendFrom(ctx, local.Snake(7, 6), local.Cell{Row: 6}, traced))
	assert.Contains(t, Bundle(snake)[screen.Text], "26 moves")
	hills := local.Hills(41, 41, 3)
	look.At(t, "local",
		render.Row{render.Of(snake), render.Of(cspMust(local.CutGrid(ctx, hills, traced)))},
		render.Row{render.Of(cspMust(local.Restart(ctx, hills, local.Options{Trace: 999, Budget: 400}))), render.Of(cspMust(local.Anneal(ctx, hills, traced)))},
		cspMust(local.Anneal(ctx, local.RowQueens(8), traced)),
		cspMust(local.Compare(ctx, local.RowQueens(10), 3, traced)),
		cspMust(local.MinConflicts(ctx, 6, local.QueensOptions{Trace: 30, RandomStart: true})))
}

func TestVoronoiCellsHoldTheirClients(t *testing.T) {
	points, stations := kmedian.Towns(200, 4, 1), []int{0, 1, 2, 3, 50, 99}
	at, frame := kmedianPlace(points)
	for j, s := range kmedian.Assign(points, stations) {
		cell := frame
		for _, rival := range stations {
			cell = kmedianNearer(cell, at[s], at[rival])
		}
		for i, a := range cell {
			b := cell[(i+1)%len(cell)]
			assert.GreaterOrEqual(t, (b.X-a.X)*(at[j].Y-a.Y)-(b.Y-a.Y)*(at[j].X-a.X), 0.0)
		}
	}
}

func TestKMedianViews(t *testing.T) {
	ctx := t.Context()
	m, s, o, _ := kmedian.Tight(2)
	broken := cspMust(kmedian.Analyse(kmedian.Line(0, 1, 100, 101), []int{0, 1}, []int{0, 2}))
	assert.Contains(t, Bundle(broken)[screen.Text], "not a local minimum")
	assert.Contains(t, Bundle(broken)[screen.Text], broken.Claims[0].Says)
	sound := cspMust(kmedian.Analyse(m, s, o))
	assert.NotContains(t, Bundle(sound)[screen.Markdown], "holds", "the table of inequalities has a cell of its own")
	look.At(t, "kmedian",
		cspMust(kmedian.SwapSearch(ctx, kmedian.Line(0, 1, 2, 10, 11, 15), 2, kmedian.Options{Start: []int{0, 1}, Trace: 9})),
		render.Row{
			render.Of(cspMust(kmedian.SwapSearch(ctx, kmedian.Towns(60, 5, 1), 4, kmedian.Options{}))),
			render.Of(cspMust(kmedian.Solve(ctx, kmedian.Towns(400, 15, 1), 12, kmedian.Options{}))),
		},
		sound, broken, cspMust(kmedian.Solve(ctx, m, 2, kmedian.Options{})))
}

func TestMaxCSPViews(t *testing.T) {
	ctx, p := t.Context(), maxcsp.Precedences(7, 7, 16, 2)
	sets := cspMust(maxcsp.Collect(ctx, maxcsp.Soften(p), maxcsp.Options{Family: maxcsp.SharedTwice}))
	tagged := csp.New()
	x := tagged.Var("<b>x", csp.Range(0, 1))
	tagged.Fix(x, 0)
	tagged.Fix(x, 1)
	why := Bundle(cspMust(maxcsp.Explain(ctx, tagged)))
	assert.Contains(t, why[screen.Text], "these 2 constraints cannot all hold")
	assert.NotContains(t, why[screen.Markdown], "<b>x")
	look.At(t, "maxcsp", sets, cspMust(sets.Cover()), cspMust(maxcsp.MinimalConflict(ctx, p, maxcsp.Options{Trace: 9})),
		cspMust(maxcsp.Explain(ctx, p)), cspMust(maxcsp.Explain(ctx, tagged)),
		cspMust(maxcsp.BranchAndBound(ctx, maxcsp.Soften(maxcsp.Precedences(4, 3, 6, 2)), maxcsp.Options{Trace: 99, Family: maxcsp.NoSets})))
}
