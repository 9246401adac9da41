package render

import (
	"encoding/base64"
	"strings"
)

// SVG is the source of a picture. Its title element is its text alternative.
type SVG string

func (s SVG) String() string   { return describe(s.title()) }
func (s SVG) markdown() string { return image(s.standalone(), s.title()) }

func (s SVG) title() string {
	_, rest, _ := strings.Cut(string(s), "<title>")
	title, _, _ := strings.Cut(rest, "</title>")
	return strings.NewReplacer("&lt;", "<", "&gt;", ">", "&amp;", "&", "&#60;", "<", "&#62;", ">", "&#38;", "&", "&#34;", `"`, "&#39;", "'").Replace(title)
}

// standalone adds the namespace, which people leave out and an image needs.
func (s SVG) standalone() string {
	source := strings.TrimSpace(string(s))
	if strings.Contains(source, "xmlns=") {
		return source
	}
	return strings.Replace(source, "<svg", `<svg xmlns="http://www.w3.org/2000/svg"`, 1)
}

func describe(alt string) string {
	if alt == "" {
		return "[picture]"
	}
	return "[" + alt + "]"
}

// image embeds a picture. Notebook sanitisers remove an svg element, but keep
// an image with a data address; and an image can run no script.
func image(svg, alt string) string {
	if alt == "" {
		alt = "picture"
	}
	return `<div class="cahier-picture"><img alt="` + escapeXML(alt) + `" style="max-width:100%" src="data:image/svg+xml;base64,` +
		base64.StdEncoding.EncodeToString([]byte(svg)) + `"></div>`
}

// firstOf returns the first text that is not empty.
func firstOf(texts ...string) string {
	for _, text := range texts {
		if text != "" {
			return text
		}
	}
	return ""
}

// shorten cuts each line of a label to a length that a picture can hold.
func shorten(text string) string {
	const maxRunes, maxLines = 48, 12
	lines := strings.SplitN(text, "\n", maxLines+1)
	if len(lines) > maxLines {
		lines[maxLines] = "…"
	}
	for i, line := range lines {
		if runes := []rune(line); len(runes) > maxRunes {
			lines[i] = string(runes[:maxRunes-1]) + "…"
		}
	}
	return strings.Join(lines, "\n")
}
