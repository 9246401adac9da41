// Package look helps tests to check displays, and people to see them.
package look

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	rawhtml "github.com/yuin/goldmark/renderer/html"

	"github.com/cahier-go/cahier/internal/atomicfile"
	"github.com/cahier-go/cahier/render"
	"github.com/cahier-go/cahier/render/screen"
)

// At checks that each value has a view, a text form and well-formed pictures.
// If CAHIER_LOOK names a folder, it also writes name.png there, which shows the
// values on a light page and a dark one, with their steps laid out.
func At(t testing.TB, name string, values ...any) {
	t.Helper()
	var body strings.Builder
	for _, value := range values {
		bundle := render.Bundle(render.Of(value))
		require.NotEmpty(t, bundle[screen.Text], "the text form of a %T", value)
		require.NotEmpty(t, bundle[screen.Markdown], "a %T has no view", value)
		for _, picture := range Pictures(t, bundle) {
			require.NoError(t, wellFormed(picture), "a picture of a %T", value)
		}
		body.WriteString(HTML(t, bundle) + "<hr>")
	}
	folder := os.Getenv("CAHIER_LOOK")
	if folder == "" {
		return
	}
	const strip = `<style>.cahier-steps{padding:0!important;align-items:start!important;gap:0 1em!important}
		.cahier-steps>input{display:none}.cahier-frame{display:block!important;width:auto!important}</style>`
	page := Page(t, fmt.Sprintf(`%s<div style="display:flex"><main style="color-scheme:light">%s</main>
		<main style="color-scheme:dark;background:#111;color:#ddd">%[2]s</main></div>`, strip, body.String()))
	ctx := Browser(t)
	require.NoError(t, chromedp.Do(ctx, chromedp.EmulateViewport(1500, 100), chromedp.Navigate(page)))
	png, err := chromedp.Run(ctx, chromedp.FullScreenshot(100))
	require.NoError(t, err)
	require.NoError(t, atomicfile.Write(filepath.Join(folder, name+".png"), png, 0o644))
}

var (
	dataImage = regexp.MustCompile(`data:image/svg\+xml;base64,([A-Za-z0-9+/=]+)`)
	maths     = regexp.MustCompile(`\$\$[^$]+\$\$|\$(?:\\.|[^$\\\n])+\$`)
)

// Pictures returns the SVG source of each picture of a display.
func Pictures(t testing.TB, bundle screen.Bundle) (sources []string) {
	t.Helper()
	for _, match := range dataImage.FindAllStringSubmatch(bundle[screen.Markdown], -1) {
		source, err := base64.StdEncoding.DecodeString(match[1])
		require.NoError(t, err)
		sources = append(sources, string(source))
	}
	return sources
}

func wellFormed(svg string) error {
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		if _, err := decoder.Token(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// HTML converts a display as Jupyter does in a trusted notebook: the maths is
// set aside, and the Markdown around it may hold any HTML.
func HTML(t testing.TB, bundle screen.Bundle) string {
	t.Helper()
	source := maths.ReplaceAllStringFunc(bundle[screen.Markdown], func(formula string) string {
		return fmt.Sprintf(`<span data-display="%t" data-tex="%s"></span>`, strings.HasPrefix(formula, "$$"),
			// Goldmark stops reading a tag at U+FFFD.
			strings.NewReplacer("|", "&#124;", "\uFFFD", "&#65533;").Replace(html.EscapeString(strings.Trim(formula, "$"))))
	})
	var page bytes.Buffer
	converter := goldmark.New(goldmark.WithExtensions(extension.Table), goldmark.WithRendererOptions(rawhtml.WithUnsafe()))
	require.NoError(t, converter.Convert([]byte(source), &page))
	return page.String()
}

// Page writes a page like a notebook's around body, and returns its address.
func Page(t testing.TB, body string) string {
	t.Helper()
	const katex = "file:///usr/share/javascript/katex/katex.min"
	path := filepath.Join(t.TempDir(), "page.html")
	require.NoError(t, os.WriteFile(path, []byte(`<!doctype html><meta charset="utf-8">
		<link rel="stylesheet" href="`+katex+`.css"><script src="`+katex+`.js"></script>
		<style>body{margin:0;font:14px Arial,sans-serif}main{width:50%;padding:12px;box-sizing:border-box}
		table{border-collapse:collapse}td,th{padding:5px 8px}th{border-bottom:1px solid #888}</style>`+body+`
		<script>for (const e of document.querySelectorAll("[data-tex]"))
			katex.render(e.dataset.tex, e, {displayMode: e.dataset.display == "true", throwOnError: false})</script>`), 0o644))
	return "file://" + path
}

// Browser starts headless Chromium for the length of a test.
func Browser(t testing.TB) context.Context {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.WSURLReadTimeout(startLimit))
	ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() { closeTab(); stop() })
	require.NoError(t, chromedp.Do(ctx), "starting Chromium")
	return ctx
}

// startLimit is generous, since a busy machine starts a browser slowly.
const startLimit = 3 * time.Minute

// OverflowingSlides is a script that lists what sticks out of its slide.
const OverflowingSlides = `[...document.querySelectorAll(".slide")].flatMap((slide, i) => {
	slide.style.display = "flex";
	const room = slide.querySelector(".body").getBoundingClientRect();
	const out = [...slide.querySelectorAll(".body :is(p, li, .line, table, svg, img, math, figcaption)")].filter(part => {
		const box = part.getBoundingClientRect();
		return box.width > 0 && (box.bottom > room.bottom + 2 || box.right > room.right + 2 || box.left < room.left - 2);
	});
	slide.style.display = "";
	return out.slice(0, 1).map(part => (i + 1) + ": " + part.tagName + " " + part.textContent.slice(0, 40));
})`
