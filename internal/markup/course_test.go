package markup

import (
	"fmt"
	"html"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/internal/document"
	"github.com/cahier-go/cahier/internal/katex"
	"github.com/cahier-go/cahier/internal/mathml"
)

func solvedCourse(t *testing.T) []*document.Document {
	course, err := chapters.Find("../..")
	require.NoError(t, err)
	selection, err := document.Select(course, nil)
	require.NoError(t, err)
	documents, err := selection.Open(chapters.Solved)
	require.NoError(t, err)
	return documents
}

var setAside = regexp.MustCompile(`data-tex="([^"]*)" data-display="(\w+)"`)

// formulasOf typesets each formula of some Markdown, and checks that no TeX is
// left outside them.
func formulasOf(t *testing.T, place, source string) (formulas []katex.Formula) {
	raw, err := new(Converter).unsafeHTML(source)
	require.NoError(t, err, place)
	prose := regexp.MustCompile(`(?s)<code.*?</code>|<[^>]*>`).ReplaceAllString(raw, "")
	assert.Empty(t, regexp.MustCompile(`.{0,30}(\$|\\[a-z]{2,}).{0,30}`).FindString(prose), place)
	for _, match := range setAside.FindAllStringSubmatch(raw, -1) {
		f := katex.Formula{Place: place, TeX: html.UnescapeString(match[1]), Display: match[2] == "true"}
		if f.Display {
			f.MathML, err = new(mathml.Converter).Display(f.TeX)
		} else {
			var pieces []string
			pieces, err = new(mathml.Converter).Inline(f.TeX)
			f.MathML = strings.Join(pieces, "")
		}
		if assert.NoError(t, err, "%s: %s", place, f.TeX) {
			formulas = append(formulas, f)
		}
	}
	return formulas
}

func TestTheCourseAgreesWithKaTeX(t *testing.T) {
	var formulas []katex.Formula
	for _, d := range solvedCourse(t) {
		for _, b := range d.Blocks {
			source := b.Title
			if !b.IsCode() && b.Kind != chapters.Listing {
				source += "\n\n" + b.Text
			}
			formulas = append(formulas, formulasOf(t, fmt.Sprint(d.File, ":", b.Line), source)...)
		}
	}
	require.NotEmpty(t, formulas)
	t.Log(len(formulas), "formulas")
	katex.Compare(t, formulas)
}
