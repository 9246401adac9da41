package handout

import (
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/look"
)

func ask[T any](t *testing.T, ctx context.Context, script string) T {
	t.Helper()
	answer, err := chromedp.Run(ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	require.NoError(t, err, script)
	return answer
}

// The first figure is too tall for one slide, and starts under some text.
const lectureChapter = `# Lecture

## Splitting

Some text.

'''go figure=tall caption="A tall figure."
long
'''

## Speaking

It opens with $x$. J. Smith agrees, e.g. On Sundays (so he says. Really). $y$ ends it.

COMMENTARY is for the lecturer.

A *term* stays.

'''go figure=plotted caption="A plot."
var PLUMBING render.Plot
1
2
3
4
5
board
'''
`

func TestInChromium(t *testing.T) {
	out := t.TempDir()
	course := newCourse(t, map[string]string{"chapters/01-queens.md": firstChapter + "\n'''go\nforge\n'''\n", "chapters/03-lecture.md": lectureChapter})
	require.NoError(t, buildInto(t, course, Options{Out: out, Slides: true}))
	ctx := look.Browser(t)
	open := func(t *testing.T, name string, width, height int64) {
		require.NoError(t, chromedp.Do(ctx, chromedp.EmulateViewport(width, height), chromedp.Navigate("file://"+filepath.Join(out, name))))
		ask[bool](t, ctx, `document.fonts.ready.then(() => new Promise(done => setTimeout(done, 0, true)))`)
	}
	follow := func(t *testing.T, label string) {
		ask[bool](t, ctx, `new Promise(done => { addEventListener("hashchange", () => done(true)); location.hash = "`+label+`" })`)
	}
	const visibleFrames = `[...document.querySelectorAll(".cahier-frame")].filter(f => f.checkVisibility({visibilityProperty: true})).map(f => f.querySelector("title").textContent).join()`

	t.Run("a phone with no network", func(t *testing.T) {
		open(t, "01-queens.html", 360, 640)
		assert.Equal(t, 360, ask[int](t, ctx, `document.documentElement.scrollWidth`))
		assert.Equal(t, []bool{true, false}, ask[[]bool](t, ctx, `new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => {
			const box = document.querySelector(".wide:has(table)"), fades = () => getComputedStyle(box).maskImage != "none", before = fades();
			box.addEventListener("scroll", () => done([before, fades()]));
			box.scrollLeft = box.scrollWidth;
		})))`), "a wide table fades out until it is scrolled to its end")
		assert.Zero(t, ask[int](t, ctx, `performance.getEntriesByType("resource").length + document.querySelectorAll("link, [src]:not([src^=data])").length`))
		assert.Equal(t, "loaded", ask[string](t, ctx, `[...document.fonts][0].status`))
		assert.True(t, ask[bool](t, ctx, `{const [a, b] = [...document.querySelector("mfrac").children].map(e => e.getBoundingClientRect()); a.bottom <= b.top}`))
		assert.Greater(t, ask[float64](t, ctx, `document.querySelector("svg").getBoundingClientRect().height`), 100.0)
	})
	t.Run("an output cannot take over the page", func(t *testing.T) {
		assert.Equal(t, "1. Queens and α · A course", ask[string](t, ctx, `document.title`))
		assert.True(t, ask[bool](t, ctx, `document.querySelector("main").checkVisibility() && document.querySelectorAll("#model").length == 1`))
	})
	t.Run("a trace steps", func(t *testing.T) {
		assert.Equal(t, "FRAME00", ask[string](t, ctx, visibleFrames))
		assert.Equal(t, "FRAME01", ask[string](t, ctx, `document.querySelectorAll(".controls button")[1].click();`+visibleFrames))
	})
	t.Run("dark mode", func(t *testing.T) {
		const colours = `getComputedStyle(document.body).backgroundColor + getComputedStyle(document.querySelector("svg text")).fill`
		assert.Equal(t, "rgb(255, 255, 255)rgb(31, 35, 40)", ask[string](t, ctx, colours))
		_, err := chromedp.Call(ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: "dark"}}})
		require.NoError(t, err)
		assert.Equal(t, "rgb(22, 25, 29)rgb(230, 237, 243)", ask[string](t, ctx, colours))
	})
	t.Run("slides", func(t *testing.T) {
		open(t, "01-queens.slides.html", 1280, 720)
		assert.Empty(t, ask[[]string](t, ctx, look.OverflowingSlides))
		for word, count := range map[string]int{"ROWEND": 40, "a line": 70, "LINEEND": 1, "By induction": 1} {
			assert.Equal(t, count, strings.Count(ask[string](t, ctx, `document.querySelector(".deck").textContent`), word), word)
		}
		press := func(key string) { require.NoError(t, chromedp.Do(ctx, chromedp.KeyEvent(key))) }
		press(kb.ArrowRight)
		assert.Equal(t, "#2", ask[string](t, ctx, `location.hash`))
		follow(t, "trace")
		for _, step := range []struct{ key, want string }{{"x", "FRAME00"}, {" ", "FRAME01"}, {kb.ArrowRight, "FRAME02"}, {kb.ArrowLeft, "FRAME01"}, {kb.ArrowDown, ""}} {
			press(step.key)
			assert.Equal(t, step.want, ask[string](t, ctx, visibleFrames))
		}
	})
	t.Run("a link finds the start of a figure that is split", func(t *testing.T) {
		open(t, "03-lecture.slides.html", 1280, 720)
		parts := ask[[]int](t, ctx, `[...document.querySelectorAll(".slide")].flatMap((slide, i) => slide.textContent.includes("a line") ? [i + 1] : [])`)
		require.Greater(t, len(parts), 1)
		assert.Equal(t, 1, ask[int](t, ctx, `document.querySelectorAll("#tall").length`))
		follow(t, "tall")
		assert.Equal(t, fmt.Sprint("#", parts[0]), ask[string](t, ctx, `location.hash`))
	})
	t.Run("prose becomes points and notes", func(t *testing.T) {
		const deck, notes = `document.querySelector(".deck").textContent`, `notesWindow.document.body.textContent`
		assert.Equal(t, []string{"It opens with x.", "J. Smith agrees, e.g. On Sundays (so he says. Really).", "y ends it."},
			ask[[]string](t, ctx, `[...document.querySelectorAll(".sentences > p")].map(p => p.textContent)`))
		assert.Contains(t, ask[string](t, ctx, deck), "A term stays.")
		assert.NotRegexp(t, "COMMENTARY|PLUMBING", ask[string](t, ctx, deck))
		require.NoError(t, chromedp.Do(ctx, chromedp.KeyEvent("n")))
		assert.NotContains(t, ask[string](t, ctx, notes), "COMMENTARY")
		follow(t, "speaking")
		assert.Contains(t, ask[string](t, ctx, notes), "COMMENTARY")
		follow(t, "plotted")
		assert.Contains(t, ask[string](t, ctx, notes), "PLUMBING")
		ask[bool](t, ctx, `notesWindow.dispatchEvent(new KeyboardEvent("keydown", {key: "Home"}))`)
		assert.Equal(t, "#1", ask[string](t, ctx, `notesWindow.close(); location.hash`))

		open(t, "03-lecture.slides.html?all", 1280, 720)
		assert.Regexp(t, "(?s)COMMENTARY.*PLUMBING", ask[string](t, ctx, deck))
	})
}

