package views_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/look"
	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/sat"
	"github.com/cahier-go/cahier/lib/sat/cdcl"
	"github.com/cahier-go/cahier/lib/threesat"
	"github.com/cahier-go/cahier/render"
	"github.com/cahier-go/cahier/render/screen"
	"github.com/cahier-go/cahier/render/views"
)

// satResults returns what each kind of solver makes of a 2-SAT formula.
func satResults(t *testing.T, f boolean.Formula) []any {
	var results []any
	keep := func(result any, err error) {
		require.NoError(t, err)
		results = append(results, result)
	}
	ctx := t.Context()
	keep(boolean.Classify(f))
	keep(boolean.TwoSAT(ctx, f, boolean.Options{}))
	keep(boolean.GaussJordan(ctx, boolean.XORFormula(f), boolean.Options{Trace: 3}))
	keep(sat.Simplify(ctx, f, sat.Options{}))
	keep(sat.DavisPutnam(ctx, f, sat.Options{Trace: 20}))
	keep(sat.Learn(ctx, f, sat.Options{Trace: 3}))
	keep(cdcl.Solve(ctx, f, cdcl.Options{Trace: 3, Proof: true}))
	keep(threesat.RandomBalls(ctx, f, threesat.Options{Trace: 20, MaxTries: 2}))
	keep(threesat.Schoening(ctx, f, threesat.Options{Trace: 50, MaxTries: 2}))
	return append(results, f)
}

func TestSATViews(t *testing.T) {
	for name, f := range map[string]boolean.Formula{
		"sat-true":   {},
		"sat-false":  boolean.New(1, boolean.Clause{}),
		"sat-model":  boolean.MustParse("a | b; c -> b; !d -> c; d -> !a"),
		"sat-cycle":  boolean.MustParse("a ^ b; b ^ c; a ^ c"),
		"sat-larger": boolean.Random(30, 60, 2, 1),
	} {
		look.At(t, name, satResults(t, f)...)
	}
	horn, err := boolean.RenamableHorn(t.Context(), boolean.MustParse("(a | b | c) & !a & !b & !c"), boolean.Options{})
	require.NoError(t, err)
	assert.Contains(t, render.Of(horn).String(), "a contradiction")
	code, err := threesat.GreedyCode(5, 1)
	require.NoError(t, err)
	look.At(t, "sat-others", horn, code, threesat.Cover(15), boolean.NewAssignment(100))
	code.Words = code.Words[1:]
	assert.Contains(t, render.Of(code).String(), "Does not cover")
}

func TestFormulaView(t *testing.T) {
	bundle := views.Bundle(boolean.MustParse("(x1 | !x2) & x3"))
	assert.Equal(t, "(x1 ∨ ¬x2) ∧ x3", bundle[screen.Text])
	assert.Contains(t, bundle[screen.Markdown], `(x_{1} \lor \lnot x_{2}) \land x_{3}`)

	large := render.Of(boolean.Random(1000, 5000, 3, 1)).String()
	assert.Contains(t, large, "of 5,000 clauses")
	assert.Less(t, strings.Count(large, "\n"), 30)
}

func TestVariableNamesStayText(t *testing.T) {
	f := boolean.New(2, boolean.Clause{1, 2}, boolean.Clause{-2})
	f.Names = boolean.Names{"<script>", `$\href`}
	for _, result := range satResults(t, f) {
		markdown := views.Bundle(result)[screen.Markdown]
		assert.NotContains(t, markdown, "<script>")
		assert.NotContains(t, markdown, `$\href`)
	}
}
