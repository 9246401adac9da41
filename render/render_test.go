package render_test

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"

	"github.com/cahier-go/cahier/internal/look"
	"github.com/cahier-go/cahier/render"
	"github.com/cahier-go/cahier/render/screen"
)

// read returns the text of a block as a notebook shows it, and its elements.
func read(t testing.TB, block render.Block) (text string, tags map[string]int) {
	root, err := html.Parse(strings.NewReader(look.HTML(t, render.Bundle(block))))
	require.NoError(t, err)
	tags = map[string]int{}
	for n := range root.Descendants() {
		if n.Type == html.TextNode {
			text += n.Data
		} else if len(n.Attr) > 0 && n.Attr[0].Key == "data-display" {
			tags["maths"]++
		} else if !strings.Contains(" html head body p span br ", " "+n.Data+" ") {
			tags[n.Data]++
		}
	}
	return text, tags
}

var awkward = []string{
	"<b>x</b>", "<script>alert(1)</script>", "*a* _b_ `c` ~~d~~", "# title", "- item", "1. item", "12) item", "---", "+ a",
	"$x$ and $$y$$", `\(x\) \begin{a}`, "[a](b) ![c](d)", "a | b", "&amp; &#60;", "    code", "a\n===\n> b", `"quoted" 'too'`, "</title></svg>",
}

func FuzzTextStaysText(f *testing.F) {
	for _, text := range awkward {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		printable := !strings.ContainsFunc(text, func(r rune) bool { return r > '~' || r < ' ' && r != '\n' })
		for _, block := range []render.Block{render.Text(text), render.Textf("%s", text)} {
			shown, tags := read(t, block)
			require.Empty(t, tags)
			if printable {
				require.Equal(t, strings.Join(strings.Fields(text), ""), strings.Join(strings.Fields(shown), ""))
			}
		}
		_, tags := read(t, render.Table{Header: []any{text}, Rows: [][]any{{text}, {render.Name(text)}}})
		require.Equal(t, map[string]int{"table": 1, "thead": 1, "tbody": 1, "tr": 3, "th": 1, "td": 2, "maths": 1}, tags)
	})
}

func TestLabelsStayTextInPictures(t *testing.T) {
	for _, text := range append(awkward, "\x00\x1b\xff\ufffe") {
		var tree render.Tree
		tree.Add(tree.Add(render.NoParent, "", render.Node{Label: text}), text, render.Node{Note: text})
		for _, block := range []render.Block{
			tree, render.GridOf([][]string{{text}}),
			render.Graph{Alt: text, Nodes: []render.Node{{Label: text, Note: text}}, Edges: []render.Edge{{Label: text}}},
			render.Plot{Title: text, X: render.Axis{Label: text, Names: []string{text}}, Series: []render.Series{{Name: text}}},
		} {
			look.At(t, "labels", block)
			_, tags := read(t, block)
			assert.Equal(t, map[string]int{"div": 1, "img": 1}, tags)
			assert.NotContains(t, look.Pictures(t, render.Bundle(block))[0], "<script")
		}
	}
}

func TestPlainForms(t *testing.T) {
	for want, block := range map[string]render.Block{
		"x1 ≤ (a+b)/2":       render.TeX(`x_1 \le \frac{a+b}{2}`),
		"¬x ∨ y^(n+1)":       render.TeX(`\lnot x \lor y^{n+1}`),
		"a = 1\nb = 2":       render.TeX(`\begin{aligned} a &= 1 \\ b &= 2 \end{aligned}`),
		"Cost: 3/2, $5":      render.Markdown(`**Cost:** $\tfrac32$, \$5`),
		"-1,234,567":         render.Count(-1234567),
		"[-3/2]":             render.Mark(render.Red, big.NewRat(-3, 2)),
		"a\n\nb":             render.Doc{render.Text("a"), nil, (*render.Table)(nil), render.Text("b")},
		"x: × 2\ny: 1 .":     render.Domains([]string{"x", "y"}, [][]int{{1, 2}}, [][]int{{2}, {1}}),
		"x_3 has 0.50 a*b*c": render.Textf("$x_%d$ has %.2f %s", 3, 0.5, "a*b*c"),
	} {
		assert.Equal(t, want, block.String())
	}
}

func TestBarsInMathsDoNotEndACell(t *testing.T) {
	_, tags := read(t, render.Table{Rows: [][]any{{render.TeX(`|x| + \|y\|`), render.Markdown("a | $|b|$")}}})
	assert.Equal(t, 2, tags["td"])
	assert.Equal(t, 2, tags["maths"])
}

func TestCodeKeepsItsBackticks(t *testing.T) {
	text, _ := read(t, render.Code("a\n```\n<b>"))
	assert.Equal(t, "a\n```\n<b>", strings.TrimSpace(text))
}

func TestHugeThingsAreSummarised(t *testing.T) {
	const n = 100_000
	var wide, deep render.Tree
	var graph render.Graph
	table, line := render.NewTable("i"), render.Plot{}
	points := make([]render.Point, n)
	for i := range n {
		wide.Add(min(i-1, 0), "", render.Node{})
		deep.Add(i-1, "", render.Node{Highlight: i == n-1})
		graph.Add(render.Node{Label: "v"})
		graph.Edges = append(graph.Edges, render.Edge{From: i, To: (i*i + 1) % n})
		table.Add(i)
		points[i] = render.Pt(i, i*i%1001)
	}
	line.Add(render.Line, "", points...)
	steps := render.NewSteps(n, func(i int) render.Frame { return render.Frame{Body: render.Count(i)} })
	for want, block := range map[string]render.Block{
		"A triangle stands": wide, "99,976": deep, "120 of 100,000 nodes": graph, "first 60 of 100,000 rows": table,
		"among 100,000 points": line, "not shown: 99,960": steps, "corner of 1,000 × 1,000": render.NewGrid(1000, 1000),
	} {
		bundle := render.Bundle(block)
		assert.Less(t, len(bundle[screen.Markdown]), 150_000, want)
		assert.Less(t, len(bundle[screen.Text]), 25_000, want)
		assert.Contains(t, fmt.Sprint(bundle[screen.Text], look.Pictures(t, bundle)), want)
	}
}

func TestOddInputStillDraws(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	blocks := []render.Block{render.Graph{}, render.Tree{}, render.Plot{}, render.Grid{}, render.Canvas{}, render.GridOf([][]int{{1}, {}, {1, 2}})}
	for _, points := range [][]render.Point{{{1, 1}}, {{0, -1}, {0, -2}}, {{nan, 1}, {2, inf}, {3, 3}}, {{1e300, 1e-300}, {-1e300, 1}}, {{1, 1e18}, {2, 1e18 + 256}}} {
		for kind := range render.Curve + 1 {
			for _, log := range []bool{false, true} {
				blocks = append(blocks, render.Plot{X: render.Axis{Log: log}, Y: render.Axis{Log: log}, EqualScale: kind == render.Polygon,
					Series: []render.Series{{Kind: kind, Points: points}}})
			}
		}
	}
	for layout := range render.Given + 1 {
		blocks = append(blocks, render.Graph{Layout: layout, Nodes: []render.Node{{At: render.Pt(nan, 0)}, {}},
			Edges: []render.Edge{{From: 0, To: 7}, {From: -1}, {To: 1}, {From: 1}, {}}, Groups: []render.Group{{}, {Nodes: []int{1, 9}}}})
	}
	for _, block := range blocks {
		picture := look.Pictures(t, render.Bundle(block))[0]
		assert.NotRegexp(t, `="[^"]*(NaN|Inf)`, picture, "%#v", block)
	}
}
