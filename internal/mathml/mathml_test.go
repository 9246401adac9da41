package mathml

import (
	"encoding/xml"
	"errors"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/katex"
)

func samples(t testing.TB) []string {
	data, err := os.ReadFile("testdata/formulas.tex")
	require.NoError(t, err)
	return strings.Split(strings.TrimSpace(string(data)), "\n")[1:]
}

func TestAgreesWithKaTeX(t *testing.T) {
	sources := samples(t)
	for name := range symbols() {
		if name[0] == '\\' {
			sources = append(sources, "a "+name+" b")
		}
	}
	var formulas []katex.Formula
	for _, tex := range sources {
		displayed, err := new(Converter).Display(tex)
		require.NoError(t, err, tex)
		pieces, err := new(Converter).Inline(tex)
		require.NoError(t, err, tex)
		formulas = append(formulas, katex.Formula{TeX: tex, Display: true, MathML: displayed}, katex.Formula{TeX: tex, MathML: strings.Join(pieces, "")})
	}
	katex.Compare(t, formulas)
}

func TestSpacing(t *testing.T) {
	for tex, want := range map[string][]string{
		"a-b":      {"0.222", "0.222"},
		"-b":       nil,
		"a=-b":     {"0.278", "0.278"},
		"(-1,+1)":  {"0.167"},
		"x_{i+1}":  nil,
		`\log n`:   {"0.167"},
		`\log(n)`:  nil,
		"1{,}000":  nil,
		"a:=b":     {"0.278", "0.278"},
		`|S|\,\!x`: {"0.167"},
	} {
		mathml, err := new(Converter).Display(tex)
		require.NoError(t, err)
		var widths []string
		for _, rest := range strings.Split(mathml, `<mspace width="`)[1:] {
			widths = append(widths, rest[:5])
		}
		assert.Equal(t, want, widths, tex)
	}
}

func TestOnlyLongInlineFormulasAreCut(t *testing.T) {
	short, _ := new(Converter).Inline(`x \le y`)
	long, _ := new(Converter).Inline(`a + b + c + d \le e + f + g + h = (i = j)`)
	assert.Len(t, short, 1)
	assert.Len(t, long, 3)
}

func TestMacrosLastForTheDocument(t *testing.T) {
	var c Converter
	_, err := c.Inline(`\DeclareMathOperator*{\best}{best} \renewcommand{\R}{Q}`)
	require.NoError(t, err)
	mathml, err := c.Display(`\best_x \R`)
	require.NoError(t, err)
	assert.Contains(t, mathml, "<munder>")
	assert.Contains(t, mathml, "<mi>Q</mi>")
}

func TestFaults(t *testing.T) {
	for tex, want := range map[string]Error{
		"a +\n\\foo b":                      {1, `\foo is unknown`},
		`\frac{a}`:                          {0, `\frac lacks an argument`},
		`{a`:                                {0, "a } is missing"},
		`a}`:                                {0, "} closes nothing"},
		`a & b`:                             {0, "outside an environment"},
		`x_1_2`:                             {0, "a second _"},
		`\left( a`:                          {0, `has no \right`},
		`\left a \right)`:                   {0, "followed by a delimiter"},
		`\begin{tabular}`:                   {0, "tabular is unknown"},
		"\\begin{cases} a\n\n\\end{matrix}": {2, `ends with \end{matrix}`},
		`\begin{array}{p} a \end{array}`:    {0, "l, c, r and |"},
		`\text{\alpha}`:                     {0, "unknown in text"},
		`\color{red" onclick="x} a`:         {0, "is not a colour"},
		`\hspace{far}`:                      {0, "is not a length"},
		`\def\a{\a\a} \a`:                   {0, "never ends"},
		`\def\a{\a} \text{\a}`:              {0, "never ends"},
		strings.Repeat("{", 10_000):         {0, "nested more than"},
		strings.Repeat(`\sqrt`, 10_000):     {0, "nested more than"},
	} {
		_, err := new(Converter).Display(tex)
		var fault *Error
		if assert.ErrorAs(t, err, &fault, "%.40s", tex) {
			assert.Contains(t, fault.Cause, want.Cause)
			assert.Equal(t, want.Line, fault.Line, want.Cause)
		}
	}
}

// FuzzDisplay checks that whatever is accepted is well formed, and all MathML.
func FuzzDisplay(f *testing.F) {
	for _, tex := range samples(f) {
		f.Add(tex)
	}
	f.Add(`\text{</math><script>} <b> \operatorname{<i>}`)
	f.Fuzz(func(t *testing.T, tex string) {
		mathml, err := new(Converter).Display(tex)
		if err != nil || strings.ContainsAny(tex, "\ufffe\uffff") { // XML bars these two, and HTML does not
			return
		}
		for decoder := xml.NewDecoder(strings.NewReader(mathml)); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				return
			}
			require.NoError(t, err)
			if start, ok := token.(xml.StartElement); ok {
				require.Equal(t, byte('m'), start.Name.Local[0])
			}
		}
	})
}
