//go:build corpus

package markup

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/batch"
	"github.com/cahier-go/cahier/internal/katex"
	"github.com/cahier-go/cahier/render/screen"
)

// This test runs the whole course, so it stays out of the quick ones.
func TestTheCoursesOutputsAgreeWithKaTeX(t *testing.T) {
	var formulas []katex.Formula
	seen := map[string]bool{}
	for _, d := range solvedCourse(t) {
		require.NoError(t, batch.Run(t.Context(), d, batch.Options{}))
		for _, cell := range d.Cells() {
			for _, output := range cell.Outputs {
				for _, f := range formulasOf(t, d.Place(cell, -1), output.Data[string(screen.Markdown)]) {
					if !seen[f.TeX] {
						formulas, seen[f.TeX] = append(formulas, f), true
					}
				}
			}
		}
	}
	require.NotEmpty(t, formulas)
	t.Log(len(formulas), "formulas")
	katex.Compare(t, formulas)
}
