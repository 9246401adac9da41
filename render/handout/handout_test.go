package handout

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/chapters/ipynb"
	"github.com/cahier-go/cahier/internal/atomicfile"
	"github.com/cahier-go/cahier/internal/markup"
)

func TestCodeAndMathsAreUnharmed(t *testing.T) {
	const cell = "price := \"$5 * $6\" + `\n``` + \"end\""
	page := body(t, built(t, Options{}), "01-queens.html")
	assert.Contains(t, markup.Plain(page), strings.Join(strings.Fields(cell), " "))
	assert.Contains(t, markup.Plain(page), "Take a1∗b2 and c1∗d2,")
	assert.NotContains(t, page, "<em>")
	assert.NotContains(t, page, `\`, "raw TeX")

	chapter, err := newCourse(t, nil).Chapter("01-queens", 0)
	require.NoError(t, err)
	cells := chapter.Notebook().Cells
	assert.Contains(t, cells[0].Source, "$a_1 * b_2$")
	assert.Equal(t, cell, cells[2].Source)
}

func TestNumbersAndReferences(t *testing.T) {
	out := built(t, Options{})
	for _, part := range []string{
		`<a href="02-more.html#other">Theorem 2.1</a>`, `<a href="#board">Figure 1.1</a>`, `id="bound"><p><b>Theorem 1.1</b> (Bound).`,
		`<b>Figure 1.2.</b> A trace.`, `Exercise 1.2</span> Prove`, `<a href="#wide-things"><span class="number">1.2</span> Wide things</a>`,
		`<title>BOARDWORD</title>`, `<a href="02-more.html">More ›</a>`,
	} {
		assert.Contains(t, body(t, out, "01-queens.html"), part)
	}
	assert.Contains(t, body(t, built(t, Options{}, "1"), "01-queens.html"), "<a>Theorem 2.1</a>", "a link to a chapter that is not there")
}

func TestEditions(t *testing.T) {
	student, instructor := built(t, Options{Slides: true}), built(t, Options{Solutions: true})
	files, err := os.ReadDir(student)
	require.NoError(t, err)
	require.Len(t, files, 6)
	for _, file := range files {
		data, err := os.ReadFile(filepath.Join(student, file.Name()))
		require.NoError(t, err)
		assert.NotContains(t, string(data), "SECRET", file.Name())
	}
	assert.Equal(t, 2, strings.Count(body(t, student, "01-queens.html"), `class="room"`))
	key := body(t, instructor, "01-queens.html")
	assert.Equal(t, 3, strings.Count(key, "SECRET"))
	assert.NotContains(t, key, `class="room"`)
}

func TestProblemSheet(t *testing.T) {
	out := built(t, Options{Exercises: true, Seed: 7})
	sheet := markup.Plain(body(t, out, "01-queens.exercises.html"))
	assert.Contains(t, sheet, "Problem sheet · Variant 7")
	assert.Contains(t, sheet, "Count the queens of Figure 1.1")
	assert.NotContains(t, sheet, "By induction")
	assert.NoFileExists(t, filepath.Join(out, "02-more.exercises.html"))
	assert.ErrorContains(t, buildInto(t, newCourse(t, nil), Options{Out: out, Exercises: true}, "2"), "no exercise")
}

func TestSettingsStayText(t *testing.T) {
	const odd = `<b>$x$ *y* "</style>`
	out := built(t, Options{Title: odd, Course: odd, Author: odd, Date: odd}, "2")
	assert.Equal(t, 4, strings.Count(markup.Plain(body(t, out, "02-more.html")), odd))
	data, err := os.ReadFile(filepath.Join(out, "02-more.html"))
	require.NoError(t, err)
	assert.Equal(t, strings.Count(string(data), "<style"), strings.Count(string(data), "</style"))
}

func TestAFailureLeavesTheEarlierOutput(t *testing.T) {
	out := built(t, Options{})
	before := body(t, out, "01-queens.html")
	for source, want := range map[string]string{
		"# More\n\n'''go\nfail\n'''\n":        `02-more.md:4: it failed`,
		"# More\n\nOne\ntwo $\\nosuch$.\n":    `02-more.md:4: the TeX command \nosuch is unknown`,
		"# More\n\n> **Lemma.** A\n> $\\x$\n": `02-more.md:4: the TeX command \x is unknown`,
		"# More\n\n'''go\nodd\n'''\n":         `02-more.md:3: in the output of this cell, the TeX command \odd is unknown`,
	} {
		course := newCourse(t, map[string]string{"chapters/01-queens.md": "# Changed\n", "chapters/02-more.md": source})
		assert.ErrorContains(t, buildInto(t, course, Options{Out: out}), want)
		assert.Equal(t, before, body(t, out, "01-queens.html"))
	}
}

func TestIndexKeepsEarlierChaptersAndWarnsOfSolutions(t *testing.T) {
	out, course := built(t, Options{Slides: true}, "2"), newCourse(t, nil)
	require.NoError(t, buildInto(t, course, Options{Out: out, Solutions: true}, "1"))
	assert.Regexp(t, `(?s)"01-queens.html".*"02-more.html".*"02-more.slides.html"`, body(t, out, "index.html"))

	var said string
	student := Options{Out: out, Progress: func(line string) { said += line }}
	require.NoError(t, buildInto(t, course, student, "2"))
	assert.Regexp(t, "still holds solutions.*01-queens.html", said)
	assert.NotContains(t, body(t, out, "index.html")+body(t, out, "02-more.html"), "01-queens")

	said = ""
	require.NoError(t, buildInto(t, course, student))
	assert.NotContains(t, said, "solutions")
}

func TestNotebook(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "my work #1.ipynb")
	write := func(cells ...ipynb.Cell) {
		data, err := (&ipynb.Notebook{Cells: cells}).Marshal()
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(path, data, 0o644))
	}
	require.NoError(t, os.WriteFile(filepath.Join(dir, "a b.png"), []byte("beside"), 0o644))
	write(
		ipynb.Cell{Type: ipynb.Markdown, Source: "# Mine\n$\\newcommand{\\best}{z^*}$\n## One\n```sh\n# no heading\n```\n## Two <script>x</script>\n$\\best$ [up](#One)"},
		ipynb.Cell{Type: ipynb.Markdown, Source: "![a](attachment:p.png) ![b](a%20b.png)", Attachments: []byte(`{"p.png": {"image/png": "cGFzdGVk"}}`)},
		ipynb.Cell{Type: ipynb.Code, Source: "board"},
	)
	out := built(t, Options{}, path)
	page := body(t, out, "my work #1.html")
	for _, part := range []string{"<h1>Mine</h1>", `<h2 id="One">`, `<a href="#One">up</a>`, "<msup><mi>z</mi>", "base64,cGFzdGVk", "base64,YmVzaWRl", "BOARDWORD"} {
		assert.Contains(t, page, part)
	}
	assert.Equal(t, 2, strings.Count(page, "<h2"))
	assert.NotContains(t, page, "<script")
	assert.Contains(t, body(t, out, "index.html"), `href="my%20work%20%231.html"`)

	write(ipynb.Cell{Type: ipynb.Raw}, ipynb.Cell{Type: ipynb.Markdown, Source: "Look:\n\n![x](../private.png)"})
	assert.ErrorContains(t, buildInto(t, newCourse(t, nil), Options{Out: out}, path), "cell 2, line 1: cannot read the picture")
}

func TestNoBrowser(t *testing.T) {
	course, opts := newCourse(t, nil), Options{Out: filepath.Join(t.TempDir(), "out"), PDF: true}
	t.Setenv("CAHIER_BROWSER", "false")
	assert.ErrorContains(t, buildInto(t, course, opts), "made no PDF")
	assert.NoFileExists(t, filepath.Join(opts.Out, "index.html"))
	t.Setenv("CAHIER_BROWSER", "")
	t.Setenv("PATH", "")
	assert.ErrorContains(t, buildInto(t, course, opts), "PDF needs Chromium or Chrome")
}

func TestWatchRebuildsOnSave(t *testing.T) {
	dir := t.TempDir()
	source, out := filepath.Join(dir, "a.md"), filepath.Join(dir, "out")
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	seen := make(chan string)
	go Watch(ctx, out, func() []string {
		data, _ := os.ReadFile(source)
		seen <- string(data)
		return []string{dir}
	})
	assert.Empty(t, <-seen)
	for _, text := range []string{"one", "and two"} {
		time.Sleep(20 * time.Millisecond) // file times are coarser than the clock
		require.NoError(t, atomicfile.Write(source, []byte(text), 0o644))
		assert.Equal(t, text, <-seen)
	}
}
