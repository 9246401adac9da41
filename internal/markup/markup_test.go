package markup

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	dom "golang.org/x/net/html"

	"github.com/cahier-go/cahier/render"
	"github.com/cahier-go/cahier/render/screen"
)

func TestWhereMathsIsFound(t *testing.T) {
	for source, want := range map[string]struct {
		formulas int
		text     string
	}{
		"$a_1 * b_2$ and $c_1 * d_2$":                    {2, "a1∗b2 and c1∗d2"},
		"`$x$` and\n\n```\n$y$\n```":                     {0, "$x$ and $y$"},
		`\$x\$ costs $5, or $6 with tax`:                 {0, "$x$ costs $5, or $6 with tax"},
		"> $a +\n> b$":                                   {1, "a+b"},
		"so\n$$\na\n=\n- b\n$$\nholds":                   {1, "so a=−b holds"},
		"so $$a$$ holds":                                 {1, "so a holds"},
		"so $$a\n$$\nholds":                              {1, "so a holds"},
		"- item\n\n  $$\n  a\n  $$\n- next":              {1, "item a next"},
		"$$a +\nb$$ then":                                {1, "a+b then"},
		"\\begin{align}\na &= b\n\\end{align}\nnext":     {1, "a=b next"},
		`$x \text{ if $y$}$`:                             {1, "x if y"},
		"| $\\|a\\|$ |\n|-|\n| b |":                      {1, "|a| b"},
		"<details><summary>Why $x$?</summary></details>": {1, "Why x?"},
	} {
		converted, err := new(Converter).Markdown(source)
		require.NoError(t, err, source)
		assert.Equal(t, want.formulas, strings.Count(converted, "</math>"), source)
		assert.Equal(t, want.text, Plain(converted), source)
	}
}

func TestFaultsHaveTheirLine(t *testing.T) {
	for source, line := range map[string]int{
		"one\n\nthree $\\foo$":              2,
		"one\n$$\na \\\\\n\\foo\n$$":        3,
		"one\n\n$$\na\n\nb":                 2,
		"one\n" + strings.Repeat(">", 5000): 1,
	} {
		_, err := new(Converter).Markdown(source)
		var fault *Error
		if assert.ErrorAs(t, err, &fault, source) {
			assert.Equal(t, line, fault.Line, source)
		}
	}
	assert.Contains(t, Fragment(screen.Bundle{screen.Markdown: `$\foo$`, screen.Text: "plain"}), "plain")
}

func TestInlineOpensNoBlock(t *testing.T) {
	converted, err := new(Converter).Inline("1. The *first*")
	require.NoError(t, err)
	assert.Equal(t, "1. The <em>first</em>", converted)
}

const drawnByRender = `<svg xmlns="http://www.w3.org/2000/svg" class="cahier"`

var hostile = []string{
	`<script>alert(1)</script>`, `<img src=x onerror=alert(1)>`, `<a href="javascript:alert(1)">x</a>`, `[x](JaVaScRiPt:alert(1))`,
	`<a href=" java&#9;script:alert(1)">x</a>`, `</div></article></main><h1 id="top">forged</h1>`, `<style>body{display:none}</style>`,
	`<div style="position:fixed;inset:0;color:red" class="solution" onclick="x()">x</div>`, `<p style="background-color:url(http://localhost/)">x`,
	`<iframe srcdoc="<script>x()</script>"></iframe>`, `<form action="http://localhost/"><input name=a><button>x</button></form>`,
	`<base href="http://localhost/"><meta http-equiv="refresh" content="0"><link rel=stylesheet href=x>`, `<!-- open`, `<plaintext>`, `<textarea>`,
	`<math><mtext><table><mglyph><style><img src=x onerror=x()>`, `<noscript><p title="</noscript><img src=x onerror=x()>">`,
	`![x](http://localhost/pixel.png)`, `<img src="data:text/html;base64,PHNjcmlwdD4=">`, `<table><td><li></section>`, `$\text{</math><script>}$`,
	drawnByRender + ` onload="x()"></svg>`, drawnByRender + `><script>x()</script></svg>`, drawnByRender + `><title><rect/></title></svg>`,
	drawnByRender + `><style>body{display:none}</style><rect fill="url(http://localhost/)"/></svg>`, drawnByRender + `></svg><svg/>`,
	drawnByRender + `><text>&lt;/svg&gt;&lt;script&gt;</text></svg>`, drawnByRender + `><foreignObject><p>x</p></foreignObject></svg>`,
}

