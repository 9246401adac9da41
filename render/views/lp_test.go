package views

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/look"
	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/lp/mathprog"
	"github.com/cahier-go/cahier/lib/textin"
	"github.com/cahier-go/cahier/render"
	"github.com/cahier-go/cahier/render/screen"
)

func lpMust[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func lpRead(text string) *lp.Model { return lpMust(lp.ReadLP(textin.FromString(text + "\nend"))) }

func lpText(v any) string { return render.Bundle(render.Of(v))[screen.Text] }

func TestLinearAnswers(t *testing.T) {
	ctx, m := t.Context(), lp.Laptops()
	exact, tuned := lpMust(lp.Simplex(ctx, m, lp.Options{})), lpMust(lp.Solve(ctx, m, lp.Options{}))
	infeasible := lpMust(lp.Simplex(ctx, lpRead("max x\nst\n a: x + y >= 3\n b: 2 x + 3 y <= 4"), lp.Options{}))
	unbounded := lpMust(lp.Solve(ctx, lpRead("max x\nst\n x - y <= 3"), lp.Options{}))
	program := lpMust(mathprog.Parse(ctx, `var x{1..20} binary; maximize z: sum{i in 1..20} i * x[i]; s.t. c{i in 1..19}: x[i] + x[i+1] <= 1; solve; printf "<b>%d", z;`))
	solution := lpMust(program.Solve(ctx, lp.Options{}))
	look.At(t, "lp-answers", render.Row{render.Of(m), render.Of(lpMust(lp.Dual(m)))}, exact, tuned, infeasible, unbounded, program, solution)

	assert.Regexp(t, `storage +0 +40/3 +0 to 300`, lpText(exact))
	assert.Regexp(t, `x1 +46.666667 +0 +60 to ∞`, lpText(tuned))
	assert.Contains(t, lpText(infeasible), "no point within")
	assert.Contains(t, lpText(program), "20 variables (20 integer), 19 constraints")
	assert.NotContains(t, render.Bundle(render.Of(lpRead("min $a_$\nst\n $a_$ >= 1")))[screen.Markdown], "$a_$")
}

func TestLinearSteps(t *testing.T) {
	m := lpRead("max x + 2 y\nst\n x + y >= 2\n x <= 3\n y - x <= 1")
	e := lpMust(lp.Simplex(t.Context(), m, lp.Options{Trace: 20}))
	look.At(t, "lp-steps", e, lpMust(lp.Ellipsoid(t.Context(), lp.Laptops(), lp.Options{Trace: 4, Radius: 60})))
	require.Contains(t, lpText(e), "Phase 1")
	assert.Contains(t, lpText(e), "this vertex is optimal")
}

func TestLinearPictures(t *testing.T) {
	ctx, m := t.Context(), lp.Laptops()
	paths := []lp.Path{
		{Name: "simplex", Points: lpMust(lp.Simplex(ctx, m, lp.Options{Trace: 9})).Path()},
		{Name: "central path", Points: lpMust(lp.CentralPath(ctx, m))},
	}
	whole := lpRead("max 5 x + 4 y\nst\n 6 x + 4 y <= 24\n x + 2 y <= 6\ngeneral\n x y")
	tree := lpMust(lp.BranchAndBound(ctx, whole, lp.Options{}))
	g := lp.Network{Vertices: 3, Source: 1, Sink: 3, Arcs: []lp.Arc{{From: 1, To: 2, Weight: 4}, {From: 2, To: 3, Weight: 2}}}
	look.At(t, "lp-pictures", lp.Region{Model: m}, lp.Region{Model: m, Paths: paths}, lp.Region{Model: whole}, tree,
		lp.Forces{Model: lpRead("min x + 2 y\nst\n a: 2 x + y >= 6\n b: x + 4 y >= 8")},
		lp.Flow{Network: g, Amounts: []float64{2, 2}, Cut: []float64{0, 1}}, lp.Piecewise{{}, {X: 2, Y: 4}, {X: 2, Y: 3}, {X: 5, Y: 4}})
	assert.Contains(t, lpText(tree), "objective 20")
	assert.Contains(t, lpText(lp.Region{Model: lp.KleeMinty(3)}), "two variables")
}
