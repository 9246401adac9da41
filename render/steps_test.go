package render_test

import (
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/look"
	"github.com/cahier-go/cahier/render"
)

func TestStepsStepWithNoScript(t *testing.T) {
	display := look.HTML(t, render.Bundle(render.NewSteps(3, func(i int) render.Frame { return render.Frame{Caption: render.Count(10 * i)} })))
	ctx := look.Browser(t)
	require.NoError(t, chromedp.Do(ctx, chromedp.Navigate(look.Page(t, display+display))))
	const back, next = 35, 113 // where the buttons are
	for _, step := range []struct {
		x    float64
		want string
	}{{back, "1/3 0"}, {next, "2/3 10"}, {next, "3/3 20"}, {next, "3/3 20"}, {back, "2/3 10"}} {
		require.NoError(t, chromedp.Do(ctx, chromedp.MouseClickXY(step.x, 12)))
		shown, err := chromedp.Run(ctx, chromedp.Evaluate[[]string](`[...document.forms].map(form => form.innerText.trim())`))
		require.NoError(t, err)
		assert.Equal(t, []string{step.want, "1/3 0"}, shown, "the same display, shown twice, steps apart")
	}
}