// FuzzOutputStaysInItsPlace puts an output in a page, parses that as a browser
// does, and looks for anything that has left its box or could act.
func FuzzOutputStaysInItsPlace(f *testing.F) {
	for _, source := range hostile {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		for _, mime := range []screen.MIME{screen.Markdown, screen.HTML, screen.SVG, screen.TeX, screen.PNG, screen.Text} {
			fragment := Fragment(screen.Bundle{mime: source})
			root, err := dom.Parse(strings.NewReader("<main><section>" + fragment + "</section><footer>end</footer></main>"))
			if err != nil {
				return // nested past the parser's limit
			}
			main := root.FirstChild.LastChild.FirstChild
			require.Nil(t, main.NextSibling, fragment)
			require.Equal(t, main.LastChild, main.FirstChild.NextSibling, fragment)
			require.Equal(t, "end", main.LastChild.FirstChild.Data, fragment)
			for n := range main.FirstChild.Descendants() {
				if n.Type == dom.ElementNode {
					require.NotRegexp(t, `^(script|style|iframe|form|input|button|base|meta|link|object|foreignObject|h\d)$`, n.Data, fragment)
				}
				for _, a := range n.Attr {
					require.NotRegexp(t, `(?is)^(on\w+=|id=|class=.*solution|style=.*(position:|url\()|fill=.*url\(|href=[^hm]|src=[^d])`, a.Key+"="+a.Val, fragment)
				}
			}
		}
	})
}

func TestDisplaysOfRenderSurvive(t *testing.T) {
	grid := render.GridOf([][]string{{"<a>"}})
	grid.Alt = "One square"
	graph := render.Graph{Directed: true, Groups: []render.Group{{Nodes: []int{0}}}}
	graph.Join("a", "b")
	steps := render.NewSteps(2, func(int) render.Frame {
		return render.Frame{Body: render.Row{grid, graph, render.Table{Rows: [][]any{{render.Mark(render.Red, render.TeX("x"))}}}}}
	})
	fragment := Fragment(render.Bundle(steps))
	for part, count := range map[string]int{
		`<div class="cahier-steps">`: 1, `<div class="cahier-frame">`: 2, "<svg": 4, "<img": 0, "<title>One square</title>": 2,
		"&lt;a&gt;</text>": 2, "<math>": 2, "<thead>": 0, `<b style="background-color:rgba(`: 2, "fill:light-dark(#ffffff,#16191d)": 8,
	} {
		assert.Equal(t, count, strings.Count(fragment, part), part)
	}
	assert.Contains(t, Fragment(render.Bundle(render.SVG(`<svg><g><circle r="5"/></g></svg>`))), `<img alt="picture" src="data:image/svg+xml;base64,`)
}

func TestCodeIsHighlightedAndUnchanged(t *testing.T) {
	source := "func f() int { // a < b\n\ts := `x\n$y$` + “bad”\n\treturn len(s) + 1 /* open"
	listing := Code("go", source)
	assert.Equal(t, strings.Join(strings.Fields(source), " "), Plain(listing))
	for _, part := range []string{`"k">func<`, `"f">f<`, `"c">// a &lt; b<`, `"s">$y$`, `"b">len<`, `"n">1<`} {
		assert.Contains(t, listing, part)
	}
}

func TestPrintedTextIsAsATerminalLeavesIt(t *testing.T) {
	assert.Equal(t, "100% red", Plain(Text("10%\r50%\r100%\r\n\x1b[1;31mred\x1b[0m\a")))
}