func TestBookInPrint(t *testing.T) {
	// Sections of every length put some heading at the foot of a page.
	var sections strings.Builder
	for i := range 30 {
		fmt.Fprintf(&sections, "\n## Heading%d\n\n%s", i, strings.Repeat("A paragraph.\n\n", 1+i%7))
	}
	files := map[string]string{"chapters/02-more.md": secondChapter + sections.String()}
	// Two pages hold some 60 paragraphs, so one of these chapters just runs over.
	const longChapters = 6
	for i := range longChapters {
		files[fmt.Sprintf("chapters/1%d-long.md", i)] = "# Long\n\n" + strings.Repeat("A paragraph.\n\n", 56+2*i) + "LASTWORD\n"
	}
	out, course := t.TempDir(), newCourse(t, files)
	require.NoError(t, buildInto(t, course, Options{Out: out, Book: true, Paper: Letter, Author: "The author"}))
	pdf := filepath.Join(out, "book.pdf")
	assert.Contains(t, poppler(t, "pdfinfo", pdf), "(letter)")
	text := poppler(t, "pdftotext", "-layout", pdf, "-")
	pages := strings.Split(strings.TrimSuffix(text, "\f"), "\f")

	t.Run("pictures, hints and traces are laid out open", func(t *testing.T) {
		for _, word := range []string{"BOARDWORD", "HINTWORD", "LINEEND", "FORMULAEND"} {
			assert.Contains(t, text, word)
		}
		assert.Equal(t, frames, strings.Count(text, "FRAME"))
		assert.Equal(t, 40, strings.Count(text, "ROWEND"))
		assert.NotContains(t, text, "SECRET")
	})
	t.Run("nothing enters the margin", func(t *testing.T) {
		const margin = 612 - 22/25.4*72
		for _, word := range regexp.MustCompile(`xMax="([\d.]+)"[^>]*>([^<]*)`).FindAllStringSubmatch(poppler(t, "pdftotext", "-bbox", pdf, "-"), -1) {
			right, _ := strconv.ParseFloat(word[1], 64)
			assert.Less(t, right, margin+1, word[2])
		}
	})
	t.Run("running titles, numbers and headings", func(t *testing.T) {
		for i, page := range pages[2:] {
			lines := strings.FieldsFunc(page, func(r rune) bool { return r == '\n' })
			assert.Regexp(t, `A course +(1\. Queens and α|2\. More|1\d\. Long)`, lines[0])
			assert.Equal(t, fmt.Sprint(i+3), strings.TrimSpace(lines[len(lines)-1]))
			assert.NotContains(t, lines[len(lines)-2], "Heading", "stranded on page %d", i+3)
		}
	})
	t.Run("no chapter ends with a line or two on a page", func(t *testing.T) {
		var ends []int
		for _, page := range pages {
			if strings.Contains(page, "LASTWORD") {
				ends = append(ends, 1+strings.Count(page, "A paragraph."))
			}
		}
		require.Len(t, ends, longChapters)
		assert.Greater(t, slices.Min(ends), 2, "lines on the last pages: %v", ends)
	})
	t.Run("the contents and the bookmarks lead to the right pages", func(t *testing.T) {
		entries := regexp.MustCompile(`(Heading\d+) +(\d+)`).FindAllStringSubmatch(pages[1], -1)
		require.Len(t, entries, 30)
		outline := poppler(t, "pdftohtml", "-xml", "-i", "-stdout", pdf)
		for _, entry := range entries {
			number, _ := strconv.Atoi(entry[2])
			assert.Contains(t, pages[number-1], entry[1]+"\n")
			assert.Regexp(t, `<item page="`+entry[2]+`">[\d. ]+`+entry[1]+`</item>`, outline)
		}
	})
}

func TestChapterAndSlidesInPrint(t *testing.T) {
	out := built(t, Options{PDF: true, Slides: true}, "1")
	assert.Contains(t, poppler(t, "pdfinfo", filepath.Join(out, "01-queens.pdf")), "(A4)")
	assert.NotContains(t, poppler(t, "pdfinfo", "-url", filepath.Join(out, "01-queens.pdf")), "file:")
	withFrames := 0
	for page := range strings.SplitSeq(poppler(t, "pdftotext", filepath.Join(out, "01-queens.slides.pdf"), "-"), "\f") {
		if strings.Contains(page, "FRAME") {
			assert.Equal(t, []string{fmt.Sprintf("FRAME%02d", withFrames)}, regexp.MustCompile(`FRAME\d+`).FindAllString(page, -1))
			withFrames++
		}
	}
	assert.Equal(t, frames, withFrames)
}
